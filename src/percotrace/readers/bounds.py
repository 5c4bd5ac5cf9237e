"""The rows of a table that meet conditions such as `distance <= 5`."""

import operator

import numpy as np
import pyarrow.compute as pc
from numpy.typing import NDArray

from percotrace.base.errors import InputError
from percotrace.readers.cells import is_missing, is_number, to_numbers
from percotrace.readers.columns import Columns
from percotrace.readers.options import Condition, Options, counted, shown

_TESTS = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "!=": operator.ne,
}
_YES, _NO = r"^(?:1(?:[.,]0+)?|true|t|yes|y|x)$", r"^(?:0(?:[.,]0+)?|false|f|no|n)$"


def kept_rows(table: Columns, options: Options) -> Columns:
    """The rows that meet every condition in `keep`. A missing value meets no bound."""
    for column, sign, value in options.conditions(table.name):
        wanted = _meets(table, (column, sign, value), "keep")
        condition = f"column {table.title(table.find(column))} {sign} {value}"
        if not wanted.any():
            raise InputError(f"{table.name}: no row has {condition}. Loosen `keep`.")
        table = table.keep(wanted).noting(
            f"Kept {wanted.sum():,} of {counted(len(table), 'row')}, with {condition}. "
            "Anyone who is only in the others is left out."
        )
    return table


def home_rows(table: Columns, options: Options) -> NDArray[np.bool_] | None:
    """Which rows join housemates, if `home_column` is given. A missing value marks none."""
    if options.home_column is None:
        return None
    condition = options.conditions(table.name, "home_column")[0]
    cells = table.text(table.find(condition[0]))
    if condition[1]:
        return _meets(table, condition, "home_column") & ~is_missing(cells).to_numpy()
    marks = pc.utf8_lower(pc.utf8_trim_whitespace(cells))
    yes, no = (pc.match_substring_regex(marks, each).to_numpy() for each in (_YES, _NO))
    if (odd := ~(yes | no | is_missing(marks).to_numpy())).any():
        raise InputError(
            f"{table.where(row := int(odd.argmax()))}: {shown(cells[row].as_py())} is neither true "
            f"nor false. Say which value marks housemates: `home_column: {condition[0]} = VALUE`."
        )
    return yes


def _meets(table: Columns, condition: Condition, option: str) -> NDArray[np.bool_]:
    column, sign, value = condition
    cells, test = table.text(index := table.find(column)), _TESTS[sign]
    # TRUE, True and 1 are one value, as they are among weights.
    number = {"true": "1", "false": "0"}.get(value.casefold(), value)
    if not is_number(number) or "," in number:
        return test(pc.equal(cells, value).to_numpy(), True)
    values = to_numbers(cells)
    unclear = np.isnan(values) & ~is_missing(cells).to_numpy()
    if unclear.any() and sign not in ("=", "!="):
        raise InputError(
            f"{table.where(row := int(unclear.argmax()))}: {shown(cells[row].as_py())} in column "
            f"{table.title(index)} is not a plain number, so `{option}` cannot bound it."
        )
    return test(values, float(number))
