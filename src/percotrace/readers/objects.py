"""Networks that are Python objects: graphs, matrices, DataFrames and lists of pairs."""

import numbers
import sys
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np

from percotrace.base.errors import InputError
from percotrace.readers.contacts import Contacts
from percotrace.readers.declared import DIRECTED, best_labels, declared_contacts
from percotrace.readers.edge_list import from_table
from percotrace.readers.frames import frame_table
from percotrace.readers.labels import distinct_texts, label_text
from percotrace.readers.matrix import from_sparse
from percotrace.readers.options import TABLE_OPTIONS, Options


def from_object(source: Any, options: Options) -> Contacts:
    """The contacts in any object that holds a network."""
    kind = type(source).__name__
    options.refuse(kind, "this object", "header", "sheet")
    if _is_instance(source, "pandas", "DataFrame"):
        return _from_frame(source, "DataFrame", options)
    for module, read in (("networkx", _from_networkx), ("igraph", _from_igraph)):
        if _is_instance(source, module, "Graph"):
            options.refuse(kind, "this object", *TABLE_OPTIONS)
            return read(source, options)
    if any(_is_instance(source, "scipy.sparse", each) for each in ("sparray", "spmatrix")):
        return from_sparse(source, "sparse matrix", ["Read from SciPy."], options, first_id=0)
    if isinstance(source, np.ndarray) and source.ndim == 2:
        return _from_array(np.asarray(source), options)
    listed = isinstance(source, Iterable) and not isinstance(source, dict | bytes)
    rows = list(source) if listed and getattr(source, "shape", None) != () else []
    if kind.endswith("DegreeView") or (rows and isinstance(rows[0], numbers.Real)):
        raise InputError(f"A {kind} of numbers is not a network. For degrees, use Table(degrees).")
    if not rows or not all(isinstance(row, tuple | list | np.ndarray) for row in rows):
        raise InputError(
            f"{'This' if listed else 'A'} {kind} is not a network. Give a list of pairs, a "
            "networkx or igraph graph, an adjacency matrix, or a DataFrame."
        )
    if kind.endswith(("EdgeView", "EdgeDataView")) and options.missing is None:
        options = replace(options, missing="none")  # Every node of a networkx graph is a person.
    if len(set(map(len, rows))) > 1:
        odd = next(at for at, row in enumerate(rows) if len(row) != len(rows[0]))
        raise InputError(f"list, row {odd + 1}: its length is not that of the first. Give pairs.")
    import pandas as pd

    # networkx's triples end in attributes or a weight. Three whole numbers may start with a time.
    thirds = {type(row[2]) for row in rows if isinstance(row, tuple) and len(row) == 3}
    if thirds == {dict}:
        rows = [(u, v, data.get("weight", 1)) for u, v, data in rows]
    weighted = any(issubclass(each, dict | float) for each in thirds)
    names = ["source", "target", "weight"] if weighted else None
    frame = pd.DataFrame(map(tuple, rows), columns=names, dtype=object).infer_objects()
    return _from_frame(frame, "list", options)


def _from_array(array: Any, options: Options) -> Contacts:
    import pandas as pd

    rows, width = array.shape
    # Two pairs are square too.
    square = rows == width and (width != 2 or not (array.diagonal().any() or array[0, 1] < 0))
    if array.dtype.kind in "biuf" and options.columns is None and (square or width > 4):
        return from_sparse(array, "array", ["Read from NumPy."], options, first_id=0)
    return from_table(frame_table(pd.DataFrame(array), "array"), options)


def _from_frame(frame: Any, name: str, options: Options) -> Contacts:
    # Two pairs with the default labels 0 and 1 look like a matrix, but are not one.
    size = frame.shape[1]
    square = len(frame) == size and size > 1 and list(frame.columns) != [0, 1]
    if square and options.columns is None and frame.index.is_unique and frame.columns.is_unique:
        numeric = all(kind.kind in "biuf" for kind in frame.dtypes)
        if numeric and set(frame.index) == set(frame.columns):
            values = frame.loc[frame.columns].to_numpy(dtype=np.float64, na_value=np.nan)
            if list(frame.columns) != list(range(size)) or (values == values.T).all():
                labels = [label_text(label) for label in frame.columns]
                note = f"Read the {name} as an adjacency matrix."
                return from_sparse(values, name, [note], options, labels)
    return from_table(frame_table(frame, name), options)


def _from_networkx(graph: Any, options: Options) -> Contacts:
    name, texts = "networkx graph", distinct_texts(graph)
    index = {node: at for at, node in enumerate(texts)}
    ends = [index[end] for edge in graph.edges() for end in edge]
    keys = {key for *_, data in graph.edges(data=True) for key in data if isinstance(key, str)}
    attributes = keys, lambda key: [value for *_, value in graph.edges(data=key)]
    notes = ["Read from networkx.", *[DIRECTED] * graph.is_directed()]
    return declared_contacts(name, list(texts.values()), ends, attributes, notes, options)


def _from_igraph(graph: Any, options: Options) -> Contacts:
    name = "igraph graph"
    names = graph.vs["name"] if "name" in graph.vs.attributes() else ()
    labels = best_labels(range(graph.vcount()), names)
    attributes = graph.es.attributes(), graph.es.__getitem__
    notes = ["Read from igraph.", *[DIRECTED] * graph.is_directed()]
    return declared_contacts(name, labels, graph.get_edgelist(), attributes, notes, options)


def _is_instance(source: object, module: str, kind: str) -> bool:
    """isinstance without the import: a library that is not loaded has made no object."""
    return isinstance(source, getattr(sys.modules.get(module), kind, ()))
