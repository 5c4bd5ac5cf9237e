"""The ways in which a law of durations may be written, as papers print them."""

import sys
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from percotrace.base.limits import MAX_DURATION
from percotrace.base.values import Choice, Number, Problem, Reader, Several, check_keys

SHORTEST = 0.001
_MOMENTS, _QUARTILES = ("mean", "sd"), ("median", "quartiles")
FORMS = {
    "exponential": (("mean",), ("rate",)),
    "gamma": (_MOMENTS, ("shape", "scale"), ("shape", "rate"), _QUARTILES),
    "lognormal": (_MOMENTS, ("meanlog", "sdlog"), ("median", "dispersion"), _QUARTILES),
    "weibull": (_MOMENTS, ("shape", "scale"), _QUARTILES),
    "normal": (_MOMENTS,),
    "skew_normal": (("location", "scale", "shape"),),
    "table": (("days",),),
}
MEANLOG = "It is the logarithm of the median. Days go in mean and sd, or in median."


@dataclass(frozen=True)
class Days(Number):
    """A number of days."""

    low: float = 0
    high: float = MAX_DURATION

    def out_of_range(self, given: Any, number: float) -> str:
        if number < 0 <= self.low:
            return f"{given} is negative. Give a number of days, from {self.low:g}."
        return f"{given} is not a number of days from {self.low:,g} to {self.high:,}."


@dataclass(frozen=True)
class _Explained(Number):
    """A number that is easily taken for another, so that an error says what it is."""

    meaning: str = ""

    def out_of_range(self, given: Any, number: float) -> str:
        return f"{given} is not from {self.low:g} to {self.high:g}. {self.meaning}"


class _DailyWeights(Reader):
    """A weight for each of some whole days. The days are kept as text, as JSON keeps them."""

    def read(self, given: Any) -> dict[str, float]:
        if not hasattr(given, "items"):
            raise Problem("give each day with its weight, as in {1: 0.2, 2: 0.5, 3: 0.3}.")
        weights: dict[int, float] = {}
        for key, weight in given.items():
            with Problem.under(str(key)):
                if (day := Days(-MAX_DURATION, whole=True).read(key)) in weights:
                    raise Problem("this day is listed twice. Keep one.")
                weights[day] = Number(0, 1e15).read(weight)
        if not any(weights.values()):
            raise Problem("no day has any weight. Give at least one a weight above 0.")
        return {str(day): weights[day] for day in sorted(weights)}

    def schema(self) -> dict[str, Any]:
        return {"type": "object", "additionalProperties": Number(0).schema()}


_LAW = Choice(tuple(FORMS))
_KINDS: dict[str, Reader] = {
    **dict.fromkeys(("mean", "sd", "scale", "median"), Days(SHORTEST)),
    **dict.fromkeys(("shift", "location"), Days(-MAX_DURATION)),
    "shape": Number(0.1, 1000),
    "rate": _Explained(1 / MAX_DURATION, 1 / SHORTEST, meaning="A rate is per day."),
    "meanlog": _Explained(-7, 7, meaning=MEANLOG),
    "sdlog": _Explained(0.001, 3, meaning="It is the sd of the logarithm, and not in days."),
    "dispersion": _Explained(1.001, 20, meaning="It is exp(sdlog), a factor above 1."),
    "quartiles": Several(Days(SHORTEST), allow_repeats=True),
    "days": _DailyWeights(),
}
_SIGNED = {("normal", "mean"): Days(-MAX_DURATION), ("skew_normal", "shape"): Number(-100, 100)}
# Words that papers and other programs use. The key that is spelt most alike means something else.
_ADVICE = {
    word: advice
    for words, advice in {
        "iqr IQR q1 q3": "Give both ends of the interquartile range beside the median, as in "
        "median: 5, quartiles: [3, 8]. Its width alone does not say where they lie.",
        "range min max low high": "The extremes of a sample do not fix a law, and are not its "
        "quartiles. Look for an sd or an interquartile range.",
        "logmean logsd log_mean log_sd lmean lsd": "The mean and the sd of the logarithm are "
        "meanlog and sdlog.",
        "alpha beta k theta lambda": "Papers use this letter in several ways. Find out whether it "
        "is the shape, the scale (in days) or the rate (per day), and give it under that name.",
        "offset loc": "Use shift: days that are added to every draw, so negative if the law starts "
        "earlier. The other keys describe the law before it is shifted.",
        "var variance": "Give sd, which is its square root.",
        "mu sigma": "For a lognormal law, mu is meanlog and sigma is sdlog. For a normal law, they "
        "are mean and sd.",
        "se ci CI": "That is the uncertainty of an estimate. Give the spread between cases, as sd.",
    }.items()
    for word in words.split()
}


