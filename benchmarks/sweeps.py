"""What samples cost."""

from functools import partial

import percotrace as pt
from benchmarks.common import show, timed_in_turns
from benchmarks.days_simulator import TRACED

SAMPLES = 1000


def samples_against_rows() -> None:
    """1,000 samples of reproduction with three uncertain axes, in single rows of the same."""
    laws = {
        name: {"law": "uniform", "low": 0.8 * TRACED[name], "high": 1.2 * TRACED[name]}
        for name in ("pi", "reporting", "coverage")
    }
    known = {name: value for name, value in TRACED.items() if name not in laws}
    [row] = timed_in_turns(50, partial(pt.reproduction, "regular", **TRACED))
    [sampled] = timed_in_turns(
        3, partial(pt.reproduction, "regular", **known, uncertain=laws, samples=SAMPLES)
    )
    value = f"{sampled / row:,.0f} ({sampled:.2f} s against {row * 1e3:.1f} ms)"
    show("1,000 samples / one row", value, "at most 1,500")
