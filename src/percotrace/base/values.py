"""The kinds of value that users give: how each is read, checked and described to editors."""

import math
import os
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from percotrace.base.errors import suggest
from percotrace.base.limits import MAX_ROWS

# A list of values, or a range {start, stop, num, log} whose ends are both ints or both floats.
Axis = list[Any] | dict[str, Any]

# YAML reads 1e4 as text, so editors must accept such text where a number belongs.
NUMBER_AS_TEXT = {"type": "string", "pattern": r"^[-+]?[0-9_.]+([eE][-+]?[0-9]+)?$"}
COMMA_ADVICE = (
    "has a comma in a number. Write decimals with a point (0.8), thousands without a comma "
    "(10000), and a list as [1, 2]."
)


class Problem(ValueError):
    """A mistake at `keys`, which lead on from the value that is being checked."""

    def __init__(self, message: str, *keys: str) -> None:
        super().__init__(message)
        self.keys = keys

    @staticmethod
    @contextmanager
    def under(*keys: str) -> Iterator[None]:
        """Put `keys` before those of a mistake that is found within."""
        try:
            yield
        except Problem as problem:
            raise Problem(str(problem), *keys, *problem.keys) from None


def check_keys(given: Any, known: Iterable[str], misplaced: Mapping[str, str] = {}) -> None:
    """Refuse anything but a mapping with known keys. `misplaced` says where others belong."""
    known = list(known)
    if not isinstance(given, Mapping):
        raise Problem(f"expected `key: value` lines here, with keys from {', '.join(known)}.")
    for key in given:
        if key not in known:
            advice = misplaced.get(key) or suggest(str(key), known)
            advice = "Put a space after the colon." if ":" in str(key) else advice
            raise Problem(f"unknown key. {advice}", str(key))


class Reader:
    """An annotation that gives pydantic a function to read a value with, and its JSON Schema."""

    def read(self, given: Any) -> Any:
        raise NotImplementedError

    def schema(self) -> dict[str, Any]:
        raise NotImplementedError

    def __get_pydantic_core_schema__(self, source: Any, handler: Callable) -> Any:
        from pydantic_core import core_schema

        return core_schema.no_info_plain_validator_function(self.read)

    def __get_pydantic_json_schema__(self, schema: Any, handler: Callable) -> dict[str, Any]:
        return self.schema()


@dataclass(frozen=True)
class Number(Reader):
    """A finite number from `low` to `high`."""

    low: float = -math.inf
    high: float = math.inf
    whole: bool = False

    def read(self, given: Any) -> Any:
        if isinstance(given, str) and re.search(r"\d,\s?\d", given):
            raise Problem(f"{given} {COMMA_ADVICE}")
        try:
            number = math.nan if isinstance(given, bool) else float(given)
        except (TypeError, ValueError, OverflowError):
            number = math.nan
        if not math.isfinite(number):
            percent = isinstance(given, str) and given.endswith("%")
            advice = "Write a share such as 0.6." if percent else "Write one such as 0.6 or 1e4."
            raise Problem(f"{'null' if given is None else given} is not a number. {advice}")
        if self.whole and not number.is_integer():
            raise Problem(f"{given} is not a whole number.")
        if not self.low <= number <= self.high:
            raise Problem(self.out_of_range(given, number))
        if self.whole:
            # Past 2**53 a float no longer holds every digit of a seed.
            return int(given) if str(given).isdecimal() else int(number)
        return number + 0.0  # This turns -0.0 into 0.0.

    def out_of_range(self, given: Any, number: float) -> str:
        if number < self.low:
            return f"{given} is too small. The least is {self.low:,}."
        return f"{given} is too large. The limit is {self.high:,}."

    def schema(self) -> dict[str, Any]:
        bounds = {"minimum": self.low, "maximum": self.high}
        finite = {key: bound for key, bound in bounds.items() if math.isfinite(bound)}
        return {
            "anyOf": [{"type": "integer" if self.whole else "number", **finite}, NUMBER_AS_TEXT]
        }


