"""What must hold of every row, the corners, the warnings, and what the theory refuses."""

import math

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import percotrace as pt
from tests.days.theory.common import BISTABLE, disease, following, gamma

SPREAD = pt.NegativeBinomial(8, 0.5)
EVERY_KIND = {
    "disease": "covid19",
    "reporting": 0.6,
    "trace_delay": [0, 1.3],
    "direction": ["both", "forward", "backward"],
    "recursive": [False, True],
    "app_share": [0, 0.4],
    "app_delay": 2,
}
KINDS = ["R0", "trace_delay", "direction", "recursive", "app_share"]


def test_coverage_needed_is_the_least_that_stops_growth():
    table = pt.reproduction(SPREAD, R0=[1.1, 1.6, 4], coverage=np.linspace(0, 1, 6), **EVERY_KIND)
    assert (table["R_eff"] <= table["R_isolation"]).all()
    assert ((table["R_eff"] > 1) == (table["growth_rate"] > 0)).all()
    assert ((table["R_eff"] <= 1) == (table["coverage"] >= table["coverage_needed"])).all()
    assert (table.groupby(KINDS)["R_eff"].diff().dropna() < 0).all()
    between = table[(table["coverage"] == 0) & table["coverage_needed"].between(0.01, 1)]
    assert len(between) > 10
    for row in between.to_dict("records"):
        axes = EVERY_KIND | {name: row[name] for name in KINDS}
        at = pt.reproduction(SPREAD, coverage=row["coverage_needed"], **axes)
        assert 1 - 1e-3 < at["R_eff"].item() <= 1 + 1e-9


def test_perfect_tracing_settles_for_the_known_diseases(caplog):
    table = pt.reproduction(
        "community",
        disease=["covid19", "influenza"],
        R0=[2.5, 8],
        reporting=[0.1, 0.6, 1],
        coverage=1,
        trace_delay=[0, 2],
        recursive=True,
    )
    assert ((table["R_eff"] > 1) == (table["growth_rate"] > 0)).all()
    assert (table["growth_rate"] > -3).all()
    assert "may be off" not in caplog.text


@pytest.mark.parametrize("function", [pt.reproduction, pt.outcome])
def test_a_row_does_not_depend_on_the_others(function):
    axes = {"disease": "influenza", "R0": 3, "reporting": 0.6, "recursive": True}
    together = function(SPREAD, coverage=[0, 0.3, 0.9], trace_delay=[0.5, 2], **axes)
    alone = function(SPREAD, coverage=0.9, trace_delay=2, **axes)
    pd.testing.assert_frame_equal(together.tail(1).reset_index(drop=True), alone, check_exact=True)


def test_an_app_for_all_is_tracing_by_hand_at_full_coverage():
    axes = {"disease": "covid19", "R0": 4, "reporting": 0.3, "recursive": [False, True]}
    for function, name in ((pt.reproduction, "R_eff"), (pt.outcome, "infected")):
        by_app = function(SPREAD, app_share=1, app_delay=3, **axes)
        by_hand = function(SPREAD, coverage=1, trace_delay=3, **axes)
        np.testing.assert_allclose(by_app[name], by_hand[name], rtol=1e-9)


def test_the_outcome_is_the_end_of_the_course():
    axes = {"disease": "covid19", "R0": 2.5, "reporting": 0.5, "coverage": [0, 0.6]}
    course, outcome = pt.epidemic(SPREAD, **axes), pt.outcome(SPREAD, **axes)
    for (_, days), end in zip(course.groupby("coverage"), outcome.itertuples(), strict=True):
        peak = days.loc[days["incidence"].idxmax()]
        assert (end.peak_day, end.peak_incidence) == (peak["day"], peak["incidence"])
        assert (end.infected, end.detected) == tuple(days[["infected", "detected"]].iloc[-1])
        assert days["undetected"].iloc[-1] < 1e-5 * 0.001 < days["undetected"].iloc[-5]
    assert outcome["averted"].tolist() == [0, outcome["infected"][0] - outcome["infected"][1]]


def test_days_past_the_end_are_at_rest():
    course = pt.epidemic(pt.Poisson(10), disease="influenza", R0=3, days=400)
    assert course["day"].tolist() == list(range(401))
    assert course.iloc[0][["infected", "incidence", "undetected"]].tolist() == [0.001, 0, 0.001]
    assert not course[["incidence", "undetected"]].tail(100).to_numpy().any()


@pytest.mark.parametrize(
    ("network", "axes"),
    [
        (pt.Poisson(10), {"pi": 0}),
        (pt.Regular(0), {"pi": 1}),
        (pt.Poisson(10), {"pi": 1, "reporting": 1, "disease": disease(gamma(5, 2), 0, 12)}),
        (pt.Poisson(10), {"pi": 1, "reporting": 1, "disease": disease(gamma(8, 1), 1, 12)}),
        (pt.PowerLaw(2.5), {"pi": 0}),
    ],
)
def test_where_nobody_transmits(network, axes):
    axes = {"disease": "covid19", "reporting": 0.5, "coverage": 0.5} | axes
    row = pt.reproduction(network, **axes).iloc[0]
    assert (row["R_isolation"], row["R_eff"], row["coverage_needed"]) == (0, 0, 0)
    assert math.isnan(row["growth_rate"])
    end = pt.outcome(network, **axes).iloc[0]
    assert end[["infected", "averted", "peak_incidence"]].tolist() == pytest.approx([0.001, 0, 0])


