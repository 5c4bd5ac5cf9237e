"""Rows of the theory that may mislead, or that are less exact than it promises."""

from collections.abc import Iterator

import numpy as np

from percotrace.sweeps.grids import Columns

SURGE = 10
LULL = 1e-4


def warnings(columns: Columns) -> Iterator[str]:
    """At most one sentence for each kind of doubt. Simulated rows have none of these columns."""
    for name, what in (
        ("R_eff_error", "R_eff"),
        ("growth_rate_error", "growth_rate"),
        ("share_error", "an exact share"),
    ):
        if name in columns and (doubtful := columns[name] > 0).any():
            yield (
                f"{what} may be off by {columns[name][doubtful].max():.1g} in {doubtful.sum():,} "
                "of the rows: the theory could not do better. To check, simulate their epidemic."
            )
    if "lull" in columns and (revived := columns["lull"] < LULL).any():
        yield (
            f"in {revived.sum():,} of the exact rows the epidemic revives after falling to a share "
            f"of {columns['lull'][revived].min():.1g} at large. In all but a huge population it "
            "would have died out. Check them by simulation."
        )
    if "R_eff" not in columns:
        return
    if (infinite := np.isinf(columns["R_eff"])).any():
        yield (
            f"{columns['network'][infinite.argmax()]} has hubs of unlimited degree, so R0 is "
            "infinite, and R_eff is given as infinite at every coverage. A real population has a "
            "largest degree: give the law a k_max to see what tracing does."
        )
    if count := (columns["bistable"] == 1).sum():
        yield (
            f"tracing is bistable in {count:,} of the rows. R_eff is at most 1, yet a seed "
            "fraction of 3% or less ignites a large epidemic. See outcome for several of them."
        )
    if (surge := columns["surge"].max()) >= SURGE:
        yield (
            "where R_eff is at most 1, as given or at coverage_needed, an outbreak can still grow "
            f"{float(f'{surge:.2g}'):,.0f}-fold before tracing catches up with it. See outcome or "
            "containment for its size."
        )
