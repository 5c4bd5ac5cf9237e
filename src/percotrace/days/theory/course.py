"""The whole epidemic on one grid, step by step. state.py names the symbols."""

from percotrace.base.compiled import helper, kernel
from percotrace.days.theory.ages import Ages
from percotrace.days.theory.notices import alarm, guess, receive, send
from percotrace.days.theory.rules import Rules, share, split
from percotrace.days.theory.state import (
    CASE,
    CHILD,
    DETECTED,
    EXPOSED,
    EXPOSING,
    FREE_SEEDS,
    NEIGHBOUR,
    PASSES,
    SPENT,
    UNDETECTED,
    State,
)
from percotrace.days.theory.sums import copy, correlate
from percotrace.networks.generating import Generating, edge_reach, edge_slope
from percotrace.networks.laws import Array

ENDED = 1e-5  # undetected cases, as a share of the seeds
ROUNDING = 1e-17
MOST_PASSES = 300  # reached only at the step where one cascade first spans the network


@kernel
def advance(
    g: Generating,
    g_p: Generating,
    ages: Ages,
    rules: Rules,
    seeds: float,
    state: State,
    first: int,
    records: Array,
) -> int:
    """Fill `records` from step `first` on. Returns the row at which the epidemic ended, or -1.

    A row has four shares: infected, undetected except for the seeds, detected, and the seeds
    that have had no report or notice. Seeds are apart since they may all recover at once.
    """
    # Notices that arrive within their own step can set off further alarms in it.
    by_hand = rules.coverage > 0 and split(rules.trace_delay, ages.step)[0] == 0
    by_app = rules.types > 1 and split(rules.app_delay, ages.step)[0] == 0
    cascades = rules.recursive and (by_hand or by_app)
    for row in range(len(records)):
        t = first + row
        now, then = state.cohorts[t % 2], state.cohorts[1 - t % 2]
        count = min(t + 1, len(ages.unrecovered) - 1)
        _infect(g, g_p, ages, rules, seeds, state, t, now)
        if _record(g, ages, rules, seeds, state, t, now, records[row]):
            return row

        if rules.fore or rules.back:
            if cascades:
                guess(state.notices, t)
            if not rules.recursive:
                send(ages, rules, state, t, now, then, count)
            for passes in range(1, MOST_PASSES + 1):
                state.totals[PASSES] += 1
                receive(ages.step, rules, state.notices, t, now, then, count)
                _evaluate(g_p, rules, seeds, t + 1, then, NEIGHBOUR, 1, count + 1)
                moved = send(ages, rules, state, t, now, then, count) if rules.recursive else 0.0
                # Late in an epidemic, rounding errors may be all that still moves.
                if not cascades or moved < ROUNDING * passes**3:
                    break
            _evaluate(g, rules, seeds, t + 1, then, CASE, 1, count + 1)
        else:
            copy(then[NEIGHBOUR, 0, 1 : count + 1], now[NEIGHBOUR, 0])
            copy(then[CASE, 0, 1 : count + 1], now[CASE, 0])

        isolated = 0.0
        for x in range(rules.types):
            before, after = now[CASE, x], then[CASE, x, 1:]
            for age in range(count):
                isolated += share(rules, x) * alarm(ages, age, before[age], after[age])
        state.totals[DETECTED] += isolated
    return -1


@helper
def _infect(
    g: Generating,
    g_p: Generating,
    ages: Ages,
    rules: Rules,
    seeds: float,
    state: State,
    t: int,
    now: Array,
) -> None:
    """Add the cohort of age 0: those whom the cases at large infect at this step."""
    contacts, exposing = state.lines[1, : len(ages.contact)], 0.0
    waiting = state.infectors.shape[1]
    for y in range(rules.types):
        for age in range(len(contacts)):
            contacts[age] = rules.pi * ages.contact[age] * now[NEIGHBOUR, y, age]
            at_large = ages.unreported[age] * ages.unrecovered[age]
            exposing += share(rules, y) * contacts[age] * at_large
        if waiting:
            correlate(state.infectors[y, t % waiting], contacts, state.reports, waiting)

    now[SPENT, :, 0], now[EXPOSING, :, 0] = state.totals[EXPOSED], exposing
    state.totals[EXPOSED] += exposing
    _evaluate(g_p, rules, seeds, t, now, NEIGHBOUR, 0, 1)
    _evaluate(g, rules, seeds, t, now, CASE, 0, 1)
    for plane in (NEIGHBOUR, CHILD):
        for x in range(0 if rules.recursive else rules.types):
            history = state.at_infection[plane - NEIGHBOUR, x]
            for age in range(len(history) - 1, 0, -1):
                history[age] = history[age - 1]
            history[0] = now[plane, x, 0]


@helper
def _evaluate(
    gamma: Generating,
    rules: Rules,
    seeds: float,
    t: int,
    cohorts: Array,
    plane: int,
    first: int,
    end: int,
) -> None:
    """N[Γ] from θ and φ, for the ages from `first` to `end`. With NEIGHBOUR comes CHILD."""
    others = rules.susceptible * (1 - seeds)
    for x in range(cohorts.shape[1]):
        spent, exposing = cohorts[SPENT, x, first:end], cohorts[EXPOSING, x, first:end]
        infected, child = cohorts[plane, x, first:end], cohorts[CHILD, x, first:end]
        for i in range(len(spent)):
            reached = edge_reach(gamma, spent[i] + exposing[i])
            if exposing[i] < 1e-9 * spent[i]:
                # The difference below would be mostly rounding error.
                infected[i] = others * exposing[i] * edge_slope(gamma, spent[i])
            else:
                infected[i] = others * (reached - edge_reach(gamma, spent[i]))
            if first + i == t:
                infected[i] = rules.susceptible * seeds * (1 - reached)
            if plane == NEIGHBOUR:
                child[i] = others * (1 - reached)


@helper
def _record(
    g: Generating,
    ages: Ages,
    rules: Rules,
    seeds: float,
    state: State,
    t: int,
    now: Array,
    record: Array,
) -> bool:
    """Write down this step's shares, and tell whether the epidemic has ended."""
    totals, oldest = state.totals, len(ages.unrecovered) - 1
    # A step stands for the cell around it, so half of its infections are still to come.
    to_come = now[CASE, 0, 0] / 2 if t > 0 else 0.0
    others, free_seeds = -to_come, 0.0
    for x in range(rules.types):
        for age in range(min(t, oldest)):
            at_large = ages.unreported[age] * ages.unrecovered[age]
            others += share(rules, x) * now[CASE, x, age] * at_large
        if t <= oldest:
            free_seeds += share(rules, x) * now[CASE, x, t] * ages.unreported[t]
    if t <= oldest:
        totals[FREE_SEEDS] = free_seeds
    record[0] = rules.susceptible * (seeds + (1 - seeds) * edge_reach(g, totals[EXPOSED])) - to_come
    record[1], record[2], record[3] = others, totals[DETECTED], totals[FREE_SEEDS]

    before = totals[UNDETECTED]
    totals[UNDETECTED] = abs(others + free_seeds * ages.unrecovered[min(t, oldest)])
    return t > 0 and totals[UNDETECTED] <= before <= ENDED * seeds * rules.susceptible
