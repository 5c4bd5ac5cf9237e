import numpy as np
import pytest
from scipy import sparse, special, stats

import percotrace as pt
from percotrace.generations.simulation.keys import replicate_keys
from percotrace.networks.configuration import expected_edges, household_moments, least_connected
from percotrace.networks.drawing import draw

SIZES = {1: 28, 2: 35, 3: 15, 4: 13, 5: 9}
TOWN = pt.ConfigurationModel(pt.NegativeBinomial(11, 2), households=pt.Table(SIZES))
SETTING = {"p_s": 0.8, "p_t": 0.6, "delta": 0.3}


def drawn(model, n):
    return draw(model, n, replicate_keys(0, n, 0).graph)


def household_sizes(graph):
    """Of the components that household edges make, each of which must be a clique."""
    n, (u, v) = len(graph.room), graph.edges[graph.home].T
    _, home = sparse.csgraph.connected_components(sparse.coo_array((u * 0 + 1, (u, v)), (n, n)))
    sizes = np.bincount(home)
    assert len({frozenset(pair) for pair in zip(u, v, strict=True) if pair[0] != pair[1]}) == len(u)
    assert (sizes * (sizes - 1)).sum() == 2 * len(u)
    return sizes


def test_households_are_cliques_of_their_law_and_leave_other_contacts_alone():
    laws = {"edges": pt.Poisson(2), "triangles": pt.Poisson(1)}
    graph = drawn(pt.ConfigurationModel(**laws, households=pt.Table(SIZES)), 20_000)
    counts = np.bincount(household_sizes(graph))[1:]
    shares = np.array(list(SIZES.values())) / 100
    assert stats.chisquare(counts, counts.sum() * shares).pvalue > 1e-4
    assert (graph.edges[~graph.home] == drawn(pt.ConfigurationModel(**laws), 20_000).edges).all()
    assert (graph.room >= np.bincount(graph.edges.ravel(), minlength=20_000)).all()


@pytest.mark.parametrize(("size", "n", "sizes"), [(4, 10, [2, 4, 4]), (10**9, 7, [7]), (3, 1, [1])])
def test_the_last_household_is_cut_short(size, n, sizes):
    graph = drawn(pt.ConfigurationModel(households=pt.Regular(size)), n)
    assert sorted(household_sizes(graph)) == sizes


@pytest.mark.parametrize("mean", [1e-6, 1.5])
def test_an_empty_household_houses_nobody(mean):
    sizes = household_sizes(drawn(pt.ConfigurationModel(households=pt.Poisson(mean)), 20_000))
    alone = stats.poisson(mean).pmf(1) / stats.poisson(mean).sf(0)
    assert stats.binomtest((sizes == 1).sum(), len(sizes), alone).pvalue > 1e-4


def test_the_moments_of_a_persons_housemates():
    def moments(law):
        return household_moments(pt.ConfigurationModel(households=law))

    assert household_moments(TOWN) == pytest.approx([496 / 240, 942 / 240])
    assert moments(pt.Poisson(2.5)) == pytest.approx([2.5, 2.5**2])
    assert moments(pt.Regular(2, times=2)) == (3, 6)
    zeta = special.zeta
    pairs = (zeta(1.5) - 3 * zeta(2.5) + 2 * zeta(3.5)) / zeta(3.5)
    assert moments(pt.PowerLaw(4.5))[1] == pytest.approx(pairs)
    assert moments(pt.PowerLaw(3.5))[1] == np.inf


def test_households_of_three_are_one_triangle_each():
    arguments = SETTING | {"pi": [0.5, 0.9], "seed_fraction": 0.05}
    exact = pt.size(pt.ConfigurationModel(pt.Poisson(2), pt.Regular(1)), **arguments)
    homes = pt.ConfigurationModel(pt.Poisson(2), households=pt.Regular(3))
    simulated = pt.size(homes, **arguments, method="simulation", n=30_000, replicates=30)
    assert (abs(exact.S - simulated.S) < 4 * simulated.S_se).all()


