"""Scenarios and uncertain axes, for every quantity."""

import json

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from pandas.testing import assert_frame_equal
from scipy import stats

import percotrace as pt
from percotrace.config.layers import make_layer, read_layer
from percotrace.config.yaml_file import parse_yaml
from percotrace.processes import QUANTITIES
from percotrace.study.config import load_study

DAYS = {"disease": "covid19", "R0": 2.0, "reporting": 0.6}
PAPER = {"pi": 0.6, "p_s": 0.8, "p_t": 0.6, "delta": 0.9}
SIMULATED = {"method": "simulation", "n": 300, "replicates": 3}
SHARE = {"law": "uniform", "low": 0.4, "high": 0.8}
TRACING = {"p_s": 0.8, "p_t": 0.6, "lambda_T": 1}
REQUESTS = {
    "size": PAPER | SIMULATED,
    "effectiveness": PAPER,
    "course": PAPER | {"seed_fraction": 0.05, "generations": 3},
    "threshold": TRACING,
    "optimum": TRACING,
    "kept_fraction": TRACING | {"k": [2, 5]},
    "reproduction": DAYS,
    "containment": DAYS | SIMULATED,
    "epidemic": DAYS | SIMULATED | {"days": 4, "seed_fraction": 0.05},
    "outcome": DAYS,
    "risk": DAYS | {"replicates": 20, "network": nx.karate_club_graph()},
}


def kept(**arguments):
    return pt.kept_fraction(**{"k": 4, "p_t": 0.6} | arguments)


def configured(*texts):
    return load_study([make_layer("mine.yaml", parse_yaml(text, ""), None) for text in texts])


@pytest.mark.parametrize("name", QUANTITIES)
def test_each_row_is_that_of_a_plain_request(name):
    compute, asked = getattr(pt, name), REQUESTS[name]
    asked = {"network": "regular"} | asked if QUANTITIES[name].needs_network else asked
    drawn, varied = ("reporting", "coverage") if "R0" in asked else ("p_s", "p_t")
    rest = {key: value for key, value in asked.items() if key != drawn}
    scenarios = {"z": {varied: [0.2, 0.9]}, "as it is": {}, "=known": {drawn: 0.5}}
    table = compute(**rest, scenarios=scenarios, uncertain={drawn: SHARE}, samples=2, cores=2)
    assert table.scenario.unique().tolist() == list(scenarios)
    assert table.attrs["uncertain"] == [drawn]
    draws = table[table.scenario == "z"][drawn].unique()
    for (scenario, sample), rows in table.groupby(["scenario", "sample"]):
        plain = compute(**rest | {drawn: draws[sample]} | scenarios[scenario])
        rows = rows.drop(columns=["scenario", "sample"]).reset_index(drop=True)
        assert_frame_equal(rows, plain, check_exact=True)


def test_an_axis_of_some_scenarios_has_its_default_in_the_others():
    scenarios = {"a": {}, "b": {"immune": 0, "R0": None, "pi": 0.2}, "c": {"window": "none"}}
    table = pt.reproduction("community", **DAYS, scenarios=scenarios)
    assert table.immune.tolist() == [0, 0, 0]
    assert table.window.isna().all()
    assert (table.R0[0], table.pi[1]) == (2, 0.2)
    assert {"R0", "pi"} <= set(table.attrs["asked"])
    assert "pi" not in pt.reproduction("community", **DAYS).attrs["asked"]


def test_scenarios_may_bring_required_axes_and_their_own_diseases():
    quick = {"generation_time": {"law": "gamma", "mean": 3, "sd": 1}, "incubation": 2}
    quick, slow = quick | {"recovery": 9}, quick | {"recovery": 9, "incubation": 4}
    diseases = {"a": quick, "b": slow, "c": quick, "d": "covid19"}
    scenarios = {name: {"disease": disease} for name, disease in diseases.items()}
    table = pt.reproduction("community", R0=2, reporting=0.5, scenarios=scenarios)
    assert table.disease.tolist() == ["custom", "custom_2", "custom", "covid19"]
    assert table.R_eff[0] == table.R_eff[2] < table.R_eff[1]


def test_a_timing_keeps_only_its_own_parameter_also_if_that_is_drawn():
    scenarios = {"both": {"timing": ["fixed", "immediate"]}, "at once": {"timing": "immediate"}}
    table = pt.threshold(
        "regular", p_s=0.8, p_t=0.6, scenarios=scenarios, uncertain={"delta": SHARE}, samples=2
    )
    assert table.delta.notna().tolist() == [True, False, True, False, False, False]


