"""The theory and the simulator share no code, so their agreement is evidence for both."""

import numpy as np
import pytest

import percotrace as pt
from percotrace.base.streams import stream_keys
from percotrace.days.simulation.clock import DAY
from percotrace.days.simulation.replicates import Simulator
from percotrace.days.simulation.rules import make_rules
from percotrace.days.theory import reproduction
from tests.days.theory.common import BISTABLE, disease, exponential, following, gamma

N, REPLICATES = 50_000, 16
SIMULATION = {"method": "simulation", "n": N, "replicates": REPLICATES, "seed": 1}
# The theory's own tolerance, and about as much again for the graph's finite size.
SLACK = 1e-3
NETWORKS = [pt.Regular(6), pt.Poisson(6), pt.NegativeBinomial(5, 1), pt.PowerLaw(2.5, 2, k_max=50)]
DISEASES = [
    "covid19",
    "influenza",
    disease(gamma(8, 4), gamma(4, 2), gamma(16, 3)),
    disease(exponential(6), exponential(5), gamma(12, 3)),
    disease(gamma(5, 2), 3, 9),
]


def random_setting(number):
    generator = np.random.default_rng([2020, number])

    def one_of(*choices):
        return choices[generator.integers(len(choices))]

    return {
        "network": one_of(*NETWORKS),
        "disease": DISEASES[number % len(DISEASES)],
        "R0": generator.uniform(2.5, 3.5),
        "reporting": generator.uniform(0.2, 0.7),
        "report_delay": one_of(0, 1, generator.uniform(0, 2)),
        "coverage": generator.uniform(0.3, 0.9),
        "trace_delay": one_of(0, 1, generator.uniform(0.5, 3)),
        "direction": ("both", "forward", "backward")[number % 3],
        "recursive": number % 2 == 1,
        "app_share": one_of(0, generator.uniform(0.3, 0.7)),
        "app_delay": one_of(0, 0.5),
        "seed_fraction": one_of(0.02, 0.05),
    }


def assert_agree(exact, simulated, names):
    for name in names:
        allowed = 4 * simulated[f"{name}_se"] + SLACK
        assert (abs(exact[name] - simulated[name]) <= allowed).all(), name


@pytest.mark.parametrize("number", range(12))
def test_random_settings(number):
    setting = random_setting(number)
    exact, simulated = (pt.epidemic(**setting, days=60, **how) for how in ({}, SIMULATION))
    assert_agree(exact, simulated, ["infected", "incidence", "undetected", "detected"])
    end, simulated_end = (pt.outcome(**setting, **how) for how in ({}, SIMULATION))
    assert_agree(end, simulated_end, ["infected", "averted", "detected", "peak_incidence"])
    # Each replicate peaks on a day whose true incidence is within its noise of the largest.
    noise = simulated["incidence_se"].max() * np.sqrt(REPLICATES)
    crest = exact["day"][exact["incidence"] > end["peak_incidence"].item() - 2 * noise]
    assert end["peak_day"].item() in crest.to_numpy()
    assert crest.min() - 0.5 <= simulated_end["peak_day"].item() <= crest.max() + 0.5


def test_an_epidemic_that_only_many_seeds_ignite():
    setting = BISTABLE | {"seed_fraction": 0.03, "days": 400}
    exact, simulated = (pt.epidemic(**setting, **how).tail(1) for how in ({}, SIMULATION))
    assert exact["infected"].item() > 0.4
    assert_agree(exact, simulated, ["infected", "detected"])


def test_an_epidemic_among_the_partly_immune():
    setting = random_setting(3) | {"R0": 4.5, "immune": 0.3}
    exact, simulated = (pt.epidemic(**setting, days=60, **how) for how in ({}, SIMULATION))
    assert exact["infected"].iloc[-1] > 0.1
    assert_agree(exact, simulated, ["infected", "incidence", "undetected", "detected"])


PEOPLE, FIRST_CASES, OUTBREAKS = 1_000_000, 150, 300
SETTLED = slice(4, 8), slice(5, 9)  # generations, and those that they infect
IN_PRACTICE = [
    "covid19",
    "ebola",
    following({"law": "normal", "mean": 0.5, "sd": 2}, gamma(4, 2), gamma(12, 3)),
    disease(gamma(5, 2), 3, 9),
    following(gamma(3, 2) | {"shift": -2}, 2.5, 10),
]


