"""Outbreaks on one graph after another, and what is counted of them."""

import weakref
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from percotrace.base.compiled import kernel, prefetch
from percotrace.base.errors import InputError
from percotrace.base.limits import MAX_DAYS
from percotrace.base.streams import stream_keys
from percotrace.days.simulation.adjacency import adjacency
from percotrace.days.simulation.clock import DAY, END_OF_TIME, first_day_from
from percotrace.days.simulation.event_queue import EventQueue, allocate_queue, overflowed
from percotrace.days.simulation.outbreak import run_outbreaks
from percotrace.days.simulation.rules import Rules
from percotrace.days.simulation.state import (
    COUNTED,
    Changes,
    Outbreak,
    allocate_outbreak,
    changes_at,
    no_changes,
    record_of,
)
from percotrace.networks.configuration import ConfigurationModel
from percotrace.networks.drawing import GraphKeys
from percotrace.networks.graph import Graph

Counts = NDArray[np.int64]
Room = tuple[Outbreak, EventQueue]
_NOBODY = np.empty(0, np.int64)
# Fresh memory for a large graph costs more than its small outbreaks do, so a given one keeps it.
_SPARE: weakref.WeakKeyDictionary[Graph, list[Room]] = weakref.WeakKeyDictionary()


class Outcome(NamedTuple):
    """How one epidemic ended, in people, notices and days."""

    infected: int
    detected: int
    traced: int
    quarantine_days: float
    peak_day: int
    peak_incidence: int


class Simulator:
    """The process on a network. After `start`, all rules meet the same graph and draws."""

    def __init__(
        self, network: ConfigurationModel | Graph, n: int, seed: int, stop: Any = None
    ) -> None:
        self._network, self._n, self._seed = network, n, seed
        self._stop = np.zeros(1, np.uint8) if stop is None else stop
        self._slots = -1

    def start(self, replicate: int) -> None:
        """Take up the graph and the draws of this replicate."""
        *for_graph, self.key = stream_keys(
            self._seed, self._n, replicate, (*GraphKeys._fields, "outbreaks")
        )
        self.graph = adjacency(self._network, self._n, GraphKeys(*for_graph))
        if self._slots < len(self.graph.neighbours):
            self._slots = len(self.graph.neighbours) * 9 // 8
            self.outbreak, self._queue = self._room()

    def sizes(self, rules: Rules, outbreaks: int) -> Counts:
        """The cases in each of so many outbreaks. One that reaches the case limit stops there."""
        return self._run(rules, outbreaks, _NOBODY, no_changes(1))

    def times_infected(self, rules: Rules, outbreaks: int) -> Counts:
        """For each person, in how many of so many outbreaks they are infected."""
        times = np.zeros(self._n, np.int64)
        self._run(rules, outbreaks, times, no_changes(1))
        return times

    def outcome(self, rules: Rules) -> Outcome:
        """The end of one epidemic."""
        totals = no_changes(1)
        self._run(rules, 1, _NOBODY, totals)
        peak_day, peak_incidence, _ = _count_cases(self.outbreak, rules.traces)
        quarantine_days = self.outbreak.counts[0]["quarantine_days"]
        infected, _, detected, traced, _ = totals[0].item()
        return Outcome(infected, detected, traced, quarantine_days, peak_day, peak_incidence)

    def course(self, rules: Rules) -> dict[str, Counts]:
        """One epidemic's counts by day, up to the rules' last day or to a day of rest."""
        open_ended = rules.until == END_OF_TIME
        days = 1 + (MAX_DAYS if open_ended else rules.until // DAY)
        changes = no_changes(days + 1)
        self._run(rules, 1, _NOBODY, changes)
        *_, latest = _count_cases(self.outbreak, rules.traces)
        latest = max(latest, self.outbreak.counts[0]["now"] + rules.quarantine)
        changes = changes[: latest // DAY + 3]
        # Incidence comes to rest a day after the last infection.
        moves = changes != no_changes(1)
        moves[2:] |= changes["infected"][1:-1] > 0
        length = 1 + np.flatnonzero(moves).max(initial=0)
        if open_ended and length > days:
            raise InputError(
                f"an epidemic lasted over {MAX_DAYS:,} days, which is the limit of a course. "
                "Set days, or ask for its outcome."
            )
        changes = changes[: min(length, days)]
        incidence = np.append(0, changes["infected"][1:])
        return {name: changes[name].cumsum() for name in COUNTED} | {"incidence": incidence}

    def _room(self) -> Room:
        spare = _SPARE.setdefault(self._network, []) if isinstance(self._network, Graph) else []
        try:
            room = spare.pop()
        except IndexError:
            # A meeting for each edge, and for each case two alarms with three kinds of notice.
            most = self._slots // 2 + 6 * self._n
            room = allocate_outbreak(self._n, self._slots), allocate_queue(most)
        if isinstance(self._network, Graph):
            weakref.finalize(self, spare.append, room)
        return room

    def _app_holders(self, share: float) -> dict[str, Any]:
        """The degree at which the best connected reach this share, and their chance there."""
        people = np.bincount(np.diff(self.graph.starts))
        above = self._n - people.cumsum()
        degree = int(np.argmax((above <= share * self._n) & (people > 0)))
        chance = (share * self._n - above[degree]) / people[degree]
        return {"app_degree": degree, "app_chance": float(chance)}

    def _run(
        self, rules: Rules, outbreaks: int, times_infected: Counts, changes: Changes
    ) -> Counts:
        # The kernel checks no index, and would look for first cases for ever.
        assert rules.initial_cases <= self._n
        assert not rules.weighted or len(self.graph.weights) == len(self.graph.neighbours)
        sizes = np.zeros(outbreaks, np.int64)
        practice, rules = rules.practice, rules._replace(practice=None)
        if practice and practice.best_connected:
            practice = practice._replace(**self._app_holders(rules.app_share))
        self.outbreak = self.outbreak._replace(changes=changes)
        run_outbreaks(
            self.graph, rules, practice, self.outbreak, self._queue, self.key, sizes,
            times_infected, self._stop,
        )  # fmt: skip
        if self._stop[0]:
            raise InterruptedError
        if overflowed(self._queue):
            raise RuntimeError("The event queue overflowed. This is a fault in percotrace.")
        if self.outbreak.counts[0]["now"] > END_OF_TIME:
            raise InputError(
                f"an outbreak lasted over {END_OF_TIME // DAY:,} days. Use shorter durations."
            )
        return sizes


@kernel
def _count_cases(outbreak: Outbreak, traces: bool) -> tuple[int, int, int]:
    """Add the cases to `changes`. Gives the peak's day and height, and the time of the last end."""
    number = peak_day = peak_incidence = latest = 0
    cases = outbreak.counts[0]["cases"]
    while number < cases:
        first = number
        day = first_day_from(outbreak.records[record_of(outbreak, number, traces)]["infected"])
        while number < cases:
            prefetch(outbreak.records, record_of(outbreak, min(number + 16, cases - 1), traces))
            case = outbreak.records[record_of(outbreak, number, traces)]
            if case["infected"] > day * DAY:
                break
            ends = min(case["recovers"], case["isolated"])
            latest = max(latest, ends)
            at_end = changes_at(outbreak, ends)
            at_end["undetected"] -= 1
            at_end["detected"] += case["isolated"] < case["recovers"]
            number += 1
        incidence, today = number - first, changes_at(outbreak, day * DAY)
        today["infected"] += incidence
        today["undetected"] += incidence
        if day and incidence > peak_incidence:
            peak_day, peak_incidence = day, incidence
    return peak_day, peak_incidence, latest
