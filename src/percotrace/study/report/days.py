"""What each figure of the epidemic in days shows, in numbers from its tables."""

import math
from collections.abc import Callable, Iterator, Mapping
from typing import TypeAlias

import numpy as np
import pandas as pd

from percotrace.plots.rows import first_setting, select
from percotrace.study.figures import triangles
from percotrace.study.figures.catalogue import FIGURES
from percotrace.study.figures.networks import network_name
from percotrace.study.figures.practice import first_of_each
from percotrace.study.figures.settings import plans, scenario
from percotrace.study.report.evidence import NotCovered, require

# Each summary yields sentences until the config lacks the rows for one.
Sentences = Iterator[str]
Practice: TypeAlias = pd.DataFrame | None


def _rows(table: Practice, *free: str, **setting: object) -> pd.DataFrame:
    """The rows with that setting, in which only the free columns vary."""
    rows = pd.DataFrame() if table is None else select(table, network=table.network.iloc[0])
    rows = select(rows, **setting)
    require(len(rows), "every setting that this summary compares")
    return select(rows, **first_setting(rows, *free))


def _enough(coverage: float) -> str:
    return "no coverage" if math.isnan(coverage) else f"a coverage of {math.ceil(100 * coverage)}%"


def _cases(count: int) -> str:
    return f"{count} first case{'s' * bool(count > 1)}"


def best_case_to_practice(table: pd.DataFrame) -> Sentences:
    rows = first_of_each(table)
    require(len(rows) > 1, "two scenarios")
    steps, last = rows.R_eff.diff(), rows.iloc[-1]
    yield (
        f"R_eff goes from {rows.R_eff.iloc[0]:.2f} to {last.R_eff:.2f}, against "
        f"{last.R_isolation:.2f} with isolation alone. The largest step, {steps.max():+.2f}, is "
        f"“{steps.idxmax()}”."
    )


def quarantine_and_test(reproduction: pd.DataFrame, outcomes: pd.DataFrame) -> Sentences:
    R = _rows(scenario(reproduction, "no test"), "quarantine").set_index("quarantine").R_eff
    ends = _rows(scenario(outcomes, "no test"), "quarantine").set_index("quarantine")
    require({7, 14} <= set(R.index) & set(ends.index), "7 and 14 days of quarantine")
    yield (
        f"With no test, 7 days of quarantine give an R_eff of {R[7]:.3f}, and 14 give {R[14]:.3f}. "
        f"They spare {ends.averted[7]:.0%} and {ends.averted[14]:.0%} of people, and cost "
        f"{ends.quarantine_days[7]:.1f} and {ends.quarantine_days[14]:.1f} days for each person."
    )
    tested = _rows(scenario(reproduction, "test"), "quarantine", "test_day")
    gain = (R - tested.groupby("quarantine").R_eff.min()).dropna()
    require(7 in gain, "a test in 7 days of quarantine")
    yield (
        f"A test on the best day lowers R_eff by {gain.iloc[0]:.3f} with {gain.index[0]:g} days of "
        f"quarantine, and by {gain[7]:.3f} with 7."
    )


def reproduction_map(table: pd.DataFrame, practice: Practice) -> Sentences:
    plain, recursive = (
        _rows(table, "trace_delay", recursive=each).set_index("trace_delay").coverage_needed
        for each in (False, True)
    )
    first, soonest = table.iloc[0], plain.index.min()
    yield (
        f"In the best case, isolation alone takes the reproduction number from {first.R0:g} to "
        f"{first.R_isolation:.2f}. With a delay of {soonest:g} days, {_enough(plain[soonest])} "
        f"stops the outbreak, and with recursion {_enough(recursive[soonest])} does."
    )
    rows = _rows(scenario(practice, "speed"), "coverage", "trace_delay")
    best = rows.loc[rows.R_eff.idxmin()]
    yield (
        f"In practice, isolation leaves {best.R_isolation:.2f}. The lowest R_eff on the map is "
        f"{best.R_eff:.2f}, with a coverage of {best.coverage:.0%} and a delay of "
        f"{best.trace_delay:g} days."
    )


