"""The epidemic in days: a function for each quantity, which returns its table."""

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

from percotrace.api.call import (
    Flags,
    Laws,
    Names,
    Optional,
    Scenarios,
    Values,
    quantity_function,
    table_of,
)
from percotrace.days.parameters import DEFAULTS
from percotrace.sweeps.declarations import SEED

if TYPE_CHECKING:
    import pandas as pd

Diseases = str | Mapping[str, Any] | Iterable[str | Mapping[str, Any]]
Tests = str | Mapping[Any, Any] | Iterable[str | Mapping[float, float]]


@quantity_function
def reproduction(
    network: object,
    *,
    disease: Diseases,
    R0: Values | None = None,
    pi: Values | None = None,
    doubling_time: Values | None = None,
    reporting: Values = DEFAULTS["reporting"],
    report_delay: Values = DEFAULTS["report_delay"],
    coverage: Values = DEFAULTS["coverage"],
    trace_delay: Values = DEFAULTS["trace_delay"],
    direction: Names = DEFAULTS["direction"],
    recursive: Flags = DEFAULTS["recursive"],
    app_share: Values = DEFAULTS["app_share"],
    app_delay: Values = DEFAULTS["app_delay"],
    quarantine: Values = DEFAULTS["quarantine"],
    capacity: Optional = None,
    weighted: Flags = DEFAULTS["weighted"],
    asymptomatic: Values | None = None,
    asymptomatic_infectiousness: Values | None = None,
    superspreading_k: Optional = None,
    immune: Values | None = None,
    report_delay_sd: Values | None = None,
    start_day: Values | None = None,
    window: Optional = None,
    app_holders: Names | None = None,
    adherence: Values | None = None,
    test: Tests | None = None,
    test_sensitivity: Values | None = None,
    test_day: Values | None = None,
    test_delay: Values | None = None,
    monitoring: Flags | None = None,
    leak: Values | None = None,
    home_weight: Values | None = None,
    home_coverage: Optional = None,
    home_leak: Optional = None,
    method: Names = "exact",
    seed: int = SEED.default,
    scenarios: Scenarios = None,
    uncertain: Laws = None,
    samples: int | None = None,
    cores: int = 1,
) -> "pd.DataFrame":
    """`R_isolation`, `R_eff`, `growth_rate`, `coverage_needed` and `presymptomatic`.

    Example:
        >>> import percotrace as pt
        >>> plan = dict(disease="covid19", R0=2.5, reporting=0.8, coverage=0.7, recursive=True)
        >>> table = pt.reproduction("community", **plan, window=[2, 6])
        >>> table.R_eff.round(2).tolist()
        [1.23, 0.75]
    """
    return table_of("reproduction", **locals())


@quantity_function
def containment(
    network: object,
    *,
    disease: Diseases,
    R0: Values | None = None,
    pi: Values | None = None,
    doubling_time: Values | None = None,
    reporting: Values = DEFAULTS["reporting"],
    report_delay: Values = DEFAULTS["report_delay"],
    coverage: Values = DEFAULTS["coverage"],
    trace_delay: Values = DEFAULTS["trace_delay"],
    direction: Names = DEFAULTS["direction"],
    recursive: Flags = DEFAULTS["recursive"],
    app_share: Values = DEFAULTS["app_share"],
    app_delay: Values = DEFAULTS["app_delay"],
    quarantine: Values = DEFAULTS["quarantine"],
    capacity: Optional = None,
    weighted: Flags = DEFAULTS["weighted"],
    asymptomatic: Values | None = None,
    asymptomatic_infectiousness: Values | None = None,
    superspreading_k: Optional = None,
    immune: Values | None = None,
    report_delay_sd: Values | None = None,
    start_day: Values | None = None,
    window: Optional = None,
    app_holders: Names | None = None,
    adherence: Values | None = None,
    test: Tests | None = None,
    test_sensitivity: Values | None = None,
    test_day: Values | None = None,
    test_delay: Values | None = None,
    monitoring: Flags | None = None,
    leak: Values | None = None,
    home_weight: Values | None = None,
    home_coverage: Optional = None,
    home_leak: Optional = None,
    initial_cases: Values = 1,
    case_limit: Values | None = None,
    method: Names = "simulation",
    n: Values | None = None,
    replicates: int = 10_000,
    seed: int = SEED.default,
    scenarios: Scenarios = None,
    uncertain: Laws = None,
    samples: int | None = None,
    cores: int = 1,
) -> "pd.DataFrame":
    """`contained`: the share of outbreaks that end with fewer than `case_limit` cases.

    Example:
        >>> import percotrace as pt
        >>> table = pt.containment("community", disease="ebola", R0=2, reporting=[0, 0.8])
        >>> table.contained.round(2).tolist()
        [0.47, 1.0]
    """
    return table_of("containment", **locals())


