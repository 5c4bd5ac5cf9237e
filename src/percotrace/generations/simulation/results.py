"""The simulator's sums for each replicate of a task, by quantity."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from percotrace.base.statistics import sums
from percotrace.generations.courses import last_generation, point_of_rows
from percotrace.generations.effectiveness import differences, with_baselines
from percotrace.generations.points import Points, make_points
from percotrace.generations.simulation.replicates import Counts, Simulator
from percotrace.sweeps.grids import Columns
from percotrace.sweeps.tasks import Task


def size(task: Task) -> Iterator[Columns]:
    for counts, _ in _replicates(task, make_points(task.parameters)):
        yield sums({"S": counts[:, 0, 0], "infected": counts[:, 0, 1]})


def effectiveness(task: Task) -> Iterator[Columns]:
    points, places = with_baselines(make_points(task.parameters))
    for counts, _ in _replicates(task, points, silent_only=True):
        yield sums(differences(counts[:, 0, 0], places))


def course(task: Task) -> Iterator[Columns]:
    points = make_points(task.parameters)
    for counts, lengths in _replicates(task, points, last_generation=last_generation(task)):
        S, infected = counts[np.arange(counts.shape[1]) < lengths[:, None]].T
        yield {"point": point_of_rows(task, lengths)} | sums({"S": S, "infected": infected})


def _replicates(task: Task, points: Points, **options: Any) -> Iterator[tuple[Counts, Counts]]:
    simulator = Simulator(points, task.n, stop=task.stop, **options)
    return simulator.replicates(task.network, task.sweep.seed, task.batches)


QUANTITIES = {each.__name__: each for each in (size, effectiveness, course)}
