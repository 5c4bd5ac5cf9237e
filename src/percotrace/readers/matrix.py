"""Adjacency matrices: in a table, or from NumPy or SciPy."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from percotrace.base.errors import InputError
from percotrace.readers import sizes
from percotrace.readers.cells import is_number, is_word, to_amounts, to_numbers
from percotrace.readers.column_names import id_pairs
from percotrace.readers.columns import Rows
from percotrace.readers.contacts import Contacts
from percotrace.readers.labels import in_order, ranks
from percotrace.readers.options import Options, shown, spell
from percotrace.readers.titles import MAX_TITLE_ROWS

# No list of contacts has this many columns of numbers and exactly as many rows.
_SURELY_A_MATRIX = 12


def from_sparse(
    matrix: Any,
    name: str,
    notes: Sequence[str],
    options: Options,
    labels: Sequence[str] | None = None,
    first_id: int = 1,
) -> Contacts:
    """The contacts in a matrix of weights. Without `labels`, ids count up from `first_id`."""
    from scipy import sparse

    options.refuse(
        name, "a matrix", "columns", "missing", "keep", *([] if options.unweighted else ["weight"])
    )
    check_shape(matrix.shape, name)
    if matrix.dtype.kind not in "biuf":
        raise InputError(f"{name}: the matrix holds {matrix.dtype}, not real numbers.")
    matrix = sparse.csr_array(matrix.astype(np.float64))
    matrix.sum_duplicates()
    matrix.eliminate_zeros()
    symmetric = (matrix != matrix.T).nnz == 0
    # The two halves of a symmetric matrix are one contact, whose weight must not count twice.
    entries = sparse.triu(matrix, format="coo") if symmetric else matrix.tocoo()
    u, v, weights = entries.row, entries.col, entries.data
    wrong = ~np.isfinite(weights) | ((weights < 0) & (not options.unweighted))
    if wrong.any():
        at = wrong.argmax()
        raise InputError(
            f"{name}: row {u[at] + 1}, column {v[at] + 1} of the matrix is {weights[at]:g}, but "
            "a weight is a number from 0 up. "
            f"Mend it, or ignore signs with {spell('weight', 'none')}."
        )
    ids = np.arange(first_id, first_id + matrix.shape[0])
    if labels is not None:
        vertex = ranks(labels)
        u, v, ids = vertex[u], vertex[v], in_order(labels, vertex)
    notes = [
        *notes,
        "The matrix is symmetric."
        if symmetric
        else "The matrix is not symmetric: an entry in either direction is a contact.",
    ]
    return Contacts(
        name, matrix.shape[0], u, v, None if options.unweighted else weights, tuple(notes), ids
    )


def check_shape(shape: tuple[int, ...], name: str) -> None:
    """Refuse a matrix that is not square, or is too large."""
    if len(shape) != 2 or shape[0] != shape[1]:
        raise InputError(
            f"{name}: the matrix is {' × '.join(map(str, shape))}, "
            "but an adjacency matrix is square."
        )
    sizes.check_count(shape[0], "vertices", name)


def find_matrix(rows: Rows, options: Options) -> Contacts | None:
    """Read a table as an adjacency matrix, if it clearly is one."""
    width = rows.usual_size
    if options.columns is not None or options.weight_column is not None:
        return None
    if width < 3 or len(rows) > width + MAX_TITLE_ROWS:
        return None
    width = rows.width
    if any(id_pairs(rows[row]) for row in range(min(len(rows), 5)) if width < _SURELY_A_MATRIX):
        return _labelled(rows, width - 1, options) if not rows[0][0] else None
    found = (
        _labelled(rows, width - 1, options)
        or _unlabelled(rows, width, 0, options)
        or _unlabelled(rows, width - 1, 1, options)
    )
    if (
        found is None
        and width >= _SURELY_A_MATRIX
        and all(map(is_number, rows[len(rows) // 2][1:width]))
    ):
        rows.after(1).check_width(width)
        if abs(len(rows) - width) <= 1:
            _entries(rows.after(1), 1, width - 1, strict=True)
        raise InputError(
            f"{rows.name}: {len(rows):,} rows of {width:,} numbers are not a square matrix; the "
            f"file may be cut short. If they are contacts, name the ids, "
            f"as in {spell('columns', [1, 2])}."
        )
    return found


def _labelled(rows: Rows, size: int, options: Options) -> Contacts | None:
    """A matrix with the same labels along its top and down its side, in any order."""
    above = len(rows) - size - 1
    if size < 2 or above < 0 or options.header is False or not _are_titles(rows, above):
        return None
    top, body = rows[above][: size + 1], rows.after(above + 1)
    labels, side = top[-size:], body.column(0).to_pylist()
    if len(set(labels)) < size or set(labels) != set(side):
        return None
    # The first row of a symmetric matrix with no labels equals its first column too.
    numeric_corner = len(top) > size and is_number(top[0]) and not options.header
    matrix = _entries(body, 1, size, strict=size > 2 and not numeric_corner)
    if matrix is None or (numeric_corner and size < 3):
        return None
    if numeric_corner and matrix.max() > 1:
        if labels != [str(number) for number in range(1, size + 1)]:
            return None
        raise InputError(
            f"{rows.where(above)}: {shown(top)} could be labels or weights. "
            f"Say which with {spell('header', True)} or {spell('header', False)}."
        )
    place = {label: row for row, label in enumerate(side)}
    matrix = matrix[[place[label] for label in labels]]
    note = f"It is an adjacency matrix of {size:,} people, labelled along its top and side."
    return from_sparse(matrix, rows.name, [*rows.notes, note], options, labels)


def _unlabelled(rows: Rows, size: int, margin: int, options: Options) -> Contacts | None:
    """A square of numbers, perhaps after a `margin` of labels or below a row of them."""
    above = len(rows) - size
    if size < 3 or above < 0:
        return None
    body, labels = rows.after(above), None
    if above and not _is_title(rows[above - 1], size):
        labels = rows[above - 1][: size + margin][-size:]
        if len(set(labels)) < size or options.header is False:
            return None
        above -= 1
    if options.header and labels is None:
        return None
    if margin:
        labels = body.column(0).to_pylist()
    if not _are_titles(rows, above) or (labels and len(set(labels)) < size):
        return None
    matrix = _entries(body, margin, size, strict=False)
    if matrix is None:
        return None
    binary, hollow = (matrix.data == 1).all(), not matrix.diagonal().any()
    symmetric = (matrix != matrix.T).nnz == 0
    if labels is None:
        clear = binary or hollow or (symmetric and size > 3) or size >= _SURELY_A_MATRIX
    elif all(map(is_number, labels)):
        clear = binary or (hollow and symmetric) or (hollow and size >= _SURELY_A_MATRIX)
    else:
        clear = binary or (hollow and symmetric) or size >= _SURELY_A_MATRIX
    if not clear:
        return None
    labelled = "down its side" if margin else "along its top"
    note = f"It is an adjacency matrix of {size:,} people, " + (
        f"labelled {labelled}." if labels else "with no labels."
    )
    return from_sparse(matrix, rows.name, [*rows.notes, note], options, labels)


def _is_title(row: list[str], size: int) -> bool:
    filled = list(filter(None, row))
    return len(filled) != size and len(filled) != size + 1 and is_word(filled[0])


def _are_titles(rows: Rows, count: int) -> bool:
    return all(is_word(next(filter(None, rows[row]))) for row in range(count))


def _entries(body: Rows, margin: int, size: int, *, strict: bool) -> Any:
    """The numbers as a sparse matrix. A bad cell is an error if `strict`, and else gives None."""
    from scipy import sparse

    if strict:
        body.check_width(margin + size)
    elif (body.sizes < margin + size).any() or (body.extents > margin + size).any():
        return None
    blocks, done = [], 0
    for chunk in filter(len, body.cells.chunks):
        cells = pc.list_slice(chunk, margin, margin + size).flatten()
        cells = pc.if_else(pc.equal(cells, ""), "0", cells)
        # People leave the diagonal blank, or put a dash or NA there.
        diagonal = np.zeros((len(chunk), size), dtype=bool)
        own = np.arange(done, min(done + len(chunk), size))
        diagonal[own - done, own] = True
        filler = pc.is_in(cells, pa.array(["-", "NA", "NaN", "nan", "x", "X"]))
        cells = pc.if_else(pc.and_(filler, pa.array(diagonal.ravel())), "0", cells)
        values = to_numbers(cells)
        if not np.isfinite(values).all():
            if not strict:
                return None
            to_amounts(cells, lambda at: body.where(done + at // size), "the entry")  # noqa: B023
        blocks.append(sparse.csr_array(values.reshape(-1, size)))
        done += len(chunk)
    return sparse.vstack(blocks, format="csr")
