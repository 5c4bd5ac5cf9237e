"""The exact theory against the simulator, with which it shares no formula."""

import numpy as np
import pytest

import percotrace as pt
from percotrace.generations.simulation.replicates import Simulator
from percotrace.generations.theory.solvers import theory_of
from tests.common import NETWORKS, points_of, reference

# Some thousand comparisons are made, with standard errors from 24 replicates or more.
STANDARD_ERRORS = 5
MODELS = {name: NETWORKS[name] for name in ("regular", "regular_triangles", "poisson_mixed")} | {
    "spread_out": pt.ConfigurationModel(pt.NegativeBinomial(6, 0.8)),
    "cut_power_law": pt.ConfigurationModel(pt.Poisson(1), pt.PowerLaw(2.65, 1, 30)),
    "joint": pt.ConfigurationModel(joint=pt.JointTable([[1, 3], [5, 0], [0, 1]], [1, 2, 2])),
    "in_triangles": pt.ConfigurationModel(pt.NegativeBinomial(5, 2), in_triangles=0.6),
}
LARGE = {"method": "simulation", "n": 50_000, "replicates": 40}


def agree(theory, simulated, result):
    return (
        abs(theory[result] - simulated[result]) <= STANDARD_ERRORS * simulated[f"{result}_se"]
    ).all()


@pytest.mark.parametrize("timing", ["fixed", "immediate", "delayed"])
@pytest.mark.parametrize("name", MODELS)
def test_size_and_course_at_random_parameters(name, timing):
    rng = np.random.default_rng(list(f"{name} {timing}".encode()))
    own = {"fixed": {"delta": rng.random()}, "delayed": {"lambda_T": rng.random()}}.get(timing, {})
    setting = own | {
        "timing": timing,
        "pi": rng.uniform(0.3, 1, 2),
        "p_s": rng.uniform(0.55, 0.95),
        "p_t": rng.uniform(0.3, 1),
        "seed_fraction": rng.uniform(0.02, 0.1),
    }
    for quantity, more in ((pt.size, {}), (pt.course, {"generations": 10})):
        theory = quantity(MODELS[name], **setting, **more)
        simulated = quantity(MODELS[name], **setting, **more, **LARGE)
        assert simulated.S_se.max() < 0.003
        assert agree(theory, simulated, "S")
        assert agree(theory, simulated, "infected")


def test_the_same_test_rejects_eq7():
    setting = {"pi": 0.6, "p_s": 0.8, "p_t": 0.9, "delta": 0.2}
    simulated = pt.size("regular", **setting, **LARGE)
    published = pt.size("regular", **setting, method="published")
    assert agree(pt.size("regular", **setting), simulated, "S")
    assert not agree(published, simulated, "S")
    assert (published.S.item(), simulated.S.item()) == (0, pytest.approx(0.511, abs=0.01))


@pytest.mark.parametrize("name", NETWORKS)
def test_largest_outbreak_matches_the_reference_at_n_200000(name):
    n, replicates = 200_000, 24
    rows = reference("size_exact").query("network == @name")
    threshold = theory_of(NETWORKS[name], "exact").threshold(points_of(rows))
    rows = rows[~(abs(rows.pi - threshold) < 0.05)]
    runs = Simulator(points_of(rows), n).replicates(NETWORKS[name], 0, range(replicates))
    shares = np.array([counts[:, 0] / n for counts, _ in runs])
    expected = rows[["S", "infected"]].to_numpy()
    # A finite graph has no hubs beyond about n^(1/1.65), and their branches are missed. Below the
    # threshold, the largest outbreak is small but never empty. docs/simulator.md has both.
    allowance = np.where(expected == 0, 0.002, 0.002 if name.startswith("power_law") else 0)
    errors = shares.std(axis=0, ddof=1) / np.sqrt(replicates)
    assert len(rows) >= 4
    assert (abs(shares.mean(axis=0) - expected) <= STANDARD_ERRORS * errors + allowance).all()
