"""A job's tasks as JSON.

A task is described by what its own rows depend on, and by nothing else of its sweep. So a sweep
that grows asks for the same jobs as before, and for some more.
"""

import copy
import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

from percotrace.sweeps.declarations import Quantity
from percotrace.sweeps.networks import data_sections, is_graph
from percotrace.sweeps.sweep import Block, Sweep, file_name
from percotrace.sweeps.tasks import Task

Rename = Callable[[Path], str]


def describe_tasks(tasks: Iterable[Task], rename: Rename = file_name) -> dict[str, Any]:
    """As `tasks_of` takes them. Each refers to one of `sweeps`, which they mostly share."""
    sweeps: dict[tuple[str | None, bool], dict[str, Any]] = {}
    entries = []
    for task in tasks:
        if (key := (task.sweep.scenario, task.method.simulated)) not in sweeps:
            sweeps[key] = describe_scenario(task.sweep, task.method.simulated)
        entry = {
            "sweep": list(sweeps).index(key),
            **describe_block(task.block, rename),
            **_extent(task),
        }
        entries.append(entry)
    return {"sweeps": list(sweeps.values()), "tasks": entries}


def describe_scenario(sweep: Sweep, simulated: bool) -> dict[str, Any]:
    """One scenario's sweep, without its blocks and its numbers of replicates and samples."""
    simulation = sweep.simulation | {"n": [], "replicates": 0} if sweep.simulation else None
    draws = sweep.draws | {"samples": 0} if sweep.draws else None
    bare = replace(
        sweep, networks={}, methods=[], simulation=simulation if simulated else None, draws=draws
    )
    return {"content": bare.to_json(), "scenario": sweep.scenario, "built_in": sweep.built_in}


def describe_block(block: Block, rename: Rename = file_name) -> dict[str, Any]:
    """Without the columns that other networks give it."""
    source = copy.deepcopy(block.source)
    for section in data_sections(source):
        section["file"] = rename(Path(section["file"]))
    return {"network": block.network, "source": source, "method": block.method.name, "n": block.n}


def _extent(task: Task) -> dict[str, Any]:
    """Its points and batches, and the least replicates and samples of a sweep that has them."""
    sweep, points, batches = task.sweep, task.points, task.batches
    replicates = min(sweep.replicates, batches.stop * task.method.batch(task.block))
    # A graph's size is not known until it is read, and only then can its limits be checked.
    whole = is_graph(task.block.source)
    return {
        "points": [points.start, points.stop],
        "batches": [batches.start, batches.stop],
        "replicates": task.method.simulated * (sweep.replicates if whole else replicates),
        "samples": math.ceil(points.stop * sweep.samples / len(sweep.grid)),
    }


def tasks_of(described: Mapping[str, Any], quantities: Mapping[str, Quantity]) -> list[Task]:
    """The tasks that `describe_tasks` wrote."""

    @cache
    def sweep_of(number: int, replicates: int, samples: int) -> Sweep:
        shared = described["sweeps"][number]
        bare = Sweep.from_json(shared["content"], quantities, shared["built_in"])
        return replace(
            bare,
            scenario=shared["scenario"],
            simulation=bare.simulation and bare.simulation | {"replicates": replicates},
            draws=bare.draws and bare.draws | {"samples": samples},
        )

    tasks = []
    for each in described["tasks"]:
        sweep = sweep_of(each["sweep"], each["replicates"], each["samples"])
        method = sweep.quantity.method(each["method"])
        block = Block(each["network"], {}, each["source"], method, each["n"])
        tasks.append(Task(sweep, block, range(*each["points"]), range(*each["batches"])))
    return tasks
