"""One generation of the early epidemic, as a linear map of φ. docs/days-theory.md has its formulas.

`exposing[x, a]` is φ: the weight of new cases of type x that have had no notice from their
infector by age a. A *lag* counts the steps from a meeting to its maker's alarm.
"""

from typing import NamedTuple

import numpy as np

from percotrace.base.compiled import helper
from percotrace.days.theory.follow_up import (
    RESULTS,
    UNFOUND,
    UNWARNED,
    FollowUp,
    follow,
    in_quarantine,
    unseen,
    untested,
)
from percotrace.days.theory.kinds import NEVER, Kinds
from percotrace.days.theory.rules import Rules, by_hand, link, share, split
from percotrace.days.theory.sums import PADDING, add_correlation, add_scaled, between
from percotrace.networks.generating import Generating, edge_reach, edge_slope
from percotrace.networks.laws import Array

DISCOUNT, INFECTING, RAISED, ALARMS, NO_ALARM, MIDWAY, UNSEEN = range(7)


class Scratch(NamedTuple):
    """Work space."""

    branches: Array  # by type, kind and age: weight · E[π̃ g′(1 − π̃ Y)]
    warned: Array  # Y, likewise
    courses: Array  # by type and kind, each a course of follow_up.py
    notifying: Array  # by receiver's type, sender's type and event: Σ weight · open · L
    exposing: Array
    following: Array  # the next generation's φ
    lines: Array  # by age: e^(−r s h), and what `transmit` notes of one kind
    by_lag: Array  # Σ J for meetings after, in and before the step at which a window opens
    silent: Array  # by lag: no notice has been sent to the case that the meeting infected
    zero: int  # the place of lag 0. Only a leak lets meetings come after the alarm.


def scratch_for(kinds: Kinds, rules: Rules, follow_up: FollowUp) -> Scratch:
    """Work space for a grid."""
    (rows, contacts), ages, types = kinds.contact.shape, len(kinds.unrecovered), rules.types
    # Without recursion, notices cease to matter to a case after its last contact.
    count, zero = ages if rules.recursive else contacts, contacts * (follow_up.leak > 0)
    lines = np.zeros((7, ages + PADDING))
    lines[MIDWAY, : ages - 1] = (kinds.unrecovered[:-1] + kinds.unrecovered[1:]) / 2
    return Scratch(
        np.zeros((types, rows, count)),
        np.zeros((types, rows, count)),
        np.zeros((types, rows, 5, count)),
        np.zeros((types, types, count)),
        np.ones((types, count)),
        np.zeros((types, count)),
        lines,
        np.zeros((3, zero + ages)),
        np.zeros(zero + ages),
        zero,
    )


@helper
def count_branches(
    g_p: tuple[Generating, Generating],
    draws: Array,
    kinds: Kinds,
    rules: Rules,
    follow_up: FollowUp,
    exposed: float,
    scratch: Scratch,
) -> None:
    """Fill in `branches`: a case's other edges, counted only if none has sent it a notice."""
    warned, notifying = scratch.warned, scratch.notifying
    for age in range(warned.shape[2]):
        for y in range(rules.types):
            last, last_symptoms = -1.0, -1
            unwarned = slope = alarms = within_window = 0.0
            for kind in range(len(kinds.weights)):
                onset, weight = kinds.onsets[kind], kinds.weights[kind]
                if age:
                    warned[y, kind, age] += warned[y, kind, age - 1]
                # Neighbouring kinds often have the same Y, and the mean over draws is costly.
                if warned[y, kind, age] != last or int(onset < NEVER) != last_symptoms:
                    last, last_symptoms = warned[y, kind, age], int(onset < NEVER)
                    unwarned, slope = _over_draws(g_p[y], draws[last_symptoms], exposed, last)
                scratch.branches[y, kind, age] = weight * slope
                course = scratch.courses[y, kind]
                course[UNWARNED, age] = unwarned
                follow(follow_up, onset, course, age)
                if age:
                    before, after = _unalarmed(kinds, rules, course, kind, age - 1)
                    alarm = weight * scratch.lines[MIDWAY, age - 1] * (before - after)
                    early = min(max(follow_up.window - (age - 1), 0.0), 1.0)
                    if follow_up.window < NEVER and onset < age:
                        early = kinds.in_window[kind]
                    alarms, within_window = alarms + alarm, within_window + early * alarm
            for x in range(rules.types if age else 0):
                notifying[x, y, age - 1] = within_window if by_hand(x, y) else alarms

        for x in range(rules.types if rules.back else 0):
            arriving = 0.0
            for y in range(rules.types):
                chance, delay = link(rules, x, y)
                first, weights = split(delay, kinds.step)
                for i in range(min(3, age - first)):
                    sent = notifying[x, y, age - 1 - first - i]
                    arriving += share(rules, y) * chance * weights[i] * sent
            for kind in range(len(kinds.weights)):
                add_scaled(warned[x, kind, age + 1 :], arriving, kinds.contact[kind, 1:])


