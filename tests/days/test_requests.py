"""Asking in R0 and days: what is accepted, what is refused, and what is pointed out."""

import io
import re

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import stats

import percotrace as pt
from percotrace.days.definitions import KNOWN, Definition
from percotrace.days.diseases import build_disease
from tests.common import config_from, percotrace

COVID = {"disease": "covid19", "R0": 2.5, "reporting": 0.5}
QUICK = {"method": "simulation", "n": 500, "replicates": 3, "seed_fraction": 0.02}
SLOW = {
    "generation_time": {"law": "gamma", "mean": 8, "sd": 4},
    "incubation": {"law": "lognormal", "meanlog": 1.3, "sdlog": 0.5},
    "recovery": 21,
}


def weighted_ring():
    graph = nx.circulant_graph(40, [1, 2, 3])
    nx.set_edge_attributes(graph, {edge: 1 + sum(edge) % 7 for edge in graph.edges}, "weight")
    return graph


@pytest.mark.parametrize(
    ("quantity", "network", "changes", "message"),
    [
        ("outcome", "community", {"coverage": 70}, "coverage: 70 is not a probability. For 70%"),
        ("outcome", "community", {"trace_delay": -1}, "trace_delay: -1 is negative"),
        ("outcome", "community", {"quarantine": 5000}, "from 0 to 1,000"),
        ("outcome", "community", {"pi": 0.2}, "pi: R0 and pi each set the other"),
        ("outcome", "community", {"R0": None}, "R0: this is missing"),
        ("outcome", "community", {"R0": None, "pi": 2.5}, "For a reproduction number, use R0"),
        ("outcome", "regular", {"R0": [2, 3.5]}, "R0 = 3.5 is out of reach. The largest, if"),
        ("outcome", "power_law", {}, "Give pi in place of R0, or give the law a k_max"),
        ("outcome", "community", {"disease": "covid"}, "no disease called covid. Did you mean"),
        ("outcome", "community", {"disease": None}, "Choose from covid19, influenza"),
        ("outcome", "community", {"p_t": 0.5}, "p_t: outcome does not depend on p_t. Use coverage"),
        (
            "outcome",
            "community",
            {"per_replicate": True, "method": "exact"},
            "Use method simulation",
        ),
        ("outcome", "community", QUICK | {"initial_cases": 3}, "Give only one"),
        ("outcome", "community", QUICK | {"weighted": True}, "community has no weights"),
        ("outcome", "community", {"cores": 0}, "cores: 0 is too small"),
        ("epidemic", "community", {"days": 20_000}, "days: 20000 is too large"),
        ("epidemic", "community", {"days": 9999, "R0": np.linspace(1, 2, 600)}, "6,000,000 rows"),
        ("containment", "community", {"initial_cases": 10**5}, "more than the 10,000 people"),
        ("containment", "community", {"initial_cases": 600}, "by the 600 first cases alone"),
        ("containment", "community", {"n": 100, "case_limit": 500}, "would count as contained"),
        ("risk", "community", {}, "community is a law of degrees, and has no particular people"),
        ("risk", nx.path_graph(3), {"R0": 0.1, "initial_cases": 4}, "more than the 3 people"),
    ],
)
def test_a_mistake_is_one_line_with_its_mend(quantity, network, changes, message):
    with pytest.raises(pt.InputError, match=re.escape(message)) as caught:
        getattr(pt, quantity)(network, **COVID | changes)
    assert "\n" not in str(caught.value)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"recovery": None}, "disease.recovery: this is missing"),
        ({"recovery": 0}, "disease.recovery: 0 is not a number of days"),
        ({"incubaton": 3}, "Did you mean incubation?"),
        ({"incubation": {"law": "gamma", "mean": 3}}, "takes mean and sd, or else shape and scale"),
        ({"incubation": stats.norm(5, 2)}, "allows negative days"),
        ({"incubation": stats.poisson(5)}, "give a continuous scipy.stats distribution"),
        ({"incubation": stats.gamma}, "with its parameters"),
        ({"incubation": stats.pareto(0.5)}, "the limit is 1,000"),
    ],
)
def test_a_wrong_disease_is_named(change, message):
    with pytest.raises(pt.InputError, match=re.escape(message)):
        pt.outcome("community", **COVID | QUICK | {"disease": SLOW | change})


def test_the_command_points_to_this_processs_parameters():
    for option, advice in (("--p-t", "Use coverage."), ("--pi", "use R0.")):
        done = percotrace("containment", "community", "--disease", "covid19", option, 2.5)
        assert (done.returncode, done.stderr.count("\n")) == (1, 1)
        assert done.stderr.startswith(f"Error: {option}: ")
        assert done.stderr.endswith(f"{advice}\n")
    with pytest.raises(pt.InputError, match="size does not depend on coverage. Use p_t"):  # noqa: RUF043
        pt.size("regular", pi=1, p_s=1, coverage=0.5)


@pytest.mark.parametrize("law", ["gamma", "lognormal", "weibull"])
@pytest.mark.parametrize("sd", [0.2, 5, 12])
def test_a_law_has_the_mean_and_sd_that_it_was_given(law, sd):
    definition = Definition().read(SLOW | {"incubation": {"law": law, "mean": 5, "sd": sd}})
    incubation = build_disease(definition).incubation
    assert (incubation.mean(), incubation.std()) == pytest.approx((5, sd))


