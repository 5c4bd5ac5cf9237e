"""Degree laws.

A law's generating function G is given through its *reach*, 1 − G(1 − a): the chance that a
vertex has at least one live branch when each is live with probability a. Outbreaks start at tiny
a, where the reach keeps the digits that G itself loses.
"""

import math
import warnings
from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from numbers import Real
from typing import Any, cast

import numpy as np
from numpy.typing import NDArray

from percotrace.base.errors import InputError
from percotrace.base.limits import MAX_DEGREE
from percotrace.networks.sums import Terms, reach_of_atoms, sum_rule

Array = NDArray[np.float64]
Degrees = NDArray[np.int64]
LONG_TABLE = 4096


@dataclass(frozen=True)
class Law(ABC):
    """The law of a degree, which is `times` a draw K. Subclasses describe K."""

    times: int = field(default=1, kw_only=True)

    def __post_init__(self) -> None:
        self._require("times", 1, 1000, whole=True)

    @abstractmethod
    def _moments(self) -> tuple[float, float]:
        """E[K] and E[K(K − 1)]."""

    @abstractmethod
    def _reach(self, a: Array, excess: bool) -> Array:
        """The reach of K, or of its excess."""

    @abstractmethod
    def _quantile(self, u: Array) -> Degrees:
        """The value of K that each uniform draw stands for."""

    @abstractmethod
    def _table(self, last: float) -> tuple[Array, Array]:
        """The values of K, at least up to `last`, and their probabilities."""

    def _terms(self, odd: int) -> Terms:
        """The even values of K, or the odd ones. The masses of both have one scale."""
        k, mass = self._table(math.inf)
        return Terms(k[k % 2 == odd], mass[k % 2 == odd])

    def _require(self, name: str, low: float, high: float, whole: bool = False) -> None:
        value = getattr(self, name)
        number = isinstance(value, Real) and not isinstance(value, bool)
        if not number or not low <= value <= high or (whole and value != int(value)):
            kind = "a whole number" if whole else "a number"
            raise InputError(f"{name}: {value!r} is not {kind} from {low:,} to {high:,}.")


def mean_degree(law: Law) -> float:
    """E[D]."""
    return law.times * law._moments()[0]


def mean_excess(law: Law) -> float:
    """E[D(D − 1)] / E[D]: the other branches of a vertex found along a branch. May be infinite."""
    mean, pairs = law._moments()
    return law.times * pairs / mean + law.times - 1


def mean_excess_pairs(law: Law) -> float:
    """E[D(D − 1)(D − 2)] / E[D]. May be infinite."""
    first = third = 0.0
    for k, mass, _, beyond in map(law._terms, (0, 1)):
        d = law.times * k
        first += (mass * d).sum() + law.times * beyond[1]
        third += (mass * d * (d - 1) * (d - 2)).sum() + law.times**3 * beyond[3]
    return float(third / first)


def reach(law: Law, a: Array, excess: bool = False) -> Array:
    """1 − G(1 − a) for 0 < a < 1, where G generates the degree or the excess degree."""
    log_x = np.log1p(-a)
    of_draw = law._reach(-np.expm1(law.times * log_x), excess)
    if not excess:
        return of_draw
    # The branch that led here is one of a bundle of `times`, whose others count too.
    of_bundle = -np.expm1((law.times - 1) * log_x)
    return of_draw + of_bundle * (1 - of_draw)


def quantile(law: Law, u: Array) -> Degrees:
    """Degrees from uniform draws in [0, 1)."""
    return int(law.times) * law._quantile(u)


def pick(cumulative: Array, u: Array) -> Degrees:
    """The entry of a cumulative distribution that each uniform draw falls in."""
    return np.searchsorted(cumulative[:-1], u, side="right")


