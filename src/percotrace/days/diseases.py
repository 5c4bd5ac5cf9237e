"""A disease as three laws of durations, built from its definition."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
from scipy import special

from percotrace.base.errors import InputError
from percotrace.base.limits import MAX_DURATION
from percotrace.days.definitions import PARTS
from percotrace.days.durations import (
    NODES,
    Duration,
    Fixed,
    FromSciPy,
    Gamma,
    Histogram,
    Lognormal,
    Positive,
    Scaled,
    SkewNormal,
    Weibull,
    average,
)
from percotrace.days.law_forms import MEANLOG
from percotrace.networks.laws import Array

MOST_NEGATIVE = 1e-3  # So much of a law may fall before the infection, and is left out.
LEAST_AFTER_ONSET = 1e-6  # of onset_to_transmission, so that any onset leaves a meeting to draw
MOST_CUT_OFF = 0.2  # A recovery that comes before more of another law is probably a mistake.
LONG_MEANLOG = 3.5  # a median of 33 days
_CHANCES = special.expit(np.sinh(np.linspace(-4, 4, 1001)))  # They crowd into both tails.


@dataclass(frozen=True, eq=False)
class Disease:
    """Equal definitions give the same object, so it serves as the key of a cache.

    It has a generation_time or an onset_to_transmission, and the other is None. The latter counts
    days from symptoms and may be negative. The rest count from infection, and never are.
    """

    generation_time: Duration
    incubation: Duration
    recovery: Duration
    onset_to_transmission: Duration = None
    meanlogs: Mapping[str, float] = field(default_factory=dict)  # by part, where one was given

    @cached_property
    def meeting(self) -> Duration:
        """The days from infection to a meeting, over all onsets."""
        after = self.onset_to_transmission
        if after is None:
            return self.generation_time
        if isinstance(after, Fixed) and isinstance(self.incubation, Fixed):
            return Fixed(self.incubation.days + after.days)
        lags, end = after.ppf(_CHANCES), self.recovery.ppf(0.5)
        onsets, weights = _slices(self.incubation, end - lags)
        ages = np.unique(np.maximum([0, end, *self.incubation.ppf(_CHANCES) + lags], 0))
        to_come = np.interp(ages - onsets[:, None], lags, _CHANCES[::-1])
        # Each onset's meetings are those that come after the infection, at age 0.
        shares = (weights / to_come[:, 0]) @ -np.diff(to_come)
        return Histogram(ages, np.maximum(shares, 0))

    @cached_property
    def in_time(self) -> float:
        """P(the meeting comes before recovery): the chance that it takes place at all."""
        return self._before_recovery(self.meeting)

    def discounted(self, rate: float) -> float:
        """E[exp(−rate · G); G < recovery], for the age G of a meeting and a rate from 0."""
        ages, shares = self._transmissions
        return self.in_time * float(shares @ np.exp(-rate * ages))

    def doubts(self) -> list[str]:
        """A sentence for each sign that the disease is mistyped."""
        found = [f"{part}: {_as_days(x)}" for part, x in self.meanlogs.items() if x > LONG_MEANLOG]
        # In the Markov SIR model, recovery is meant to race the other events.
        timings = (self.generation_time, self.recovery)
        if found or all(isinstance(law, Weibull) and law.shape == 1 for law in timings):
            return found
        symptoms = self._cut_off("incubation", self.incubation, "cases' symptoms")
        return [doubt] if (doubt := self.late_meetings() or symptoms) else []

    def late_meetings(self) -> str:
        """If recovery prevents many of the meetings, a sentence that says so. Else nothing."""
        part = "onset_to_transmission" if self.generation_time is None else "generation_time"
        return self._cut_off(part, self.meeting, "transmissions")

    def _cut_off(self, part: str, law: Duration, events: str) -> str:
        if (lost := 1 - self._before_recovery(law)) <= MOST_CUT_OFF:
            return ""
        problem = (
            f"recovery, on day {self.recovery.mean():.3g} on average, comes before {lost:.0%} "
            f"of the {events} that {part} describes, and so prevents them."
        )
        for name, meanlog in self.meanlogs.items():
            if name != "recovery" and meanlog > max(math.log(self.recovery.mean()), 2):
                return f"{problem} In {name}, {_as_days(meanlog)}"
        enough = max(law.isf(0.01), self.incubation.isf(0.01))
        return (
            f"{problem} It counts from infection, and is not the infectious period. Unless that "
            f"is meant, raise recovery to {math.ceil(enough):,} or more."
        )

    def _before_recovery(self, law: Duration) -> float:
        if isinstance(law, Fixed):
            return float(self.recovery.sf(law.days))
        if isinstance(self.recovery, Fixed):
            return float(law.cdf(self.recovery.days))
        # The wider law's distribution function is smooth over the quantiles of the narrower.
        if law.std() < self.recovery.std():
            return average(self.recovery.sf(law.ppf(NODES)))
        return average(law.cdf(self.recovery.ppf(NODES)))

    @cached_property
    def _transmissions(self) -> tuple[Array, Array]:
        ages, shares = _slices(self.meeting, self.recovery.ppf(_CHANCES))
        shares = shares * self.recovery.sf(ages)
        return ages, shares / (shares.sum() or 1)


def _as_days(meanlog: float) -> str:
    return f"meanlog {meanlog:g} is a median of {math.exp(meanlog):,.0f} days. {MEANLOG}"


def _slices(law: Duration, cuts: Array) -> tuple[Array, Array]:
    """A law in thin slices, none of which spans a cut: the duration of each, and its chance."""
    edges = np.unique(np.clip([*_CHANCES, *law.cdf(cuts)], _CHANCES[0], _CHANCES[-1]))
    return law.ppf((edges[1:] + edges[:-1]) / 2), np.diff(edges)


def build_disease(definition: Mapping[str, Any]) -> Disease:
    """The disease of a checked definition."""
    return _build(*(_hashable(definition.get(part)) for part in PARTS))


def _hashable(given: Any) -> Any:
    if isinstance(given, dict):
        return tuple((key, _hashable(value)) for key, value in given.items())
    return tuple(given) if isinstance(given, list) else given


@lru_cache(maxsize=64)
def _build(*parts: Any) -> Disease:
    laws: dict[str, Duration] = dict.fromkeys(PARTS)
    meanlogs = {}
    for name, part in zip(PARTS, parts, strict=True):
        if isinstance(part, int | float):
            laws[name] = Fixed(float(part))
        elif isinstance(part, tuple):
            if "meanlog" in (keys := dict(part)):
                meanlogs[name] = keys["meanlog"]
            laws[name] = _checked(name, build_law(keys), meanlogs.get(name, 0))
        elif part is not None:
            laws[name] = _checked(name, FromSciPy(part), 0)
    return Disease(**laws, meanlogs=meanlogs)


def _checked(name: str, law: Duration, meanlog: float) -> Duration:
    # Such a meanlog is warned of, which says more than the sd would. Recovery ends its tail.
    doubted = meanlog > LONG_MEANLOG and name != "recovery"
    for moment, days in (("mean", law.mean()), ("sd", 0 if doubted else law.std())):
        if not abs(days) <= MAX_DURATION * (1 + 1e-9):
            problem = f"its {moment} is {days:,.0f} days"
            if not math.isfinite(days):
                problem = f"its tail is so long that it has no {moment}"
            advice = f"Its {_as_days(meanlog)}" if meanlog else "Give a law with a shorter tail."
            raise InputError(f"{name}: {problem}, and the limit is {MAX_DURATION:,} days. {advice}")
    if name == "onset_to_transmission":
        if law.sf(0.0) < LEAST_AFTER_ONSET:
            raise InputError(
                f"{name}: this law has no mass above 0, so a case with early symptoms could meet "
                "nobody. Let it reach past the onset, or give generation_time in its place."
            )
        return law
    if (negative := law.cdf(0.0)) > MOST_NEGATIVE:
        raise InputError(
            f"{name}: this law allows negative days, in {100 * negative:.3g}% of draws, but "
            "nothing comes before the infection. Use one that starts at 0 or later, such as gamma. "
            "Only onset_to_transmission, which counts from symptoms, may be negative."
        )
    return Positive(law) if negative else law


def build_law(keys: dict[str, Any]) -> Duration:
    """The law of a checked mapping."""
    shift = keys.get("shift", 0.0)
    if keys["law"] != "table":
        law = _unshifted(keys)
        return replace(law, location=law.location + shift)
    days, weights = np.array([(int(day), weight) for day, weight in dict(keys["days"]).items()]).T
    first = days.min()
    edges = np.arange(first, days.max() + 2) - 0.5
    edges[0] = edges[0] if first else 0  # A table that starts on day 0 has only half of it.
    return Histogram(edges + shift, np.bincount((days - first).astype(int), weights).astype(float))


def _unshifted(keys: dict[str, Any]) -> Scaled:
    match keys:
        case {"law": "exponential"}:
            return Weibull(1.0, keys.get("mean") or 1 / keys["rate"])
        case {"law": "gamma", "mean": mean, "sd": sd}:
            return Gamma((mean / sd) ** 2, sd**2 / mean)
        case {"law": "gamma", "shape": shape}:
            return Gamma(shape, keys.get("scale") or 1 / keys["rate"])
        case {"law": "lognormal", "mean": mean, "sd": sd}:
            variance = math.log1p((sd / mean) ** 2)
            return Lognormal(math.sqrt(variance), mean * math.exp(-variance / 2))
        case {"law": "lognormal", "meanlog": meanlog, "sdlog": sdlog}:
            return Lognormal(sdlog, math.exp(meanlog))
        case {"law": "lognormal", "median": median, "dispersion": dispersion}:
            return Lognormal(math.log(dispersion), median)
        case {"law": "weibull", "mean": mean, "sd": sd}:
            shape = _weibull_shape(sd / mean)
            return Weibull(shape, mean / special.gamma(1 + 1 / shape))
        case {"law": "weibull", "shape": shape, "scale": scale}:
            return Weibull(shape, scale)
        case {"law": "normal", "mean": mean, "sd": sd}:
            return SkewNormal(0.0, sd, mean)
        case {"law": "skew_normal", "location": location, "scale": scale, "shape": shape}:
            return SkewNormal(shape, scale, location)
        case {"law": name, "median": median, "quartiles": (low, high)}:
            law = _with_quartile_ratio(name, math.log(high / low))
            return replace(law, scale=median / float(law.ppf(0.5)))
    raise InputError(f"{keys} is not a law of durations.")


def _with_quartile_ratio(name: str, log_ratio: float) -> Scaled:
    if name == "lognormal":
        return Lognormal(log_ratio / (2 * special.ndtri(0.75)), 1.0)
    if name == "weibull":
        return Weibull(math.log(math.log(4) / math.log(4 / 3)) / log_ratio, 1.0)

    def excess(log_shape: float) -> float:
        low, high = special.gammaincinv(math.exp(log_shape), [0.25, 0.75])
        return math.log(high / low) - log_ratio

    return Gamma(math.exp(_root(excess, -4, 32)), 1.0)


def _weibull_shape(variation: float) -> float:
    """The shape at which sd / mean is `variation`."""

    def excess(inverse: float) -> float:
        moments = special.gammaln(1 + 2 * inverse) - 2 * special.gammaln(1 + inverse)
        return moments - math.log1p(variation**2)

    return 1 / _root(excess, 0, 50)


def _root(function: Callable[[float], float], low: float, high: float) -> float:
    from scipy import optimize

    return optimize.brentq(function, low, high, xtol=1e-15)
