"""How much cases transmit: by their symptoms, their gamma draw and their other edges."""

import math
from functools import lru_cache

import numpy as np

from percotrace.days.setting import Setting
from percotrace.days.theory.timing import share_before_report
from percotrace.networks.configuration import ConfigurationModel, degree_moments, least_connected
from percotrace.networks.generating import Generating, tabulate
from percotrace.networks.laws import Array, mean_degree


def _mean_chance(pi: float, multiple: float, k: float | None) -> float:
    """The mean of 1 − (1 − π)^(multiple · ν) over a case's gamma draw ν."""
    if pi == 1 or multiple == 0 or (multiple == 1 and k is None):
        return pi * (multiple > 0)
    hazard = -multiple * math.log1p(-pi)
    return -math.expm1(-hazard if k is None else -k * math.log1p(hazard / k))


def _by_symptoms(setting: Setting, pi: float) -> tuple[float, float]:
    """The parts of an edge's mean chance that are due to cases without symptoms, and with them."""
    share, k = setting.asymptomatic, setting.superspreading_k
    without = share and share * _mean_chance(pi, setting.asymptomatic_infectiousness, k)
    return without, (1 - share) * _mean_chance(pi, 1.0, k)


def share_with_symptoms(setting: Setting) -> float:
    """The share of transmissions, with no measures, by cases that ever have symptoms."""
    without, with_them = _by_symptoms(setting, max(setting.pi, 1e-100))
    return with_them / (without + with_them or math.nan)


@lru_cache(maxsize=16)
def _other_edges(model: ConfigurationModel) -> float:
    mean, pairs = degree_moments(model)
    return pairs / (mean or 1)


def branching_number(model: ConfigurationModel, setting: Setting) -> float:
    """R0, less the transmissions to the immune. It may be infinite."""
    chance = sum(_by_symptoms(setting, setting.pi)) * setting.disease.in_time * (1 - setting.immune)
    return chance and chance * _other_edges(model)


def isolation_number(model: ConfigurationModel, setting: Setting) -> float:
    """R_isolation: that number, less the transmissions that a report prevents."""
    number = branching_number(model, setting)
    if number == 0 or setting.reporting == 0:
        return number
    late = 1 - share_before_report(setting.disease, setting.report_delay, setting.report_delay_sd)
    kept = 1 - setting.reporting * (1 - setting.leak) * share_with_symptoms(setting) * late
    # Less than this is the rounding error of the tables.
    return number * kept if kept > 1e-9 else 0.0


def gamma_draws(setting: Setting) -> Array:
    """Nodes for means over a case's gamma draw: π̃ and its weight, by symptoms and node.

    They serve for functions that are 0 at π̃ = 0, so the weights need not add up to 1.
    """
    pi, k, multiples = (
        setting.pi,
        setting.superspreading_k,
        (setting.asymptomatic_infectiousness, 1),
    )
    means = [_mean_chance(pi, multiple, k) for multiple in multiples]
    if k is None or pi == 1:
        return np.array([[[(1 - setting.immune) * mean], [1.0]] for mean in means])
    # The trapezoidal rule in log ν. Unlike Gauss–Laguerre, it is as good for any k and degree.
    logs = np.arange(-20, 8) * 0.8 / math.sqrt(k + 1)
    density = np.exp((k + 1) * (logs - np.expm1(logs)))
    draws = (1 + 1 / k) * np.exp(logs[density > 1e-6])
    chances = -np.expm1(math.log1p(-pi) * np.outer(multiples, draws))
    weights = density[density > 1e-6] / draws
    scale = means / np.maximum((chances * weights).sum(axis=1), 1e-300)
    return np.stack([(1 - setting.immune) * chances, np.outer(scale, weights)], axis=1)


@lru_cache(maxsize=64)
def by_app(
    model: ConfigurationModel, app_share: float, holders: str
) -> tuple[float, tuple[Generating, Generating]]:
    """The share of edge ends whose person has the app, and g_y without it and with it."""
    g_p = tabulate(model).g_p
    if holders == "random" or app_share in (0, 1):
        return app_share, (g_p, g_p)
    others = least_connected(model, 1 - app_share)
    without = (1 - app_share) * mean_degree(others) / (degree_moments(model)[0] or 1)
    if not 0 < without < 1:
        return float(without == 0), (g_p, g_p)
    rest = tabulate(ConfigurationModel(others)).g_p
    return 1 - without, (
        rest,
        g_p._replace(
            polynomials=(g_p.polynomials - without * rest.polynomials) / (1 - without),
            means=(g_p.means - without * rest.means) / (1 - without),
        ),
    )
