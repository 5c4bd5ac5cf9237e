"""The exact growth factor of a small outbreak: the recursion, linearised around no infection."""

import numpy as np

from percotrace.base.compiled import helper, kernel
from percotrace.generations.points import Array, Points
from percotrace.generations.theory.timing import Rule, node, node_count
from percotrace.networks.generating import Generating, Network, gradient, mean_gradient, reach

SLIVER = 1e-12


def _logarithmic_rule(panels: int = 14) -> Rule:
    """Gauss–Legendre in log x. A first node stands for the whole of [0, SLIVER]."""
    nodes, weights = np.polynomial.legendre.leggauss(8)
    width = -np.log(SLIVER) / panels
    x = SLIVER * np.exp((np.arange(panels)[:, None] + (nodes + 1) / 2) * width)
    return Rule(np.append(SLIVER, x), np.append(SLIVER, x * weights * width / 2))


RULE = _logarithmic_rule()


def growth_factor(network: Network, points: Points) -> Array:
    """The factor by which a small outbreak grows in one generation. It may be infinite."""
    matrices = np.zeros((len(points.pi), 3, 3))
    _fill_matrices(network, points, RULE, matrices)
    finite = np.isfinite(matrices).all(axis=(1, 2))
    factor = np.where(finite, matrices[:, 0, 0], np.inf)
    if len(network.g_q.shares):
        factor[finite] = abs(np.linalg.eigvals(matrices[finite])).max(axis=1)
    return factor


@helper
def _slopes(gamma: Generating, a: float, sliver: bool) -> tuple[float, float]:
    """The gradient of Γ at (X, X²) with X = 1 − a, or its mean over the sliver up to there."""
    b = a * (2 - a)
    if sliver and a > 0:
        # For exponents near 2, much of the integral lies closer to 0 than any node can.
        return mean_gradient(gamma, a, b)
    return gradient(gamma, a, b)


@kernel
def _fill_matrices(network: Network, points: Points, rule: Rule, matrices: Array) -> None:
    """Each matrix maps (α, β₀, β₁) to the same a generation later; see docs/exact-theory.md."""
    for i in range(len(matrices)):
        pi, p_s, p_t, gradual = points.pi[i], points.p_s[i], points.p_t[i], points.gradual[i]
        if pi * p_s == 0:
            continue
        both_silent, mixed = p_s**2, 2 * p_s * (1 - p_s)
        # Without tracers κ is 1, whatever the timing.
        floor = points.floor[i] if (1 - p_s) * p_t > 0 else 1.0
        # The rows collect K₁[F[g_p]], m₁ and m₂ first, and become the matrix at the end.
        rows = matrices[i]
        passes_on = 0.0
        beside_reporter = (0.0, 0.0, 0.0)
        for index in range(node_count(gradual, rule)):
            lost, once, twice = node(index, floor, gradual, rule)
            if once == 0:
                continue
            a = lost * pi * (1 - p_s) * p_t
            sliver = gradual and index == 1
            along_x, along_y = _slopes(network.g_p, a, sliver)
            rows[0, 0] += once * along_x
            rows[0, 1] += once * along_y
            rows[0, 2] -= once * lost * along_y
            if len(network.g_q.shares):
                along_x, along_y = _slopes(network.g_q, a, sliver)
                infectious = (along_x, along_y, -lost * along_y)
                for column in range(3):
                    rows[1, column] += once * infectious[column]
                    rows[2, column] += twice * infectious[column]
                passes_on += once * (1 - reach(network.g_q, a, a * (2 - a)))
                spared = once * (1 - lost * pi * p_t)
                beside_reporter = (
                    beside_reporter[0] + spared * infectious[0],
                    beside_reporter[1] + spared * infectious[1],
                    beside_reporter[2] + spared * infectious[2],
                )
        for column in range(3):
            kept, kept_twice = rows[1, column], rows[2, column]
            rows[0, column] *= pi * p_s
            rows[1, column] = (
                2 * pi * both_silent * (kept + pi * (kept - pi * kept_twice) * passes_on)
                + pi * mixed * beside_reporter[column]
            )
            rows[2, column] = pi**2 * (1 - pi) * p_t * mixed * kept
