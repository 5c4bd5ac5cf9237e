"""R_eff and the growth rate, extrapolated over grids."""

import math
from typing import NamedTuple

import numpy as np

from percotrace.base.errors import ConvergenceError
from percotrace.days.diseases import Fixed
from percotrace.days.setting import Setting, without_notices
from percotrace.days.theory.early import early_growth
from percotrace.days.theory.follow_up import follow_up_of
from percotrace.days.theory.infectivity import by_app, gamma_draws, isolation_number
from percotrace.days.theory.kinds import Kinds, count_kinds, tabulate_kinds
from percotrace.days.theory.rules import notices_matter, rules_of
from percotrace.days.theory.steps import (
    MOST_AGES,
    all_stop_at_report,
    extrapolate,
    first_step,
    last_age,
    report_age,
)
from percotrace.days.theory.timing import scales
from percotrace.networks.configuration import ConfigurationModel
from percotrace.networks.laws import Array

TOLERANCE = 1e-3
RELATIVE_TOLERANCES = np.array([1e-4, 5e-3])  # of R_eff and the growth rate, where that is more
CRITICAL = 1 + 1e-9  # An R of exactly 1 must not pass for growth by a rounding error.
MOST_WORK = 5e9  # multiplications on one grid
MOST_CELLS = 2e6  # pairs of a kind and an age
WORK_PER_AGE = 50
MOST_GENERATIONS = 100_000


class Growth(NamedTuple):
    """The early epidemic. An error is 0 unless it exceeds the tolerance."""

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
        return Growth(math.inf, math.inf)
    if R_isolation == 0 or not (traced or with_rate):
        return Growth(R_isolation)
    runs = EarlyRuns(model, setting, with_rate)
    values, errors = (row[0] for row in extrapolate(setting, runs, first_step(model, setting) / 2))
    R_eff = min(max(values[0], 0.0), R_isolation) if traced else R_isolation
    rate = values[1] if with_rate and R_eff > 0 else math.nan
    surge, step = runs.surge, runs.kinds.step
    if rate < 0:
        errors[1] += runs.cut_off_error()
    return Growth(
        R_eff, rate, surge, step, *np.where(errors > 2 * runs.tolerance(values), errors, 0)
    )


class EarlyRuns:
    """Runs of one early epidemic. Each tells what a finer grid would cost."""

    def __init__(self, model: ConfigurationModel, setting: Setting, with_rate: bool) -> None:
        if not notices_matter(setting):
            setting = without_notices(setting)
        self.setting, self.with_rate, self.draws = setting, with_rate, gamma_draws(setting)
        self.times, self.rules = scales(setting.disease), rules_of(setting)
        app_share, self.g_p = by_app(model, self.rules.app_share, setting.app_holders)
        if app_share != self.rules.app_share:
            self.rules = self.rules._replace(app_share=app_share)
        self.generations, self.last_age = 50, last_age(setting, 0)
        if not self.rules.recursive:
            # A report can stop nothing once the case's children have made their last contacts.
            self.last_age = min(self.last_age, 2 * self.times.last_contact)

    def affordable(self, step: float) -> bool:
        """Whether a run with this step fits in a second or so."""
        count = self.last_age / step
        if count > MOST_AGES or count * count_kinds(self.setting, step, self.last_age) > MOST_CELLS:
            return False
        return self.generations * self.work_per_generation(step) <= MOST_WORK

    def shorten(self, rows: int) -> None:
        """There is only one row."""

    def tolerance(self, values: Array) -> Array:
        """Half of the error that is promised."""
        return np.maximum(TOLERANCE, RELATIVE_TOLERANCES * abs(values)) / 2

    def least_error(self, corrections: Array) -> Array:
        """Two extrapolations of a single number can agree by luck."""
        return abs(corrections) / 8

    def work_per_generation(self, step: float) -> float:
        """About how many multiplications that takes."""
        count = self.last_age / step + 8
        contacts = min(self.times.last_contact / step, count)
        pairs = contacts * (count if self.rules.recursive else contacts)
        kinds = self.rules.types * count_kinds(self.setting, step, self.last_age)
        return kinds * (WORK_PER_AGE * count + pairs * (self.rules.fore or 0.1))

    def solve(self, step: float, exposed: float = 0.0) -> Array:
        """R_eff and the growth rate on one grid. The rate is 0 where there is none."""
        horizon = min(self.last_age + 4 * step, self.times.last_recovery)
        self.kinds = tabulate_kinds(self.setting, step, horizon)
        results = self._run(self.kinds, exposed)
        self.rate = results[1]
        return results[None]

    def cut_off_error(self) -> float:
        """How far the last rate may be off, since a decline weighs late contacts heavily."""
        contact, s = self.kinds.contact, self.setting
        count = contact.shape[1]
        ends = [self.times.last_recovery] * isinstance(s.disease.recovery, Fixed)
        ends += [report_age(s) or math.inf] * all_stop_at_report(s)
        if count * self.kinds.step >= min(ends, default=math.inf):
            return 0.0
        shorter = self.kinds._replace(contact=contact[:, : count - count // 10].copy())
        return abs(self._run(shorter, 0.0)[1] - self.rate)

    def _run(self, kinds: Kinds, exposed: float) -> Array:
        work = self.work_per_generation(kinds.step)
        patience = min(int(4 * MOST_WORK / work), MOST_GENERATIONS)
        follow_up = follow_up_of(self.setting, kinds.step, len(kinds.unrecovered))
        problem = (self.g_p, self.draws, kinds, self.rules, follow_up)
        R_eff, rate, self.surge, self.generations = early_growth(
            *problem, exposed, self.with_rate, patience
        )
        if math.isnan(R_eff + rate):
            raise ConvergenceError(
                "The ratio of one generation to the last does not settle here. Use containment "
                "or outcome, with method simulation."
            )
        return np.array([R_eff, rate])
