"""The tables that a request names."""

from pathlib import Path
from typing import TYPE_CHECKING

from percotrace.base.errors import InputError
from percotrace.base.fingerprint import digest
from percotrace.pipeline.jobs import Request
from percotrace.sweeps.tables import REMAKE, read_table

if TYPE_CHECKING:
    import pandas as pd


def requested_tables(request: Request, inputs: list[Path]) -> dict[str, "pd.DataFrame"]:
    """The tables among the inputs, by name. Each must hold the sweep that was planned."""
    paths = {path.stem: path for path in inputs if path.suffix == ".parquet"}
    tables = {name: read_table(paths[name]) for name in request["tables"]}
    for name, table in tables.items():
        if digest(table.attrs.get("sweep")) != request["tables"][name]:
            raise InputError(f"{paths[name]}: this table holds another sweep than {name}. {REMAKE}")
    return tables
