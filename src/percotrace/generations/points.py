"""The parameters of the tracing process, and its three timings."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from percotrace.generations.parameters import USUAL_TIMING

Array = NDArray[np.float64]


class Points(NamedTuple):
    """Settings of the process, one for each entry of the arrays.

    A traced vertex keeps each contact with probability κ. Under fixed timing κ is `floor`.
    Where `gradual` is set, κ = floor + (1 − floor) τ, and τ is the moment of the first tracer.
    A `seed_fraction` of 0 stands for the largest outbreak that one case can start.
    """

    pi: Array
    p_s: Array
    p_t: Array
    floor: Array
    gradual: NDArray[np.bool_]
    seed_fraction: Array

    @property
    def r(self) -> Array:
        """The chance that an infected contact reports and traces its infector."""
        return (1 - self.p_s) * self.p_t

    def take(self, index: Any) -> "Points":
        """The points that an index array, a mask or a slice picks."""
        return Points(*(np.ascontiguousarray(column[index]) for column in self))

    def having(self, **values: Array | float) -> "Points":
        """The same points with some parameters replaced."""
        replaced: dict[str, Any] = {
            name: np.full(len(self.pi), value, dtype=float) for name, value in values.items()
        }
        return self._replace(**replaced)


def make_points(columns: Mapping[str, Any]) -> Points:
    """Points from columns with the public names. Scalars are repeated, and NaN means absent."""
    names = ("pi", "p_s", "p_t", "delta", "lambda_T", "seed_fraction")
    timing, pi, p_s, p_t, delta, lambda_T, seed_fraction = np.broadcast_arrays(
        np.atleast_1d(columns.get("timing", USUAL_TIMING)),
        *(np.asarray(columns.get(name, np.nan), dtype=float) for name in names),
    )
    floor = np.select([timing == "fixed", timing == "delayed"], [delta, -np.expm1(-lambda_T)], 0.0)
    # Where nobody traces, δ need not be given.
    floor = np.nan_to_num(floor, nan=1.0)
    return Points(
        pi.copy(), p_s.copy(), p_t.copy(), floor, timing != "fixed", np.nan_to_num(seed_fraction)
    )
