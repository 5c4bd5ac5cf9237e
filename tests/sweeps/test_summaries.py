"""Each summary against a known answer, also for tables that were filtered, joined or saved."""

import io

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from pandas.testing import assert_frame_equal
from scipy import stats

import percotrace as pt

DAYS = {"disease": "covid19", "reporting": 0.8}


def uniform(low, high):
    return {"law": "uniform", "low": low, "high": high}


def as_csv(table):
    return pd.read_csv(io.StringIO(table.to_csv()))


@pytest.fixture(scope="module")
def plans():
    return pt.reproduction(
        ["community", "regular_20"],
        disease="covid19",
        scenarios={
            "nothing": {"reporting": 0},
            "by hand": {"coverage": 0.9, "trace_delay": [0, 1, 2, 4]},
            "known": {"R0": [1.5, 2]},
        },
        uncertain={"R0": uniform(1, 3), "reporting": uniform(0.5, 1)},
        samples=32,
    )


def test_a_band_holds_the_quantiles_of_each_point(plans):
    bands = pt.intervals(plans, level=0.8)
    assert len(bands) == 2 * 7
    assert bands.attrs["interval"] == {"level": 0.8, "over": "sample"}
    assert not {"sample", "pi", "reporting"} & set(bands)
    assert_allclose(bands.R0[:7], [np.nan] * 5 + [1.5, 2])
    ends = ["R_eff_low", "R_eff", "R_eff_high"]
    assert_allclose(bands.loc[0, ends].astype(float), [1.2, 2, 2.8], atol=0.07)
    rows = plans.query("network == 'community' and trace_delay == 2")
    assert_allclose(bands.loc[3, ends].astype(float), rows.R_eff.quantile([0.1, 0.5, 0.9]))


def test_samples_in_which_no_coverage_is_enough_count_as_the_highest(plans):
    rows = plans.query("network == 'community' and scenario == 'by hand' and trace_delay == 1")
    assert 0.1 < rows.coverage_needed.isna().mean() < 0.9
    [band] = pt.intervals(rows).itertuples()
    assert np.isnan(band.coverage_needed_high)
    assert band.coverage_needed_low == pytest.approx(rows.coverage_needed.fillna(9).quantile(0.05))


@pytest.mark.parametrize(
    "summary",
    [pt.intervals, pt.sensitivity, lambda table: pt.crossing(table, "trace_delay", R_eff=1)],
)
def test_a_table_without_its_record_gives_the_same(plans, summary):
    wanted = summary(plans)
    assert_frame_equal(summary(as_csv(plans)), wanted, check_dtype=False)
    shuffled = summary(plans.sample(frac=1, random_state=0).set_index("scenario"))
    assert len(shuffled) == len(wanted)


def test_joined_tables_and_a_users_own_columns():
    one = pt.size("regular", p_s=[0.8, 1], p_t=0, uncertain={"pi": uniform(0.5, 1)}, samples=8)
    other = pt.size("regular", pi=[0.6, 0.9], p_t=0, uncertain={"p_s": uniform(0.5, 1)}, samples=8)
    joined = pd.concat([one.assign(study="one"), other.assign(study="other")])
    bands = pt.intervals(joined.assign(people=joined.S * 1000, large=joined.S > 0.7))
    assert_allclose(bands.S, [*pt.intervals(one).S, *pt.intervals(other).S])
    assert_allclose(bands.people_high, 1000 * bands.S_high)
    again = pt.size("regular", p_s=[0.8, 1], p_t=0, uncertain={"pi": uniform(0, 1)}, samples=8)
    with pytest.raises(pt.InputError, match="give each a label"):
        pt.intervals(pd.concat([one, again]))


def test_a_course_that_has_ended_stays_in_the_band():
    asked = {"p_s": 1, "uncertain": {"pi": uniform(0.5, 1)}, "samples": 8}
    courses = pt.course("regular", **asked, seed_fraction=0.01)
    assert courses.groupby("sample").size().nunique() > 1
    bands = pt.intervals(courses)
    assert bands.generation.tolist() == list(range(courses.generation.max() + 1))
    final = pt.intervals(pt.size("regular", **asked, seed_fraction=0.01))
    assert_allclose(
        bands[["S_low", "S", "S_high"]][-1:], final[["S_low", "S", "S_high"]], atol=1e-5
    )


@pytest.mark.parametrize("days", [None, 30])
def test_each_epidemic_has_its_rows_and_their_mean_is_the_usual_one(days):
    asked = DAYS | {"R0": [1.5, 2], "n": 300, "replicates": 5, "initial_cases": 3, "days": days}
    each = pt.epidemic("regular", **asked, per_replicate=True, cores=2)
    means = pt.epidemic("regular", **asked)
    by_day = each.groupby(["R0", "day"]).infected
    assert_allclose(by_day.mean(), means.infected)
    assert_allclose(by_day.sem(), means.infected_se, atol=1e-12)
    bands = pt.intervals(each)
    assert bands.attrs["interval"]["over"] == "replicate"
    assert_allclose(bands.infected_high, by_day.quantile(0.95))


