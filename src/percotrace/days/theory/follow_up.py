"""What becomes of a case after its first notice: quarantine, a test, and monitoring.

A case's `course` has a line, by age, for each of these weights:

    UNWARNED  Z        no notice has come
    NEGATIVE           followed up from an earlier event, and its test will miss it
    POSITIVE           the same, and its test will find it
    RESULTS            the part of POSITIVE whose result has come
    UNFOUND   V(0, a)  not found, whether in quarantine or not
"""

from typing import NamedTuple

import numpy as np

from percotrace.base.compiled import helper
from percotrace.days.setting import Setting
from percotrace.days.theory.kinds import NEVER
from percotrace.days.theory.rules import finds_at_once
from percotrace.days.theory.sums import between
from percotrace.networks.laws import Array

UNWARNED, NEGATIVE, POSITIVE, RESULTS, UNFOUND = range(5)


class FollowUp(NamedTuple):
    """The numbers of tracing in practice. Durations are in steps."""

    at_once: bool  # a notice finds every case as it arrives, so V is Z
    adherence: float
    sensitivity: Array  # by the event at which the follow-up starts
    to_result: float  # e
    monitoring: bool
    quarantine: float  # q
    leak: float
    window: float  # w


def follow_up_of(setting: Setting, step: float, count: int) -> FollowUp:
    """The follow-up of a setting, on a grid of `count` ages."""
    ages = (np.arange(count) + 0.5) * step + setting.test_day
    sensitivity = setting.test_sensitivity * np.interp(ages, *np.transpose(setting.test))
    return FollowUp(
        finds_at_once(setting),
        float(setting.adherence),
        sensitivity,
        (setting.test_day + setting.test_delay) / step,
        bool(setting.monitoring),
        setting.quarantine / step,
        float(setting.leak),
        2.0 * NEVER if setting.window is None else setting.window / step,
    )


@helper
def follow(follow_up: FollowUp, onset: int, course: Array, age: int) -> None:
    """Fill in a course at this age, from Z up to it. The first age needs only Z."""
    unwarned = course[UNWARNED, age]
    if follow_up.at_once or age == 0:
        course[UNFOUND, age] = unwarned
        return
    starting = follow_up.adherence * (course[UNWARNED, age - 1] - unwarned)
    detectable = starting * follow_up.sensitivity[age - 1]
    course[NEGATIVE, age] = course[NEGATIVE, age - 1] + (starting - detectable)
    course[POSITIVE, age] = course[POSITIVE, age - 1] + detectable
    course[RESULTS, age] = between(course[POSITIVE], age - follow_up.to_result)
    followed = course[NEGATIVE, age] + (course[POSITIVE, age] - course[RESULTS, age])
    others = follow_up.adherence * unwarned + (1 - follow_up.adherence) * course[UNWARNED, 0]
    course[UNFOUND, age] = others + (0.0 if follow_up.monitoring and onset < age else followed)


@helper
def in_quarantine(follow_up: FollowUp, course: Array, age: int) -> tuple[float, float, float]:
    """Those whose follow-up began within a quarantine of this age, for `untested`.

    They are the NEGATIVE among them, and the values of POSITIVE between which the rest lie.
    """
    start = age - follow_up.quarantine
    negative = course[NEGATIVE, age] - between(course[NEGATIVE], start)
    return negative, between(course[POSITIVE], start), course[POSITIVE, age]


@helper
def untested(quarantined: tuple[float, float, float], results: float) -> float:
    """Those of them whom no test has found, by the later age that has these RESULTS."""
    negative, first, last = quarantined
    return negative + (last - min(max(results, first), last))
