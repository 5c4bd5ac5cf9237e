"""Diseases as users define them, and those that are known by name."""

from dataclasses import dataclass
from typing import Any

from percotrace.base.values import Problem, Reader, check_keys
from percotrace.days.law_forms import Law

TIMINGS = ("generation_time", "onset_to_transmission")  # A disease has one of the two.
PARTS = (*TIMINGS, "incubation", "recovery")
KNOWN = {
    "covid19": {
        # Ferretti et al., Science 368 (2020), and McAloon et al., BMJ Open 10 (2020).
        "generation_time": {"law": "weibull", "shape": 2.826, "scale": 5.665},
        "incubation": {"law": "lognormal", "meanlog": 1.63, "sdlog": 0.5},
        "recovery": 21.0,
    },
    "influenza": {
        # Lessler et al., NEJM 361 (2009), and Lessler et al., Lancet Infect. Dis. 9 (2009).
        "generation_time": {"law": "weibull", "shape": 2.36, "scale": 3.18},
        "incubation": {"law": "lognormal", "meanlog": 0.3365, "sdlog": 0.4121},
        "recovery": 10.0,
    },
    "ebola": {
        # doi:10.1056/NEJMc1414992. The first law is its serial interval less its incubation.
        "onset_to_transmission": {"law": "gamma", "mean": 3.9, "sd": 5.0},
        "incubation": {"law": "gamma", "mean": 10.3, "sd": 8.2},
        "recovery": 80.0,
    },
}
_ADVICE = {
    "serial_interval": "A serial interval runs from a case's symptoms to those of the next. It has "
    "the mean of generation_time, which runs from infection to infection, but is usually wider, so "
    "look for an estimate of that. Where nobody transmits before symptoms, give "
    "onset_to_transmission: the serial interval's mean and variance, less the incubation's.",
    "incubation_period": "Did you mean incubation?",
    "generation_interval": "Did you mean generation_time?",
    "latent_period": "Give generation_time, the days from infection to a transmission. They "
    "include the latent period, which can be that law's shift.",
    "infectious_period": "Give recovery, which counts from infection: the latent period plus the "
    "infectious period.",
    "recovery_rate": "Give recovery in days, or as {law: exponential, rate: 0.1}.",
}


@dataclass(frozen=True)
class Definition(Reader):
    """A disease: a law for each of its three durations."""

    def read(self, given: Any) -> dict[str, Any]:
        check_keys(given, PARTS, _ADVICE)
        timings = [part for part in TIMINGS if given.get(part) is not None]
        if len(timings) == 2:
            raise Problem(
                "this and generation_time each say when a case transmits. Keep generation_time to "
                "count from its infection, or onset_to_transmission to count from its symptoms.",
                TIMINGS[1],
            )
        if not timings:
            raise Problem(
                "this key is missing. Give the days from infection to a transmission, or give "
                "onset_to_transmission to count them from symptoms.",
                TIMINGS[0],
            )
        definition = {}
        for part in (*timings, "incubation", "recovery"):
            if given.get(part) is None:
                raise Problem("this key is missing. Give a number of days, or a law.", part)
            with Problem.under(part):
                definition[part] = (Law(least=0) if part == "incubation" else Law()).read(
                    given[part]
                )
        return definition

    def schema(self) -> dict[str, Any]:
        return {
            "type": "object",
            "properties": dict.fromkeys(PARTS, Law().schema()),
            "required": ["incubation", "recovery"],
            "oneOf": [{"required": [part]} for part in TIMINGS],
            "additionalProperties": False,
        }
