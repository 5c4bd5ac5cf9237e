"""Tracing in practice, through the public functions: reference values, and what must coincide."""

import logging

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import integrate, stats

import percotrace as pt
from percotrace.networks.graph import Graph
from tests.common import percotrace, reference_rows
from tests.days.simulation.cases import random_graph

HOMES = pt.ConfigurationModel(pt.Poisson(6), households=pt.Table([1, 2, 4]))
SMALL = {"disease": "covid19", "n": 400, "replicates": 3, "seed_fraction": 0.05}
TRACED = {"R0": 2, "reporting": 0.7, "coverage": 0.6}


def assert_agrees(table, results):
    ours = table.iloc[0]
    # Where meetings follow symptoms, the reference's π is up to 4e-6 from its integral.
    assert ours.pi == pytest.approx(results["pi"], abs=5e-6)
    for name in (each for each in results if f"{each}_se" in results):
        error = np.hypot(ours[f"{name}_se"], results[f"{name}_se"])
        assert abs(ours[name] - results[name]) <= 4 * error, name


@pytest.mark.parametrize("row", reference_rows("practice_outcome"))
def test_reference_outcomes(row):
    table = pt.outcome(**row["arguments"], method="simulation", replicates=30)
    assert_agrees(table, row["results"])


@pytest.mark.parametrize("row", reference_rows("practice_containment"))
def test_reference_containment(row):
    assert_agrees(pt.containment(**row["arguments"]), row["results"])


def test_pi_for_ebola_is_its_integral():
    incubation, lag = (
        stats.gamma((m / sd) ** 2, 0, sd**2 / m) for m, sd in ((10.3, 8.2), (3.9, 5))
    )
    in_time = integrate.quad(lambda onset: incubation.pdf(onset) * lag.cdf(80 - onset), 0, 80)[0]
    table = pt.containment("community", disease="ebola", R0=2, replicates=1)
    assert table.pi[0] == pytest.approx(2 / 19.5 / in_time, abs=2e-8)


shares, days = st.sampled_from([0, 0.3, 0.8, 1]), st.sampled_from([0, 0.5, 2, 9])
SPREAD = st.fixed_dictionaries(
    {"pi": st.sampled_from([0.3, 1])},
    optional={
        "asymptomatic": shares,
        "asymptomatic_infectiousness": shares,
        "superspreading_k": st.sampled_from([0.1, 2]),
        "immune": shares,
        "home_weight": days,
    },
)
REPORTS = st.fixed_dictionaries(
    {"reporting": st.sampled_from([0.5, 1])},
    optional={"report_delay": days, "report_delay_sd": days, "start_day": days, "leak": shares},
)
TRACING = st.fixed_dictionaries(
    {"coverage": st.sampled_from([0.5, 1]), "recursive": st.booleans()},
    optional={
        **dict.fromkeys(("trace_delay", "window", "quarantine", "test_day", "test_delay"), days),
        **dict.fromkeys(("app_share", "adherence", "test_sensitivity", "home_coverage"), shares),
        "monitoring": st.booleans(),
        "test": st.sampled_from(["none", "pcr_covid19"]),
    },
)
seeded = settings(max_examples=25, derandomize=True, deadline=None, database=None)


def outcome(*parts, **more):
    arguments = SMALL | {name: value for part in parts for name, value in part.items()} | more
    return pt.outcome(HOMES, **arguments, method="simulation").iloc[0]


@seeded
@given(SPREAD, REPORTS, TRACING)
def test_what_must_coincide(spread, reports, tracing):
    isolation = outcome(spread, reports)
    assert outcome(spread, reports, tracing, adherence=0).infected == isolation.infected
    idle = outcome(spread, reports, tracing, test="none", monitoring=False, quarantine=0)
    assert (idle.infected, idle.detected) == (isolation.infected, isolation.detected)
    assert outcome(spread, reports, tracing, leak=1).infected == outcome(spread).infected
    traced = outcome(spread, reports, tracing)
    assert traced.infected + traced.averted == pytest.approx(isolation.infected, abs=1e-12)


def test_the_defaults_change_no_value_and_add_only_their_columns():
    new = {"window": None, "adherence": 1, "test": "perfect", "leak": 0, "immune": [0, 0.5]}
    arguments = SMALL | TRACED | {"quarantine": 5, "recursive": True, "method": "simulation"}
    plain, full = pt.outcome(HOMES, **arguments), pt.outcome(HOMES, **arguments, **new)
    assert set(full) - set(plain) == set(new) - {"window"}
    assert full[list(plain)].iloc[0].equals(plain.iloc[0])


def test_cores_change_nothing():
    arguments = TRACED | {"disease": "ebola", "window": [1, 5], "leak": 0.1, "replicates": 30_000}
    one, two = (pt.containment("town", **arguments, case_limit=20, cores=n) for n in (1, 2))
    pd.testing.assert_frame_equal(one, two, check_exact=True)


def test_the_immune_are_no_first_cases():
    start = {"disease": "covid19", "pi": 0, "immune": 0.25, "n": 4000, "method": "simulation"}
    some = pt.outcome("regular", **start, seed_fraction=[0.4, 1], replicates=20)
    assert (abs(some.infected - [0.3, 0.75]) < 4 * some.infected_se).all()
    assert pt.outcome("regular", **start, initial_cases=7).infected[0] == 7 / 4000
    nobody = pt.outcome("regular", **start | {"immune": 1}, initial_cases=7, replicates=2)
    assert nobody.infected[0] == 0


