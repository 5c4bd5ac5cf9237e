"""`in_triangles` against its generating function, and against the networks that it equals."""

import numpy as np
import pandas as pd
import pytest
from scipy import special, stats

import percotrace as pt
from percotrace.generations.simulation.keys import replicate_keys
from percotrace.generations.theory import growth
from percotrace.networks.configuration import degree_moments, mean_branches
from percotrace.networks.drawing import draw
from percotrace.networks.generating import evaluate, tabulate
from tests.common import at

K = np.arange(60_000)
LAWS = {
    "odd": (pt.Regular(5), K == 5),
    "poisson": (pt.Poisson(3), stats.poisson(3).pmf(K)),
    "tripled": (pt.Poisson(2, times=3), stats.poisson(2).pmf(K / 3)),
    "doubled": (pt.Table([1, 2, 2], times=2), (K == 2) + 2 * (K == 4)),
    "long": (pt.NegativeBinomial(20, 0.05), stats.nbinom(0.05, 0.05 / 20.05).pmf(K)),
    "cut": (pt.PowerLaw(1.5, 3, 50_000), (K >= 3) * (K <= 50_000) * np.maximum(K, 1) ** -1.5),
    "one_degree": (pt.PowerLaw(2, 4, 4), K == 4),
    "steep": (pt.PowerLaw(6, 2), (K >= 2) * np.maximum(K, 1) ** -6.0),
}
TRACING = {"p_s": 0.8, "p_t": 0.6}
FIXED = TRACING | {"delta": 0.4}
TIMINGS = FIXED | {"timing": ["fixed", "immediate", "delayed"], "lambda_T": 1}
THEORIES = ["exact", "published", "published_clustered"]


def assert_same(one, other):
    pd.testing.assert_frame_equal(
        one.drop(columns="network"), other.drop(columns="network"), rtol=1e-6, atol=1e-7
    )


@pytest.mark.parametrize("c", [0.3, 1])
@pytest.mark.parametrize("name", LAWS)
def test_the_generating_function_and_its_excess_functions(name, c):
    law, mass = LAWS[name]
    mass, odd, pairs = mass / mass.sum(), K % 2, K // 2

    def by_terms(x, y):
        z = (1 - c) * x**2 + c * y
        along_z = (mass * x**odd * pairs * z ** (pairs - 1.0)).sum()
        along_x = (mass * odd * z**pairs).sum() + 2 * (1 - c) * x * along_z
        return np.array([(mass * x**odd * z**pairs).sum(), along_x, c * along_z])

    model = pt.ConfigurationModel(law, in_triangles=c)
    network, means = tabulate(model), by_terms(1, 1)
    assert mean_branches(model) == pytest.approx(means[1:], rel=1e-9)
    for a, b in ((1e-5, 3e-4), (0.02, 0.01), (0.7, 0.4)):
        expected = by_terms(1 - a, 1 - b)
        assert evaluate(network.g, [a], b)[1:, 0] == pytest.approx(expected[1:], rel=1e-8)
        for gamma, value, mean in zip(network, expected, means, strict=True):
            if mean:
                assert evaluate(gamma, [a], b)[0, 0] == pytest.approx(1 - value / mean, rel=1e-8)


@pytest.mark.parametrize("exponent", [2.05, 2.65, 3, 4.5])
def test_a_power_law_keeps_its_whole_tail(exponent):
    law = pt.PowerLaw(exponent)
    model = pt.ConfigurationModel(law, in_triangles=0.4)
    odd = 1 - 2**-exponent
    pairs = (special.zeta(exponent - 1) / special.zeta(exponent) - odd) / 2
    assert mean_branches(model) == pytest.approx([odd + 1.2 * pairs, 0.4 * pairs], rel=1e-12)
    assert degree_moments(model) == degree_moments(pt.ConfigurationModel(law))
    # With y = x², a triangle is two edges again.
    a = np.geomspace(1e-20, 0.9, 30)
    plain = evaluate(tabulate(pt.ConfigurationModel(law)).g, a)[0]
    assert evaluate(tabulate(model).g, a, a * (2 - a))[0] == pytest.approx(plain, rel=1e-10, abs=0)


