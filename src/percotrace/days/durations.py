"""Laws of durations, in days, with the methods of a frozen scipy.stats distribution.

Importing scipy.stats takes longer than most commands do, so these use scipy.special alone. They
do SciPy's arithmetic in SciPy's order: either way of giving a law simulates the same outbreak.
"""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special

from percotrace.networks.laws import Array

Duration = Any  # anything with cdf, sf, ppf, isf, mean and std

# Tanh-sinh nodes on (0, 1), for means over a law's quantiles. They crowd into both tails.
_T = np.arange(-3, 3.001, 1 / 256)
NODES = 1 / (1 + np.exp(-np.pi * np.sinh(_T)))
_WEIGHTS = np.cosh(_T) / np.cosh(np.pi / 2 * np.sinh(_T)) ** 2


def average(values: Array) -> float:
    """The mean of a function of a duration, from its values at the quantiles `NODES`."""
    return float((values * _WEIGHTS).sum() / _WEIGHTS.sum())


@dataclass(frozen=True)
class Fixed:
    """A duration that never varies."""

    days: float

    def cdf(self, age: Any) -> Array:
        return np.asarray(age >= self.days, dtype=float)

    def sf(self, age: Any) -> Array:
        return 1 - self.cdf(age)

    def ppf(self, share: Any) -> Array:
        return np.full(np.shape(share), self.days)

    isf = ppf

    def mean(self) -> float:
        return self.days

    def std(self) -> float:
        return 0.0


@dataclass(frozen=True)
class Scaled:
    """location + scale · Z. A subclass gives Z's four functions, and its mean and variance."""

    shape: float
    scale: float
    location: float = 0.0

    least = 0.0  # of Z

    def cdf(self, age: Any) -> Array:
        return self._standard("cdf", np.maximum((age - self.location) / self.scale, self.least))

    def sf(self, age: Any) -> Array:
        return self._standard("sf", np.maximum((age - self.location) / self.scale, self.least))

    def ppf(self, share: Any) -> Array:
        return self._standard("ppf", share) * self.scale + self.location

    def isf(self, share: Any) -> Array:
        return self._standard("isf", share) * self.scale + self.location

    def mean(self) -> float:
        return float(self._moments()[0] * self.scale + self.location)

    def std(self) -> float:
        return math.sqrt(self._moments()[1] * self.scale * self.scale)

    def _moments(self) -> tuple[float, float]:
        raise NotImplementedError

    def _count_shapes(self, function: str, given: Array) -> int:
        return len(given)

    def _standard(self, function: str, given: Any) -> Array:
        flat = np.ravel(given).astype(float)
        shape = np.full(self._count_shapes(function, flat), self.shape)
        with np.errstate(divide="ignore", over="ignore"):
            return getattr(self, f"_{function}")(shape, flat).reshape(np.shape(given))[()]


class Gamma(Scaled):
    _cdf, _sf = special.gammainc, special.gammaincc
    _ppf, _isf = special.gammaincinv, special.gammainccinv

    def _moments(self) -> tuple[float, float]:
        return self.shape, self.shape


class Weibull(Scaled):
    """With shape 1, the exponential law."""

    def _count_shapes(self, function: str, given: Array) -> int:
        # NumPy's power takes shortcuts for some single exponents, which move the last bit. SciPy
        # passes a single one only if some value lies on or beyond an end of the range.
        inside = (given > 0) & (given < (1 if function in ("ppf", "isf") else np.inf))
        return len(given) if inside.all() else 1

    def _cdf(self, shape: Array, z: Array) -> Array:
        return -special.expm1(-(z**shape))

    def _sf(self, shape: Array, z: Array) -> Array:
        return np.exp(-(z**shape))

    def _ppf(self, shape: Array, share: Array) -> Array:
        return (-special.log1p(-share)) ** (1 / shape)

    def _isf(self, shape: Array, share: Array) -> Array:
        return (-np.log(share)) ** (1 / shape)

    def _moments(self) -> tuple[float, float]:
        mean = special.gamma(1 + 1 / self.shape)
        return mean, max(special.gamma(1 + 2 / self.shape) - mean**2, 0)


class Lognormal(Scaled):
    """Its shape is sdlog, and its scale the median."""

    def _cdf(self, shape: Array, z: Array) -> Array:
        return special.ndtr(np.log(z) / shape)

    def _sf(self, shape: Array, z: Array) -> Array:
        return special.ndtr(-np.log(z) / shape)

    def _ppf(self, shape: Array, share: Array) -> Array:
        return np.exp(shape * special.ndtri(share))

    def _isf(self, shape: Array, share: Array) -> Array:
        return np.exp(shape * -special.ndtri(share))

    def _moments(self) -> tuple[float, float]:
        square = np.exp(self.shape * self.shape)
        return np.sqrt(square), square * (square - 1)


