"""Searches along π, for many points at once: the first crossing of 1, and the highest peak."""

from collections.abc import Callable

import numpy as np

from percotrace.base.errors import ConvergenceError
from percotrace.generations.points import Array, Points

Curve = Callable[[Points], Array]

# A factor of exactly 1, as on a ring, must not pass for growth by a rounding error.
CRITICAL = 1 + 1e-12
SCAN: Array = np.concatenate(
    [8.0 ** np.arange(-20, -3), 2.0 ** np.arange(-9, -5), np.arange(1, 33) / 32]
)
NEAR = 0.9  # Of a lower factor, no search needs to know more than that it is lower.
SECANT_STEPS, PRECISION, TINY = 16, 1e-12, 1e-200
GOLDEN = (3 - 5**0.5) / 2


def first_crossing(growth_factor: Curve, points: Points) -> Array:
    """The smallest π at which the factor passes 1, or NaN if none up to 1 does.

    Under strong tracing the factor rises and falls again, so [0, 1] is no bracket.
    """

    def factor(index: np.ndarray, pi: Array | float) -> Array:
        values = growth_factor(points.take(index).having(pi=pi))
        if np.isnan(values).any():
            raise ConvergenceError("The growth factor is not a number, so π_c cannot be found.")
        return values

    count = len(points.pi)
    low, high = np.zeros(count), np.full(count, np.nan)
    peak, peak_step = np.zeros(count), np.zeros(count, dtype=int)
    waiting = np.arange(count)
    for step, pi in enumerate(SCAN):
        values = factor(waiting, pi)
        peak_step[waiting[values > peak[waiting]]] = step
        peak[waiting] = np.maximum(peak[waiting], values)
        high[waiting[values > CRITICAL]] = pi
        waiting = waiting[values <= CRITICAL]
        low[waiting] = pi

    # The factor may pass 1 only between two steps of the scan.
    near = waiting[peak[waiting] > NEAR]
    low[near] = SCAN[np.maximum(peak_step[near] - 1, 0)]
    beyond = SCAN[np.minimum(peak_step[near] + 1, len(SCAN) - 1)]
    place, height = climb(
        growth_factor,
        points.take(near),
        (low[near], SCAN[peak_step[near]], beyond),
        peak[near],
        1e-7,
    )
    high[near] = np.where(height > CRITICAL, place, np.nan)

    found = np.flatnonzero(np.isfinite(high) & np.isfinite(peak))
    bracket = np.array([np.maximum(low[found], TINY), high[found]])
    high[found] = _narrowed(lambda i, pi: factor(found[i], pi) - CRITICAL, bracket)
    return np.where(np.isinf(peak), 0.0, high)


def _narrowed(excess: Callable[[np.ndarray, Array], Array], ends: Array) -> Array:
    """The upper of two `ends` that have closed in on where `excess` turns positive.

    This is the Illinois method, and bisection where that stalls. Working with the ends' ratio, not
    their distance, keeps the digits of a tiny threshold.
    """
    everywhere = np.arange(ends.shape[1])
    values = np.array([excess(everywhere, end) for end in ends])
    last_moved, step = np.full(len(everywhere), -1), 0
    while (i := np.flatnonzero(ends[1] > ends[0] * (1 + PRECISION))).size:
        width = np.log(ends[1, i] / ends[0, i])
        with np.errstate(all="ignore"):
            share = values[0, i] / (values[0, i] - values[1, i])
        share = np.where((share >= 0) & (share <= 1) & (step < SECANT_STEPS), share, 0.5)
        # A step just past the root brings in the far end too.
        trial = ends[0, i] * np.exp(np.clip(share * width, PRECISION / 3, width - PRECISION / 3))
        value = excess(i, trial)
        moved = (value > 0).astype(int)
        values[1 - moved, i] /= 1 + (moved == last_moved[i])
        ends[moved, i], values[moved, i], last_moved[i] = trial, value, moved
        step += 1
    return ends[1]


def climb(
    curve: Curve, points: Points, bracket: tuple[Array, Array, Array], height: Array, width: float
) -> tuple[Array, Array]:
    """Golden-section search from (low, best, high), where the curve has `height` at best.

    It needs no slope, so the peak may be a kink or an end of the bracket.
    """
    low, best, high = (side.copy() for side in bracket)
    height = height.copy()
    while (i := np.flatnonzero(high - low > width)).size:
        upward = high[i] - best[i] > best[i] - low[i]
        trial = best[i] + GOLDEN * (np.where(upward, high[i], low[i]) - best[i])
        value = curve(points.take(i).having(pi=trial))
        better = value > height[i]
        loser = np.where(better, best[i], trial)
        low[i] = np.where(upward == better, loser, low[i])
        high[i] = np.where(upward == better, high[i], loser)
        best[i], height[i] = np.where(better, trial, best[i]), np.maximum(value, height[i])
    return best, height
