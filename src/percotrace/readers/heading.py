"""Where a table starts, and whether its first row is a header or a contact."""

import re
from collections.abc import Sequence
from dataclasses import replace

import pyarrow as pa
import pyarrow.compute as pc

from percotrace.base.errors import InputError
from percotrace.readers.cells import NUMBER, all_match, is_number, is_word, present
from percotrace.readers.column_names import HEADER_WORDS, MISSING, TOTAL, fold, id_pairs, is_role
from percotrace.readers.columns import Columns, Rows
from percotrace.readers.options import Options, counted, shown, spell
from percotrace.readers.titles import MAX_TITLE_ROWS, Recogniser, count_titles


def find_table(rows: Rows, options: Options, is_known: Recogniser) -> Columns:
    """The table below any titles.

    It has names if a comment gives them or the user's options imply a header. Otherwise its
    first row may still be one, and the caller decides that from what the columns should hold.
    """
    asked = {fold(name) for name in options.names()}

    def recognises(row: Sequence[str]) -> bool:
        return asked <= set(map(fold, row)) if asked else is_known(row)

    start = count_titles(rows, recognises, may_have_header=options.header is not False)
    title, first, width = rows[0], rows[start], rows.after(start).width
    # R's write.table gives the column of row numbers no name.
    lacks_corner = len(first) == width - 1 and recognises(first) and _counts_up(rows, start + 1)
    rows.after(start + lacks_corner).check_width(width)
    table = rows.into_table(start, width)
    if start:
        skipped = f"Skipped {counted(start, 'title row')}, from {shown(filter(None, title))}."
        table = table.noting(skipped)
    if lacks_corner:
        return with_header(table, ["", *first])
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


def with_header(table: Columns, names: Sequence[str] | None = None) -> Columns:
    """Take the first row as the header, and drop its repeats, as joined exports have."""
    names = names or table.row(0)
    note = f"{table.unit.capitalize()} {table.lines[0]} is the header: {shown(names)}."
    table = table.without_first_row(names).noting(note)
    if len(table) and all(len(name) > 1 and name.isalpha() for name in names[-2:]):
        repeats = pc.equal(table.column(table.width - 1), names[-1])
        for index in range(table.width - 1):
            if pc.any(repeats).as_py():
                repeats = pc.and_(repeats, pc.equal(table.column(index), names[index]))
        if count := pc.sum(repeats).as_py():
            note = f"Skipped {counted(count, 'repeat')} of the header."
            table = table.keep(~repeats.to_numpy()).noting(note)
    return table


def starts_with_header(table: Columns, pair: tuple[int, int]) -> bool:
    """Whether the first row of an edge list names the columns. Stops if that is not clear."""
    first = table.row(0)
    ids = [first[at] for at in pair]
    below = [table.column(at)[1:] for at in pair]
    numbered = [str(index) for index in range(table.width)]
    if table.width > 2 and first == ["", *numbered[:-1]]:
        return True  # pandas writes this above an index and columns that have no names.
    words_over_numbers = _words_over_numbers(table, pair)
    if any(map(is_number, ids)):
        foreign = first == numbered and len(table) > 1 and not _recur(ids, below)
        foreign = foreign and not any(is_number(each[0].as_py()) for each in below)
        if words_over_numbers or foreign:
            raise _unclear(table, first)
        return False
    if words_over_numbers or all(
        _are_numbers(top, each) for top, each in zip(ids, below, strict=True)
    ):
        return True
    if any(map(is_number, first)):
        return False
    known = bool(id_pairs(first))
    if _recur(ids, below) or _same_pattern(ids, below):
        if known and min(map(len, ids)) > 1 and not all(each[-1].isdigit() for each in ids):
            raise _unclear(table, first)
        if known and not _recur(ids, below):
            raise _unclear(table, first)
        return False
    if known or _is_heading(table, pair):
        return True
    raise _unclear(table, first)


def without_second_header(table: Columns, pair: tuple[int, int]) -> Columns:
    """Exports may give each column a second name, for programs to read."""
    if not (table.names and _is_heading(table, pair)):
        return table
    note = f"Skipped {table.unit} {table.lines[0]}, a second header."
    return table.without_first_row(table.names).noting(note)


