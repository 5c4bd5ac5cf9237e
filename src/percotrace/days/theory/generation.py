"""One generation of the early epidemic, as a linear map of φ. docs/days-theory.md has its formulas.

`exposing[x, a]` is φ: the weight of new cases of type x that have had no notice from their
infector by age a. A *lag* counts the steps from a meeting to its maker's alarm.
"""

from typing import NamedTuple

from percotrace.base.compiled import helper
from percotrace.days.theory.follow_up import (
    RESULTS,
    UNFOUND,
    UNWARNED,
    FollowUp,
    follow,
    in_quarantine,
    untested,
)
from percotrace.days.theory.kinds import NEVER, Kinds
from percotrace.days.theory.rules import Rules, by_hand, link, share, split
from percotrace.days.theory.sums import add_correlation, add_scaled, between, multiply
from percotrace.networks.generating import Generating, edge_reach, edge_slope
from percotrace.networks.laws import Array

MIDWAY, DISCOUNT, INFECTING, UNALARMED, ALARMS, NO_ALARM, UNSEEN, PREVENTED, LINES = range(9)


class Scratch(NamedTuple):
    """Work space."""

    branches: Array  # by type, kind and age: weight · E[π̃ g′(1 − π̃ Y)]
    warned: Array  # Y, likewise
    courses: Array  # for each type and kind, a course of follow_up.py
    notifying: Array  # by receiver's type, sender's type and event: Σ weight · open · L
    exposing: Array
    following: Array  # the next generation's φ
    lines: Array  # by age: W̄, e^(−r s h), and what `transmit` notes of one kind
    by_lag: Array  # Σ J for meetings after, in and before the step at which a window opens
    silent: Array  # by lag: no notice has been sent to the case that the meeting infected
    zero: int  # the place of lag 0. Only a leak lets meetings come after the alarm.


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
                course = scratch.courses[y * len(kinds.weights) + kind]
                course[UNWARNED, age] = unwarned
                follow(follow_up, onset, course, age)
                if age:
                    # Without recursion a case's notices do not bear on its alarm.
                    now, then = (age - 1, age) if rules.recursive else (0, 0)
                    before = course[UNFOUND, now] * kinds.unreported[kind, age - 1]
                    after = course[UNFOUND, then] * kinds.unreported[kind, age]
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
def transmit(
    kinds: Kinds, rules: Rules, follow_up: FollowUp, y: int, kind: int, scratch: Scratch
) -> float:
    """Add one kind's J to `by_lag`. Returns the part of its Σ M that no alarm follows."""
    course, onset, lines = scratch.courses[0], kinds.onsets[kind], scratch.lines
    unrecovered, unreported, contact = (
        kinds.unrecovered,
        kinds.unreported[kind],
        kinds.contact[kind],
    )
    unwarned, unfound = course[UNWARNED], course[UNWARNED if follow_up.at_once else UNFOUND]
    multiply(unwarned, scratch.branches[y, kind], scratch.exposing[y])
    for age in range(0 if follow_up.at_once else len(unwarned)):
        follow(follow_up, onset, course, age)

    # Without recursion a case's notices bear on its meetings, and not on its alarm.
    infecting, unalarmed = lines[INFECTING, : len(contact)], unreported
    multiply(infecting, contact, lines[DISCOUNT])
    if rules.recursive:
        unalarmed = lines[UNALARMED, : len(unrecovered)]
        multiply(unalarmed, unreported, unfound)
    alarms, midway, no_alarm = lines[ALARMS], lines[MIDWAY], lines[NO_ALARM]
    for b in range(len(unrecovered) - 1):
        alarms[b] = midway[b] * max(unalarmed[b] - unalarmed[b + 1], 0.0)
    recoveries = 0.0
    for b in range(len(unrecovered) - 1, 0, -1):
        recoveries += (unrecovered[b - 1] - unrecovered[b]) * (unalarmed[b - 1] + unalarmed[b]) / 2
        no_alarm[b - 1] = recoveries

    never, leak = 0.0, follow_up.leak
    for s in range(len(contact) if leak else 0):
        leaked = leak * infecting[s] * unrecovered[s] * (1.0 if rules.recursive else unwarned[0])
        earlier = scratch.by_lag[0, scratch.zero - s :]
        for b in range(s if leaked else 0):
            earlier[b] += leaked * (unalarmed[b] - unalarmed[b + 1])
    opens = onset - int(follow_up.window)
    if follow_up.quarantine > 0 and not follow_up.at_once:
        never -= _keep_home(kinds, rules, follow_up, kind, opens, scratch)
    for s in range(0 if rules.recursive else len(contact)):
        infecting[s] *= leak * unwarned[0] + (1 - leak) * unfound[s]

    end = len(contact)
    for row in range(3 if rules.fore else 0):
        first = min(max(opens + 1 - row, 0), end) if row < 2 else 0
        if first < end:
            lags = scratch.by_lag[row, scratch.zero :]
            count = len(unrecovered) - first
            add_correlation(lags, infecting[first:end], alarms[first:], count)
        end = first
    for s in range(len(contact)):
        never += infecting[s] * (no_alarm[s] if rules.fore else unrecovered[s] * unalarmed[s])
    return never


@helper
def _keep_home(
    kinds: Kinds, rules: Rules, follow_up: FollowUp, kind: int, opens: int, scratch: Scratch
) -> float:
    """Take away the meetings that quarantine prevents: from V(s, s), or with recursion from J.

    Returns what they take from the meetings that no alarm follows.
    """
    course, lines, unrecovered = scratch.courses[0], scratch.lines, kinds.unrecovered
    # From this age on, monitoring has found everyone in follow-up.
    seen = min(kinds.onsets[kind] + 1 if follow_up.monitoring else NEVER, len(unrecovered))
    unseen, prevented = lines[UNSEEN], lines[PREVENTED]
    for b in range(len(unrecovered)):
        unseen[b] = kinds.unreported[kind, b] * (b < seen)
    total = 0.0
    for s in range(min(seen, kinds.contact.shape[1])):
        quarantined, results = in_quarantine(follow_up, course, s), course[RESULTS, s:]
        at_home, meeting = (
            untested(quarantined, results[0]),
            (1 - follow_up.leak) * lines[INFECTING, s],
        )
        if not rules.recursive:
            course[UNFOUND, s] = max(course[UNFOUND, s] - at_home, 0.0)
            continue
        total += meeting * unrecovered[s] * unseen[s] * at_home
        lags = scratch.by_lag[min(max(opens + 1 - s, 0), 2), scratch.zero :]
        midway, later = lines[MIDWAY, s:], unseen[s:]
        for i in range(min(seen, len(unrecovered) - 1) - s if meeting * rules.fore else 0):
            before = later[i] * untested(quarantined, results[i])
            after = later[i + 1] * untested(quarantined, results[i + 1])
            lags[i] -= meeting * midway[i] * (before - after)
            prevented[i] += meeting * midway[i] * (before - after)
    for i in range(len(prevented)):
        total, prevented[i] = total - prevented[i], 0.0
    return total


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
            silent[i] = max(later, 0.0)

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
