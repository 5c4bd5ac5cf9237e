"""Uncertain axes: their laws, and the samples that are drawn from them."""

import math
from collections.abc import Mapping
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from percotrace.base.values import Number

BITS = 30
# Quantile functions differ in their last bits between processors and versions of SciPy.
DIGITS = 6


def distribution(law: Mapping[str, Any], whole: bool = False) -> Any:
    """The SciPy distribution of a checked law, before it is truncated."""
    from scipy import stats

    match dict(law):
        case {"law": "uniform", "low": low, "high": high}:
            # Rounding would give the first and the last whole number half of their chance.
            return stats.uniform(low - whole / 2, high - low + whole)
        case {"law": "log_uniform", "low": low, "high": high}:
            return stats.loguniform(low, high)
        case {"law": "triangular", "low": low, "mode": mode, "high": high}:
            return stats.triang((mode - low) / (high - low), low, high - low)
        case {"law": "normal", "mean": mean, "sd": sd}:
            return stats.norm(mean, sd)
        case {"law": "beta", "mean": mean, "sd": sd}:
            size = mean * (1 - mean) / sd**2 - 1
            return stats.beta(mean * size, (1 - mean) * size)
        case {"law": "beta", "a": a, "b": b}:
            return stats.beta(a, b)
        case {"law": "exponential", "mean": mean}:
            return stats.expon(scale=mean)
        case {"law": "gamma", "mean": mean, "sd": sd}:
            return stats.gamma((mean / sd) ** 2, scale=sd**2 / mean)
        case {"law": "gamma", "shape": shape, "scale": scale}:
            return stats.gamma(shape, scale=scale)
        case {"law": "gamma", "shape": shape, "rate": rate}:
            return stats.gamma(shape, scale=1 / rate)
        case {"law": "weibull", "shape": shape, "scale": scale}:
            return stats.weibull_min(shape, scale=scale)
        case {"law": "lognormal", "median": median, "dispersion": dispersion}:
            return stats.lognorm(math.log(dispersion), scale=median)
        case {"law": "lognormal", "mean": mean, "sd": sd}:
            variance = math.log1p((sd / mean) ** 2)
            return stats.lognorm(math.sqrt(variance), scale=mean * math.exp(-variance / 2))
        case {"law": "lognormal", "meanlog": meanlog, "sdlog": sdlog}:
            return stats.lognorm(sdlog, scale=math.exp(meanlog))
    return law["law"]  # the user's own


def bounds(law: Mapping[str, Any], kind: Number) -> tuple[float, float]:
    """The least and the largest value that a draw may have."""
    return max(kind.low, law.get("low", -math.inf)), min(kind.high, law.get("high", math.inf))


def kept(law: Mapping[str, Any], kind: Number) -> tuple[float, float]:
    """The law's distribution function at the two ends to which it is truncated."""
    low, high = bounds(law, kind)
    ends = [np.nextafter(low - kind.whole / 2, -math.inf), high + kind.whole / 2]
    below, within = distribution(law, kind.whole).cdf(ends)
    return float(below), float(within)


def draw(law: Mapping[str, Any], kind: Number, shares: NDArray[np.float64]) -> NDArray[Any]:
    """The truncated law's quantiles."""
    below, within = kept(law, kind)
    frozen = distribution(law, kind.whole)
    quantile = frozen.ppf if hasattr(frozen, "ppf") else frozen.icdf
    exact = quantile(below + shares * (within - below))
    if kind.whole:
        return np.clip(np.rint(exact), *bounds(law, kind)).astype(np.int64)
    return np.clip([float(f"{value:.{DIGITS}g}") for value in exact], *bounds(law, kind))


@lru_cache(maxsize=32)
def sobol(dimension: int, samples: int, seed: int) -> NDArray[np.float64]:
    """The start of one coordinate of a Sobol sequence, with a linear scramble and a digital shift.

    SciPy scrambles in the same way (Matoušek, 1998), but with random numbers that neither it nor
    NumPy promises to keep. Those of a SeedSequence are fixed.
    """
    from scipy.stats import qmc

    sequence = qmc.Sobol(dimension + 1, scramble=False, bits=BITS)
    plain = sequence.random_base2((samples - 1).bit_length())[:samples, -1]
    digits = (plain * 2**BITS).astype(np.int64)
    *words, shift = np.random.SeedSequence(seed, spawn_key=(dimension,)).generate_state(BITS + 1)
    scrambled = np.full(samples, int(shift) % 2**BITS)
    for place, word in enumerate(words):
        # Each digit keeps its place, and flips a random choice of the lesser ones.
        scrambled ^= (digits >> place & 1) * (2**place + int(word) % 2**place)
    return (scrambled + 0.5) / 2**BITS
