"""What a user can say about how to read a file, and how messages spell it."""

import math
import numbers
import re
import shlex
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Annotated, Any

from percotrace.base.errors import InputError
from percotrace.base.limits import MAX_N
from percotrace.base.values import Flag, Number, Several, Text

Column = int | str
Condition = tuple[str, str, str]  # a column, a sign and a value
WARNING = "Warning: "  # starts a note on what was read, but is doubtful
TABLE_OPTIONS = ("columns", "header", "sheet", "missing", "keep")

_NAME = str | numbers.Integral
_PEOPLE = Number(1, MAX_N, whole=True)
_CONDITION = re.compile(r"\s*([^<>=]+?)\s*(<=|>=|!=|<|>|=)=?\s*([^<>=\s].*?)\s*")
_DECIMAL = r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?"
_PLAIN_SIGNS = str.maketrans({"≤": "<=", "≥": ">=", "≠": "!=", "−": "-"})


class _Person(Several):
    def read(self, given: Any) -> Any:
        parts = super().read(given)
        return parts[0] if len(parts) == 1 else tuple(parts)


@dataclass(frozen=True)
class Options:
    """Each option of a file, with its kind, metavar and help. Config and commands read these."""

    columns: Annotated[Any, Several(_Person(Text())), "A,B", "The two columns of people."] = None
    weight: Annotated[Any, Text(), "COLUMN", "The weights, or none. 0 is no contact."] = None
    min_weight: Annotated[Any, Number(0), "NUMBER", "The least summed weight of a pair."] = None
    header: Annotated[Any, Flag(), "", "Whether the first row names the columns."] = None
    sheet: Annotated[Any, Text(), "NAME", "The sheet of an xlsx, by name or position."] = None
    missing: Annotated[Any, Several(Text()), "IDS", "What means nobody, as NA may; or none."] = None
    keep: Annotated[Any, Several(Text()), "TEST", "The rows to keep: 'distance <= 5'."] = None
    home_column: Annotated[Any, Text(), "COLUMN", "True for housemates, or 'place = home'."] = None
    shuffle: Annotated[Any, Flag(), "", "Keep only the degrees, and rewire each replicate."] = None
    diary: Annotated[Any, Text(), "COLUMN", "The participants in a diary of contacts."] = None
    participants: Annotated[Any, _PEOPLE, "COUNT", "How many kept it, even with no row."] = None

    @property
    def unweighted(self) -> bool:
        """Whether the user said `weight: none`."""
        return isinstance(self.weight, str) and self.weight.strip().casefold() == "none"

    @property
    def weight_column(self) -> Column | None:
        """The column or attribute that the user named as the weight."""
        return None if self.unweighted else self.weight

    @property
    def sides(self) -> list[list[Column]]:
        """Each entry of `columns` as a list, since it may take several to name a person."""
        return [] if self.columns is None else list(map(_listed, self.columns))

    @property
    def markers(self) -> list[str]:
        """The ids that the user gave for nobody. Beside any of them, a blank is nobody too."""
        given = [str(each).strip() for each in _listed(self.missing)]
        return [] if given in ([], ["none"]) else [*given, ""]

    def conditions(self, name: str, option: str = "keep") -> list[Condition]:
        """Each condition in `keep` or `home_column`. The latter may be a column alone."""
        found = []
        for text in (str(each).translate(_PLAIN_SIGNS) for each in _listed(getattr(self, option))):
            if option != "keep" and not re.search("[<>=]", text):
                return [(text, "", "")]
            match = _CONDITION.fullmatch(text)
            # Only a number can be a bound.
            if not match or (match[2][0] in "<>" and not re.fullmatch(_DECIMAL, match[3])):
                raise InputError(
                    f"{name}: {option} needs a column, a sign and a number, as in "
                    f"'distance <= 2.5', not {text!r}."
                )
            found.append((match[1], match[2], match[3].strip("'\"")))
        return found

    def tested(self, options: Sequence[str] = ("keep", "home_column")) -> list[str]:
        """The columns that the conditions in these options look at."""
        return [each[0] for option in options for each in self.conditions("", option)]

    def names(self) -> list[str]:
        """The columns that are asked for by name, and so must be in a header."""
        asked = [*chain(*self.sides), self.weight_column, self.diary, *self.tested()]
        return [each for each in asked if isinstance(each, str) and position(each) is None]

    def check(self, name: str, count: int, meaning: str) -> None:
        """Refuse values that no file could make right."""
        columns = self.columns
        if columns is not None and (
            isinstance(columns, str)
            or not hasattr(columns, "__len__")
            or len(columns) != count
            or {len(side) for side in self.sides} != {len(self.sides[0]) or 1}
            or not all(isinstance(each, _NAME) for each in chain(*self.sides))
        ):
            raise InputError(f"{name}: columns must list {meaning}, not {columns!r}.")
        if not all(isinstance(each, _NAME) for each in _listed(self.missing)):
            raise InputError(f"{name}: missing must list ids, or be 'none', not {self.missing!r}.")
        self.conditions(name)
        self.conditions(name, "home_column")
        if isinstance(self.weight, bool) or not isinstance(self.weight, _NAME | None):
            raise InputError(f"{name}: weight must be a name or a position, not {self.weight!r}.")
        least: Any = self.min_weight
        if least is not None and not (
            isinstance(least, numbers.Real) and 0 <= float(least) < math.inf
        ):
            raise InputError(f"{name}: min_weight must be a number from 0 up, not {least!r}.")
        for flag in ("header", "shuffle"):
            if (given := getattr(self, flag)) not in (None, True, False):
                raise InputError(f"{name}: {flag} must be true or false, not {given!r}.")

    def refuse(self, name: str, form: str, *options: str) -> None:
        """Stop if one of `options`, which mean nothing for this format, was given."""
        for option in options:
            if getattr(self, option) is not None:
                raise InputError(f"{name}: `{option}` does not apply to {form}. Leave it out.")


