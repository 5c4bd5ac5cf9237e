"""From a file or an object to a Graph, by way of the reader for its format."""

import logging
import os
from collections.abc import Sequence
from dataclasses import replace

import pyarrow as pa

from percotrace.networks.graph import Graph
from percotrace.readers import edge_list, matrix, tabular
from percotrace.readers.adjacency_list import find_adjacency_list
from percotrace.readers.columns import Columns
from percotrace.readers.contacts import Contacts, simple_graph
from percotrace.readers.gml import read_gml
from percotrace.readers.loading import load
from percotrace.readers.matrix_market import read_matrix_market
from percotrace.readers.objects import from_object
from percotrace.readers.options import TABLE_OPTIONS, WARNING, Options
from percotrace.readers.pajek import read_pajek
from percotrace.readers.xml_graphs import read_xml

_GRAPH_FORMATS = {
    "Matrix Market": read_matrix_market,
    "GraphML": read_xml,
    "GEXF": read_xml,
    "GML": read_gml,
    "Pajek": read_pajek,
}


def read_network(
    path: str | os.PathLike[str] | object,
    *,
    columns: Sequence[int | str | Sequence[int | str]] | None = None,
    weight: int | str | None = None,
    min_weight: float | None = None,
    header: bool | None = None,
    sheet: int | str | None = None,
    missing: int | str | Sequence[int | str] | None = None,
    keep: str | Sequence[str] | None = None,
    home_column: int | str | None = None,
    shuffle: bool = False,
) -> Graph:
    """Read a contact network as a simple undirected graph, whose `notes` say how it was read.

    Args:
        path: An edge list, adjacency list or adjacency matrix as text or xlsx, or a Parquet,
            Matrix Market, GraphML, GML, GEXF or Pajek file, plain or gzipped. Or a networkx or
            igraph graph, a list of pairs, a NumPy or SciPy adjacency matrix, or a DataFrame.
        columns: The two columns of people, by header name or by position from 1. If it takes
            several to name a person, give two lists, as in [[1, 2], [3, 4]].
        weight: The column or edge attribute of weights; by default one called weight, and
            "none" for no weights. Weight 0 is no contact.
        min_weight: Keep only the pairs whose summed weight reaches this.
        header: Whether the first row names the columns, if the file leaves that open.
        sheet: The sheet of a workbook, by name or by position from 1.
        missing: The ids that stand for nobody, or "none". By default, blanks and markers such as
            NA and -1, where they are unlike the other ids.
        keep: Conditions that a row must meet, such as "distance <= 5".
        home_column: The column or edge attribute that is true, yes or 1 for housemates, or a
            condition that they meet, such as "place = home".
        shuffle: Keep only the degrees: each replicate draws a configuration model with them.

    Raises:
        InputError: If the source is damaged or too large, or can be read in more than one way.
    """
    options = Options(
        columns, weight, min_weight, header, sheet, missing, keep, home_column, shuffle
    )
    name = os.fspath(path) if isinstance(path, str | os.PathLike) else None
    options.check(name or type(path).__name__, 2, "the two columns of people, as in [1, 2]")
    if isinstance(path, Graph):
        options.refuse(path.name, "a Graph", *TABLE_OPTIONS, "weight", "min_weight", "home_column")
        return replace(path, shuffle=True) if shuffle else path
    contacts = from_object(path, options) if name is None else _from_file(name, options)
    # Arrow keeps freed memory for itself, where the simulator's arrays cannot use it.
    pa.default_memory_pool().release_unused()
    graph = simple_graph(contacts, options)
    for doubt in (note.removeprefix(WARNING) for note in graph.notes if note.startswith(WARNING)):
        logging.getLogger("percotrace").warning("%s%s: %s", WARNING, graph.name, doubt)
    return graph


def _from_file(path: str, options: Options) -> Contacts:
    source = load(path)
    if source.form in _GRAPH_FORMATS:
        options.refuse(source.name, source.form, *TABLE_OPTIONS)
        return _GRAPH_FORMATS[source.form](source, options)
    found = tabular.read_tabular(source, options, min_width=2)
    if isinstance(found, Columns):
        return edge_list.from_table(found, options)
    return (
        find_adjacency_list(found, options)
        or matrix.find_matrix(found, options)
        or edge_list.from_rows(found, options)
    )