def containment_chance(table: pd.DataFrame, practice: Practice) -> Sentences:
    R0 = sorted(table.R0.unique())[table.R0.nunique() // 2]
    for case, each in ((f"At R0 = {R0:g}, in the best case", table), ("In practice", practice)):
        rows = _rows(each, "coverage", "initial_cases", R0=R0)
        chance = rows.pivot(index="coverage", columns="initial_cases", values="contained").dropna()
        require(len(chance) > 1, "two values of coverage")
        changes = (
            f"{chance[first].iloc[0]:.0%} to {chance[first].iloc[-1]:.0%} with {_cases(first)}"
            for first in chance.columns[:2]
        )
        yield (
            f"{case}, raising coverage from {chance.index[0]:.0%} to {chance.index[-1]:.0%} takes "
            f"the chance of containment from {', and from '.join(changes)}."
        )


def daily_incidence(table: pd.DataFrame, practice: Practice) -> Sentences:
    for case, each in (("In the best case", table), ("In practice", practice)):
        rows = _rows(each, "reporting", "coverage", "recursive", "day")
        rows = select(rows, method=rows.method.iloc[0])
        peaks = [
            f"{plan.incidence.max():.2%} on day {plan.day[plan.incidence.idxmax()]} with {name}"
            for name, plan in plans(rows).items()
            if len(plan)
        ]
        require(peaks, "these plans")
        yield f"{case}, daily infections peak at {'; '.join(peaks)}."


def tracing_direction(
    directions: pd.DataFrame, apps: pd.DataFrame, practice: Practice
) -> Sentences:
    def added(table: Practice, along: str) -> pd.Series:
        """What backward tracing takes off R_eff."""
        require(table is not None and along in table, f"several values of {along}")
        forward, both = (
            _rows(table, along, "pi", direction=way, recursive=True).set_index(along).R_eff
            for way in ("forward", "both")
        )
        gain = (forward - both).dropna()
        require(len(gain), "two directions at one setting")
        return gain

    def by_app(table: Practice) -> str:
        rows = _rows(table, "app_share", coverage=0, recursive=True).sort_values("R_eff")
        if rows.R_eff.min() > 1:
            return f"An app alone gets R_eff no lower than {rows.R_eff.min():.2f}."
        share = math.ceil(100 * np.interp(1, rows.R_eff, rows.app_share))
        return f"An app alone stops the outbreak once {share}% of people have it."

    gain = added(directions, "exponent")
    yield (
        f"In the best case, with recursion, tracing backward as well as forward takes between "
        f"{gain.min():.2f} and {gain.max():.2f} off R_eff."
    )
    yield by_app(apps)
    gain = added(scenario(practice, "window"), "window")
    short = gain.index[abs(gain.index - 2).argmin()]
    yield (
        f"In practice, tracing backward takes off {gain[short]:.3f} with a window of {short:g} "
        f"days, and at most {gain.max():.3f} with any window here."
    )
    yield by_app(scenario(practice, "app"))


def tracing_cost(costs: pd.DataFrame, capacities: pd.DataFrame, practice: Practice) -> Sentences:
    def bought(case: str, table: Practice) -> str:
        rows = _rows(table, "coverage", recursive=True)
        dearest = rows.loc[rows.quarantine_days.idxmax()]
        return (
            f"{case}, with recursion and {dearest.quarantine:g} days of quarantine, the cost is "
            f"highest at a coverage of {dearest.coverage:.0%}: {dearest.quarantine_days:.1f} days "
            f"for each person, to spare {dearest.averted:.0%} of people."
        )

    yield bought("In the best case", costs)
    limited = _rows(capacities, "capacity", recursive=True)
    enough = limited.capacity[limited.averted >= 0.9 * limited.averted.max()].min()
    if enough > 0:
        yield (
            f"At a coverage of {limited.coverage.iloc[0]:.0%}, nine tenths of the benefit takes a "
            f"capacity of {10_000 * enough:g} cases a day for each 10,000 people."
        )
    yield bought("In practice", scenario(practice, "coverage"))


def triangles_and_tracing(generations: pd.DataFrame, days: pd.DataFrame) -> Sentences:
    found = triangles.shares(generations, days)
    for axis, process, symbol in (("pi", "the paper's process", "π"), ("R0", "days", "R0")):
        value = triangles.SHOWN[axis][0]
        for network, rows in found[axis].groupby("network", sort=False):
            tree, clustered = (select(rows, in_triangles=c).sort_values("alone") for c in (0, 1))
            before, after = (select(each, **{axis: value}) for each in (tree, clustered))
            require(len(before) and len(after), f"{symbol} = {value} with and without triangles")
            size = before.alone.iloc[0]
            equal = np.interp(size, clustered.alone, clustered.share, np.nan, np.nan)
            yield (
                f"In {process}, on “{network_name(network)}” at {symbol} = {value}, triangles take "
                f"the share from {before.share.iloc[0]:.1%} to {after.share.iloc[0]:.1%}"
                + (f", or to {equal:.1%} at equal size." if np.isfinite(equal) else ".")
            )


_ALL: tuple[Callable[..., Sentences], ...] = (
    best_case_to_practice,
    quarantine_and_test,
    reproduction_map,
    containment_chance,
    daily_incidence,
    tracing_direction,
    tracing_cost,
    triangles_and_tracing,
)
SUMMARIES = {each.__name__: each for each in _ALL}


def summary(figure: str, tables: Mapping[str, pd.DataFrame]) -> str:
    """A few sentences on one figure, and why there are no more."""
    said = []
    try:
        for sentence in SUMMARIES[figure](*map(tables.get, FIGURES[figure].reads)):
            said.append(sentence)
    except NotCovered as reason:
        said.append(str(reason))
    return " ".join(said)