DECLARED = {name: hint.__metadata__ for name, hint in Options.__annotations__.items()}


def position(column: Column) -> int | None:
    """The position from 1 that `column` gives, or None if it is a name."""
    if isinstance(column, str):
        return int(column) if column.strip().isdecimal() else None
    return int(column)


def _listed(given: Any) -> list[Any]:
    if isinstance(given, Iterable) and not isinstance(given, str):
        return list(given)
    return [] if given is None else [given]


def spell(option: str, value: Column | Sequence[Column | Sequence[Column]]) -> str:
    """An option as it is written in config and on the command line."""
    flag = option.replace("_", "-")
    if isinstance(value, bool):
        return f"`{option}: {str(value).lower()}` (`--{'' if value else 'no-'}{flag}`)"
    typed = ",".join("+".join(map(str, _listed(each))) for each in _listed(value))
    return f"`{option}: {_in_config(value)}` (`--{flag} {shlex.quote(typed)}`)"


def _in_config(value: Any) -> str:
    if not isinstance(value, str | int):
        return f"[{', '.join(map(_in_config, value))}]"
    plain = re.fullmatch(r"-?\w[\w ./]*", str(value)) and str(value).casefold() != "null"
    return str(value) if plain else repr(value)


def counted(count: int, noun: str) -> str:
    """A count with its noun: 1 row, 1,200 rows."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def shown(cells: str | Iterable[str], room: int = 60) -> str:
    """Part of a file, quoted and cut to fit in a one-line message."""
    text = cells if isinstance(cells, str) else ", ".join(cells)
    return repr(text if len(text) <= room else text[: room - 3] + "...")


def reason(error: BaseException) -> str:
    """A library's complaint, cut to fit in a one-line message."""
    return " ".join(str(error).split())[:160].rstrip(".") or type(error).__name__
