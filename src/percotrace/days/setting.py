"""One point of a grid, as the theory and the simulator both take it."""

from typing import Any, NamedTuple

from percotrace.days import curves
from percotrace.days.diseases import Disease
from percotrace.days.parameters import COMMON, DEFAULTS, NOTICES

Curve = tuple[tuple[float, float], ...]  # days since infection, each with a test's sensitivity


class Setting(NamedTuple):
    """The parameters of the process. R0 has become `pi`."""

    disease: Disease
    pi: float
    reporting: float = DEFAULTS["reporting"]
    report_delay: float = DEFAULTS["report_delay"]
    coverage: float = DEFAULTS["coverage"]
    trace_delay: float = DEFAULTS["trace_delay"]
    direction: str = DEFAULTS["direction"]
    recursive: bool = DEFAULTS["recursive"]
    app_share: float = DEFAULTS["app_share"]
    app_delay: float = DEFAULTS["app_delay"]
    quarantine: float = DEFAULTS["quarantine"]
    capacity: float | None = DEFAULTS["capacity"]
    weighted: bool = DEFAULTS["weighted"]
    # One of the next two is set, except in `reproduction`.
    seed_fraction: float | None = None
    initial_cases: int | None = None
    case_limit: int | None = None
    asymptomatic: float = DEFAULTS["asymptomatic"]
    asymptomatic_infectiousness: float = DEFAULTS["asymptomatic_infectiousness"]
    superspreading_k: float | None = DEFAULTS["superspreading_k"]
    immune: float = DEFAULTS["immune"]
    report_delay_sd: float = DEFAULTS["report_delay_sd"]
    start_day: float = DEFAULTS["start_day"]
    window: float | None = DEFAULTS["window"]
    app_holders: str = DEFAULTS["app_holders"]
    adherence: float = DEFAULTS["adherence"]
    test: Curve = tuple(map(tuple, curves.KNOWN[DEFAULTS["test"]]))  # type: ignore[arg-type]
    test_sensitivity: float = DEFAULTS["test_sensitivity"]
    test_day: float = DEFAULTS["test_day"]
    test_delay: float = DEFAULTS["test_delay"]
    monitoring: bool = DEFAULTS["monitoring"]
    leak: float = DEFAULTS["leak"]
    home_weight: float = DEFAULTS["home_weight"]
    home_coverage: float | None = DEFAULTS["home_coverage"]
    home_leak: float | None = DEFAULTS["home_leak"]


_NO_TRACING = {each.name: Setting._field_defaults[each.name] for each in COMMON if each.tracing}


def sends_notices(setting: Setting) -> bool:
    """Whether anyone can be notified."""
    return bool(setting.reporting) and any(getattr(setting, name) for name in NOTICES)


def without_notices(setting: Setting) -> Setting:
    """Isolation alone. Settings that differ only in their tracing become equal."""
    return setting._replace(**_NO_TRACING)


def daily_capacity(capacity: Any, people: Any) -> Any:
    """The alarms a day that are traced by hand, for numbers or arrays."""
    return capacity * people * (1 + 1e-12) // 1  # The excess keeps 0.29 × 100 from being 28.