@pytest.mark.parametrize("weighted", [False, True])
def test_R0_on_a_graph_is_its_definition(weighted):
    plain = random_graph(30, 120)
    home = np.arange(len(plain.edges)) % 3 == 0
    graph = Graph(30, plain.edges, weights=plain.weights, home=home)
    spread = {"asymptomatic": 0.4, "asymptomatic_infectiousness": 0.2, "superspreading_k": 0.5}
    disease = {"generation_time": 2, "incubation": 1, "recovery": 5}
    table = pt.risk(
        graph, disease=disease, R0=2, **spread, home_weight=3, weighted=weighted, replicates=1
    )
    c = np.where(home, 3, 1) * (plain.weights / plain.weights.mean() if weighted else 1)
    spared = [(1 - each * c * np.log(1 - table.pi[0]) / 0.5) ** -0.5 for each in (1, 0.2)]
    T = 1 - 0.6 * spared[0] - 0.4 * spared[1]
    own = [T[(plain.edges == person).any(axis=1)] for person in range(30)]
    pairs = sum(each.sum() ** 2 - (each**2).sum() for each in own)
    assert pairs / (2 * T.sum()) == pytest.approx(2)


def test_a_shuffled_graph_is_drawn_anew_and_keeps_its_people():
    ring = np.array([[v, (v + step) % 300] for v in range(300) for step in (1, 2)], np.uint32)
    arguments = {"disease": "covid19", "pi": 0.5, "replicates": 400}
    own, shuffled = (pt.risk(Graph(300, ring, shuffle=each), **arguments) for each in (False, True))
    assert (shuffled.degree == 4).all()
    assert own.risk.mean() < 0.1 < 0.4 < shuffled.risk.mean()


def test_doubling_time_sets_R0():
    table = pt.reproduction("community", disease="covid19", doubling_time=5)
    assert table.R0[0] == pytest.approx(1.94, abs=0.005)
    assert table.growth_rate[0] == pytest.approx(np.log(2) / 5, abs=1e-4)


@pytest.mark.parametrize(
    ("arguments", "warning"),
    [
        ({"test": "none", "test_day": 2}, "test_day has no effect, since nobody is tested"),
        ({"monitoring": True}, "monitoring has no effect, since a perfect test"),
        ({"asymptomatic_infectiousness": 0.5}, "since asymptomatic is 0"),
        ({"report_delay_sd": 1}, "since report_delay is 0"),
        ({"coverage": 0, "app_share": 0.5, "window": 2}, "since nobody is traced by hand"),
        ({"app_holders": "best_connected"}, "since nobody has the app"),
        ({"home_weight": 2}, "since the network has no households"),
        ({"reporting": 0, "coverage": 0, "leak": 0.5}, "leak has no effect, since nobody reports"),
        ({"test": ["none", "perfect"], "test_day": 2, "monitoring": True, "window": 0}, None),
    ],
)
def test_a_setting_without_effect_warns(caplog, arguments, warning):
    pt.outcome("community", **SMALL | TRACED | arguments, method="simulation")
    warnings = [each.message for each in caplog.records if each.levelno >= logging.WARNING]
    assert [warning in each for each in warnings] == [True] * bool(warning)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"test": {2: 0, 5: 70}}, r"test\.5: 70 is not a probability\. For 70%, write 0\.7"),
        ({"test": {-1: 0.5}}, "-1 is negative"),
        ({"test": {}}, "expected days since infection"),
        ({"test": "rapid"}, "no test called rapid.* define it under tests"),
        ({"doubling_time": 3}, "R0 and doubling_time each set the other"),
        (
            {"R0": None, "doubling_time": 0.5},
            "doubling_time: .* out of reach.* Raise doubling_time",
        ),
        ({"R0": 15, "superspreading_k": 0.1}, "out of reach.* raise superspreading_k"),
        ({"capacity": 12}, "For 12 alarms a day, .* among 10,000, write 0.0012"),
        ({"window": 2, "method": "exact"}, "does not cover window.* Use method simulation"),
    ],
)
def test_bad_input(arguments, message):
    with pytest.raises(pt.InputError, match=message):
        pt.outcome("community", **{"disease": "covid19"} | TRACED | arguments)


def test_a_test_of_ones_own_is_the_same_from_python_config_and_the_command_line(tmp_path):
    (tmp_path / "mine.yaml").write_text("tests: {rapid: {5: 0.7, 2: 0, 12: 0.1}}")
    done = percotrace(
        "outcome", "community", "--disease", "covid19", "--R0", 2, "--reporting", 0.7,
        "--coverage", 0.6, "--test", "rapid,none", "--monitoring", "--n", 400, "--replicates", 3,
        "--seed-fraction", 0.05, "--configfile", "mine.yaml", "-o", "own.parquet", cwd=tmp_path,
    )  # fmt: skip
    assert "simulated, as method exact does not cover" in done.stderr
    assert "best case" not in done.stderr
    tests = [{2: 0, 5: 0.7, 12: 0.1}, "none"]
    table = pt.outcome("community", **SMALL, **TRACED, test=tests, monitoring=True)
    assert pt.read_table(tmp_path / "own.parquet").infected.tolist() == table.infected.tolist()
    assert table.infected[0] < table.infected[1]


def test_only_a_best_case_that_traces_says_so(caplog):
    caplog.set_level(logging.INFO, "percotrace")
    for more, notes in (({}, 1), ({"coverage": 0}, 0), ({"adherence": 1}, 0)):
        caplog.clear()
        pt.reproduction("community", disease="covid19", **TRACED | more)
        assert caplog.text.count("best case") == notes
