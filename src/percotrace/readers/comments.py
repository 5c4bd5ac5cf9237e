"""Whether a line such as #101,#102 is a comment, or a row whose first id starts with #."""

import re
from collections import Counter
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from percotrace.base.errors import InputError
from percotrace.readers.cells import is_number
from percotrace.readers.column_names import MISSING, fold, id_pairs
from percotrace.readers.columns import Rows
from percotrace.readers.options import shown

_MARKS = "#%"
_SAMPLE_ROWS = 200
_AS_A_ROW = "If it is a row, put quotes round its first cell."
_AS_A_COMMENT = "If it is a comment, put a space after the mark."


def without_comments(rows: Rows, marked: NDArray[np.bool_], spaced: bool) -> Rows:
    """Drop those of the `marked` rows that are comments. In them, no space follows the mark."""
    places, plain = np.flatnonzero(marked).tolist(), np.flatnonzero(~marked)
    suspects, top = rows.cells.filter(marked).to_pylist(), int(marked.argmin())
    known = _in_plain_rows(rows, marked, {cell for row in suspects for cell in (*row, _bare(row))})
    known.update(cell for row in suspects for cell in row[1:] if cell.startswith(tuple(_MARKS)))
    certain = [row for row in suspects if row[0] in known]
    if certain:
        # Where ids have marks, one that starts two different lines is an id too.
        starts = Counter(row[0] for row in set(map(tuple, suspects)))
        known.update(first for first, lines in starts.items() if lines > 1)

    # The first plain row may be a header, so it does not show what the rows are like.
    body = [rows[at] for at in plain[1:][-_SAMPLE_ROWS:]] + certain[-_SAMPLE_ROWS:]
    sample = body or ([rows[top]] if _has_number(rows[top]) else suspects[-1:])
    width = len(body[-1] if body else rows[top])
    columns = [_kinds([row[at] for row in sample if len(row) > at]) for at in range(width)]
    numbered = bool(columns[0]) and "word" not in columns[0] and sample != suspects[-1:]
    header, above = rows[top], set(map(fold, rows.comments))

    def fits(row: list[str], at: int) -> bool:
        """Whether a line has the cells of a row, and is neither a header nor a remark."""
        cells = [_bare(row), *row[1:]]
        if len(row) != width or cells == header or not all(map(_suits, row, columns)):
            return False
        if known.isdisjoint(row):
            heads = fold("".join(row)) in above and not (at < top and (certain or _has_number(row)))
            return not (heads or " " in cells[0] or id_pairs(cells))
        return not any(known.isdisjoint((row[a], row[b])) for a, b in id_pairs(cells))

    def is_row(row: list[str], at: int) -> bool:
        familiar = not known.isdisjoint(row)
        if certain or at < top:
            return bool(certain) and (familiar or at > top)
        if any(cell.startswith(tuple(_MARKS)) for cell in row[1:]):
            return True
        # A row that was commented out starts like the others once the mark is gone.
        if numbered or not len(plain) or (_bare(row) in known and not is_number(_bare(row))):
            return False
        if familiar or _has_number(row):
            return True
        if spaced or width == 1 or any(" " in cell for cell in row):
            return False
        raise InputError(
            f"{rows.where(at)}: {shown(row)} could be a comment or a row. "
            f"{_AS_A_COMMENT} {_AS_A_ROW}"
        )

    keep, notes = ~marked, {}
    for row, at in zip(suspects, places, strict=True):
        if row[0] in known:
            keep[at] = True
        elif fits(row, at):
            keep[at] = kept = is_row(row, at)
            if kept not in notes and not (kept and certain):
                taken, mend = ("a row", _AS_A_COMMENT) if kept else ("a comment", _AS_A_ROW)
                notes[kept] = f"Took line {rows.lines[at]}, {shown(row)}, for {taken}. {mend}"
    rows, start = replace(rows, notes=tuple(notes.values())), int(keep.argmax())
    if keep[start:].all():
        return rows.after(start)
    return replace(rows, cells=rows.cells.filter(keep), lines=rows.lines[keep])


def _bare(row: list[str]) -> str:
    return row[0].lstrip(_MARKS)


def _has_number(row: list[str]) -> bool:
    return any(is_number(cell.lstrip(_MARKS)) for cell in row)


def _kinds(cells: list[str]) -> set[str]:
    """Which of numbers, codes such as P17, and words are among the cells, without their marks."""
    return {
        "number" if is_number(cell.lstrip(_MARKS)) else "code" if re.search(r"\d", cell) else "word"
        for cell in cells
        if cell.casefold() not in MISSING
    }


def _suits(cell: str, kinds: set[str]) -> bool:
    """Whether a cell is neither text in a column of numbers, nor a number in a column of text."""
    if kinds == {"number"}:
        return _kinds([cell]) <= kinds
    return not kinds or "number" in kinds or not is_number(cell)


def _in_plain_rows(rows: Rows, marked: NDArray[np.bool_], cells: set[str]) -> set[str]:
    """Those of `cells` that are also in a row with no mark."""
    wanted, found, done = pa.array(cells - {""}, pa.string()), set(), 0
    for chunk in rows.cells.chunks:
        plain = chunk.filter(~marked[done : done + len(chunk)]).flatten()
        found.update(pc.unique(plain.filter(pc.is_in(plain, wanted))).to_pylist())
        done += len(chunk)
    return found
