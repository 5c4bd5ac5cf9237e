"""All the points of a grid that share p_s, on one graph."""

import numpy as np
from numpy.typing import NDArray

from percotrace.base.compiled import helper, kernel
from percotrace.base.streams import U32, U64, uniform
from percotrace.generations.points import Array, Points
from percotrace.generations.simulation.contacts import (
    PARENT,
    SIZE,
    Contacts,
    close_all,
    merge_components,
    open_edges,
    sort_edges,
)
from percotrace.generations.simulation.keys import Keys
from percotrace.generations.simulation.outbreak import Outbreak, Tracing, spread
from percotrace.networks.drawing import Drawn


@kernel
def scan(
    graph: Drawn,
    keys: Keys,
    points: Points,
    levels: Array,
    by_components: NDArray[np.bool_],
    contacts: Contacts,
    outbreak: Outbreak,
    spent: NDArray[U32],
    counts: NDArray[np.int64],
    generations: NDArray[np.int64],
    stop: NDArray[np.uint8],
) -> None:
    """Simulate `points`, which are sorted by π; `levels` holds its values, and then infinity.

    `counts[point]` gets rows of (silent cases, all cases): the final one if there is room for one
    row, or else one for each generation. Where `by_components` is set there is no tracing, and the
    outbreak is the largest component of silent vertices. Once `stop[0]` is set, no outbreak starts.
    """
    if stop[0]:
        return
    silent = close_all(contacts, graph, keys, points.p_s[0])
    sort_edges(contacts, graph, keys, levels)
    needs_lists = needs_components = False
    for i in range(len(counts)):
        needs_lists |= not by_components[i]
        needs_components |= points.seed_fraction[i] == 0
    level, largest_component = -1, min(silent, 1)
    for i in range(len(counts)):
        if stop[0]:
            return
        while level < 0 or levels[level] < points.pi[i]:
            level += 1
            if needs_lists:
                open_edges(contacts, level)
            if needs_components:
                largest_component = max(largest_component, merge_components(contacts, level))
        if by_components[i]:
            counts[i, 0, 0] = counts[i, 0, 1] = largest_component
            continue
        floor = points.floor[i]
        tracing = Tracing(keys.trace, points.p_t[i], floor, (1 - floor) * points.gradual[i])
        for vertex in range(len(outbreak.infected)):
            outbreak.infected[vertex] = 0
        if points.seed_fraction[i] == 0:
            final = _largest_outbreak(contacts, outbreak, tracing, silent, spent, counts[i])
        else:
            seeds = _plant_seeds(contacts, outbreak, keys.seeds, points.seed_fraction[i])
            silent_cases, cases, generations[i] = spread(
                contacts, outbreak, tracing, seeds, counts[i]
            )
            final = (silent_cases, cases)
        for row in range(min(generations[i], counts.shape[1]) - 1, counts.shape[1]):
            if counts.shape[1] == 1 or row >= generations[i]:
                counts[i, row, 0], counts[i, row, 1] = final


@helper
def _plant_seeds(contacts: Contacts, outbreak: Outbreak, key: U64, fraction: float) -> int:
    seeds = U64(0)
    for vertex in range(len(contacts.silent)):
        is_seed = U64(uniform(key, vertex) < fraction) & U64(contacts.silent[vertex])
        outbreak.infected[vertex] = is_seed
        outbreak.cases[seeds] = vertex
        seeds += is_seed
    return np.int64(seeds)  # type: ignore[return-value]


@helper
def _largest_outbreak(
    contacts: Contacts,
    outbreak: Outbreak,
    tracing: Tracing,
    uninfected: int,
    spent: NDArray[U32],
    scratch: NDArray[np.int64],
) -> tuple[int, int]:
    """The first of the largest outbreaks, trying the silent vertices in order.

    An outbreak stays within its component, and leaves no mark on the others. So a component with
    too few vertices left to set a record can be skipped, with no change in the result.
    """
    forest = contacts.forest
    best = best_with_reporters = outbreaks = 0
    for vertex in range(len(forest)):
        # Parents are lower than their children, so the parent already points at the root.
        root = forest[forest[vertex, PARENT], PARENT]
        forest[vertex, PARENT] = root
        if forest[root, SIZE] <= best or outbreak.infected[vertex]:
            continue
        outbreak.infected[vertex] = 1
        outbreak.cases[0] = vertex
        silent_cases, cases, _ = spread(contacts, outbreak, tracing, 1, scratch)
        if silent_cases > best:
            best, best_with_reporters = silent_cases, cases
        forest[root, SIZE] -= silent_cases
        spent[outbreaks, 0], spent[outbreaks, 1] = root, silent_cases
        outbreaks += 1
        uninfected -= silent_cases
        if uninfected <= best:
            break
    for index in range(outbreaks):
        forest[spent[index, 0], SIZE] += spent[index, 1]
    return best, best_with_reporters
