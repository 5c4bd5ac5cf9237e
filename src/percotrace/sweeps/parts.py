"""The rows of a job's tasks, as a Parquet file that the sweep's table is later made from."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import cycle
from pathlib import Path
from typing import Any

import pyarrow as pa

from percotrace.base.errors import InputError
from percotrace.base.fingerprint import digest
from percotrace.sweeps import tables
from percotrace.sweeps.assemble import assemble
from percotrace.sweeps.grids import Columns
from percotrace.sweeps.requests import describe_block, describe_scenario, describe_tasks
from percotrace.sweeps.sweep import Sweep
from percotrace.sweeps.tasks import Task, all_batches


def save_part(path: Path, results: Mapping[Task, Columns]) -> None:
    """Its provenance lists the tasks, and the number of rows and the columns of each."""
    about: dict[str, Any] = tables.provenance({}) | describe_tasks(results) | {"part": path.stem}
    pieces, about["pieces"] = [], []
    for rows in results.values():
        # A flag that is unknown in some rows is of floats, which Arrow joins with no other flags.
        flags = {name: each.view("uint8") for name, each in rows.items() if each.dtype == bool}
        pieces.append(piece := tables.to_arrow(rows | flags))
        about["pieces"].append([len(piece), {name: str(each.dtype) for name, each in rows.items()}])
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
        digest(describe_scenario(each, simulated)): (place, each)
        for place, each in enumerate(sweep.by_scenario)
        for simulated in (False, True)
    }
    # Files of one name and one content give alike blocks, whose tasks take turns.
    blocks: dict[str, list[int]] = {}
    for place, block in enumerate(sweep.blocks):
        blocks.setdefault(digest(describe_block(block)), []).append(place)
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
    for number, (length, types) in enumerate(about["pieces"]):
        rows = table.slice(start, length)
        pieces[path, number] = {
            name: rows[name].to_numpy().astype(kind, copy=False) for name, kind in types.items()
        }
        start += length
    return pieces
