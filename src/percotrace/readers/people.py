"""The people in a table's columns of ids, as vertices."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from percotrace.readers import labels
from percotrace.readers.columns import Columns
from percotrace.readers.missing_ids import find_missing_ids
from percotrace.readers.options import Options, counted, shown


class People(NamedTuple):
    """The id of each vertex, and the two vertices of each row that is `complete`.

    A row that names nobody on one side is not complete. None stands for all the rows.
    """

    ids: labels.Ids
    sides: NDArray[np.uint32]
    complete: NDArray[np.bool_] | None
    notes: list[str]


def find_people(table: Columns, parts: Sequence[tuple[int, int]], options: Options) -> People:
    """`parts` has two columns for each part of an id, such as a household and a member."""
    names, sides, absent, notes = _part(table, parts[0], options)
    for pair in parts[1:]:
        more, other_sides, other_absent, other_notes = _part(table, pair, options)
        keys, vertex = labels.number_integers(
            sides.ravel().astype(np.int64) * len(more) + other_sides.ravel()
        )
        first, second = np.divmod(keys, len(more))
        texts = names.take(first).cast(pa.string()), more.take(second).cast(pa.string())
        names, sides = pc.binary_join_element_wise(*texts, "+"), vertex.reshape(2, -1)
        absent, notes = absent[first] | other_absent[second], notes + other_notes
    if not absent.any():
        return People(labels.to_ids(names), sides, None, notes)
    complete = ~(absent[sides[0]] | absent[sides[1]])
    vertex = (~absent).cumsum(dtype=np.uint32) - np.uint32(1)
    return People(labels.to_ids(names.filter(~absent)), vertex[sides[:, complete]], complete, notes)


def _part(
    table: Columns, pair: tuple[int, int], options: Options
) -> tuple[pa.Array, NDArray[np.uint32], NDArray[np.bool_], list[str]]:
    names, sides = labels.number_labels(table, pair, options.markers)
    missing_ids, notes = find_missing_ids(names, sides, table, options)
    absent = np.zeros(len(names), dtype=bool)
    if missing_ids:
        absent[missing_ids] = True
        taken = names.take(missing_ids).cast(pa.string()).to_pylist()
        markers = " and ".join(shown(each) if each else "a blank" for each in taken)
        rows = counted(int(absent[sides].any(axis=0).sum()), "row")
        mend = " `missing` settles which ids do." if options.missing is None else ""
        notes.append(f"Took {markers} to mean nobody, so there is no contact in {rows}.{mend}")
    return names, sides, absent, notes + labels.slips(names.filter(~absent))
