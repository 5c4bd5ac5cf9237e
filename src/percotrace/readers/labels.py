"""Who is who: which ids are the same person, and the order in which people are numbered."""

import numbers
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence
from contextlib import suppress
from decimal import Decimal
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from percotrace.base.errors import InputError
from percotrace.readers.columns import Columns
from percotrace.readers.delimited import FORMULA_ERROR
from percotrace.readers.distinct import distinct
from percotrace.readers.options import WARNING, shown

_BLOCK = 1 << 16
_INTEGER = r"^-?[0-9]{1,18}$"
_FLOAT = r"^-?[0-9]+(?:\.[0-9]+|(?:\.[0-9]+)?[eE][+-][0-9]{1,2})$"
# A spreadsheet shows a long number as 1.23457E+11, and saves what it shows.
_ROUNDED = r"^[0-9](?:[.,][0-9]{1,5})?E\+(?:1[1-9]|[2-9][0-9])$"
_BETWEEN = r"[,;|&/]|[0-9] +\S| and "
# Full-width letters and digits, the no-break space and the zero-width space.
_PLAIN_FORMS = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)} | {0xA0: 0x20, 0x200B: None}

Indices = NDArray[np.integer]
Ids = NDArray[Any]


def label_text(label: object) -> str:
    """Any label as the text that a file would have for it."""
    if isinstance(label, str):
        return label.encode(errors="backslashreplace").decode()
    if isinstance(label, bool | np.bool_):
        return str(bool(label))
    if isinstance(label, numbers.Integral):
        return str(int(label))
    if isinstance(label, float | np.floating) and float(label).is_integer():
        return str(int(label))
    if isinstance(label, tuple):
        return f"({', '.join(map(label_text, label))})"
    if isinstance(label, frozenset):
        return f"{{{', '.join(sorted(map(label_text, label)))}}}"
    # An address in memory differs from run to run, so it must not set the order.
    return re.sub(r" at 0x[0-9a-fA-F]+", "", str(label))


def distinct_texts(labels: Iterable[object]) -> dict[object, str]:
    """A text for each label that keeps apart what Python keeps apart, such as 1 and "1"."""
    texts: dict[object, str] = {}
    uses: Counter[str] = Counter()
    for label in sorted(dict.fromkeys(labels), key=lambda each: type(each).__name__):
        text = label_text(label)
        uses[text] += 1
        texts[label] = text if uses[text] == 1 else f"{text} #{uses[text]}"
    return texts


def ranks(labels: pa.Array | Sequence[str]) -> NDArray[np.uint32]:
    """Each label's vertex number: integers come first, by value, and then text by code point."""
    text = labels if isinstance(labels, pa.Array) else _tidy(pa.array(labels, pa.string()))
    value = pc.if_else(pc.match_substring_regex(text, _INTEGER), text, None).cast(pa.int64())
    keys = [("value", "ascending"), ("text", "ascending")]
    if value.null_count == len(text):
        del keys[0]
    order = pc.sort_indices(pa.table({"value": value, "text": text}), sort_keys=keys).to_numpy()
    rank = np.empty(len(order), dtype=np.uint32)
    rank[order] = np.arange(len(order), dtype=np.uint32)
    return rank


def in_order(labels: Sequence[str], vertex: Indices) -> Ids:
    """The id of each vertex, given the vertex of each label."""
    return to_ids(pa.array(labels, pa.string()).take(vertex.argsort()))


def to_ids(labels: pa.Array) -> Ids:
    """Labels in the compact form that a Graph keeps."""
    if pa.types.is_integer(labels.type):
        return labels.to_numpy()
    ids = np.empty(len(labels), dtype=np.dtypes.StringDType())
    # A Python string takes four times the room of NumPy's, so only a block of them is made.
    for start in range(0, len(ids), _BLOCK):
        ids[start : start + _BLOCK] = labels[start : start + _BLOCK].to_numpy(zero_copy_only=False)
    return ids


