"""Diseases as papers print them: each law, what follows from them, and each mistake."""

import json
import math
import re
import subprocess
import sys

import numpy as np
import pytest
from scipy import integrate, stats

import percotrace as pt
from percotrace.days.definitions import KNOWN, Definition
from percotrace.days.diseases import build_disease

COVID, EBOLA = KNOWN["covid19"], KNOWN["ebola"]
SHARES = np.append(np.geomspace(2.0**-41, 0.5, 300), [0.7, 0.999])


def law(name, **keys):
    return {"law": name, **keys}


def disease(base=COVID, **changes):
    return build_disease(Definition().read(base | changes))


def signed(given):
    return disease(EBOLA, onset_to_transmission=given).onset_to_transmission


def R_eff(**changes):
    asked = {"R0": 2.5, "reporting": 0.7, "coverage": 0.6}
    return pt.reproduction("community", disease=COVID | changes, **asked).R_eff[0]


@pytest.mark.parametrize(
    ("given", "theirs"),
    [
        (law("exponential", mean=3), stats.expon(scale=3)),
        (law("exponential", rate=0.25), stats.expon(scale=4)),
        (law("gamma", mean=8, sd=4), stats.gamma(4, scale=2)),
        (law("gamma", shape=0.6, rate=0.5), stats.gamma(0.6, scale=2)),
        (law("gamma", shape=2, scale=3, shift=-2.31), stats.gamma(2, -2.31, 3)),
        (law("lognormal", meanlog=1.63, sdlog=0.5), stats.lognorm(0.5, scale=math.exp(1.63))),
        (law("lognormal", median=1.4, dispersion=1.51), stats.lognorm(math.log(1.51), scale=1.4)),
        (law("weibull", shape=2.826, scale=5.665), stats.weibull_min(2.826, scale=5.665)),
        (law("weibull", shape=2, scale=5), stats.weibull_min(2, scale=5)),
        (law("weibull", shape=0.5, scale=5), stats.weibull_min(0.5, scale=5)),
    ],
)
def test_a_law_is_scipys_to_the_last_bit(given, theirs):
    ours, ages = signed(given), np.linspace(-5, 60, 131)
    for name, at in (("ppf", SHARES), ("isf", SHARES), ("cdf", ages), ("sf", ages)):
        np.testing.assert_array_equal(getattr(ours, name)(at), getattr(theirs, name)(at))
    np.testing.assert_array_equal(ours.ppf([0, 1]), theirs.support())
    assert (ours.mean(), ours.std()) == pytest.approx((theirs.mean(), theirs.std()), rel=1e-14)


