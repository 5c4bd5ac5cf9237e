"""A sweep's `uncertain`: a law for each axis whose value is not known."""

import logging
import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from percotrace.base.values import Choice, Number, Problem, Reader, check_keys
from percotrace.processes import PARAMETERS
from percotrace.sweeps import draws
from percotrace.sweeps.declarations import Parameter

_MOMENTS, _ENDS = ("mean", "sd"), ("low", "high")
# The ways to give each law's parameters. Any law also takes the ends, which truncate it.
FORMS = {
    "uniform": (_ENDS,),
    "log_uniform": (_ENDS,),
    "triangular": (("low", "mode", "high"),),
    "normal": (_MOMENTS,),
    "beta": (_MOMENTS, ("a", "b")),
    "exponential": (("mean",),),
    "gamma": (_MOMENTS, ("shape", "scale"), ("shape", "rate")),
    "weibull": (("shape", "scale"),),
    "lognormal": (_MOMENTS, ("meanlog", "sdlog"), ("median", "dispersion")),
}
_POSITIVE = Number(1e-12, 1e12)
_KINDS: dict[str, Reader] = {
    "law": Choice(tuple(FORMS)),
    **dict.fromkeys(("low", "high", "mode", "mean"), Number(-1e12, 1e12)),
    **dict.fromkeys(("sd", "shape", "scale", "rate", "median", "a", "b"), _POSITIVE),
    "dispersion": Number(1.001, 1e12),
    "meanlog": Number(-30, 30),
    "sdlog": Number(1e-12, 30),
}
_ADVICE = {
    **dict.fromkeys(("min", "max", "start", "stop"), "The ends of a law are low and high."),
    **dict.fromkeys(("alpha", "beta"), "A beta law takes a and b, and a gamma shape and scale."),
    "se": "The standard error of an estimate is this law's sd.",
}
EXAMPLE = "{law: uniform, low: 0.4, high: 0.8}"
LEAST_KEPT = 1e-3  # A law with less than this share in an axis's range is surely a mistake.
NOTABLE_LOSS = 0.05


def is_law(given: Any) -> bool:
    """Whether a value is written as a law, or is a SciPy distribution."""
    return "law" in given if isinstance(given, Mapping) else hasattr(given, "cdf")


@dataclass(frozen=True)
class AnyLaws(Reader):
    """The laws of any quantity's axes. They are read once the quantity is known."""

    def read(self, given: Any) -> dict[str, Any]:
        others = ("mean", "dispersion", "exponent", "n", "replicates")
        advice = dict.fromkeys(others, "Only an axis of the grid can be drawn. List its values.")
        check_keys(given, PARAMETERS, advice | {"samples": "It goes beside uncertain."})
        return {name: law for name, law in given.items() if law is not None}

    def schema(self) -> dict[str, Any]:
        keys = {key: kind.schema() for key, kind in _KINDS.items()}
        law = {"type": ["object", "null"], "properties": keys, "additionalProperties": False}
        numbers = [name for name, each in PARAMETERS.items() if isinstance(each.kind, Number)]
        laws = law | {"required": ["law"]}
        return {"type": "object", "propertyNames": {"enum": numbers}, "additionalProperties": laws}


def read_law(title: str, parameter: Parameter, given: Any) -> dict[str, Any]:
    """A law that suits the parameter. One that loses much to its range gets a warning."""
    kind = parameter.kind
    if not isinstance(kind, Number):
        raise Problem("only numbers can be drawn. List its values in the grid, or in scenarios.")
    law = {"law": _distribution(given)} if hasattr(given, "cdf") else _written(given, kind)
    # What the user's own ends cut off is no surprise.
    asked, kept = (b - a for a, b in (draws.kept(law, each) for each in (Number(), kind)))
    span = f"from {kind.low:g}" + f" to {kind.high:g}" * math.isfinite(kind.high)
    if not kept >= LEAST_KEPT:
        where = "between its low and its high" if asked < LEAST_KEPT else span
        raise Problem(f"almost none of this law lies {where}. Check its parameters and units.")
    if (lost := 1 - kept / asked) > NOTABLE_LOSS and not kind.whole:
        logging.getLogger("percotrace").warning(
            "Warning: %s: %s goes %s, which cuts off %.0f%% of its law and moves its mean.",
            title, parameter.name, span, 100 * lost,
        )  # fmt: skip
    return law


def _written(given: Any, kind: Number) -> dict[str, Any]:
    if not is_law(given):
        raise Problem(f"give a law, as in {EXAMPLE}. Values that are known go in the grid.")
    check_keys(given, _KINDS, _ADVICE)
    with Problem.under("law"):
        name = _KINDS["law"].read(given["law"])
    if not any({*form} <= {*given} <= {"law", *form, *_ENDS} for form in FORMS[name]):
        wanted = ", or else ".join(" and ".join(form) for form in FORMS[name])
        median = " A median is not a mean." * ("median" in given)
        raise Problem(f"the law {name} takes {wanted}.{median}")
    law = {}
    for key in (key for key in _KINDS if key in given):
        with Problem.under(key):
            law[key] = _KINDS[key].read(given[key])
            if key in ("mean", "median", "mode") and not kind.low <= law[key] <= kind.high:
                raise Problem(kind.out_of_range(given[key], law[key]))
    _check_shape(law, kind)
    return law


def _check_shape(law: Mapping[str, Any], kind: Number) -> None:
    name, mean = law["law"], law.get("mean", 0.5)
    low, high = law.get("low", -math.inf), law.get("high", math.inf)
    if low > kind.high:
        raise Problem(kind.out_of_range(f"{low:g}", low), "low")
    if low >= high:
        raise Problem(f"{high:g} is not above low, {low:g}.", "high")
    if not low <= law.get("mode", low) <= high:
        raise Problem(f"it must be from low to high, {low:g} to {high:g}.", "mode")
    if name == "log_uniform" and low <= 0:
        raise Problem("the law log_uniform needs a low above 0.", "low")
    if name != "normal" and mean <= 0:
        raise Problem(f"the law {name} needs a mean above 0.", "mean")
    if name == "beta" and mean >= 1:
        raise Problem("a beta law lies from 0 to 1. For larger numbers, use gamma.", "mean")
    if name == "beta" and law.get("sd", 0) >= (most := math.sqrt(mean * (1 - mean))):
        raise Problem(f"a beta law with mean {mean:g} has an sd below {most:.3g}. Lower it.", "sd")


def _distribution(given: Any) -> Any:
    try:
        middle = given.median() + 0.0
    except TypeError:
        middle = math.nan
    # scipy.stats.norm itself has a median, though its parameters were forgotten.
    bare = (
        hasattr(given, "freeze") and not hasattr(given, "_histogram") and not hasattr(given, "xk")
    )
    if bare or not isinstance(middle, float) or math.isnan(middle):
        raise Problem(
            "give a scipy.stats distribution with one valid number for each of its parameters, "
            "such as scipy.stats.beta(6, 4)."
        )
    return given