@quantity_function
def epidemic(
    network: object,
    *,
    disease: Diseases,
    R0: Values | None = None,
    pi: Values | None = None,
    doubling_time: Values | None = None,
    reporting: Values = DEFAULTS["reporting"],
    report_delay: Values = DEFAULTS["report_delay"],
    coverage: Values = DEFAULTS["coverage"],
    trace_delay: Values = DEFAULTS["trace_delay"],
    direction: Names = DEFAULTS["direction"],
    recursive: Flags = DEFAULTS["recursive"],
    app_share: Values = DEFAULTS["app_share"],
    app_delay: Values = DEFAULTS["app_delay"],
    quarantine: Values = DEFAULTS["quarantine"],
    capacity: Optional = None,
    weighted: Flags = DEFAULTS["weighted"],
    asymptomatic: Values | None = None,
    asymptomatic_infectiousness: Values | None = None,
    superspreading_k: Optional = None,
    immune: Values | None = None,
    report_delay_sd: Values | None = None,
    start_day: Values | None = None,
    window: Optional = None,
    app_holders: Names | None = None,
    adherence: Values | None = None,
    test: Tests | None = None,
    test_sensitivity: Values | None = None,
    test_day: Values | None = None,
    test_delay: Values | None = None,
    monitoring: Flags | None = None,
    leak: Values | None = None,
    home_weight: Values | None = None,
    home_coverage: Optional = None,
    home_leak: Optional = None,
    seed_fraction: Values | None = None,
    initial_cases: Values | None = None,
    days: int | None = None,
    method: Names | None = None,
    n: Values | None = None,
    replicates: int = 100,
    seed: int = SEED.default,
    per_replicate: bool = False,
    scenarios: Scenarios = None,
    uncertain: Laws = None,
    samples: int | None = None,
    cores: int = 1,
) -> "pd.DataFrame":
    """`infected`, `incidence`, `undetected` and `detected` for each `day`, to `days` or the end.

    A simulation adds `traced` and `quarantined`.

    Example:
        >>> import percotrace as pt
        >>> table = pt.epidemic("community", disease="covid19", R0=2.5, days=30)
        >>> table.infected.round(3).tolist()[::10]
        [0.001, 0.005, 0.037, 0.193]
    """
    return table_of("epidemic", **locals())


