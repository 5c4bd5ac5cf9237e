"""Choosing the step: halve it, extrapolate to 0, and stop once two extrapolations agree."""

import math
from typing import Protocol

import numpy as np

from percotrace.base.errors import ConvergenceError
from percotrace.days.diseases import Fixed
from percotrace.days.setting import Setting
from percotrace.days.theory.kinds import by_onset
from percotrace.days.theory.rules import delays, notices_matter
from percotrace.days.theory.timing import age_of_share, scales
from percotrace.networks.laws import Array

MOST_AGES = 500_000


class Runs(Protocol):
    """One problem, to be solved on grids of several steps."""

    def solve(self, step: float) -> Array:
        """Rows of results. Where they end before another grid's, the last one holds."""

    def affordable(self, step: float) -> bool:
        """Whether this step would cost no more than some seconds."""

    def shorten(self, rows: int) -> None:
        """From now on, only so many of the first rows are needed."""

    def tolerance(self, values: Array) -> Array | float:
        """The estimated error at which to stop."""

    def least_error(self, corrections: Array) -> Array:
        """What to doubt even if two extrapolations agree, given the last one's corrections."""


def report_age(setting: Setting) -> float | None:
    """The age at which every report is made, if there is one."""
    incubation = setting.disease.incubation
    if setting.reporting > 0 and isinstance(incubation, Fixed) and not _delay_varies(setting):
        return incubation.days + setting.report_delay
    return None


def _delay_varies(setting: Setting) -> bool:
    return setting.report_delay * setting.report_delay_sd > 0


def all_stop_at_report(setting: Setting) -> bool:
    """Whether every case reports a fixed time after its symptoms, and then meets nobody."""
    everyone = setting.reporting == 1 and setting.asymptomatic == setting.leak == 0
    return everyone and not _delay_varies(setting)


def last_age(setting: Setting, step: float) -> float:
    """The age, in days, by which every case has recovered or reported."""
    times = scales(setting.disease)
    if not all_stop_at_report(setting):
        return times.last_recovery
    return min(times.last_recovery, times.last_symptoms + setting.report_delay + 2 * step)


def first_step(setting: Setting, R0: float) -> float:
    """The longest step that still sees the setting's shortest time.

    It is a power of two, so that whole days and delays fall on every finer grid.
    """
    disease = setting.disease
    times = scales(disease)
    longest = times.spread
    if R0 > 4:
        # On a dense network, the few earliest contacts drive the growth.
        longest = min(longest, age_of_share(disease, 2.0 ** -math.floor(math.log2(min(R0, 256)))))
    # A time far shorter than the step acts as 0, with an error that shows as the step is halved.
    short = [7 * delay for delay in delays(setting)] + [2 * (report_age(setting) or 0)]
    longest = min([longest, *(time for time in short if time > longest / 16)])
    if notices_matter(setting) or (setting.reporting > 0 and setting.seed_fraction):
        # Every grid that blurs reports into recoveries gives the same wrong answer.
        gap = times.symptoms_to_recovery - setting.report_delay
        longest = min(longest, math.hypot(gap, times.blur, setting.report_delay_sd))
        if setting.monitoring and setting.recursive:
            longest = min(longest, math.hypot(times.symptoms_to_recovery, times.blur))
    return 2.0 ** math.floor(math.log2(max(longest, 1e-12)))


def first_course_step(setting: Setting, R0: float) -> float:
    """Steps of more than a day would miss what seeds do on their first days."""
    step = first_step(setting, R0)
    return min(step, max(step / 8, 1.0))


def extrapolate(setting: Setting, runs: Runs, step: float) -> tuple[Array, Array]:
    """Richardson's extrapolation to step 0, and how far each value may be off.

    The step is halved as long as that is needed and affordable.
    """
    # A report or an onset at the moment of infection comes half a step late: a first-order error.
    at_infection = by_onset(setting) and setting.disease.incubation == Fixed(0.0)
    orders = (1, 2) if at_infection or report_age(setting) == 0 else (2,)
    grids = len(orders) + 2
    while not runs.affordable(step / 2 ** (grids - 1)):
        step *= 2
        if step > 4 * scales(setting.disease).spread:
            raise ConvergenceError(
                "The exact theory cannot span times as far apart as this disease's shortest and "
                "longest. Use laws with shorter tails, or method simulation."
            )
    results = [runs.solve(step / 2**level) for level in range(grids)]
    step /= 2**grids
    values, errors = _combine(results, orders, runs)
    rest = values[:0], errors[:0]
    while (doubtful := errors > runs.tolerance(values)).any():
        # The fast start of an epidemic needs finer steps than the long remainder.
        unsettled = int(np.flatnonzero(doubtful.any(axis=1))[-1]) + 1
        if (rows := unsettled + unsettled // 4 + 2) < len(values) / 2:
            runs.shorten(rows)
            rest = _join(values, errors, *rest)
            results = [each[:rows] for each in results]
        if not runs.affordable(step):
            break
        if setting.leak and setting.quarantine:
            orders = (1, 2)  # The follow-up of those infected in quarantine starts as late.
        results = [*results, runs.solve(step)][-len(orders) - 2 :]
        step /= 2
        values, errors = _combine(results, orders, runs)
    return _join(values, errors, *rest)


def _combine(results: list[Array], orders: tuple[int, ...], runs: Runs) -> tuple[Array, Array]:
    """The extrapolation from the finer grids, and its distance from that of the coarser ones."""
    rows = len(results[-1])
    table = np.array(
        [
            each if len(each) == rows else each.take(np.arange(rows), 0, mode="clip")
            for each in results
        ]
    )
    for order in orders:
        corrections = (table[1:] - table[:-1]) / (2**order - 1)
        table = table[1:] + corrections
    return table[1], np.maximum(abs(table[1] - table[0]), runs.least_error(corrections[1]))


def _join(values: Array, errors: Array, longer: Array, longer_errors: Array) -> tuple[Array, Array]:
    """Continue the values with a longer estimate. Their last fifth fades into it."""
    if len(longer) <= len(values):
        return values, errors
    rows = len(values)
    weights = np.minimum((rows - np.arange(rows)) / (rows // 5 + 1), 1)[:, None]
    first = weights * values + (1 - weights) * longer[:rows]
    return np.vstack([first, longer[rows:]]), np.vstack([errors, longer_errors[rows:]])
