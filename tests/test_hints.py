"""A hint mends a slip of the fingers, and never swaps one meaning for another."""

import pytest

from percotrace.base.errors import suggest
from percotrace.processes import PARAMETERS

NAMES = [*PARAMETERS, "mean", "sd", "lognormal", "covid19", "influenza", "min_weight", "k_max"]
NAMES += ["seed", "recovery", "week1", "negative_binomial", "figure1", "regular_triangles"]


@pytest.mark.parametrize(
    ("word", "meant"),
    [
        ("r0", "R0"),
        ("maen", "mean"),
        ("covrage", "coverage"),
        ("quarantene", "quarantine"),
        ("ps", "p_s"),
        ("log-normal", "lognormal"),
        ("COVID-19", "covid19"),
        ("covid", "covid19"),
        ("reporting_delay", "report_delay"),
        ("tracing_delay", "trace_delay"),
    ],
)
def test_a_slip_is_mended(word, meant):
    assert suggest(word, NAMES) == f"Did you mean {meant}?"


OTHER_MEANINGS = """median se logmean loglogistic normal binomial symptomatic presymptomatic
unweighted Rt R_eff p_r test_specificity coverage_app max_weight k_min influenza_b covid19_omicron
seeds recovery_rate week2 figure9 report_delay_se halving_time peak regular_rectangles"""


@pytest.mark.parametrize("word", OTHER_MEANINGS.split())
def test_another_meaning_gets_the_choices(word):
    assert suggest(word, NAMES).startswith("Choose from ")


def test_a_slip_between_two_names_gets_both():
    assert suggest("medan", ["mean", "median"]) == "Choose from mean, median."
