"""Bistability: one case dies out, yet enough seeds ignite a large epidemic.

Under recursive tracing a cluster that grows faster is also found sooner, so R_eff can fall as
transmission rises. Seeds that use up some of the contacts can then lift it above 1.
"""

from functools import lru_cache

import numpy as np

from percotrace.base.errors import ConvergenceError
from percotrace.days.setting import Setting
from percotrace.days.theory.daily import CourseRuns
from percotrace.days.theory.growth import CRITICAL, EarlyRuns, Growth
from percotrace.days.theory.honoured import IN_COURSE
from percotrace.days.theory.rules import rules_of
from percotrace.networks.configuration import ConfigurationModel
from percotrace.networks.generating import edge_slope, tabulate
from percotrace.networks.laws import Array

MOST_SEEDS, FEWEST_SEEDS = 0.03, 1e-7
LARGE = 0.01  # a share infected, beyond the seeds
RISE = 1.02  # of the cases for each seed, when the seeds double
NEARLY_CRITICAL = 0.95  # allows for a peak between two of the depletions
DAYS = 5000


def bistable(model: ConfigurationModel, setting: Setting, early: Growth) -> bool | None:
    """Whether R_eff ≤ 1, and yet more seeds give a large epidemic with more cases for each.

    It is None where only the whole course could tell, and the theory does not cover that.
    """
    # With no backward notices, contacts that are used up only scale R_eff down.
    if not (early.R_eff <= CRITICAL < early.R_isolation and rules_of(setting).back):
        return False
    if not _has_course(setting):
        return None
    step = 2 * early.step
    return _grows_once_depleted(model, setting, early, step) and _ignites(model, setting, step)


def _has_course(setting: Setting) -> bool:
    # Whether an epidemic ignites is asked of reports that have begun, and without quarantine.
    kept = IN_COURSE | {"start_day", "quarantine"}
    others = Setting._field_defaults.items()
    best_case = all(name in kept or getattr(setting, name) == usual for name, usual in others)
    return best_case and setting.disease.generation_time is not None


def _grows_once_depleted(
    model: ConfigurationModel, setting: Setting, early: Growth, step: float
) -> bool:
    """A quick test that nearly all rows fail: does R_eff rise to 1 as contacts are used up?"""
    runs = EarlyRuns(model, setting, with_rate=False)
    exposed, kept = _depletions(model)
    possible = exposed[kept * early.R_isolation > NEARLY_CRITICAL]
    values = np.array([runs.solve(step, each)[0, 0] for each in (0.0, *possible)])
    rising = values > np.minimum.accumulate(values) + 1e-3
    # The grid may lie below the true R_eff.
    return bool((values[rising] + max(early.R_eff - values[0], 0) > NEARLY_CRITICAL).any())


@lru_cache(maxsize=16)
def _depletions(model: ConfigurationModel) -> tuple[Array, Array]:
    """Shares of exposed branches that cut R0 step by step, and the share of R0 that each leaves."""
    exposed = np.concatenate([[0], np.geomspace(1e-9, 0.99, 400)])
    slopes = np.array([edge_slope(tabulate(model).g_p, each) for each in exposed])
    kept = np.minimum.accumulate(slopes / slopes[0])
    wanted = 0.92 * 0.75 ** np.arange(40)
    chosen = np.unique(np.minimum(np.searchsorted(-kept, -wanted), len(kept) - 1))
    return exposed[chosen], kept[chosen]


def _ignites(model: ConfigurationModel, setting: Setting, step: float) -> bool:
    """Halve the seeds until the epidemic is small, and watch for one that more than halves."""
    seeds, larger = MOST_SEEDS, 0.0
    while seeds > FEWEST_SEEDS:
        runs = CourseRuns(model, setting._replace(seed_fraction=seeds), DAYS)
        try:
            while not runs.affordable(step):
                step *= 2
            infected = runs.records(step)[-1, 0] / (1 - setting.immune)
        except ConvergenceError:
            return True  # What cannot be ruled out is marked.
        if larger > 2 * RISE * infected:
            return True
        if infected - seeds < LARGE:
            break
        seeds, larger = seeds / 2, infected
    return False
