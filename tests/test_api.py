import doctest
import pickle
import pydoc

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import percotrace as pt
from percotrace.processes import QUANTITIES

TRACING = {"p_s": 0.8, "p_t": 0.6, "delta": 0.9}
TIMING = ["p_s", "p_t", "timing", "delta", "lambda_T"]


def test_every_public_name_loads():
    assert all(callable(getattr(pt, name)) for name in pt.__all__)


def test_columns_of_each_quantity():
    start, outbreak = ["network", "method"], ["pi", *TIMING, "seed_fraction"]
    assert list(pt.kept_fraction(k=4, p_s=0.8, p_t=0.6)) == [*start, "k", *TIMING, "delta_k"]
    assert list(pt.threshold("regular", **TRACING)) == [*start, *TIMING, "pi_c", "bistable"]
    assert list(pt.optimum("regular", **TRACING)) == [*start, *TIMING, "pi_best", "eff", "bistable"]
    course = pt.course("regular", pi=0.5, **TRACING, seed_fraction=0.1, generations=300)
    assert list(course) == [*start, *outbreak, "generation", "S", "infected"]
    assert course.generation.tolist() == list(range(301))
    size = pt.size("regular", pi=1, **TRACING, method=["published", "simulation"], replicates=2)
    assert list(size) == [
        *start,
        *outbreak,
        "n",
        "replicates",
        "S",
        "infected",
        "S_se",
        "infected_se",
    ]
    assert size.loc[0, ["n", "infected", "S_se", "lambda_T"]].isna().all()


@pytest.mark.parametrize("method", ["exact", "published", "simulation"])
@pytest.mark.parametrize("seeds", [None, 0.02])
def test_effectiveness_is_made_of_three_sizes(method, seeds):
    common = {"pi": [0.3, 0.7], "method": method, "n": 2000, "replicates": 5, "delta": 0.9}
    common["seed_fraction"] = None if method == "published" else seeds
    table = pt.effectiveness("power_law", p_s=0.8, p_t=0.6, **common)
    S, quarantined, untraced = (
        pt.size("power_law", p_s=p_s, p_t=p_t, **common).S
        for p_s, p_t in ((0.8, 0.6), (0.8, 0), (1, 0.6))
    )
    expected = [S, untraced, untraced - S, untraced - quarantined, quarantined - S]
    found = table[["S", "S_untraced", "eff", "eff_quarantine", "eff_tracing"]].T
    assert_allclose(found, expected, atol=1e-12)


@pytest.mark.parametrize("method", ["exact", "published", "simulation"])
def test_nothing_that_is_implied_must_be_given(method):
    def S(**tracing):
        return pt.size("regular", pi=0.6, method=method, **tracing).S.tolist()

    assert S(p_s=0.8, p_t=0) == pytest.approx(S(p_s=0.8, p_t=0, delta=0.3), abs=1e-12)
    assert S(p_s=1) == pytest.approx(S(**TRACING | {"p_s": 1}), abs=1e-12)
    assert pt.size("regular", pi=1, p_s=0.8, p_t=0.6, lambda_T=1).timing.tolist() == ["delayed"]
    assert pt.kept_fraction(k=4, p_s=0.8, p_t=0.6, lambda_T=1).timing.tolist() == ["delayed"]


def test_a_law_is_named_by_what_it_is():
    both = pt.ConfigurationModel(pt.Regular(2), pt.PowerLaw(2.5, k_max=9))
    varied = {"edges": {"law": "negative_binomial", "mean": 3, "dispersion": [1, 2]}}
    assert pt.size(
        [pt.Poisson(3), pt.Poisson(4.5), both, varied], pi=1, p_s=1
    ).network.tolist() == [
        "poisson(mean=3)",
        "poisson(mean=4.5)",
        "regular(k=2) + triangles power_law(exponent=2.5, k_max=9)",
        *["negative_binomial(mean=3)"] * 2,
    ]


def test_cores_change_no_result():
    asked = {"pi": 0.6, **TRACING, "method": ["exact", "simulation"], "replicates": 9}
    one, two = (pt.size(["regular", "power_law"], **asked, cores=cores) for cores in (1, 2))
    assert one.equals(two)


def test_a_simulated_course_ends_at_the_simulated_size():
    setting = {"pi": 0.97, "p_s": 1, "p_t": 0, "delta": 1, "seed_fraction": 0.01}
    setting |= {"method": "simulation", "n": 3000, "replicates": 4}
    course = pt.course(pt.Regular(2), **setting)
    assert len(course) > 64
    assert course.S.is_monotonic_increasing
    assert course.S.iloc[-1] == pt.size(pt.Regular(2), **setting).S.item()


def test_varied_parameters_of_laws_become_columns():
    mixed = {
        "edges": {"law": "poisson", "mean": [1, 2]},
        "triangles": {"law": "poisson", "mean": [1, 3]},
    }
    steep = {"edges": {"law": "power_law", "exponent": {"start": 2.5, "stop": 3.5, "num": 3}}}
    table = pt.size([mixed, steep], pi=0.9, **TRACING)
    assert table.edges_mean.dropna().tolist() == [1, 1, 2, 2]
    assert table.exponent.dropna().tolist() == [2.5, 3, 3.5]
    one = pt.size(pt.ConfigurationModel(pt.Poisson(2), pt.Poisson(1)), pi=0.9, **TRACING)
    assert table.S[2] == one.S[0]


