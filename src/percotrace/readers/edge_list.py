"""A table with one contact in each row."""

import re
from collections.abc import Sequence

from percotrace.base.errors import InputError
from percotrace.readers import heading
from percotrace.readers.bounds import home_rows, kept_rows
from percotrace.readers.cells import to_numbers, to_weights
from percotrace.readers.column_names import WEIGHT_LIKE, column_called, fold, id_pairs
from percotrace.readers.columns import Columns, Rows
from percotrace.readers.contacts import Contacts
from percotrace.readers.id_columns import IdColumns, find_id_columns
from percotrace.readers.options import WARNING, Options, counted, shown, spell
from percotrace.readers.people import find_people

_KONECT = re.compile(r"%\s*(sym|asym|bip)\s+\w+\s*")
_DECLARED_ROWS = re.compile(r"#\s*Nodes:\s*\d+\s+Edges:\s*(\d+)\s*|%\s*(\d+)\s+\d+\s+\d+\s*")


def from_rows(rows: Rows, options: Options) -> Contacts:
    """Read an edge list that may have titles and a header."""
    table = heading.find_table(rows, options, lambda row: bool(id_pairs(row)))
    _refuse_empty(table)
    konect = _KONECT.fullmatch(rows.comments[0]) if rows.comments else None
    if konect and konect[1] == "bip":
        raise InputError(
            f"{rows.name}, line 1: this is a two-mode network, whose columns number different "
            "things. Give each vertex an id of its own, and remove that line."
        )
    undecided = table.names is None and options.header is None
    names = table.row(0) if undecided else table.names
    if konect and options.columns is None and table.width > 1:
        parts, why = [(0, 1)], "as in every KONECT file"
    else:
        parts, why = find_id_columns(table, names, options)
    pair = parts[-1]
    if undecided and heading.starts_with_header(table, pair):
        table = heading.with_header(table)
        _refuse_empty(table)
    elif table.names is None:
        table = table.noting("There is no header.")
    table = heading.without_second_header(table, pair)
    heading.refuse_margins(table, pair)
    _refuse_fewer_than_declared(table, rows.comments, konect=bool(konect))
    return _contacts(table, parts, why, options)


def from_table(table: Columns, options: Options) -> Contacts:
    """Read an edge list whose columns have names."""
    _refuse_empty(table)
    parts, why = find_id_columns(table, table.names, options)
    return _contacts(heading.without_second_header(table, parts[-1]), parts, why, options)


def _refuse_empty(table: Columns) -> None:
    if not len(table):
        raise InputError(f"{table.name}: the table has a header but no contacts.")


def _refuse_fewer_than_declared(table: Columns, comments: Sequence[str], *, konect: bool) -> None:
    """SNAP and KONECT files count their rows in a comment, which shows up a cut download."""
    for match in filter(None, map(_DECLARED_ROWS.fullmatch, comments)):
        declared = int(match[1] or (match[2] if konect else 0))
        if len(table) < declared:
            raise InputError(
                f"{table.where(len(table) - 1)}: the file ends after {len(table):,} of the "
                f"{declared:,} contacts that its comment declares. Copy it again, or remove "
                "that comment."
            )


def _find_weight(table: Columns, used: list[int], options: Options) -> tuple[int | None, list[str]]:
    """The column of weights, if there is one, and notes on it."""
    if options.unweighted:
        return None, []
    if options.weight is not None:
        index = table.find(options.weight)
        if index in used:
            raise InputError(f"{table.name}: column {index + 1} cannot be both ids and weights.")
        return index, [f"Weights are in column {table.title(index)}, as asked."]
    others = [index for index in range(table.width) if index not in used]
    names = [fold(name) for name in table.names or [""] * table.width]
    for index in others:
        if names[index] == "weight":
            return index, [f"Weights are in column {table.title(index)}, by its name."]
    notes = []
    tested = list(map(table.find, options.tested()))
    for index in others:
        unnamed = table.names is None and index == max(used) + 1
        if index in tested or not (unnamed or names[index] in WEIGHT_LIKE):
            continue
        values = to_numbers(table.column(index))
        if zeros := int((values == 0).sum()):
            doubt = f"olumn {table.title(index)} is 0 in {counted(zeros, 'row')}"
            weight = spell("weight", column_called(table.names, index))
            mend = f"If 0 means no contact, give {weight}"
            if options.columns is None:
                raise InputError(
                    f"{table.name}: c{doubt}. {mend}. If not, as for a distance or a time, "
                    f"give {spell('weight', 'none')}."
                )
            # An unnamed column may be a distance, where 0 is the closest contact of all.
            sure = not unnamed or values.max() == 1
            notes.append(f"{WARNING}C{doubt}. {mend}." if sure else f"C{doubt}, and is not used.")
    return None, notes


def _contacts(table: Columns, parts: list[IdColumns], why: str, options: Options) -> Contacts:
    table = kept_rows(table, options)
    first, second = (" + ".join(map(table.title, side)) for side in zip(*parts, strict=True))
    table = table.noting(f"People are in columns {first} and {second}, {why}.")
    people = find_people(table, parts, options)
    if people.complete is not None:
        table = table.keep(people.complete)
    used = [at for pair in parts for at in pair]
    weight, weight_notes = _find_weight(table, used, options)
    used += map(table.find, options.tested())
    if unused := [table.title(at) for at in range(table.width) if at not in (*used, weight)]:
        weight_notes.append(
            f"Unused columns: {shown(unused, 300)[1:-1]}. `weight` can name one as the strength "
            "of a contact, and `keep` can select rows by one, such as those of one period."
        )
    weights = None if weight is None else to_weights(table.column(weight), table.where)
    notes, (u, v) = (*table.notes, *weight_notes, *people.notes), people.sides
    home = home_rows(table, options)
    return Contacts(table.name, len(people.ids), u, v, weights, notes, people.ids, home)
