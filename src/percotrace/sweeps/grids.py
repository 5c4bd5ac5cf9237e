"""Axes, and the grid of points that they span."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from percotrace.sweeps.vocabulary import TIMING_COLUMNS, TIMING_PARAMETERS

# A list of values, or a range {start, stop, num, log} whose ends are both ints or both floats.
Axis = list[Any] | dict[str, Any]
Columns = dict[str, NDArray[Any]]


def values(axis: Axis) -> NDArray[Any]:
    """The numbers of an axis. An absent value is NaN."""
    if isinstance(axis, list):
        return np.array([math.nan if value is None else value for value in axis])
    start, stop = axis["start"], axis["stop"]
    spaced = (np.geomspace if axis["log"] else np.linspace)(start, stop, axis["num"])
    # Rounding makes the 0.3 of a range the very number that a user types as 0.3.
    if isinstance(start, int):
        spaced = np.rint(spaced).astype(np.int64)
    elif axis["log"]:
        spaced = np.array([float(f"{value:.12g}") for value in spaced])
    else:
        spaced = spaced.round(12 - math.ceil(math.log10(max(abs(start), abs(stop), 1e-9))))
    return spaced[np.append(True, np.diff(spaced) != 0)]


def length(axis: Axis) -> int:
    """How many values an axis has at most, found without making them."""
    return len(axis) if isinstance(axis, list) else axis["num"]


def count_points(grid: Mapping[str, Any]) -> int:
    """How many points a grid has at most, found without making them."""
    per_timing = {timing: grid.get(axis) for timing, axis in TIMING_PARAMETERS.items()}
    timings = sum(length(per_timing.get(timing) or [None]) for timing in grid["timing"])
    plain = set(grid) - set(TIMING_COLUMNS)
    return timings * math.prod(length(grid[name]) for name in plain)


class Grid:
    """Every combination of the axes. `delta` and `lambda_T` go only with their own timing."""

    def __init__(self, axes: Mapping[str, Any]) -> None:
        # π varies fastest, so a run of points is mostly whole curves, which share their draws.
        self._factors: list[Columns] = [
            {"p_s": values(axes["p_s"])},
            {"p_t": values(axes["p_t"])},
            _timings(axes),
            {"seed_fraction": values(axes.get("seed_fraction", [None]))},
            *({name: values(axes[name])} for name in ("k", "pi") if name in axes),
        ]
        self._shape = [len(next(iter(factor.values()))) for factor in self._factors]

    def __len__(self) -> int:
        return math.prod(self._shape)

    def columns(self, points: NDArray[np.int64]) -> Columns:
        """The parameters of the numbered points."""
        indices = np.unravel_index(points, self._shape)
        return {
            name: column[index]
            for factor, index in zip(self._factors, indices, strict=True)
            for name, column in factor.items()
        }


def _timings(axes: Mapping[str, Any]) -> Columns:
    pieces = []
    for timing in axes["timing"]:
        delta = values(axes["delta"] if timing == "fixed" else [None])
        lambda_T = values(axes["lambda_T"] if timing == "delayed" else [None])
        pieces.append(np.broadcast_arrays(np.array(timing, dtype=object), delta, lambda_T))
    columns = (np.concatenate(column) for column in zip(*pieces, strict=True))
    return dict(zip(TIMING_COLUMNS, columns, strict=True))
