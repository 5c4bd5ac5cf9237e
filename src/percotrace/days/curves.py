"""Tests for the disease as users define them: a sensitivity for some days since infection."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from percotrace.base.values import Probability, Problem, Reader
from percotrace.days.law_forms import Days

# Pairs of a day and a sensitivity. A curve is linear between its days, and level outside them.
KNOWN = {
    "perfect": [[0.0, 1.0]],
    "none": [[0.0, 0.0]],
    # 1 less the false negatives of Kucirka et al., Ann. Intern. Med. 173 (2020).
    "pcr_covid19": [
        [1.0, 0.0], [4.0, 0.33], [5.0, 0.62], [6.0, 0.75], [7.0, 0.79], [8.0, 0.8], [21.0, 0.34]
    ],
}  # fmt: skip


@dataclass(frozen=True)
class Curve(Reader):
    """A mapping from days since infection to the chance of a positive result."""

    def read(self, given: Any) -> list[list[float]]:
        if not isinstance(given, Mapping) or not given:
            raise Problem(
                "expected days since infection, each with the test's sensitivity on that day, "
                "as in {2: 0, 5: 0.7, 12: 0.1}."
            )
        curve: dict[float, float] = {}
        for written, sensitivity in given.items():
            with Problem.under(str(written)):
                if ":" in str(written):
                    raise Problem("put a space after the colon.")
                if (day := Days().read(written)) in curve:
                    raise Problem(f"day {day:g} is listed twice. Keep one.")
                curve[day] = Probability().read(sensitivity)
        return [list(pair) for pair in sorted(curve.items())]

    def schema(self) -> dict[str, Any]:
        sensitivity = Probability().schema()
        return {"type": "object", "additionalProperties": sensitivity, "minProperties": 1}
