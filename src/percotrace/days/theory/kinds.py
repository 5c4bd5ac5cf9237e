"""Kinds of case on a grid of ages: with symptoms or without, and by the event of their onset.

Event j is at the age of j + ½ steps. Onsets are told apart only where something depends on them.
"""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from percotrace.days.diseases import Disease, Fixed
from percotrace.days.setting import Setting
from percotrace.days.theory.ages import meetings, tabulate_ages, true_scale
from percotrace.days.theory.timing import LATE_CONTACTS, reported, scales, slices
from percotrace.networks.laws import Array

NEVER = 2**40  # steps
WIDEST = 8  # steps between two onsets in the tail


class Kinds(NamedTuple):
    """The arrays are by kind, by age, or by both."""

    step: float  # in days
    unrecovered: Array  # W
    weights: Array
    onsets: NDArray[np.int64]  # NEVER without symptoms, and 0 where onsets are not told apart
    in_window: Array  # the chance that the onset comes within a window of the infection
    contact: Array  # f
    unreported: Array  # O


def by_onset(setting: Setting) -> bool:
    """Whether the fate of a case depends on its onset, other than through its report."""
    follows = setting.disease.generation_time is None
    return follows or setting.monitoring or setting.window is not None


def _silent_by_onset(setting: Setting) -> bool:
    """Without symptoms an onset only times a case's meetings, and so its backward notices."""
    return setting.disease.generation_time is None and setting.direction != "forward"


def _last_onset(disease: Disease, horizon: float) -> float:
    """Later onsets are too rare to matter, or bear on nothing before the age `horizon`."""
    after = disease.onset_to_transmission
    lead = 0.0 if after is None else max(-float(after.ppf(LATE_CONTACTS)), 0.0)
    return min(scales(disease).last_symptoms, horizon + lead)


def count_kinds(setting: Setting, step: float, horizon: float) -> float:
    """About how many kinds a grid has."""
    disease, silent = setting.disease, setting.asymptomatic > 0
    if not by_onset(setting):
        return 1 + silent
    onsets = len(_onsets(disease, setting.window or 0.0, step, horizon)[0])
    return onsets + silent * (onsets if _silent_by_onset(setting) else 1)


def tabulate_kinds(setting: Setting, step: float, horizon: float) -> Kinds:
    """The tables of a setting. They are cut off at the age `horizon`, in days."""
    disease, reporting, delay = setting.disease, setting.reporting, setting.report_delay
    ages = tabulate_ages(disease, reporting, delay, step, horizon)
    contact, unreported = meetings(disease, step)[None], ages.unreported[None]
    onsets, weights, in_window = np.zeros(1, np.int64), np.ones(1), np.ones(1)
    count = len(ages.unrecovered)
    if by_onset(setting) or delay * setting.report_delay_sd:
        events, shares, within = _onsets(disease, setting.window or 0.0, step, horizon)
        lags = np.arange(-1.0, count, dtype=np.float64) * step
        by_lag = 1 - reporting * reported(lags, delay, setting.report_delay_sd)
        by_lag[0] = 1
        unreported = by_lag[np.maximum(np.arange(count) - events[:, None], 0)]
        if by_onset(setting):
            onsets, weights, in_window = events, shares, within
            contact = _contacts(disease, onsets, weights, step)
        else:
            unreported = _mean(unreported, shares)

    if silent := setting.asymptomatic:
        apart = _silent_by_onset(setting)
        rows = len(weights) if apart else 1
        contact = np.vstack([contact, contact if apart else _mean(contact, weights)])
        weights = np.append((1 - silent) * weights, silent * weights if apart else silent)
        onsets, in_window = np.append(onsets, [NEVER] * rows), np.append(in_window, [0.0] * rows)
        unreported = np.vstack([unreported, np.ones((rows, count))])
    at_large = np.count_nonzero((unreported.max(axis=0) + setting.leak) * ages.unrecovered)
    contact = contact[:, :at_large].copy()
    return Kinds(step, ages.unrecovered, weights, onsets, in_window, contact, unreported)


def _mean(rows: Array, weights: Array) -> Array:
    return (rows * weights[:, None]).sum(axis=0, keepdims=True) / weights.sum()


@lru_cache(maxsize=64)
def _onsets(
    disease: Disease, window: float, step: float, horizon: float
) -> tuple[NDArray[np.int64], Array, Array]:
    """Events, their weights, and `in_window`. An onset is split between the events around it."""
    law = disease.incubation
    events = np.arange(math.ceil(_last_onset(disease, horizon) / step) + 2)
    # The error goes as weight × spacing², so few onsets in the tail serve as well as many.
    passed = np.cumsum(np.cbrt(10 * law.sf((events - 1) * step)).clip(1 / WIDEST, 1))
    events = events[np.diff(np.floor(passed), prepend=0) > 0]
    days, chances = slices(law)
    inside = days <= window
    if not isinstance(law, Fixed):
        inside = (1 + (law.cdf(window) - chances.cumsum()) / chances).clip(0, 1)
    before, part = np.divmod(np.interp(days / step - 0.5, events, np.arange(len(events))), 1)
    places = np.append(before, before + 1).astype(int)
    weights, within = (
        np.bincount(places, np.append(each * (1 - part), each * part)).astype(float)
        for each in (chances, chances * inside)
    )
    kept = np.flatnonzero(weights)
    return events[kept], weights[kept], within[kept] / weights[kept]


def _contacts(disease: Disease, onsets: NDArray[np.int64], weights: Array, step: float) -> Array:
    """f for each onset."""
    overall, after = meetings(disease, step), disease.onset_to_transmission
    if after is None:
        return np.tile(overall, (len(onsets), 1))
    by_lag = after.sf(np.arange(-onsets[-1], len(overall)) * step)
    to_come = by_lag[np.arange(len(overall)) - onsets[:, None] + onsets[-1]]
    to_come /= after.sf(-(onsets[:, None] + 0.5) * step)
    to_come[:, 0] = 1
    contact = -np.diff(to_come, prepend=1)
    contact[contact < 1e-20] = 0  # The kernel skips zeros, and is slow on numbers near underflow.
    return contact * true_scale(disease, _mean(contact, weights)[0], step)
