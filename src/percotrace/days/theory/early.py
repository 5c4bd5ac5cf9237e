"""The early epidemic on one grid: while nearly all are susceptible, only ages matter.

R_eff is the largest eigenvalue of generation.py's map.
"""

import math
from typing import Any

import numpy as np

from percotrace.base.compiled import helper, kernel
from percotrace.days.theory.follow_up import FollowUp
from percotrace.days.theory.generation import (
    DISCOUNT,
    LINES,
    MIDWAY,
    Scratch,
    count_branches,
    trace_forward,
    transmit,
)
from percotrace.days.theory.kinds import Kinds
from percotrace.days.theory.rules import Rules
from percotrace.days.theory.sums import PADDING, clear
from percotrace.networks.generating import Generating
from percotrace.networks.laws import Array

SETTLED = 1e-7
LARGEST_EXPONENT = 500.0


@kernel
def early_growth(
    packed: tuple[Any, ...],
    draws: Array,
    exposed: float,
    with_rate: bool,
    patience: int,
) -> tuple[float, float, float, int]:
    """R_eff, the growth rate a day if it is asked for, the surge, and the generations taken.

    The surge is the largest generation before their ratio settles, as a multiple of the first.
    `exposed` is the share of branches that an earlier epidemic has used up. What has not
    settled within `patience` generations is NaN.

    `packed` has the two g_y, the kinds, the rules and the follow-up. They are plain tuples,
    since numba takes longer to recognise named ones than to solve a coarse grid.
    """
    g_p = Generating(*packed[0]), Generating(*packed[1])
    kinds, rules, follow_up = Kinds(*packed[2]), Rules(*packed[3]), FollowUp(*packed[4])
    (rows, contacts), ages, types = kinds.contact.shape, len(kinds.unrecovered), rules.types
    # Without recursion, notices cease to matter to a case after its last contact.
    count, zero = ages if rules.recursive else contacts, contacts if follow_up.leak else 0
    lines, lags = np.zeros((LINES, ages + PADDING)), np.zeros((4, zero + ages))
    for age in range(ages - 1):
        lines[MIDWAY, age] = (kinds.unrecovered[age] + kinds.unrecovered[age + 1]) / 2
    scratch = Scratch(
        np.zeros((types, rows, count)),
        np.zeros((types, rows, count)),
        np.zeros((types * rows, 5, count)),
        np.zeros((types, types, count)),
        np.zeros((types, count)),
        np.zeros((types, count)),
        lines,
        lags[:3],
        lags[3],
        zero,
    )
    count_branches(g_p, draws, kinds, rules, follow_up, exposed, scratch)

    # The secant method on the logarithm of the factor, which is convex and falls with the rate.
    low, high = -LARGEST_EXPONENT / (kinds.contact.shape[1] * kinds.step), math.inf
    R_eff = surge = rate = last_rate = last_excess = slope = mean_age = 0.0
    taken = 0
    for attempt in range(200):
        factor, largest, used = _settle(kinds, rules, follow_up, rate, patience - taken, scratch)
        taken += used
        if attempt == 0:
            R_eff, surge = factor, largest
        if not with_rate or R_eff == 0:
            return R_eff, rate, surge, taken
        if not factor > 0:
            break
        excess = math.log(factor)
        if attempt == 0:
            mean_age = _mean_age(kinds, follow_up, scratch)
            slope = -mean_age
        elif (excess - last_excess) * (rate - last_rate) < 0:
            slope = (excess - last_excess) / (rate - last_rate)
        low, high = (rate, high) if excess > 0 else (low, rate)
        last_rate, last_excess = rate, excess
        # The curve bends sharply where rare, slow chains of infection take over a decline.
        rate = max(rate - excess / slope, rate - abs(rate) / 2 - 1 / mean_age)
        if abs(excess) < 100 * SETTLED or (high - low) * mean_age < 10 * SETTLED:
            return R_eff, min(max(rate, low), high), surge, taken
        if not low < rate < high or (attempt > 5 and attempt % 2 and high < math.inf):
            rate = (low + high) / 2
    return R_eff, math.nan, surge, taken


@helper
def _settle(
    kinds: Kinds, rules: Rules, follow_up: FollowUp, rate: float, patience: int, scratch: Scratch
) -> tuple[float, float, int]:
    """A generation's largest eigenvalue, by power iteration, the surge, and the iterations."""
    exposing, following = scratch.exposing, scratch.following
    discount, each_step = 1.0, math.exp(-rate * kinds.step)
    for age in range(kinds.contact.shape[1]):
        scratch.lines[DISCOUNT, age] = discount
        discount *= each_step

    # A kind of chain that died away at another rate may lead at this one.
    for x in range(rules.types):
        for age in range(exposing.shape[1]):
            exposing[x, age] = max(exposing[x, age], 1e-9 if rate else 1.0)

    count, cases, surge, factor = exposing.shape[1], 1.0, 1.0, 0.0
    noise = 1e-250 if follow_up.at_once else 1e-13  # Only follow-up takes differences.
    for generation in range(1, patience + 1):
        clear(following)
        for y in range(rules.types):
            clear(scratch.by_lag)
            never = 0.0
            for kind in range(len(kinds.weights)):
                never += transmit(kinds, rules, follow_up, y, kind, scratch)
            trace_forward(kinds.step, rules, follow_up, y, never, scratch)
        last, factor = factor, following[0, 0]
        if factor <= 0:
            return 0.0, surge, generation
        cases *= factor
        surge = max(surge, cases)
        # Half steps damp the cycles that near-perfect tracing sets up. They wait until every
        # chain of infection that must end has ended, which leaves an exact 0.
        pace = 1.0 if generation <= count else 0.5
        moved, scale, rising = 0.0, 1 / factor, False
        for x in range(rules.types):
            for age in range(count):
                change = following[x, age] * scale - exposing[x, age]
                # However small, a part that grows faster than the rest will take over.
                rising |= change > 1e-3 * exposing[x, age] + noise
                exposing[x, age] += pace * change
                moved += abs(change)
        if not rising and moved < SETTLED * count and abs(factor - last) < SETTLED * factor:
            return factor, surge, generation
    return math.nan, surge, patience


@helper
def _mean_age(kinds: Kinds, follow_up: FollowUp, scratch: Scratch) -> float:
    """Roughly, the mean age in days at which cases transmit."""
    total = moment = 0.0
    for kind in range(len(kinds.weights)):
        for age in range(1, kinds.contact.shape[1]):
            at_large = kinds.unreported[kind, age] * abs(scratch.exposing[0, age])
            weight = at_large * scratch.branches[0, kind, age]
            weight += follow_up.leak * scratch.branches[0, kind, 0]
            weight *= kinds.contact[kind, age] * kinds.unrecovered[age]
            total, moment = total + weight, moment + weight * age
    return kinds.step * moment / total