@helper
def _over_draws(g: Generating, draws: Array, exposed: float, warned: float) -> tuple[float, float]:
    """E g(1 − π̃ Y) and E π̃ g′(1 − π̃ Y)."""
    unwarned, slope = 1.0, 0.0
    for node in range(draws.shape[1]):
        chance, weight = draws[0, node], draws[1, node]
        unwarned -= weight * edge_reach(g, exposed + chance * warned)
        slope += weight * chance * max(edge_slope(g, exposed + chance * warned), 0.0)
    return unwarned, slope


@helper
def _unalarmed(kinds: Kinds, rules: Rules, course: Array, kind: int, b: int) -> tuple[float, float]:
    """The weight that has raised no alarm, before event b and after it. They differ by D(0, b)."""
    # Without recursion a case's notices do not bear on its alarm.
    before, after = (b, b + 1) if rules.recursive else (0, 0)
    unreported = kinds.unreported[kind]
    return course[UNFOUND, before] * unreported[b], course[UNFOUND, after] * unreported[b + 1]


@helper
def transmit(
    kinds: Kinds, rules: Rules, follow_up: FollowUp, y: int, kind: int, scratch: Scratch
) -> tuple[float, float]:
    """Add one kind's J to `by_lag`. Returns its Σ M, and the part of that which no alarm follows.

    That part leaves quarantine out.
    """
    course, onset, leak = scratch.courses[0, 0], kinds.onsets[kind], follow_up.leak
    lines, unrecovered, unreported = scratch.lines, kinds.unrecovered, kinds.unreported[kind]
    for age in range(course.shape[1]):
        course[UNWARNED, age] = scratch.branches[y, kind, age] * scratch.exposing[y, age]
        follow(follow_up, onset, course, age)
    everyone = course[UNWARNED, 0]
    if everyone == 0:
        return 0.0, 0.0
    recoveries = 0.0
    for b in range(len(unrecovered) - 2, -1, -1):
        before, after = _unalarmed(kinds, rules, course, kind, b)
        recoveries += (unrecovered[b] - unrecovered[b + 1]) * (before + after) / 2
        lines[RAISED, b], lines[NO_ALARM, b] = max(before - after, 0.0), recoveries
        lines[ALARMS, b] = lines[MIDWAY, b] * lines[RAISED, b]

    quarantines = follow_up.quarantine > 0 and not follow_up.at_once
    for b in range(len(unrecovered) if quarantines else 0):
        lines[UNSEEN, b] = unreported[b] * unseen(follow_up, onset, b)
    contacts, opens = kinds.contact.shape[1], onset - int(follow_up.window)
    total = never = 0.0
    for s in range(contacts):
        meeting = lines[INFECTING, s] = kinds.contact[kind, s] * lines[DISCOUNT, s]
        if meeting == 0:
            continue
        free = course[UNFOUND, s]
        if quarantines and unseen(follow_up, onset, s):
            quarantined = in_quarantine(follow_up, course, s)
            free = max(free - untested(quarantined, course[RESULTS, s]), 0.0)
            if rules.recursive and rules.fore:
                last = min(onset + 1 if follow_up.monitoring else NEVER, len(unrecovered) - 1)
                lags = scratch.by_lag[min(max(opens - s + 1, 0), 2), scratch.zero :]
                _keep_home(lags[: last - s], (1 - leak) * meeting, quarantined, course, lines, s)
        total += meeting * unrecovered[s] * (leak * everyone + (1 - leak) * unreported[s] * free)
        if not rules.recursive:
            lines[INFECTING, s] *= leak + (1 - leak) * free / everyone
        never += lines[INFECTING, s] * lines[NO_ALARM, s]
        if leak and rules.fore:
            earlier = scratch.by_lag[0, scratch.zero - s : scratch.zero]
            add_scaled(earlier, leak * meeting * unrecovered[s], lines[RAISED])

    end = contacts
    for row in range(3 if rules.fore else 0):
        first = min(max(opens + 1 - row, 0), contacts) if row < 2 else 0
        lags, infecting = scratch.by_lag[row, scratch.zero :], lines[INFECTING, first:end]
        add_correlation(lags, infecting, lines[ALARMS, first:], len(unrecovered) - first)
        end = first
    return total, never