@dataclass(frozen=True)
class Law(Reader):
    """A duration: a fixed number of days from `least`, a law, or a SciPy distribution."""

    least: float = SHORTEST

    def read(self, given: Any) -> Any:
        if hasattr(given, "cdf"):
            return _distribution(given)
        if not isinstance(given, Mapping):
            return Days(self.least).read(given)
        if given.get("law") is None:
            raise Problem("name a law, as in {law: gamma, mean: 5, sd: 2}.")
        with Problem.under("law"):
            name = _LAW.read(given["law"])
        check_keys(given, ["law", *_KINDS], _ADVICE)
        keys = next((form for form in FORMS[name] if {*form} == {*given} - {"law", "shift"}), None)
        if keys is None:
            wanted = ", or else ".join(" and ".join(form) for form in FORMS[name])
            median = " A median is not a mean." * ("median" in given)
            raise Problem(f"the law {name} takes {wanted}.{median}")
        law: dict[str, Any] = {"law": name}
        for key in (*keys, *{"shift"} & {*given}):
            with Problem.under(key):
                law[key] = _SIGNED.get((name, key), _KINDS[key]).read(given[key])
        if (ends := law.get("quartiles")) and not (
            len(ends) == 2 and ends[0] <= law["median"] <= ends[1] > ends[0] + SHORTEST
        ):
            problem = f"give [low, high], one on each side of the median, {law['median']:g}."
            raise Problem(problem, "quartiles")
        return law

    def schema(self) -> dict[str, Any]:
        widest = _KINDS | {"law": _LAW, "mean": Days(-MAX_DURATION), "shape": Number(-100, 1000)}
        keys = {key: kind.schema() for key, kind in widest.items()}
        law = {"type": "object", "properties": keys, "additionalProperties": False}
        return {"anyOf": [Days().schema(), law | {"required": ["law"]}]}


def _distribution(given: Any) -> Any:
    family = getattr(given, "dist", given)
    if {"rv_discrete", "DiscreteDistribution"} & {each.__name__ for each in type(family).__mro__}:
        raise Problem(
            "this distribution is discrete: give a continuous scipy.stats distribution, or a "
            "weight for each day, as in {law: table, days: {1: 0.2, 2: 0.5, 3: 0.3}}."
        )
    # A histogram needs no parameters. Nor does scipy.stats.expon, but there they were forgotten.
    named = getattr(sys.modules.get("scipy.stats"), str(getattr(given, "name", "")), None)
    bare = isinstance(given, type) or given is named or getattr(given, "numargs", 0) > 0
    if bare or not (hasattr(given, "isf") or hasattr(given, "iccdf")):
        raise Problem(
            "give a continuous scipy.stats distribution with its parameters, such as "
            "scipy.stats.gamma(4, scale=2), or a number of days."
        )
    median = given.median()
    if getattr(median, "size", 1) != 1:
        raise Problem(
            "this distribution has arrays as parameters, so it is several laws. Give each "
            "parameter one number. To compare laws, give a list of diseases."
        )
    if median != median:
        raise Problem(
            "SciPy does not allow this distribution's parameters. Look for a shape or a scale "
            "that is not above 0, or for bounds in the wrong order."
        )
    return given
