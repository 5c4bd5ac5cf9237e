"""The early epidemic with tracing in practice: its reference rows, and what must hold of any."""

import math
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

import percotrace as pt
from percotrace.days.theory import costs, growth
from tests.common import reference_rows
from tests.days.theory.common import (
    BISTABLE,
    disease,
    exponential,
    following,
    gamma,
)

SPREAD = pt.NegativeBinomial(8, 0.5)
TRACING = {"disease": "covid19", "R0": 2.5, "reporting": 0.6, "coverage": 0.8, "recursive": True}
EARLY = ["R_isolation", "R_eff", "growth_rate"]


def ask(network=SPREAD, **axes):
    return pt.reproduction(network, **TRACING | {"trace_delay": 1} | axes)


@pytest.mark.parametrize("row", reference_rows("practice_reproduction"))
def test_reference(row):
    found = pt.reproduction(**row["arguments"]).iloc[0]
    assert found[list(row["results"])].to_dict() == pytest.approx(row["results"], abs=2e-3)


@pytest.mark.parametrize(
    "idle",
    [
        {"window": 100},
        {"monitoring": True},
        {"asymptomatic": 1e-9, "asymptomatic_infectiousness": 0.5},
        {"superspreading_k": 10_000},
        {"test": {0: 1, 50: 1, 60: 0}, "quarantine": 5},
        {"start_day": 30},
        {"leak": 1e-9},
    ],
)
def test_axes_that_change_nothing_give_the_best_case(idle):
    axes = {"recursive": [False, True], "report_delay": 0.7, "app_share": 0.3}
    np.testing.assert_allclose(ask(**axes, **idle)[EARLY], ask(**axes)[EARLY], rtol=0, atol=1e-3)


@pytest.mark.parametrize("useless", [{"adherence": 0}, {"test": "none"}, {"leak": 1}])
def test_notices_that_do_nothing_leave_isolation(useless):
    row = ask(**useless).iloc[0]
    assert row["R_eff"] == row["R_isolation"]
    assert math.isnan(row["coverage_needed"])
    assert (row["R_eff"] == pytest.approx(2.5)) == ("leak" in useless)


def test_cases_without_symptoms_are_cases_that_never_report():
    silent, unwilling = ask(asymptomatic=0.25, reporting=0.8), ask(reporting=0.6)
    np.testing.assert_allclose(silent[EARLY], unwilling[EARLY], rtol=1e-6)
    assert silent["presymptomatic"][0] == pytest.approx(0.75 * unwilling["presymptomatic"][0])


def test_with_a_fixed_incubation_following_symptoms_is_a_generation_time():
    after, generation = gamma(4, 2) | {"shift": -2}, gamma(4, 2) | {"shift": 1.3}
    diseases = [following(after, 3.3, 15), disease(generation, 3.3, 15)]
    rows = ask(disease=diseases, report_delay=1, report_delay_sd=0.8, window=2)
    np.testing.assert_allclose(*rows[[*EARLY, "presymptomatic"]].to_numpy(), rtol=0, atol=1e-3)


def test_a_window_that_opens_at_the_infection_reaches_the_infector():
    rows = ask(disease=disease(gamma(5, 2), 3, 12), direction="backward", window=[2.99, 3, None])
    assert rows["R_eff"][0] == pytest.approx(rows["R_isolation"][0], abs=1e-3)
    assert rows["R_eff"][1] == pytest.approx(rows["R_eff"][2], abs=1e-3)
    assert rows["R_eff"][1] < rows["R_isolation"][1] - 10 * 1e-3  # Far more than the error.


def test_ebola_transmits_nothing_before_symptoms():
    row = ask(disease="ebola", reporting=1, coverage=0).iloc[0]
    assert row[["presymptomatic", "R_isolation", "R_eff"]].tolist() == pytest.approx([0, 0, 0])


def test_the_best_connected_are_no_better_where_all_are_alike():
    axes = {"R0": 2, "coverage": 0.2, "app_share": 0.4, "app_holders": ["random", "best_connected"]}
    alike, uneven = (ask(network, **axes)["R_eff"] for network in (pt.Regular(6), SPREAD))
    assert alike[0] == pytest.approx(alike[1], rel=1e-9)
    assert uneven[1] < uneven[0] - 0.3


