"""Rows of cells as a file has them, and the table of columns that they make."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from percotrace.base.errors import InputError, suggest
from percotrace.readers import sizes
from percotrace.readers.column_names import fold
from percotrace.readers.options import Column, counted, position, shown

ROW = pa.list_(pa.string())
_MAX_COLUMNS_AT_ONCE = 16


@dataclass
class Rows:
    """The rows of a text file or a sheet that are neither blank nor comments, as trimmed text.

    `lines` has each row's number in the file, and `comments` the comments above the first row.
    """

    name: str
    cells: pa.ChunkedArray
    lines: NDArray[np.int32]
    notes: tuple[str, ...]
    comments: tuple[str, ...] = ()
    unit: str = "line"

    def __len__(self) -> int:
        return len(self.lines)

    def __getitem__(self, row: int) -> list[str]:
        return self.cells[row].as_py()

    @cached_property
    def sizes(self) -> NDArray[np.int32]:
        """The number of cells in each row."""
        return pc.list_value_length(self.cells).to_numpy()

    @cached_property
    def usual_size(self) -> int:
        """The commonest number of cells in the later rows, where there are no titles."""
        counts = np.bincount(self.sizes[(len(self) - 1) // 2 :])
        return len(counts) - 1 - int(counts[::-1].argmax())

    @cached_property
    def extents(self) -> NDArray[np.int32]:
        """The number of cells in each row, without empty ones at the right."""
        extents = [np.empty(0, dtype=np.int32)]
        for chunk in filter(len, self.cells.chunks):
            offsets = chunk.offsets.to_numpy() - chunk.offsets[0].as_py()
            filled = pc.binary_length(chunk.flatten()).to_numpy() > 0
            places = np.arange(1, len(filled) + 1, dtype=np.int32) * filled
            extents.append(np.maximum.reduceat(places, offsets[:-1]) - offsets[:-1])
        return np.concatenate(extents)

    @cached_property
    def width(self) -> int:
        """The number of columns, without empty ones at the right."""
        return int(self.extents[self.extents <= self.usual_size].max(initial=1))

    def column(self, index: int) -> pa.ChunkedArray:
        """One cell of each row, empty where the row is too short."""
        return pa.chunked_array([_column(chunk, index) for chunk in self.cells.chunks], pa.string())

    def into_table(self, start: int, width: int) -> "Columns":
        """The rows from `start` on, as columns. This uses the rows up."""
        sizes.check_count(width, "columns", self.name)
        rest = self.after(start)
        lines = rest.lines
        if width > _MAX_COLUMNS_AT_ONCE:
            return Columns(self.name, width, cache(rest.column), lines, None, self.notes, self.unit)
        # Each block is freed once it is cut into columns, so the cells are never held twice.
        blocks = rest.cells.chunks[::-1]
        self.cells = rest.cells = pa.chunked_array([], ROW)
        pieces: list[list[pa.Array]] = [[] for _ in range(width)]
        while blocks:
            block = blocks.pop()
            for index, column in enumerate(pieces):
                # A copy sheds the spare room that take leaves in its buffers.
                column.append(pa.concat_arrays([_column(block, index)]))
        columns = [pa.chunked_array(column, pa.string()) for column in pieces]
        return Columns(self.name, width, columns.__getitem__, lines, None, self.notes, self.unit)

    def after(self, count: int) -> "Rows":
        """All but the first `count` rows."""
        return replace(self, cells=self.cells[count:], lines=self.lines[count:]) if count else self

    def where(self, row: int) -> str:
        """The start of a message about a row."""
        return f"{self.name}, {self.unit} {self.lines[row]}"

    def check_width(self, width: int) -> None:
        """Refuse a row with too few cells, or with something beyond the last column."""
        wrong = (self.sizes < width) | (self.extents > width)
        if wrong.any():
            row = int(wrong.argmax())
            mend = (
                "Complete or remove it; the file may be cut short."
                if self.sizes[row] < width
                else "Put quotes round a cell that holds the separator."
            )
            if len(np.unique(self.sizes)) > 2:
                mend += " If the file is an adjacency list, end its name in .adjlist."
            raise InputError(
                f"{self.where(row)}: {shown(self[row])} has {counted(self.sizes[row], 'cell')}, "
                f"but the table has {counted(width, 'column')}. {mend}"
            )


@dataclass(frozen=True)
class Columns:
    """Columns of equal length, fetched on demand. `names` is None if there is no header."""

    name: str
    width: int
    column: Callable[[int], pa.ChunkedArray]
    lines: Sequence[int] | NDArray[np.int32]
    names: Sequence[str] | None
    notes: tuple[str, ...]
    unit: str = "line"

    def __len__(self) -> int:
        return len(self.lines)

    def where(self, row: int) -> str:
        """The start of a message about a row."""
        return f"{self.name}, {self.unit} {self.lines[row]}"

    def title(self, index: int) -> str:
        """A column as notes and messages call it."""
        named = self.names and self.names[index]
        return f"{index + 1} ({named})" if named else str(index + 1)

    def text(self, index: int) -> pa.ChunkedArray:
        """A column of any type as text."""
        cells = self.column(index)
        if pa.types.is_nested(cells.type) or pa.types.is_binary(cells.type):
            return pa.chunked_array([pa.repeat("", len(cells))])
        return cells.cast(pa.string()).fill_null("")

    def row(self, row: int) -> list[str]:
        """The cells of one row, as text."""
        return [self.text(at)[row].as_py() for at in range(self.width)]

    def find(self, column: Column) -> int:
        """The index of a column that the user gave by position or by name."""
        if (place := position(column)) is not None:
            if not 1 <= place <= self.width:
                raise InputError(
                    f"{self.name}: there is no column {place}. "
                    f"The table has {counted(self.width, 'column')}, numbered from 1."
                )
            return place - 1
        if not self.names:
            raise InputError(
                f"{self.name}: there is no header, so no column is called {column!r}. "
                "Give its position, from 1."
            )
        found = [index for index, name in enumerate(self.names) if name == column] or [
            index for index, name in enumerate(self.names) if fold(name) == fold(str(column))
        ]
        if len(found) > 1:
            raise InputError(
                f"{self.name}: {len(found)} columns are called {column!r}. Give a position, from 1."
            )
        if not found:
            hint = suggest(str(column), [" ".join(name.split()) for name in self.names[:30]])
            raise InputError(f"{self.name}: no column is called {column!r}. {hint}")
        return found[0]

    def without_first_row(self, names: Sequence[str]) -> "Columns":
        """The table that is left when its first row is the header."""
        column = self.column
        return replace(self, column=lambda at: column(at)[1:], lines=self.lines[1:], names=names)

    def keep(self, wanted: NDArray[np.bool_]) -> "Columns":
        """The rows where `wanted` is true."""
        column, lines = self.column, np.asarray(self.lines)[wanted]
        return replace(self, column=cache(lambda at: column(at).filter(wanted)), lines=lines)

    def noting(self, *notes: str) -> "Columns":
        """The same table with more notes."""
        return replace(self, notes=(*self.notes, *notes))


def _column(rows: pa.ListArray, index: int) -> pa.Array:
    offsets = rows.offsets.to_numpy()
    wanted = offsets[:-1] + index
    return rows.values.take(pa.array(wanted, mask=wanted >= offsets[1:])).fill_null("")