@pytest.mark.parametrize(
    ("ask", "arguments", "advice"),
    [
        (pt.size, {"pi": 0.5, "method": "exact"}, "Use method simulation"),
        (pt.effectiveness, {"pi": 0.5, "method": "published"}, "Use method simulation"),
        (pt.threshold, {}, "Use size or effectiveness .* with method simulation"),
        (pt.optimum, {"method": "published_clustered"}, "Use size or effectiveness"),
    ],
)
def test_a_theory_refuses_and_names_what_covers_them(ask, arguments, advice):
    with pytest.raises(pt.InputError, match=f"does not cover households.*{advice}"):
        ask(TOWN, **SETTING, **arguments)


@pytest.mark.parametrize("law", [pt.Regular(50_000), pt.PowerLaw(2.05), pt.Table([2, 10**6])])
def test_enormous_cliques_are_refused_before_any_work(law, monkeypatch):
    monkeypatch.setattr("percotrace.networks.drawing._of_model", None)
    model = pt.ConfigurationModel(pt.Poisson(3), households=law)
    with pytest.raises(pt.InputError, match="edges at n = 100,000, and the limit"):
        pt.size(model, pi=0.5, **SETTING, method="simulation", n=100_000)


def test_the_estimate_of_edges_knows_that_a_household_ends_at_n():
    assert expected_edges(TOWN, 10_000) == pytest.approx(len(drawn(TOWN, 10_000).edges), rel=0.03)
    assert expected_edges(pt.ConfigurationModel(households=pt.Regular(10**9)), 100) == 4950
    assert expected_edges(pt.ConfigurationModel(households=pt.PowerLaw(2.9)), 10**6) < 2e7
    with pytest.raises(pt.InputError, match="law of households a k_max"):
        drawn(pt.ConfigurationModel(households=pt.Regular(10**9)), 50_000)


def test_their_parameters_have_columns_of_their_own():
    def network(at_home, outside):
        poisson = {"law": "poisson"}
        return {"households": poisson | {"mean": at_home}, "edges": poisson | {"mean": outside}}

    networks = [network([2, 3], 4), network(5, [6, 7])]
    table = pt.size(networks, pi=0.5, **SETTING, method="simulation", n=100, replicates=2)
    assert table[["households_mean", "mean"]].to_numpy().tolist() == [
        [2, 4],
        [3, 4],
        [5, 6],
        [5, 7],
    ]
    assert table.network[0] == "poisson(mean=4) + households poisson"


@pytest.mark.parametrize(
    ("network", "words"),
    [
        ({"households": {"law": "regular", "k": 0}}, "every household is empty"),
        ({"households": {"law": "poisson", "mean": -1}}, r"households\.mean: -1"),
        ({"households": 4, "edges": {"law": "regular", "k": 2}}, "households: name a law"),
        ({"households": {"law": "regular", "k": 2}, "file": __file__}, "give home_column"),
    ],
)
def test_mistakes(network, words):
    with pytest.raises(pt.InputError, match=words):
        pt.size(network, pi=0.5, **SETTING, method="simulation")


@pytest.mark.parametrize(
    ("law", "share", "expected"),
    [
        (pt.Table([1, 1, 2, 5], times=2), 0.6, {1: 0.5, 2: 0.1}),
        (pt.Poisson(1), 0.5, {0: 1 / np.e, 1: 0.5 - 1 / np.e}),
        (pt.PowerLaw(4), 0.95, {1: 90 / np.pi**4, 2: 0.95 - 90 / np.pi**4}),
    ],
)
def test_the_least_connected(law, share, expected):
    table = least_connected(pt.ConfigurationModel(law), share)
    assert dict(zip(table.degrees, table.counts, strict=True)) == pytest.approx(expected)
    assert table.times == law.times
