"""Cutting a sweep into tasks and jobs, by an estimate of their cost.

The estimates decide only how work is shared out, and what a cluster is asked for. No result
depends on them.
"""

import heapq
import itertools
import math
from pathlib import Path
from typing import NamedTuple

from percotrace.networks.configuration import mean_branches
from percotrace.networks.graph import Graph
from percotrace.sweeps import grids
from percotrace.sweeps.plan import Block, Plan
from percotrace.sweeps.variants import build, data_sections, has_triangles, is_graph

TYPICAL_GENERATIONS = 50
MAX_JOBS = 2000
MAX_POINTS_IN_TASK = 50_000
MIN_SIMULATED_POINTS = 60
TASKS_PER_JOB = 8
# Seconds for one point of one theory, with fixed timing and no triangles.
POINT_SECONDS = {
    "kept_fraction": 1e-7,
    "threshold": 6e-5,
    "size": 3e-5,
    "effectiveness": 6e-5,
    "course": 2e-5,
    "optimum": 8e-4,
}


class Task(NamedTuple):
    """A run of a block's points, and for a simulation a run of its replicates."""

    block: int
    first_point: int
    end_point: int
    first_replicate: int
    end_replicate: int


class Job(NamedTuple):
    """Tasks for one process, with what they are expected to need."""

    tasks: list[Task]
    simulated: bool
    seconds: float
    megabytes: float


def graph_size(block: Block) -> tuple[float, float]:
    """About how many vertices and edges the block's graphs have. No file is opened."""
    source, n = block.variant.source, block.n or 0
    if isinstance(source, dict) and is_graph(source):
        path = Path(source["file"])
        packed = path.suffix.lower() in (".gz", ".parquet", ".xlsx")
        edges = path.stat().st_size / (3 if packed else 10)
        return edges / 2, edges
    if data_sections(source):
        return n, 10 * n
    network = build(source)
    if isinstance(network, Graph):
        return network.vertices, len(network.edges)
    edge_degree, triangle_degree = mean_branches(network)
    return n, n * (edge_degree / 2 + triangle_degree)


def _seconds(plan: Plan, block: Block) -> float:
    points = len(plan.grid)
    if block.simulated:
        items = sum(graph_size(block))
        builds = grids.length(plan.axes["p_s"]) + (plan.quantity == "effectiveness")
        # Large graphs wait on memory.
        nanoseconds = (12 + 25 * builds + 2.5 * points) * (3 if items > 600_000 else 1)
        return plan.replicates * (1e-4 * builds + 1e-9 * nanoseconds * items)
    seconds = points * POINT_SECONDS[plan.quantity]
    if block.method == "exact":
        seconds *= 1 if plan.axes["timing"] == ["fixed"] else 5
        seconds *= 2 if has_triangles(block.variant.source) else 1
    return 0.05 + seconds


def megabytes(block: Block) -> float:
    """About how much memory the block's graph takes to read or to simulate."""
    source = block.variant.source
    if not block.simulated and not is_graph(source):
        return 0.0
    vertices, edges = graph_size(block)
    return (60 * vertices + (100 if is_graph(source) else 60) * edges) / 1e6


def _runs(count: int, pieces: int) -> list[tuple[int, int]]:
    pieces = max(1, min(pieces, count))
    return list(itertools.pairwise(count * i // pieces for i in range(pieces + 1)))


def split(plan: Plan, seconds: float) -> dict[Task, float]:
    """Tasks of about `seconds` at most, each with its estimate."""
    costs = [_seconds(plan, block) for block in plan.blocks]
    seconds = max(seconds, sum(costs) / (MAX_JOBS * TASKS_PER_JOB))
    tasks = {}
    for index, (block, cost) in enumerate(zip(plan.blocks, costs, strict=True)):
        pieces = math.ceil(cost / seconds)
        # Replicates are split first, since the points of one replicate share most of their work.
        replicates = _runs(plan.replicates, pieces) if block.simulated else [(0, 0)]
        # Each run of points draws and sorts the graph again, so it must be long enough to pay.
        most = len(plan.grid) // MIN_SIMULATED_POINTS if block.simulated else pieces
        fewest = math.ceil(len(plan.grid) / MAX_POINTS_IN_TASK)
        points = _runs(len(plan.grid), max(min(pieces // len(replicates), most), fewest))
        for point_run, replicate_run in itertools.product(points, replicates):
            tasks[Task(index, *point_run, *replicate_run)] = cost / len(points) / len(replicates)
    return tasks


def make_jobs(plan: Plan, seconds: float) -> list[Job]:
    """Jobs of about `seconds` each. Solvers and the simulator never share one."""
    tasks = split(plan, seconds / TASKS_PER_JOB)
    jobs = []
    for simulated in (False, True):
        costs = {
            t: cost for t, cost in tasks.items() if plan.blocks[t.block].simulated == simulated
        }
        total = sum(costs.values())
        count = min(math.ceil(total / seconds), MAX_JOBS)
        # An odd job out would leave one core of two idle.
        count += count > 1 and count % 2
        # Dealing to the least loaded job gives each a mix of blocks, so errors in estimates cancel.
        shares: list[tuple[float, int, list[Task]]] = [
            (0.0, i, []) for i in range(min(count, len(costs)))
        ]
        for task, cost in costs.items():
            load, index, share = shares[0]
            share.append(task)
            heapq.heapreplace(shares, (load + cost, index, share))
        for load, _, share in sorted(shares, key=lambda entry: entry[1]):
            memory = max(megabytes(plan.blocks[i]) for i in {task.block for task in share})
            jobs.append(Job(share, simulated, load, memory))
    return jobs
