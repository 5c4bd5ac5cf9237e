"""How many pairs a vertex's edges make. `in_triangles` turns pairs into triangles."""

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import NoReturn

from percotrace.networks.laws import Array, Law
from percotrace.networks.sums import Terms


@dataclass(frozen=True)
class _Pairs(Law):
    """The law of ⌊k/2⌋ among the vertices of even degree k, or among those of odd degree."""

    law: Law
    odd: int

    @cached_property
    def terms(self) -> Terms:
        k, mass, end, beyond = self.law._terms(self.odd)
        half = self.law.times / 2
        # Beyond the end, the odd edge is lost in rounding.
        halved = tuple(each * half**power for power, each in enumerate(beyond))
        return Terms(half * k - self.odd / 2, mass, half * end, halved)

    def _moments(self) -> tuple[float, float]:
        return self.terms.moments()

    def _reach(self, a: Array, excess: bool) -> Array:
        return self.terms.reach(a, excess)

    def _quantile(self, u: Array) -> NoReturn:
        raise TypeError("A graph draws whole degrees, and halves them itself.")

    def _table(self, last: float) -> NoReturn:
        raise TypeError("Pairs are known only by their terms.")


@lru_cache(maxsize=16)
def in_pairs(law: Law) -> list[tuple[float, int, Law]]:
    """For each value of k mod 2 that occurs: its share, that value, and the law of ⌊k/2⌋."""
    if law.times % 2 == 0:
        return [(1.0, 0, replace(law, times=law.times // 2))]
    parts = [_Pairs(law, odd) for odd in (0, 1)]
    whole = sum(part.terms.total for part in parts)
    return [(part.terms.total / whole, part.odd, part) for part in parts if part.terms.total]