def random_practice(number):
    generator = np.random.default_rng([2021, number])

    def maybe(usual, low, high):
        return generator.uniform(low, high) if generator.random() < 0.6 else usual

    return {
        "network": (pt.Poisson(7), pt.NegativeBinomial(5, 2))[number % 2],
        "disease": IN_PRACTICE[number % len(IN_PRACTICE)],
        "asymptomatic": maybe(0, 0.1, 0.4),
        "asymptomatic_infectiousness": maybe(1, 0.2, 0.8),
        "superspreading_k": maybe(None, 0.5, 2),
        "immune": maybe(0, 0.05, 0.2),
        "reporting": generator.uniform(0.5, 0.9),
        "report_delay": maybe(0, 0.5, 3),
        "report_delay_sd": maybe(0, 0.5, 2),
        "coverage": generator.uniform(0.6, 1),
        "trace_delay": maybe(0, 0.5, 2),
        "direction": ("both", "both", "forward", "backward")[number // 2 % 4],
        "recursive": number % 3 > 0,
        "app_share": maybe(0, 0.2, 0.5),
        "app_holders": ("random", "best_connected")[generator.integers(2)],
        "window": maybe(None, 0.5, 4),
        "quarantine": maybe(0, 2, 8),
        "adherence": maybe(1, 0.7, 0.95),
        "test": ("pcr_covid19", "perfect", {1: 0.2, 4: 0.9, 9: 0.3})[generator.integers(3)],
        "test_day": maybe(0, 0.5, 3),
        "test_delay": maybe(0, 0.5, 2),
        "monitoring": bool(generator.integers(2)),
        "leak": maybe(0, 0.1, 0.4),
    }


def generations(model, setting, rate):
    """For each outbreak and generation: its cases, and their sum discounted at this rate."""
    simulator = Simulator(model, PEOPLE, seed=1)
    simulator.start(0)
    rules = make_rules(setting._replace(initial_cases=FIRST_CASES), PEOPLE, general=True)
    depth, found = np.zeros(PEOPLE, int), []
    for number in range(OUTBREAKS):
        [simulator.key] = stream_keys(1, PEOPLE, number, ("outbreaks",))
        [size] = simulator.sizes(rules, 1)
        cases = simulator.outbreak.cases[:size]
        infectors = simulator.outbreak.histories["infector"][cases]
        depth[cases] = 0
        for _ in range(10):
            depth[cases] = depth[infectors] + (infectors != cases)
        discounts = np.exp(-rate * simulator.outbreak.records["infected"][cases] / DAY)
        found.append([np.bincount(depth[cases], each, 11) for each in (None, discounts)])
    return np.transpose(found, (1, 0, 2))


def ratio(by_generation):
    """Of one generation to the last, with its standard error."""
    earlier, later = (by_generation[:, each].sum(axis=1) for each in SETTLED)
    mean = later.sum() / earlier.sum()
    return mean, np.sqrt(((later - mean * earlier) ** 2).sum()) / earlier.sum()


def early_growth(number, monkeypatch):
    """R_eff where it is about 0.9, and the simulator's ratios without and with the discount."""
    asked, exact = [], reproduction.reproduction
    monkeypatch.setattr(reproduction, "reproduction", lambda *a: asked.append(a) or exact(*a))
    R0 = 1.0
    for _ in range(3):
        row = pt.reproduction(**random_practice(number), R0=R0).iloc[0]
        R0 *= 0.9 / row["R_eff"]
    model, [setting] = asked[-1]
    return row, *map(ratio, generations(model, setting, row["growth_rate"]))


@pytest.mark.parametrize("number", range(7))
def test_early_growth_in_practice(number, monkeypatch):
    row, (plain, error), (discounted, its_error) = early_growth(number, monkeypatch)
    assert row["R_eff"] < row["R_isolation"] - 4 * error  # Else the test could not see tracing.
    assert plain == pytest.approx(row["R_eff"], abs=4 * error + SLACK)
    assert discounted == pytest.approx(1, abs=4 * its_error + SLACK)
