"""The simulated quantities, as columns that are added up over batches of replicates."""

from collections.abc import Iterator

import numpy as np

from percotrace.base.statistics import sums
from percotrace.days.points import settings
from percotrace.days.setting import Setting, sends_notices, without_notices
from percotrace.days.simulation.replicates import Outcome, Simulator
from percotrace.days.simulation.rules import Rules, in_practice, make_rules
from percotrace.networks.graph import Graph
from percotrace.sweeps.grids import Columns
from percotrace.sweeps.tasks import Task


def _batches(task: Task) -> Iterator[tuple[Simulator, int]]:
    """For each batch, the simulator on that batch's graph, and the number of its replicates."""
    simulator = Simulator(task.network, task.n, task.sweep.seed, task.stop)
    for numbers in task.replicates():
        simulator.start(numbers.start)
        yield simulator, len(numbers)


def _rules(task: Task, points: list[Setting]) -> list[Rules]:
    general = any(map(in_practice, points))
    return [make_rules(point, task.n, task.sweep.last, general) for point in points]


def _by_point(filled: Columns, lengths: list[int]) -> Columns:
    point = np.repeat(np.arange(len(lengths)), lengths)
    return {name: column[point] for name, column in filled.items()} | {"point": point}


def containment(task: Task) -> Iterator[Columns]:
    """The outbreaks that stay under the limit."""
    points, filled = settings(task)
    rules = _rules(task, points)
    drawn = not isinstance(task.network, Graph) or task.network.shuffle
    for simulator, outbreaks in _batches(task):
        contained = np.array(
            [np.count_nonzero(simulator.sizes(each, outbreaks) < each.case_limit) for each in rules]
        )
        columns = filled | sums({"contained": contained})
        if drawn:
            columns["graphs_sum"] = np.ones_like(contained)
            columns["outbreaks_square_sum"] = np.full_like(contained, outbreaks**2)
            columns["product_sum"] = contained * outbreaks
        yield columns


def risk(task: Task) -> Iterator[Columns]:
    """The outbreaks that reach each person."""
    points, filled = settings(task)
    rules = _rules(task, points)
    graph = task.network
    assert isinstance(graph, Graph)
    labels = _by_point(filled, [task.n] * len(points)) | {
        "person": np.tile(graph.people(), len(points)),
        "degree": np.tile(graph.degrees(), len(points)),
    }
    for simulator, outbreaks in _batches(task):
        times = [simulator.times_infected(each, outbreaks) for each in rules]
        yield labels | {"risk_sum": np.concatenate(times)}


def epidemic(task: Task) -> Iterator[Columns]:
    """The counts of each day."""
    points, filled = settings(task)
    rules = _rules(task, points)
    for simulator, _ in _batches(task):
        courses = [simulator.course(each) for each in rules]
        # As floats, since the squares of the notices can pass 64 bits.
        counts = {
            name: np.concatenate([course[name] for course in courses], dtype=float)
            for name in courses[0]
        }
        yield _by_point(filled, [len(course["infected"]) for course in courses]) | sums(counts)


def outcome(task: Task) -> Iterator[Columns]:
    """The counts at the end, and the cases that the same draws give without notices."""
    points, filled = settings(task)
    baselines = [without_notices(point) if sends_notices(point) else point for point in points]
    distinct = list(dict.fromkeys(points + baselines))
    rules = dict(zip(distinct, _rules(task, distinct), strict=True))
    for simulator, _ in _batches(task):
        ends = {setting: simulator.outcome(each) for setting, each in rules.items()}
        columns = np.array([ends[point] for point in points], dtype=float).T
        counts = dict(zip(Outcome._fields, columns, strict=True))
        counts["averted"] = np.array([ends[each].infected for each in baselines]) - columns[0]
        yield filled | sums(counts)


QUANTITIES = {each.__name__: each for each in (containment, epidemic, outcome, risk)}
