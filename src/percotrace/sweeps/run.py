"""Running tasks, in this process."""

import itertools
from collections import deque
from collections.abc import Callable, Generator, Mapping
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import closing

import numpy as np
import pyarrow as pa

from percotrace.base.errors import InputError
from percotrace.base.values import Problem
from percotrace.sweeps.assemble import assemble
from percotrace.sweeps.declarations import REPLICATE
from percotrace.sweeps.grids import Columns, stacked
from percotrace.sweeps.sweep import Sweep
from percotrace.sweeps.tasks import Task, check_vertices, split
from percotrace.sweeps.totals import total

TASK_SECONDS = 0.5
AHEAD = 3  # tasks for each core that may wait their turn to be added up
REPORT_SECONDS = 0.2
STOP_SECONDS = 1.0

Report = Callable[[float], None]


def run_task(task: Task) -> Columns:
    """A task's rows. A simulation's are sums over its batches, or else one for each replicate."""
    try:
        return _simulated(task) if task.method.simulated else next(iter(task.method.run(task)))
    except (InputError, Problem) as error:
        scenario = task.sweep.scenario
        raise InputError(f"in scenario {scenario}, {error}" if scenario else str(error)) from None


def _simulated(task: Task) -> Columns:
    check_vertices(task.n, task.sweep.replicates)
    batches = iter(task.method.run(task))

    def next_batch() -> Columns:
        rows = next(batches)
        task.check_stop()
        return rows

    def numbered(replicate: int) -> Columns:
        rows = {"point": np.arange(len(task.points))} | next_batch()
        return rows | {REPLICATE.name: np.full(len(rows["point"]), replicate)}

    if task.sweep.per_replicate:
        rows = stacked([numbered(replicate) for replicate in task.batches])
    else:
        rows = total(task.batches, lambda run: next_batch() if len(run) == 1 else None)
    return rows | {"n": np.full(len(next(iter(rows.values()))), task.n)}


def run_sweep(name: str, sweep: Sweep, cores: int, report: Report) -> pa.Table:
    """A whole sweep. `report` hears what share is done, and may raise to stop the work."""
    costs = split(sweep, TASK_SECONDS)
    if len(costs) == 1 and not sweep.simulation:
        return assemble(name, sweep, [(task, run_task(task)) for task in costs])
    with closing(_in_threads(costs, cores, report)) as results:
        return assemble(name, sweep, results)


def _in_threads(
    costs: Mapping[Task, float], cores: int, report: Report
) -> Generator[tuple[Task, Columns], None, None]:
    """The tasks' rows in order. Kernels free the GIL, and this thread stays free for Ctrl-C."""
    whole, done, to_start = sum(costs.values()), 0.0, iter(costs)
    started: deque[tuple[Task, Future[Columns]]] = deque()
    pool = ThreadPoolExecutor(cores)
    try:
        for task, cost in costs.items():
            for later in itertools.islice(to_start, AHEAD * cores - len(started)):
                started.append((later, pool.submit(run_task, later)))
            while not wait([started[0][1]], REPORT_SECONDS).done:
                report(done / whole)
            done += cost
            rows = started.popleft()[1].result()
            report(done / whole)
            yield task, rows
    finally:
        for task in costs:
            task.stop[0] = 1
        pool.shutdown(wait=False, cancel_futures=True)
        # A thread that is compiling cannot notice, so it is left to end by itself.
        wait([future for _, future in started if not future.cancelled()], STOP_SECONDS)
