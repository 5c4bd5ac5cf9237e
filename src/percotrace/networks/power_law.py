"""The power law, with its true infinite tail."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from percotrace.base.errors import InputError
from percotrace.base.limits import MAX_DEGREE
from percotrace.networks.laws import Array, Degrees, Law, pick
from percotrace.networks.sums import SUMMED_TERMS, Terms, sum_rule

TABULATED_DRAWS = 4096
# A vertex with this many branches has a live one at any chance that the theories resolve.
HUGE_DEGREE = 2.0**90


@dataclass(frozen=True)
class PowerLaw(Law):
    """P(k) ∝ k^−`exponent` for k ≥ `k_min`, with no upper cut-off unless `k_max` is given."""

    exponent: float
    k_min: int = 1
    k_max: int | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        self._require("exponent", 0, 50)
        self._require("k_min", 1, 1_000_000, whole=True)
        if self.k_max is not None:
            self._require("k_max", self.k_min, MAX_DEGREE, whole=True)
        elif self.exponent <= 2:
            raise InputError(
                f"exponent: {self.exponent:g} gives an infinite mean degree. "
                "Raise it above 2, or add k_max."
            )

    def _mass(self, k: Array) -> Array:
        return (k / self.k_min) ** -self.exponent

    def _tail(self, start: float, power: int) -> float:
        """∫ k^power · mass(k) dk from `start` to infinity."""
        if self.exponent <= power + 1:
            return math.inf
        mass = (start / self.k_min) ** -self.exponent
        return start ** (power + 1) * mass / (self.exponent - power - 1)

    def _every(self, step: int, first: int) -> Terms:
        """The degrees `first`, `first` + `step` and so on."""
        # The quadrature stops at `k_max`, or where the tail has no more structure.
        if self.k_max is not None:
            end = float(self.k_max)
        elif self.exponent < 4:
            end = HUGE_DEGREE
        else:
            end = (first + SUMMED_TERMS * step) * math.exp(40 / (self.exponent - 3))
        goes_on = self.k_max is None
        k, widths = sum_rule(first, end, step, max(1, self.exponent / 4), goes_on)
        beyond = tuple(self._tail(end, power) / step if goes_on else 0.0 for power in range(4))
        return Terms(k, widths * self._mass(k), end, beyond)

    @cached_property
    def _all(self) -> Terms:
        return self._every(1, self.k_min)

    def _table(self, last: float) -> tuple[Array, Array]:
        k = np.arange(self.k_min, min(last, self.k_max or math.inf) + 1.0)
        return k, self._mass(k) / self._all.total

    def _terms(self, odd: int) -> Terms:
        return self._every(2, self.k_min + (self.k_min + odd) % 2)

    def _moments(self) -> tuple[float, float]:
        return self._all.moments()

    def _reach(self, a: Array, excess: bool) -> Array:
        return self._all.reach(a, excess)

    @cached_property
    def _head(self) -> Array:
        last = min(self.k_min + TABULATED_DRAWS, self.k_max or math.inf)
        return np.cumsum(self._mass(np.arange(self.k_min, last + 1.0))) / self._all.total

    def _quantile(self, u: Array) -> Degrees:
        degrees = int(self.k_min) + pick(self._head, u)
        last = self.k_min + len(self._head) - 1
        far = u >= self._head[-1]
        if last == self.k_max or not far.any():
            return degrees
        # This far out the law is continuous to one part in 10⁸, and can be inverted.
        share = (u[far] - self._head[-1]) / (1 - self._head[-1])
        span = math.log(((self.k_max or math.inf) + 0.5) / (last + 0.5))
        rise = 1 - self.exponent
        log_k = np.log1p(share * math.expm1(rise * span)) / rise if rise else share * span
        k = np.floor((last + 0.5) * np.exp(log_k) + 0.5)
        degrees[far] = np.clip(k, last + 1, self.k_max or MAX_DEGREE)
        return degrees
