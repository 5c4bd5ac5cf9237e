"""Reading one of our tables to draw it, also after it has been through a spreadsheet."""

import io
import logging
import re
from contextlib import suppress
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from percotrace.base.errors import InputError
from percotrace.plots.labels import declared
from percotrace.plots.population import COMPANIONS
from percotrace.processes import METHODS, QUANTITIES, columns_of
from percotrace.readers import delimited
from percotrace.readers.cells import to_numbers
from percotrace.readers.column_names import MISSING, fold
from percotrace.readers.columns import Rows
from percotrace.readers.loading import load
from percotrace.readers.options import shown
from percotrace.readers.titles import MAX_TITLE_ROWS
from percotrace.readers.workbook import read_sheet
from percotrace.sweeps.declarations import METHOD, Key, Result
from percotrace.sweeps.networks import PARAMETERS
from percotrace.sweeps.tables import METADATA_KEY, read_table

_OURS = [*PARAMETERS, *(name for each in QUANTITIES.values() for name in columns_of(each))]
_OURS += ["parameter", "prcc"]
NAMES = {fold(name + end): name + end for name in _OURS for end in COMPANIONS}
# A spreadsheet writes these in its own language.
FLAGS = dict.fromkeys(["true", "yes", "1", "wahr", "vrai", "verdadero", "vero", "waar"], True)
FLAGS |= dict.fromkeys(["false", "no", "0", "falsch", "faux", "falso", "onwaar"], False)
TOTALS = r"(?i)(grand )?(total|sum|average|mean|median)s?:?"
LOGGER = logging.getLogger("percotrace")


def read_rows(path: Path, sheet: str | None = None) -> pd.DataFrame:
    """A Parquet, CSV or xlsx file."""
    if not path.exists():
        raise InputError(f"{path}: cannot be read: there is no such file.")
    source = load(path)
    if source.form == "Parquet":
        with suppress(OSError, ValueError, pa.ArrowException):
            if METADATA_KEY not in (pq.read_schema(io.BytesIO(source.content)).metadata or {}):
                return pd.read_parquet(io.BytesIO(source.content))
        return read_table(path)
    rows = read_sheet(source, sheet, 2) if source.form == "xlsx" else delimited.read_rows(source)
    cells = _data(_under_header(rows), rows)
    numbers = _numbers(cells[[name for name in cells if _kind(name) in (int, float, None)]])
    columns = {name: _typed(cells[name], numbers.get(name), rows) for name in cells}
    return pd.DataFrame(columns).reset_index(drop=True)


def _kind(name: str) -> type | None:
    column = declared(re.sub("_(se|low|high)$", "", name))
    return column.dtype if column else None


def _under_header(rows: Rows) -> pd.DataFrame:
    """The named columns as text, by row. The header is the row that has most of our names."""
    head = [rows[row] for row in range(min(len(rows), MAX_TITLE_ROWS + 1))]
    ours = [len({fold(cell) for cell in row} & set(NAMES)) for row in head]
    if not max(ours):
        advice = "Give a file that -o wrote, with its header."
        raise InputError(f"{rows.name}: this is not one of our tables. {advice}")
    top = ours.index(max(ours))
    if top:
        LOGGER.info(
            f"Note: {rows.where(top)}: took this for the header, and left out what is above it."
        )
    known = [NAMES.get(fold(cell), cell) for cell in head[top]]
    # A user's own column keeps its name beside ours, as Infected does beside infected.
    names = [
        cell if name in head[top] else name for cell, name in zip(head[top], known, strict=True)
    ]
    for name in [name for name in names if name and names.count(name) > 1]:
        raise InputError(f"{rows.where(top)}: two columns are called {name}. Rename one.")
    for row in (np.flatnonzero(rows.extents[top:] > len(names)) + top).tolist():
        advice = "Put quotes round a cell that has a comma, or name the last columns."
        raise InputError(f"{rows.where(row)}: the row has more cells than the header. {advice}")
    columns = {name: rows.column(at).to_pylist() for at, name in enumerate(names) if name}
    return pd.DataFrame(columns, dtype=object).iloc[top + 1 :]