def _is_heading(table: Columns, pair: tuple[int, int]) -> bool:
    """Whether the first row has words such as infector, where the rows below have none."""
    ids, *below = zip(*(table.text(at)[:100].to_pylist() for at in pair), strict=True)
    others = [cell for row in below for cell in row if cell.casefold() not in MISSING]
    if not others or re.search(r"\d", "".join(ids)) or any(map(is_role, others)):
        return False
    # Above codes, one such word is enough.
    enough = any if all(re.search(r"\d", cell) for cell in others) else all
    return enough(map(is_role, ids)) and ids[0] != ids[1]


def refuse_margins(table: Columns, pair: tuple[int, int]) -> None:
    """Stop at a row of units or totals, or at a stray header. Each looks like a contact."""
    if table.names and len(table) > 1:
        ids = [table.column(at)[0].as_py() for at in pair]
        below = [table.column(at)[1:] for at in pair]
        columns = zip(ids, below, strict=True)
        bracketed = all(re.fullmatch(r"[(\[]\D*[)\]]", each) for each in ids)
        wordy = all(not re.search(r"\d", a) and all_match(b, r"\d") for a, b in columns)
        odd = bracketed or wordy or _words_over_numbers(table, pair)
        if odd and not any(map(is_number, ids)) and not _recur(ids, below):
            raise InputError(
                f"{table.where(0)}: {shown(table.row(0))} looks like a second header, "
                "not a contact. Remove it, or start it with '# '."
            )
    refuse_totals(table)
    # Sorting a file moves its header among the contacts.
    first, second = (table.column(at) for at in pair)
    suspects = pc.is_in(first, pa.array(HEADER_WORDS))
    if pc.sum(suspects).as_py() == 1:
        row = pc.index(suspects, True).as_py()
        ids = [first[row].as_py(), second[row].as_py()]
        if row and id_pairs(ids) and not _recur(ids, [first, second]):
            raise InputError(
                f"{table.where(row)}: {shown(ids)} looks like a header, below the first row. "
                "Move it to the top, or start it with '# '."
            )


def refuse_totals(table: Columns) -> None:
    """Stop at a last row that starts with a word such as Total."""
    column = table.column(0)
    last = column[len(table) - 1].as_py()
    if fold(last) in TOTAL and pc.sum(pc.equal(column, last)).as_py() == 1:
        raise InputError(
            f"{table.where(len(table) - 1)}: {shown(last)} starts a row of totals. "
            "Remove it, or start it with '# '."
        )


def _comment_names(comment: str, width: int) -> list[str] | None:
    text = comment.strip().lstrip("#%").strip()
    for pattern in (r"\t+", r"[,;]", r"\s+"):
        names = [name.strip(' "') for name in re.split(pattern, text)]
        if len(names) >= width and not any(names[width:]):
            return names[:width]
    return None


def _counts_up(rows: Rows, start: int) -> bool:
    later = range(start, min(len(rows), start + 100))
    return all(rows[row][0] == str(number) for number, row in enumerate(later, start=1))


def _are_numbers(top: str, below: pa.ChunkedArray) -> bool:
    """Whether a column has numbers, or else marks for nobody, below a cell that is neither."""
    return top.casefold() not in MISSING and (
        all_match(below, NUMBER) or all_match(present(below), NUMBER)
    )


def _words_over_numbers(table: Columns, pair: tuple[int, int]) -> bool:
    """Whether a column other than the ids has a word in its first row, and numbers below."""
    for index in set(range(table.width)) - set(pair):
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
        and all_match(cells, f"^{re.sub(r'[0-9]+', '[0-9]+', re.escape(top))}$")
        for top, cells in zip(ids, below, strict=True)
    )


def _unclear(table: Columns, first: list[str]) -> InputError:
    return InputError(
        f"{table.where(0)}: {shown(first)} could be a header or a contact. "
        f"Say which with {spell('header', True)} or {spell('header', False)}."
    )
