"""A setting in the form that the compiled process reads."""

import math
from typing import NamedTuple

from percotrace.days.setting import Setting, daily_capacity
from percotrace.days.simulation.agenda import KINDS, MOST_PAGES
from percotrace.days.simulation.clock import DAY, END_OF_TIME, Quantiles, quantile_tables, ticks

UNLIMITED = -1


class Rules(NamedTuple):
    """Times are in ticks. Other fields are as in `Setting`."""

    generation_time: Quantiles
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
    places: int  # alarms a day, or UNLIMITED
    initial_cases: int  # at most
    seeding: float  # the mean number of picks of a first case, with repeats
    case_limit: int
    until: int
    shift: int  # the agenda's layout, which changes no result
    pages: int


def make_rules(setting: Setting, n: int, last_day: int | None = None) -> Rules:
    """The rules on `n` vertices, up to a day or to the end."""
    tables = quantile_tables(setting.disease)
    traces = _has_notices(setting)
    case_limit = setting.case_limit or n + 1
    shift, pages = _layout(setting, min(n, case_limit))
    return Rules(
        *tables,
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
        places=UNLIMITED if setting.capacity is None else int(daily_capacity(setting.capacity, n)),
        initial_cases=int(setting.initial_cases or n),
        seeding=math.inf if setting.initial_cases else n * _hazard(setting.seed_fraction or 0),
        case_limit=int(case_limit),
        until=END_OF_TIME if last_day is None else int(last_day) * DAY,
        shift=shift,
        pages=pages,
    )


def _has_notices(setting: Setting) -> bool:
    """Whether anyone can be notified."""
    return bool(setting.reporting and (setting.coverage or setting.app_share))


def without_notices(setting: Setting) -> Setting:
    """Isolation alone. Settings that differ only in their tracing give the same one."""
    if not _has_notices(setting):
        return setting
    kept = ("reporting", "report_delay", "weighted", "seed_fraction", "initial_cases")
    return Setting(setting.disease, setting.pi, **{name: getattr(setting, name) for name in kept})


def _hazard(chance: float) -> float:
    return math.inf if chance == 1 else -math.log1p(-chance)


def _layout(setting: Setting, cases: int) -> tuple[int, int]:
    """Pages that reach as far ahead as nearly every event is due, and more for more cases."""
    contact, symptoms, recovery = (_rarely_passed(law) for law in quantile_tables(setting.disease))
    reach = min(contact, recovery)
    if _has_notices(setting):
        report = min(symptoms + ticks(setting.report_delay), recovery)
        reach = max(reach, report + ticks(max(setting.trace_delay, setting.app_delay)))
    pages = min(2 << (int(cases).bit_length() * 2 // 5), MOST_PAGES)
    return (reach * KINDS // pages).bit_length(), pages


def _rarely_passed(table: Quantiles) -> int:
    """A duration that is passed about once in 500 times."""
    return int(table[len(table) * 9 // 10])
