"""Which columns of a table hold the two people of a contact."""

import re
from collections.abc import Sequence
from itertools import combinations, permutations
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from percotrace.base.errors import InputError
from percotrace.readers.cells import NUMBER, all_match, is_number, is_word, present, to_numbers
from percotrace.readers.column_names import column_called, fold, id_pairs, is_measure, is_role
from percotrace.readers.columns import Columns
from percotrace.readers.options import Options, counted, shown, spell

IdColumns = tuple[int, int]

_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)(?:r?uary|ch|il|e|y|ust|t|\pL*ber)?"
_MOMENT = (
    r"(?i)^(?:\pL+day,? |\pL{3},? )?(?:\d{1,4}[-/.]\d\d?[-/.]\d\d|\d{4}[-/]\d\d?[-/]\d|\d\d?:\d\d"
    rf"|\d\d?(?:\pL\pL)?[-/. ]*{_MONTH}(?:\b|\d)|{_MONTH}[-/. ]+\d\d?(?:\pL\pL)?\b|\d\d? ?[ap]m$)"
)
_NOT_PEOPLE = {"time", "date", "day", "weight", "duration", "degree", "count", "freq", "age"}
_MAX_COLUMNS_SEARCHED = 60
_NAME_THEM = "Name them with `columns` (`--columns`)."
_IF_A_MATRIX = " If it is a matrix, leave only a square of numbers with 0 on the diagonal."


class _Candidate(NamedTuple):
    """Two columns with `shared` ids in common, which may be `many` of the ids in each."""

    merit: float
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
    named = id_pairs(names or ())
    header = names if names and (named or not any(map(is_number, names))) else None
    # From and to may be the start and the end of a contact.
    by_name = len(named) == 1 and not all_match(table.text(named[0][0])[1:100], _MOMENT)
    if header and by_name and not ("from" in map(fold, header) and _is_span(table, named[0])):
        _refuse_part_of_an_id(table, header, named[0])
        return named, "by their names"
    given = options.weight_column, *options.tested(["home_column"])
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
        measures = header and any(fold(header[at]) in _NOT_PEOPLE for at in pair)
        if not measures and _candidates(table, None, pair)[0].shared:
            return [(pair[0], pair[1])], "the only two that hold the same kind of id"

    possible = [at for at in sorted(words + whole) if not (header and is_measure(header[at]))]
    found = _candidates(table, header, possible)
    for each in (each for each in found if header and each.shared):
        _refuse_part_of_an_id(table, header or (), each.pair)
    # People do not meet themselves, while roles, times and ages often match within a row.
    found = [each for each in found if each.loops <= max(1, len(table) // 20)]
    sharing = [each for each in found if each.shared]
    if by_name and not any(top.shared and not {*named[0]} & {*top.pair} for top in found[:1]):
        return named, "by their names"
    # Without a header, chance alone can make two columns of small numbers overlap.
    if header and not named and len(sharing) == 1 and (best := sharing[0]).many and not best.loops:
        # Times, ages and clerks share values too, so no other two may look more like people.
        rivals = [each.merit for each in found if {*best.pair}.isdisjoint(each.pair)]
        if max(rivals, default=0) < best.merit:
            return [best.pair], "the only two that share their ids"
    example = table.row(min(len(table) - 1, int(bool(header) and not table.names)))
    offers = "; or ".join(
        f"{shown(example[at] for at in each.pair)}, as with "
        f"{spell('columns', [column_called(header, at) for at in each.pair])}, which share "
        f"{counted(each.shared, 'id')}"
        for each in found[:5]
        if each.shared or (header and each.pair[1] == each.pair[0] + 1)
        if each.merit > found[0].merit * (0.5 if header else 0.8)
    )
    raise InputError(
        f"{table.name}: it is not clear which two columns of {shown(names or example, 1000)} are "
        f"the people. {f'The likeliest are {offers}.' if offers else _NAME_THEM}"
        + _IF_A_MATRIX
        * (table.width > 2 and abs(len(table) - table.width) <= 2)
    )


def _is_spare(table: Columns, index: int, names: Sequence[str] | None) -> bool:
    """Whether a column is empty, or is the unnamed row number that pandas and R write."""
    if table.width == 2:
        return False
    cells, unnamed = table.text(index), index == 0 and names and names[0] in ("", "Unnamed: 0")
    counts = unnamed and all_match(cells[1:], "^[0-9]+$") and len(pc.unique(cells)) == len(cells)
    return bool(counts or all_match(cells, "^$"))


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


def _candidates(table: Columns, header: Sequence[str] | None, among: list[int]) -> list[_Candidate]:
    """Each pair of columns, with the likeliest to be people first."""
    texts = {at: table.text(at)[bool(header and not table.names) :] for at in among}
    ids = {at: present(pc.unique(cells)) for at, cells in texts.items()}
    forms = {at: (all_match(each, NUMBER), all_match(each, "[0-9]")) for at, each in ids.items()}
    most, found = np.log1p(max([1, *map(len, ids.values())])), []
    for a, b in combinations(among, 2):
        shared = len(ids[a].filter(pc.is_in(ids[a], ids[b])))
        loops = shared and len(present(texts[a].filter(pc.equal(texts[a], texts[b]))))
        many = 4 * shared >= max(len(ids[a]), len(ids[b]))
        # People's columns are side by side, written alike, named for people, and have many ids.
        merit = (b == a + 1) + (forms[a] == forms[b]) * (1 + forms[a][1]) - 3.0 * bool(loops)
        if not (header and _is_span(table, (a, b))):
            merit += (4 + many + bool(shared)) * np.log1p(min(len(ids[a]), len(ids[b]))) / most
        if header and is_role(header[a]) and is_role(header[b]) and fold(header[a]) != "from":
            merit += 3
        found.append(_Candidate(merit, (a, b), shared, many, loops))
    return sorted(found, key=lambda each: -each.merit)


def _is_span(table: Columns, pair: IdColumns) -> bool:
    """Whether two columns of numbers rise together, one just after the other, as times do."""
    start, end = (to_numbers(table.text(at)[not table.names : 1000]) for at in pair)
    ordered = len(start) > 2 and (start <= end).all() and end.min() <= start.max()
    return bool(ordered and np.std(end - start) < 0.6 * np.std(end))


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


def _difference(first: str, second: str) -> list[tuple[str, ...]]:
    """What is left of two names without the start and the end that they have in common."""
    both = f"{fold(first)[-80:]}\n{fold(second)[-80:]}"
    return [match[1::2] for match in re.findall(r"^(.*)(.*?)(.*)\n\1(.*?)\3$", both)]
