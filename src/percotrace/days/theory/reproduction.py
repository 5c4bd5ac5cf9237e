"""Whether an outbreak grows, how fast, and the coverage that stops it."""

import math
from collections.abc import Sequence

import numpy as np
from scipy import optimize

from percotrace.days.setting import Setting
from percotrace.days.theory.ages import share_before_report
from percotrace.days.theory.growth import CRITICAL, EarlyRuns, Growth, growth, isolation_number
from percotrace.days.theory.ignition import bistable
from percotrace.days.theory.steps import first_step
from percotrace.networks.configuration import ConfigurationModel
from percotrace.networks.laws import Array

R_TOLERANCE = 1e-4  # how far below 1 R_eff may be at coverage_needed
FLAT = -1e-6  # the least slope that the searches divide by


def reproduction(model: ConfigurationModel, settings: Sequence[Setting]) -> dict[str, Array]:
    """The results for each setting, and the columns that warnings.py reads."""
    searches: dict[Setting, tuple[float, Growth]] = {}
    rows = []
    for setting in settings:
        rest = setting._replace(coverage=0.0)
        if rest not in searches:
            searches[rest] = coverage_needed(model, rest)
        needed, there = searches[rest]
        here = growth(model, setting, with_rate=True)
        rows.append(
            {
                "R_isolation": isolation_number(model, setting),
                "R_eff": here.R_eff,
                "growth_rate": here.growth_rate,
                "coverage_needed": needed,
                "presymptomatic": share_before_report(setting.disease, 0.0),
                "bistable": bistable(model, setting, here),
                "surge": max(each.surge if each.R_eff <= CRITICAL else 1 for each in (here, there)),
                "R_eff_error": max(here.R_eff_error, there.R_eff_error),
                "growth_rate_error": here.growth_rate_error,
            }
        )
    return {name: np.array([row[name] for row in rows]) for name in rows[0]}


def coverage_needed(model: ConfigurationModel, setting: Setting) -> tuple[float, Growth]:
    """The least coverage with R_eff ≤ 1 and the growth there, or NaN and that at full coverage.

    R_eff never rises with coverage (docs/days-theory.md), so it crosses 1 only once.
    """
    tried: dict[float, Growth] = {}

    def excess(coverage: float) -> float:
        if coverage not in tried:
            tried[coverage] = growth(model, setting._replace(coverage=coverage), with_rate=False)
        return tried[coverage].R_eff - CRITICAL

    if excess(0.0) <= 0:
        return 0.0, tried[0.0]
    if setting.reporting == 0 or math.isinf(excess(0.0)):
        return math.nan, tried[0.0]
    # From a rough root, the secant method needs few of the costly, exact values.
    coverage, slope = _rough_root(model, setting, tried[0.0].R_eff)
    for _ in range(4):
        if -R_TOLERANCE < excess(coverage) <= 0:
            return coverage, tried[coverage]
        last = coverage
        coverage = min(max(last - (excess(last) + R_TOLERANCE / 2) / slope, 0.0), 1.0)
        if coverage != last:
            slope = min((excess(coverage) - excess(last)) / (coverage - last), FLAT)
    enough = min((each for each in tried if excess(each) <= 0), default=1.0)
    if excess(enough) > 0:
        return math.nan, tried[enough]
    too_little = max(each for each in tried if each < enough)
    optimize.brentq(excess, too_little, enough, xtol=R_TOLERANCE / 10)
    least = min(each for each in tried if excess(each) <= 0)
    return least, tried[least]


def _rough_root(model: ConfigurationModel, setting: Setting, at_0: float) -> tuple[float, float]:
    """About where R_eff crosses 1 and how steeply, by the secant method on one coarse grid."""
    setting = setting._replace(coverage=1.0)
    runs, step = EarlyRuns(model, setting, with_rate=False), first_step(model, setting) / 2
    last, last_value, coverage, slope = 0.0, at_0, 0.6, -at_0
    for _ in range(6 if runs.affordable(step) else 0):
        runs.rules = runs.rules._replace(coverage=coverage)
        value = runs.solve(step)[0, 0]
        slope = min((value - last_value) / (coverage - last), FLAT)
        last, last_value = coverage, value
        coverage = min(max(coverage - (value - 1) / slope, coverage / 10), 1.0)
        if abs(coverage - last) < 3e-3:
            break
    return coverage, slope
