"""The points of any table of ours, also after it has been filtered, joined or saved as CSV."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from percotrace.sweeps.declarations import SAMPLE, SCENARIO, Parameter, Quantity
from percotrace.sweeps.draws import DIGITS


def numbered(table: pd.DataFrame, names: Sequence[str]) -> np.ndarray:
    """Numbers the settings of these columns from 0, as they first appear."""
    # The tuples of each column's codes, with a null as a value like any other.
    number = np.zeros(len(table), np.int64)
    for name in names:
        codes, values = pd.factorize(table[name], use_na_sentinel=False)
        number = pd.factorize(number * len(values) + codes)[0] if len(values) > 1 else number
    return number


def varies(table: pd.DataFrame, name: str, point: np.ndarray) -> bool:
    """Whether a column has several values within some numbered point."""
    codes = pd.factorize(table[name], use_na_sentinel=False)[0]
    one = np.empty(point.max() + 1, np.int64)
    one[point] = codes
    return bool((one[point] != codes).any())


def holds_numbers(column: pd.Series) -> bool:
    """Flags do not count."""
    return pd.api.types.is_numeric_dtype(column) and not pd.api.types.is_bool_dtype(column)


def outcomes(table: pd.DataFrame, quantity: Quantity) -> list[str]:
    """The columns that were computed: results and flags, their errors, and their bands."""
    names = [each.name for each in (*quantity.results, *quantity.flags)]
    if crossed := table.attrs.get("crossing"):
        names += [crossed["along"], "stays"]
    own = {name + ending for name in names for ending in ("", "_se", "_low", "_high")}
    return [name for name in table if name in own]


def points(
    table: pd.DataFrame, quantity: Quantity, over: Sequence[str]
) -> tuple[np.ndarray, list[str]]:
    """Numbers the points whose rows differ in `over`, and gives the columns that tell them apart.

    Other columns vary within a point too: what was drawn, what follows from it as π does from R0,
    and what a user has worked out. Such a column counts only if the rest leave it open.
    """
    declared, computed = quantity.columns, outcomes(table, quantity)
    settings = [name for name in table if name not in computed and name not in over]
    own = [name for name in settings if name not in declared]
    labels = [name for name in own if not pd.api.types.is_numeric_dtype(table[name])]

    def doubtful(name: str) -> bool:
        if not isinstance(column := declared.get(name), Parameter):
            return name in own and name not in labels
        drawn = name in table.attrs.get("uncertain", [name]) and holds_numbers(table[name])
        return column.follows or (drawn and SAMPLE.name in over)

    # What one scenario or one joined table draws, another may list.
    apart = [*labels, *[SCENARIO.name] * (SCENARIO.name in settings)]
    design = numbered(table[apart].join(table[list(over)].isna()), [*apart, *over])
    sure = [name for name in settings if not doubtful(name)]
    point, needed = np.zeros(len(table), np.int64), set(sure)
    for _, rows in table.reset_index(drop=True).groupby(design):
        names = list(sure)
        cell = numbered(rows, [*names, *over])
        # A user's own flag is far likelier a verdict than a label.
        order = {x: (rows[x].dtype == bool, rows[x].nunique()) for x in settings if x not in sure}
        for name in sorted(order, key=order.__getitem__):
            if varies(rows, name, cell):
                names.append(name)
                cell = numbered(rows, [*names, *over])
        point[rows.index] = point.max() + 1 + numbered(rows, names)
        needed.update(names)
    return pd.factorize(point)[0], [name for name in settings if name in needed]


def drawn_columns(table: pd.DataFrame, quantity: Quantity) -> list[str]:
    """The uncertain axes. A table that has lost its record of them is judged by its values."""
    if "uncertain" in table.attrs or SAMPLE.name not in table:
        return [name for name in table.attrs.get("uncertain", ()) if name in table]
    point, _ = points(table, quantity, [SAMPLE.name])
    drawn: list[str] = []
    for axis in (each for each in quantity.axes if each.name in table):
        if not varies(table, axis.name, point):
            continue
        # A draw has few digits. What follows from it has them all, or else the same ranks.
        values, ranks = table[axis.name].dropna().unique(), table.groupby(point)
        short = all(float(f"{value:.{DIGITS}g}") == value for value in values)
        twin = any(ranks[name].rank().equals(ranks[axis.name].rank()) for name in drawn)
        drawn += [axis.name] * (not axis.follows or (short and not twin))
    return drawn
