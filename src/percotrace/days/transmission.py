"""R0 and π: each from the other, on a configuration model or on a given graph."""

import math
from functools import lru_cache
from typing import Any

import numpy as np

from percotrace.base.errors import InputError
from percotrace.days.diseases import Disease
from percotrace.days.setting import Setting
from percotrace.networks.configuration import ConfigurationModel, degree_moments, household_moments
from percotrace.networks.graph import Graph

Network = ConfigurationModel | Graph
ROUNDING = 1e-9  # An R0 that is the largest but for this gets π = 1.
# What R0 depends on, beside the disease and π.
SPREAD = (
    "weighted", "asymptomatic", "asymptomatic_infectiousness", "superspreading_k", "home_weight"
)  # fmt: skip


def R0_of(network: Network, setting: Setting) -> float:
    """The cases that a typical early case causes with no measures. It may be infinite.

    That is E[(ΣT)² − ΣT²] / E[ΣT], with sums over the chances T that a person's edges transmit.
    """
    if setting.pi * setting.disease.in_time == 0:
        return 0.0
    if setting.weighted:
        assert isinstance(network, Graph) and network.weights is not None
        weights = network.weights / network.weights.mean()
        if network.home is not None:
            weights[network.home] *= setting.home_weight
        transmits = np.repeat(_transmits(setting, weights), 2)
        by_person = np.bincount(network.edges.ravel(), transmits)
        return float(((by_person**2).sum() - (transmits**2).sum()) / (transmits.sum() or 1))
    outside, at_home = _transmits(setting, 1.0), _transmits(setting, setting.home_weight)
    k, h, k_pairs, mixed, h_pairs = _contacts(network)
    if not (outside and k + h * at_home):
        return 0.0
    if not h * at_home:
        return float(outside * (k_pairs / k))
    pairs = outside**2 * k_pairs + 2 * outside * at_home * mixed + at_home**2 * h_pairs
    return float(pairs / (outside * k + at_home * h)) if math.isfinite(pairs) else math.inf


def R0_for(disease: Disease, doubling_time: float) -> float:
    """The R0 at which cases double in so many days (the Euler–Lotka equation)."""
    discounted = disease.discounted(math.log(2) / doubling_time)
    return disease.in_time / discounted if discounted else math.inf


def pi_for(network: Network, setting: Setting, R0: float) -> float:
    """The π that gives this R0 with the rest of the setting."""
    return _pi_for(network, _at_most(setting), R0)


def check_reach(network: Network, setting: Setting, R0: float) -> None:
    """Raise unless some π gives this R0."""
    most = _at_most(setting)
    largest = R0_of(network, most)
    if math.isinf(largest):
        raise InputError(
            "its degrees have an infinite second moment, so R0 is infinite at every pi. "
            "Give pi in place of R0, or give the law a k_max."
        )
    if R0 <= largest * (1 + ROUNDING):  # noqa: SIM300
        return
    advice = "Lower R0, or use a denser network."
    if most.pi < 1:
        advice = "Lower R0, raise superspreading_k, or use a denser network."
    if (late := setting.disease.late_meetings()) and R0 * setting.disease.in_time <= largest:
        advice = f"The cause is the disease: {late}"
    raise InputError(
        f"R0 = {R0:g} is out of reach. The largest, if every contact transmits, is "
        f"{math.floor(largest * 1000 + 1e-6) / 1000:g}. {advice}"
    )


def _at_most(setting: Setting) -> Setting:
    """What R0 depends on, at the largest π."""
    # With superspreading, R0 still climbs where π is too near to 1 for a float to tell.
    pi = 1 - 1e-9 if setting.superspreading_k else 1.0
    return Setting(setting.disease, pi, **{name: getattr(setting, name) for name in SPREAD})


@lru_cache(maxsize=64)
def _pi_for(network: Network, most: Setting, R0: float) -> float:
    check_reach(network, most, R0)
    largest = R0_of(network, most)
    if R0 == 0 or largest <= R0:
        return most.pi * (R0 > 0)
    if most == Setting(most.disease, 1.0):
        return R0 / largest
    from scipy.optimize import brentq

    return brentq(lambda pi: R0_of(network, most._replace(pi=pi)) - R0, 0, most.pi, xtol=1e-15)


def _transmits(setting: Setting, weight: Any) -> Any:
    """T for edges of this weight: the mean of 1 − (1 − π)^c over cases, if they meet in time."""
    pi, k = setting.pi, setting.superspreading_k

    def chance(c: Any) -> Any:
        if pi == 1:
            return 1.0 * (c > 0)
        hazard = -math.log1p(-pi) * c
        if k:
            return -np.expm1(-k * np.log1p(hazard / k))
        return pi if np.isscalar(c) and c == 1 else -np.expm1(-hazard)

    usual = chance(weight)
    if setting.asymptomatic:
        silent = chance(weight * setting.asymptomatic_infectiousness)
        usual = usual + setting.asymptomatic * (silent - usual)
    return usual * setting.disease.in_time


@lru_cache(maxsize=4)
def _contacts(network: Network) -> tuple[float, ...]:
    """The means of k, h, k(k − 1), kh and h(h − 1), for h housemates and k other contacts."""
    if not isinstance(network, Graph):
        (k, k_pairs), (h, h_pairs) = degree_moments(network), household_moments(network)
        return k, h, k_pairs, k * h, h_pairs
    at_home = network.edges[:0] if network.home is None else network.edges[network.home]
    mates = np.bincount(at_home.ravel(), minlength=network.vertices).astype(float)
    others = network.degrees() - mates
    terms = others, mates, others * (others - 1), others * mates, mates * (mates - 1)
    return tuple(float(term.sum()) for term in terms)  # Only their ratios matter.
