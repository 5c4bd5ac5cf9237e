"""The methods of the paper's process: what each covers, what it costs, and where it runs."""

from collections.abc import Iterable
from functools import partial
from typing import TYPE_CHECKING, Any

from percotrace.base.values import Problem
from percotrace.sweeps.declarations import Method

if TYPE_CHECKING:
    from percotrace.sweeps.grids import Columns
    from percotrace.sweeps.sweep import Block, Sweep
    from percotrace.sweeps.tasks import Task

_FORMULAS = frozenset({"pi", "p_s", "p_t", "timing", "delta", "lambda_T"})
_PROCESS = _FORMULAS | {"seed_fraction"}
THEORY = ("percotrace.generations.theory.results",)


def _solve(task: "Task") -> Iterable["Columns"]:
    from percotrace.generations.theory.results import QUANTITIES

    yield QUANTITIES[task.sweep.quantity.name](task)


def _simulate(task: "Task") -> Iterable["Columns"]:
    from percotrace.generations.simulation.results import QUANTITIES

    return QUANTITIES[task.sweep.quantity.name](task)


def _refuse_households(theory: str, sweep: "Sweep") -> None:
    from percotrace.sweeps.networks import has_households, is_graph

    for name, source in sweep.networks.items():
        if has_households(source):
            advice = "method simulation"
            if not sweep.quantity.simulated:
                advice = "size or effectiveness over a range of pi, with method simulation"
            if is_graph(source):
                advice += ", or leave out home_column for the null model of its degrees"
            problem = f"method {theory} does not cover households, which {name} has."
            raise Problem(f"{problem} Use {advice}.", "networks")


def exact(point_seconds: float) -> Method:
    """The exact theory, which takes so long for one point with fixed timing and no triangles."""

    def seconds(sweep: "Sweep", block: "Block") -> float:
        from percotrace.sweeps.networks import has_triangles

        timing = 1 if sweep.distinct("timing") == [("fixed",)] else 5
        return 0.05 + len(sweep.grid) * point_seconds * timing * (1 + has_triangles(block.source))

    return Method(
        name="exact",
        run=_solve,
        seconds=seconds,
        honours=_PROCESS,
        check=partial(_refuse_households, "exact"),
        code=THEORY,
    )


def published(
    point_seconds: float,
    timings: tuple[str, ...] = ("fixed",),
    triangles: bool = True,
    name: str = "published",
) -> Method:
    """The paper's formulas, which cover only some `timings`, and perhaps no `triangles`."""

    def check(sweep: "Sweep") -> None:
        from percotrace.sweeps.networks import has_triangles

        _refuse_households(name, sweep)
        uncovered = [f"{each} timing" for each in sweep.values("timing") if each not in timings]
        for network, source in sweep.networks.items():
            if not triangles and has_triangles(source):
                uncovered.append(f"the triangles of {network}")
        if uncovered:
            problem = f"{name} has no formula for {sweep.quantity.name} with {uncovered[0]}."
            raise Problem(f"{problem} Use exact.", "methods")

    def seconds(sweep: "Sweep", block: "Block") -> float:
        return 0.05 + len(sweep.grid) * point_seconds

    return Method(
        name=name, run=_solve, seconds=seconds, honours=_FORMULAS, check=check, code=THEORY
    )


def simulation(baselines: int = 0) -> Method:
    """The simulator, which sorts a graph's edges for each p_s, and for so many `baselines`."""

    def seconds(sweep: "Sweep", block: "Block") -> float:
        items, sorts = sum(block.size()), len(sweep.values("p_s")) + baselines
        # Large graphs wait on memory.
        nanoseconds = (12 + 25 * sorts + 2.5 * len(sweep.grid)) * (3 if items > 600_000 else 1)
        return sweep.replicates * (1e-4 * sorts + 1e-9 * nanoseconds * items)

    return Method(
        name="simulation",
        run=_simulate,
        seconds=seconds,
        honours=_PROCESS,
        finish=_shares,
        least_points=60,  # Each run of points draws and sorts the graph again.
        graph_bytes=(60, 60),
        code=("percotrace.generations.simulation.results",),
    )


def _shares(columns: "Columns", replicates: int) -> "Columns":
    from percotrace.base.statistics import mean_and_error

    shares: dict[str, Any] = {}
    for name in columns:
        if name.endswith("_square_sum"):
            result = name.removesuffix("_square_sum")
            shares |= mean_and_error(columns, result, replicates, columns["n"])
    return shares
