"""A job's tasks as JSON, and their rows as a Parquet file that the table is later made from.

A task is described by what its own rows depend on, and by nothing else of its sweep. So a sweep
that grows asks for the same parts as before, and for some more.
"""

import copy
import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache
from itertools import cycle
from pathlib import Path
from typing import Any

import pyarrow as pa

from percotrace.base.errors import InputError
from percotrace.base.fingerprint import digest
from percotrace.sweeps import tables
from percotrace.sweeps.assemble import assemble
from percotrace.sweeps.declarations import Quantity
from percotrace.sweeps.grids import Columns
from percotrace.sweeps.networks import data_sections, is_graph
from percotrace.sweeps.sweep import Block, Sweep, file_name
from percotrace.sweeps.tasks import Task, all_batches

Rename = Callable[[Path], str]


def describe_tasks(tasks: Iterable[Task], rename: Rename = file_name) -> dict[str, Any]:
    """As `tasks_of` takes them. Each refers to one of `sweeps`, which they mostly share."""
    sweeps: dict[tuple[str | None, bool], dict[str, Any]] = {}
    entries = []
    for task in tasks:
        if (key := (task.sweep.scenario, task.method.simulated)) not in sweeps:
            sweeps[key] = _shared(task.sweep, task.method.simulated)
        entry = {"sweep": list(sweeps).index(key), **_block(task.block, rename), **_extent(task)}
        entries.append(entry)
    return {"sweeps": list(sweeps.values()), "tasks": entries}


def _shared(sweep: Sweep, simulated: bool) -> dict[str, Any]:
    """One scenario's sweep, without its blocks and its numbers of replicates and samples."""
    simulation = sweep.simulation | {"n": [], "replicates": 0} if sweep.simulation else None
    draws = sweep.draws | {"samples": 0} if sweep.draws else None
    bare = replace(
        sweep, networks={}, methods=[], simulation=simulation if simulated else None, draws=draws
    )
    return {"content": bare.to_json(), "scenario": sweep.scenario, "built_in": sweep.built_in}


def _block(block: Block, rename: Rename) -> dict[str, Any]:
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


def save_part(path: Path, results: Mapping[Task, Columns]) -> None:
    """Its provenance lists the tasks, and the number of rows and the columns of each."""
    pieces = [tables.to_arrow(rows) for rows in results.values()]
    about = tables.provenance({}) | describe_tasks(results) | {"part": path.stem}
    about["pieces"] = [[len(piece), piece.column_names] for piece in pieces]
    tables.write_parquet(path, pa.concat_tables(pieces, promote_options="permissive"), about)


def gather(name: str, sweep: Sweep, paths: Sequence[Path]) -> pa.Table:
    """A sweep's table from its parts. Each is read when it is needed, and then dropped."""
    homes = dict(_find_tasks(sweep, paths))
    work = sum(len(task.points) * len(task.batches) for task in homes)
    if work != len(sweep.grid) * sum(len(all_batches(sweep, each)) for each in sweep.blocks):
        raise InputError(f"{paths[0].parent}: these parts are not those of {name}. {tables.REMAKE}")

    def results() -> Iterator[tuple[Task, Columns]]:
        unused: dict[tuple[Path, int], Columns] = {}
        for task in sorted(homes, key=lambda task: task.place):
            if homes[task] not in unused:
                unused |= _pieces(homes[task][0])
            yield task, unused.pop(homes[task])

    return assemble(name, sweep, results())


def _find_tasks(sweep: Sweep, paths: Iterable[Path]) -> Iterator[tuple[Task, tuple[Path, int]]]:
    """The sweep's tasks that the parts hold, each with its part and its number there."""
    scenarios = {
        digest(_shared(each, simulated)): (place, each)
        for place, each in enumerate(sweep.by_scenario)
        for simulated in (False, True)
    }
    # Files of one name and one content give alike blocks, whose tasks take turns.
    blocks: dict[str, list[int]] = {}
    for place, block in enumerate(sweep.blocks):
        blocks.setdefault(digest(_block(block, file_name)), []).append(place)
    turns: dict[Any, Iterator[int]] = {}
    for path in paths:
        about = tables.read_parquet(path)[1]
        wrong = InputError(f"{path}: this is the result of another job. {tables.REMAKE}")
        if about.get("part") != path.stem or "sweeps" not in about:
            raise wrong
        found = [scenarios.get(digest(each)) for each in about["sweeps"]]
        for number, each in enumerate(about["tasks"]):
            key = digest({name: each[name] for name in ("network", "source", "method", "n")})
            extent = range(*each["points"]), range(*each["batches"])
            if key not in blocks or (scenario := found[each["sweep"]]) is None:
                raise wrong
            index = next(turns.setdefault((key, scenario[0], extent), cycle(blocks[key])))
            task = Task(scenario[1], sweep.blocks[index], *extent, (index, scenario[0]))
            yield task, (path, number)


def _pieces(path: Path) -> dict[tuple[Path, int], Columns]:
    table, about = tables.read_parquet(path)
    pieces, start = {}, 0
    for number, (length, names) in enumerate(about["pieces"]):
        rows = table.slice(start, length)
        pieces[path, number] = {name: rows[name].to_numpy() for name in names}
        start += length
    return pieces


def write_part(path: Path, sweep: Sweep, results: Mapping[Task, Columns]) -> None:
    save_part(path, results)


def read_part(path: Path, sweep: Sweep) -> dict[Task, Columns]:
    pieces = _pieces(path)
    return {task: pieces[home] for task, home in _find_tasks(sweep, [path])}
