"""Shares of the population as numbers of people, for a figure or a terminal."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from percotrace.processes import columns_of
from percotrace.sweeps.declarations import Quantity

COMPANIONS = ("", "_se", "_low", "_high")


def shares_among(names: Iterable[str], quantity: Quantity) -> list[str]:
    """The columns to multiply by the population, with their errors and intervals."""
    declared = [*columns_of(quantity).values(), *(result.gain for result in quantity.results)]
    shares = {each.name + end for each in declared if each and each.counted for end in COMPANIONS}
    return [name for name in names if name in shares]


def in_people(quantity: Quantity) -> Quantity:
    """The quantity with the labels that its shares have once they are multiplied."""

    def counted(column: Any) -> Any:
        if gain := getattr(column, "gain", None):
            column = replace(column, gain=counted(gain))
        if not column.counted:
            return column
        return replace(column, label=column.counted, symbol="", unit="")

    axes, results = (tuple(map(counted, each)) for each in (quantity.axes, quantity.results))
    return replace(quantity, axes=axes, results=results)