def test_exactly_critical_needs_no_coverage():
    row = pt.reproduction(SPREAD, disease="covid19", R0=1).iloc[0]
    assert (row["R_eff"], row["growth_rate"]) == pytest.approx((1, 0), abs=1e-9)
    assert row["coverage_needed"] == 0


def test_an_infinite_second_moment_is_explained(caplog):
    axes = {"disease": "covid19", "pi": 0.3, "reporting": 0.6, "coverage": 0.7}
    row = pt.reproduction(pt.PowerLaw(2.5, 2), **axes).iloc[0]
    assert row[["R0", "R_isolation", "R_eff", "growth_rate"]].tolist() == [math.inf] * 4
    assert math.isnan(row["coverage_needed"])
    assert "k_max" in caplog.text
    ends = pt.outcome([pt.PowerLaw(2.5, 2), pt.PowerLaw(2.5, 2, k_max=10**6)], **axes)["infected"]
    assert ends[0] == pytest.approx(ends[1], abs=2e-3)


def test_strong_recursive_tracing_can_be_bistable(caplog):
    row = pt.reproduction(**BISTABLE).iloc[0]
    assert row["R_eff"] < 0.8
    assert row["bistable"]
    assert "bistable in 1 of the rows" in caplog.text
    few, many = pt.epidemic(**BISTABLE, seed_fraction=[0.001, 0.003]).groupby("seed_fraction")
    assert many[1]["infected"].max() > 0.4 > 6 * few[1]["infected"].max()


def test_a_second_wave_from_next_to_nothing_is_told(caplog):
    quick = disease(gamma(5, 2), gamma(1, 0.5), 15)
    axes = BISTABLE | {"network": pt.Regular(6), "disease": quick, "pi": 0.77}
    pt.outcome(**axes, seed_fraction=0.01)
    assert not caplog.text
    pt.outcome(**axes, seed_fraction=0.03)
    assert "would have died out" in caplog.text


def test_rows_near_the_threshold_are_not_bistable(caplog):
    for recursive in (False, True):
        axes = {"disease": "covid19", "R0": 1.8, "reporting": 0.6, "recursive": recursive}
        needed = pt.reproduction(SPREAD, **axes)["coverage_needed"].item()
        table = pt.reproduction(SPREAD, coverage=needed + np.array([0, 1e-3, 1e-2]), **axes)
        assert table["R_eff"].between(0.97, 1 + 1e-9).all()
        assert not table["bistable"].any()
    assert not caplog.text


def test_a_large_outbreak_before_the_decline_is_told(caplog):
    axes = {"disease": "covid19", "R0": 4, "reporting": 0.05, "coverage": 1, "recursive": True}
    assert pt.reproduction(pt.Regular(6), **axes)["R_eff"].item() < 1
    assert "before tracing catches up" in caplog.text
    assert pt.outcome(pt.Regular(6), **axes, seed_fraction=1e-6)["infected"].item() > 10 * 1e-6


def test_a_graph_is_known_by_its_degrees():
    axes = {"disease": "covid19", "R0": 2, "reporting": 0.5, "coverage": 0.5}
    of_graph = pt.reproduction(nx.random_regular_graph(4, 20, seed=0), **axes).iloc[0]
    assert of_graph["null_model"]
    assert of_graph["R_eff"] == pytest.approx(pt.reproduction(pt.Regular(4), **axes)["R_eff"][0])


def test_quarantine_does_not_bear_on_the_early_epidemic():
    table = pt.reproduction(
        SPREAD, disease="covid19", R0=2, reporting=0.5, coverage=0.5, quarantine=[0, 14]
    )
    assert table["R_eff"].nunique() == 1


@pytest.mark.parametrize(
    ("function", "network", "axes", "words"),
    [
        (pt.reproduction, "regular_triangles", {}, "triangles"),
        (pt.reproduction, "regular", {"capacity": [None, 0.01]}, "capacity"),
        (pt.epidemic, "regular", {"quarantine": [0, 14]}, "quarantine"),
        (pt.outcome, "regular", {"initial_cases": 5}, "initial_cases"),
        (pt.outcome, nx.les_miserables_graph(), {"weighted": True}, "weighted"),
        (pt.reproduction, "town", {}, "households"),
        (pt.outcome, pt.ConfigurationModel(pt.Regular(4), in_triangles=0.5), {}, "triangles"),
        (pt.outcome, "regular", {"window": 2}, "window"),
        (pt.epidemic, "regular", {"disease": "ebola"}, "follows symptoms"),
        (pt.reproduction, "regular", {"disease": following(2, 4, 10)}, "fixed onset_to"),
        (
            pt.reproduction,
            "regular",
            {"disease": disease(gamma(5, 2), 7, 7), "reporting": 0.5, "report_delay": 1}
            | {"monitoring": True},
            "moment of recovery",
        ),
        (pt.reproduction, "regular", {"disease": disease(5, 4, 10)}, "fixed generation_time"),
        (
            pt.epidemic,
            "regular",
            {"disease": disease(gamma(5, 2), 7, 10), "reporting": 0.5, "report_delay": [0, 3]},
            "moment of recovery",
        ),
    ],
)
def test_what_is_not_covered_names_simulation(function, network, axes, words):
    with pytest.raises(
        pt.InputError, match=f"does not cover .*{words}.* Use .*(simulation|outcome)"
    ):
        function(network, **{"disease": "covid19", "pi": 0.5, "method": "exact"} | axes)
