"""Long sums over degrees, as quadrature rules.

The first terms stay as they are, and the rest become an integral with Gregory's end corrections.
Unlike the polylogarithm's series, this has no special case at a power law's integer exponents,
and nothing cancels when the first degree is large.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
SUMMED_TERMS = 256
GREGORY = (1 / 2, -1 / 12, 1 / 24, -19 / 720, 3 / 160, -863 / 60480, 275 / 24192, -33953 / 3628800)
END_WEIGHTS = np.array(
    [
        sum(c * (-1) ** (order - i) * math.comb(order, i) for order, c in enumerate(GREGORY))
        for i in range(len(GREGORY))
    ]
)


class Terms(NamedTuple):
    """Atoms that stand in for a law, or for a part of one, in sums of smooth functions."""

    degrees: Array
    mass: Array
    end: float = 1.0
    beyond: tuple[float, ...] = (0.0,) * 4  # Σ mass · k⁰ to k³, from `end` on

    @property
    def total(self) -> float:
        return float(self.mass.sum()) + self.beyond[0]

    def moments(self) -> tuple[float, float]:
        k, mass, _, beyond = self
        mean = (mass * k).sum() + beyond[1]
        pairs = (mass * k * (k - 1)).sum() + beyond[2] - beyond[1]
        return float(mean / self.total), float(pairs / self.total)

    def reach(self, a: Array, excess: bool) -> Array:
        k, mass, end, beyond = self
        # One more atom carries the rest of the tail, which is heavy for exponents near 2.
        rest = beyond[1] / end if excess else beyond[0]
        return reach_of_atoms(np.append(k, end), np.append(mass, rest), a, excess)


def reach_of_atoms(degrees: Array, weights: Array, a: Array, excess: bool) -> Array:
    """The reach of a law that puts `weights` on `degrees`."""
    if excess:
        degrees, weights = np.maximum(degrees - 1, 0), weights * degrees
    log_x = np.log1p(-np.minimum(a, 1 - 2**-53))
    # Blocks bound the memory. A plain sum, unlike BLAS, does not depend on the thread count.
    blocks = np.array_split(log_x, 1 + len(a) * len(degrees) // 50_000)
    sums = [(np.expm1(np.outer(block, degrees)) * weights).sum(axis=1) for block in blocks]
    return -np.concatenate(sums) / weights.sum()


def sum_rule(
    first: int, last: float, step: int, density: float, goes_on: bool = False
) -> tuple[Array, Array]:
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