def test_one_scenario_beyond_the_theory_has_all_simulated():
    scenarios = {"a": {}, "b": {"capacity": 0.01}}
    table = pt.outcome("regular", **DAYS, scenarios=scenarios, n=200, replicates=2)
    assert table.method.tolist() == ["simulation"] * 2


def test_draws_are_fixed_by_the_seed_and_more_samples_keep_the_earlier():
    laws = {"p_t": stats.beta(6, 4), "p_s": SHARE}
    few, many = (kept(p_t=None, uncertain=laws, samples=count) for count in (5, 64))
    assert_frame_equal(few, many[:5], check_exact=True)
    assert few.p_s.tolist() == [0.642622, 0.469962, 0.582705, 0.70537, 0.754793]
    assert few.equals(kept(p_t=None, uncertain=dict(reversed(laws.items())), samples=5))
    assert set(kept(p_t=None, uncertain=laws, samples=5, seed=1).p_s).isdisjoint(few.p_s)
    # A Sobol sequence puts one of 64 points in each cell of an 8 × 8 board.
    cells = np.floor(8 * np.c_[(many.p_s - 0.4) / 0.4, laws["p_t"].cdf(many.p_t)])
    assert len(np.unique(cells, axis=0)) == 64


@pytest.mark.parametrize(
    ("law", "mean", "sd"),
    [
        *(
            ({"law": name, "mean": 0.4, "sd": 0.08}, 0.4, 0.08)
            for name in ("normal", "lognormal", "gamma", "beta")
        ),
        ({"law": "beta", "a": 2, "b": 2}, 0.5, 0.05**0.5),
        ({"law": "gamma", "shape": 4, "scale": 0.5}, 2, 1),
        ({"law": "lognormal", "meanlog": 0, "sdlog": 0.2}, np.exp(0.02), 0.2061),
        ({"law": "gamma", "shape": 4, "rate": 2}, 2, 1),
        ({"law": "weibull", "shape": 2, "scale": 2}, np.pi**0.5, (4 - np.pi) ** 0.5),
        ({"law": "lognormal", "median": 1, "dispersion": np.exp(0.2)}, np.exp(0.02), 0.2061),
        ({"law": "exponential", "mean": 2}, 2, 2),
        ({"law": "triangular", "low": 1, "mode": 1, "high": 4}, 2, 0.5**0.5),
        ({"law": "log_uniform", "low": 1, "high": np.e}, np.e - 1, 0.492),
        (stats.Normal(mu=5, sigma=1), 5, 1),
        (stats.poisson(4), 4, 2),
        # Half of a normal law, cut by the axis and by the user.
        ({"law": "normal", "mean": 0, "sd": 1}, 0.7979, 0.6028),
        ({"law": "normal", "mean": 9, "sd": 1, "high": 9}, 9 - 0.7979, 0.6028),
    ],
)
def test_draws_follow_their_law(law, mean, sd):
    drawn = kept(p_s=0.5, uncertain={"lambda_T": law}, samples=4096).lambda_T
    assert (drawn.mean(), drawn.std()) == pytest.approx((mean, sd), rel=0.01)