@dataclass(frozen=True)
class _Recursive(Law):
    """A law that is known by the ratios P(k + 1) / P(k)."""

    @abstractmethod
    def _ratios(self) -> Array:
        """From k = 0, for as long as the tail counts."""

    def _masses(self) -> Array:
        with np.errstate(divide="ignore"):  # for a mean of 0
            log_mass = np.concatenate([[0], np.cumsum(np.log(self._ratios()))])
        return np.exp(log_mass - log_mass.max())

    @cached_property
    def _distribution(self) -> Array:
        cumulative = np.cumsum(self._masses())
        return cumulative / cumulative[-1]

    def _quantile(self, u: Array) -> Degrees:
        return pick(self._distribution, u)

    def _table(self, last: float) -> tuple[Array, Array]:
        mass = self._masses()
        return np.arange(len(mass), dtype=float), mass / mass.sum()


@dataclass(frozen=True)
class Regular(Law):
    """Every vertex has degree `k`."""

    k: int

    def __post_init__(self) -> None:
        super().__post_init__()
        self._require("k", 0, MAX_DEGREE, whole=True)

    def _moments(self) -> tuple[float, float]:
        return float(self.k), self.k * (self.k - 1.0)

    def _reach(self, a: Array, excess: bool) -> Array:
        return reach_of_atoms(*self._table(self.k), a, excess)

    def _quantile(self, u: Array) -> Degrees:
        return np.full(len(u), int(self.k))

    def _table(self, last: float) -> tuple[Array, Array]:
        return np.array([float(self.k)]), np.ones(1)


@dataclass(frozen=True)
class Poisson(_Recursive):
    """Poisson degrees with the given `mean`."""

    mean: float

    def __post_init__(self) -> None:
        super().__post_init__()
        self._require("mean", 0, 10_000)

    def _moments(self) -> tuple[float, float]:
        return float(self.mean), self.mean**2

    def _reach(self, a: Array, excess: bool) -> Array:
        return -np.expm1(-self.mean * a)

    def _ratios(self) -> Array:
        k = np.arange(self.mean + 10 * math.sqrt(self.mean) + 30)
        return self.mean / (k + 1)


@dataclass(frozen=True)
class NegativeBinomial(_Recursive):
    """Degrees with the given `mean`, and variance mean + mean² / `dispersion`.

    This is a spread in contacts. For Lloyd-Smith's k, see the parameter `superspreading_k`.
    """

    mean: float
    dispersion: float

    def __post_init__(self) -> None:
        super().__post_init__()
        self._require("mean", 0, 1000)
        self._require("dispersion", 0.01, 1_000_000)

    def _moments(self) -> tuple[float, float]:
        return float(self.mean), self.mean**2 * (1 + 1 / self.dispersion)

    def _reach(self, a: Array, excess: bool) -> Array:
        return -np.expm1(-(self.dispersion + excess) * np.log1p(self.mean * a / self.dispersion))

    def _ratios(self) -> Array:
        scale = self.mean / self.dispersion
        k = np.arange(self.mean + 10 * math.sqrt(self.mean * (1 + scale)) + 40 * (1 + scale))
        return (k + self.dispersion) / (k + 1) * scale / (1 + scale)

    def _terms(self, odd: int) -> Terms:
        if (last := len(self._ratios())) < LONG_TABLE:
            return super()._terms(odd)
        k, widths = sum_rule(odd, last, step=2, density=4)
        log_choose = [math.lgamma(each + self.dispersion) - math.lgamma(each + 1) for each in k]
        return Terms(k, widths * np.exp(log_choose - k * math.log1p(self.dispersion / self.mean)))


