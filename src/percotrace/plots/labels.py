"""What columns and their values are called in a figure. The words are the declarations' own."""

import math
import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from typing import Any

import pandas as pd

from percotrace.base.errors import InputError
from percotrace.processes import QUANTITIES, columns_of
from percotrace.sweeps.declarations import METHOD, NETWORK, Column, Parameter, Quantity
from percotrace.sweeps.networks import law_column

LONGEST_NAME = 48
SEPARATOR = ",  "
LETTER = 0.54 / 72  # the width of a typical letter, in inches for each point of its size


def declared(name: str, quantity: Quantity | None = None) -> Column | None:
    """A column as the quantity declares it, or else as any does. A user's own is not declared."""
    for each in [quantity] if quantity else QUANTITIES.values():
        gains = {result.gain.name: result.gain for result in each.results if result.gain}
        if column := (gains | columns_of(each)).get(name):
            return column
    with suppress(InputError):
        return law_column(name)
    return declared(name) if quantity else None


def describe(name: str, quantity: Quantity | None = None) -> Column:
    """The declaration, or for a user's own column one that only has its name."""
    return declared(name, quantity) or Column(name=name, help="", label=plain(name))


def plain(text: str) -> str:
    """A user's text, which Matplotlib must not read as mathematics."""
    return text.replace("$", r"\$")


def short(name: str, quantity: Quantity | None = None) -> str:
    """A column's symbol, or its words if it has none."""
    column = describe(name, quantity)
    words = column.label if column.name == name else name.replace("_", " ")
    # A detail's symbol is little known, and may mean something else in a network.
    alone = column.symbol and not getattr(column, "group", "")
    return column.symbol if alone else f"{words} {column.symbol}".strip()


def axis_label(name: str, quantity: Quantity | None = None) -> str:
    """Its words, symbol and unit."""
    column = describe(name, quantity)
    words = f"{column.label} {column.symbol}" if column.symbol else short(name, quantity)
    return words + (f" ({column.unit})" if column.unit else "")


def value_text(value: Any, longest: int = LONGEST_NAME) -> str:
    """A value on its own. A long name keeps both ends, where names tend to differ."""
    if isinstance(value, str):
        text, half = re.sub(r"[\0-\x1f]", " ", value), longest // 2
        return plain(text if len(text) <= longest else f"{text[: half - 1]}…{text[-half:]}")
    if value == math.inf:
        return "∞"
    # A value that was typed keeps its digits, so that 0.99999 does not pass for 1.
    digits = 7 if f"{value:.7g}" == f"{value:.12g}" else 4
    return (f"{value:,.0f}" if value >= 1000 else f"{value:.{digits}g}").replace("-", "−")


def value_label(name: str, value: Any, quantity: Quantity | None = None) -> str:
    """Such as "δ = 0.9", or "no recursive tracing". A null without a meaning has none."""
    column = describe(name, quantity)
    if pd.isna(value):
        return column.absent
    if pd.api.types.is_bool(value):
        return column.label if value else f"no {column.label}"
    if not isinstance(value, str):
        unit = column.unit.removesuffix("s") if value == 1 else column.unit
        # A unit of several words is too long for a legend.
        return f"{short(name, quantity)} = {value_text(value)} {unit * (' ' not in unit)}".strip()
    if column in (NETWORK, METHOD) and re.fullmatch(r"[a-z0-9]+(_[a-z0-9]+)+", value):
        return value_text(value.replace("_", " "))
    if isinstance(column, Parameter) and not column.required:
        return f"{column.label}: {value_text(value if column.library else value.replace('_', ' '))}"
    return value_text(value)


def setting_label(setting: Mapping[str, Any], quantity: Quantity | None = None) -> str:
    """Several values, without nulls. A choice is left out where its own parameter says as much."""
    given = {name: value for name, value in setting.items() if not pd.isna(value)}
    implied = [getattr(declared(name, quantity), "only_with", None) for name in given]
    labels = (value_label(*item, quantity) for item in given.items() if item not in implied)
    return SEPARATOR.join(labels)


def caveats(names: Iterable[str], quantity: Quantity | None = None) -> str:
    """What must be said where these results are drawn."""
    said = (getattr(declared(name, quantity), "caveat", "") for name in names)
    return " ".join(dict.fromkeys(filter(None, said)))


def width(text: str, points: float) -> float:
    """About how many inches a text takes."""
    visible = re.sub(r"\\mathrm|[${}_^]", "", text)
    return LETTER * points * max(map(len, re.sub(r"\\[A-Za-z]+", "x", visible).split("\n")))


def wrap(text: str, inches: float, points: float = 8.5) -> str:
    """Break lines between the items of a setting, or else between words, never in mathematics."""
    lines = []
    for paragraph in text.split("\n"):
        pieces: list[str] = []
        for item in re.split(f"(?<={SEPARATOR})", paragraph):
            words = re.findall(r"(?:\\\$|\$[^$]*\$|[^ ])+ *", item)
            pieces += [item] if width(item.rstrip(), points) <= inches else words
        lines.append("")
        for piece in pieces:
            if lines[-1] and width((lines[-1] + piece).rstrip(), points) > inches:
                lines.append("")
            lines[-1] += piece
    return "\n".join(line.rstrip() for line in lines)