def _data(cells: pd.DataFrame, rows: Rows) -> pd.DataFrame:
    """Without rows that plainly are not data: totals, footnotes, units, the header again."""
    known = {name: column for name in cells if (column := declared(name)) and not column.meaning}
    blank = cells.eq("")
    results = [name for name in known if isinstance(known[name], Result)]
    # The settings that rows of data have. Totals stand below the data, so the top half shows them.
    gaps = blank.iloc[: len(cells) // 2 + 1].mean()
    usual = [name for name in known if name not in results and gaps[name] <= 0.5]
    numeric = [name for name in usual if known[name].dtype in (int, float)]
    words = [name for name in usual if name not in numeric]
    is_number = cells.apply(lambda column: column.str.contains(r"^\W*\d|^inf$")).astype(bool)
    # A spreadsheet sums up numbers, and leaves the words blank but for a label.
    label = (~blank).cumsum(axis=1).eq(1) & ~blank
    if len(words) > 1:
        left_out = (blank | label)[words].all(axis=1)
    else:
        left_out = cells.where(label, "").sum(axis=1).astype(str).str.fullmatch(TOTALS)
        left_out |= ~is_number[numeric].any(axis=1) & bool(numeric)
    left_out |= ~is_number[numeric + results].any(axis=1) & bool(results)
    for row in cells.index[left_out][:5]:
        text = shown(filter(None, rows[row]))
        LOGGER.info(f"Note: {rows.where(row)}: left out {text}, which is not a row of data.")
    cells = cells[~left_out]
    sizes = rows.sizes[cells.index]
    if len(sizes) > 1 and sizes[-1] < sizes[:-1].min():
        raise InputError(f"{rows.where(cells.index[-1])}: the row is cut short. Mend or remove it.")
    for name in usual if results else ():
        if name == METHOD.name or getattr(known[name], "required", False):
            lacking = ~is_number[name] if name in numeric else blank[name]
            for row in cells.index[(lacking | cells[name].eq("inf"))[cells.index]]:
                problem = f"{name} has {shown(cells[name][row])}, but every row needs a value."
                raise InputError(f"{rows.where(row)}: {problem} Fill it in, or remove the row.")
    return cells


def _numbers(cells: pd.DataFrame) -> pd.DataFrame:
    """NaN where a cell is not clearly a number. One column's decimal mark shows that of all."""
    text = pd.Series(cells.to_numpy().ravel(), dtype=object).str.replace("−", "-")
    percent = text.str.endswith("%").to_numpy(bool)
    text = text.str.replace(r"\s*%$|(?<=\d)[\s'’](?=\d{3}\b)", "", regex=True)
    for mark, other in (".,", ",."):
        if text.str.fullmatch(rf"-?0[{mark}]\d+|.*\d[{mark}](\d\d?|\d{{4,}})").any():
            grouped = text.str.fullmatch(rf"[1-9]\d{{0,2}}([{other}]\d{{3}})+([{mark}]\d+)?")
            if not text[~grouped].str.fullmatch(rf"-?\d+[{other}]\d+").any():
                text = text.mask(grouped, text.str.replace(other, ""))
    values = to_numbers(pa.chunked_array([text.tolist()], pa.string())) / np.where(percent, 100, 1)
    values[text.str.lower().isin(["inf", "infinity", "∞"])] = np.inf
    return pd.DataFrame(values.reshape(cells.shape), cells.index, cells.columns)


def _typed(cells: pd.Series, numbers: pd.Series | None, rows: Rows) -> pd.Series:
    """A user's own column is text unless it all reads as flags or as numbers."""
    kind, lower = _kind(str(cells.name)), cells.str.lower()
    missing = lower.isin(MISSING) if kind is not str else lower.eq("") | cells.eq("NA").all()
    if missing.all():
        return pd.Series(np.nan, cells.index)
    if kind is not str:
        flags = kind is bool or lower[~missing].isin(["true", "false"]).all()
        values = lower.map(FLAGS) if flags or numbers is None else numbers
        wrong = cells.index[values.isna() & ~missing]
        if not len(wrong):
            return values
        if kind:
            example = "true or false" if flags else "a number with one decimal mark, such as 0.6"
            problem = f"{cells.name} has {shown(cells[wrong[0]])}, and needs {example}."
            raise InputError(f"{rows.where(wrong[0])}: {problem} Mend the row, or remove it.")
    return _names(cells, rows)


def _names(cells: pd.Series, rows: Rows) -> pd.Series:
    """Our own words may be in any case. A user's names stay, so near twins get a warning."""
    # Our CSV puts a quote before text that a spreadsheet would run.
    text = cells.str.replace(r"^'(?=[=+\-@\t\r])", "", regex=True).str.normalize("NFC")
    column = declared(str(cells.name))
    ours = METHODS if column is METHOD else getattr(getattr(column, "kind", None), "names", ())
    spelled = {fold(word): word for word in ours}
    text = text.map(lambda cell: spelled.get(fold(cell), cell))
    if column and not isinstance(column, Key):
        for _, twins in text.drop_duplicates().groupby(lambda row: fold(text[row])):
            if len(twins) > 1 and not re.search(r"\d", twins.iloc[0]):
                problem = f"{shown(twins)} differ only in spelling, and are drawn apart"
                LOGGER.warning("Warning: %s: %s.", rows.where(twins.index[1]), problem)
    return text.mask(cells.eq(""))