@dataclass(frozen=True, init=False)
class Table(Law):
    """Degrees as observed: one for each person, or a histogram as `counts` or as a mapping."""

    degrees: tuple[int, ...]
    counts: tuple[float, ...]

    def __init__(
        self, degrees: Iterable[float], counts: Iterable[float] | None = None, *, times: int = 1
    ) -> None:
        if type(degrees).__name__.endswith("DegreeView"):  # networkx's G.degree
            degrees = list(dict(cast(Any, degrees)).values())
        elif counts is None and isinstance(degrees, Mapping):
            _check_histogram(degrees)
            counts, degrees = list(degrees.values()), list(degrees)
        elif counts is None and getattr(degrees, "name", None) in ("count", "proportion"):
            raise InputError(
                "degrees: this Series may be a histogram. If it is, pass series.to_dict(). "
                "If it has one degree for each person, pass series.to_list()."
            )
        distinct, totals = tally(degrees, counts, width=1)
        object.__setattr__(self, "degrees", tuple(distinct[:, 0].tolist()))
        object.__setattr__(self, "counts", tuple(totals.tolist()))
        object.__setattr__(self, "times", times)
        self.__post_init__()

    @cached_property
    def _atoms(self) -> tuple[Array, Array]:
        return np.array(self.degrees, dtype=float), np.array(self.counts) / sum(self.counts)

    def _moments(self) -> tuple[float, float]:
        k, mass = self._atoms
        return float((mass * k).sum()), float((mass * k * (k - 1)).sum())

    def _reach(self, a: Array, excess: bool) -> Array:
        return reach_of_atoms(*self._atoms, a, excess)

    def _quantile(self, u: Array) -> Degrees:
        k, mass = self._atoms
        return k.astype(np.int64)[pick(np.cumsum(mass), u)]

    def _table(self, last: float) -> tuple[Array, Array]:
        return self._atoms


def lowest(law: Law, share: float) -> Table:
    """The degrees of the `share` of vertices that have the lowest."""
    # One degree more covers the rounding of a far quantile.
    k, mass = law._table(law._quantile(np.array([share]))[0] + 1)
    return Table(k, np.clip(share - (np.cumsum(mass) - mass), 0, mass), times=law.times)


def _check_histogram(given: Mapping[Any, Any]) -> None:
    """Warn of a mapping from people to degrees, such as dict(G.degree)."""
    mend = "For a degree for each person, pass list(mapping.values())."
    try:
        keys, values = (np.array(list(part), dtype=float) for part in (given, given.values()))
        (people,) = keys.shape
    except (TypeError, ValueError):
        raise InputError(f"degrees: a mapping leads from a degree to its count. {mend}") from None
    if people < 5 or values.ndim > 1 or isinstance(given, Counter):
        return
    # A graph's degrees have an even sum, and each is less than the number of people.
    graphical = np.isin(values, np.arange(people)).all() and values.sum() % 2 == 0
    # The degrees in a small sample are few and low, and have gaps in their tail.
    if graphical and (np.ptp(keys) == people - 1 or keys.min() >= people or people >= 30):
        warnings.warn(
            f"Table reads a mapping as degree → count, but this looks like person → degree. {mend} "
            "If it is a histogram, pass its keys and its values as two lists.",
            stacklevel=3,
        )


def tally(degrees: Iterable, counts: Iterable[float] | None, width: int) -> tuple[Degrees, Array]:
    """Check observed degrees, `width` for each person, and add up the counts of equal ones."""
    shape = "a list of numbers" if width == 1 else "a list of [edges, triangles] pairs"
    try:
        if isinstance(degrees, dict | str):
            raise TypeError
        values = np.array(degrees if isinstance(degrees, np.ndarray) else list(degrees), float)
        weights = np.ones(len(values)) if counts is None else np.array(list(counts), dtype=float)
    except (TypeError, ValueError):
        raise InputError(f"degrees: give {shape}, and a list of numbers for any counts.") from None
    if not len(values) or values.shape[1:] != ((), (2,))[width - 1]:
        raise InputError(f"degrees: give {shape} with at least one entry.")
    wrong = ~((values >= 0) & (values <= MAX_DEGREE) & (values == np.floor(values)))
    if wrong.any():
        raise InputError(
            f"degrees: {values[wrong][0]:g} is not a whole number from 0 to {MAX_DEGREE:,}."
        )
    if weights.shape != (len(values),):
        raise InputError(f"counts: there are {weights.size} counts for {len(values)} degrees.")
    if not (np.isfinite(weights).all() and weights.min() >= 0 and weights.max() > 0):
        raise InputError("counts: each must be 0 or more, and one must be positive.")
    rows = values.astype(np.int64).reshape(-1, width)[weights > 0]
    keys = rows[:, 0] * (MAX_DEGREE + 1) + rows[:, -1]
    _, first, inverse = np.unique(keys, return_index=True, return_inverse=True)
    return rows[first], np.bincount(inverse, weights[weights > 0]).astype(float)
