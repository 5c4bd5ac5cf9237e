"""Where a table starts, and whether its first row is a header or a contact."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache

import pyarrow as pa
import pyarrow.compute as pc

from percotrace.errors import InputError
from percotrace.networks.readers.cells import NUMBER, all_match, is_number, is_word
from percotrace.networks.readers.options import Options, counted, shown, spell
from percotrace.networks.readers.table import Rows, Table
from percotrace.networks.readers.vocabulary import MISSING, TOTAL, fold, named_ends

MAX_TITLE_ROWS = 30

Recogniser = Callable[[Sequence[str]], bool]


def find_table(rows: Rows, options: Options, is_known: Recogniser) -> Table:
    """The table below any titles.

    It has names if a comment gives them or the user's options imply a header. Otherwise its
    first row may still be one, and the caller decides that from what the columns should hold.
    """
    asked = {fold(name) for name in options.names()}

    def recognises(row: Sequence[str]) -> bool:
        return asked <= set(map(fold, row)) if asked else is_known(row)

    start = _count_titles(rows, recognises, has_header=options.header is not False)
    notes = rows.notes
    if start:
        notes += (f"Skipped {counted(start, 'title row')}, from {shown(filter(None, rows[0]))}.",)
    rows = rows.after(start)
    width, first = rows.width, rows[0]
    table = Table(rows.name, width, cache(rows.column), rows.lines, None, notes, rows.unit)

    if len(first) == width - 1 and recognises(first) and _counts_up(table.column(0)[1:]):
        # R's write.table gives the column of row numbers no name.
        rows.after(1).check_width(width)
        return with_header(table, ["", *first])
    rows.check_width(width)
    if options.header or (options.header is None and asked and recognises(first)):
        return with_header(table)
    if options.header is None and not recognises(first):
        for comment in reversed(rows.comments[-MAX_TITLE_ROWS:]):
            names = _comment_names(comment, width)
            if names and recognises(names):
                return replace(table, names=names).noting(
                    f"A comment is the header: {shown(names)}."
                )
        if asked and not any(map(is_number, first)):
            return with_header(table)  # A name is misspelt, and looking it up will say so.
    return table


def first_row(table: Table) -> list[str]:
    """The cells of the first row."""
    return [table.column(index)[0].as_py() for index in range(table.width)]


def with_header(table: Table, names: Sequence[str] | None = None) -> Table:
    """Take the first row as the header, and drop its repeats, as joined exports have."""
    names = names or first_row(table)
    note = f"{table.unit.capitalize()} {table.lines[0]} is the header: {shown(names)}."
    table = table.without_first_row(names).noting(note)
    if len(table) and all(len(name) > 1 and name.isalpha() for name in names[-2:]):
        repeats = pc.equal(table.column(table.width - 1), names[-1])
        for index in range(table.width - 1):
            if pc.any(repeats).as_py():
                repeats = pc.and_(repeats, pc.equal(table.column(index), names[index]))
        if count := pc.sum(repeats).as_py():
            note = f"Skipped {counted(count, 'repeat')} of the header."
            table = table.keep(pc.invert(repeats)).noting(note)
    return table


def starts_with_header(table: Table, ends: tuple[int, int]) -> bool:
    """Whether the first row of an edge list names the columns. Stops if that is not clear."""
    first = first_row(table)
    ids = [first[end] for end in ends]
    below = [table.column(end)[1:] for end in ends]
    numbered = [str(index) for index in range(table.width)]
    if table.width > 2 and first == ["", *numbered[:-1]]:
        return True  # pandas writes this above an index and columns that have no names.
    words_over_numbers = _words_over_numbers(table, ends)
    if any(map(is_number, ids)):
        foreign = first == numbered and len(table) > 1 and not _recur(ids, below)
        foreign = foreign and not any(is_number(each[0].as_py()) for each in below)
        if words_over_numbers or foreign:
            raise _unclear(table, first)
        return False
    if words_over_numbers:
        return True
    if any(map(is_number, first)):
        return False
    known = bool(named_ends(first))
    if _recur(ids, below) or _same_pattern(ids, below):
        if known and min(map(len, ids)) > 1 and not all(each[-1].isdigit() for each in ids):
            raise _unclear(table, first)
        if known and not _recur(ids, below):
            raise _unclear(table, first)
        return False
    if known or all(all_match(each[:1000], NUMBER) for each in below):
        return True
    raise _unclear(table, first)


def refuse_margins(table: Table, ends: tuple[int, int]) -> None:
    """Stop at a row of units below the header, or of totals at the foot. Each looks like a pair."""
    if table.names and len(table) > 1:
        ids = [table.column(end)[0].as_py() for end in ends]
        bracketed = all(re.fullmatch(r"[(\[]\D*[)\]]", each) for each in ids)
        wordy = not any(map(is_number, ids)) and (bracketed or _words_over_numbers(table, ends))
        if wordy and not _recur(ids, [table.column(end)[1:] for end in ends]):
            raise InputError(
                f"{table.where(0)}: {shown(first_row(table))} looks like a second header, "
                "not a contact. Remove it, or start it with #."
            )
    refuse_totals(table)


def refuse_totals(table: Table) -> None:
    """Stop at a last row that starts with a word such as Total."""
    column = table.column(0)
    last = column[len(table) - 1].as_py()
    if fold(last) in TOTAL and pc.sum(pc.equal(column, last)).as_py() == 1:
        raise InputError(
            f"{table.where(len(table) - 1)}: {shown(last)} starts a row of totals. "
            "Remove it, or start it with #."
        )


def _count_titles(rows: Rows, recognises: Recogniser, *, has_header: bool) -> int:
    head = [rows[row] for row in range(min(len(rows), MAX_TITLE_ROWS + 1))]
    if has_header and recognises(head[0]) and len(head[0]) >= rows.width - 1 and rows.width > 1:
        return 0
    prose = _count_prose(rows, head[:-1])
    width = rows.width

    def fits(row: list[str]) -> bool:
        return len(row) >= width and not any(row[width:]) and sum(map(bool, row)) >= min(2, width)

    for start in range(1, prose + 1) if has_header else ():
        row = head[start]
        if not recognises(row) or any(row[width:]):
            continue
        # Names such as i, j or node1, node2 could be people, below other people.
        could_be_people = any(len(cell) == 1 or cell[-1:].isdigit() for cell in row)
        shape = list(map(is_number, head[-1]))
        if not could_be_people or not any(
            fits(above) and list(map(is_number, above)) == shape for above in head[:start]
        ):
            return start
    start = next((row for row in range(prose) if fits(head[row])), prose)
    # A title can have as many cells as the table. Then only the numbers below tell them apart.
    last = prose - 1
    if has_header and last > start and fits(head[last]) and not any(map(is_number, head[last])):
        below = rows.after(prose)
        if all(all_match(below.column(index), NUMBER) for index in range(min(2, width))):
            return last
    return start


def _count_prose(rows: Rows, head: list[list[str]]) -> int:
    """How many rows at the top start with a word, and share no word with the rest of the file."""
    starts = [is_word(next(filter(None, row))) for row in head]
    head = head[: starts.index(False)] if False in starts else head
    words = pa.array({cell for row in head for cell in row if is_word(cell)}, pa.string())
    if not head or ((rows.sizes[: len(head)] == rows.width).all() and _has_people(head)):
        return 0
    # Titles may repeat each other's words, or the header's. Those rows have no full width.
    recurring: set[str] = set()
    for chunk in rows.cells[len(head) :].chunks:
        cells = chunk.flatten()
        recurring.update(pc.unique(cells.filter(pc.is_in(cells, words))).to_pylist())
    for index, row in enumerate(head):
        later = {cell for other in head[index + 1 :] if not named_ends(other) for cell in other}
        shared = any(cell in recurring or (cell in later and is_word(cell)) for cell in row)
        if shared and len(row) <= rows.width + 1:
            return index
    return len(head)


def _has_people(head: list[list[str]]) -> bool:
    """Whether a word of the first row comes again at once, which spares a search of the file."""
    return len(head) > 1 and is_word(head[0][0]) and head[0][0] in head[1]


def _comment_names(comment: str, width: int) -> list[str] | None:
    text = comment.strip().lstrip("#%").strip()
    for pattern in (r"\t+", r"[,;]", r"\s+"):
        names = [name.strip(' "') for name in re.split(pattern, text)]
        if len(names) == width:
            return names
    return None


def _counts_up(cells: pa.ChunkedArray) -> bool:
    head = cells[:100].to_pylist()
    return head == [str(number) for number in range(1, len(head) + 1)]


def _words_over_numbers(table: Table, ends: tuple[int, int]) -> bool:
    """Whether a column other than the ids has a word in its first row, and numbers below."""
    for index in set(range(table.width)) - set(ends):
        column = table.column(index)
        top = column[0].as_py()
        if is_word(top) and top.casefold() not in MISSING and all_match(column[1:], NUMBER):
            return True
    return False


def _recur(ids: list[str], below: list[pa.ChunkedArray]) -> bool:
    """Whether one of two ids has a contact in a row that is not a mere copy of theirs."""
    named = pc.or_(*(pc.is_in(cells, pa.array(ids)) for cells in below))
    copies = pc.and_(pc.equal(below[0], ids[0]), pc.equal(below[1], ids[1]))
    return bool(pc.any(pc.and_not(named, copies)).as_py())


def _same_pattern(ids: list[str], below: list[pa.ChunkedArray]) -> bool:
    """Whether two ids are codes, such as P017, of the kind that fills their columns."""
    return all(
        re.search(r"[0-9]", top)
        and all_match(cells, f"^{re.sub(r'[0-9]+', '[0-9]+', _quote(top))}$")
        for top, cells in zip(ids, below, strict=True)
    )


def _quote(text: str) -> str:
    return re.sub(r"([!-/:-@\[-`{-~])", r"\\\1", text)


def _unclear(table: Table, first: list[str]) -> InputError:
    return InputError(
        f"{table.where(0)}: {shown(first)} could be a header or a contact. "
        f"Say which with {spell('header', True)} or {spell('header', False)}."
    )