def test_a_disease_is_the_same_by_name_mapping_distribution_and_config(tmp_path):
    by_scipy = SLOW | {"generation_time": stats.gamma(4, scale=2)}
    diseases = ["covid19", KNOWN["covid19"], SLOW, by_scipy]
    table = pt.outcome("community", **COVID | QUICK | {"disease": diseases})
    assert table.disease.tolist() == ["covid19", "custom", "custom_2", "custom_3"]
    assert table.infected[0] == table.infected[1] != table.infected[2] == table.infected[3]
    named = pt.outcome("community", **COVID | QUICK | {"disease": {"slow": SLOW}})
    assert (named.disease[0], named.infected[0]) == ("slow", table.infected[2])
    (tmp_path / "mine.yaml").write_text(f"diseases: {{slow: {SLOW}}}")
    options = [f"--{name}={value}" for name, value in (COVID | QUICK | {"disease": "slow"}).items()]
    done = percotrace("outcome", "community", *options, "--configfile", tmp_path / "mine.yaml")
    assert pd.read_csv(io.StringIO(done.stdout)).infected[0] == pytest.approx(table.infected[2])


def test_a_sweep_records_the_diseases_that_it_uses(tmp_path):
    text = f"""
    diseases: {{slow: {SLOW}, unused: {SLOW}}}
    sweeps:
      mine:
        quantity: reproduction
        networks: [community]
        grid: {{disease: [covid19, slow], R0: 2.5, recursive: [false, true]}}
    """
    sweep = config_from(tmp_path, text).sweeps["mine"]
    assert sweep.to_json()["definitions"] == {
        "diseases": {"covid19": KNOWN["covid19"], "slow": SLOW}
    }
    with pytest.raises(pt.InputError, match=r"mine\.yaml: diseases\.slow\.recovery: -21 is neg"):
        config_from(tmp_path, text.replace("21", "-21", 1))


def test_R0_and_pi_follow_from_each_other():
    # Exponential laws at equal rates make half of the contacts. Two triangles are four edges.
    markov = dict.fromkeys(SLOW, {"law": "exponential", "mean": 1})  # noqa: RUF024
    table = pt.outcome(["regular", "regular_triangles"], disease=markov, pi=0.8, **QUICK)
    assert table.R0.tolist() == pytest.approx([1.2, 1.2], rel=1e-9)
    mixed = pt.ConfigurationModel(pt.Poisson(2), pt.Poisson(1))  # E[k] = 4, and Var k = 6
    assert pt.outcome(mixed, disease=markov, R0=1.125, **QUICK).pi[0] == pytest.approx(0.5)

    graph = weighted_ring()
    [pi] = pt.risk(graph, disease=markov, R0=1.5, weighted=True, replicates=1).pi.unique()
    weights = nx.to_numpy_array(graph)
    T = (1 - (1 - pi) ** (weights / weights[weights > 0].mean())) / 2
    assert (T.sum(axis=1) ** 2 - (T**2).sum(axis=1)).sum() / T.sum() == pytest.approx(1.5)


@pytest.mark.parametrize(
    ("network", "changes", "words"),
    [
        (weighted_ring(), {"n": None, "seed_fraction": 0.2}, "has weights, but weighted is off"),
        (nx.complete_graph(300), {}, "n has no effect on"),
        ("community", {"reporting": 0, "coverage": 0.5}, "nobody reports"),
        ("community", {"seed_fraction": 0.001}, "only 0.5 cases on average"),
        ("community", {"seed_fraction": None, "initial_cases": 1}, "only 1 case on average"),
        ("community", {"coverage": 0.5, "capacity": [0, 0.001]}, "0.001 among 500 people is less"),
        (
            "community",
            {"seed_fraction": 0.02, "method": ["exact", "simulation"]},
            "compare the two",
        ),
    ],
)
def test_a_doubtful_request_is_pointed_out_once(network, changes, words, caplog):
    pt.outcome(network, **COVID | QUICK | changes)
    [message] = caplog.messages
    assert words in message


def test_each_replicate_can_have_a_row():
    asked = COVID | QUICK | {"coverage": [0.2, 0.8], "replicates": 5}
    each, means = (pt.outcome("community", **asked, per_replicate=on) for on in (True, False))
    assert each.replicate.tolist() == [*range(5)] * 2
    assert not [name for name in each if name.endswith("_se")]
    for name in ("infected", "averted", "peak_day", "traced"):
        assert each.groupby("coverage")[name].mean().tolist() == pytest.approx(means[name].tolist())
        assert each.groupby("coverage")[name].sem().tolist() == pytest.approx(means[f"{name}_se"])


def test_peoples_ids_stay_text_in_csv(tmp_path):
    (tmp_path / "ward.csv").write_text("from,to\n007,=1+1\n=1+1,7\n7,@home\n")
    done = percotrace("risk", tmp_path / "ward.csv", "--disease", "influenza", "--pi", 1)
    table = pd.read_csv(io.StringIO(done.stdout), dtype=str)
    assert set(table.person) == {"007", "7", "'=1+1", "'@home"}


def test_plotting_what_only_a_simulation_gives_says_so(tmp_path):
    asked = ("epidemic", "community", "--disease", "covid19", "--R0", 2, "--y", "quarantined")
    assert (
        "only a simulation gives quarantined" in percotrace(*asked, "-o", tmp_path / "q.png").stderr
    )


def test_a_csv_is_not_called_damaged(tmp_path):
    pt.reproduction("community", **COVID).to_csv(path := tmp_path / "table.csv")
    with pytest.raises(pt.InputError, match="read_csv"):
        pt.read_table(path)
