"""What each plan comes to, read off the curves: in people, and over the runs of a simulation."""

import math
from typing import NamedTuple

import pandas as pd

from percotrace.days.parameters import NOTICES

LEVEL = 0.9  # The range holds this share of the runs.
OUTCOMES = {
    "cases": "Cases in all",
    "peak": "New cases a day, at their peak",
    "peak_day": "Day of that peak",
    "alarms": "Alarms a day, at their peak",
    "quarantined": "Uninfected people in quarantine, at their peak",
    "quarantine_days": "Their days in quarantine, in all",
}


class Spread(NamedTuple):
    """Over runs. A theory has one, so that all three agree."""

    median: float
    low: float
    high: float

    @staticmethod
    def of(runs: pd.Series) -> "Spread":
        return Spread(*runs.quantile([0.5, (1 - LEVEL) / 2, (1 + LEVEL) / 2]))


def outcomes(curves: pd.DataFrame) -> dict[str, dict[str, Spread]]:
    """By scenario, each of the outcomes that the table has, as shares of the population."""
    keys = [name for name in ("scenario", "replicate") if name in curves]
    curves = curves.assign(alarms=curves.groupby(keys).detected.diff())
    by_run = curves.groupby(keys, sort=False)
    runs = by_run.agg(cases=("infected", "max"), peak=("incidence", "max"))
    runs["peak_day"] = curves.day[by_run.incidence.idxmax()].to_numpy()
    runs["alarms"] = by_run.alarms.max()
    if "quarantined" in curves:
        runs["quarantined"] = by_run.quarantined.max()
        runs["quarantine_days"] = by_run.quarantined.sum()
    # Where nobody is traced, alarms are no work, and nobody is in quarantine.
    traces = curves.filter(list(NOTICES)).gt(0).any(axis=1).groupby(curves.scenario).any()
    return {
        str(scenario): {
            str(name): Spread.of(column)
            for name, column in rows.items()
            if traces[scenario] or name in ("cases", "peak", "peak_day")
        }
        for scenario, rows in runs.groupby("scenario", sort=False)
    }


def rounded(number: float) -> str:
    """To three digits, since a model supports no more."""
    decimals = 2 - math.floor(math.log10(number)) if number > 0 else 0
    return f"{round(number, decimals):,.{max(decimals, 0)}f}"


def percent(share: float) -> str:
    return "under 0.001%" if 0 < share < 1e-5 else f"{rounded(100 * share)}%"


def people(share: float, population: int) -> str:
    count = share * population
    return "under 1" if 0 < count < 0.5 else rounded(count) if count >= 100 else f"{count:.0f}"


def in_words(name: str, spread: Spread, population: int | None) -> tuple[str, str]:
    """The median, with its share if it is in people; and the range, if there is one."""

    def amount(value: float) -> str:
        if name == "peak_day":
            return f"{value:.0f}"
        if population:
            return people(value, population)
        return rounded(value) if name == "quarantine_days" else percent(value)

    median, low, high = map(amount, spread)
    if spread.median and name == "quarantine_days":
        median += f" ({rounded(spread.median)} a head)" if population else " a head"
    elif spread.median and population and name != "peak_day":
        median += f" ({percent(spread.median)})"
    return median, f"{low} to {high}" * (low != high)
