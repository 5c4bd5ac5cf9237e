"""When a disease transmits, with no measures. These are plain integrals, on no grid."""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy import special

from percotrace.days.diseases import Disease, Duration, Fixed
from percotrace.networks.laws import Array

UNRECOVERED = 1e-7  # the share of cases that outlive the grid
LATE_CONTACTS = 1e-10  # the share of transmissions that come after its last contact
LATE_REPORTS = 1e-9  # the share of reports that a contact does not wait for
# Chances that crowd into both tails of a law.
_CHANCES = special.expit(np.sinh(np.linspace(-4, 4, 4001)))


class Scales(NamedTuple):
    """The times, in days, that a grid must resolve and span."""

    spread: float  # of the ages at which cases transmit
    last_contact: float
    last_symptoms: float
    last_recovery: float
    symptoms_to_recovery: float  # the mean
    blur: float  # its standard deviation


@lru_cache(maxsize=64)
def _quantiles(law: Duration) -> Array:
    return law.ppf(_CHANCES)


def slices(law: Duration, thickness: int = 1) -> tuple[Array, Array]:
    """A law in thin slices: the duration of each, and its chance."""
    if isinstance(law, Fixed):
        return np.array([law.days]), np.ones(1)
    edges = _quantiles(law)[::thickness]
    return (edges[1:] + edges[:-1]) / 2, np.diff(_CHANCES[::thickness])


@lru_cache(maxsize=256)
def _transmissions(disease: Disease, *cuts: tuple[Duration, float]) -> tuple[Array, Array]:
    """With no measures, transmissions in slices of age: the middle of each, and its share.

    The slices are thin for the meeting, the recovery, and each (law, delay) of `cuts`.
    """
    laws = ((disease.meeting, 0.0), (disease.recovery, 0.0), *cuts)
    edges = np.unique(np.concatenate([[0], *(_quantiles(law) + delay for law, delay in laws)]))
    middles = (edges[1:] + edges[:-1]) / 2
    shares = -np.diff(disease.meeting.sf(edges)) * disease.recovery.sf(middles)
    return middles, shares / (shares.sum() or 1)


@lru_cache(maxsize=64)
def _since_onset(disease: Disease) -> tuple[Array, Array]:
    """Days since the onset of symptoms, and the share of transmissions that have come by each."""
    onsets, weights = slices(disease.incubation, 8)
    if (after := disease.onset_to_transmission) is None:
        lags = np.unique((_quantiles(disease.meeting) - _quantiles(disease.incubation)[::-1])[::8])
        ages, shares = _transmissions(disease)
        come = np.interp(onsets + lags[:, None], ages, shares.cumsum() - shares / 2)
        return lags, (come * weights).sum(axis=1)
    # With a fixed incubation, the transmissions stop short at the infection and at recovery.
    ends = np.array([0, disease.recovery.ppf(0.5)]) - disease.incubation.ppf(0.5)
    lags = np.unique([0, *ends, *_quantiles(after)[::4]])
    ages = onsets + (lags[1:] + lags[:-1])[:, None] / 2
    possible = (ages > 0) * disease.recovery.sf(ages) * weights / after.sf(-onsets)
    come = np.cumsum([0, *-np.diff(after.sf(lags)) * possible.sum(axis=1)])
    return lags, come / come[-1]


def reported(lags: Array, delay: float, sd: float) -> Array:
    """The chance that a report's delay is over, averaged between each lag and the next."""
    if delay * sd == 0:
        return ((lags[1:] - delay) / np.diff(lags)).clip(0, 1)
    shape, scaled = (delay / sd) ** 2, np.maximum(lags, 0) * delay / sd**2
    still_to_wait = delay * special.gammaincc(shape + 1, scaled)
    still_to_wait -= lags * special.gammaincc(shape, scaled)
    return (1 + np.diff(still_to_wait) / np.diff(lags)).clip(0, 1)


@lru_cache(maxsize=1024)
def share_before_report(disease: Disease, delay: float, sd: float) -> float:
    """The share of a case's transmissions that come before its symptoms plus a report's delay."""
    if not _transmissions(disease)[1].any():
        return math.nan
    if disease.generation_time is not None and delay * sd == 0:
        ages, shares = _transmissions(disease, (disease.incubation, delay))
        return float((shares * disease.incubation.sf(ages - delay)).sum() / shares.sum())
    lags, come = _since_onset(disease)
    return float(come[0] + (np.diff(come) * (1 - reported(lags, delay, sd))).sum())


@lru_cache(maxsize=1024)
def age_of_share(disease: Disease, share: float) -> float:
    """The age by which this share of transmissions has happened, with no measures."""
    ages, shares = _transmissions(disease)
    return float(ages[min(int(np.searchsorted(np.cumsum(shares), share)), len(ages) - 1)])


@lru_cache(maxsize=64)
def scales(disease: Disease) -> Scales:
    """The times of a disease."""
    incubation, recovery = disease.incubation, disease.recovery
    last_recovery = float(recovery.isf(UNRECOVERED))
    if _transmissions(disease)[1].any():
        spread = age_of_share(disease, 0.75) - age_of_share(disease, 0.25)
        last_contact = min(age_of_share(disease, 1 - LATE_CONTACTS), last_recovery)
    else:
        spread, last_contact = float(recovery.mean()) / 4, 0.0
    gap, blur = recovery.mean() - incubation.mean(), math.hypot(recovery.std(), incubation.std())
    last_symptoms = float(incubation.isf(LATE_REPORTS))
    return Scales(spread, last_contact, last_symptoms, last_recovery, float(gap), blur)
