"""About how long the theory takes, from the grids that some of a sweep's points would need."""

import math
from collections.abc import Callable, Iterator
from functools import lru_cache

import numpy as np

from percotrace.days.diseases import Disease
from percotrace.days.points import diseases_of
from percotrace.days.setting import Setting
from percotrace.days.theory.grids import MOST_COURSE_WORK, MOST_WORK, grids_of, work_per_step
from percotrace.days.theory.rules import delays
from percotrace.days.theory.steps import first_course_step, first_step, last_age
from percotrace.days.theory.timing import age_of_share
from percotrace.sweeps.sweep import Sweep

SECONDS_PER_WORK = 2.5e-10
POINTS = 6  # for each disease
USUAL_R0 = 3.0  # where π or a doubling time is given
GENERATIONS = 35  # of a row's runs, as if all were on its finest grid
EPIDEMIC_GENERATIONS = 150  # from the seeds to the last case


def seconds(sweep: Sweep, each: Callable[[Sweep, Setting, float], float]) -> float:
    """The time for all points, given that for `each`. Rounding keeps it alike on any processor."""
    times = [each(sweep, setting, R0) for setting, R0 in _some_points(sweep)]
    return 0.005 + len(sweep.grid) * float(f"{sum(times) / len(times):.2g}")


def _some_points(sweep: Sweep) -> Iterator[tuple[Setting, float]]:
    count, diseases = len(sweep.grid), diseases_of(sweep).values()
    # A stride with no factor in common with the count meets different values of every axis.
    stride = math.ceil(0.618 * count)
    while math.gcd(stride, count) > 1:
        stride += 1
    for number in (i * stride % count for i in range(min(count, POINTS))):
        columns = sweep.grid.columns(range(number, number + 1), sweep.scenario)
        point = {name: x for name, column in columns.items() if (x := column.item()) == x}
        fields = {name: point[name] for name in point.keys() & Setting._field_defaults.keys()}
        if "test" in fields:
            fields["test"] = tuple(map(tuple, sweep.definitions["tests"][fields["test"]]))
        for disease in diseases:
            yield Setting(disease, 0.0, **fields), point.get("R0") or USUAL_R0


def _extra_halvings(setting: Setting) -> float:
    """On average. A law that starts abruptly converges slowly, as do infections in quarantine."""
    disease = setting.disease
    follows = disease.generation_time is None
    slow = _starts_abruptly(disease) + (setting.leak * setting.quarantine > 0) + follows
    return min(slow, 2) / 2


@lru_cache(maxsize=64)
def _starts_abruptly(disease: Disease) -> int:
    law = disease.generation_time or disease.onset_to_transmission
    first, tenth, half = law.ppf(np.array([1e-9, 0.1, 0.5]))
    return int(tenth - first < (half - first) / 4)


def early(sweep: Sweep, setting: Setting, R0: float) -> float:
    """A row of `reproduction`, with its share of a search for the coverage that is needed."""
    setting = setting._replace(coverage=1.0)
    grids = grids_of(setting, setting.direction != "backward")
    step = first_step(setting, R0) / 2 ** (3 + _extra_halvings(setting))
    work = min(GENERATIONS * (1 + (setting.app_share > 0)) * grids.work(step), 2 * MOST_WORK)
    searches = 1 if sweep.draws else 1 / len(sweep.distinct("coverage"))
    return (1 + 2 * searches) * (2e-4 + SECONDS_PER_WORK * work)


def course(sweep: Sweep, setting: Setting, R0: float) -> float:
    """An epidemic, to the sweep's last day or else to its end."""
    days = last_age(setting, 0) + EPIDEMIC_GENERATIONS * age_of_share(setting.disease, 0.5)
    days = min(days, math.inf if sweep.last is None else sweep.last + 1)
    step = first_course_step(setting, R0) / 2 ** (2 + _extra_halvings(setting))
    passes = 2 if setting.recursive and min(delays(setting), default=step) < step else 1
    work = passes * days / step * work_per_step(setting, days, step)
    return 2e-3 + SECONDS_PER_WORK * min(work, 2 * MOST_COURSE_WORK)
