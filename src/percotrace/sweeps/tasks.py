"""Cutting a sweep into tasks and jobs, by an estimate of their cost.

The estimates decide only how work is shared out, and what a cluster is asked for. No result
depends on them.
"""

import heapq
import itertools
import math
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from percotrace.base.limits import MAX_VERTICES_PER_ROW
from percotrace.base.values import Problem
from percotrace.networks.configuration import ConfigurationModel
from percotrace.networks.graph import Graph
from percotrace.sweeps.declarations import Method
from percotrace.sweeps.grids import Columns
from percotrace.sweeps.networks import as_model, build, is_graph
from percotrace.sweeps.sweep import Block, Sweep
from percotrace.sweeps.totals import halves

MAX_JOBS = 2000
MAX_POINTS_IN_TASK = 50_000
MAX_TASKS = 16_000
OWN_JOB = 0.25  # Work of this share of a job repays the start of a process.
READING_BYTES = (60, 100)  # for each vertex and each edge of a file


@dataclass(frozen=True, eq=False)
class Task:
    """A run of one scenario's points in a block, and for a simulation a run of its batches."""

    sweep: Sweep = field(repr=False)  # of that scenario alone
    block: Block = field(repr=False)
    points: range
    batches: range
    numbers: tuple[int, int] = (0, 0)  # of the block and the scenario, in the whole sweep
    # Becomes 1 once the rows are not wanted. A kernel can read it, and return at once.
    stop: NDArray[np.uint8] = field(default_factory=lambda: np.zeros(1, np.uint8), repr=False)

    @property
    def place(self) -> tuple[int, ...]:
        """Sorts tasks as their rows are in the table."""
        return (*self.numbers, self.points.start, self.batches.start)

    def check_stop(self) -> None:
        """Raise if the rows are not wanted."""
        if self.stop[0]:
            raise CancelledError

    @property
    def method(self) -> Method:
        return self.block.method

    @property
    def network(self) -> ConfigurationModel | Graph:
        return build(self.block.source)

    @property
    def model(self) -> ConfigurationModel:
        """What a theory uses. For a graph, that is the configuration model with its degrees."""
        return as_model(self.network)

    @property
    def n(self) -> int:
        """The vertices of a simulated graph."""
        return self.block.n or getattr(self.network, "vertices", 0)

    @cached_property
    def parameters(self) -> Columns:
        """A column for each axis, with a row for each of the task's points."""
        columns = self.sweep.grid.columns(self.points, self.sweep.scenario)
        return {each.name: columns[each.name] for each in self.sweep.parameters}

    def replicates(self) -> list[range]:
        """The numbers of the replicates in each batch."""
        size, everything = self.method.batch(self.block), range(self.sweep.replicates)
        return [everything[batch * size : (batch + 1) * size] for batch in self.batches]


class Job(NamedTuple):
    """Tasks for one process, with what they are expected to need."""

    tasks: list[Task]
    simulated: bool
    seconds: float
    megabytes: float


def all_batches(sweep: Sweep, block: Block) -> range:
    """A theory has one."""
    simulated = block.method.simulated
    return range(math.ceil(sweep.replicates / block.method.batch(block)) if simulated else 1)


def check_vertices(n: int, replicates: int) -> None:
    """Refuse more simulated vertices than a row may have."""
    if n * replicates > MAX_VERTICES_PER_ROW:
        raise Problem(
            f"n × replicates may be at most {MAX_VERTICES_PER_ROW:,}. With {n:,} vertices, lower "
            f"replicates to {MAX_VERTICES_PER_ROW // n:,}."
        )


def megabytes(block: Block) -> float:
    """About how much memory the block's graph takes to read or to simulate."""
    if not block.method.simulated and not is_graph(block.source):
        return 0.0
    needs = np.maximum(block.method.graph_bytes, READING_BYTES if is_graph(block.source) else 0)
    return float(needs @ block.size()) / 1e6


