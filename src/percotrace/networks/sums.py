"""Long sums over degrees, as quadrature rules.

The first terms stay as they are, and the rest become an integral with Gregory's end corrections.
Unlike the polylogarithm's series, this has no special case at a power law's integer exponents,
and nothing cancels when the first degree is large.
"""

import math

import numpy as np
from numpy.typing import NDArray

SUMMED_TERMS = 256
GREGORY = (1 / 2, -1 / 12, 1 / 24, -19 / 720, 3 / 160, -863 / 60480, 275 / 24192, -33953 / 3628800)
END_WEIGHTS = np.array(
    [
        sum(c * (-1) ** (order - i) * math.comb(order, i) for order, c in enumerate(GREGORY))
        for i in range(len(GREGORY))
    ]
)


def sum_rule(
    first: int, last: float, step: int, density: float, goes_on: bool = False
) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Nodes and weights for f(first) + f(first + step) + … up to `last`, where f is smooth.

    `density` is the number of panels for each factor e in the degree. If the sum `goes_on`, its
    rest is the integral of f / step from `last`.
    """
    start = first + SUMMED_TERMS * step
    if not goes_on:
        last -= (last - first) % step
        if last <= start + SUMMED_TERMS * step:
            k = np.arange(first, last + 1.0, step)
            return k, np.ones(len(k))
    span = math.log(last / start)
    panels = math.ceil(span * density)
    nodes, weights = np.polynomial.legendre.leggauss(10)
    k = start * np.exp((np.arange(panels)[:, None] + (nodes + 1) / 2) * span / panels)
    offsets = step * np.arange(len(END_WEIGHTS))
    pieces = [
        (np.arange(first, start, step), np.ones(SUMMED_TERMS)),
        (start + offsets, END_WEIGHTS),
        (k.ravel(), (k * weights * span / panels / 2 / step).ravel()),
    ]
    if not goes_on:
        pieces.append((last - offsets, END_WEIGHTS))
    degrees, widths = (np.concatenate(column) for column in zip(*pieces, strict=True))
    return degrees, widths
