"""Whether an outbreak grows, how fast, and the coverage that stops it."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from percotrace.days.setting import Setting
from percotrace.days.theory.growth import CRITICAL, EarlyRuns, Growth, growth
from percotrace.days.theory.ignition import bistable
from percotrace.days.theory.infectivity import share_with_symptoms
from percotrace.days.theory.rules import finds_at_once, notices_matter
from percotrace.days.theory.timing import share_before_report
from percotrace.networks.configuration import ConfigurationModel
from percotrace.networks.laws import Array

R_TOLERANCE = 1e-4  # how far below 1 R_eff may be at coverage_needed
FLAT = -1e-6  # the least slope that the searches divide by
FEW_ROWS = 8  # More repay compiled code from the first.
NEAR_MISS = 0.02  # of R_eff above 1, at the bottom of a dip
SCANNED = np.linspace(0, 1, 17)  # coverages, where R_eff may fall and rise again


def reproduction(model: ConfigurationModel, settings: Sequence[Setting]) -> dict[str, Array]:
    """The results for each setting, and the columns that warnings.py reads."""
    if len(settings) > FEW_ROWS:
        EarlyRuns.to_interpret = 0
    searches: dict[Setting, tuple[float, Growth]] = {}
    rows = []
    for setting in settings:
        rest = setting._replace(coverage=0.0)
        if rest not in searches:
            searches[rest] = coverage_needed(model, rest)
        needed, there = searches[rest]
        here = growth(model, setting, with_rate=True)
        ignites = bistable(model, setting, here)
        rows.append(
            {
                "R_isolation": here.R_isolation,
                "R_eff": here.R_eff,
                "growth_rate": here.growth_rate,
                "coverage_needed": needed,
                "presymptomatic": share_with_symptoms(setting)
                * share_before_report(setting.disease, 0.0, 0.0),
                "bistable": math.nan if ignites is None else ignites,
                "surge": max(each.surge if each.R_eff <= CRITICAL else 1 for each in (here, there)),
                "R_eff_error": max(here.R_eff_error, there.R_eff_error),
                "growth_rate_error": here.growth_rate_error,
            }
        )
    return {name: np.array([row[name] for row in rows]) for name in rows[0]}


def coverage_needed(model: ConfigurationModel, setting: Setting) -> tuple[float, Growth]:
    """The least coverage with R_eff ≤ 1 and the growth there, or NaN and the last growth tried."""
    tried: dict[float, Growth] = {}

    def excess(coverage: float) -> float:
        if coverage not in tried:
            tried[coverage] = growth(model, setting._replace(coverage=coverage), with_rate=False)
        return tried[coverage].R_eff - CRITICAL

    if excess(0.0) <= 0:
        return 0.0, tried[0.0]
    if math.isinf(excess(0.0)) or not notices_matter(setting._replace(coverage=1.0)):
        return math.nan, tried[0.0]
    for most in _dips(model, setting):
        if most < 1 and 0 < excess(most) < NEAR_MISS:  # The coarse grid misplaces the lowest point.
            from scipy import optimize

            around = max(most - 0.2, 0), min(most + 0.2, 1)
            most = optimize.minimize_scalar(excess, bounds=around, options={"xatol": 0.01}).x
        # From a rough root, the secant method needs few of the costly, exact values.
        coverage, slope = _rough_root(model, setting, tried[0.0].R_eff, most)
        for _ in range(4):
            if -R_TOLERANCE < excess(coverage) <= 0:
                return coverage, tried[coverage]
            last = coverage
            coverage = min(max(last - (excess(last) + R_TOLERANCE / 2) / slope, 0.0), most)
            if coverage != last:
                slope = min((excess(coverage) - excess(last)) / (coverage - last), FLAT)
        enough = min((each for each in tried if excess(each) <= 0), default=most)
        if excess(enough) <= 0:
            from scipy import optimize

            too_little = max(each for each in tried if each < enough)
            optimize.brentq(excess, too_little, enough, xtol=R_TOLERANCE / 10)
            least = min(each for each in tried if excess(each) <= 0)
            return least, tried[least]
    return math.nan, tried[1.0]


def _dips(model: ConfigurationModel, setting: Setting) -> list[float]:
    """The coverages at which R_eff stops falling, and lastly 1. Up to each it falls past 1 once.

    If notices find every case and isolation holds, R_eff never rises (docs/days-theory.md).
    """
    if finds_at_once(setting) and setting.leak == 0 and setting.window is None:
        return [1.0]
    rough = _rough(model, setting)
    values = np.array([rough(each) for each in SCANNED] if rough else [])
    slopes = np.diff(values) * (abs(np.diff(values)) > R_TOLERANCE / 10)
    turns = np.flatnonzero((slopes[:-1] < 0) & (slopes[1:] >= 0))
    # Each is the lowest point of the parabola through three values.
    offsets = slopes[turns] / (slopes[turns] - slopes[turns + 1]) + 0.5
    return [*(SCANNED[turns] + offsets * SCANNED[1]).tolist(), 1.0]


def _rough(model: ConfigurationModel, setting: Setting) -> Callable[[float], float] | None:
    """R_eff by coverage on one coarse grid, unless even that is too costly."""
    runs = EarlyRuns(model, setting._replace(coverage=1.0), with_rate=False)

    def R_eff(coverage: float) -> float:
        runs.rules = runs.rules._replace(coverage=float(coverage))
        return runs.solve(runs.first_step)[0, 0]

    return R_eff if runs.affordable(runs.first_step) else None


def _rough_root(
    model: ConfigurationModel, setting: Setting, at_0: float, most: float
) -> tuple[float, float]:
    """About where R_eff crosses 1 and how steeply, by the secant method on one coarse grid."""
    last, last_value, coverage, slope = 0.0, at_0, 0.6 * most, -at_0
    if rough := _rough(model, setting):
        for _ in range(6):
            value = rough(coverage)
            slope = min((value - last_value) / (coverage - last), FLAT)
            last, last_value = coverage, value
            coverage = min(max(coverage - (value - 1) / slope, coverage / 10), most)
            if abs(coverage - last) < 3e-3:
                break
    return coverage, slope