def test_prcc_is_that_of_a_known_normal_model():
    laws = dict.fromkeys(("p_s", "p_t", "lambda_T"), uniform(0, 1))
    table = pt.kept_fraction(k=3, uncertain=laws, samples=4096)
    z = pd.DataFrame(stats.norm.ppf(table[list(laws)]), columns=list(laws))
    table["y"] = np.exp(2 * z.p_s - z.p_t + np.random.default_rng(0).normal(size=len(z)))
    # Spearman's correlation of two normals is (6 / π) asin(r / 2).
    a, b = 6 / np.pi * np.arcsin(np.array([2, -1]) / 6**0.5 / 2)
    wanted = np.array([a / np.sqrt(1 - b**2), b / np.sqrt(1 - a**2), 0])
    found = pt.sensitivity(table, "y")
    assert found.parameter.tolist() == list(laws)
    assert_allclose(found.prcc, wanted, atol=0.035)
    margin = np.arctanh(found.prcc_high) - np.arctanh(found.prcc)
    assert_allclose(margin, 1.959964 / np.sqrt(4096 - 3 - 2))


def test_a_parameter_that_a_scenario_fixes_has_no_prcc(plans):
    found = pt.sensitivity(plans.query("network == 'community'"), "R_eff")
    prcc = found.groupby(["scenario", "parameter"]).prcc.first()
    assert prcc["nothing", "R0"] == pytest.approx(1)
    assert np.isnan(prcc["nothing", "reporting"]) and np.isnan(prcc["known", "R0"])
    assert prcc["by hand", "reporting"] < -0.5 < 0.5 < prcc["by hand", "R0"]


def test_the_crossing_along_coverage_is_the_coverage_needed():
    table = pt.reproduction("community", **DAYS, R0=[1, 1.8, 2, 9], coverage=np.linspace(1, 0, 21))
    found = pt.crossing(table, along="coverage", R_eff=1)
    assert found.stays.fillna("").tolist() == ["below", "", "", "above"]
    needed = table.groupby("R0").coverage_needed.first()
    assert_allclose(found.coverage, [np.nan, *needed[[1.8, 2, 9]]], atol=1e-3)


def test_the_crossing_along_pi_is_the_threshold():
    tracing = {"p_s": 0.8, "p_t": [0, 0.6], "delta": 0.9}
    table = pt.size("regular", pi=np.linspace(0, 1, 501), **tracing)
    for value in (0, 1e-6):
        found = pt.crossing(table, "pi", S=value).pi
        assert_allclose(found, pt.threshold("regular", **tracing).pi_c, atol=0.0021)


def test_the_first_crossing_is_interpolated_and_may_be_at_an_end():
    def at(*S):
        return pt.crossing(pd.DataFrame({"pi": [0, 0.2, 0.6, 1], "S": S}), "pi", S=0.5).pi.item()

    assert at(0, 0.25, 0.75, 0) == pytest.approx(0.4)
    assert (at(0, 0, 0, 0.5), at(0.5, 0, 0, 1)) == (1, 0)
    assert at(1, np.nan, 0, 0) == pytest.approx(0.3)


def test_a_band_of_crossings_counts_those_beyond_the_range():
    # With no measures R_eff is R0, so R_eff + delay crosses 3 at a delay of 3 − R0.
    asked = {"uncertain": {"R0": uniform(0, 4)}, "samples": 64, "trace_delay": [0, 1, 2.5]}
    table = pt.reproduction("community", disease="covid19", **asked)
    table["R_eff"] += table.trace_delay
    names = ["trace_delay_low", "trace_delay", "trace_delay_high"]
    for level, wanted in ((0.25, [0.5, 1, 1.5]), (0.9, [np.nan, 1, np.nan])):
        one = pt.intervals(pt.crossing(table, "trace_delay", R_eff=3), level)
        other = pt.crossing(pt.intervals(table, level), "trace_delay", R_eff=3)
        assert_allclose([*one[names].values, *other[names].values], [wanted] * 2, atol=0.07)
    never = pt.intervals(pt.crossing(table, "trace_delay", R_eff=1))
    assert (one.stays.isna().item(), never.stays.item()) == (True, "above")


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda table: pt.intervals(table.drop(columns="sample")), "neither samples nor"),
        (lambda table: pt.intervals(table, level=90), "For 90%, write 0.9"),
        (lambda table: pt.intervals(table[:0]), "no rows"),
        (lambda table: pt.intervals("plans.parquet"), "use read_table"),
        (lambda table: pt.sensitivity(table, "Reff"), "Did you mean R_eff"),
        (lambda table: pt.sensitivity(table, "R0"), "R0 was drawn"),
        (lambda table: pt.sensitivity(table.query("sample < 3")), "Raise samples"),
        (lambda table: pt.crossing(table, "trace_delay"), "such as R_eff=1"),
        (lambda table: pt.crossing(table, "reporting", R_eff=1), "one value .* in the grid"),
        (lambda table: pt.crossing(table, "scenario", R_eff=1), "does not hold numbers"),
    ],
)
def test_mistakes(plans, call, message):
    with pytest.raises(pt.InputError, match=message):
        call(plans)
