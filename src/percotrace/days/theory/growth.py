"""R_eff and the growth rate, extrapolated over grids."""

import math
import sys
from typing import NamedTuple

import numpy as np

from percotrace.base.errors import ConvergenceError
from percotrace.days.diseases import Fixed
from percotrace.days.setting import Setting, without_notices
from percotrace.days.theory.early import early_growth
from percotrace.days.theory.grids import MOST_WORK, grids_of
from percotrace.days.theory.infectivity import (
    branching_number,
    by_app,
    gamma_draws,
    isolation_number,
)
from percotrace.days.theory.kinds import Kinds
from percotrace.days.theory.rules import notices_matter, rules_of
from percotrace.days.theory.steps import all_stop_at_report, extrapolate, first_step, report_age
from percotrace.networks.configuration import ConfigurationModel
from percotrace.networks.laws import Array

TOLERANCE = 1e-3
RELATIVE_TOLERANCES = np.array([1e-4, 5e-3])  # of R_eff and the growth rate, where that is more
CRITICAL = 1 + 1e-9  # An R of exactly 1 must not pass for growth by a rounding error.
MOST_INTERPRETED = 8e6  # multiplications in one process: about a second
FEW_GENERATIONS, MOST_GENERATIONS = 20, 100_000


class Growth(NamedTuple):
    """The early epidemic. An error is 0 unless it exceeds the tolerance."""

    R_isolation: float
    R_eff: float
    growth_rate: float = math.nan
    surge: float = 1.0  # the largest generation before their ratio settles, over the first
    step: float = math.nan  # of the finest grid
    R_eff_error: float = 0.0
    growth_rate_error: float = 0.0


def growth(model: ConfigurationModel, setting: Setting, with_rate: bool) -> Growth:
    """R_eff and, if asked, the growth rate."""
    R_isolation, traced = isolation_number(model, setting), notices_matter(setting)
    if math.isinf(R_isolation):
        return Growth(math.inf, math.inf, math.inf)
    if R_isolation == 0 or not (traced or with_rate):
        return Growth(R_isolation, R_isolation)
    runs = EarlyRuns(model, setting, with_rate)
    values, errors = extrapolate(runs.setting, runs, runs.first_step)
    R_eff, rate = values[0].tolist()
    R_eff = min(max(R_eff, 0.0), R_isolation) if traced else R_isolation
    rate = rate if with_rate and R_eff > 0 else math.nan
    found = Growth(R_isolation, R_eff, rate, runs.surge, runs.kinds.step)
    if rate < 0:
        errors[0, 1] += runs.cut_off_error()
    if max(errors[0].tolist()) <= TOLERANCE:
        return found
    R_eff_error, rate_error = np.where(errors > 2 * runs.tolerance(values), errors, 0)[0]
    return found._replace(R_eff_error=R_eff_error, growth_rate_error=rate_error)


class EarlyRuns:
    """Runs of one early epidemic. Each tells what a finer grid would cost."""

    to_interpret = MOST_INTERPRETED  # what this process may still do without numba

    def __init__(self, model: ConfigurationModel, setting: Setting, with_rate: bool) -> None:
        self.rules = rules_of(setting)
        self.first_step = first_step(setting, branching_number(model, setting)) / 2
        if not (self.rules.fore or self.rules.back):
            setting = without_notices(setting)
        self.setting, self.with_rate, self.draws = setting, with_rate, gamma_draws(setting)
        self.grids, self.generations = grids_of(setting, bool(self.rules.fore)), 50
        app_share, self.g_p = by_app(model, self.rules.app_share, setting.app_holders)
        if app_share != self.rules.app_share:
            self.rules = self.rules._replace(app_share=app_share)

    def affordable(self, step: float) -> bool:
        """Whether a run with this step fits in a second or so."""
        return self.generations * self.rules.types * self.grids.work(step) <= MOST_WORK

    def shorten(self, rows: int) -> None:
        """There is only one row."""

    def tolerance(self, values: Array) -> Array:
        """Half of the error that is promised."""
        return np.maximum(TOLERANCE, RELATIVE_TOLERANCES * abs(values)) / 2

    def least_error(self, corrections: Array) -> Array:
        """Two extrapolations of a single number can agree by luck."""
        return abs(corrections) / 8

    def solve(self, step: float, exposed: float = 0.0) -> Array:
        """R_eff and the growth rate on one grid. The rate is 0 where there is none."""
        self.kinds, self.follow_up = self.grids.tables(step)
        R_eff, self.rate = self._run(self.kinds, exposed)
        return np.array([[R_eff, self.rate]])

    def cut_off_error(self) -> float:
        """How far the last rate may be off, since a decline weighs late contacts heavily."""
        contact, s = self.kinds.contact, self.setting
        count = contact.shape[1]
        ends = [self.grids.times.last_recovery] * isinstance(s.disease.recovery, Fixed)
        ends += [report_age(s) or math.inf] * all_stop_at_report(s)
        if count * self.kinds.step >= min(ends, default=math.inf):
            return 0.0
        shorter = self.kinds._replace(contact=contact[:, : count - count // 10].copy())
        return abs(self._run(shorter, 0.0)[1] - self.rate)

    def _run(self, kinds: Kinds, exposed: float) -> tuple[float, float]:
        work = self.rules.types * self.grids.work(kinds.step)
        packed = tuple(map(tuple, (*self.g_p, kinds, self.rules, self.follow_up)))
        problem = (packed, self.draws, exposed, self.with_rate)
        R_eff = rate = math.nan
        # A few rows are done sooner than numba loads, let alone compiles. The bits are the same.
        if "numba" not in sys.modules and (allowed := self.to_interpret / work) > FEW_GENERATIONS:
            with np.errstate(all="ignore"):
                found = early_growth.py_func(*problem, int(allowed))
            R_eff, rate, self.surge, self.generations = found
            EarlyRuns.to_interpret -= self.generations * work
        if math.isnan(R_eff + rate):
            patience = min(int(4 * MOST_WORK / work), MOST_GENERATIONS)
            R_eff, rate, self.surge, self.generations = early_growth(*problem, patience)
        if math.isnan(R_eff + rate):
            raise ConvergenceError(
                "The ratio of one generation to the last does not settle here. Use containment "
                "or outcome, with method simulation."
            )
        return R_eff, rate
