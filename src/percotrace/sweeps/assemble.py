"""From the rows that tasks return to a sweep's table."""

import itertools
import logging
from collections.abc import Iterable, Iterator

import numpy as np
import pyarrow as pa

from percotrace.base.errors import InputError
from percotrace.base.limits import MAX_ROWS
from percotrace.sweeps.declarations import REPLICATE
from percotrace.sweeps.grids import Columns, stacked, values
from percotrace.sweeps.networks import is_graph
from percotrace.sweeps.sweep import Sweep
from percotrace.sweeps.tables import to_arrow
from percotrace.sweeps.tasks import Task, all_batches
from percotrace.sweeps.totals import padded, steps, total

Results = Iterable[tuple[Task, Columns]]


def assemble(name: str, sweep: Sweep, results: Results) -> pa.Table:
    """The table of a sweep, which is the same for every way of splitting it into tasks.

    The results come in the order of `Task.place`, and none is kept once it has been added up.
    Any warnings about the rows are logged.
    """
    columns = stacked(list(_runs(sweep, results)))
    absent = np.full(len(columns["method"]), np.nan)
    columns = dict.fromkeys(sweep.columns, absent) | columns
    for warning in () if sweep.built_in else sweep.quantity.warnings(sweep, columns):
        logging.getLogger("percotrace").warning("Warning: %s: %s", name, warning)
    for remark in () if sweep.built_in else sweep.quantity.remarks(columns):
        logging.getLogger("percotrace").info("Note: %s: %s", name, remark)
    return to_arrow({name: columns[name] for name in sweep.columns}, sweep.columns)


def _runs(sweep: Sweep, results: Results) -> Iterator[Columns]:
    """The table's rows, for one run of points after another."""
    count, key = 0, sweep.quantity.key
    for _, group in itertools.groupby(results, key=lambda result: result[0].place[:-1]):
        task, rows = _combined(group)
        rows = _labelled(sweep, task, _finished(task, rows))
        count += len(rows["method"])
        # Only a method knows how many such rows a point has.
        if key and not key.limit and count > MAX_ROWS:
            raise InputError(f"this makes over {MAX_ROWS:,} rows, the limit. Use fewer values.")
        yield rows


def _combined(results: Iterator[tuple[Task, Columns]]) -> tuple[Task, Columns]:
    """One of the tasks that share a run of points, and the rows of all of their replicates."""
    waiting = [next(results)]
    task, sweep = waiting[0][0], waiting[0][0].sweep

    def known(batches: range) -> Columns | None:
        if not waiting:
            waiting.append(next(results))
        return waiting.pop()[1] if waiting[0][0].batches == batches else None

    each = sweep.replicates if task.method.simulated and sweep.per_replicate else 1
    if each > 1:
        rows = stacked([rows for _, rows in itertools.chain(waiting, results)])
        order = np.argsort(rows["point"], kind="stable")
        rows = {name: column[order] for name, column in rows.items()}
    else:
        rows = total(all_batches(sweep, task.block), known)
    if not (key := sweep.quantity.key) or not key.limit:
        return task, rows
    # Every replicate of a point runs as long as their mean does.
    course = rows["point"] * each + rows.get(REPLICATE.name, 0)
    longest = np.bincount(course).reshape(-1, each).max(axis=1)
    lengths = np.repeat(longest if sweep.last is None else [sweep.last + 1] * len(longest), each)
    return task, padded(rows, course, lengths) | {key.name: steps(lengths)}


def _finished(task: Task, rows: Columns) -> Columns:
    """With a simulation's sums turned into results."""
    sweep, finish = task.sweep, task.method.finish
    if finish is None:
        return rows
    rows = rows | finish(rows, 1 if sweep.per_replicate else sweep.replicates)
    rows["replicates"] = np.full(len(rows["n"]), sweep.replicates)
    return {name: column for name, column in rows.items() if not name.endswith("_sum")}


def _labelled(sweep: Sweep, task: Task, rows: Columns) -> Columns:
    """With the columns that say what each row is about."""
    block = task.block
    point = rows.get("point", np.arange(len(task.points)))
    settings = sweep.grid.columns(task.points, task.sweep.scenario)
    labels = {name: column[point] for name, column in settings.items() if name not in rows}
    named = block.varied | {"network": block.network, "method": block.method.name}
    labels |= {name: np.repeat(values([value]), len(point)) for name, value in named.items()}
    labels["null_model"] = np.full(len(point), is_graph(block.source) > block.method.simulated)
    return labels | rows
