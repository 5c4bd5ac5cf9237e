"""The random streams of one replicate."""

from typing import NamedTuple

from percotrace.base.streams import U64, stream_keys
from percotrace.networks.drawing import GraphKeys


class Keys(NamedTuple):
    """One independent stream for each kind of decision."""

    graph: GraphKeys
    silent: U64
    open: U64
    tag: U64
    trace: U64
    seeds: U64


def replicate_keys(seed: int, n: int, replicate: int) -> Keys:
    """The keys of one replicate on `n` vertices."""
    for_graph = len(GraphKeys._fields)
    keys = stream_keys(seed, n, replicate, GraphKeys._fields + Keys._fields[1:])
    return Keys(GraphKeys(*keys[:for_graph]), *keys[for_graph:])
