"""What a grid costs, and the tables that early epidemics share."""

import math
from functools import cache, lru_cache

from percotrace.days.setting import Setting
from percotrace.days.theory.follow_up import FollowUp, follow_up_of
from percotrace.days.theory.kinds import Kinds, by_onset, count_kinds, tabulate_kinds
from percotrace.days.theory.rules import finds_at_once, notices_matter
from percotrace.days.theory.steps import MOST_AGES, last_age
from percotrace.days.theory.timing import scales

MOST_CELLS = 2e6  # pairs of a kind and an age
WORK_PER_AGE, COURSE_WORK_PER_AGE = 50, 150  # all else, as so many multiplications
MOST_WORK, MOST_COURSE_WORK = 5e9, 6e10  # multiplications on one grid: some seconds


class Grids:
    """Early epidemics that differ only in π and in the reach and speed of notices share these."""

    def __init__(self, setting: Setting, forward: bool) -> None:
        self.setting, self.times, self.forward = setting, scales(setting.disease), forward
        self.last_age = last_age(setting, 0)
        if not setting.recursive:
            # A report can stop nothing once the case's children have made their last contacts.
            self.last_age = min(self.last_age, 2 * self.times.last_contact)
        self.tables, self.work = cache(self._tables), cache(self._work)

    def _tables(self, step: float) -> tuple[Kinds, FollowUp]:
        horizon = min(self.last_age + 4 * step, self.times.last_recovery)
        kinds = tabulate_kinds(self.setting, step, horizon)
        return kinds, follow_up_of(self.setting, step, len(kinds.unrecovered))

    def _work(self, step: float) -> float:
        """A generation's multiplications for each type, or infinity if memory is too small."""
        count = self.last_age / step + 8
        kinds = count_kinds(self.setting, step, self.last_age) if count <= MOST_AGES else math.inf
        contacts = min(self.times.last_contact / step, count)
        pairs = contacts * (count if self.setting.recursive else contacts) * (self.forward or 0.1)
        if self.setting.quarantine and not finds_at_once(self.setting):
            pairs *= 2
        return kinds * (WORK_PER_AGE * count + pairs) if kinds * count <= MOST_CELLS else math.inf


# Tables by onset are large, so few of them are kept.
_LARGE, _SMALL = lru_cache(maxsize=2)(Grids), lru_cache(maxsize=128)(Grids)


def grids_of(setting: Setting, forward: bool) -> Grids:
    """The grids of a setting, in which `forward` notices are sent or not."""
    shared = setting._replace(pi=0.0, coverage=0.0, trace_delay=0.0, app_share=0.0, app_delay=0.0)
    return (_LARGE if by_onset(setting) else _SMALL)(shared, forward)


def work_per_step(setting: Setting, days: float, step: float) -> float:
    """About how many multiplications a step of the whole course takes, up to `days`."""
    count = min(last_age(setting, step), days) / step + 8
    if not notices_matter(setting):
        return 20 * count
    contacts = min(scales(setting.disease).last_contact / step, count)
    return (1 + (setting.app_share > 0)) * count * (COURSE_WORK_PER_AGE + 2 * contacts)
