"""The library's tables, put into sentences."""

import math
from collections.abc import Iterable, Mapping
from typing import Any

import pandas as pd

from percotrace.base.numbers import with_error
from percotrace.days.parameters import DEFAULTS, NOTICES
from percotrace.days.setting import daily_capacity
from percotrace.explorer.outcomes import LEVEL, Spread, in_words
from percotrace.explorer.plans import AT_ONCE, PINNED, THIS, Plans
from percotrace.generations.warnings import NOTABLE
from percotrace.processes import PARAMETERS

Row = Mapping[Any, Any]
MOST_RUNS = f"{LEVEL:.0%} of runs"


def _number(R: float) -> str:
    """With enough digits to show which side of 1 it is on."""
    return f"{R:.3f}" if abs(R - 1) < 0.01 else f"{R:.2f}"


def _days(count: float) -> str:
    return f"{count:g} day{'s' * (count != 1)}"


def _delays(plan: Row) -> str:
    report, trace = (plan.get(name) for name in ("report_delay", "trace_delay"))
    tracing = f"a tracing delay of {_days(trace)}" if trace else "no tracing delay"
    return f"With a report delay of {_days(report)} and {tracing}" if report else f"With {tracing}"


def headline(row: Row) -> str:
    """Whether the outbreak grows, R_eff, and the coverage that would stop it at these delays."""
    grows, needed = row["R_eff"] > 1, row["coverage_needed"]
    fate = "grows" if grows else "shrinks"
    if needed is None:
        remedy = "even tracing every contact by hand would not stop it"
    elif needed == 0:
        remedy = "it would do so without any tracing by hand"
    else:
        percent = math.ceil(round(100 * needed, 6))
        remedy = f"a coverage of {percent}% {'would stop it' if grows else 'is enough for that'}"
    verdict = f"The outbreak {fate}: each case causes {_number(row['R_eff'])} more (R_eff)."
    return f"{verdict} {_delays(row)}, {remedy}."


def details(rows: Mapping[str, Row]) -> str:
    """The same number beside those with fewer measures, and where it comes from."""
    row = rows[THIS]
    rate, pace = row["growth_rate"], ""
    if rate and math.isfinite(rate):
        change = "double" if rate > 0 else "halve"
        pace = f" New cases {change} every {math.log(2) / abs(rate):,.1f} days."
    at_once = ""
    if AT_ONCE in rows:
        at_once = f" With no tracing delay it would be {_number(rows[AT_ONCE]['R_eff'])}."
    unchecked = row["R0"] * (1 - (row.get("immune") or 0))
    network = "a random network with the degrees of" if row.get("null_model") else "the network"
    return (
        f"That number is {_number(unchecked)} with no measures, and "
        f"{_number(row['R_isolation'])} with isolation alone.{at_once}{pace} From the exact "
        f"theory, for a large population on {network} {row['network']}."
    )


def _cases(outcome: Mapping[str, Spread], population: int | None) -> str:
    return in_words("cases", outcome["cases"], population)[0]


def simulated_sentences(plans: Plans, found: list[dict[str, Spread]]) -> tuple[str, str]:
    """The headline and the details where there is no R_eff. `found` is in the curves' order."""
    nothing, isolation, present = (_cases(each, plans.population) for each in found[:3])
    between = in_words("cases", found[2]["cases"], plans.population)[1]
    return (
        f"{_delays(plans.settings)}, those infected by day {plans.settings['days']} come to "
        f"{present}" + (f", with {between} in {MOST_RUNS}." if between else "."),
        f"It is {nothing} with no measures, and {isolation} with isolation alone. These are "
        f"medians of simulated runs on the network {plans.network.name}. There is no R_eff, since "
        "the exact theory does not cover households or triangles.",
    )


def compared(plans: Plans, pinned: str) -> str:
    """What the pinned plan gives, and all that it differs in."""
    ours, theirs = plans.plans[THIS], plans.plans[PINNED]
    differences = [
        f"{_setting(name, theirs.get(name, default))} "
        f"(here {_value(ours.get(name, default), PARAMETERS[name].absent)})"
        for name, default in DEFAULTS.items()
        if theirs.get(name) != ours.get(name)
    ]
    if not differences:
        return "This plan is pinned. Change a setting to compare another with it."
    return f"The pinned plan gives {pinned}. It has {', '.join(differences)}."


