"""The sweep for a call of a Python function or a command. It passes the checks that config does."""

from collections.abc import Callable, Mapping
from typing import Any

import pydantic

from percotrace.base.errors import InputError
from percotrace.base.values import Problem
from percotrace.config.fields import explain
from percotrace.config.models import SimulationModel, SweepModel
from percotrace.config.networks import given_networks
from percotrace.config.resolve import resolve_sweep
from percotrace.processes import LIMITS, PARAMETERS
from percotrace.sweeps.declarations import SEED, Library
from percotrace.sweeps.sweep import Sweep

_AS_ARGUMENT = {"methods": "method", "networks": "network"}


def sweep_of_request(
    quantity: str,
    arguments: Mapping[str, Any],
    defined: Mapping[str, Any],
    spell: Callable[[str], str] = str,
) -> Sweep:
    """`defined` has what is known by name, by section. `spell` writes an argument's name."""
    given = {name: value for name, value in arguments.items() if value is not None}
    defined = dict(defined)
    try:
        known = defined["networks"]
        defined["networks"] = given_networks(given["network"], known) if "network" in given else {}
        grid = {name: value for name, value in given.items() if name in PARAMETERS}
        new: dict[str, dict[str, Any]] = {}
        grid, scenarios = _with_names(grid, new), given.get("scenarios")
        if isinstance(scenarios, Mapping):
            scenarios = dict(scenarios)
            for name, axes in scenarios.items():
                with Problem.under("scenarios", str(name)):
                    scenarios[name] = _with_names(axes, new) if isinstance(axes, Mapping) else axes
        defined |= {section: defined.get(section, {}) | own for section, own in new.items()}
        with Problem.under("seed"):
            seed = SEED.kind.read(given.get("seed", SEED.default))
        written = {
            "quantity": quantity,
            "networks": list(defined["networks"]) or None,
            "methods": given.get("method"),
            "grid": grid,
            "simulation": {name: given.get(name) for name in SimulationModel.model_fields},
            "scenarios": scenarios,
            **{name: given.get(name) for name in (*LIMITS, "uncertain", "samples")},
        }
        return resolve_sweep(quantity, SweepModel.model_validate(written), defined, seed)
    except (pydantic.ValidationError, Problem) as error:
        keys, message = explain(error)
    first, *rest = keys[keys[:1] in (("grid",), ("simulation",)) :] or [quantity]
    message = message.replace("this key is missing", "this is missing")
    raise InputError(f"{'.'.join([spell(_AS_ARGUMENT.get(first, first)), *rest])}: {message}")


def _with_names(axes: Mapping[str, Any], new: dict[str, dict[str, Any]]) -> dict[str, Any]:
    """Axes in which definitions have become names. `new` gains those, by section."""
    named = dict(axes)
    for name, given in axes.items():
        if name in PARAMETERS and (library := PARAMETERS[name].library) and given is not None:
            with Problem.under(name):
                named[name] = _named(given, library, new.setdefault(library.section, {}))
    return named


def _named(given: Any, library: Library, own: dict[str, Any]) -> list[Any]:
    """Names for an axis whose values may also be definitions. `own` gains what they stand for."""
    if isinstance(given, Mapping) and given:
        # A mapping that names several has only definitions as values, and none of their keys.
        keys = library.kind.schema().get("properties", ())
        if not set(given) & set(keys) and all(isinstance(x, Mapping) for x in given.values()):
            for name, written in given.items():
                with Problem.under(str(name)):
                    definition = library.kind.read(written)
                    if own.setdefault(str(name), definition) != definition:
                        raise Problem("this name is already defined otherwise. Choose another.")
            return list(map(str, given))
    names: list[Any] = []
    for item in (
        [given] if isinstance(given, str | Mapping) or not hasattr(given, "__iter__") else given
    ):
        if isinstance(item, Mapping):
            definition = library.kind.read(item)
            same = (name for name in own if own[name] == definition and name not in names)
            item = next(same, f"custom_{len(own) + 1}" if own else "custom")
            own[item] = definition
        names.append(item)
    return names
