"""The graph of one replicate."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from percotrace.base.compiled import helper, kernel, prefetch
from percotrace.base.errors import InputError
from percotrace.base.limits import MAX_EDGES
from percotrace.base.streams import U32, U64, happens, uniform, uniforms
from percotrace.networks.configuration import ConfigurationModel, groups
from percotrace.networks.graph import Graph
from percotrace.networks.laws import Degrees, Law, mean_degree, pick, quantile, reach

AHEAD = 32


class GraphKeys(NamedTuple):
    """The streams of a replicate that make its graph."""

    group: U64
    edge_degree: U64
    triangle_degree: U64
    stubs: U64
    corners: U64
    in_triangles: U64
    household_size: U64
    housemates: U64
    order: U64


class Drawn(NamedTuple):
    """A multigraph. `room[v]` is at least the number of edge ends at v.

    `home` says of each edge whether it joins housemates, if the network has households.
    """

    edges: NDArray[U32]
    room: Degrees
    home: NDArray[np.bool_] | None = None


def draw(network: ConfigurationModel | Graph, n: int, keys: GraphKeys) -> Drawn:
    """A fresh graph of a model, or a given graph, which keeps its vertex numbers if shuffled."""
    if not isinstance(network, Graph):
        return _of_model(network, n, keys)
    if not network.shuffle:
        return Drawn(network.edges, network.degrees(), network.home)
    at_home = network.edges[:0] if network.home is None else network.edges[network.home]
    room = network.degrees()
    edges = _matched(room - np.bincount(at_home.ravel(), minlength=len(room)), len(at_home), keys)
    edges[len(edges) - len(at_home) :] = at_home
    return Drawn(edges, room, None if network.home is None else _last(len(at_home), len(edges)))


def draw_in_random_order(network: ConfigurationModel | Graph, n: int, keys: GraphKeys) -> Drawn:
    """The same with vertex numbers that are unrelated to structure, and with no edge marked."""
    if not isinstance(network, Graph):
        return draw(network, n, keys)._replace(home=None)
    old = draw(network, n, keys).edges if network.shuffle else network.edges
    label = _permutation(network.vertices, keys.order if network.shuffle else keys.stubs)
    edges = np.empty(old.shape, dtype=U32)
    room = np.zeros(network.vertices, dtype=np.int64)
    _apply_labels(np.require(old, U32, ["C", "W"]).ravel(), label, edges.ravel(), room)
    return Drawn(edges, room)


def _of_model(model: ConfigurationModel, n: int, keys: GraphKeys) -> Drawn:
    stubs, corners = _degrees(model, n, keys)
    sizes = _household_sizes(model.households, n, keys.household_size)
    at_home = int((sizes * (sizes - 1)).sum()) // 2
    if (count := int(stubs.sum()) // 2 + int(corners.sum()) // 3 * 3 + at_home) > MAX_EDGES:
        raise InputError(
            f"A graph with n = {n:,} drew {count:,} edges, and the limit is {MAX_EDGES:,}. "
            f"Lower n, or give the law{' of households' * (2 * at_home > count)} a k_max."
        )
    if model.in_triangles:
        _close_pairs(model.in_triangles, keys.in_triangles, stubs, corners)
    in_triangles = int(corners.sum()) // 3 * 3
    edges, room = _matched(stubs, in_triangles + at_home, keys), stubs
    first_at_home = len(edges) - at_home
    if in_triangles:
        members = np.empty(in_triangles + 8, dtype=U32)
        _deal(corners, keys.corners, members)
        _join_triangles(members, edges[first_at_home - in_triangles : first_at_home])
        room = stubs + 2 * corners
    if model.households is None:
        return Drawn(edges, room)
    _join_households(sizes, _permutation(n, keys.housemates), edges[first_at_home:], room)
    return Drawn(edges, room, _last(at_home, len(edges)))


def _matched(stubs: Degrees, more: int, keys: GraphKeys) -> NDArray[U32]:
    """The stubs joined at random, and after them rows for so many `more` edges."""
    size = int(stubs.sum()) // 2 + more
    # Shuffled stubs are already pairs. The spare room takes a leftover stub and `_deal`'s overrun.
    ends = np.empty(2 * size + 8, dtype=U32)
    _deal(stubs, keys.stubs, ends)
    return ends[: 2 * size].reshape(-1, 2)


def _last(marked: int, count: int) -> NDArray[np.bool_]:
    return np.repeat([False, True], [count - marked, marked])


def _permutation(n: int, key: U64) -> NDArray[U32]:
    order = np.empty(n + 8, dtype=U32)
    _deal(np.ones(n, dtype=np.int64), key, order)
    return order[:n]


def _household_sizes(law: Law | None, n: int, key: U64) -> Degrees:
    """Households for exactly `n` people. The last is cut short."""
    if law is None:
        return np.zeros(0, dtype=np.int64)
    # Empty households house nobody, so none is drawn, however common the law makes them.
    occupied = reach(law, np.array([1 - 2**-53]))[0]
    count = int(1.1 * n * occupied / mean_degree(law)) + 10
    while True:
        u = np.minimum(1 - occupied + occupied * uniforms(key, count), 1 - 2**-53)
        housed = np.cumsum(np.maximum(quantile(law, u), 1))
        if housed[-1] >= n:
            return np.diff(housed[: np.searchsorted(housed, n)], prepend=0, append=n)
        count *= 2


def _degrees(model: ConfigurationModel, n: int, keys: GraphKeys) -> tuple[Degrees, Degrees]:
    shares, edge_laws, triangle_laws = zip(*groups(model), strict=True)
    group = pick(np.cumsum(shares), uniforms(keys.group, n)) if len(shares) > 1 else None

    def sample(laws: tuple[Law, ...], key: U64) -> Degrees:
        degrees = np.zeros(n, dtype=np.int64)
        if not any(mean_degree(law) for law in laws):
            return degrees
        u = uniforms(key, n)
        if group is None:
            return quantile(laws[0], u)
        for index, law in enumerate(laws):
            if mean_degree(law):
                degrees[group == index] = quantile(law, u[group == index])
        return degrees

    return sample(edge_laws, keys.edge_degree), sample(triangle_laws, keys.triangle_degree)


@helper
def _place(key: U64, i: int) -> U64:
    return U64(np.int64(uniform(key, i) * (i + 1)))


@kernel
def _deal(copies: Degrees, key: U64, deck: NDArray[U32]) -> None:
    """Write each vertex v `copies[v]` times into `deck`, and shuffle them (Fisher–Yates)."""
    size = 0
    for vertex in range(len(copies)):
        # Most degrees are small, and writing too many is cheaper than a mispredicted branch.
        for offset in range(4):
            deck[U64(size + offset)] = vertex
        for offset in range(4, copies[vertex]):
            deck[U64(size + offset)] = vertex
        size += copies[vertex]
    for i in range(1, size):
        prefetch(deck, _place(key, i + AHEAD))
        j = _place(key, i)
        deck[i], deck[j] = deck[j], deck[i]


@kernel
def _close_pairs(chance: float, key: U64, stubs: Degrees, corners: Degrees) -> None:
    """Turn pairs of stubs into corners. A higher `chance` turns the same pairs, and more."""
    first = 0
    for vertex in range(len(stubs)):
        pairs = stubs[vertex] // 2
        for pair in range(first, first + pairs):
            corners[vertex] += happens(key, pair, chance)
        stubs[vertex] -= 2 * corners[vertex]
        first += pairs


@kernel
def _join_households(
    sizes: Degrees, people: NDArray[U32], edges: NDArray[U32], room: Degrees
) -> None:
    first = edge = 0
    for size in sizes:
        for one in range(first, first + size):
            prefetch(room, people[min(one + AHEAD, len(people) - 1)])
            room[people[one]] += size - 1
            for other in range(first, one):
                edges[edge, 0], edges[edge, 1] = people[other], people[one]
                edge += 1
        first += size


@kernel
def _join_triangles(members: NDArray[U32], edges: NDArray[U32]) -> None:
    for first in range(0, len(edges), 3):
        for side in range(3):
            edges[first + side, 0] = members[first + side]
            edges[first + side, 1] = members[first + (side + 1) % 3]


@kernel
def _apply_labels(old: NDArray[U32], label: NDArray[U32], new: NDArray[U32], room: Degrees) -> None:
    for i in range(len(old)):
        new[i] = label[old[i]]
    for i in range(len(new)):
        room[new[i]] += 1
