import numpy as np
import pytest
from scipy import stats

import percotrace as pt
from percotrace.base.streams import stream_keys, uniforms
from percotrace.generations.simulation.keys import replicate_keys
from percotrace.networks.drawing import draw
from tests.common import NETWORKS


def drawn(model, n, replicate=0):
    return draw(model, n, replicate_keys(0, n, replicate).graph)


@pytest.mark.parametrize("name", NETWORKS)
def test_every_stub_and_corner_is_used_but_the_leftovers(name):
    edges, room, _ = drawn(NETWORKS[name], 1001)
    unused = room - np.bincount(edges.ravel(), minlength=1001)
    assert unused.min() >= 0
    assert unused.sum() <= 1 + 2 * 2


def test_corners_make_triangles():
    triples = drawn(NETWORKS["regular_triangles"], 300).edges.reshape(200, 3, 2)
    assert (triples[:, :, 1] == np.roll(triples[:, :, 0], -1, axis=1)).all()


def test_pairings_are_uniform():
    model = pt.ConfigurationModel(pt.Regular(1))
    pairings = [frozenset(map(frozenset, drawn(model, 5, r).edges.tolist())) for r in range(3000)]
    counts = [pairings.count(pairing) for pairing in set(pairings)]
    assert len(counts) == 15
    assert stats.chisquare(counts).pvalue > 1e-4


def test_a_joint_table_keeps_its_pairs_together():
    model = pt.ConfigurationModel(joint=pt.JointTable([[1, 3], [4, 0]], [1, 3]))
    degrees, counts = np.unique(drawn(model, 20_000).room, return_counts=True)
    assert degrees.tolist() == [4, 7]
    assert stats.binomtest(counts[1], 20_000, 0.25).pvalue > 1e-4


def test_streams_are_uniform_and_unrelated():
    names = "group edge_degree triangle_degree stubs corners silent open tag new newer".split()  # noqa: SIM905
    keys = [key for replicate in (0, 1) for key in stream_keys(0, 5, replicate, names)]
    streams = np.array([uniforms(key, 20_000) for key in keys])
    assert stats.kstest(streams.ravel(), "uniform").pvalue > 1e-4
    assert abs(np.corrcoef(streams) - np.eye(len(streams))).max() < 5 / np.sqrt(20_000)


def test_too_many_edges_are_refused_before_they_are_made():
    with pytest.raises(pt.InputError, match="k_max"):
        drawn(pt.ConfigurationModel(pt.Regular(10**9)), 10)
