"""A sweep's `grid`, read as its quantity declares."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from percotrace.base.errors import suggest
from percotrace.base.values import Axis, Number, Problem, Reader, Several, Values, check_keys
from percotrace.config.fields import MISPLACED
from percotrace.processes import PARAMETERS, QUANTITIES, not_taken
from percotrace.sweeps.declarations import Parameter, Quantity


def axis_reader(parameter: Parameter) -> Reader:
    """One value or a list, and for numbers also a range."""
    several = Values if isinstance(parameter.kind, Number) else Several
    return several(parameter.kind, allow_null=parameter.nullable)


@dataclass(frozen=True)
class AnyGrid(Reader):
    """The axes of any quantity. Their values are read once the quantity is known."""

    def read(self, given: Any) -> dict[str, Any]:
        check_keys(given, PARAMETERS, MISPLACED)
        return {name: axis for name, axis in given.items() if axis is not None}

    def schema(self) -> dict[str, Any]:
        keys = {}
        for name, parameter in PARAMETERS.items():
            twins = (axis for each in QUANTITIES.values() for axis in each.axes)
            readers = dict.fromkeys(axis_reader(axis) for axis in twins if axis.name == name)
            forms = [reader.schema() for reader in readers] + [{"type": "null"}]
            keys[name] = {"description": parameter.help, "anyOf": forms}
        return {"type": "object", "properties": keys, "additionalProperties": False}


def read_grid(quantity: Quantity, given: Mapping[str, Any]) -> dict[str, Axis]:
    """The axes that are given, those that they imply, and the defaults."""
    parameters = {axis.name: axis for axis in quantity.axes}
    for name in given:
        if name not in parameters:
            raise Problem(not_taken(quantity, name), name)
    axes = {}
    for name, parameter in parameters.items():
        if name in given:
            with Problem.under(name):
                axes[name] = axis_reader(parameter).read(given[name])
        elif parameter.required:
            known = f" {suggest('', parameter.library.known)}" if parameter.library else ""
            raise Problem(
                f"this key is missing, and {quantity.name} needs it. {parameter.help}{known}", name
            )
        elif parameter.default is not None and not parameter.optional:
            axes[name] = [parameter.default]
    axes = quantity.complete(axes)
    return {name: axes[name] for name in parameters if name in axes}


def definitions_used(
    quantity: Quantity, axes: Mapping[str, Axis], defined: Mapping[str, Mapping[str, Any]]
) -> dict[str, dict[str, Any]]:
    """By section of config, the definitions that the axes name."""
    used = {}
    for parameter in quantity.axes:
        if (library := parameter.library) and parameter.name in axes:
            known = {**library.known, **defined.get(library.section, {})}
            for name in axes[parameter.name]:
                if name not in known:
                    advice = f"{suggest(name, known)} Or define it under {library.section}."
                    problem = f"there is no {parameter.name} called {name}. {advice}"
                    raise Problem(problem, parameter.name)
            used[library.section] = {name: known[name] for name in axes[parameter.name]}
    return used
