"""The DataFrame that the functions return. It differs from any other only in how it prints."""

import copy
import html
import textwrap
from typing import Any

import pandas as pd

from percotrace.processes import quantity_of
from percotrace.sweeps.declarations import Parameter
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
        shared, rest = self._parted()
        if not shared:
            return repr(rest)
        with pd.option_context("display.max_columns", None):
            lines = textwrap.wrap("  ".join(shared), pd.get_option("display.width") or 80)
            return "\n".join([*lines, "", repr(rest)]).replace("\0", " ")

    def _repr_html_(self) -> str | None:
        shared, rest = self._parted()
        if not shared:
            return rest._repr_html_()
        with pd.option_context("display.max_columns", None):
            words = html.escape(", ".join(shared).replace("\0", " "))
            return (page := rest._repr_html_()) and f"<p>{words}</p>\n{page}"

    def _parted(self) -> tuple[list[str], pd.DataFrame]:
        """The shared settings that are off their defaults, and the columns that are left."""
        frame = plain(self)
        if frame.shape[1] <= NARROW or frame.empty or not frame.columns.is_unique:
            return [], frame
        quantity = quantity_of(frame)
        computed = outcomes(frame, quantity)
        settings = [name for name in frame if name in quantity.columns and name not in computed]
        same = [name for name in settings if frame[name].nunique(dropna=False) == 1]
        shared = []
        for name, value in frame[same].iloc[0].dropna().items():
            column = quantity.columns[name]
            if (
                not (isinstance(column, Parameter) and column in quantity.axes)
                or value != column.default
            ):
                shown = f"{value:g}" if isinstance(value, float) else str(value)
                shared.append(f"{name}={shown}".replace(" ", "\0"))  # A line breaks between them.
        parted = shared and len(same) < frame.shape[1]
        return (shared, frame.drop(columns=same)) if parted else ([], frame)


def plain(table: pd.DataFrame) -> pd.DataFrame:
    """The same rows and `attrs`, in pandas' own class."""
    return _with_attrs(pd.DataFrame(table), table)


def printable(table: pd.DataFrame) -> pd.DataFrame:
    """The same, in the class that shows its results."""
    return _with_attrs(ResultFrame(table), table)


def _with_attrs(frame: pd.DataFrame, source: pd.DataFrame) -> pd.DataFrame:
    frame.attrs = source.attrs
    return frame
