"""From the rows that tasks return to a sweep's table."""

import itertools
import logging
from collections.abc import Mapping

import numpy as np
import pyarrow as pa

from percotrace.sweeps.grids import Columns, stacked
from percotrace.sweeps.networks import is_graph
from percotrace.sweeps.sweep import Sweep
from percotrace.sweeps.tables import to_arrow
from percotrace.sweeps.tasks import Task, all_batches
from percotrace.sweeps.totals import padded, steps, total


def assemble(name: str, sweep: Sweep, results: Mapping[Task, Columns]) -> pa.Table:
    """The table of a sweep, which is the same for every way of splitting it into tasks.

    Any warnings about its rows are logged.
    """
    runs = []
    in_order = sorted(results, key=Task.to_json)
    for _, group in itertools.groupby(in_order, key=lambda task: (task.index, task.points)):
        tasks = list(group)
        rows = _finished(tasks[0], {task.batches: results[task] for task in tasks})
        runs.append(_labelled(tasks[0], rows))
    columns = stacked(runs)
    absent = np.full(len(columns["method"]), np.nan)
    columns = dict.fromkeys(sweep.columns, absent) | columns
    for warning in () if sweep.built_in else sweep.quantity.warnings(sweep, columns):
        logging.getLogger("percotrace").warning("Warning: %s: %s", name, warning)
    for remark in () if sweep.built_in else sweep.quantity.remarks(columns):
        logging.getLogger("percotrace").info("Note: %s: %s", name, remark)
    return to_arrow({name: columns[name] for name in sweep.columns}, sweep.columns)


def _finished(task: Task, by_batches: Mapping[range, Columns]) -> Columns:
    """The results for the task's points, over all of their replicates."""
    sweep, finish = task.sweep, task.method.finish
    if finish and sweep.per_replicate:
        rows = stacked(list(by_batches.values()))
        order = np.argsort(rows["point"], kind="stable")
        rows = {name: column[order] for name, column in rows.items()}
    else:
        rows = total(all_batches(sweep, task.block), by_batches.get)
    if sweep.last is not None:
        rows = padded(rows, np.full(len(task.points), sweep.last + 1))
    if finish is None:
        return rows
    rows = rows | finish(rows, 1 if sweep.per_replicate else sweep.replicates)
    rows["replicates"] = np.full(len(rows["n"]), sweep.replicates)
    return {name: column for name, column in rows.items() if not name.endswith("_sum")}


def _labelled(task: Task, rows: Columns) -> Columns:
    """With the columns that say what each row is about."""
    block, key = task.block, task.sweep.key
    point = rows.get("point", np.arange(len(task.points)))
    labels = {name: column[point] for name, column in task.parameters.items()}
    labels |= {name: np.full(len(point), value) for name, value in block.varied.items()}
    labels["network"] = np.full(len(point), block.network, dtype=object)
    labels["method"] = np.full(len(point), block.method.name, dtype=object)
    labels["null_model"] = np.full(len(point), is_graph(block.source) > block.method.simulated)
    if key and key.limit:
        labels[key.name] = steps(np.bincount(point))
    return labels | rows