def test_the_known_diseases_need_neither_scipys_stats_nor_its_solvers():
    code = (
        "import sys; from percotrace.days import definitions, diseases\n"
        "for known in definitions.KNOWN.values(): diseases.build_disease(known).doubts()\n"
        "assert not {'scipy.stats', 'scipy.optimize'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code], check=True)


@pytest.mark.parametrize("shape", [0, 0.064, 1.9626, -5, 100])
def test_a_skew_normal_is_right_far_into_both_tails(shape):
    ours = signed(law("skew_normal", location=1, scale=2, shape=shape))
    theirs = stats.skewnorm(shape, 1, 2)

    def mass(low, high):
        inside = [x for x in (0.8, 1, 1.2) if low < x < high]
        return integrate.quad(theirs.pdf, low, high, epsabs=0, points=inside or None)[0]

    for share in (2.0**-41, 1e-7, 1e-3, 0.6):
        low, high = ours.ppf(share), ours.isf(share)
        assert mass(min(low, 1) - 20 / math.hypot(1, max(shape, 0)), low) == pytest.approx(
            share, 1e-7, 0
        )
        assert mass(high, high + 20) == pytest.approx(share, 1e-7, 0)
    np.testing.assert_allclose(ours.cdf(ours.ppf(SHARES)), SHARES, rtol=1e-8)
    np.testing.assert_allclose(ours.sf(ours.isf(SHARES)), SHARES, rtol=1e-8)
    assert ours.cdf(np.array([-np.inf, -1e3, 1e3, np.inf])).tolist() == [0, 0, 1, 1]
    assert (ours.mean(), ours.std()) == pytest.approx((theirs.mean(), theirs.std()))


@pytest.mark.parametrize("name", ["gamma", "lognormal", "weibull"])
@pytest.mark.parametrize("quartiles", [[3, 8], [5, 5.01], [1, 12]])
def test_the_median_is_met_and_the_ratio_of_the_quartiles(name, quartiles):
    low, median, high = signed(law(name, median=5, quartiles=quartiles)).ppf([0.25, 0.5, 0.75])
    assert (median, high / low) == pytest.approx((5, quartiles[1] / quartiles[0]))


def test_a_tables_weights_are_spread_over_their_days():
    given = COVID | {"incubation": law("table", days={3: 30, 0: 20, 1: 50, 9: 0})}
    stored = json.loads(json.dumps(Definition().read(given)))
    table = build_disease(stored).incubation
    assert table is disease(given).incubation
    assert table.cdf([0, 0.25, 0.5, 1, 2, 3, 3.5]) == pytest.approx(
        [0, 0.1, 0.2, 0.45, 0.7, 0.85, 1]
    )
    assert table.isf([0, 0.15, 1]) == pytest.approx([3.5, 3, 0])
    assert table.mean() == pytest.approx(0.2 * 0.25 + 0.5 + 0.9)
    around = signed(law("table", days={-1: 1, 0: 1, 1: 1}, shift=2))
    assert (around.mean(), around.std()) == pytest.approx((2, 3 / math.sqrt(12)))


def test_a_sliver_below_zero_is_left_out():
    ours = disease(incubation=law("normal", mean=5, sd=1.5)).incubation
    theirs = stats.truncnorm(-5 / 1.5, np.inf, 5, 1.5)
    assert ours.ppf(SHARES) == pytest.approx(theirs.ppf(SHARES), abs=1e-9)
    assert ours.sf(np.arange(-1, 9)) == pytest.approx(theirs.sf(np.arange(-1, 9)))
    assert (ours.mean(), ours.std()) == pytest.approx((theirs.mean(), theirs.std()))


@pytest.mark.parametrize(
    "given",
    [
        COVID | {"recovery": 6},
        COVID | {"recovery": law("gamma", mean=7, sd=0.1)},
        EBOLA,
        EBOLA | {"recovery": law("gamma", mean=16, sd=4)},
        EBOLA | {"recovery": 12, "onset_to_transmission": law("normal", mean=0, sd=0.01)},
        EBOLA | {"recovery": 12, "onset_to_transmission": law("normal", mean=-6, sd=3)},
        EBOLA | {"recovery": 12, "onset_to_transmission": 2},
        EBOLA | {"recovery": 6, "incubation": 4},
        EBOLA | {"incubation": 4, "onset_to_transmission": 2},
    ],
)
def test_meetings_before_recovery_agree_with_draws(given):
    built = disease(given)
    first, second, third = stats.qmc.Sobol(3, seed=1).random(2**15).T
    if (after := built.onset_to_transmission) is None:
        ages = built.generation_time.ppf(first)
    else:
        onsets = built.incubation.ppf(first)
        ages = onsets + after.isf(second * after.sf(-onsets))
    in_time = ages < built.recovery.ppf(third)
    assert built.discounted(0) == pytest.approx(built.in_time)
    for rate in (0, 0.2):
        expected = (np.exp(-rate * ages) * in_time).mean()
        assert built.discounted(rate) == pytest.approx(expected, abs=1e-3)


def test_discounting_gives_known_values():
    ebola = (1 + 0.1 * 8.2**2 / 10.3) ** -((10.3 / 8.2) ** 2) * (1 + 2.5 / 3.9) ** -(0.78**2)
    assert disease(EBOLA, recovery=1000).discounted(0.1) == pytest.approx(ebola, rel=2e-5)
    markov = disease(
        generation_time=law("exponential", rate=2), recovery=law("exponential", rate=1)
    )
    assert markov.discounted(0.5) == pytest.approx(2 / 3.5, rel=2e-5)
    covid = disease()
    assert covid.in_time / covid.discounted(math.log(2) / 5) == pytest.approx(1.94, abs=0.005)


@pytest.mark.parametrize(
    ("theirs", "ours"),
    [
        (lambda: stats.truncnorm(-5.2 / 1.1, np.inf, 5.2, 1.1), law("normal", mean=5.2, sd=1.1)),
        (lambda: stats.Normal(mu=5.2, sigma=1.1), law("normal", mean=5.2, sd=1.1)),
        (lambda: 2 * stats.make_distribution(stats.gamma)(a=3), law("gamma", shape=3, scale=2)),
        (lambda: stats.gamma([3], scale=2), law("gamma", shape=3, scale=2)),
        (
            lambda: stats.rv_histogram(([1, 3], [3.5, 4.5, 5.5]), density=False),
            law("table", days={4: 1, 5: 3}),
        ),
    ],
)
def test_scipys_distributions_of_every_kind_are_taken(theirs, ours):
    assert R_eff(incubation=theirs()) == pytest.approx(R_eff(incubation=ours), abs=1e-6)


def test_a_bound_that_rounds_to_below_zero_is_taken():
    rounded = stats.truncnorm(np.nextafter(-2.5, -3), np.inf, 5, 2)
    assert rounded.support()[0] < 0
    assert disease(incubation=rounded).incubation.ppf(SHARES).min() >= 0


AFTER = {"generation_time": None}


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"onset_to_transmission": 2}, "each say when a case transmits"),
        (AFTER, "or give onset_to_transmission"),
        (AFTER | {"onset_to_transmission": law("normal", mean=-9, sd=1)}, "no mass above 0"),
        (AFTER | {"onset_to_transmission": law("table", days={-2: 1})}, "no mass above 0"),
        (AFTER | {"serial_interval": 5}, "symptoms to those of the next"),
        ({"recovery_rate": 0.1}, "{law: exponential, rate: 0.1}"),
        ({"incubation": law("normal", mean=5, sd=2)}, "negative days, in 0.621% of draws"),
        ({"recovery": law("gamma", mean=5, sd=1, shift=-90)}, "negative days, in 100% of draws"),
        ({"incubation": law("table", days={1: 0})}, "no day has any weight"),
        ({"incubation": law("table", days={1.5: 1})}, "not a whole number"),
        ({"incubation": law("table", days=[1, 2])}, "give each day with its weight"),
        ({"incubation": law("gamma", median=5, sd=2)}, "A median is not a mean"),
        ({"incubation": law("lognormal", logmean=1.6, logsd=0.4)}, "are meanlog and sdlog"),
        ({"incubation": law("gamma", median=5, range=[2, 14])}, "are not its quartiles"),
        ({"incubation": law("gamma", alpha=3, beta=0.5)}, "or the rate (per day)"),
        ({"incubation": law("uniform", low=2, high=8)}, "law: uniform is not known"),
        ({"incubation": law("gamma", median=5, iqr=4)}, "quartiles: [3, 8]"),
        ({"incubation": law("gamma", median=5, quartiles=[6, 8])}, "on each side of the median"),
        ({"incubation": law("gamma", median=5, quartiles=4)}, "give [low, high]"),
        ({"incubation": law("gamma", mean=5, sd=2, offset=1)}, "Use shift"),
        ({"incubation": law("lognormal", median=5, dispersion=0.4)}, "exp(sdlog)"),
        ({"incubation": law("lognormal", meanlog=10, sdlog=0.5)}, "logarithm of the median"),
        ({"incubation": law("lognormal", meanlog=5.2, sdlog=2.5)}, "logarithm of the median"),
        ({"incubation": law("lognormal", meanlog=1, sdlog=2.9)}, "its sd is 12,2"),
        ({"recovery": law("lognormal", meanlog=5.2, sdlog=1.7)}, "its sd is 3,1"),
        ({"incubation": law("weibull", shape=0.2, scale=1)}, "its sd is 1,901 days"),
        ({"incubation": stats.pareto(1.5)}, "it has no sd"),
        ({"incubation": stats.halfcauchy()}, "it has no mean"),
        ({"incubation": stats.gamma([2, 3])}, "arrays as parameters"),
        ({"incubation": stats.gamma(-2)}, "does not allow this distribution's parameters"),
        ({"incubation": stats.Normal(mu=5, sigma=-1)}, "does not allow"),
        ({"incubation": stats.expon}, "with its parameters"),
        ({"incubation": stats.Normal}, "with its parameters"),
        ({"incubation": stats.poisson(5)}, "is discrete"),
    ],
)
def test_a_mistake_is_named(changes, message):
    with pytest.raises(pt.InputError, match=re.escape(message)):
        R_eff(**changes)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"incubation": law("lognormal", meanlog=5.2, sdlog=1.7)}, "a median of 181 days"),
        ({"generation_time": law("lognormal", meanlog=3.2, sdlog=0.5)}, "a median of 25 days"),
        ({"recovery": 5}, "comes before 50% of the transmissions"),
        ({"recovery": 7}, "comes before 26% of the cases' symptoms"),
    ],
)
def test_a_probable_slip_is_doubted(changes, words):
    [doubt] = disease(**changes).doubts()
    assert words in doubt


