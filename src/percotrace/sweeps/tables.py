"""Tables on disk: Parquet with its provenance, and CSV."""

import json
from collections.abc import Mapping
from importlib import metadata
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pyarrow as pa
import pyarrow.parquet as pq

from percotrace import __version__
from percotrace.base.atomic import write_atomically
from percotrace.base.errors import InputError
from percotrace.sweeps.grids import Columns
from percotrace.sweeps.sweep import Sweep, recorded

if TYPE_CHECKING:
    import pandas as pd

FORMAT_VERSION = 1
METADATA_KEY = b"percotrace"
LIBRARIES = ("numpy", "scipy", "numba", "pyarrow")
ARROW_TYPES = {float: pa.float64(), int: pa.int64(), bool: pa.bool_(), str: pa.string()}
REMAKE = "Delete it, and run the workflow or the sweep again."


def provenance(sweep: dict[str, Any]) -> dict[str, Any]:
    """What made a table. It has no time and no path, so equal tables have equal bytes."""
    return {
        "format_version": FORMAT_VERSION,
        "percotrace": __version__,
        "libraries": {name: metadata.version(name) for name in LIBRARIES},
        "seed": (sweep.get("simulation") or sweep.get("draws") or {}).get("seed"),
        "sweep": sweep,
    }


def to_arrow(columns: Columns, types: Mapping[str, type] = {}) -> pa.Table:
    """An Arrow table, in which NaN and None are null. A column keeps its type unless given one."""
    arrays = {}
    for name, column in columns.items():
        array = pa.array(column, from_pandas=True)
        wanted = ARROW_TYPES[types[name]] if name in types else array.type
        arrays[name] = array if array.type == wanted else array.cast(wanted)
    return pa.table(arrays)


def write_parquet(path: Path, table: pa.Table, about: dict[str, Any]) -> None:
    """Write a table with `about` as its provenance."""
    sink = pa.BufferOutputStream()
    table = table.replace_schema_metadata({METADATA_KEY: json.dumps(about)})
    pq.write_table(table, sink, compression="zstd", write_page_checksum=True)
    write_atomically(path, sink.getvalue().to_pybytes())


def read_parquet(path: Path) -> tuple[pa.Table, dict[str, Any]]:
    """A table that this package wrote, and its provenance."""
    try:
        with path.open("rb") as file:
            table = pq.ParquetFile(file, page_checksum_verification=True).read(use_threads=False)
    except (FileNotFoundError, IsADirectoryError, PermissionError) as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}.") from None
    except (OSError, ValueError, pa.ArrowException):
        if path.suffix.lower() == ".csv":
            raise InputError(
                f"{path}: this is not Parquet. Open it with pandas.read_csv."
            ) from None
        raise InputError(f"{path}: this is cut short, damaged or not Parquet. {REMAKE}") from None
    try:
        about = json.loads(table.schema.metadata[METADATA_KEY])
        version = int(about["format_version"])
    except (KeyError, TypeError, ValueError):
        raise InputError(f"{path}: percotrace did not write this table. {REMAKE}") from None
    if version > FORMAT_VERSION:
        raise InputError(
            f"{path}: this table has format {version}, and percotrace {__version__} reads up to "
            f"format {FORMAT_VERSION}. Upgrade percotrace."
        )
    return table, about


def read_table(path: str | PathLike[str]) -> "pd.DataFrame":
    """A table that percotrace wrote. Its provenance is in the frame's `attrs`."""
    table, about = read_parquet(Path(path))
    frame = table.to_pandas()
    frame.attrs = about | recorded(about.get("sweep") or {})
    return frame


def to_frame(table: pa.Table, sweep: Sweep) -> "pd.DataFrame":
    """A sweep's table for pandas, with what was asked in its `attrs`."""
    frame = table.to_pandas()
    frame.attrs = recorded(vars(sweep))
    return frame


def to_csv(table: pa.Table) -> str:
    """CSV with every digit, in which no text can run as a spreadsheet formula."""
    import pandas as pd

    frame = table.to_pandas(types_mapper={pa.int64(): pd.Int64Dtype()}.get)
    for name, column in zip(table.column_names, table.columns, strict=True):
        if column.type == pa.string() and column.null_count < len(column):
            frame[name] = frame[name].str.replace(r"^([=+\-@\t\r])", r"'\1", regex=True)
    return frame.to_csv(index=False, lineterminator="\n")
