"""Tables of degrees: one count for each person, a histogram, or a diary of contacts."""

import os
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from percotrace.base.errors import InputError
from percotrace.readers import heading, sizes, tabular
from percotrace.readers.bounds import kept_rows
from percotrace.readers.cells import is_missing, is_number, is_word, to_amounts
from percotrace.readers.column_names import MISSING, fold
from percotrace.readers.columns import Columns, Rows
from percotrace.readers.degree_columns import DEGREE, NOT_DEGREES, PEOPLE, choose
from percotrace.readers.labels import number_labels
from percotrace.readers.loading import load
from percotrace.readers.options import Options, counted, position, shown


class Histogram(NamedTuple):
    """Distinct degrees in order, the number or share of people with each, and notes."""

    degrees: NDArray[np.int64]
    people: NDArray[np.float64]
    notes: tuple[str, ...]


def read_degrees(path: str | os.PathLike[str], *, joint: bool = False, **given: Any) -> Histogram:
    """Read a table of degrees. Degrees that nobody has are left out.

    `columns` has the column of degrees, or with `joint` those of edges and of triangles, which
    make the degrees an array of shape (m, 2). `weight` is the column that counts people, or
    "none" if each row is one person. `diary` is the column of participants in a table with one row
    for each contact, and `participants` their number, with those who have no row.
    """
    options = Options(**given)
    meaning = "the columns of edges and of triangles" if joint else "the one column of degrees"
    options.check(os.fspath(path), 1 + joint, meaning)
    source = load(path)
    if source.form not in tabular.FORMATS:
        raise InputError(f"{source.name}: this is a network in {source.form}, {NOT_DEGREES}")
    found = tabular.read_tabular(source, options, min_width=1 + joint)
    table = found if isinstance(found, Columns) else _find_table(found, options)
    if not len(table):
        raise InputError(f"{table.name}: the table has a header but no rows.")
    if (diary := options.diary) is not None:
        options.refuse(table.name, "a diary", "columns", "weight")
        table = _answered(kept_rows(table, options), [table.find(diary)], options)
        table, degrees = _diary(table, table.find(diary), options.participants)
        people = None
    else:
        table = kept_rows(table, options)
        chosen, counts = choose(table, options, joint)
        table = _answered(table, chosen, options)
        degrees = np.column_stack([_degrees(table, index) for index in chosen])
        people, rows = None, "Each row is one person"
        if counts is not None:
            people = to_amounts(table.column(counts), table.where, "the number of people")
            rows = f"It is a histogram, with people counted in column {table.title(counts)}"
        table = table.noting(
            f"Degrees are in column {' and '.join(map(table.title, chosen))}. {rows}."
        )
    # One integer for each pair of degrees sorts far faster than rows do.
    shape = tuple(degrees.max(axis=0) + 1)
    keys, group = np.unique(np.ravel_multi_index(tuple(degrees.T), shape), return_inverse=True)
    if people is not None:
        # Adding in a fixed order keeps the last digit free of the order of the rows.
        order = people.argsort()
        group, people = group[order], people[order]
    totals = np.bincount(group, people).astype(np.float64)
    if not totals.any():
        raise InputError(f"{table.name}: the table counts nobody.")
    distinct = np.column_stack(np.unravel_index(keys[totals > 0], shape)).astype(np.int64)
    totals = totals[totals > 0]
    means = " and ".join(f"{each:.4g}" for each in np.average(distinct, 0, totals))
    notes = (*table.notes, f"The total is {totals.sum():,.10g}, and the mean degree {means}.")
    return Histogram(distinct if joint else distinct[:, 0], totals, notes)


def _answered(table: Columns, chosen: list[int], options: Options) -> Columns:
    """The rows that have none of the user's `missing` markers in the chosen columns."""
    markers = pa.array(options.markers, pa.string())
    gaps = np.any([pc.is_in(table.text(at), markers).to_numpy() for at in chosen], axis=0)
    if gaps.all():
        raise InputError(f"{table.name}: the table counts nobody, since every row is `missing`.")
    note = f"Left out {counted(int(gaps.sum()), 'row')} with a missing answer."
    return table.keep(~gaps).noting(note) if gaps.any() else table


def _diary(
    table: Columns, index: int, participants: int | None
) -> tuple[Columns, NDArray[np.int64]]:
    """The number of contacts that each participant lists, as a column."""
    if (nameless := is_missing(table.text(index)).to_numpy()).any():
        where = table.where(int(nameless.argmax()))
        raise InputError(f"{where}: the participant is missing. Mend it, or list it in `missing`.")
    ids, (diarist, _) = number_labels(table, (index, index), [])
    # Joining the contacts to a list of participants gives an empty row to those who had none.
    others = [at for at in range(table.width) if at != index]
    empty = np.full(len(table), bool(others))
    for at in others:
        if empty.any():
            empty &= is_missing(table.text(at)).to_numpy()
    if participants is not None and not len(ids) <= participants <= sizes.MAX_VERTICES:
        raise InputError(
            f"{table.name}: participants must be from the {len(ids):,} in the diary "
            f"to {sizes.MAX_VERTICES:,}, not {participants:,}."
        )
    notes = [f"It is a diary: each row is a contact of the person in column {table.title(index)}."]
    if empty.any():
        notes.append(f"There is no contact in {counted(int(empty.sum()), 'row')} with only an id.")
    if participants is None:
        notes.append("People with no row are not counted. To count them, give `participants`.")
    degrees = np.bincount(diarist[~empty], minlength=participants or len(ids))
    return table.noting(*notes), degrees[:, None]


def _find_table(rows: Rows, options: Options) -> Columns:
    def is_known(row: Sequence[str]) -> bool:
        return not any(map(is_number, row)) and any(fold(cell) in DEGREE | PEOPLE for cell in row)

    table = heading.find_table(rows, options, is_known)
    if table.names is None and options.header is None:
        first = table.row(0)
        # A row of data has a degree in it, so a row with no number is the header.
        asked = [position(side[0]) for side in options.sides]
        cells = [first[at - 1] for at in asked if at and at <= len(first)] or first
        named = any(is_word(cell) and cell.casefold() not in MISSING for cell in cells)
        if named and not any(cell[:1].isdigit() or is_number(cell) for cell in cells):
            table = heading.with_header(table)
    if len(table):
        heading.refuse_totals(table)
    return table


def _degrees(table: Columns, index: int) -> NDArray[np.int64]:
    cells = table.column(index)
    values = to_amounts(cells, table.where, "the degree", "Mend the row, or list it in `missing`.")
    wrong = (values % 1 != 0) | (values >= sizes.MAX_VERTICES)
    if wrong.any():
        row = int(wrong.argmax())
        raise InputError(
            f"{table.where(row)}: the degree {shown(str(cells[row].as_py()))} is not a whole "
            f"number below {sizes.MAX_VERTICES:,}."
        )
    return values.astype(np.int64)