def split(sweep: Sweep, seconds: float, most: int = MAX_TASKS) -> dict[Task, float]:
    """Tasks of about `seconds` at most, in the table's order, each with its estimate.

    Short of `most` tasks, how a scenario's block is cut depends on nothing else in the sweep.
    """
    pairs = itertools.product(enumerate(sweep.blocks), enumerate(sweep.by_scenario))
    units = [(each, block, (i, j)) for (i, block), (j, each) in pairs]
    costs = [block.method.seconds(each, block) for each, block, _ in units]
    while sum(costs) > seconds * most:
        seconds *= 2
    tasks = {}
    for (each, block, numbers), cost in zip(units, costs, strict=True):
        everything = all_batches(each, block)
        cost /= len(each.grid) * len(everything)
        for samples in _runs_of_samples(each, block, seconds / (cost * len(everything))):
            pieces = math.ceil(cost * len(samples) * len(everything) / seconds)
            for points, batches in _cut(samples, everything, pieces, block.method.least_points):
                task = Task(each, block, points, batches, numbers)
                tasks[task] = cost * len(points) * len(batches)
    return tasks


def _runs_of_samples(sweep: Sweep, block: Block, affordable: float) -> list[range]:
    """The points of a power of 2 of samples at a time, so that more samples only add runs."""
    points = range(len(sweep.grid))
    size = len(points) // sweep.samples
    while size < len(points) and (size < block.method.least_points or 2 * size <= affordable):
        size *= 2
    return [points[start : start + size] for start in points[::size]]


def _cut(
    points: range, everything: range, pieces: int, least: int
) -> Iterator[tuple[range, range]]:
    """Replicates are split first, since the points of one replicate share some of their work."""
    pieces += pieces > 1 and pieces % 2  # An odd one out would leave one core of two idle.
    batches = [everything]
    while len(batches) < min(pieces, len(everything)):
        batches = [half for run in batches for half in halves(run) if half]
    runs = min(math.ceil(pieces / len(batches)), len(points) // least)
    runs = max(runs, math.ceil(len(points) / MAX_POINTS_IN_TASK))
    ends = itertools.pairwise(len(points) * i // runs for i in range(runs + 1))
    return itertools.product((points[start:stop] for start, stop in ends), batches)


# Ever wider kinships. Tasks share a job only with the nearest kin that make up enough work.
_KINSHIPS: tuple[Callable[[Task], Any], ...] = (
    lambda task: task,
    lambda task: (task.block.network, task.method.name, task.block.n, task.sweep.scenario),
    lambda task: task.block.network,
    lambda task: task.sweep.scenario,
)


def make_jobs(sweep: Sweep, seconds: float) -> list[Job]:
    """Jobs of up to about `seconds` each. Theories and simulations never share one.

    Work that repays a job of its own gets one, which then stays the same when the sweep grows.
    """
    tasks = split(sweep, seconds, MAX_JOBS)
    while sum(tasks.values()) > seconds * MAX_JOBS:
        seconds *= 2
    jobs: list[Job] = []
    for simulated in (False, True):
        rest = {task: cost for task, cost in tasks.items() if task.method.simulated == simulated}
        for kinship in _KINSHIPS if sum(rest.values()) > seconds else ():
            families: dict[Any, dict[Task, float]] = {}
            for task, cost in rest.items():
                families.setdefault(kinship(task), {})[task] = cost
            for family in families.values():
                if sum(family.values()) >= OWN_JOB * seconds:
                    jobs += _dealt({task: rest.pop(task) for task in family}, seconds)
        jobs += _dealt(rest, seconds)
    return jobs


def _dealt(costs: dict[Task, float], seconds: float) -> Iterator[Job]:
    """Dealing to the least loaded job gives each a mix of blocks, so errors in estimates cancel."""
    count = math.ceil(sum(costs.values()) / seconds)
    count += count > 1 and count % 2
    shares: list[tuple[float, int, list[Task]]] = [
        (0.0, i, []) for i in range(min(max(count, 1), len(costs)))
    ]
    for task, cost in costs.items():
        load, index, share = shares[0]
        share.append(task)
        heapq.heapreplace(shares, (load + cost, index, share))
    for load, _, share in sorted(shares, key=lambda entry: entry[1]):
        memory = max(megabytes(task.block) for task in share)
        yield Job(share, share[0].method.simulated, load, memory)