class SkewNormal(Scaled):
    """Azzalini's law, with density 2 φ(z) Φ(shape · z). With shape 0, the normal law."""

    least = -math.inf

    def _cdf(self, shape: Array, z: Array) -> Array:
        return np.exp(_skew_log_cdf(shape, z))

    def _sf(self, shape: Array, z: Array) -> Array:
        return self._cdf(-shape, -z)

    def _ppf(self, shape: Array, share: Array) -> Array:
        side = np.where(share > 0.5, -1, 1)
        shape, share = side * shape, np.minimum(share, 1 - share)
        # The cdf is log-concave, so Newton's steps from these lower bounds never overshoot.
        z = special.ndtri(share / (1 + (shape < 0))) / np.hypot(1, np.maximum(shape, 0))
        moving = np.flatnonzero(np.isfinite(z))
        for _ in range(50):
            at = shape[moving], z[moving]
            log_cdf = _skew_log_cdf(*at)
            step = (np.log(share[moving]) - log_cdf) * np.exp(log_cdf - _skew_log_pdf(*at))
            z[moving] += step
            if not len(moving := moving[abs(step) > 1e-9]):
                break
        return side * z

    def _isf(self, shape: Array, share: Array) -> Array:
        return -self._ppf(-shape, share)

    def _moments(self) -> tuple[float, float]:
        mean = math.sqrt(2 / math.pi) * self.shape / math.hypot(1, self.shape)
        return mean, 1 - mean**2


def _skew_log_pdf(shape: Array, z: Array) -> Array:
    return special.log_ndtr(shape * z) - z**2 / 2 + math.log(2 / math.pi) / 2


def _skew_log_cdf(shape: Array, z: Array) -> Array:
    cdf = np.clip(special.ndtr(z) - 2 * special.owens_t(z, shape), 0, 1)
    log_cdf = np.log(cdf)
    # In the short tail those two terms cancel. There the density falls almost exponentially,
    # which suits Gauss-Laguerre quadrature.
    if (tail := (cdf < 1e-6) & (shape > 0) & (z > -40)).any():
        nodes, weights = np.polynomial.laguerre.laggauss(12)
        shape, z = shape[tail, None], z[tail, None]
        rate = shape * math.sqrt(2 / math.pi) / special.erfcx(-shape * z / math.sqrt(2)) - z
        terms = _skew_log_pdf(shape, z - nodes / rate) + nodes
        log_cdf[tail] = special.logsumexp(terms, axis=1, b=weights / rate)
    return log_cdf


class Histogram:
    """Weights, each spread evenly between two neighbouring edges."""

    def __init__(self, edges: Array, weights: Array) -> None:
        first, last = np.flatnonzero(weights)[[0, -1]]
        self.edges, weights = edges[first : last + 2], weights[first : last + 1]
        below, above = (np.append(0, np.cumsum(each)) for each in (weights, weights[::-1]))
        self.below, self.above = below / below[-1], above / above[-1]

    def cdf(self, age: Any) -> Array:
        return np.interp(age, self.edges, self.below)

    def sf(self, age: Any) -> Array:
        return np.interp(age, self.edges, self.above[::-1])

    def ppf(self, share: Any) -> Array:
        return np.interp(share, self.below, self.edges)

    def isf(self, share: Any) -> Array:
        return np.interp(share, self.above, self.edges[::-1])

    def mean(self) -> float:
        return float(np.diff(self.below) @ (self.edges[1:] + self.edges[:-1]) / 2)

    def std(self) -> float:
        offsets = (self.edges[1:] + self.edges[:-1]) / 2 - self.mean()
        return math.sqrt(np.diff(self.below) @ (offsets**2 + np.diff(self.edges) ** 2 / 12))


class Positive:
    """A law, given that its draw is above 0."""

    def __init__(self, law: Duration) -> None:
        self.law, self.lost, self.kept = law, float(law.cdf(0.0)), float(law.sf(0.0))

    def cdf(self, age: Any) -> Array:
        return np.clip((self.law.cdf(age) - self.lost) / self.kept, 0, 1)

    def sf(self, age: Any) -> Array:
        return np.minimum(self.law.sf(age) / self.kept, 1)

    def ppf(self, share: Any) -> Array:
        return np.maximum(self.law.ppf(np.minimum(self.lost + share * self.kept, 1)), 0)

    def isf(self, share: Any) -> Array:
        return np.maximum(self.law.isf(share * self.kept), 0)

    def mean(self) -> float:
        return average(self.isf(NODES))

    def std(self) -> float:
        return math.sqrt(average((self.isf(NODES) - self.mean()) ** 2))


class FromSciPy:
    """A user's distribution, of SciPy's older or newer kind."""

    def __init__(self, law: Any) -> None:
        def method(older: str, newer: str) -> Any:
            function = getattr(law, older if hasattr(law, older) else newer)
            # A parameter that is an array of one number would add an axis.
            return lambda *at: np.reshape(function(*at), np.shape(*at) if at else ())[()]

        self.cdf, self.sf = method("cdf", "cdf"), method("sf", "ccdf")
        self.ppf, self.isf = method("ppf", "icdf"), method("isf", "iccdf")
        self.mean, self.std = method("mean", "mean"), method("std", "standard_deviation")