@quantity_function
def outcome(
    network: object,
    *,
    disease: Diseases,
    R0: Values | None = None,
    pi: Values | None = None,
    doubling_time: Values | None = None,
    reporting: Values = DEFAULTS["reporting"],
    report_delay: Values = DEFAULTS["report_delay"],
    coverage: Values = DEFAULTS["coverage"],
    trace_delay: Values = DEFAULTS["trace_delay"],
    direction: Names = DEFAULTS["direction"],
    recursive: Flags = DEFAULTS["recursive"],
    app_share: Values = DEFAULTS["app_share"],
    app_delay: Values = DEFAULTS["app_delay"],
    quarantine: Values = DEFAULTS["quarantine"],
    capacity: Optional = None,
    weighted: Flags = DEFAULTS["weighted"],
    asymptomatic: Values | None = None,
    asymptomatic_infectiousness: Values | None = None,
    superspreading_k: Optional = None,
    immune: Values | None = None,
    report_delay_sd: Values | None = None,
    start_day: Values | None = None,
    window: Optional = None,
    app_holders: Names | None = None,
    adherence: Values | None = None,
    test: Tests | None = None,
    test_sensitivity: Values | None = None,
    test_day: Values | None = None,
    test_delay: Values | None = None,
    monitoring: Flags | None = None,
    leak: Values | None = None,
    home_weight: Values | None = None,
    home_coverage: Optional = None,
    home_leak: Optional = None,
    seed_fraction: Values | None = None,
    initial_cases: Values | None = None,
    method: Names | None = None,
    n: Values | None = None,
    replicates: int = 100,
    seed: int = SEED.default,
    per_replicate: bool = False,
    scenarios: Scenarios = None,
    uncertain: Laws = None,
    samples: int | None = None,
    cores: int = 1,
) -> "pd.DataFrame":
    """`infected`, `averted`, `detected`, `peak_day` and `peak_incidence`, at the epidemic's end.

    A simulation adds `traced` and `quarantine_days`.

    Example:
        >>> import percotrace as pt
        >>> table = pt.outcome("community", disease="covid19", R0=2.5, immune=[0, 0.3])
        >>> table.infected.round(2).tolist()
        [0.63, 0.31]
    """
    return table_of("outcome", **locals())


@quantity_function
def risk(
    network: object,
    *,
    disease: Diseases,
    R0: Values | None = None,
    pi: Values | None = None,
    doubling_time: Values | None = None,
    reporting: Values = DEFAULTS["reporting"],
    report_delay: Values = DEFAULTS["report_delay"],
    coverage: Values = DEFAULTS["coverage"],
    trace_delay: Values = DEFAULTS["trace_delay"],
    direction: Names = DEFAULTS["direction"],
    recursive: Flags = DEFAULTS["recursive"],
    app_share: Values = DEFAULTS["app_share"],
    app_delay: Values = DEFAULTS["app_delay"],
    quarantine: Values = DEFAULTS["quarantine"],
    capacity: Optional = None,
    weighted: Flags = DEFAULTS["weighted"],
    asymptomatic: Values | None = None,
    asymptomatic_infectiousness: Values | None = None,
    superspreading_k: Optional = None,
    immune: Values | None = None,
    report_delay_sd: Values | None = None,
    start_day: Values | None = None,
    window: Optional = None,
    app_holders: Names | None = None,
    adherence: Values | None = None,
    test: Tests | None = None,
    test_sensitivity: Values | None = None,
    test_day: Values | None = None,
    test_delay: Values | None = None,
    monitoring: Flags | None = None,
    leak: Values | None = None,
    home_weight: Values | None = None,
    home_coverage: Optional = None,
    home_leak: Optional = None,
    initial_cases: Values = 1,
    method: Names = "simulation",
    n: Values | None = None,
    replicates: int = 10_000,
    seed: int = SEED.default,
    scenarios: Scenarios = None,
    uncertain: Laws = None,
    samples: int | None = None,
    cores: int = 1,
) -> "pd.DataFrame":
    """For each `person` of a graph: `degree`, and `risk`, the share of outbreaks that reach them.

    Example:
        >>> import percotrace as pt
        >>> contacts = [("Ada", "Ben"), ("Ben", "Cy")]
        >>> table = pt.risk(contacts, disease="influenza", pi=0.5)
        >>> table.set_index("person").risk.round(1).to_dict()
        {'Ada': 0.6, 'Ben': 0.7, 'Cy': 0.6}
    """
    return table_of("risk", **locals())
