"""Graphs that list their vertices and give their edges attributes."""

from array import array
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence

import numpy as np
import pyarrow as pa

from percotrace.base.errors import InputError, suggest
from percotrace.readers.bounds import home_rows
from percotrace.readers.cells import to_weights
from percotrace.readers.columns import Columns
from percotrace.readers.contacts import Contacts
from percotrace.readers.labels import in_order, label_text, ranks
from percotrace.readers.options import Options, counted, shown

DIRECTED = "The directions of edges are ignored."


class Declarations:
    """The nodes and edges of a GraphML, GEXF or GML file, gathered as its parser meets them."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.index: dict[str, int] = {}
        self.names: dict[int, str | None] = {}  # of every node that is declared
        self.ends = array("q")
        self.lines = array("q")
        self.values: dict[str, dict[int, str]] = defaultdict(dict)
        self.defaults: dict[str, str] = {}

    def add_node(self, id_: str, name: str | None) -> int:
        vertex = self.index.setdefault(id_, len(self.index))
        self.names[vertex] = name
        return vertex

    def add_edge(self, source: str, target: str, line: int) -> int:
        self.ends.extend(self.index.setdefault(end, len(self.index)) for end in (source, target))
        self.lines.append(line)
        return len(self.lines) - 1

    def contacts(self, notes: list[str], options: Options, prefix: str = "") -> Contacts:
        """The graph. Ids are sorted without the `prefix` that they all have."""
        name, ids = self.name, list(self.index)
        for vertex in set(range(len(ids))) - set(self.names) if self.names else ():
            line = self.lines[self.ends.index(vertex) // 2]
            raise InputError(f"{name}, line {line}: no node has the id {shown(ids[vertex])}.")
        names = [self.names.get(vertex) for vertex in range(len(ids))]
        keys = best_labels([each.removeprefix(prefix) for each in ids], names) if prefix else None

        def where(edge: int) -> str:
            return f"{name}, line {self.lines[edge]}"

        def values(key: str) -> list[str | None]:
            given, default = self.values[key], self.defaults.get(key)
            return [given.get(edge, default) for edge in range(len(self.lines))]

        labels, attributes = best_labels(ids, names), ({*self.values, *self.defaults}, values)
        return declared_contacts(name, labels, self.ends, attributes, notes, options, where, keys)


def best_labels(ids: Sequence[object], names: Sequence[object]) -> list[str]:
    """The vertices' names if each has its own, since an edge list would use those; else the ids."""
    texts = [label_text(name) for name in names if name is not None]
    return texts if len(set(texts)) == len(ids) else [label_text(each) for each in ids]


def declared_contacts(
    name: str,
    labels: Sequence[str],
    ends: Sequence[int],
    attributes: tuple[Iterable[str], Callable[[str], Sequence[object]]],
    notes: Sequence[str],
    options: Options,
    where: Callable[[int], str] | None = None,
    keys: Sequence[str] | None = None,
) -> Contacts:
    """Contacts from `ends`, which has two indices into `labels` for each edge in turn.

    `attributes` has their names, and a function from a name to its value or None for each edge.
    Vertices are sorted by their labels, or by their `keys`.
    """
    pairs = np.asarray(ends, dtype=np.int64).reshape(-1, 2)
    notes, amounts, names, values_of = list(notes), None, sorted(attributes[0]), attributes[1]

    def column(index: int) -> pa.ChunkedArray:
        texts = [None if each is None else str(each) for each in values_of(names[index])]
        return pa.chunked_array([texts], pa.string())

    table = Columns(name, len(names), column, range(1, len(pairs) + 1), names, (), "edge")
    home = home_rows(table, options) if names else None
    wanted = "weight" if options.weight is None else str(options.weight)
    alike = [each for each in names if each.casefold() == wanted.casefold()]
    if options.weight_column is not None and not alike:
        hint = suggest(wanted, names) if names else "The edges have no attributes."
        raise InputError(f"{name}: no edge attribute is called {wanted!r}. {hint}")
    if alike and not options.unweighted:
        cells = column(names.index(attribute := wanted if wanted in alike else alike[0]))

        def between(edge: int) -> str:
            return f"{name}, edge from {labels[pairs[edge, 0]]!r} to {labels[pairs[edge, 1]]!r}"

        amounts = to_weights(cells.fill_null("1"), where or between)
        notes.append(f"Weights are the edge attribute {attribute!r}.")
        if missing := cells.null_count:
            notes.append(f"Gave weight 1 to {counted(missing, 'edge')} without one.")
    vertex = ranks(keys or labels)
    u, v = vertex[pairs].T
    return Contacts(name, len(labels), u, v, amounts, tuple(notes), in_order(labels, vertex), home)
