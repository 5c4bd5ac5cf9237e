"""What a table records of its request, so that nobody need guess it from the values."""

from typing import TYPE_CHECKING

import pyarrow as pa

from percotrace.sweeps.sweep import Sweep, recorded
from percotrace.sweeps.tables import to_pandas

if TYPE_CHECKING:
    import pandas as pd


def to_frame(table: pa.Table, sweep: Sweep) -> "pd.DataFrame":
    """A sweep's table for pandas, with what was asked in its `attrs`."""
    frame = to_pandas(table)
    frame.attrs = recorded(vars(sweep))
    return frame
