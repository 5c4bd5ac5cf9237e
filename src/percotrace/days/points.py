"""From a grid's points on one network to the settings that the theory and the simulator take."""

import math
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import numpy as np

from percotrace.base import limits
from percotrace.base.errors import InputError
from percotrace.base.values import Problem
from percotrace.days.diseases import Disease, build_disease
from percotrace.days.parameters import USUAL_CASE_LIMIT
from percotrace.days.setting import Setting
from percotrace.days.transmission import SPREAD, Network, R0_for, R0_of, check_reach, pi_for
from percotrace.networks.graph import Graph
from percotrace.sweeps.grids import Columns
from percotrace.sweeps.networks import build, data_sections
from percotrace.sweeps.sweep import Block, Sweep
from percotrace.sweeps.tasks import Task


def settings(task: Task) -> tuple[list[Setting], Columns]:
    """A setting for each of the task's points, and the columns that they fill in."""
    network, sweep = task.network, task.sweep
    found, R0 = [], []
    try:
        _check_block(sweep, task.block, network)
        diseases = diseases_of(sweep)
        for values in zip(*(column.tolist() for column in task.parameters.values()), strict=True):
            point = dict(zip(task.parameters, values, strict=True))
            setting, given = _setting(sweep, diseases, point)
            if given is not None:
                with _blaming_transmission(task.block, point):
                    setting = setting._replace(pi=pi_for(network, setting, given))
            if "case_limit" in point:
                limit = int(setting.case_limit or _usual_case_limit(task.n))
                setting = setting._replace(case_limit=limit)
            found.append(setting)
            R0.append(R0_of(network, setting) if given is None else given)
    except Problem as problem:
        raise InputError(f"{problem.keys[-1]}: {problem}") from None
    filled = {"R0": np.array(R0), "pi": np.array([each.pi for each in found])}
    if "case_limit" in task.parameters:
        filled["case_limit"] = np.array([each.case_limit for each in found])
    return found, filled | {
        "has_weights": np.full(len(found), _has_weights(network)),
        "has_households": np.full(len(found), _has_households(network)),
    }


def check_networks(sweep: Sweep) -> None:
    """Refuse what does not suit a network. One in a file is checked once it has been read."""
    blocks = [block for block in sweep.blocks if not data_sections(block.source)]
    diseases = diseases_of(sweep)
    names = ("disease", "R0", "doubling_time", *SPREAD)
    points = [dict(zip(names, values, strict=True)) for values in sweep.distinct(*names)]
    for block in blocks:
        _check_block(sweep, block, network := build(block.source))
        for point in points:
            setting, R0 = _setting(sweep, diseases, point)
            if R0 is not None:
                with _blaming_transmission(block, point):
                    check_reach(network, setting, R0)


def diseases_of(sweep: Sweep) -> dict[str, Disease]:
    """A sweep's diseases, by name."""
    diseases = {}
    for name in sweep.values("disease"):
        try:
            diseases[name] = build_disease(sweep.definitions["diseases"][name])
        except InputError as error:
            raise Problem(f"{name}: {error}", "grid", "disease") from None
    return diseases


def _setting(
    sweep: Sweep, diseases: Mapping[str, Disease], point: Mapping[str, Any]
) -> tuple[Setting, float | None]:
    """Unless the point gives π, that is still to be found from the R0 that comes with it."""
    given = {name: value for name, value in point.items() if value is not None and value == value}
    given["disease"] = diseases[given["disease"]]
    if "test" in given:
        given["test"] = tuple(map(tuple, sweep.definitions["tests"][given["test"]]))
    R0 = given.get("R0")
    if "doubling_time" in given:
        R0 = R0_for(given["disease"], given["doubling_time"])
    fields = {name: value for name, value in given.items() if name in Setting._fields}
    return Setting(**{"pi": math.nan, **fields}), R0


@contextmanager
def _blaming_transmission(block: Block, point: Mapping[str, Any]) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        if (days := point.get("doubling_time") or 0) > 0:
            problem = f"on {block.network}, to double in {days:g} days: {error}"
            advice = problem.replace("Lower R0", "Raise doubling_time")
            raise Problem(advice, "grid", "doubling_time") from None
        raise Problem(f"on {block.network}, {error}", "grid", "R0") from None


def _check_block(sweep: Sweep, block: Block, network: Network) -> None:
    name = block.network
    if sweep.values("weighted").any() and not _has_weights(network):
        problem = f"{name} has no weights. Give a graph with weights or repeated contacts"
        if isinstance(network, Graph) and network.shuffle:
            problem = f"shuffle parts the pairs of {name}, and so drops their weights. Remove it"
        raise Problem(f"{problem}, or leave this off.", "grid", "weighted")
    if block.method.simulated:
        _check_size(sweep, name, network.vertices if isinstance(network, Graph) else block.n or 0)


def _check_size(sweep: Sweep, name: str | None, n: int) -> None:
    first = int(np.nan_to_num(sweep.values("initial_cases")).max())
    if first > n:
        problem = f"{first:,} is more than the {n:,} people of {name}. Give fewer."
        raise Problem(problem, "grid", "initial_cases")
    if any(axis.name == "case_limit" for axis in sweep.quantity.axes):
        asked = sweep.values("case_limit")
        given = np.nan_to_num(asked, nan=_usual_case_limit(n)).astype(int)
        if given.min() <= first:
            problem = f"{given.min():,} on {name} is reached by the {first:,} first cases alone."
            if np.isnan(asked).any():
                problem += f" The default is a tenth of the people, up to {USUAL_CASE_LIMIT}."
            raise Problem(f"{problem} Give a higher limit.", "grid", "case_limit")
        if given.max() > n:
            problem = f"{given.max():,} is more than the {n:,} people of {name}, so every outbreak"
            raise Problem(f"{problem} would count as contained. Lower it.", "grid", "case_limit")
    key = sweep.quantity.key
    if key and not key.limit and (rows := n * len(sweep.grid)) > limits.MAX_ROWS:
        problem = f"the people of {name} make {rows:,} rows, and the limit is {limits.MAX_ROWS:,}."
        raise Problem(f"{problem} Use fewer values.", "grid")


def _has_weights(network: Network) -> bool:
    return isinstance(network, Graph) and network.weights is not None


def _has_households(network: Network) -> bool:
    return (network.home if isinstance(network, Graph) else network.households) is not None


def _usual_case_limit(n: int) -> int:
    """Fewer than 7.5 cases are fewer than 8."""
    return min(USUAL_CASE_LIMIT, math.ceil(n / 10))
