"""The formats that hold a table, for networks and for degrees alike."""

from percotrace.networks.readers.delimited import read_rows
from percotrace.networks.readers.frames import parquet_table
from percotrace.networks.readers.options import Options
from percotrace.networks.readers.source import Source
from percotrace.networks.readers.table import Rows, Table
from percotrace.networks.readers.workbook import read_sheet

FORMATS = ("text", "xlsx", "Parquet")


def read_tabular(source: Source, options: Options, min_width: int) -> Rows | Table:
    """A Table if the format names its columns, and otherwise Rows that may start with a header."""
    if source.form == "xlsx":
        return read_sheet(source, options.sheet, min_width)
    options.refuse(source.name, source.form, "sheet")
    if source.form == "text":
        return read_rows(source)
    options.refuse(source.name, source.form, "header")
    return parquet_table(source)
