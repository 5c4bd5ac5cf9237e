"""The rules of the process.

1. A case meets each neighbour once, and may infect them (`plan_case`, `meet`).
2. It may report, which isolates it and raises its alarm (`plan_case`).
3. An alarm sends notices at home, by app and by hand (`_raise_alarm`, `_is_notified`).
4. A notice puts an uninfected person in quarantine, and starts a case's follow-up (`_deliver`).
5. Follow-up may find a case, which isolates it and may raise its alarm (`_follow_up`).

All that a case will do by itself is drawn when it is infected. So to recover, to report or to be
found is no event, but a time in the case's record, against which events are checked.

Where `practice` is None, the compiler drops all that stands under `if practice is not None`.
What is left is the best case.
"""

import math
from typing import Any

import numpy as np

from percotrace.base.compiled import helper
from percotrace.base.streams import U64, bits, happens
from percotrace.days.simulation.adjacency import Adjacency, is_home, slots
from percotrace.days.simulation.chance import has_app, is_positive, meeting_age, symptoms_at
from percotrace.days.simulation.clock import DAY, NEVER, quantile
from percotrace.days.simulation.event_queue import MEETINGS, EventQueue, push
from percotrace.days.simulation.rules import UNLIMITED, Practice, Rules
from percotrace.days.simulation.state import (
    Outbreak,
    add_case,
    changes_at,
    count_quarantine,
    is_case,
    record_of,
    stay_home,
)

# The kinds of event, in their order at one time. An alarm is an event only if it needs a place.
# As NumPy numbers they share one type, so a function is not compiled anew for each.
ALARM, AT_HOME, BY_APP, BY_HAND, ALARM_OF_FOUND = np.arange(5)
MEETING, LEAKING_MEETING = MEETINGS + np.arange(2)  # The second takes place whatever the measures.


@helper
def plan_case(
    graph: Adjacency, rules: Rules, practice: Any, outbreak: Outbreak, queue: EventQueue
) -> int:
    """Draw the next new case's recovery, report and meetings. Gives how many slots are `chosen`."""
    counts, draws = outbreak.counts[0], outbreak.draws[0]
    now, person = counts["now"], outbreak.cases[U64(counts["planned"])]
    case = outbreak.records[record_of(outbreak, counts["planned"], rules.traces)]
    counts["planned"] += 1

    recovers = now + int(quantile(rules.recovery, bits(draws["recovery"], person)))
    incubation, reports, infectiousness = 0, NEVER, 1.0
    if rules.reporting or practice is not None:
        incubation = int(quantile(rules.incubation, bits(draws["incubation"], person)))
        due = now + incubation + rules.report_delay
        willing = happens(draws["reports"], person, rules.reporting)
        if practice is not None:
            symptoms = symptoms_at(practice, draws, person, now + incubation)
            slowness = quantile(practice.report_delay, bits(draws["report_delay"], person))
            due = now + incubation + int(rules.report_delay * slowness)
            willing &= (symptoms != NEVER) & (due >= practice.start_day)
            infectiousness = quantile(
                practice.infectiousness, bits(draws["infectiousness"], person)
            ) * (practice.asymptomatic_infectiousness if symptoms == NEVER else 1.0)
            outbreak.histories[person]["incubation"] = incubation
        reports += (due - NEVER) * (willing & (due < recovers))
    case["infected"], case["recovers"] = now, recovers
    case["isolated"] = case["alarm"] = reports
    if rules.traces:
        _raise_alarm(graph, rules, practice, outbreak, queue, person, ALARM)

    if practice is not None and rules.quarantine and now < outbreak.home_until[person]:
        count_quarantine(outbreak, now, outbreak.home_until[person], -1)  # Infected in quarantine.
        _follow_up(graph, rules, practice, outbreak, queue, person)

    chosen, count = outbreak.chosen, 0
    for slot in slots(graph, person):
        neighbour, weight = graph.neighbours[slot], graph.weights[slot] if rules.weighted else 1.0
        if practice is not None:
            weight *= practice.home_weight if is_home(graph, slot) else 1.0
            weight *= infectiousness
        chance = rules.pi if weight == 1 else -math.expm1(-rules.hazard * weight) if weight else 0
        chosen[U64(count)] = slot
        count += happens(draws["transmits"], slot, chance) & (not is_case(outbreak, neighbour))
    for i in range(count):
        slot, kind = chosen[i], MEETING
        neighbour = graph.neighbours[slot]
        time = now + meeting_age(rules, practice, draws, slot, incubation)
        infects = time < min(recovers, reports)
        if practice is not None:
            leak = practice.home_leak if is_home(graph, slot) else practice.leak
            if happens(draws["leaks"], slot, leak):
                kind, infects = LEAKING_MEETING, time < recovers
            infects &= not happens(draws["immune"], neighbour, practice.immune)
        push(queue, time, kind, neighbour, person, infects)
    return count


@helper
def meet(
    rules: Rules, practice: Any, outbreak: Outbreak, kind: int, person: int, source: int
) -> None:
    """A meeting infects, unless isolation or a quarantine has come between."""
    now = outbreak.counts[0]["now"]
    if is_case(outbreak, person):
        return
    if kind == MEETING and rules.traces:
        if outbreak.records[source]["isolated"] <= now:
            return
        if rules.quarantine and now < outbreak.home_until[person]:
            return
        if practice is not None and rules.quarantine and now < outbreak.home_until[source]:
            return
    add_case(practice, outbreak, person, source)


