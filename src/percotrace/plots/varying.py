"""Which of a table's settings a plot must tell apart, and which it need only state."""

from typing import Any

import numpy as np
import pandas as pd

from percotrace.plots.labels import declared
from percotrace.plots.tidy import RUNS, SCENARIO, can_repeat, count, determined, is_drawn
from percotrace.sweeps.declarations import METHOD, NETWORK, Key, N, Quantity


def is_a(name: str | None, kind: type, quantity: Quantity) -> bool:
    """Whether a column is declared as that kind."""
    return name is not None and isinstance(declared(name, quantity), kind)


def quality(name: str, field: str, quantity: Quantity) -> Any:
    """A field of a column's declaration, if it has one."""
    return getattr(declared(name, quantity), field, None)


def derived(table: pd.DataFrame, quantity: Quantity, named: list[str]) -> set[str]:
    """R0, pi and doubling_time set each other, so a plot speaks only of the one that was asked for.

    CSV has no record of that. There, computed values show by their many digits.
    """
    rivals = [each.name for each in quantity.axes if each.follows and each.dtype is float]
    rivals = [name for name in rivals if name in table]
    asked = [name for name in rivals if name in table.attrs.get("asked", ())]

    def rank(name: str) -> tuple[bool, int]:
        values = table[name].unique()
        long = any(float(f"{value:.6g}") != float(f"{value:.12g}") for value in values)
        return not np.isfinite(values).all(), len(values) * long

    given = min(asked or rivals, key=rank, default="")
    # Where the user picks another, the given one is only worth saying if it is fixed.
    replaced = {*named} & {*rivals} and table[given].nunique() > 1
    return {*rivals} - {*named} - (set() if replaced else {given})


def varying_among(
    table: pd.DataFrame, quantity: Quantity, settings: list[str], named: list[str]
) -> list[str]:
    """The settings that vary, but for those that a name, a sample or a network stands for."""
    varying = [name for name in settings if table[name].nunique(dropna=name == N.name) > 1]
    if quantity.key and quantity.key.dtype is str and quantity.key.name in settings:
        varying = list(dict.fromkeys([*varying, quantity.key.name]))
    names = [name for name in varying if is_a_name(name, quantity)]
    sizes = [
        name
        for name in varying
        if can_repeat(name, quantity) and name not in (METHOD.name, SCENARIO, *RUNS)
    ]

    def stands_alone(name: str) -> bool:
        if name in (*named, *names, *RUNS, METHOD.name) or is_a(name, Key, quantity):
            return True
        if (names and determined(table, name, names)) or is_drawn(table, name):
            return False
        if quality(name, "follows", quantity) and quality(name, "dtype", quantity) is int:
            return not determined(table, name, sizes)  # A case limit follows the graph's size.
        of_network = name in sizes and name != NETWORK.name and NETWORK.name in varying
        return not (
            of_network
            and not quality(name, "only_with", quantity)
            and determined(table.dropna(subset=name), name, [NETWORK.name])
        )

    return list(filter(stands_alone, varying))


def is_a_name(name: str, quantity: Quantity) -> bool:
    """Whether a column has the user's names for their settings."""
    return name == SCENARIO or declared(name, quantity) is None


def is_crossed(table: pd.DataFrame, name: str) -> bool:
    """Whether every scenario has every value of a column."""
    if SCENARIO not in table or name in (SCENARIO, METHOD.name, *RUNS):
        return True
    return count(table, [SCENARIO, name]) == count(table, [SCENARIO]) * count(table, [name])


def values_by_scenario(table: pd.DataFrame, name: str) -> pd.Series:
    """How many values of a column each scenario has. A table without scenarios is one."""
    return table[name].groupby(table.get(SCENARIO, np.zeros(len(table)))).nunique(dropna=False)


def pinned_in(table: pd.DataFrame, name: str) -> set[str]:
    """The scenarios that have one value of a column."""
    values = values_by_scenario(table, name)
    return set(values.index[values == 1])


def shared_among(table: pd.DataFrame, quantity: Quantity, names: list[str]) -> dict[str, Any]:
    """What holds for every row, and is worth saying."""
    same = [name for name in names if table[name].nunique(dropna=False) == 1]
    shared = {name: table[name].iloc[0] for name in same if name not in (METHOD.name, N.name)}
    shared = {
        name: value
        for name, value in shared.items()
        if not pd.isna(value) and value != quality(name, "default", quantity)
    }
    # A choice that has a parameter of its own makes no difference where that is null.
    idle = [quality(name, "only_with", quantity) for name in names if table[name].isna().all()]
    return {name: value for name, value in shared.items() if (name, value) not in idle}
