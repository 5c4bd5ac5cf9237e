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
    from percotrace.sweeps.networks import is_graph

    for what, *keys in _not_covered(sweep):
        advice = "Use method simulation."
        if not sweep.quantity.simulated:
            advice = "Use containment or outcome, with method simulation."
        if what.startswith("households") and any(map(is_graph, sweep.networks.values())):
            advice += " Or leave out home_column."
        raise Problem(f"the exact theory does not cover {what}. {advice}", *keys)


def _not_covered(sweep: "Sweep") -> Iterator[tuple[str, ...]]:
    """What the sweep has that the theory lacks, and the keys at which it stands."""
    import numpy as np

    from percotrace.sweeps.networks import has_households, has_triangles

    values = sweep.values
    for name, source in sweep.networks.items():
        if has_households(source):
            yield f"households, which {name} has", "networks"
        if has_triangles(source):
            yield f"triangles, which {name} has", "networks"
    if not np.isnan(values("capacity")).all():
        yield "a limited capacity", "grid", "capacity"
    if values("weighted").any():
        yield "weights", "grid", "weighted"
    if (values("initial_cases") > 0).any():
        yield "a number of first cases, only a seed_fraction", "grid", "initial_cases"
    whole_course = (values("seed_fraction") > 0).any()
    if whole_course and values("quarantine").any():
        yield "quarantine", "grid", "quarantine"
    for (name,) in sweep.distinct("disease"):
        disease = sweep.definitions["diseases"][name]
        if whole_course and "onset_to_transmission" in disease:
            what = f"a whole epidemic whose transmission follows symptoms, as in {name}"
            yield what, "grid", "disease"
        fixed = {part: days for part, days in disease.items() if isinstance(days, int | float)}
        for part in fixed.keys() & {"generation_time", "onset_to_transmission"}:
            yield f"a fixed {part}, which {name} has", "grid", "disease"
        if {"incubation", "recovery"} <= set(fixed) and values("reporting").any():
            delays = [
                d for d, sd in sweep.distinct("report_delay", "report_delay_sd") if not d * sd
            ]
            alarms = fixed["incubation"] + np.array(delays + [0] * int(values("monitoring").any()))
            if np.isclose(alarms, fixed["recovery"], rtol=1e-9, atol=0).any():
                yield f"reports at the very moment of recovery, as in {name}", "grid", "disease"


def _seconds(sweep: "Sweep", block: "Block", whole_course: bool = True) -> float:
    from percotrace.days.theory import costs

    return costs.seconds(sweep, costs.course if whole_course else costs.early)


IN_COURSE = frozenset({
    "disease", "R0", "pi", "doubling_time", "immune", "reporting", "report_delay", "coverage",
    "trace_delay", "direction", "recursive", "app_share", "app_delay",
})  # fmt: skip
# Early growth is that of the time once reports have begun, whatever the start_day.
_EARLY = IN_COURSE | {
    "asymptomatic", "asymptomatic_infectiousness", "superspreading_k", "report_delay_sd",
    "start_day", "window", "app_holders", "quarantine", "adherence", "test", "test_sensitivity",
    "test_day", "test_delay", "monitoring", "leak",
}  # fmt: skip
_exact = partial(Method, name="exact", check=_check)
_course = partial(
    _exact,
    honours=IN_COURSE | {"seed_fraction"},
    seconds=_seconds,
    code=("percotrace.days.theory.epidemic",),
)

REPRODUCTION = _exact(
    run=_reproduction,
    honours=_EARLY,
    seconds=partial(_seconds, whole_course=False),
    code=("percotrace.days.theory.reproduction",),
)
EPIDEMIC, OUTCOME = _course(run=_epidemic), _course(run=_outcome)
