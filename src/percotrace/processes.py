"""The processes, and what they declare by name. This is the one place that lists them."""

from collections.abc import Iterable

from percotrace.days import quantities as days
from percotrace.generations import quantities as generations
from percotrace.sweeps.declarations import Column, Process, Quantity

PROCESSES = (generations.PROCESS, days.PROCESS)
QUANTITIES = {each.name: each for process in PROCESSES for each in process.quantities}
# Where several quantities declare a name, these have the first.
PARAMETERS = {
    axis.name: axis for each in reversed(QUANTITIES.values()) for axis in reversed(each.axes)
}
LIBRARIES = {axis.library.section: axis.library for axis in PARAMETERS.values() if axis.library}
LIMITS = {each.key.limit: each.key for each in QUANTITIES.values() if each.key and each.key.limit}
METHODS = tuple(dict.fromkeys(one.name for each in QUANTITIES.values() for one in each.methods))


def process_of(quantity: Quantity) -> Process:
    """The process that declares a quantity."""
    return next(process for process in PROCESSES if any(quantity is q for q in process.quantities))


def not_taken(quantity: Quantity, name: str) -> str:
    """What to say of a parameter that only other quantities take."""
    advice = process_of(quantity).instead.get(name, "Remove it.")
    return f"{quantity.name} does not depend on {name}. {advice}"


def columns_of(quantity: Quantity) -> dict[str, Column]:
    """The declared columns that a quantity's table can have."""
    return quantity.columns


def quantity_of(names: Iterable[str]) -> Quantity:
    """The quantity whose table is most like one with these columns."""
    given = set(names)

    def likeness(quantity: Quantity) -> tuple[int, int]:
        own = set(columns_of(quantity))
        return len(own & given), -len(own - given)

    return max(QUANTITIES.values(), key=likeness)
