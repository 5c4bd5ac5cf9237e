"""The epidemic in days: a function for each quantity, which returns its table."""

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

from percotrace.api.call import Flags, Names, Optional, Values, quantity_function, table_of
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
    scenarios: Mapping[str, Mapping[str, Any]] | None = None,
    uncertain: Mapping[str, Any] | None = None,
    samples: int | None = None,
    cores: int = 1,
) -> "pd.DataFrame":
    """`R_isolation`, `R_eff`, `growth_rate`, `coverage_needed` and `presymptomatic`.

    Args:
        network: The name of a built-in network, a law, a `ConfigurationModel`, a mapping as in
            config, a graph, a file's path, or a list of these.
        disease: "covid19", "influenza", or a mapping with `generation_time`, `incubation` and
            `recovery`. Each is a number of days, a law as in config, or a frozen scipy.stats
            distribution. Give several as a list, or as a mapping from names to them.
        R0: The cases that a typical early case causes, with no measures.
        pi: In place of `R0`, the chance that a contact transmits.
        reporting: The chance that a case reports, and isolates.
        report_delay: The days from symptoms to the report.
        coverage: The chance that tracing by hand reaches a given contact.
        trace_delay: The days that this takes.
        direction: "both", "forward" or "backward".
        recursive: Whether to trace on at once from each case that tracing finds.
        app_share: The chance that a person has the app. A notice by app needs two who do.
        app_delay: The days that the app's notice takes.
        quarantine: The days for which a notified, uninfected person stays at home.
        capacity: The cases a day that can be traced by hand, as a share of the population.
        weighted: Whether a graph's weights set each contact's chance of transmitting.
        method: "exact", which covers neither `capacity` nor `weighted`.
        cores: The threads to use. They change no result.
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
    scenarios: Mapping[str, Mapping[str, Any]] | None = None,
    uncertain: Mapping[str, Any] | None = None,
    samples: int | None = None,
    cores: int = 1,
) -> "pd.DataFrame":
    """`contained`: the share of outbreaks that end with fewer than `case_limit` cases.

    That limit is 500, or a tenth of the people if that is less. `replicates` counts outbreaks, on
    graphs of `n` people (10,000). The other arguments are those of `reproduction`.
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
    scenarios: Mapping[str, Mapping[str, Any]] | None = None,
    uncertain: Mapping[str, Any] | None = None,
    samples: int | None = None,
    cores: int = 1,
) -> "pd.DataFrame":
    """`infected`, `incidence`, `undetected` and `detected` for each `day`, to `days` or the end.

    Method "simulation" adds `traced` and `quarantined`, on graphs of `n` people (10,000). It can
    start from `initial_cases` in place of a `seed_fraction` (0.001). The other arguments are those
    of `reproduction`.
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
    scenarios: Mapping[str, Mapping[str, Any]] | None = None,
    uncertain: Mapping[str, Any] | None = None,
    samples: int | None = None,
    cores: int = 1,
) -> "pd.DataFrame":
    """`infected`, `averted`, `detected`, `peak_day` and `peak_incidence`, at the epidemic's end.

    Method "simulation" adds `traced` and `quarantine_days`, and with `per_replicate` gives each
    `replicate` a row. The other arguments are those of `epidemic`.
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
    scenarios: Mapping[str, Mapping[str, Any]] | None = None,
    uncertain: Mapping[str, Any] | None = None,
    samples: int | None = None,
    cores: int = 1,
) -> "pd.DataFrame":
    """For each `person` of a graph: `degree`, and `risk`, the share of outbreaks that reach them.

    `replicates` counts outbreaks. The other arguments are those of `reproduction`.
    """
    return table_of("risk", **locals())