@pytest.mark.parametrize(
    ("model", "same"),
    [
        (
            {"edges": {"law": "regular", "k": 4}, "in_triangles": 0.5},
            pt.ConfigurationModel(joint=pt.JointTable([[4, 0], [2, 1], [0, 2]], [1, 2, 1])),
        ),
        (pt.ConfigurationModel(pt.PowerLaw(2.65, times=2), in_triangles=1), "power_law_triangles"),
        ({"edges": {"law": "regular", "k": 4}, "in_triangles": 0}, "regular"),
    ],
)
def test_every_theory_meets_the_identities(model, same):
    for ask, arguments in (
        (pt.effectiveness, FIXED | {"pi": [0.3, 0.8], "method": THEORIES}),
        (pt.optimum, FIXED | {"method": THEORIES[:2]}),
        (pt.size, TIMINGS | {"pi": 0.8}),
        (pt.course, TIMINGS | {"pi": 0.8, "seed_fraction": 0.01, "generations": 5}),
        (pt.threshold, TIMINGS),
    ):
        assert_same(ask(model, **arguments), ask(same, **arguments))


def test_growth_on_a_heavy_tail_does_not_depend_on_where_its_integral_is_cut(monkeypatch):
    """Much of that integral lies too close to 0 for any node, and has a rule of its own."""
    network = tabulate(pt.ConfigurationModel(pt.PowerLaw(2.1, 3), in_triangles=0.5))
    points = at(pi=0.3, p_s=0.5, p_t=0.9, timing="immediate")
    usual = growth.growth_factor(network, points)
    monkeypatch.setattr(growth, "SLIVER", 1e-20)
    monkeypatch.setattr(growth, "RULE", growth._logarithmic_rule(28))
    assert growth.growth_factor(network, points) == pytest.approx(usual, rel=1e-8)


def test_a_graph_keeps_its_degrees_and_has_its_share_of_triangles():
    n, keys = 20_000, replicate_keys(0, 20_000, 0).graph
    plain = draw(pt.ConfigurationModel(pt.Poisson(5)), n, keys)
    for c in (0.25, 1):
        graph = draw(pt.ConfigurationModel(pt.Poisson(5), in_triangles=c), n, keys)
        assert (graph.room == plain.room).all()
        assert abs(np.bincount(graph.edges.ravel(), minlength=n) - plain.room).sum() <= 5
        ends = graph.edges.astype(np.int64)
        closing = (ends[:-2, 1] == ends[1:-1, 0]) & (ends[1:-1, 1] == ends[2:, 0])
        corners = 3 * (closing & (ends[2:, 1] == ends[:-2, 0])).sum()
        pairs = (plain.room // 2).sum()
        assert abs(corners - c * pairs) <= 4 * np.sqrt(pairs * c * (1 - c)) + 6


def test_it_is_swept_like_a_parameter_of_a_law():
    swept = {
        "edges": {"law": "regular", "k": [4, 5]},
        "in_triangles": {"start": 0, "stop": 1, "num": 3},
    }
    fixed = {"edges": {"law": "regular", "k": 4}, "in_triangles": 0.5}
    table = pt.size([swept, fixed], pi=0.6, **FIXED)
    assert table.in_triangles.tolist() == [0, 0.5, 1] * 2 + [0.5]
    assert table.network.unique().tolist() == ["regular", "regular(k=4), in_triangles=0.5"]
    assert table.S[1] == table.S[6] != table.S[0]


@pytest.mark.parametrize(
    ("network", "words"),
    [
        ({"edges": {"law": "regular", "k": 4}, "in_triangles": 50}, "For 50%, write 0.5"),
        ({"triangles": {"law": "regular", "k": 2}, "in_triangles": 0.5}, "goes with edges"),
        ({"file": __file__, "in_triangles": 0.5}, "goes with edges"),
    ],
)
def test_a_description_is_refused(network, words):
    with pytest.raises(pt.InputError, match=f"network.in_triangles: .*{words}"):
        pt.size(network, pi=0.5, **FIXED)


@pytest.mark.parametrize("share", [-0.1, 1.5, float("nan"), True, "half", [0, 1]])
def test_a_model_is_refused(share):
    with pytest.raises(pt.InputError, match="in_triangles"):
        pt.ConfigurationModel(pt.Regular(4), in_triangles=share)
