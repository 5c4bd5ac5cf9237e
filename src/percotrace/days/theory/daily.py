"""An epidemic's shares on whole days, from grids of several steps."""

import math

import numpy as np
from numpy.typing import NDArray

from percotrace.base.errors import ConvergenceError
from percotrace.days.setting import Setting
from percotrace.days.theory.ages import tabulate_ages
from percotrace.days.theory.course import advance
from percotrace.days.theory.grids import MOST_COURSE_WORK, work_per_step
from percotrace.days.theory.infectivity import branching_number
from percotrace.days.theory.rules import delays, rules_of
from percotrace.days.theory.state import PASSES, start
from percotrace.days.theory.steps import (
    MOST_AGES,
    extrapolate,
    first_course_step,
    last_age,
    report_age,
)
from percotrace.days.theory.timing import scales
from percotrace.networks.configuration import ConfigurationModel
from percotrace.networks.generating import tabulate
from percotrace.networks.laws import Array

TOLERANCE = 5e-4
MOST_CELLS = 3e7  # numbers in its state
CHUNK = 2048  # steps between two chances to be interrupted
TOO_LONG = (
    "This epidemic lasts too long for the exact theory to follow. Raise seed_fraction, ask for "
    "an epidemic with days, or use method simulation."
)


class CourseRuns:
    """Runs of one epidemic up to `days`. Each tells what a finer grid would cost."""

    def __init__(self, model: ConfigurationModel, setting: Setting, days: int) -> None:
        self.network, self.setting, self.days = tabulate(model), setting, days
        self.times, self.rules = scales(setting.disease), rules_of(setting)
        self.length = min(days, last_age(setting, 0) + 10 * self.times.last_contact)
        self.passes, self.blurred = 1.0, np.zeros(0, int)

    def affordable(self, step: float) -> bool:
        """Whether a run with this step fits in some seconds and some hundred megabytes."""
        count = min(last_age(self.setting, step), self.days) / step
        delay = min(max(self.rules.trace_delay, self.rules.app_delay), self.days)
        waiting = min(self.times.last_symptoms + self.setting.report_delay, count * step) / step
        cells = 2 * count * delay / step + self.rules.fore * (not self.rules.recursive) * waiting**2
        work = self.length / step * self.passes * work_per_step(self.setting, self.days, step)
        return (
            count <= MOST_AGES
            and self.rules.types * cells <= MOST_CELLS
            and work <= MOST_COURSE_WORK
        )

    def records(self, step: float) -> Array:
        """What `advance` records at each step, to the epidemic's end or a few steps past `days`."""
        setting, last = self.setting, self.days + 8 * step
        rules = self.rules._replace(
            trace_delay=min(self.rules.trace_delay, last), app_delay=min(self.rules.app_delay, last)
        )
        horizon = min(last_age(setting, step), last + step)
        ages = tabulate_ages(
            setting.disease, setting.reporting, setting.report_delay, step, horizon
        )
        state, seeds = start(ages, rules), float(setting.seed_fraction or 0)
        steps, chunks, work = math.ceil(last / step), [], work_per_step(setting, self.days, step)
        for first in range(0, steps, CHUNK):
            if max(first, state.totals[PASSES]) * work > 4 * MOST_COURSE_WORK:
                raise ConvergenceError(TOO_LONG)
            rows = np.empty((min(CHUNK, steps - first), 4))
            end = advance(self.network.g, self.network.g_p, ages, rules, seeds, state, first, rows)
            chunks.append(rows if end < 0 else rows[: end + 1])
            if end >= 0:
                break
        records = np.concatenate(chunks)
        self.length, self.passes = len(records) * step, max(state.totals[PASSES] / len(records), 1)
        return records

    def solve(self, step: float) -> Array:
        """The records at whole days."""
        records = self.records(step)
        places = np.arange(min(self.days, math.ceil((len(records) - 1) * step)) + 1) / step
        jumps = _jumps(self.setting) / step
        self.blurred = self.blurred[:0]
        if step <= 1 and not len(jumps):
            return records[np.minimum(places.astype(int), len(records) - 1)]
        first, self.blurred = _stencils(places, jumps)
        return _interpolate(records, places, first)

    def shorten(self, rows: int) -> None:
        self.days = self.length = rows - 1

    def tolerance(self, values: Array) -> float:
        return TOLERANCE

    def least_error(self, corrections: Array) -> Array:
        """All grids can be wrong alike on a day between two close jumps."""
        errors = abs(corrections) / 4
        errors[self.blurred] += (self.setting.seed_fraction or 0) * self.setting.reporting / 2
        return errors


def daily(model: ConfigurationModel, setting: Setting, days: int) -> tuple[Array, float]:
    """The shares infected, undetected and detected on each day, to `days` or an earlier end.

    With them comes their estimated error, which is 0 unless it exceeds the tolerance.
    """
    step = first_course_step(setting, branching_number(model, setting))
    shares, errors = extrapolate(setting, CourseRuns(model, setting, days), step)
    infected, undetected, detected, free_seeds = shares.T
    undetected = undetected + free_seeds * setting.disease.recovery.sf(np.arange(len(shares)))
    infected[0] = (1 - setting.immune) * (setting.seed_fraction or 0)
    # Extrapolation can overshoot a bound by its own small error.
    infected = np.maximum.accumulate(np.minimum(infected, 1 - setting.immune))
    detected = np.maximum.accumulate(detected.clip(0, infected))
    undetected = undetected.clip(0, infected - detected)
    error = errors.max() if errors.max() > TOLERANCE else 0.0
    return np.column_stack([infected, undetected, detected]), error


def _jumps(setting: Setting) -> Array:
    """The times at which all the seeds report at once, and at which their notices arrive."""
    age = report_age(setting)
    if age is None:
        return np.zeros(0)
    times = {age}
    for _ in range(3 if setting.recursive else 1):
        times |= {time + delay for time in times for delay in delays(setting)}
    return np.array(sorted(round(time, 9) for time in times))


def _stencils(places: Array, jumps: Array) -> tuple[Array, NDArray[np.intp]]:
    """The first of four steps to read each place from, and the places that have no clear four.

    A grid blurs each jump, so a place near one is read from its own side alone.
    """
    sides = np.searchsorted(jumps, places, side="right")
    earliest = np.concatenate([[0], np.ceil(jumps) + 2])[sides]
    latest = np.concatenate([np.floor(jumps) - 5, [np.inf]])[sides]
    first = np.maximum(np.minimum(np.floor(places) - 1, latest), earliest)
    return first, np.flatnonzero(earliest > latest)


def _interpolate(records: Array, places: Array, first: Array) -> Array:
    """Each place by the cubic through four steps."""
    x = places - first
    weights = [
        (1 - x) * (2 - x) * (3 - x) / 6,
        x * (2 - x) * (3 - x) / 2,
        x * (x - 1) * (3 - x) / 2,
        x * (x - 1) * (x - 2) / 6,
    ]
    rows = np.minimum(first.astype(int) + np.arange(4)[:, None], len(records) - 1)
    return (np.array(weights)[:, :, None] * records[rows]).sum(axis=0)
