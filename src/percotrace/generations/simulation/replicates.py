"""Replicates: a fresh graph each, and every point of a grid on it."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from percotrace.base.streams import U32
from percotrace.generations.points import Array, Points
from percotrace.generations.simulation.contacts import Contacts, allocate_contacts
from percotrace.generations.simulation.keys import Keys, replicate_keys
from percotrace.generations.simulation.outbreak import Outbreak, allocate_outbreak
from percotrace.generations.simulation.scan import scan
from percotrace.networks.configuration import ConfigurationModel
from percotrace.networks.drawing import Drawn, draw_in_random_order
from percotrace.networks.graph import Graph

Counts = NDArray[np.int64]
FIRST_GUESS = 64  # generations


class _Group(NamedTuple):
    """The points that share one p_s, sorted by π."""

    members: NDArray[np.intp]
    points: Points
    levels: Array
    by_components: NDArray[np.bool_]


class Simulator:
    """The process at fixed `points`, on any number of graphs with `n` vertices.

    Where `silent_only` is set, the caller reads no count of all cases, which can save work.
    With `last_generation`, counts are by generation, up to that one or to the outbreak's end.
    Another thread may set `stop[0]`, after which the counts mean nothing.
    """

    def __init__(
        self,
        points: Points,
        n: int,
        silent_only: NDArray[np.bool_] | bool = False,
        last_generation: int | None = None,
        stop: NDArray[np.uint8] | None = None,
    ) -> None:
        self.n = n
        self._stop = np.zeros(1, np.uint8) if stop is None else stop
        self._count = len(points.pi)
        self._max_rows = 1 if last_generation is None else last_generation + 1
        self._rows = min(self._max_rows, FIRST_GUESS)
        self._room: tuple[int, Contacts, Outbreak] | None = None
        self._spent = np.empty((n, 2), U32)
        untraced = (points.p_t == 0) | (points.floor == 1)
        by_components = (points.seed_fraction == 0) & ((points.p_s == 1) | (untraced & silent_only))
        order = np.lexsort((points.pi, points.p_s))
        self._groups = [
            _Group(
                index,
                points.take(index),
                np.append(np.unique(points.pi[index]), np.inf),
                by_components[index],
            )
            for index in np.split(order, np.flatnonzero(np.diff(points.p_s[order])) + 1)
        ]

    def replicates(
        self, network: ConfigurationModel | Graph, seed: int, numbers: range
    ) -> Iterator[tuple[Counts, Counts]]:
        """What `run` returns, for each of the numbered replicates."""
        for number in numbers:
            keys = replicate_keys(seed, self.n, number)
            yield self.run(draw_in_random_order(network, self.n, keys.graph), keys)

    def run(self, graph: Drawn, keys: Keys) -> tuple[Counts, Counts]:
        """Counts by [point, generation, (silent cases, all cases)], and the generations."""
        contacts, outbreak = self._room_for(graph)
        counts = np.empty((self._count, self._rows, 2), dtype=np.int64)
        generations = np.empty(self._count, dtype=np.int64)
        for group in self._groups:
            found = np.empty((len(group.members), self._rows, 2), dtype=np.int64)
            lengths = np.ones(len(group.members), dtype=np.int64)
            scan(
                graph, keys, *group[1:], contacts, outbreak, self._spent, found, lengths, self._stop
            )
            counts[group.members], generations[group.members] = found, lengths
        generations = np.minimum(generations, self._max_rows)
        if generations.max() > self._rows:
            self._rows = min(2 * int(generations.max()), self._max_rows)
            return self.run(graph, keys)
        return counts, generations

    def _room_for(self, graph: Drawn) -> tuple[Contacts, Outbreak]:
        slots = int(graph.room.sum())
        if self._room is None or self._room[0] < slots:
            self._room = None  # Free the old arrays first.
            slots += slots // 8
            levels = max(len(group.levels) for group in self._groups)
            contacts = allocate_contacts(self.n, slots // 2, slots, levels)
            self._room = (slots, contacts, allocate_outbreak(self.n, slots))
        return self._room[1:]