@helper
def trace(
    graph: Adjacency,
    rules: Rules,
    practice: Any,
    outbreak: Outbreak,
    queue: EventQueue,
    kind: int,
    sender: int,
) -> None:
    """An alarm takes its place, or all of its notices of one kind arrive."""
    counts = outbreak.counts[0]
    now = counts["now"]
    delay = rules.app_delay if kind == BY_APP else rules.trace_delay if kind == BY_HAND else 0
    if outbreak.records[sender]["alarm"] != now - delay:
        return  # The case was found before this report, and nobody raises a second alarm.
    if kind in (ALARM, ALARM_OF_FOUND):
        if counts["day"] != now // DAY:
            counts["day"], counts["alarms"] = now // DAY, 0
        counts["alarms"] += 1
        has_place = counts["alarms"] <= rules.daily_capacity
        push(queue, now + rules.trace_delay, BY_HAND, sender, sender, has_place)
        return
    draws, chosen, count = outbreak.draws[0], outbreak.chosen, 0
    sender_has_app = has_app(graph, rules, practice, draws, sender)
    for slot in slots(graph, sender):
        receiver = graph.neighbours[slot]
        by_app = sender_has_app and has_app(graph, rules, practice, draws, receiver)
        by_hand = happens(draws["reached"], slot, rules.coverage) & (not by_app)
        sent = by_app if kind == BY_APP else by_hand
        if practice is not None:
            sent = _is_notified(graph, rules, practice, outbreak, kind, sender, slot, sent)
        chosen[U64(count)] = receiver
        count += sent
    arrived = 0
    for i in range(count):
        arrived += _deliver(graph, rules, practice, outbreak, queue, sender, chosen[i])
    changes_at(outbreak, now)["traced"] += arrived


@helper
def _raise_alarm(
    graph: Adjacency,
    rules: Rules,
    practice: Any,
    outbreak: Outbreak,
    queue: EventQueue,
    person: int,
    kind: int,
) -> None:
    """Queue what follows from the alarm in a case's record, if it has one."""
    time = outbreak.records[person]["alarm"]
    if practice is not None and practice.home_coverage:
        push(queue, time, AT_HOME, person, person, time != NEVER)
    if has_app(graph, rules, practice, outbreak.draws[0], person):
        push(queue, time + rules.app_delay, BY_APP, person, person, time != NEVER)
    if rules.coverage:
        unlimited = rules.daily_capacity == UNLIMITED
        wait, event = (rules.trace_delay, BY_HAND) if unlimited else (0, kind)
        push(queue, time + wait, event, person, person, time != NEVER)


@helper
def _is_notified(
    graph: Adjacency,
    rules: Rules,
    practice: Practice,
    outbreak: Outbreak,
    kind: int,
    sender: int,
    slot: int,
    in_best_case: bool,
) -> bool:
    """Whether an edge carries a notice of this kind, given households and the window."""
    draws = outbreak.draws[0]
    if practice.tells_home and is_home(graph, slot):
        told = happens(draws["told"], slot, practice.home_coverage)
        return told if kind == AT_HOME else kind == BY_APP and in_best_case and not told
    if kind != BY_HAND or not in_best_case or practice.window == NEVER:
        return in_best_case and kind != AT_HOME
    case, history = outbreak.records[sender], outbreak.histories[sender]
    symptoms = symptoms_at(practice, draws, sender, case["infected"] + history["incubation"])
    met = case["infected"]
    if graph.neighbours[slot] != history["infector"]:
        met += meeting_age(rules, practice, draws, slot, history["incubation"])
    return met >= min(symptoms, case["alarm"]) - practice.window


@helper
def _deliver(
    graph: Adjacency,
    rules: Rules,
    practice: Any,
    outbreak: Outbreak,
    queue: EventQueue,
    sender: int,
    receiver: int,
) -> bool:
    """Whether a notice arrives, and is not dropped for its direction."""
    now, infected = outbreak.counts[0]["now"], is_case(outbreak, receiver)
    if rules.forward != rules.backward:
        records = outbreak.records
        backward = infected and records[receiver]["infected"] < records[sender]["infected"]
        if backward != rules.backward:
            return False
    draws = outbreak.draws[0]
    if practice is not None and not happens(draws["adheres"], receiver, practice.adherence):
        return True
    if infected:
        _follow_up(graph, rules, practice, outbreak, queue, receiver)
    elif rules.quarantine:
        start = max(now, outbreak.home_until[receiver])
        count_quarantine(outbreak, start, now + rules.quarantine, 1)
        stay_home(outbreak, receiver, now + rules.quarantine)
    return True


@helper
def _follow_up(
    graph: Adjacency,
    rules: Rules,
    practice: Any,
    outbreak: Outbreak,
    queue: EventQueue,
    person: int,
) -> None:
    """A case's one quarantine and test, and its monitoring. The best case finds it at once."""
    case, now = outbreak.records[person], outbreak.counts[0]["now"]
    at_large_until, found = min(case["recovers"], case["isolated"]), now
    if practice is not None:
        draws, history = outbreak.draws[0], outbreak.histories[person]
        if now >= at_large_until or history["followed"]:
            return
        history["followed"] = True
        if rules.quarantine:
            stay_home(outbreak, person, now + rules.quarantine)
        tested, found = now + practice.test_day, NEVER
        if is_positive(practice, draws, person, tested - case["infected"]):
            found = tested + practice.test_delay
        if practice.monitoring:
            symptoms = symptoms_at(
                practice, draws, person, case["infected"] + history["incubation"]
            )
            found = min(found, max(symptoms, now))
    in_time = found < at_large_until
    case["isolated"] += (found - case["isolated"]) * in_time
    if rules.recursive and in_time:
        case["alarm"] = found
        kind = ALARM if found == now else ALARM_OF_FOUND
        _raise_alarm(graph, rules, practice, outbreak, queue, person, kind)
