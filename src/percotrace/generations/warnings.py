"""Rows that are computed correctly, but are likely to mislead."""

from collections.abc import Iterator

import numpy as np

from percotrace.sweeps.grids import Columns
from percotrace.sweeps.networks import few_seeds_advice, unfair_null_model
from percotrace.sweeps.sweep import Sweep

NOTABLE = 0.05
HIDDEN = 0.01
ENOUGH_SEEDS = 10


def warnings(sweep: Sweep, columns: Columns) -> Iterator[str]:
    """At most one sentence for each kind of doubt."""

    def place(row: np.intp, **more: float) -> str:
        names = (*sweep.law_columns, "pi", "p_s", "p_t", "delta", "lambda_T")
        values = {name: columns[name][row] for name in names if name in columns} | more
        setting = ", ".join(
            f"{name}={value}" if isinstance(value, str) else f"{name}={value:g}"
            for name, value in values.items()
            if value is not None and value == value
        )
        return f"on {columns['network'][row]} at {setting}"

    gap = np.nan_to_num(columns.get("gap", np.zeros(1)))
    if gap.max() > NOTABLE:
        yield (
            f"the published formula is more than {NOTABLE} from the exact theory in "
            f"{(gap > NOTABLE).sum():,} of its rows, and by {gap.max():.3f} "
            f"{place(gap.argmax())}. Use method exact there."
        )
    # A row whose own seeds have ignited the outbreak hides nothing.
    hidden = np.nan_to_num(columns.get("ignited_S", np.zeros(1)) - columns.get("S", 0))
    if hidden.max() > HIDDEN:
        seeds, S, pi = (
            columns[f"ignited_{name}"][hidden.argmax()] for name in ("seeds", "S", "pi")
        )
        yield (
            f"tracing is bistable in {(hidden > HIDDEN).sum():,} of the rows. It "
            f"holds back a single case, but a seed_fraction of {seeds:g} gives S ≈ {S:.2f} "
            f"{place(hidden.argmax(), pi=pi)}. Do not read rows marked bistable as safe: set a "
            "seed_fraction, or simulate."
        )
    if sweep.simulation:
        seeds = columns["n"] * columns["seed_fraction"] * columns["p_s"]
        if (few := np.flatnonzero((seeds > 0) & (seeds < ENOUGH_SEEDS))).size:
            row = few[seeds[few].argmin()]
            yield (
                f"some simulated rows start from only {seeds[row]:.2g} seeds on average, so many "
                "replicates die out by chance, which a theory leaves out. "
                + few_seeds_advice(sweep.networks, columns["network"][row])
            )
        yield from unfair_null_model(columns, sweep.networks)
    closed = columns.get("in_triangles", np.zeros(len(columns["method"])))[
        columns["method"] == "published"
    ]
    if (closed == 0).any() and (closed > 0).any():
        yield (
            "method published changes from Eq. 7 to Eq. 11 as in_triangles leaves 0, and the two "
            "differ even without triangles. For one formula throughout, use published_clustered."
        )
