"""What the function of every quantity does: check its arguments, and run their sweep."""

import functools
import inspect
from collections.abc import Callable, Iterable, Mapping
from typing import TYPE_CHECKING, Any, ParamSpec, TypeVar

from percotrace.api.help import document
from percotrace.base.errors import InputError, suggest
from percotrace.base.limits import MAX_CORES
from percotrace.base.progress import progress
from percotrace.base.values import Number, Problem
from percotrace.config.request import sweep_of_request
from percotrace.processes import LIMITS, PARAMETERS, QUANTITIES, not_taken
from percotrace.study.config import always_known
from percotrace.sweeps.run import run_sweep
from percotrace.sweeps.tables import to_frame

if TYPE_CHECKING:
    import pandas as pd

P = ParamSpec("P")
R = TypeVar("R")

# One value, several, or a range {"start": 0, "stop": 1, "num": 21}.
Values = float | Iterable[float] | Mapping[str, Any]
Optional = Values | Iterable[float | None] | None
Names = str | Iterable[str]
Flags = bool | Iterable[bool]
Scenarios = Mapping[str, Mapping[str, Any]] | None
Laws = Mapping[str, Any] | None

# Keys of config that have another name here.
_ARGUMENTS = {"methods": "Use method.", "networks": "Use network.", "grid": "Give each axis."}


class UnknownArgument(InputError, TypeError):
    """Python's own error for this is a TypeError, which programs may catch."""


def quantity_function(function: Callable[P, R]) -> Callable[P, R]:
    """Give advice on an unknown argument, and let scenarios and laws stand in for an axis."""
    quantity, known = QUANTITIES[function.__name__], inspect.signature(function).parameters
    required = [axis.name for axis in quantity.axes if axis.required]

    @functools.wraps(function)
    def checked(*arguments: P.args, **keywords: P.kwargs) -> R:
        for name in (name for name in keywords if name not in known):
            if name in PARAMETERS or name in LIMITS:
                raise UnknownArgument(f"{name}: {not_taken(quantity, name)}")
            advice = _ARGUMENTS.get(name) or suggest(name, known)
            raise UnknownArgument(f"{name}: {quantity.name} has no such argument. {advice}")
        # A default must not clash with a law, as a value that is given does.
        drawn = laws if isinstance(laws := keywords.get("uncertain"), Mapping) else ()
        left_out = [*drawn, *required] if drawn or keywords.get("scenarios") else []
        absent: Any = {name: None for name in left_out if name in known and name in PARAMETERS}
        return function(*arguments, **absent | keywords)

    document(checked, quantity)
    return checked


def table_of(quantity: str, cores: int, **arguments: Any) -> "pd.DataFrame":
    """The table of a call."""
    from percotrace.api.frames import printable

    try:
        cores = Number(1, MAX_CORES, whole=True).read(cores)
    except Problem as problem:
        raise InputError(f"cores: {problem}") from None
    sweep = sweep_of_request(quantity, arguments, always_known())
    with progress(quantity, in_logs=False) as report:
        return printable(to_frame(run_sweep(quantity, sweep, cores, report), sweep))
