"""Generating functions that compiled code can evaluate and differentiate, for any law.

A law's reach, 1 − G(1 − a), is tabulated as one polynomial for each quarter of an octave of a.
A generating function is analytic and bounded in the unit disc, so degree 11 gives about 15
digits for every law, right up to a power law's singularity at a = 0.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial import chebyshev

from percotrace.base.compiled import helper, kernel
from percotrace.networks import laws
from percotrace.networks.configuration import (
    ConfigurationModel,
    groups,
    mean_branches,
    paired_groups,
)
from percotrace.networks.laws import Array

OCTAVES = 80
TERMS = 12
SMALLEST = 2.0**-OCTAVES
LARGEST = 1 - 2.0**-53
# A double's exponent and its first two mantissa bits number the quarter octaves.
PIECE_BITS = 50
FIRST_PIECE = (1023 - OCTAVES) * 4
X, Z = 0, 1
# A weight, G, H, and the variable whose law is replaced by its excess.
_Term = tuple[float, laws.Law, laws.Law, int | None]


class Generating(NamedTuple):
    """Γ(x, y) = Σ share · G(x) H(z), summed over groups of vertices, with z = (1 − c) x² + c y.

    H counts pairs of edges, each of which is a triangle with chance c. Without `in_triangles`,
    it counts triangles, so c is 1 and z is y.
    """

    shares: Array
    polynomials: Array  # by group, variable, piece and power
    means: Array  # G′(1) and H′(1) by group; may be infinite
    powers: Array  # below the table, the reach goes as this power of a
    closed: float = 1.0  # c


class Network(NamedTuple):
    """g and its excess functions. That of a branch type which never occurs has no groups."""

    g: Generating
    g_p: Generating
    g_q: Generating


@lru_cache(maxsize=16)
def tabulate(model: ConfigurationModel) -> Network:
    """The generating functions of a configuration model."""
    edge_degree, triangle_degree = mean_branches(model)
    paired = model.in_triangles > 0 and triangle_degree > 0
    c = model.in_triangles if paired else 1.0
    g: list[_Term] = []
    by_x: list[_Term] = []
    by_y: list[_Term] = []
    for share, G, H in paired_groups(model) if paired else groups(model):
        g.append((share, G, H, None))
        by_x.append((share * laws.mean_degree(G), G, H, X))
        by_y.append((share * c * laws.mean_degree(H), G, H, Z))
        if paired:  # ∂z/∂x = 2 (1 − c) x, and G is x⁰ or x¹.
            times_x = laws.Regular(int(laws.mean_degree(G)) + 1)
            by_x.append((share * 2 * (1 - c) * laws.mean_degree(H), times_x, H, Z))
    return Network(_sum(g, 1.0, c), _sum(by_x, edge_degree, c), _sum(by_y, triangle_degree, c))


def _sum(terms: list[_Term], total: float, closed: float) -> Generating:
    shares, tables = [], []
    for weight, G, H, along in terms:
        if weight > 0:
            shares.append(weight / total)
            tables += [_tabulate_law(G, along == X), _tabulate_law(H, along == Z)]
    polynomials, means, powers = (np.array([table[i] for table in tables], float) for i in range(3))
    return Generating(
        np.array(shares, dtype=float),
        polynomials.reshape(-1, 2, 4 * OCTAVES, TERMS),
        means.reshape(-1, 2),
        powers.reshape(-1, 2),
        closed,
    )


@lru_cache(maxsize=64)
def _tabulate_law(law: laws.Law, excess: bool) -> tuple[Array, float, float]:
    mean = laws.mean_excess(law) if excess else laws.mean_degree(law)
    if mean == 0:
        return np.zeros((4 * OCTAVES, TERMS)), 0.0, 1.0
    octave, quarter = np.divmod(np.arange(4 * OCTAVES)[:, None], 4)
    nodes = chebyshev.chebpts1(TERMS)
    a = np.ldexp(1 + (quarter + (nodes + 1) / 2) / 4, octave - OCTAVES)
    values = laws.reach(law, a.ravel(), excess).reshape(a.shape)
    # Fit in Chebyshev's basis, which is well conditioned, and only then change to powers.
    middle = values[:, [TERMS // 2]]
    series = np.einsum("pn,nt->pt", values - middle, chebyshev.chebvander(nodes, TERMS - 1))
    series *= 2 / TERMS
    series[:, 0] = series[:, 0] / 2 + middle[:, 0]
    to_powers = np.zeros((TERMS, TERMS))
    for order in range(TERMS):
        to_powers[order, : order + 1] = chebyshev.cheb2poly(np.eye(order + 1)[order])
    # The fifth piece is the first again, an octave higher.
    power = np.log2(values[4, 0] / values[0, 0]) if values[0, 0] > 0 else 1.0
    return np.einsum("pt,tk->pk", series, to_powers), mean, power


@helper
def _locate(a: float) -> tuple[int, float]:
    """The piece that holds `a`, and the place in it from −1 to 1."""
    bits = np.float64(min(max(a, SMALLEST), LARGEST)).view(np.int64)
    place = (bits & ((1 << PIECE_BITS) - 1)) * 2.0 ** (1 - PIECE_BITS) - 1
    return np.uint64((bits >> PIECE_BITS) - FIRST_PIECE), place  # type: ignore[return-value]


@helper
def _value(gamma: Generating, group: int, variable: int, a: float) -> float:
    piece, t = _locate(a)
    c = gamma.polynomials[group, variable, piece]
    # Estrin's scheme: the recursion waits on each value, so latency counts.
    t2 = t * t
    t4 = t2 * t2
    low = c[0] + c[1] * t + (c[2] + c[3] * t) * t2
    mid = c[4] + c[5] * t + (c[6] + c[7] * t) * t2
    top = c[8] + c[9] * t + (c[10] + c[11] * t) * t2
    return low + (mid + top * t4) * t4


@helper
def _reach_along(gamma: Generating, group: int, variable: int, a: float) -> float:
    if a <= 0 or gamma.means[group, variable] == 0:
        return 0.0
    value = _value(gamma, group, variable, a)
    return value if a >= SMALLEST else value * (a / SMALLEST) ** gamma.powers[group, variable]


@helper
def _slope_along(gamma: Generating, group: int, variable: int, a: float) -> float:
    if a <= 0 or gamma.means[group, variable] == 0:
        return gamma.means[group, variable]
    if a < SMALLEST:
        return gamma.powers[group, variable] * _reach_along(gamma, group, variable, a) / a
    piece, t = _locate(a)
    slope = 0.0
    for power in range(TERMS - 1, 0, -1):
        slope = slope * t + power * gamma.polynomials[group, variable, piece, power]
    half_width = min(a, LARGEST) / (9 + 2 * (piece & np.uint64(3)) + t)
    return slope / half_width


@helper
def _by_pair(gamma: Generating, a: float, b: float) -> float:
    """1 − z at (x, y) = (1 − a, 1 − b)."""
    return b if gamma.closed == 1 else (1 - gamma.closed) * a * (2 - a) + gamma.closed * b


@helper
def _chain_rule(gamma: Generating, a: float, along_x: float, along_z: float) -> tuple[float, float]:
    """From slopes along x and z to those along x and y. They may be infinite."""
    if gamma.closed == 1:
        return along_x, along_z
    return along_x + 2 * (1 - gamma.closed) * (1 - a) * along_z, gamma.closed * along_z


@helper
def reach(gamma: Generating, a: float, b: float) -> float:
    """1 − Γ(1 − a, 1 − b)."""
    total, pair = 0.0, _by_pair(gamma, a, b)
    for group in range(len(gamma.shares)):
        by_edge = _reach_along(gamma, group, X, a)
        by_triangle = _reach_along(gamma, group, Z, pair)
        total += gamma.shares[group] * (by_edge + by_triangle * (1 - by_edge))
    return total


@helper
def gradient(gamma: Generating, a: float, b: float) -> tuple[float, float]:
    """∂Γ/∂x and ∂Γ/∂y at (1 − a, 1 − b)."""
    along_x = along_z = 0.0
    pair = _by_pair(gamma, a, b)
    for group in range(len(gamma.shares)):
        share = gamma.shares[group]
        G, H = 1 - _reach_along(gamma, group, X, a), 1 - _reach_along(gamma, group, Z, pair)
        along_x += share * _slope_along(gamma, group, X, a) * H
        along_z += share * _slope_along(gamma, group, Z, pair) * G
    return _chain_rule(gamma, a, along_x, along_z)


@helper
def mean_gradient(gamma: Generating, a: float, b: float) -> tuple[float, float]:
    """The mean of `gradient` on the way from (1, 1) to (1 − a, 1 − b), for tiny a and b."""
    by_edge = by_pair = 0.0
    pair = _by_pair(gamma, a, b)
    for group in range(len(gamma.shares)):
        by_edge += gamma.shares[group] * _reach_along(gamma, group, X, a)
        by_pair += gamma.shares[group] * _reach_along(gamma, group, Z, pair)
    return _chain_rule(gamma, a, by_edge / a, by_pair / pair)


@helper
def edge_reach(gamma: Generating, a: float) -> float:
    """`reach` on a model without triangles, which has one group at most."""
    return _reach_along(gamma, 0, X, a) if len(gamma.shares) else 0.0


@helper
def edge_slope(gamma: Generating, a: float) -> float:
    """∂Γ/∂x on a model without triangles."""
    return _slope_along(gamma, 0, X, a) if len(gamma.shares) else 0.0


def evaluate(gamma: Generating, a: Array, b: Array | float = 0.0) -> Array:
    """Three rows: `reach`, and the two parts of `gradient`, for each entry of `a` and `b`."""
    values = np.empty((3, len(a)))
    _evaluate(gamma, np.array(a, dtype=float), np.full(len(a), b, dtype=float), values)
    return values


@kernel
def _evaluate(gamma: Generating, a: Array, b: Array, values: Array) -> None:
    for i in range(len(a)):
        values[0, i] = reach(gamma, a[i], b[i])
        values[1, i], values[2, i] = gradient(gamma, a[i], b[i])
