"""Sums over ages, in forms that the compiler vectorises."""

from percotrace.base.compiled import helper
from percotrace.networks.laws import Array

PADDING = 4  # the zeros that `correlate` may read past its values


@helper
def clear(rows: Array) -> None:
    """rows[:] = 0, which is slow to compile."""
    for row in range(rows.shape[0]):
        for i in range(rows.shape[1]):
            rows[row, i] = 0.0


@helper
def copy(target: Array, source: Array) -> None:
    """target[:] = source[: len(target)]."""
    for i in range(len(target)):
        target[i] = source[i]


@helper
def multiply(product: Array, first: Array, second: Array) -> None:
    """product[:] = first · second, as far as it goes."""
    for i in range(len(product)):
        product[i] = first[i] * second[i]


@helper
def add_scaled(total: Array, weight: float, values: Array) -> None:
    """total += weight · values, as far as both go."""
    for i in range(min(len(total), len(values))):
        total[i] += weight * values[i]


@helper
def between(values: Array, place: float) -> float:
    """values[place], linearly between whole places, and values[0] before it."""
    if place <= 0:
        return values[0]
    whole = int(place)
    if whole == place:
        return values[whole]
    return values[whole] + (place - whole) * (values[whole + 1] - values[whole])


@helper
def correlate(total: Array, weights: Array, values: Array, count: int) -> None:
    """total[i] = Σ weights[k] · values[i + k]. From `count` on, values must be 0 for PADDING."""
    total[:] = 0.0
    add_correlation(total, weights, values, count)


@helper
def add_correlation(total: Array, weights: Array, values: Array, count: int) -> None:
    """The same, added to the total."""
    taps = min(len(weights), count)
    # Four weights at a time: the loops are short, and starting one costs as much as running it.
    for k in range(0, taps, 4):
        w0, w1 = weights[k], weights[k + 1] if k + 1 < taps else 0.0
        w2, w3 = weights[k + 2] if k + 2 < taps else 0.0, weights[k + 3] if k + 3 < taps else 0.0
        if w0 == w1 == w2 == w3 == 0:
            continue
        later = values[k:]
        for i in range(min(len(total), count - k)):
            total[i] += w0 * later[i] + w1 * later[i + 1] + w2 * later[i + 2] + w3 * later[i + 3]
