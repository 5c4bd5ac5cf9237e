"""A graph as each person's list of neighbours."""

from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from percotrace.base.compiled import helper, kernel, prefetch
from percotrace.base.streams import U32
from percotrace.networks.configuration import ConfigurationModel
from percotrace.networks.drawing import AHEAD, GraphKeys, draw
from percotrace.networks.graph import Graph


class Adjacency(NamedTuple):
    """An edge has a slot at each end. Those of person v are `starts[v]` up to `starts[v + 1]`."""

    starts: NDArray[U32]
    neighbours: NDArray[U32]
    weights: NDArray[np.float64]  # as multiples of their mean; empty if there are none
    home: NDArray[np.bool_]  # whether the two are housemates; likewise


_GIVEN: WeakKeyDictionary[Graph, Adjacency] = WeakKeyDictionary()


def adjacency(network: ConfigurationModel | Graph, n: int, keys: GraphKeys) -> Adjacency:
    """A fresh graph, or a given one, whose lists are made only once."""
    if not isinstance(network, Graph) or network.shuffle:
        edges, _, home = draw(network, n, keys)
        return _from_edges(n, edges, None, home)
    if network not in _GIVEN:
        _GIVEN[network] = _from_edges(n, network.edges, network.weights, network.home)
    return _GIVEN[network]


@helper
def slots(graph: Adjacency, person: int) -> range:
    """The places in `neighbours` of this person's contacts."""
    return range(graph.starts[person], graph.starts[person + U32(1)])


@helper
def is_home(graph: Adjacency, slot: int) -> bool:
    """Whether this contact is within a household."""
    return len(graph.home) > 0 and graph.home[slot]


def _from_edges(n: int, edges: NDArray[U32], weights: Any, home: Any) -> Adjacency:
    ends = np.require(edges, U32, ["C", "W"]).ravel()
    relative = np.empty(0) if weights is None or not len(weights) else weights / weights.mean()
    home = np.require([] if home is None else home, bool, ["C", "W"])
    lists = Adjacency(
        np.zeros(n + 1, U32),
        np.empty(len(ends), U32),
        np.empty(2 * len(relative)),
        np.empty(2 * len(home), bool),
    )
    _fill(ends, relative, home, lists)
    return lists


@kernel
def _fill(
    ends: NDArray[U32], weights: NDArray[np.float64], home: NDArray[np.bool_], lists: Adjacency
) -> None:
    starts = lists.starts
    # Self-loops do nothing, so they get no slot.
    for i in range(len(ends)):
        starts[ends[i]] += ends[i] != ends[i ^ 1]
    for person in range(1, len(starts)):
        starts[person] += starts[person - 1]
    # Each list fills from its end, which leaves `starts` at its start.
    for i in range(len(ends) - 1, -1, -1):
        prefetch(starts, ends[max(i - 2 * AHEAD, 0)])
        prefetch(lists.neighbours, starts[ends[max(i - AHEAD, 0)]])
        if ends[i] != ends[i ^ 1]:
            starts[ends[i]] -= 1
            lists.neighbours[starts[ends[i]]] = ends[i ^ 1]
            if len(weights):
                lists.weights[starts[ends[i]]] = weights[i >> 1]
            if len(home):
                lists.home[starts[ends[i]]] = home[i >> 1]