def test_a_graph_is_simulated_itself_and_solved_as_its_null_model(tmp_path):
    ring = nx.circulant_graph(3000, [1, 2])
    options = {"pi": 0.6, **TRACING, "method": ["exact", "simulation"], "replicates": 10}
    table = pt.size(ring, **options)
    assert table.null_model.tolist() == [True, False]
    assert table.S[0] == pytest.approx(pt.size("regular", pi=0.6, **TRACING).S[0])
    assert (table.n[1], table.S[1] < 0.05) == (3000, True)
    pairs = pd.DataFrame(ring.edges, columns=["from", "to"]).sample(frac=1, random_state=0)
    pairs.to_csv(tmp_path / "ring.csv", index=False)
    for same in (pairs, tmp_path / "ring.csv", nx.to_scipy_sparse_array(ring)):
        assert pt.size(same, **options).S.tolist() == table.S.tolist()


def test_a_table_law_is_the_same_from_a_file_and_inline(tmp_path):
    (tmp_path / "survey.csv").write_text("id,n,triangles\n1,2,0\n2,5,1\n3,5,1\n")
    file = tmp_path / "survey.csv"
    for read, inline in (
        ({"edges": {"law": "table", "file": file, "column": "n"}}, pt.Table([2, 5], [1, 2])),
        ({"edges": {"law": "table", "counts": {5: 2, 2: 1}}}, pt.Table([5, 2, 5])),
        (
            {"joint": {"file": file, "columns": ["n", "triangles"]}},
            {"joint": {"degrees": [[2, 0], [5, 1]], "counts": [1, 2]}},
        ),
    ):
        one, other = pt.size([read, inline], pi=0.6, **TRACING).S
        assert one == other > 0


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: pt.size("regular", pi=np.nan, **TRACING), "pi: nan is not a number"),
        (lambda: pt.size("poisson", pi=1, **TRACING), "Write '{edges: {law: poisson, mean: 10}}'"),
        (lambda: pt.size("regular", pi=1, p_s=0.8), "p_t: this is missing"),
        (lambda: pt.size("regular", pi=1, p_s=0.8, p_t=[0, 1]), "timing fixed needs delta"),
        (lambda: pt.size("regulr", pi=1, **TRACING), "Did you mean regular"),
        (lambda: pt.size("regular", pi=1, **TRACING, seed=-1), "seed: -1 is too small"),
        (lambda: pt.size("regular", pi=range(10**9), **TRACING), "too long"),
        (lambda: pt.threshold("regular", **TRACING, method="simulation"), "Use exact or published"),
        (lambda: pt.threshold("regular_triangles", **TRACING, method="published"), "Use exact"),
        (
            lambda: pt.size("regular", pi=1, p_s=1, p_t=1, timing="immediate", method="published"),
            "method: published has no formula for size with immediate timing. Use exact",
        ),
    ],
)
def test_bad_arguments(call, message):
    with pytest.raises(pt.InputError, match=message):
        call()


@pytest.mark.parametrize("name", [*QUANTITIES, "intervals", "sensitivity", "crossing"])
def test_help_is_a_short_page_whose_example_runs(name):
    function = getattr(pt, name)
    lines = pydoc.render_doc(function, renderer=pydoc.plaintext).splitlines()
    assert len(lines) < 70
    assert name not in QUANTITIES or max(map(len, lines)) <= 100
    test = doctest.DocTestParser().get_doctest(function.__doc__, {}, name, None, 0)
    failed, tried = doctest.DocTestRunner().run(test)
    assert (failed, tried > 0) == (0, True)
    axes = QUANTITIES[name].groups.values() if name in QUANTITIES else ()
    assert all(each.name in function.__doc__ for group in axes for each in group)


@pytest.mark.parametrize(
    ("typed", "advice"),
    [("r0", "Did you mean R0"), ("methods", "Use method"), ("p_t", "Use coverage")],
)
def test_an_unknown_argument_gets_advice(typed, advice):
    with pytest.raises(pt.InputError, match=advice) as caught:
        pt.reproduction("community", disease="covid19", **{typed: 2.5})
    assert isinstance(caught.value, TypeError)


def test_a_table_shows_its_results_and_is_a_dataframe_like_any_other():
    network = {"<b>": pt.Poisson(9)}
    table = pt.reproduction(network, disease="covid19", R0=2, reporting=0.5, coverage=[0, 0.7])
    before = pd.get_option("display.max_columns")
    for rows in (table, table.tail(1), table.round(9).assign(mine=1)):
        for shown in (str(rows), rows._repr_html_()):
            assert f"{table.R_eff[1]:.6f}" in shown
            assert "reporting=0.5" in shown and "app_delay" not in shown
    assert "<b>" not in table._repr_html_()
    assert pd.get_option("display.max_columns") == before
    assert b"percotrace" not in pickle.dumps(table)
    plain = pickle.loads(pickle.dumps(table))
    assert (type(plain), plain.attrs) == (pd.DataFrame, table.attrs)
    pd.testing.assert_frame_equal(plain, table)
    pd.testing.assert_frame_equal(table, plain)
    assert str(table[["coverage", "R_eff"]]) == str(plain[["coverage", "R_eff"]])
