"""A setting in the form that the compiled process reads. Times are in ticks."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from percotrace.days.parameters import OF_PRACTICE
from percotrace.days.setting import Setting, daily_capacity, sends_notices
from percotrace.days.simulation.clock import (
    DAY,
    END_OF_TIME,
    NEVER,
    Quantiles,
    gamma_table,
    quantile_tables,
    ticks,
)
from percotrace.days.simulation.event_queue import page_layout

UNLIMITED = -1


class Practice(NamedTuple):
    """What the best case lacks. Fields are as in `Setting`, unless they say otherwise."""

    follows_onset: bool  # whether `Rules.meeting` counts from the onset of symptoms
    asymptomatic: float
    asymptomatic_infectiousness: float
    infectiousness: Quantiles  # as a multiple of the mean
    immune: float
    report_delay: Quantiles  # likewise
    start_day: int
    window: int
    best_connected: bool
    app_degree: int  # then those with more contacts have the app, and of those with so many
    app_chance: float  # this share. Both depend on the graph.
    adherence: float
    test_ages: NDArray[np.float64]
    test_chances: NDArray[np.float64]
    test_day: int
    test_delay: int
    monitoring: bool
    leak: float
    home_weight: float
    tells_home: bool  # whether there is a home_coverage
    home_coverage: float
    home_leak: float


class Rules(NamedTuple):
    """Fields are as in `Setting`, unless they say otherwise."""

    meeting: Quantiles
    incubation: Quantiles
    recovery: Quantiles
    pi: float
    weighted: bool
    hazard: float  # −log(1 − π), which an edge's weight multiplies
    reporting: float
    report_delay: int
    coverage: float
    trace_delay: int
    app_share: float
    app_delay: int
    traces: bool  # whether any notice can be sent
    forward: bool
    backward: bool
    recursive: bool
    quarantine: int
    daily_capacity: int  # alarms, or UNLIMITED
    initial_cases: int  # at most
    seeding: float  # the mean number of picks of a first case, with repeats
    case_limit: int
    until: int
    shift: int  # the queue's layout, which changes no result
    pages: int
    practice: Practice | None  # Without it the process is compiled as the best case alone.


def in_practice(setting: Setting) -> bool:
    """Whether a setting has anything that the best case lacks."""
    return setting.disease.generation_time is None or any(
        getattr(setting, name) != Setting._field_defaults[name] for name in OF_PRACTICE
    )


def make_rules(
    setting: Setting, n: int, last_day: int | None = None, general: bool = False
) -> Rules:
    """The rules on `n` vertices, up to a day or to the end.

    With `general`, a best case gets a `Practice` too. That changes no result, and spares a second
    compilation where other settings need one.
    """
    traces = sends_notices(setting)
    case_limit = int(setting.case_limit or n + 1)
    shift, pages = page_layout(_reach(setting), min(int(n), case_limit))
    capacity = UNLIMITED if setting.capacity is None else daily_capacity(setting.capacity, n)
    return Rules(
        *quantile_tables(setting.disease),
        pi=float(setting.pi),
        weighted=bool(setting.weighted),
        hazard=_hazard(setting.pi),
        reporting=float(setting.reporting),
        report_delay=ticks(setting.report_delay),
        coverage=float(setting.coverage),
        trace_delay=ticks(setting.trace_delay),
        app_share=float(setting.app_share),
        app_delay=ticks(setting.app_delay),
        traces=traces,
        forward=setting.direction != "backward",
        backward=setting.direction != "forward",
        recursive=bool(setting.recursive),
        quarantine=ticks(setting.quarantine) if traces else 0,
        daily_capacity=int(capacity),
        initial_cases=int(setting.initial_cases or n),
        seeding=math.inf if setting.initial_cases else n * _hazard(setting.seed_fraction or 0),
        case_limit=case_limit,
        until=END_OF_TIME if last_day is None else int(last_day) * DAY,
        shift=shift,
        pages=pages,
        practice=_practice(setting) if general or in_practice(setting) else None,
    )


def _practice(setting: Setting) -> Practice:
    days, chances = np.array(setting.test, dtype=float).T
    variation = setting.report_delay and setting.report_delay_sd / setting.report_delay
    return Practice(
        follows_onset=setting.disease.generation_time is None,
        asymptomatic=float(setting.asymptomatic),
        asymptomatic_infectiousness=float(setting.asymptomatic_infectiousness),
        infectiousness=gamma_table(setting.superspreading_k or math.inf),
        immune=float(setting.immune),
        report_delay=gamma_table(max(variation, 1e-9) ** -2),
        start_day=ticks(setting.start_day),
        window=NEVER if setting.window is None else ticks(setting.window),
        best_connected=setting.app_holders == "best_connected",
        app_degree=0,
        app_chance=0.0,
        adherence=float(setting.adherence),
        test_ages=np.rint(days * DAY),
        test_chances=chances * setting.test_sensitivity,
        test_day=ticks(setting.test_day),
        test_delay=ticks(setting.test_delay),
        monitoring=bool(setting.monitoring),
        leak=float(setting.leak),
        home_weight=float(setting.home_weight),
        tells_home=setting.home_coverage is not None,
        home_coverage=float(setting.home_coverage or 0),
        home_leak=float(setting.leak if setting.home_leak is None else setting.home_leak),
    )


def _hazard(chance: float) -> float:
    return math.inf if chance == 1 else -math.log1p(-chance)


def _reach(setting: Setting) -> int:
    """How far ahead nearly every event is due."""
    meeting, symptoms, recovery = (_rarely_passed(law) for law in quantile_tables(setting.disease))
    reach = min(meeting + symptoms * (setting.disease.generation_time is None), recovery)
    if sends_notices(setting):
        delay = setting.report_delay + 4 * setting.report_delay_sd
        alarm = min(max(symptoms + ticks(delay), ticks(setting.test_day)), recovery)
        reach = max(reach, alarm + ticks(max(setting.trace_delay, setting.app_delay)))
    return reach


def _rarely_passed(table: Quantiles) -> int:
    """A duration that is passed about once in 500 times."""
    return int(table[len(table) * 9 // 10])
