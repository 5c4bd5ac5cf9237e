"""The exact theory in days against its simulator, and the maps that a page redraws."""

from collections.abc import Callable
from functools import partial

import numpy as np

import percotrace as pt
from benchmarks.common import in_turns, seconds, show, timed_in_turns
from benchmarks.days_simulator import TRACED

ROUNDS = 15
MAP = {"disease": "covid19", "reporting": 0.6, "report_delay": 1, "coverage": np.linspace(0, 1, 41)}
FOLLOW_UP = {
    "disease": "covid19", "R0": 2.5, "reporting": 0.8, "report_delay": 1, "coverage": 0.7,
    "trace_delay": 1, "recursive": True, "window": 2, "quarantine": 7, "test": "pcr_covid19",
    "test_day": 5, "test_delay": 2, "monitoring": True,
}  # fmt: skip
NARROW = {
    "incubation": {"law": "weibull", "shape": 3.277, "scale": 6.127},
    "onset_to_transmission": {"law": "normal", "mean": 0, "sd": 0.05},
    "recovery": 21,
}
BY_DELAY = {"R0": 2.5, "trace_delay": np.linspace(0, 5, 21)}


def days_against_simulation() -> None:
    """covid19 with tracing on the regular network, against 100 replicates at n = 10,000."""
    course = partial(pt.epidemic, "regular", days=200, **TRACED)
    simulated, exact, row = timed_in_turns(
        ROUNDS,
        partial(course, method="simulation"),
        course,
        partial(pt.reproduction, "regular", **TRACED),
    )
    for what, time, goal in (
        ("an exact epidemic of 200 days", exact, "1/5, and at best 1/20"),
        ("a row of reproduction", row, "1/50"),
    ):
        value = f"1/{simulated / time:.0f} ({time * 1e3:.1f} ms against {simulated * 1e3:.0f} ms)"
        show(f"{what} / simulation", value, goal)


def _afresh(function: Callable[..., object], **axes: object) -> Callable[[int], float]:
    """Each round has a window of its own, so that it finds no table of an earlier one."""
    return lambda number: seconds(
        partial(function, "community", **FOLLOW_UP | axes | {"window": 2 + 1e-6 * (number + 1)})
    )


def days_theory_in_practice() -> None:
    """A row of reproduction with a window, a test, quarantine and monitoring, on community."""
    simulated, row, ebola, narrow = in_turns(
        7,
        _afresh(pt.outcome, method="simulation"),
        _afresh(pt.reproduction),
        _afresh(pt.reproduction, disease="ebola"),
        _afresh(pt.reproduction, disease=NARROW),
    )
    value = f"1/{simulated / row:.1f} ({row * 1e3:.0f} ms against {simulated * 1e3:.0f} ms)"
    show("covid19 / a default simulated outcome", value, "1/2")
    show("ebola", f"{ebola * 1e3:.0f} ms")
    show("transmission with an sd of 0.05 days", f"{narrow * 1e3:.0f} ms", "not minutes")


def days_maps() -> None:
    """All columns of reproduction at 41 × 21 points, on the community network."""
    maps = {
        "coverage × delay": MAP | BY_DELAY,
        "coverage × delay, recursive": MAP | BY_DELAY | {"recursive": True},
        "coverage × app share, recursive": MAP
        | {"R0": 2.5, "trace_delay": 2, "app_share": np.linspace(0, 1, 21), "recursive": True},
        "reporting × R0, recursive": MAP
        | {"coverage": 0.7, "trace_delay": 1, "recursive": True}
        | {"reporting": np.linspace(0, 1, 41), "R0": np.linspace(1, 6, 21)},
    }
    for name, axes in maps.items():
        [time] = timed_in_turns(3, partial(pt.reproduction, "community", **axes))
        show(name, f"{time:.2f} s", "well under 1 s")