@helper
def _keep_home(
    lags: Array,
    meeting: float,
    quarantined: tuple[float, float, float],
    course: Array,
    lines: Array,
    s: int,
) -> None:
    """Take from J(s, ·) the alarms of those who were in quarantine at s."""
    midway, unseen_at, results = lines[MIDWAY, s:], lines[UNSEEN, s:], course[RESULTS, s:]
    for i in range(len(lags)):
        before = unseen_at[i] * untested(quarantined, results[i])
        after = unseen_at[i + 1] * untested(quarantined, results[i + 1])
        lags[i] -= meeting * midway[i] * (before - after)


@helper
def trace_forward(
    step: float, rules: Rules, follow_up: FollowUp, y: int, never: float, scratch: Scratch
) -> None:
    """Add to the next φ the cases of one type of infector: its notice is not sent, or yet to come.

    This adds the chances of no notice and of a later one. Subtracting the chance of an earlier
    one would leave rounding errors, which outgrow a small eigenvalue.
    """
    by_lag, silent, zero = scratch.by_lag, scratch.silent, scratch.zero
    for x in range(rules.types):
        # A window closes to a meeting that came so long before both the onset and the alarm.
        window = follow_up.window if by_hand(x, y) else 2.0 * NEVER
        part, limit = window - int(window), zero + int(window)
        later, closed = never, 0.0
        for i in range(len(silent) - 1, -1, -1):
            inside, edge, outside = by_lag[0, i], by_lag[1, i], by_lag[2, i]
            if i >= limit:
                still_open = part * (edge + outside * (i == limit))
                closed += edge + outside - still_open
                edge, outside = still_open, 0.0
            later += inside + edge + outside
            silent[i] = later

        chance, delay = link(rules, x, y)
        chance *= rules.fore
        first, weights = split(delay, step)
        unwarned, unsent = scratch.following[x, 1:], closed + (1 - chance) * silent[0]
        scratch.following[x, 0] += share(rules, y) * (closed + silent[0])
        for i in range(3 if chance > 0 else 0):
            weight, start = chance * weights[i], zero + 1 - first - i
            # A quarantine that is over before the meeting starts no follow-up.
            unsent += weight * (silent[0] - between(silent, start - 1 - follow_up.quarantine))
            for age in range(min(-start, len(unwarned))):
                unwarned[age] += share(rules, y) * weight * silent[0]
            add_scaled(
                unwarned[max(-start, 0) :], share(rules, y) * weight, silent[max(start, 0) :]
            )
        for age in range(len(unwarned)):
            unwarned[age] += share(rules, y) * unsent