def number_labels(
    table: Columns, pair: tuple[int, int], markers: list[str]
) -> tuple[pa.Array, NDArray[np.uint32]]:
    """The ids in two columns, sorted, and each column as places among them."""
    columns = [_ids(table, at) for at in pair]
    if (integers := _plain_integers(columns)) is not None:
        people, vertex = number_integers(integers)
        return pa.array(people), vertex.reshape(2, -1)
    typed, spelling = distinct(
        [chunk.cast(pa.string()) for each in columns for chunk in each.chunks]
    )
    labels = _tidy(typed)
    _refuse_non_ids(labels, spelling, table, pair, markers)
    labels = _whole_numbers(labels)
    if labels.equals(typed):
        vertex = ranks(labels)
    else:
        merged = labels.dictionary_encode()
        vertex = ranks(merged.dictionary)[merged.indices.to_numpy()]
        # An id that the file always spells in one way keeps its own accents and letter forms.
        own = (np.bincount(vertex) == 1)[vertex] & ~pc.string_is_ascii(typed).to_numpy(False)
        labels = pc.if_else(own, typed, labels)
    label_of = np.empty(int(vertex.max()) + 1, dtype=np.int64)
    label_of[vertex] = np.arange(len(vertex))
    return labels.take(label_of), vertex[spelling].reshape(2, -1)


def _ids(table: Columns, at: int) -> pa.ChunkedArray:
    cells = table.column(at)
    if pa.types.is_nested(cells.type):
        raise InputError(f"{table.name}: column {table.title(at)} holds lists, not ids.")
    if pa.types.is_floating(cells.type):
        cells = pc.if_else(pc.is_nan(cells), None, cells)
        with suppress(pa.ArrowInvalid):  # Fractions stay as they are.
            cells = cells.cast(pa.int64())
    return cells.cast(pa.string()).fill_null("") if cells.null_count else cells


def _plain_integers(columns: list[pa.ChunkedArray]) -> NDArray[np.int64] | None:
    """All the ids as integers, if nothing is lost by that: 007 is not 7."""
    pieces = []
    for chunk in (chunk for column in columns for chunk in column.chunks):
        is_text = pa.types.is_string(chunk.type) or pa.types.is_large_string(chunk.type)
        if is_text:
            padded = pc.and_(pc.starts_with(chunk, "0"), pc.not_equal(chunk, "0"))
            if not pc.all(pc.and_not(pc.ascii_is_decimal(chunk), padded), min_count=0).as_py():
                return None
        elif not pa.types.is_integer(chunk.type):
            return None
        try:
            pieces.append(chunk.cast(pa.int64()).to_numpy())
        except pa.ArrowInvalid:
            return None
    ids = np.concatenate(pieces)
    return ids if ids.min() > -(10**18) and ids.max() < 10**18 else None


def number_integers(ids: NDArray[np.int64]) -> tuple[Ids, NDArray[np.uint32]]:
    """The distinct integers in order, and the place of each of `ids`, which are overwritten."""
    least = ids.min()
    ids -= least
    if ids.max() < 2 * len(ids):
        present = np.zeros(ids.max() + 1, dtype=bool)
        present[ids] = True
        return np.flatnonzero(present) + least, (present.cumsum(dtype=np.uint32) - 1)[ids]
    encoded = pa.array(ids).dictionary_encode()
    people = encoded.dictionary.to_numpy()
    order = people.argsort()
    return people[order] + least, order.argsort().astype(np.uint32)[encoded.indices.to_numpy()]


def _tidy(labels: pa.Array) -> pa.Array:
    """Remove differences that cannot be seen: padding, and how accents and spaces are stored."""
    labels = pc.utf8_trim_whitespace(labels)
    accented = pc.invert(pc.string_is_ascii(labels))
    composed = [
        unicodedata.normalize("NFC", label).translate(_PLAIN_FORMS)
        for label in labels.filter(accented).to_pylist()
    ]
    if not composed:
        return labels
    return pc.replace_with_mask(labels, accented, pa.array(composed, pa.string()))


