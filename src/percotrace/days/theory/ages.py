"""A disease on a grid of ages.

Infections fall on whole steps. Reports, recoveries and notices fall half-way between, so that
they never tie with an infection.
"""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from percotrace.days.diseases import Disease, Duration
from percotrace.days.theory.timing import scales, slices
from percotrace.networks.laws import Array

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(3)


class Ages(NamedTuple):
    """Chances by age, in steps since a case's infection. By the last age all have recovered."""

    step: float  # in days
    contact: Array  # f / π: the contact along a given edge is made at this age
    unreported: Array  # O
    unrecovered: Array  # W


@lru_cache(maxsize=256)
def tabulate_ages(
    disease: Disease, reporting: float, report_delay: float, step: float, horizon: float
) -> Ages:
    """The tables of a disease. They are cut off at the age `horizon`, in days."""
    count = math.ceil(horizon / step) + 2
    unrecovered = _survival(disease.recovery, 0.0, step, count).copy()
    unrecovered[-1] = 0
    unreported = (
        1 - reporting + reporting * _survival(disease.incubation, report_delay, step, count)
    )
    at_large = np.count_nonzero(unreported * unrecovered)
    return Ages(step, meetings(disease, step)[:at_large], unreported, unrecovered)


@lru_cache(maxsize=256)
def meetings(disease: Disease, step: float) -> Array:
    """f / π over all onsets, up to the last contact."""
    count = math.ceil(scales(disease).last_contact / step) + 2
    to_come = disease.meeting.sf((np.arange(count) + 0.5) * step)
    to_come[0] = 1
    contact = -np.diff(to_come, prepend=1)
    return contact * true_scale(disease, contact, step)


def true_scale(disease: Disease, contact: Array, step: float) -> float:
    """With this factor every grid has the true R0, on which a long epidemic depends most."""
    in_time = (contact * _survival(disease.recovery, 0.0, step, len(contact))).sum()
    return disease.in_time / in_time if in_time > 0 else 1.0


@lru_cache(maxsize=256)
def _survival(law: Duration, delay: float, step: float, count: int) -> Array:
    """P(law + delay > age), averaged over a step either way with a triangular weight.

    That weight blurs a fixed duration by the same variance wherever it falls between two steps,
    so the error falls evenly as the step is halved.
    """
    ages = np.arange(count)
    middles, shares = slices(law)
    low, high = np.interp([0.25, 0.75], np.cumsum(shares), middles)
    if high - low > step:
        within = (_NODES + 1) / 2
        values = law.sf((ages[:, None] + within) * step - delay) * _WEIGHTS / 2
        survival = (values * (1 - within)).sum(axis=1)
        survival[1:] += (values * within).sum(axis=1)[:-1]
    else:
        # Too narrow a law for quadrature in age: spread each slice over three steps instead.
        place = np.minimum((middles + delay) / step, count)
        whole, part = np.divmod(place, 1)
        weights = ((1 - part) ** 2 / 2, 0.5 + part * (1 - part), part**2 / 2)
        ending = sum(
            np.bincount(whole.astype(int) + i, shares * weight, count + 3)
            for i, weight in enumerate(weights)
        )
        survival = np.cumsum(np.flip(ending))[::-1][1 : count + 1].copy()
    survival[0] = 1
    return survival