def test_sound_diseases_are_not_doubted():
    markov = dict.fromkeys(COVID, law("exponential", mean=1))
    assert not [doubt for each in (*KNOWN.values(), markov) for doubt in disease(each).doubts()]


def tracing(R0=2.5, **changes):
    base = {"generation_time": law("gamma", mean=5, sd=2), "recovery": 21}
    given = base | {"incubation": law("lognormal", meanlog=1.6, sdlog=0.45)} | changes
    plan = {"reporting": 0.8, "coverage": 0.6, "trace_delay": 1, "direction": "forward"}
    return pt.reproduction("community", disease=given, R0=R0, **plan).R_eff[0]


DAILY = dict(enumerate([0.05, 0.15, 0.25, 0.25, 0.15, 0.1, 0.05], start=1))


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"incubation": law("lognormal", median=4, dispersion=1.8)}, 1.015),
        ({"generation_time": law("gamma", shape=3, rate=0.6)}, 1.294),
        ({"generation_time": law("table", days=DAILY)}, 1.514),
        ({"generation_time": law("gamma", shape=2, scale=1.5, shift=2)}, 1.174),
    ],
)
def test_printed_forms_give_their_reference_values(changes, expected, caplog):
    assert tracing(**changes) == pytest.approx(expected, abs=0.002)
    assert "Warning" not in caplog.text


def test_a_short_recovery_is_warned_of_and_blamed(caplog):
    tracing(R0=1.8, recovery=3)
    assert "85% of the transmissions" in caplog.text
    with pytest.raises(pt.InputError, match="out of reach.* recovery, on day 3 ") as caught:  # noqa: RUF043
        tracing(R0=3.5, recovery=3)
    assert "denser" not in str(caught.value)
