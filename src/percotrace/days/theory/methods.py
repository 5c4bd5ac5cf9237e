"""The theory as a method of each quantity: what it covers, and what it costs."""

import math
from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING

from percotrace.base.values import Problem
from percotrace.days.theory.honoured import IN_COURSE, IN_EARLY_GROWTH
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


def _check(sweep: "Sweep", whole_course: bool = True) -> None:
    """Refuse the networks and diseases that the theory lacks. `honours` does so for parameters."""
    from percotrace.sweeps.networks import has_households, has_triangles, is_graph

    way = "method simulation" if whole_course else "containment or outcome, with method simulation"

    def refuse(what: str, *keys: str, other_way: str = "") -> None:
        raise Problem(f"the exact theory does not cover {what}. Use {way}{other_way}.", *keys)

    for name, source in sweep.networks.items():
        if has_households(source):
            other_way = ", or leave out home_column for the null model of its degrees"
            refuse(
                f"households, which {name} has", "networks", other_way=other_way * is_graph(source)
            )
        if has_triangles(source):
            refuse(f"triangles, which {name} has", "networks")
    for (name,) in sweep.distinct("disease"):
        disease = sweep.definitions["diseases"][name]
        if whole_course and "onset_to_transmission" in disease:
            refuse(
                f"the course of a disease that follows symptoms, as {name} does", "grid", "disease"
            )
        fixed = {part: days for part, days in disease.items() if isinstance(days, int | float)}
        for part in fixed.keys() & {"generation_time", "onset_to_transmission"}:
            refuse(f"a fixed {part}, which {name} has", "grid", "disease")
        if {"incubation", "recovery"} <= set(fixed) and any(
            math.isclose(fixed["incubation"] + lag, fixed["recovery"]) for lag in _alarm_lags(sweep)
        ):
            refuse(f"alarms at the very moment of recovery, as in {name}", "grid", "disease")


def _alarm_lags(sweep: "Sweep") -> Iterator[float]:
    """The fixed times from symptoms at which cases are isolated."""
    names = ("reporting", "report_delay", "report_delay_sd", "monitoring")
    for reporting, delay, sd, monitoring in sweep.distinct(*names):
        if reporting and not delay * sd:
            yield delay
        if reporting and monitoring:
            yield 0.0


def _seconds(sweep: "Sweep", block: "Block", whole_course: bool = True) -> float:
    from percotrace.days.theory import costs

    return costs.seconds(sweep, costs.course if whole_course else costs.early)


_exact = partial(Method, name="exact")
_course = partial(
    _exact,
    honours=IN_COURSE | {"seed_fraction"},
    check=_check,
    seconds=_seconds,
    code=("percotrace.days.theory.epidemic", "percotrace.days.theory.costs"),
)

REPRODUCTION = _exact(
    run=_reproduction,
    honours=IN_EARLY_GROWTH,
    check=partial(_check, whole_course=False),
    seconds=partial(_seconds, whole_course=False),
    code=("percotrace.days.theory.reproduction", "percotrace.days.theory.costs"),
)
EPIDEMIC, OUTCOME = _course(run=_epidemic), _course(run=_outcome)
