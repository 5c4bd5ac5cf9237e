"""Config files, laid over each other and checked."""

import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import reduce
from pathlib import Path
from typing import Any, NamedTuple

import pydantic

from percotrace.base.errors import InputError
from percotrace.base.values import Problem, check_keys
from percotrace.config.fields import MISPLACED, explain
from percotrace.config.grids import displaced
from percotrace.config.models import ConfigModel
from percotrace.config.networks import locate_files, resolve_network
from percotrace.config.resolve import resolve_sweep
from percotrace.config.yaml_file import read_yaml
from percotrace.processes import LIBRARIES, PARAMETERS
from percotrace.sweeps.sweep import Sweep

NAMED = ("networks", *LIBRARIES)  # the sections that define things by name


class Layer(NamedTuple):
    """The contents of one config file, and what messages call it."""

    name: str
    content: dict[str, Any]


@dataclass(frozen=True)
class Config:
    """`plots` has an entry for each sweep, which is None where its plot is not built by default."""

    seed: int
    job_seconds: float
    defined: dict[str, dict[str, Any]]  # by section
    sweeps: dict[str, Sweep]
    plots: dict[str, dict[str, Any] | None]
    report: dict[str, str] = field(default_factory=dict)


def read_layer(path: Path) -> Layer:
    """A config file, with the paths in it taken from its own folder."""
    inside = path.absolute().is_relative_to(Path.cwd())
    name = os.path.relpath(path) if inside else str(path)
    return make_layer(name, read_yaml(path, name), path.absolute().parent)


def make_layer(name: str, content: Any, folder: Path) -> Layer:
    """A layer whose relative paths start at `folder`."""
    if content is None:
        raise InputError(f"{name}: the file is empty. Add networks or sweeps.")
    with located([Layer(name, {})]):
        check_keys(content, ConfigModel.model_fields, MISPLACED)
    networks = content.get("networks")
    for description in networks.values() if isinstance(networks, dict) else ():
        locate_files(description, folder)
    return Layer(name, content)


def merged(layers: Sequence[Layer]) -> dict[str, Any]:
    """The layers' contents, later over earlier, and not yet checked."""
    return reduce(_overlay, (layer.content for layer in layers), {})


def load_config(layers: Sequence[Layer], frozen: Mapping[str, Any]) -> Config:
    """The config of some layers. A sweep that is as in `frozen` counts as built in."""
    content = merged(layers)
    with located(layers):
        model = ConfigModel.model_validate(content)
    defined = {section: dict(getattr(model, section)) for section in NAMED}
    for name, network in model.networks.items():
        with located(layers, "networks", name):
            defined["networks"][name] = resolve_network(network)
    sweeps: dict[str, Sweep] = {}
    for name, sweep in model.sweeps.items():
        with located(layers, "sweeps", name):
            if name.casefold() in map(str.casefold, sweeps):
                raise Problem("another sweep has this name but for letter case. Choose another.")
            built_in = name in frozen["sweeps"] and _asked(content, name) == _asked(frozen, name)
            sweeps[name] = resolve_sweep(name, sweep, defined, model.seed, built_in)
    plots = {
        name: sweep.plot.model_dump(exclude_none=True) if sweep.plot else None
        for name, sweep in model.sweeps.items()
    }
    report = model.report.model_dump(exclude_none=True)
    return Config(model.seed, model.job_seconds, defined, sweeps, plots, report)


def _asked(content: Mapping[str, Any], name: str) -> list[Any]:
    """What a sweep asks, as it is written, with the definitions that it may use."""
    sweep = content["sweeps"][name]
    keys = ("quantity", "networks", "methods", "grid", "scenarios", "uncertain")
    words = repr([sweep.get(key) for key in keys])
    sections = [content.get(section, {}) for section in NAMED]
    return [words, *({k: v for k, v in each.items() if repr(k) in words} for each in sections)]


def _overlay(old: Mapping[str, Any], new: Mapping[str, Any]) -> dict[str, Any]:
    """A definition is replaced whole, and a sweep key by key. A null sweep is removed."""
    merged = {**old, **{key: value for key, value in new.items() if value is not None}}
    for section in (*NAMED, "report"):
        if _all_mappings(old.get(section), new.get(section)):
            merged[section] = old[section] | new[section]
    if _all_mappings(old.get("sweeps"), new.get("sweeps")):
        merged["sweeps"] = dict(old["sweeps"])
        for name, sweep in new["sweeps"].items():
            if sweep is None and name in old["sweeps"]:
                del merged["sweeps"][name]
            else:
                merged["sweeps"][name] = _overlay_sweep(old["sweeps"].get(name), sweep)
    return merged


def _overlay_sweep(old: Any, new: Any) -> Any:
    if not _all_mappings(old, new) or "quantity" in new:
        return new
    merged = old | new
    for section in ("grid", "uncertain", "scenarios", "simulation"):
        if _all_mappings(old.get(section), later := new.get(section, {})):
            kept = (item for item in old[section].items() if _stays(section, item[0], new))
            merged[section] = dict(kept) | later
    if _all_mappings(old.get("scenarios"), new.get("scenarios")):
        for name in old["scenarios"].keys() & new["scenarios"].keys():
            if new["scenarios"][name] is None:
                del merged["scenarios"][name]
    return merged


def _stays(section: str, name: str, new: Mapping[str, Any]) -> bool:
    """An earlier axis gives way to one that leaves it no use. A value and a law swap."""
    if section not in ("grid", "uncertain") or name not in PARAMETERS:
        return True
    rival, grid = new.get("uncertain" if section == "grid" else "grid"), new.get("grid")
    swapped = isinstance(rival, dict) and rival.get(name) is not None
    return not swapped and not (isinstance(grid, dict) and displaced(name, grid))


def _all_mappings(*values: Any) -> bool:
    return all(isinstance(value, dict) for value in values)


@contextmanager
def located(layers: Sequence[Layer], *prefix: str) -> Iterator[None]:
    """Turn a mistake into an error that names its file and its key."""
    try:
        yield
    except (pydantic.ValidationError, Problem) as error:
        keys, message = explain(error)
    else:
        return
    keys = prefix + keys
    # The last file to set any part of the sweep or network is the one being worked on,
    # unless an earlier one holds the very key.
    blamed = max(reversed(layers), key=lambda layer: _blame(layer.content, keys))
    raise InputError(": ".join(filter(None, (blamed.name, ".".join(keys), message)))) from None


def _blame(content: Any, keys: tuple[str, ...]) -> int:
    depth = 0
    while depth < len(keys) and isinstance(content, dict) and keys[depth] in content:
        content = content[keys[depth]]
        depth += 1
    return 3 if depth == len(keys) else min(depth, 2)