def _whole_numbers(labels: pa.Array) -> pa.Array:
    """Write 7.0 and 7e+00 as 7, unless other ids such as 7.1 show that the point matters."""
    floats = pc.match_substring_regex(labels, _FLOAT)
    values = [Decimal(label) for label in labels.filter(floats).to_pylist()]
    if not values or any(value != value.to_integral_value() for value in values):
        return labels
    return pc.replace_with_mask(labels, floats, pa.array([str(int(value)) for value in values]))


def _refuse_non_ids(
    labels: pa.Array, spelling: Indices, table: Columns, pair: tuple[int, int], markers: list[str]
) -> None:
    problems = {
        r"^\{(?:\}$|'\w+':)": "has networkx's attributes {}. Save the graph with write_edgelist",
        FORMULA_ERROR: "has the spreadsheet error {}. Mend the row, or list it in `missing`",
        _ROUNDED: "has {}, an id that a spreadsheet has rounded. Export the ids as text",
        r"\n": "has a line break in the id {}. Look for a stray quote",
        _lists_of_ids(labels): "has {}, several ids in one cell. Give each contact its own row",
    }
    if not pc.any(pc.match_substring_regex(labels, "|".join(problems))).as_py():
        return
    labels = pc.if_else(pc.is_in(labels, pa.array(markers, pa.string())), "", labels)
    for pattern, problem in problems.items():
        wrong = pc.match_substring_regex(labels, pattern).to_numpy(False)[spelling].reshape(2, -1)
        if wrong.any():
            row = int(wrong.any(axis=0).argmax())
            side = int(wrong[:, row].argmax())
            label = shown(labels[spelling[side * len(table) + row]].as_py())
            where = f"{table.where(row)}: column {table.title(pair[side])}"
            raise InputError(f"{where} {problem.format(label)}.")


def shapes(labels: pa.Array, rough: bool = False) -> list[str]:
    """Each label without its particular digits, or if `rough` without its letters either."""
    masked = pc.replace_substring_regex(labels, r"\pL+", "a") if rough else labels
    return pc.replace_substring_regex(masked, r"\d+", "9").to_pylist()


def _lists_of_ids(labels: pa.Array) -> str:
    """A pattern for labels such as "3, 4", whose every part is written as the other ids are."""
    suspects, found = labels.filter(pc.match_substring_regex(labels, _BETWEEN))[:100], ["a^"]
    known = set(shapes(labels[:_BLOCK])) - {""} if len(suspects) else set()
    for label, shape in zip(suspects.to_pylist(), shapes(suspects), strict=True):
        parts = re.split(r"\s*(?:[,;|&/]| and |(?<=9) )\s*", shape.strip("[]"))
        if len(parts) > 1 and known >= {*parts} and not re.fullmatch(r"\d\d?,\d{3}", label):
            found.append(f"^{re.escape(label)}$")
    return "|".join(found)


def slips(labels: pa.Array) -> list[str]:
    """Warnings on ids that are taken as typed, but may be slips."""
    notes: list[str] = []
    if pa.types.is_integer(labels.type):
        return notes
    words = labels.filter(pc.invert(pc.match_substring_regex(labels, _INTEGER)))
    if 0 < len(words) <= len(labels) // 4:
        notes.append(
            f"{WARNING}Most ids are whole numbers, but not {shown(pc.min(words).as_py())}."
        )
    loose = pc.utf8_lower(pc.ascii_rtrim(pc.ascii_ltrim(labels, "0"), "."))
    if loose.equals(labels):
        return notes
    counts = pc.value_counts(loose)
    shared = counts.field("values").filter(pc.greater(counts.field("counts"), 1))
    if len(shared):
        a, b = sorted(labels.filter(pc.equal(loose, pc.min(shared))).to_pylist())[:2]
        notes.append(f"{WARNING}Ids that look alike, as {a!r} and {b!r} do, are different people.")
    return notes
