"""The simulator as a method of each quantity: how its work is batched, and what it costs."""

from collections.abc import Iterable
from functools import partial
from typing import TYPE_CHECKING

from percotrace.days.parameters import USUAL_CASE_LIMIT
from percotrace.sweeps.declarations import Method

if TYPE_CHECKING:
    from percotrace.sweeps.grids import Columns
    from percotrace.sweeps.sweep import Block, Sweep
    from percotrace.sweeps.tasks import Task

MOST_ON_A_GRAPH = 1000
LEAST_ON_A_GRAPH = 10


def _run(task: "Task") -> Iterable["Columns"]:
    from percotrace.days.simulation.results import QUANTITIES

    return QUANTITIES[task.sweep.quantity.name](task)


def _finish(name: str, columns: "Columns", replicates: int) -> "Columns":
    from percotrace.days.simulation import estimates

    return getattr(estimates, name)(columns, replicates)


def _outbreaks_on_a_graph(block: "Block", if_shuffled: int = LEAST_ON_A_GRAPH) -> int:
    """Small graphs differ most, and are the cheapest to draw. A given graph has no `n`."""
    from percotrace.sweeps.networks import is_shuffled

    if block.n is None:
        return if_shuffled if is_shuffled(block.source) else MOST_ON_A_GRAPH
    return min(max(block.n // 100, LEAST_ON_A_GRAPH), MOST_ON_A_GRAPH)


def _seconds(sweep: "Sweep", block: "Block", runs: float = 1, most_cases: float = 0) -> float:
    """For so many runs at each point, if half of the people, or of `most_cases`, are infected."""
    from percotrace.sweeps.networks import is_shuffled

    vertices, edges = block.size()
    waiting = 2 if vertices + edges > 1e6 else 1  # for memory
    drawing = 3e-4 + waiting * (15e-9 * vertices + 20e-9 * edges)
    drawing *= block.n is not None or is_shuffled(block.source)
    cases = min(most_cases or vertices, vertices) / 2
    one_run = cases * waiting * (150e-9 + 25e-9 * edges / max(vertices, 1))
    batches = sweep.replicates / block.method.batch(block)
    runs *= len(sweep.grid)
    return batches * (1e-4 + drawing + 6e-5 * runs) + sweep.replicates * runs * one_run


def _containment_seconds(sweep: "Sweep", block: "Block") -> float:
    limits = [limit or USUAL_CASE_LIMIT for (limit,) in sweep.distinct("case_limit")]
    return _seconds(sweep, block, most_cases=sum(limits) / len(limits))


_HONOURED = frozenset({
    "disease", "R0", "pi", "doubling_time", "weighted", "seed_fraction", "initial_cases",
    "case_limit", "asymptomatic", "asymptomatic_infectiousness", "superspreading_k", "immune",
    "reporting", "report_delay", "report_delay_sd", "start_day", "coverage", "trace_delay",
    "direction", "recursive", "app_share", "app_delay", "capacity", "window", "app_holders",
    "quarantine", "adherence", "test", "test_sensitivity", "test_day", "test_delay", "monitoring",
    "leak", "home_weight", "home_coverage", "home_leak",
})  # fmt: skip
_simulation = partial(
    Method,
    name="simulation",
    run=_run,
    seconds=_seconds,
    honours=_HONOURED,
    least_points=4,  # Each run of points draws the graph again.
    graph_bytes=(90, 45),
    code=("percotrace.days.simulation.results", "percotrace.days.simulation.estimates"),
)

CONTAINMENT = _simulation(
    seconds=_containment_seconds,
    finish=partial(_finish, "containment"),
    batch=_outbreaks_on_a_graph,
)
EPIDEMIC = _simulation(finish=partial(_finish, "means"))
OUTCOME = _simulation(seconds=partial(_seconds, runs=1.5), finish=partial(_finish, "means"))
# The error of a risk is that of independent outbreaks, so they share no drawn graph.
RISK = _simulation(
    finish=partial(_finish, "risks"), batch=partial(_outbreaks_on_a_graph, if_shuffled=1)
)
