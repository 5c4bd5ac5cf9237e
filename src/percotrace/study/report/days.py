"""What each figure of the epidemic in days shows, in numbers from its tables."""

import math
from collections.abc import Callable, Mapping

import numpy as np
import pandas as pd

from percotrace.plots.rows import first_setting, select
from percotrace.study.figures.catalogue import FIGURES
from percotrace.study.report.evidence import NotCovered, require


def _rows(table: pd.DataFrame, *free: str, **setting: object) -> pd.DataFrame:
    """The rows with that setting, in which only the free columns vary."""
    rows = select(table, network=table.network.iloc[0], **setting)
    require(len(rows), "the settings that this summary compares")
    return select(rows, **first_setting(rows, *free))


def _needed(coverage: float) -> str:
    return "more than all" if math.isnan(coverage) else f"{math.ceil(100 * coverage)}%"


def _delays(needed: pd.Series) -> str:
    enough = needed.dropna().index
    return f"delays up to {enough.max():g} days" if len(enough) else "none of these delays"


def _cases(count: int) -> str:
    return f"{count} case{'s' * bool(count > 1)}"


def reproduction_map(table: pd.DataFrame) -> str:
    plain, recursive = (
        _rows(table, "trace_delay", recursive=each).set_index("trace_delay").coverage_needed
        for each in (False, True)
    )
    first, soonest = table.iloc[0], plain.index.min()
    return (
        f"Isolation alone takes the reproduction number from {first.R0:g} to "
        f"{first.R_isolation:.2f}. With a delay of {soonest:g} days, stopping the outbreak takes "
        f"{_needed(plain[soonest])} of contacts, or {_needed(recursive[soonest])} with recursion. "
        f"Full coverage is enough for {_delays(plain)}, and with recursion "
        f"for {_delays(recursive)}."
    )


def containment_chance(table: pd.DataFrame) -> str:
    R0 = sorted(table.R0.unique())[table.R0.nunique() // 2]
    rows = _rows(table, "coverage", "initial_cases", R0=R0)
    chance = rows.pivot(index="coverage", columns="initial_cases", values="contained")
    few, many = chance.iloc[:, 0], chance.iloc[:, -1]
    enough = [
        f"{each.index[each >= 0.9][0]:.0%}" if each.max() >= 0.9 else "more than any"
        for each in (few, many)
    ]
    return (
        f"At R0 = {R0:g} and a coverage of {chance.index[0]:.0%}, {few.iloc[0]:.0%} of outbreaks "
        f"that start from {_cases(few.name)} are contained, and {many.iloc[0]:.0%} of those from "
        f"{_cases(many.name)}. Among the values tried, containing nine in ten takes a coverage of "
        f"{enough[0]} and {enough[1]}."
    )


def daily_incidence(table: pd.DataFrame) -> str:
    reporting, coverage = table.reporting.max(), table.coverage.max()
    plans = {
        "with no measures": (0, 0, False),
        "with isolation": (reporting, 0, False),
        "with tracing": (reporting, coverage, False),
        "with recursive tracing": (reporting, coverage, True),
    }
    peaks = []
    for name, values in plans.items():
        setting = dict(zip(("reporting", "coverage", "recursive"), values, strict=True))
        rows = _rows(table, "day", method="exact", **setting)
        peak = rows.loc[rows.incidence.idxmax()]
        peaks.append(f"{peak.incidence:.2%} on day {peak.day} {name}")
    return f"In the exact theory, the most infections in a day are {', '.join(peaks)}."


def tracing_direction(directions: pd.DataFrame, apps: pd.DataFrame) -> str:
    require("exponent" in directions, "several exponents")
    rows = _rows(directions, "exponent", "pi", "direction", recursive=True)
    R = rows.pivot(index="exponent", columns="direction", values="R_eff")
    ways = [f"{R[way].iloc[-1]:.2f} to {R[way].iloc[0]:.2f} ({way})" for way in R]
    alone = _rows(apps, "app_share", coverage=apps.coverage.min(), recursive=True)
    share = "at no share here"
    if (alone.R_eff <= 1).any():
        rising = alone.sort_values(["R_eff", "app_share"])
        share = f"once {_needed(np.interp(1, rising.R_eff, rising.app_share))} of people have it"
    return (
        f"As the exponent falls from {R.index[-1]:g} to {R.index[0]:g}, R_eff under recursive "
        f"tracing goes from {', '.join(ways)}. With a coverage by hand of "
        f"{alone.coverage.iloc[0]:.0%}, a recursive app stops the outbreak {share}."
    )


def tracing_cost(costs: pd.DataFrame, capacities: pd.DataFrame) -> str:
    rows = _rows(costs, "coverage", quarantine=costs.quarantine.max(), recursive=True)
    dearest, fullest = rows.loc[rows.quarantine_days.idxmax()], rows.loc[rows.coverage.idxmax()]
    limited = _rows(capacities, "capacity", recursive=True)
    enough = limited.capacity[limited.averted >= 0.9 * limited.averted.max()].min()
    require(enough > 0, "a capacity that is nearly enough")
    return (
        f"With recursion and {dearest.quarantine:g} days of quarantine, the cost is highest at a "
        f"coverage of {dearest.coverage:.0%}: {dearest.quarantine_days:.1f} days for each person, "
        f"to spare {dearest.averted:.0%} of people. A coverage of {fullest.coverage:.0%} spares "
        f"{fullest.averted:.0%} for {fullest.quarantine_days:.1f} days. At a coverage of "
        f"{limited.coverage.iloc[0]:.0%}, nine tenths of the benefit takes a capacity of "
        f"{10_000 * enough:g} cases a day for each 10,000 people."
    )


SUMMARIES: dict[str, Callable[..., str]] = {
    "reproduction_map": reproduction_map,
    "containment_chance": containment_chance,
    "daily_incidence": daily_incidence,
    "tracing_direction": tracing_direction,
    "tracing_cost": tracing_cost,
}


def summary(figure: str, tables: Mapping[str, pd.DataFrame]) -> str:
    """A few sentences on one figure, or why there are none."""
    try:
        return SUMMARIES[figure](*(tables.get(sweep) for sweep in FIGURES[figure].reads))
    except NotCovered as reason:
        return str(reason)
