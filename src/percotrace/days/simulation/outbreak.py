"""Outbreaks, event by event: the loop around the rules of process.py, and what it fetches ahead."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from percotrace.base.compiled import helper, kernel_in_place, prefetch
from percotrace.base.streams import U32, U64, bits, happens, uniform
from percotrace.days.simulation.adjacency import Adjacency, slots
from percotrace.days.simulation.event_queue import (
    KINDS,
    MEETINGS,
    EventQueue,
    has_upcoming,
    pop,
    restart,
    upcoming,
)
from percotrace.days.simulation.process import meet, plan_case, trace
from percotrace.days.simulation.rules import Rules
from percotrace.days.simulation.state import Outbreak, add_case, begin, is_case

CACHED_BITS = 2_000_000  # Up to so many people, all of `Outbreak.infected` stays in the cache.


@kernel_in_place
def run_outbreaks(
    graph: Adjacency,
    rules: Rules,
    practice: Any,
    outbreak: Outbreak,
    queue: EventQueue,
    key: U64,
    sizes: NDArray[np.int64],
    times_infected: NDArray[np.int64],
    stop: NDArray[np.uint8],
) -> None:
    """Run an outbreak for each entry of `sizes`, or until another thread sets `stop`.

    The last one's state stays in `outbreak`. `times_infected` counts by person, unless it is empty.
    """
    counts = outbreak.counts[0]
    for number in range(len(sizes)):
        if stop[0]:
            return
        begin(outbreak, bits(key, number))
        restart(queue, rules.shift, rules.pages, outbreak.draws[0]["tie_break"])
        _seed(rules, practice, outbreak)
        while counts["cases"] < rules.case_limit:
            if counts["planned"] < counts["cases"]:
                meetings = plan_case(graph, rules, practice, outbreak, queue)
                if not has_upcoming(queue):  # A small outbreak has no other way to look ahead.
                    for i in range(meetings):
                        met = graph.neighbours[outbreak.chosen[i]]
                        _fetch(graph, rules.traces, outbreak.records, met)
                continue
            now, kind, person, source = pop(queue, outbreak.infected)
            if now < 0:
                break
            counts["now"] = now
            if now > rules.until:
                break
            if has_upcoming(queue):
                _look_ahead(graph, rules, practice, outbreak, queue)
            if kind >= MEETINGS:
                meet(rules, practice, outbreak, kind, person, source)
            else:
                trace(graph, rules, practice, outbreak, queue, kind, person)
        sizes[number] = counts["cases"]
        if len(times_infected):
            for i in range(counts["cases"]):
                times_infected[outbreak.cases[i]] += 1


@helper
def _seed(rules: Rules, practice: Any, outbreak: Outbreak) -> None:
    """Pick people at random. A Poisson number of picks hits each person independently."""
    draws, people = outbreak.draws[0], len(outbreak.records)
    picks, elapsed, wanted = np.int64(0), 0.0, rules.initial_cases
    while outbreak.counts[0]["cases"] < wanted:
        if rules.seeding < math.inf:
            elapsed -= math.log1p(-uniform(draws["pick_gap"], picks))
            if elapsed >= rules.seeding:
                break
        person = U32(uniform(draws["pick"], picks) * people)
        picks += 1
        if practice is not None:
            if picks == people:  # There may be too few who can be infected.
                immune = 0
                for each in range(people):
                    immune += happens(draws["immune"], each, practice.immune)
                wanted = min(wanted, people - immune)
            if happens(draws["immune"], person, practice.immune):
                continue
        if not is_case(outbreak, person):
            add_case(practice, outbreak, person, person)


@helper
def _look_ahead(
    graph: Adjacency, rules: Rules, practice: Any, outbreak: Outbreak, queue: EventQueue
) -> None:
    """Fetch in stages what the next events will need, since a large graph is beyond any cache."""
    far, near, nearest = upcoming(queue)
    prefetch(graph.starts, far["person"])
    _fetch(graph, rules.traces, outbreak.records, near["person"])
    if len(outbreak.records) > CACHED_BITS:
        prefetch(outbreak.infected, far["person"] >> U32(6))
        for slot in slots(graph, nearest["person"]):
            prefetch(outbreak.infected, graph.neighbours[slot] >> U32(6))
    if rules.quarantine:
        prefetch(outbreak.home_until, near["person"])
    if practice is not None:
        prefetch(outbreak.histories, near["person"])
        prefetch(outbreak.home_until, near["source"])
    if rules.traces:
        prefetch(outbreak.records, near["source"])
        if nearest["due"] % KINDS < MEETINGS:
            for slot in slots(graph, nearest["person"]):
                prefetch(outbreak.records, graph.neighbours[slot])


@helper
def _fetch(graph: Adjacency, traces: bool, records: NDArray[Any], person: int) -> None:
    prefetch(graph.neighbours, graph.starts[person])
    prefetch(graph.neighbours, np.int64(graph.starts[person + U32(1)]) - 1)
    if traces:
        prefetch(records, person)
