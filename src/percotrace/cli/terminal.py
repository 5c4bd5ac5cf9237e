"""A table for a terminal. No number is ever split over lines."""

import re
from collections.abc import Sequence
from typing import Any

import pyarrow as pa
from rich.cells import cell_len
from rich.console import Console
from rich.text import Text

from percotrace.base.numbers import as_people, with_error
from percotrace.plots.population import shares_among
from percotrace.processes import columns_of
from percotrace.sweeps.declarations import Quantity

SHOWN_ROWS = 500
LONG = 12  # rows
GAP = "  "
NULL = "–"

Cells = Sequence[Sequence[str]]


def cell(value: Any, error: float | None = None, people: int | None = None) -> str:
    """A value, with its standard error if it has one. A share of `people` becomes their number."""
    if value is None:
        return NULL
    if isinstance(value, bool):
        return "yes" if value else "no"
    if not isinstance(value, float):
        return re.sub(r"[\0-\x1f\x7f-\x9f]", "?", str(value))  # A name must not steer the terminal.
    if people:
        return as_people(value * people, error and error * people)
    return with_error(value, error)


def lines(
    table: pa.Table, quantity: Quantity, width: int, population: int | None = None
) -> list[Text]:
    """The settings that all rows share, then the rows, then what a reader must know of them."""
    results = [result.name for result in quantity.results]
    names = [name for name in table.column_names if not name.endswith("_se")]
    distinct = {name: table[name].unique().to_pylist() for name in names}
    varying = [name for name in names if name in results or len(distinct[name]) > 1]
    usual = {axis.name: [axis.default] for axis in quantity.axes}
    usual |= {flag.name: [False] for flag in quantity.flags} | {"null_model": [False]}
    people = dict.fromkeys(shares_among(names, quantity) if population else (), population)
    shared = [
        f"{name}={cell(distinct[name][0], None, people.get(name))}"
        for name in names
        if name not in varying and distinct[name] not in ([None], usual.get(name))
    ]
    if quantity.key and quantity.key.dtype is str:
        # Names have no order of their own, so the highest results come first.
        table = table.sort_by([(quantity.shown, "descending")])
    rows = table.slice(0, SHOWN_ROWS).to_pylist()
    cells = [varying] + [
        [cell(row[name], row.get(f"{name}_se"), people.get(name)) for name in varying]
        for row in rows
    ]
    settings = next(index for index, name in enumerate(varying) if name in results)
    shown = [*_wrapped(shared, width), Text(), *_fitted(cells, settings, width), Text()]
    notes = _notes(table, quantity)
    if counted := [name for name in people if distinct[name] != [None]]:
        meanings = (f"{name} is {columns_of(quantity)[name].counted}" for name in counted)
        notes.insert(0, f"Among {population:,} people: {'; '.join(meanings)}.")
    return shown + [Text(note, no_wrap=False) for note in notes]


def _notes(table: pa.Table, quantity: Quantity) -> list[str]:
    present = [result for result in quantity.results if result.name in table.column_names]
    notes = list(dict.fromkeys(result.caveat for result in present if result.caveat))
    # A setting that is null in every row is not shown.
    axes = [axis for axis in (*quantity.axes, *quantity.flags) if axis.name in table.column_names]
    for column in (*(axis for axis in axes if len(table[axis.name].unique()) > 1), *present):
        if column.absent and table[column.name].null_count:
            without_mathtext = re.sub(r"[$\\]", "", column.absent)
            notes.append(f"{NULL} in {column.name}: {without_mathtext}.")
    if any(name.endswith("_se") for name in table.column_names):
        notes.append("± is one standard error.")
    for name in ("null_model", *(flag.name for flag in quantity.flags)):
        if name in table.column_names and True in table[name].unique().to_pylist():
            notes.append(f"{name}: {columns_of(quantity)[name].help}")
    if len(table) > SHOWN_ROWS:
        notes.append(f"{len(table) - SHOWN_ROWS:,} more rows. Pipe the output, or use -o FILE.")
    return notes


def _wrapped(words: Sequence[str], width: int) -> list[Text]:
    found = [""]
    for word in words:
        if found[-1] and cell_len(found[-1] + GAP + word) > width:
            found.append("")
        found[-1] += GAP * bool(found[-1]) + word
    return [Text(line) for line in found]


def _widths(cells: Cells) -> list[int]:
    return [max(map(cell_len, column)) + len(GAP) for column in zip(*cells, strict=True)]


def _aligned(cells: Cells) -> list[Text]:
    widths = _widths(cells)
    return [
        Text("".join(" " * (size - cell_len(x)) + x for x, size in zip(row, widths, strict=True)))
        for row in cells
    ]


def _grouped(fixed: Cells, others: Cells, width: int) -> list[Cells]:
    """Tables that each have the `fixed` columns, and as many of the others as fit."""
    groups = [list(fixed)]
    for column in others:
        full = sum(max(map(cell_len, each)) + len(GAP) for each in [*groups[-1], column]) > width
        if full and len(groups[-1]) > len(fixed):
            groups.append(list(fixed))
        groups[-1].append(column)
    return [list(zip(*group, strict=True)) for group in groups]


def _fitted(cells: Cells, settings: int, width: int) -> list[Text]:
    """The first `settings` columns say what a row is about.

    A table that is too wide is turned, so that its rows become columns. A long one is easier to
    read in parts, each with some of the results.
    """
    columns = list(zip(*cells, strict=True))
    parts = _grouped(columns[:settings], columns[settings:], width)
    fits = all(sum(_widths(part)) <= width for part in parts)
    if not fits or (len(parts) > 1 and len(cells) <= LONG):
        parts = _grouped(cells[:1], cells[1:], width)
    return [line for part in parts for line in (*_aligned(part), Text())][:-1]


def show(table: pa.Table, quantity: Quantity, population: int | None = None) -> None:
    """Print a table to the terminal."""
    console = Console(highlight=False)
    for line in lines(table, quantity, console.width, population):
        # Rich wraps a note between words. The rest has been fitted already.
        console.print(line, soft_wrap=line.no_wrap is None)