@dataclass(frozen=True)
class Probability(Number):
    """A number from `low` to 1. `above_one` is advice for a value that suits another parameter."""

    low: float = 0
    high: float = 1
    above_one: str = ""

    def out_of_range(self, given: Any, number: float) -> str:
        if 0 <= number < self.low:
            return f"{given} is below the least, {self.low:g}. Raise it, or leave it out."
        if 1 < number <= 100:
            advice = f"For {number:g}%, write {number / 100:g}. {self.above_one}"
            return f"{given} is not a probability. {advice}".strip()
        return f"{given} is not a probability. Write a number from 0 to 1."


@dataclass(frozen=True)
class Choice(Reader):
    """One of some names, in any letter case."""

    names: tuple[str, ...]

    def read(self, given: Any) -> str:
        for name in self.names:
            if str(given).strip().casefold() == name.casefold():
                return name
        raise Problem(f"{given} is not known here. {suggest(str(given), self.names)}")

    def schema(self) -> dict[str, Any]:
        spellings = ("".join(f"[{c.lower()}{c.upper()}]" for c in name) for name in self.names)
        any_case = {"type": "string", "pattern": f"^({'|'.join(spellings)})$"}
        return {"anyOf": [{"enum": list(self.names)}, any_case]}


@dataclass(frozen=True)
class Flag(Reader):
    """True or false."""

    def read(self, given: Any) -> bool:
        return Choice(("true", "false", "yes", "no")).read(given) in ("true", "yes")

    def schema(self) -> dict[str, Any]:
        return {"type": "boolean"}


@dataclass(frozen=True)
class Text(Reader):
    """One line of text. A number counts as text, since it may be a name or a position."""

    def read(self, given: Any) -> str:
        given = os.fspath(given) if isinstance(given, os.PathLike) else given
        if not isinstance(given, str | int) or not str(given) or re.search("[\0-\x1f]", str(given)):
            raise Problem(f"expected one line of text, not {given!r}.")
        return str(given)

    def schema(self) -> dict[str, Any]:
        return {"type": ["string", "integer"]}


@dataclass(frozen=True)
class Several(Reader):
    """One item, or a list of them."""

    item: Reader
    allow_null: bool = False
    allow_repeats: bool = False

    def read(self, given: Any) -> Any:
        given = given.tolist() if hasattr(given, "tolist") else given
        single = isinstance(given, str | Mapping) or not isinstance(given, Iterable)
        if not single and hasattr(given, "__len__") and len(given) > MAX_ROWS:
            raise Problem(f"the list is too long. The limit is {MAX_ROWS:,}.")
        items = [
            None if self.allow_null and str(item).casefold() == "none" else self.item.read(item)
            for item in ([given] if single else given)
        ]
        if not items:
            raise Problem("the list is empty. Give at least one value.")
        if not self.allow_repeats and len(set(items)) < len(items):
            seen: set[Any] = set()
            for item in items:
                if item in seen:
                    raise Problem(f"{item} is listed twice. Keep one.")
                seen.add(item)
        return items

    def schema(self) -> dict[str, Any]:
        item = self.item.schema()
        item = {"anyOf": [item, {"enum": [None, "none"]}]} if self.allow_null else item
        return {"anyOf": [item, {"type": "array", "items": item, "minItems": 1}]}


@dataclass(frozen=True)
class Values(Several):
    """One number, a list, or a range."""

    def read(self, given: Any) -> Axis:
        if not isinstance(given, Mapping):
            return super().read(given)
        readers = self._range_readers()
        step = "A range has a number of values, not a step: {start: 0, stop: 1, num: 11}."
        check_keys(given, readers, {"step": step})
        span: dict[str, Any] = {}
        for key, reader in readers.items():
            if given.get(key) is None and key != "log":
                raise Problem("this key is missing. A range is {start: 0, stop: 1, num: 21}.", key)
            with Problem.under(key):
                span[key] = reader.read(given.get(key, False))
        if span["log"] and min(span["start"], span["stop"]) <= 0:
            raise Problem("a range with log: true needs a start and a stop above 0.")
        return span

    def _range_readers(self) -> dict[str, Reader]:
        count = Number(1, MAX_ROWS, whole=True)
        return {"start": self.item, "stop": self.item, "num": count, "log": Flag()}

    def schema(self) -> dict[str, Any]:
        keys = {key: reader.schema() for key, reader in self._range_readers().items()}
        span = {
            "type": "object",
            "properties": keys,
            "required": ["start", "stop", "num"],
            "additionalProperties": False,
        }
        return {"anyOf": [*super().schema()["anyOf"], span]}
