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
        for name in grid:
            if library := PARAMETERS[name].library:
                with Problem.under(name):
                    grid[name], own = _named(grid[name], library)
                defined[library.section] = defined.get(library.section, {}) | own
        with Problem.under("seed"):
            seed = SEED.kind.read(given.get("seed", SEED.default))
        written = {
            "quantity": quantity,
            "networks": list(defined["networks"]) or None,
            "methods": given.get("method"),
            "grid": grid,
            "simulation": {name: given.get(name) for name in SimulationModel.model_fields},
            **{name: given.get(name) for name in LIMITS},
        }
        return resolve_sweep(quantity, SweepModel.model_validate(written), defined, seed)
    except (pydantic.ValidationError, Problem) as error:
        keys, message = explain(error)
    first, *rest = [key for key in keys if key not in ("grid", "simulation")] or [quantity]
    message = message.replace("this key is missing", "this is missing")
    raise InputError(f"{'.'.join([spell(_AS_ARGUMENT.get(first, first)), *rest])}: {message}")


def _named(given: Any, library: Library) -> tuple[list[Any], dict[str, Any]]:
    """Names for an axis whose values may also be definitions, and what the new names stand for."""
    if isinstance(given, Mapping) and given:
        # A mapping that names several has only definitions as values, and none of their keys.
        keys = library.kind.schema().get("properties", ())
        if not set(given) & set(keys) and all(isinstance(x, Mapping) for x in given.values()):
            own = {}
            for name, definition in given.items():
                with Problem.under(str(name)):
                    own[str(name)] = library.kind.read(definition)
            return list(own), own
    names, own = [], {}
    for item in (
        [given] if isinstance(given, str | Mapping) or not hasattr(given, "__iter__") else given
    ):
        if isinstance(item, Mapping):
            name = f"custom_{len(own) + 1}" if own else "custom"
            own[name], item = library.kind.read(item), name
        names.append(item)
    return names, own