def test_whole_numbers_are_drawn_alike_and_a_deep_cut_warns(caplog):
    uniform = {"k": {"law": "uniform", "low": 1, "high": 4}}
    drawn = pt.kept_fraction(p_s=0.5, p_t=0.5, uncertain=uniform, samples=64).k
    assert drawn.value_counts().to_dict() == {1: 16, 2: 16, 3: 16, 4: 16}
    assert not caplog.text
    assert kept(uncertain={"p_s": {"law": "normal", "mean": 1, "sd": 0.1}}).p_s.max() <= 1
    assert "p_s goes from 0 to 1, which cuts off 50% of its law" in caplog.text


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"scenarios": {"grid": {"coverage": 70}}}, "^scenarios.grid.coverage: 70 is not a prob"),
        ({"scenarios": {"a": {"covrage": 1}}}, "^scenarios.a.covrage: .* Did you mean coverage"),
        ({"scenarios": {"a": {"p_t": 1}}}, "^scenarios.a.p_t: reproduction does not depend"),
        ({"scenarios": {"a": {"R0": 90}}}, "^scenarios.a.R0: on community, R0 = 90 is out of"),
        ({"scenarios": {"a": {"disease": "covid"}}}, "^scenarios.a.disease: there is no"),
        ({"scenarios": {"a": {"capacity": 0.1}}}, "^scenarios.a.capacity: .* not cover"),
        ({"scenarios": {"a": {"pi": 0.1}}}, "^scenarios.a.pi: .* with R0: null"),
        ({"scenarios": {"a": {}, "b": {"R0": None}}}, "^scenarios.b.R0: this is missing"),
        ({"scenarios": {"a": {"R0": 2}, "b": {}}, "R0": None}, "^R0: in scenario b, this is miss"),
        ({"scenarios": {"a": {}}, "coverage": 70}, "^coverage: 70 is not"),
        ({"scenarios": ["a"]}, "^scenarios: expected names"),
        ({"scenarios": {1: {}, "1": {}}}, "used twice"),
        ({"scenarios": {"a": {"network": "regular"}}}, "All scenarios share it"),
        ({"uncertain": {"reporting": SHARE}}, "^uncertain.reporting: reporting also has a value"),
        ({"uncertain": {"coverage": SHARE}, "coverage": 0}, "coverage also has a value"),
        ({"uncertain": {"direction": SHARE}}, "only numbers can be drawn"),
        ({"uncertain": {"coverage": [0.1, 0.2]}}, "give a law"),
        ({"uncertain": {"coverage": stats.norm}}, "one valid number for each"),
        ({"uncertain": {"coverage": stats.norm(0, -1)}}, "one valid number for each"),
        ({"uncertain": {"coverage": stats.norm(60, 5)}}, "almost none of this law lies from 0 to"),
        ({"uncertain": {"coverage": {"law": "beta", "mean": 60, "sd": 1}}}, "For 60%, write 0.6"),
        ({"uncertain": {"coverage": {"law": "beta", "mean": 0.5, "sd": 1}}}, "sd below 0.5"),
        ({"uncertain": {"coverage": {"law": "beta", "mean": 0.5}}}, "mean and sd, or else a and b"),
        ({"uncertain": {"coverage": SHARE | {"high": 0.1}}}, "high: 0.1 is not above low"),
        ({"uncertain": {"R0": stats.norm(90)}, "R0": None}, "^uncertain.R0: .* reach.* truncate"),
        ({"samples": 9}, "^samples: nothing is drawn"),
        ({"report_delay": stats.gamma(2)}, "under uncertain. .* between cases.* report_delay_sd"),
        ({"scenarios": {"a": {"coverage": SHARE}}}, "^scenarios.a.coverage: .* two meanings"),
        (
            {"scenarios": dict.fromkeys("abcdef"), "uncertain": {"leak": SHARE}, "samples": 1e6},
            "6,000,000 rows.* fewer values or scenarios or samples",
        ),
    ],
)
def test_mistakes_name_their_scenario_and_axis(arguments, message):
    with pytest.raises(pt.InputError, match=message):
        pt.reproduction("community", **DAYS | arguments)


PLANS = """
sweeps:
  plans:
    quantity: reproduction
    networks: [community]
    grid: {disease: covid19, reporting: 0.6}
    scenarios: {none: , "yes": {coverage: [0.5, 0.7]}, 2020: {app_share: 0.5}}
    uncertain: {R0: {law: lognormal, mean: 2.5, sd: 0.4}}
    samples: 4
"""


def test_config_gives_the_table_that_python_does(tmp_path):
    from percotrace.sweeps.run import run_sweep
    from percotrace.sweeps.sweep import Sweep

    (tmp_path / "mine.yaml").write_text(PLANS)
    sweep = load_study([read_layer(tmp_path / "mine.yaml")]).sweeps["plans"]
    stored = Sweep.from_json(json.loads(json.dumps(sweep.to_json())), QUANTITIES)
    table = pt.reproduction(
        "community",
        disease="covid19",
        reporting=0.6,
        scenarios={"none": {}, "yes": {"coverage": [0.5, 0.7]}, 2020: {"app_share": 0.5}},
        uncertain={"R0": {"law": "lognormal", "mean": 2.5, "sd": 0.4}},
        samples=4,
    )
    assert_frame_equal(pd.DataFrame(table), run_sweep("", stored, 1, float).to_pandas())


def test_a_later_file_adds_and_removes_scenarios_and_swaps_values_with_laws():
    later = """
    sweeps:
      plans:
        grid: {R0: 3}
        scenarios: {"yes": null, quick: {report_delay: 0}}
        uncertain: {reporting: {law: beta, a: 6, b: 4}}
    """
    sweep = configured(PLANS, later).sweeps["plans"]
    assert list(sweep.scenarios) == ["none", "2020", "quick"]
    assert (sweep.draws["axes"], sweep.values("R0").tolist()) == (["reporting"], [3])
