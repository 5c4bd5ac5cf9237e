"""One interface to the three theories."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from percotrace.networks.configuration import ConfigurationModel
from percotrace.theory import exact, growth, published
from percotrace.theory.generating import Network, tabulate
from percotrace.theory.search import climb, first_crossing
from percotrace.tracing import Array, Points

OPTIMUM_SCAN = np.concatenate([2.0 ** np.arange(-10, -4), np.arange(1, 17) / 16])
OPTIMUM_WIDTH = 1e-4
# The exact theory's S moves by about this much with the ρ that stands for one case.
FLAT = 1e-7


@dataclass(frozen=True)
class Theory:
    """A method (`exact`, `published` or `published_clustered`) on one configuration model."""

    model: ConfigurationModel
    method: str

    @cached_property
    def _network(self) -> Network:
        return tabulate(self.model)

    @property
    def _clustered(self) -> bool:
        return self.method == "published_clustered" or len(self._network.g_q.shares) > 0

    def size(self, points: Points) -> tuple[Array, Array]:
        """S and `infected`. The paper has no formula for the second, so there it is NaN."""
        if self.method == "exact":
            return exact.size(self._network, points)
        S = published.size(self._network, points, self._clustered)
        return S, np.full(len(S), np.nan)

    def course(self, points: Points, last: int) -> list[Array]:
        """Rows of (S, `infected`) for each point, to the outbreak's end or generation `last`."""
        return exact.course(self._network, points, last)

    def threshold(self, points: Points) -> Array:
        """π_c, or NaN where no π gives a giant outbreak."""
        factor = growth.growth_factor if self.method == "exact" else published.threshold_factor
        return first_crossing(lambda at: factor(self._network, at), points)

    def optimum(self, points: Points) -> tuple[Array, Array]:
        """The π at which eff (Eq. 8) is largest, and eff there. π is NaN if eff is always 0."""
        untraced = points.take(np.zeros(len(OPTIMUM_SCAN), dtype=int))
        baseline = self.size(untraced.having(pi=OPTIMUM_SCAN, p_s=1.0))[0]
        scanned = np.array(
            [
                S_untraced - self.size(points.having(pi=pi))[0]
                for pi, S_untraced in zip(OPTIMUM_SCAN, baseline, strict=True)
            ]
        )
        # On a plateau that runs to π = 1, rounding must not pick the place.
        step = np.where(scanned[-1] > scanned.max(axis=0) - FLAT, len(scanned) - 1, scanned.argmax(0))
        ends = np.concatenate([[0], OPTIMUM_SCAN, [1]])
        low, best, high = ends[step], ends[step + 1], ends[step + 2]
        height = scanned[step, np.arange(len(step))]
        place, eff = climb(self._effectiveness, points, (low, best, high), height, OPTIMUM_WIDTH)
        place, eff = np.where(eff > height + FLAT, [place, eff], [best, height])
        place, eff = self._try_kink(points, place, eff)
        return np.where(eff > 0, place, np.nan), np.maximum(eff, 0)

    def _try_kink(self, points: Points, place: Array, eff: Array) -> Array:
        """eff rises until tracing can no longer hold the outbreak, so the onset may be the peak."""
        onset = first_crossing(self._growth_factor, points)
        # Just below the onset S is 0, and only the baseline has to be solved.
        at_onset = self._effectiveness(points.having(pi=np.nan_to_num(onset) * (1 - 1e-9)))
        return np.where(at_onset > eff, [onset, at_onset], [place, eff])

    def _growth_factor(self, points: Points) -> Array:
        if self.method == "exact":
            return growth.growth_factor(self._network, points)
        return published.growth_factor(self._network, points, self._clustered)

    def _effectiveness(self, points: Points) -> Array:
        return self.size(points.having(p_s=1.0))[0] - self.size(points)[0]