def pinned_R(rows: Mapping[str, Row]) -> str:
    return f"an R_eff of {_number(rows[PINNED]['R_eff'])}"


def pinned_cases(plans: Plans, found: list[dict[str, Spread]]) -> str:
    return f"{_cases(found[-1], plans.population)} infected"


def best_cases(plans: Plans) -> list[str]:
    """A plan that traces, and sets none of the limits of practice, is said to flatter tracing."""
    return [
        f"{'This' if name == THIS else 'The pinned plan'} is a best case: tracers look back "
        "without limit, a notice finds every infection at once, and everyone heeds it."
        for name, plan in plans.plans.items()
        if plan.keys() & NOTICES and not plan.keys() & {"window", "test", "adherence"}
    ]


def listed(names: Iterable[str]) -> str:
    *others, last = (PARAMETERS[name].label for name in names)
    return f"{', '.join(others)} and {last}" if others else last


def source(plans: Plans) -> str:
    """Where the curves and their table come from."""
    asked = plans.curves.arguments
    if not plans.curves.simulated:
        return f"From the exact theory, with one first case in {1 / asked['seed_fraction']:,.0f}."
    scaled = f", scaled up to {plans.population:,}" if (plans.population or 0) > plans.n else ""
    if scaled and (capacity := plans.settings["capacity"]):
        alarms = daily_capacity(capacity, plans.n) * (plans.population or 0) / plans.n
        scaled += f" (which rounds the capacity down to {alarms:,.0f} alarms a day)"
    return (
        f"Medians of {asked['replicates']} simulated runs from {asked['initial_cases']:,} first "
        f"cases among {plans.n:,} people{scaled}, with the range of {MOST_RUNS}."
    )


def _percent(mean: float, error: float | None) -> str:
    return with_error(100 * mean, 100 * (error or 0)) + "%"


def contained(row: Row) -> str:
    return (
        f"{_percent(row['contained'], row['contained_se'])} of outbreaks are contained: they end "
        f"with fewer than {row['case_limit']:,} cases ({row['replicates']:,} runs on "
        f"{row['n']:,} people)."
    )


def cost(runs: pd.DataFrame, in_people: bool) -> str:
    """From a row for each run."""
    n, days = int(runs.n.iloc[0]), runs.quarantine_days
    median, between = in_words("cases", Spread.of(runs.infected), n if in_people else None)
    at_home = (
        f", and uninfected people spend {with_error(days.mean(), days.sem())} days in quarantine "
        "for each member of the population"
    )
    return (
        f"Left to run its course, the median outbreak infects {median}"
        + (f", and {MOST_RUNS} infect {between}" if between else "")
        + f". On average {_percent(runs.infected.mean(), runs.infected.sem())} of people are "
        f"infected{at_home if days.any() else ''} ({len(runs):,} runs, contained ones included)."
    )


def risk(row: Row) -> list[str]:
    return [row["person"], f"{row['degree']:,}", _percent(row["risk"], row["risk_se"])]


def _value(value: Any, absent: str = "") -> str:
    if isinstance(value, bool):
        return "on" if value else "off"
    if value is None:
        return absent or "not set"
    return f"{value:g}" if isinstance(value, float) else str(value)


def _setting(name: str, value: Any) -> str:
    parameter = PARAMETERS[name]
    if value is None and parameter.absent:
        return parameter.absent
    shown = _days(value) if value is not None and parameter.unit == "days" else _value(value)
    return f"{parameter.label} {shown}"


def setting(plans: Plans) -> str:
    """All that the present plan's simulation was asked."""
    given = plans.plans[THIS] | {"initial_cases": plans.settings["initial_cases"]}
    return ", ".join([plans.network.name, *(_setting(*each) for each in given.items())])


def paper_gap(table: pd.DataFrame) -> list[str]:
    """Where the formula is far from the theory, in the results that the paper's tab draws."""
    drawn = table.set_index(["method", "network", "pi"])[["S", "eff"]].sort_index()
    gaps = (drawn.loc["published"] - drawn.loc["exact"]).abs().stack()
    if not gaps.max() > NOTABLE:
        return []
    network, pi, result = gaps.idxmax()
    return [
        f"In places the published formula is more than {NOTABLE} from the exact theory. The "
        f"largest gap is {gaps.max():.3f}, in {result} on {network} at π = {pi:g}."
    ]
