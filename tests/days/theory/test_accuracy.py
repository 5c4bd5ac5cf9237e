"""The promised accuracy, against the same theory on finer grids."""

import logging
from functools import partial

import numpy as np
import pytest

import percotrace as pt
from percotrace.days.theory import daily, grids, growth
from tests.days.theory.common import disease, exponential, gamma

TRACING = {"R0": 2.5, "reporting": 0.7, "coverage": 0.7, "trace_delay": 1}
SHARES = ["infected", "undetected", "detected"]
HARD = {
    "exponential laws": {"disease": disease(exponential(6), exponential(4), exponential(5))},
    "delays between steps": {"trace_delay": 0.37, "app_share": 0.5, "app_delay": 0.09},
    "recursion with no delay": {"trace_delay": 0, "recursive": True},
    "perfect tracing": {"coverage": 1, "trace_delay": 0.4, "recursive": True},
    "fixed ages between steps": {"disease": disease(gamma(5, 2), 3.3, 9.7), "recursive": True},
    "reports at infection": {"disease": disease(gamma(5, 2), 0, 12), "reporting": 0.3},
    "reports just before recovery": {"disease": disease(gamma(5, 2), 6.8, 7)},
    "a narrow generation time": {"disease": disease(gamma(4, 0.3), gamma(3, 1), 6)},
    "a slow disease": {"disease": disease(gamma(200, 80), gamma(150, 60), 700)},
    "a dense network": {"R0": 9},
}


def noting_the_step(used, tabulate, *arguments):
    used.append(arguments[-2])
    return tabulate(*arguments)


@pytest.mark.parametrize("case", HARD)
def test_results_are_within_their_tolerance(case, monkeypatch, caplog):
    axes = {"disease": "covid19"} | TRACING | HARD[case]

    def ask():
        early = pt.reproduction(pt.Poisson(10), **axes)
        course = pt.epidemic(pt.Poisson(10), **axes, seed_fraction=0.01, days=15)
        return early[["R_eff", "growth_rate"]].to_numpy(), course[SHARES].to_numpy()

    steps = {grids: [], daily: []}
    for module, name in ((grids, "tabulate_kinds"), (daily, "tabulate_ages")):
        noting = partial(noting_the_step, steps[module], getattr(module, name))
        monkeypatch.setattr(module, name, noting)
    monkeypatch.setattr(growth, "grids_of", grids.Grids)  # not those that are cached
    early, course = ask()
    assert "may be off" not in caplog.text
    finest = {module: min(used) for module, used in steps.items()}
    monkeypatch.setattr(growth, "first_step", lambda *_: 2 * finest[grids])
    monkeypatch.setattr(daily, "first_course_step", lambda *_: 2 * finest[daily])
    finer_early, finer_course = ask()
    assert all(min(steps[module]) < step for module, step in finest.items())
    np.testing.assert_allclose(early, finer_early, rtol=0, atol=1e-3)
    np.testing.assert_allclose(course, finer_course, rtol=0, atol=5e-4)


def test_seeds_that_report_together_are_detected_on_that_very_day():
    found = pt.epidemic(
        pt.Regular(4),
        disease=disease(gamma(5, 2), 3, 8),
        pi=0,
        reporting=0.5,
        coverage=1,
        trace_delay=2,
        seed_fraction=0.1,
        days=9,
    )
    traced = 0.05 * (1 - 0.95**4)
    detected = [0] * 3 + [0.05] * 2 + [0.05 + traced] * 5
    np.testing.assert_allclose(found["detected"], detected, rtol=0, atol=1e-9)
    undetected = [0.1 - each for each in detected[:8]] + [0, 0]
    np.testing.assert_allclose(found["undetected"], undetected, rtol=0, atol=1e-9)


def test_an_epidemic_at_the_threshold_lasts_for_years():
    found = pt.outcome(pt.Poisson(10), disease="covid19", R0=1, seed_fraction=1e-6)
    # Here 1 − S = (1 − ρ) exp(−S), so S is close to √(2ρ).
    assert found["infected"].item() == pytest.approx(np.sqrt(2e-6), rel=1e-3)
    with pytest.raises(pt.InputError, match="more than 10,000 days"):
        pt.epidemic(pt.Poisson(10), disease="covid19", R0=1, seed_fraction=1e-6)


def test_the_fewest_seeds_do_not_drown_in_rounding_errors():
    found = pt.outcome(
        pt.Poisson(10), disease="influenza", **TRACING, recursive=True, seed_fraction=[1e-9, 1e-7]
    )
    per_seed = found["infected"] / found["seed_fraction"]
    assert per_seed[0] == pytest.approx(per_seed[1], rel=1e-3)


def test_an_error_that_cannot_be_removed_is_told(monkeypatch, caplog):
    monkeypatch.setattr(daily, "MOST_COURSE_WORK", 3e6)
    with caplog.at_level(logging.WARNING):
        pt.epidemic(pt.Regular(4), disease=disease(exponential(1), 1, 5), pi=1, days=10,
                    reporting=0.1, coverage=0.5)  # fmt: skip
    assert "an exact share may be off by" in caplog.text


def test_times_that_no_grid_spans_are_refused():
    endless = disease(gamma(0.01, 0.005), 1, {"law": "lognormal", "meanlog": 2, "sdlog": 2})
    with pytest.raises(pt.ConvergenceError, match="simulation"):
        pt.outcome(pt.Poisson(10), disease=endless, R0=2)
