"""The named plans from which the page starts. They are illustrations, fitted to no place."""

from typing import Any

# What an address stands for where it is silent. Saved addresses rely on these very values.
UNSAID: dict[str, Any] = {
    **{"disease": "covid19", "R0": 2.5, "reporting": 0.8, "coverage": 0.5, "trace_delay": 2.0},
    **{"initial_cases": 5, "p_s": 0.8, "p_t": 0.6, "delta": 0.9},
}

_BEST = {"reporting": 0.8, "coverage": 0.7, "trace_delay": 1.0, "recursive": True, "complete": True}
_PRACTICE = _BEST | {
    **{"asymptomatic": 0.3, "asymptomatic_infectiousness": 0.5, "report_delay": 1.0},
    **{"window": 2.0, "adherence": 0.8, "monitoring": True},
}
_TEST = {"test": "pcr_covid19", "test_day": 5.0, "test_delay": 2.0}
STARTS: dict[str, dict[str, Any]] = {
    "quarantine and test": _PRACTICE | _TEST | {"quarantine": 7.0},
    "quarantine for 14 days": _PRACTICE | {"test": "none", "quarantine": 14.0},
    "watch for symptoms": _PRACTICE | {"test": "none"},
    "best case": _BEST,
}
OPENING = {"start": "quarantine and test", "population": 20_000}  # the bare page
