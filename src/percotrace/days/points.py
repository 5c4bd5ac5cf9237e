"""From a grid's points on one network to the settings that the theory and the simulator take."""

import math
from typing import Any

import numpy as np

from percotrace.base import limits
from percotrace.base.errors import InputError
from percotrace.base.values import Problem
from percotrace.days.diseases import Disease, build_disease
from percotrace.days.setting import Setting
from percotrace.days.transmission import Network, pi_for, reproduction_number
from percotrace.networks.graph import Graph
from percotrace.sweeps import grids
from percotrace.sweeps.grids import Columns
from percotrace.sweeps.networks import build, data_sections
from percotrace.sweeps.sweep import Block, Sweep
from percotrace.sweeps.tasks import Task

USUAL_CASE_LIMIT = 500


def settings(task: Task) -> tuple[list[Setting], Columns]:
    """A setting for each of the task's points, and the columns that they fill in."""
    network, sweep = task.network, task.sweep
    try:
        _check_block(sweep, task.block, network)
    except Problem as problem:
        raise InputError(f"{problem.keys[-1]}: {problem}") from None
    found, R0 = [], []
    for values in zip(*(column.tolist() for column in task.parameters.values()), strict=True):
        point: dict[str, Any] = {
            name: None if value != value else value
            for name, value in zip(task.parameters, values, strict=True)
        }
        disease, given = _disease(sweep, point["disease"]), point.pop("R0")
        if given is None:
            given = reproduction_number(network, disease, point["pi"], point["weighted"])
        else:
            point["pi"] = pi_for(network, disease, given, point["weighted"])
        if "case_limit" in point:
            point["case_limit"] = point["case_limit"] or _usual_case_limit(task.n)
        if "test" in point:
            point["test"] = tuple(map(tuple, sweep.definitions["tests"][point["test"]]))
        found.append(Setting(**{**point, "disease": disease}))
        R0.append(given)
    filled = {"R0": np.array(R0), "pi": np.array([each.pi for each in found])}
    if "case_limit" in task.parameters:
        filled["case_limit"] = np.array([each.case_limit for each in found])
    return found, filled | {"has_weights": np.full(len(found), _has_weights(network))}


def check_networks(sweep: Sweep) -> None:
    """Refuse what does not suit a network. One in a file is checked once it has been read."""
    for block in sweep.blocks:
        if not data_sections(block.source):
            _check_block(sweep, block, build(block.source))


def _check_block(sweep: Sweep, block: Block, network: Network) -> None:
    name = block.network
    if sweep.values("weighted").any() and not _has_weights(network):
        problem = f"{name} has no weights. Give a graph with weights or repeated contacts"
        raise Problem(f"{problem}, or leave this off.", "grid", "weighted")
    for each, weighted, R0 in sweep.distinct("disease", "weighted", "R0"):
        disease = _disease(sweep, each)
        try:
            if R0 is not None:
                pi_for(network, disease, R0, weighted)
        except InputError as error:
            raise Problem(f"on {name}, {error}", "grid", "R0") from None
    if block.method.simulated:
        _check_size(sweep, name, network.vertices if isinstance(network, Graph) else block.n or 0)


def _check_size(sweep: Sweep, name: str | None, n: int) -> None:
    axes = sweep.axes
    first = int(grids.values(axes.get("initial_cases", [0])).max())
    if first > n:
        problem = f"{first:,} is more than the {n:,} people of {name}. Give fewer."
        raise Problem(problem, "grid", "initial_cases")
    if any(axis.name == "case_limit" for axis in sweep.quantity.axes):
        given = grids.values(axes.get("case_limit", [_usual_case_limit(n)]))
        if given.min() <= first:
            problem = f"{given.min():,} on {name} is reached by the {first:,} first cases alone."
            if "case_limit" not in axes:
                problem += f" The default is a tenth of the people, up to {USUAL_CASE_LIMIT}."
            raise Problem(f"{problem} Give a higher limit.", "grid", "case_limit")
        if given.max() > n:
            problem = f"{given.max():,} is more than the {n:,} people of {name}, so every outbreak"
            raise Problem(f"{problem} would count as contained. Lower it.", "grid", "case_limit")
    key = sweep.quantity.key
    if key and not key.limit and (rows := n * len(sweep.grid)) > limits.MAX_ROWS:
        problem = f"the people of {name} make {rows:,} rows, and the limit is {limits.MAX_ROWS:,}."
        raise Problem(f"{problem} Use fewer values.", "grid")


def _disease(sweep: Sweep, name: str) -> Disease:
    try:
        return build_disease(sweep.definitions["diseases"][name])
    except InputError as error:
        raise Problem(f"{name}: {error}", "grid", "disease") from None


def _has_weights(network: Network) -> bool:
    return isinstance(network, Graph) and network.weights is not None


def _usual_case_limit(n: int) -> int:
    """Fewer than 7.5 cases are fewer than 8."""
    return min(USUAL_CASE_LIMIT, math.ceil(n / 10))
