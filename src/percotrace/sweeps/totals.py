"""Adding up batches of replicates.

Floating-point sums depend on their order. So batches are always added as one tree of halves, and
a task is always a whole branch of that tree. Every split then gives the same bits.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from percotrace.sweeps.grids import Columns


def halves(batches: range) -> tuple[range, range]:
    """The two branches under a run of batches."""
    return batches[: len(batches) // 2], batches[len(batches) // 2 :]


def total(batches: range, known: Callable[[range], Columns | None]) -> Columns:
    """The sums over `batches`. `known` is asked for branches from left to right."""
    if (found := known(batches)) is not None:
        return found
    assert len(batches) > 1, f"batch {batches.start} is missing"
    one, other = (total(half, known) for half in halves(batches))
    if "point" in one and not np.array_equal(one["point"], other["point"]):
        lengths = np.maximum(np.bincount(one["point"]), np.bincount(other["point"]))
        one, other = padded(one, one["point"], lengths), padded(other, other["point"], lengths)
    return {
        name: column + other[name] if name.endswith("_sum") else column
        for name, column in one.items()
    }


def steps(lengths: NDArray[np.int64]) -> NDArray[np.int64]:
    """The place of each row within its point, for points with so many rows."""
    return np.arange(lengths.sum()) - np.repeat(np.cumsum(lengths) - lengths, lengths)


def padded(rows: Columns, course: NDArray[np.int64], lengths: NDArray[np.int64]) -> Columns:
    """With each numbered course's last row repeated: one that is over stays as it ended."""
    if np.array_equal(own := np.bincount(course), lengths):
        return rows
    starts = np.repeat(np.cumsum(own) - own, lengths)
    picked = starts + np.minimum(steps(lengths), np.repeat(own - 1, lengths))
    return {name: column[picked] for name, column in rows.items()}
