"""The theory as a method of each quantity: what it covers, and what it costs."""

from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING

from percotrace.base.values import Problem
from percotrace.sweeps.declarations import Method

if TYPE_CHECKING:
    from percotrace.sweeps.grids import Columns
    from percotrace.sweeps.sweep import Block, Sweep
    from percotrace.sweeps.tasks import Task


def _reproduction(task: "Task") -> Iterator["Columns"]:
    from percotrace.days.points import settings
    from percotrace.days.theory.reproduction import reproduction

    found, filled = settings(task)
    yield filled | reproduction(task.model, found)


def _epidemic(task: "Task") -> Iterator["Columns"]:
    from percotrace.days.points import settings
    from percotrace.days.theory.epidemic import epidemic

    found, filled = settings(task)
    rows = epidemic(task.model, found, task.sweep.last)
    yield {name: column[rows["point"]] for name, column in filled.items()} | rows


def _outcome(task: "Task") -> Iterator["Columns"]:
    from percotrace.days.points import settings
    from percotrace.days.theory.epidemic import outcome

    found, filled = settings(task)
    yield filled | outcome(task.model, found)


def _check(sweep: "Sweep") -> None:
    for what, *keys in _not_covered(sweep):
        advice = "Use method simulation."
        if not sweep.quantity.simulated:
            advice = "Use containment or outcome, with method simulation."
        raise Problem(f"the exact theory does not cover {what}. {advice}", *keys)


def _not_covered(sweep: "Sweep") -> Iterator[tuple[str, ...]]:
    """What the sweep has that the theory lacks, and the keys at which it stands."""
    import numpy as np

    from percotrace.sweeps.networks import has_triangles

    values = sweep.values
    for name, source in sweep.networks.items():
        if has_triangles(source):
            yield f"triangles, which {name} has", "networks"
    if not np.isnan(values("capacity")).all():
        yield "a limited capacity", "grid", "capacity"
    if values("weighted").any():
        yield "weights", "grid", "weighted"
    if (values("initial_cases") > 0).any():
        yield "a number of first cases, only a seed_fraction", "grid", "initial_cases"
    # While nearly all are susceptible, quarantine falls on nobody who would have been infected.
    if (values("seed_fraction") > 0).any() and values("quarantine").any():
        yield "quarantine", "grid", "quarantine"
    for name in values("disease"):
        disease = sweep.definitions["diseases"][name]
        fixed = {part: days for part, days in disease.items() if isinstance(days, int | float)}
        if "generation_time" in fixed:
            yield f"a fixed generation_time, which {name} has", "grid", "disease"
        if {"incubation", "recovery"} <= set(fixed) and values("reporting").any():
            reports = fixed["incubation"] + values("report_delay")
            if np.isclose(reports, fixed["recovery"], rtol=1e-9, atol=0).any():
                yield f"reports at the very moment of recovery, as in {name}", "grid", "disease"


def _seconds(each: float, sweep: "Sweep", block: "Block") -> float:
    """`each` is for a point of a disease like those known. Long tails can cost far more."""
    apps = sweep.values("app_share").any()
    return 0.005 + len(sweep.grid) * each * (1 + apps) * (
        2 if sweep.values("recursive").any() else 1
    )


_BEST_CASE = frozenset({
    "disease", "R0", "pi", "reporting", "report_delay", "coverage", "trace_delay", "direction",
    "recursive", "app_share", "app_delay",
})  # fmt: skip
_exact = partial(
    Method,
    name="exact",
    check=_check,
    code=("percotrace.days.theory.reproduction", "percotrace.days.theory.epidemic"),
)

REPRODUCTION = _exact(
    run=_reproduction, honours=_BEST_CASE | {"quarantine"}, seconds=partial(_seconds, 2e-4)
)
EPIDEMIC = _exact(
    run=_epidemic, honours=_BEST_CASE | {"seed_fraction"}, seconds=partial(_seconds, 6e-3)
)
OUTCOME = _exact(
    run=_outcome, honours=_BEST_CASE | {"seed_fraction"}, seconds=partial(_seconds, 8e-3)
)