def test_immunity_thins_a_poisson_network():
    axes = TRACING | {"R0": None, "pi": 0.4, "trace_delay": 1}
    thinned, immune = (pt.Poisson(7), 0), (pt.Poisson(10), 0.3)
    early = [pt.reproduction(law, **axes, immune=share) for law, share in (thinned, immune)]
    np.testing.assert_allclose(early[0][EARLY], early[1][EARLY], rtol=1e-6)
    shares = ["infected", "undetected", "detected"]
    course = [pt.epidemic(law, **axes, immune=share, days=80) for law, share in (thinned, immune)]
    np.testing.assert_allclose(0.7 * course[0][shares], course[1][shares], rtol=0, atol=5e-4)
    assert pt.outcome(pt.Poisson(10), **axes, immune=1)["infected"].item() == 0


def test_a_later_notice_can_do_better_with_one_test():
    R_eff = ask(test="pcr_covid19", trace_delay=[0, 2], disease=disease(gamma(9, 2), 7, 21))[
        "R_eff"
    ]
    assert R_eff[1] < R_eff[0]


@pytest.mark.parametrize("R0", [3.5, 3.7, 3.73, 3.8])
def test_coverage_needed_is_the_first_crossing_where_more_coverage_harms(R0):
    """A forward notice comes too early for the one test, which a backward one would have used."""
    axes = {"disease": disease(gamma(9, 8), 2, 21), "test": {2: 0, 2.5: 1}, "R0": R0}
    axes |= {"reporting": 0.8, "trace_delay": 0, "recursive": False}
    coverage = np.linspace(0, 1, 51)
    table = ask(**axes, coverage=coverage)
    R_eff, needed = table["R_eff"], table["coverage_needed"][0]
    assert R_eff.iloc[-1] > R_eff.min() + 0.02
    assert (R_eff.iloc[-1] > 1, R_eff.min() > 1) == (R0 > 3.5, R0 > 3.73)
    if first := (R_eff <= 1).argmax():
        assert coverage[first - 1] < needed <= coverage[first]
    else:
        assert math.isnan(needed)


def test_bistable_is_null_only_where_the_course_would_have_to_tell():
    table = ask(R0=1.6, coverage=[0.01, 1], adherence=0.9)
    assert (table["R_eff"] > 1).tolist() == table["bistable"].notna().tolist() == [True, False]
    assert not table["bistable"][0]
    assert pt.reproduction(**BISTABLE, immune=0.01, start_day=3)["bistable"].item()


def test_a_few_rows_need_no_numba_and_have_the_same_bits(tmp_path):
    rows = [TRACING | {"trace_delay": 0.7}, TRACING | {"superspreading_k": 0.5, "coverage": 0.3}]
    script = (
        "import sys, pandas, percotrace as pt\n"
        f"rows = [pt.reproduction('community', **row) for row in {rows}]\n"
        "assert 'numba' not in sys.modules\n"
        "pandas.concat(rows).to_pickle(sys.argv[1])"
    )
    subprocess.run([sys.executable, "-c", script, tmp_path / "rows"], check=True)
    growth.EarlyRuns.to_interpret = 0
    compiled = pd.concat([pt.reproduction("community", **row) for row in rows])
    pd.testing.assert_frame_equal(pd.read_pickle(tmp_path / "rows"), compiled, check_exact=True)


class Planned(Exception):
    pass


def planned_seconds(function, monkeypatch, **axes):
    estimate = costs.seconds

    def stop(*arguments):
        raise Planned(estimate(*arguments))

    with monkeypatch.context() as patch, pytest.raises(Planned) as planned:
        patch.setattr(costs, "seconds", stop)
        function(SPREAD, **TRACING | {"R0": np.linspace(2, 3, 100), "trace_delay": 1} | axes)
    return planned.value.args[0]


@pytest.mark.parametrize(
    ("function", "costly", "factor"),
    [
        (pt.outcome, {"disease": disease(gamma(5, 2), gamma(5, 2), exponential(60))}, 50),
        (pt.outcome, {"disease": disease(gamma(200, 80), gamma(150, 60), 700)}, 100),
        (pt.reproduction, {"disease": "ebola"}, 30),
        (pt.reproduction, {"window": [None, 2]}, 3),
    ],
)
def test_the_estimate_of_time_knows_what_is_costly(function, costly, factor, monkeypatch):
    usual = planned_seconds(function, monkeypatch)
    assert planned_seconds(function, monkeypatch, **costly) > factor * usual
