"""An epidemic by the day, and its outcome."""

from collections.abc import Sequence
from functools import cache, partial

import numpy as np

from percotrace.base.errors import ConvergenceError, InputError
from percotrace.base.limits import MAX_DAYS
from percotrace.days.setting import Setting, without_notices
from percotrace.days.theory.daily import TOO_LONG, daily
from percotrace.days.theory.rules import notices_matter
from percotrace.networks.configuration import ConfigurationModel
from percotrace.networks.laws import Array
from percotrace.sweeps.grids import Columns

LONGEST_OUTCOME = 50 * MAX_DAYS
WAVE = 0.01  # a share infected


def epidemic(model: ConfigurationModel, settings: Sequence[Setting], days: int | None) -> Columns:
    """Rows from day 0 for each setting, up to `days` or else to the epidemic's end."""
    courses = []
    for point, setting in enumerate(settings):
        shares, error = daily(model, setting, MAX_DAYS + 1 if days is None else days)
        if days is None and len(shares) > MAX_DAYS + 1:
            raise InputError(
                f"This epidemic lasts more than {MAX_DAYS:,} days. Give days, or use outcome."
            )
        if days is not None and len(shares) <= days:
            shares = np.vstack([shares, shares[-1] * [1, 0, 1]])
        infected, undetected, detected = shares.T
        courses.append(
            {
                "point": np.full(len(shares), point),
                "infected": infected,
                "incidence": _incidence(infected),
                "undetected": undetected,
                "detected": detected,
                "share_error": np.full(len(shares), error),
                "lull": np.full(len(shares), _lull(shares)),
            }
        )
    return {name: np.concatenate([each[name] for each in courses]) for name in courses[0]}


def outcome(model: ConfigurationModel, settings: Sequence[Setting]) -> Columns:
    """For each setting: the final shares, what tracing adds to isolation, and the peak."""
    end = cache(partial(_end, model))
    rows = []
    for setting in settings:
        untraced = end(without_notices(setting))
        row = end(setting) if notices_matter(setting) else untraced
        averted = max(untraced["infected"] - row["infected"], 0.0)
        error = max(row["share_error"], untraced["share_error"])
        rows.append(row | {"averted": averted, "share_error": error})
    return {name: np.array([row[name] for row in rows]) for name in rows[0]}


def _end(model: ConfigurationModel, setting: Setting) -> dict[str, float]:
    shares, error = daily(model, setting, LONGEST_OUTCOME)
    if len(shares) > LONGEST_OUTCOME:
        raise ConvergenceError(TOO_LONG)
    infected, _, detected = shares.T
    incidence = _incidence(infected)
    return {
        "infected": infected[-1],
        "detected": detected[-1],
        "peak_day": float(incidence.argmax()),
        "peak_incidence": incidence.max(),
        "share_error": error,
        "lull": _lull(shares),
    }


def _incidence(infected: Array) -> Array:
    return np.diff(infected, prepend=infected[0])


def _lull(shares: Array) -> float:
    """The least share at large between two waves, or 1 if there is no such time."""
    infected, undetected, _ = shares.T
    before = np.maximum.accumulate(undetected)
    after = np.maximum.accumulate(undetected[::-1])[::-1]
    between = (10 * undetected < np.minimum(before, after)) & (infected < infected[-1] - WAVE)
    return float(undetected[between].min(initial=1))
