"""The DataFrame that the functions return. It differs from any other only in how it prints."""

import copy
import html
import textwrap
from typing import Any

import pandas as pd

from percotrace.processes import quantity_of
from percotrace.sweeps.points import outcomes

NARROW = 6  # columns: so few are a user's own choice


class _AnyFrame(type):
    def __instancecheck__(cls, instance: Any) -> bool:
        # pandas.testing.assert_frame_equal(plain, table) asks whether plain is of table's class.
        return isinstance(instance, pd.DataFrame)


class ResultFrame(pd.DataFrame, metaclass=_AnyFrame):
    """Pandas leaves out the middle of a wide table, which is where the results are.

    So a wide table shows the settings that its rows share once, and then all other columns.
    """

    @property
    def _constructor(self) -> type["ResultFrame"]:
        return ResultFrame

    def __reduce_ex__(self, protocol: Any) -> Any:
        """A pickle opens without percotrace."""
        return copy.copy, (plain(self),)

    def __repr__(self) -> str:
        if self.shape[1] <= NARROW:
            return repr(plain(self))
        shared, rest = _parted(plain(self))
        # A line breaks between two settings, and not within one.
        words = "  ".join(each.replace(" ", "\0") for each in shared)
        lines = textwrap.wrap(words, pd.get_option("display.width") or 80, break_on_hyphens=False)
        with pd.option_context("display.max_columns", None):
            return "\n\n".join(filter(None, ["\n".join(lines).replace("\0", " "), repr(rest)]))

    def _repr_html_(self) -> str | None:
        shared, rest = _parted(plain(self)) if self.shape[1] > NARROW else ([], plain(self))
        heading = f"<p>{html.escape(', '.join(shared))}</p>\n" * bool(shared)
        with pd.option_context("display.max_columns", None):
            return (page := rest._repr_html_()) and heading + page


def _parted(frame: pd.DataFrame) -> tuple[list[str], pd.DataFrame]:
    """The settings that all rows share, if off their defaults, and the columns that are left."""
    if frame.empty or not frame.columns.is_unique:
        return [], frame
    quantity = quantity_of(frame)
    settings = quantity.columns.keys() - outcomes(frame, quantity)
    same = [x for x in frame if x in settings and frame[x].nunique(dropna=False) == 1]
    if len(same) == frame.shape[1]:
        return [], frame
    usual = {axis.name: axis.default for axis in quantity.axes}
    values = {name: frame[name].iloc[0] for name in same}
    shared = [
        f"{name}={value:g}" if isinstance(value, float) else f"{name}={value}"
        for name, value in values.items()
        if pd.notna(value) and value != usual.get(name)
    ]
    return shared, frame.drop(columns=same)


def plain(table: pd.DataFrame) -> pd.DataFrame:
    """The same rows and `attrs`, in pandas' own class."""
    return _with_attrs(pd.DataFrame(table), table)


def printable(table: pd.DataFrame) -> pd.DataFrame:
    """The same, in the class that shows its results."""
    return _with_attrs(ResultFrame(table), table)


def _with_attrs(frame: pd.DataFrame, source: pd.DataFrame) -> pd.DataFrame:
    frame.attrs = source.attrs
    return frame
