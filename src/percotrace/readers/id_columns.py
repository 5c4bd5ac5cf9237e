"""Which columns of a table hold the two people of a contact."""

from collections.abc import Sequence
from itertools import combinations, permutations
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from percotrace.base.errors import InputError
from percotrace.readers.cells import NUMBER, all_match, is_number, is_word, present, to_numbers
from percotrace.readers.column_names import column_called, fold, is_measure, named_id_columns
from percotrace.readers.columns import Columns
from percotrace.readers.options import Options, counted, shown, spell

IdColumns = tuple[int, int]

_MOMENT = r"^(?:[0-9]{1,4}[-/.][0-9]{1,2}[-/.][0-9]{2,4}|[0-9]{1,2}:[0-9]{2})"
_NOT_PEOPLE = {"time", "date", "day", "weight", "duration", "degree", "count", "freq", "age"}
_MAX_COLUMNS_SEARCHED = 60
_IF_A_MATRIX = " If it is a matrix, leave only a square of numbers with 0 on the diagonal."


class _Overlap(NamedTuple):
    """Two columns with `shared` ids in common, which may be `many` of the ids in each."""

    pair: IdColumns
    shared: int
    many: bool
    loops: int


def find_id_columns(
    table: Columns, names: Sequence[str] | None, options: Options
) -> tuple[list[IdColumns], str]:
    """Two columns for each part of a person's id, and the reason for choosing them."""
    if options.columns is not None:
        first, second = ([table.find(each) for each in side] for side in options.sides)
        # The two people of a contact may share a column, such as that of their household.
        if first == second:
            raise InputError(f"{table.name}: columns gives column {first[0] + 1} twice.")
        return list(zip(first, second, strict=True)), "as asked"
    if table.width < 2:
        raise InputError(
            f"{table.where(0)}: there is one column, but a contact needs two ids, separated by "
            "a comma, a semicolon, a tab or spaces."
        )
    named = named_id_columns(names or ())
    header = names if names and (named or not any(map(is_number, names))) else None
    # From and to may be the start and the end of a contact.
    if header and len(named) == 1 and not all_match(table.text(named[0][0])[1:100], _MOMENT):
        _refuse_part_of_an_id(table, header, named[0])
        return named, "by their names"
    given = options.weight_column, (options.home("") or [None])[0]
    taken = [table.find(each) for each in given if each is not None]
    searched = range(table.width if table.width <= _MAX_COLUMNS_SEARCHED else 0)
    others = [at for at in searched if at not in taken and not _is_spare(table, at, names)]
    # A header such as target, weight has lost a column, and id, degree is no network.
    if len(others) == 2 and not any(names and fold(names[at]) in _NOT_PEOPLE for at in others):
        return [(others[0], others[1])], "the only two that can be"

    # POLYMOD and CoMix number their contacts apart from their participants.
    if header and {"part_id", "cont_id"} <= set(header):
        raise InputError(
            f"{table.name}: this is a diary of contacts, which gives degrees but no network. "
            f"Describe it with {spell('diary', 'part_id')} beside its `file`."
        )
    words, whole = _kinds_of_id(table, others if len(others) > 2 else [])
    # Beside two columns of numbers, two of words could be the roles of numbered people.
    pair = words if len(words) == 2 and len(whole) <= 1 else sorted(words + whole)
    if len(pair) == 2 and not named:
        first, second = map(table.text, pair)
        measures = header and any(fold(header[at]) in _NOT_PEOPLE for at in pair)
        if not measures and pc.any(pc.is_in(first, pc.unique(present(second)))).as_py():
            return [(pair[0], pair[1])], "the only two that hold the same kind of id"

    possible = [at for at in sorted(words + whole) if not (header and is_measure(header[at]))]
    overlaps = _overlaps(table, possible)
    for each in overlaps if header else ():
        _refuse_part_of_an_id(table, header or (), each.pair)
    # People do not meet themselves, while roles, times and ages often match within a row.
    overlaps = [each for each in overlaps if each.loops <= max(1, len(table) // 20)]
    # Without a header, chance alone can make two columns of small numbers overlap.
    if header and not named and len(overlaps) == 1 and overlaps[0].many and not overlaps[0].loops:
        return [overlaps[0].pair], "the only two that share their ids"
    raise _unclear(table, names, header, overlaps)


def _is_spare(table: Columns, index: int, names: Sequence[str] | None) -> bool:
    """Whether a column is empty, or is the unnamed row number that pandas and R write."""
    if table.width == 2:
        return False
    cells = table.text(index)
    if all_match(cells, "^$"):
        return True
    return (
        index == 0
        and bool(names and names[0] in ("", "Unnamed: 0"))
        and (all_match(cells[1:], "^[0-9]+$") and pc.count_distinct(cells).as_py() == len(cells))
    )


def _kinds_of_id(table: Columns, candidates: list[int]) -> tuple[list[int], list[int]]:
    """The columns of words, and those of whole numbers. Fractions and dates are not ids."""
    words, whole = [], []
    for index in candidates:
        column = table.text(index)
        if table.names is None and len(table) > 1 and is_word(column[0].as_py()):
            column = column[1:]  # It may yet prove to be the header.
        column = present(column)
        if not all_match(column, NUMBER):
            if len(column) and not all_match(column, _MOMENT):
                words.append(index)
        elif np.array_equal(values := to_numbers(column), np.floor(values)):
            whole.append(index)
    return words, whole


def _overlaps(table: Columns, candidates: list[int]) -> list[_Overlap]:
    """Each pair of columns that have an id in common, with the most in common first."""
    texts = {at: table.text(at) for at in candidates}
    ids = {at: present(pc.unique(cells)) for at, cells in texts.items()}
    found = []
    for a, b in combinations(candidates, 2):
        if len(common := ids[a].filter(pc.is_in(ids[a], ids[b]))):
            loops = len(present(texts[a].filter(pc.equal(texts[a], texts[b]))))
            many = 4 * len(common) >= max(len(ids[a]), len(ids[b]))
            found.append(_Overlap((a, b), len(common), many, loops))
    return sorted(found, key=lambda each: -each.shared)


def _refuse_part_of_an_id(table: Columns, header: Sequence[str], pair: IdColumns) -> None:
    """Stop if ids such as member_a and member_b are only unique within home_a and home_b."""
    tags = _difference(header[pair[0]], header[pair[1]])
    free = [at for at in range(min(table.width, _MAX_COLUMNS_SEARCHED)) if at not in pair]
    for twins in permutations([at for at in free if not is_measure(header[at])], 2):
        if _difference(*(header[at] for at in twins)) != tags:
            continue
        if sum(map(len, _kinds_of_id(table, list(twins)))) < 2:
            continue
        a, b, twin_a, twin_b = (table.text(at)[table.names is None :] for at in (*pair, *twins))
        ids, groups = (
            pa.chunked_array(x.chunks + y.chunks, pa.string())
            for x, y in ((a, b), (twin_a, twin_b))
        )
        people, homes = (pc.count_distinct(each).as_py() for each in (ids, groups))
        both = pa.table({"id": ids, "group": groups}).group_by(["id", "group"]).aggregate([])
        namesakes = pc.any(pc.and_(pc.equal(a, b), pc.not_equal(twin_a, twin_b))).as_py()
        # A role is fixed by the id. A room is not, but there are fewer rooms than people.
        if len(both) > people and (namesakes or people <= homes):
            plain = [column_called(header, at) for at in pair]
            parts = [
                [column_called(header, at) for at in side]
                for side in zip(*sorted([pair, twins]), strict=True)
            ]
            raise InputError(
                f"{table.name}: one id in {shown(header[pair[0]])} goes with several in "
                f"{shown(header[twins[0]])}. If it takes both to name a person, give "
                f"{spell('columns', parts)}. If not, give {spell('columns', plain)}."
            )


def _difference(first: str, second: str) -> tuple[str, str]:
    """What is left of two names without the start and the end that they have in common."""
    names = [fold(first), fold(second)]
    for _ in range(2):
        while names[0] and names[0][:1] == names[1][:1]:
            names = [name[1:] for name in names]
        names = [name[::-1] for name in names]
    return names[0], names[1]


def _unclear(
    table: Columns,
    names: Sequence[str] | None,
    header: Sequence[str] | None,
    overlaps: list[_Overlap],
) -> InputError:
    def merit(each: _Overlap) -> tuple[bool, ...]:
        return each.many, not each.loops, bool(header) or each.pair[1] == each.pair[0] + 1

    best = [each for each in overlaps if merit(each) == max(map(merit, overlaps))][:3]
    choices = " or ".join(
        f"{spell('columns', [column_called(header, at) for at in each.pair])}, which share "
        f"{counted(each.shared, 'id')},"
        for each in best
    )
    advice = (
        f"Say which, as with {choices[:-1]}." if best else "Name them with `columns` (`--columns`)."
    )
    return InputError(
        f"{table.name}: it is not clear which two columns of {table.heading(names)} are the "
        f"people. {advice}"
        + (_IF_A_MATRIX if table.width > 2 and abs(len(table) - table.width) <= 2 else "")
    )
