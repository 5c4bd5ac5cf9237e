"""Numbers for people to read."""

import math


def with_error(value: float, error: float | None) -> str:
    """A value and its standard error, at the digits that two digits of the error support."""
    if not error:
        return f"{value:.6g}"
    decimals = max(1 - math.floor(math.log10(float(f"{error:.2g}"))), 0)
    return f"{value:.{decimals}f} ± {error:.{decimals}f}"


def as_people(count: float, error: float | None = None) -> str:
    """An expected number of people: whole from 100 up, and to three digits below."""

    def text(value: float, digits: int) -> str:
        whole = abs(value) >= 10 ** (digits - 1)
        return f"{value:,.0f}" if whole else f"{round(value, 3) + 0.0:.{digits}g}"

    return f"{text(count, 3)} ± {text(error, 2)}" if error else text(count, 3)
