"""What a table records of its request, so that nobody need guess it from the values."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import pyarrow as pa

from percotrace.sweeps.sweep import Sweep

if TYPE_CHECKING:
    import pandas as pd


def recorded(sweep: Mapping[str, Any]) -> dict[str, list[str]]:
    """From a stored sweep: the axes that it set, and those of them that it drew.

    Any other axis of its table is null, or was worked out from these.
    """
    if "axes" not in sweep:
        return {}
    grids = [sweep["axes"], *(sweep.get("scenarios") or {}).values()]
    asked = list(dict.fromkeys(name for axes in grids for name in axes))
    drawn = (sweep.get("draws") or {}).get("axes", ())
    return {"asked": asked, "uncertain": [name for name in asked if name in drawn]}


def to_frame(table: pa.Table, sweep: Sweep) -> "pd.DataFrame":
    """A sweep's table for pandas, with that record in its `attrs`."""
    frame = table.to_pandas()
    frame.attrs = recorded(vars(sweep))
    return frame
