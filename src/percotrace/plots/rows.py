"""Picking rows out of a sweep's table, for figures and for the report."""

from typing import Any

import pandas as pd

from percotrace.processes import PARAMETERS, quantity_of
from percotrace.sweeps.declarations import METHOD, NETWORK, NULL_MODEL, REPLICATES, N, Quantity


def is_partial(name: str) -> bool:
    """Whether a parameter is null in the rows that do not depend on it."""
    return name == N.name or (name in PARAMETERS and PARAMETERS[name].only_with is not None)


def _null_is_a_value(name: str) -> bool:
    return name in PARAMETERS and PARAMETERS[name].nullable


def setting_columns(table: pd.DataFrame, quantity: Quantity | None = None) -> list[str]:
    """The columns that say what a row is about."""
    quantity = quantity or quantity_of(table.columns)
    gains = [result.gain for result in quantity.results if result.gain]
    other = (*quantity.results, *gains, *quantity.flags, REPLICATES, NULL_MODEL)
    names = {column.name + end for column in other for end in ("", "_low", "_high")}
    return [name for name in table if name not in names and not name.endswith("_se")]


def select(table: pd.DataFrame, **setting: Any) -> pd.DataFrame:
    """The rows that agree with a setting. A row agrees with any value that it does not use."""
    keep = pd.Series(True, index=table.index)
    for name, value in setting.items():
        if name in table:
            unused = pd.isna(value) or not (_null_is_a_value(name) or name == NETWORK.name)
            keep &= (table[name] == value) | (table[name].isna() & unused)
    return table[keep]


def simulated_like(table: pd.DataFrame, setting: dict[str, Any], *free: str) -> pd.DataFrame:
    """The simulated rows that go with a theory's setting, at the first n."""
    return select(table, method="simulation", **first_setting(table, *free) | setting)


def first_setting(table: pd.DataFrame, *free: str) -> dict[str, Any]:
    """The first value of each parameter but the free ones.

    A config may add values to an axis that a figure has no room for. It then shows the first.
    """
    setting = {}
    for name in setting_columns(table):
        if name not in (NETWORK.name, METHOD.name, *free) and len(table):
            column = table[name] if _null_is_a_value(name) else table[name].dropna()
            setting[name] = column.iloc[0] if len(column) else float("nan")
            table = select(table, **{name: setting[name]})
    return setting
