"""From a network as config describes it to the networks themselves.

A law's parameters, `in_triangles` and `file` can be lists, so one description may stand for many
networks.
"""

import itertools
import json
import logging
import math
import re
import threading
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from typing import Any

import numpy as np

from percotrace.base.errors import InputError
from percotrace.base.fingerprint import file_digest
from percotrace.networks.configuration import (
    WITH_LAWS,
    ConfigurationModel,
    JointTable,
    expected_edges,
    mean_branches,
)
from percotrace.networks.graph import Graph
from percotrace.networks.laws import Law, NegativeBinomial, Poisson, Regular, Table
from percotrace.networks.power_law import PowerLaw
from percotrace.readers.options import WARNING
from percotrace.sweeps import grids
from percotrace.sweeps.declarations import Column, lookup

Description = dict[str, Any]
Source = Description | ConfigurationModel | Graph
Place = tuple[str, str]  # a law, or "" for the network itself, and one of its keys

LAWS: dict[str, Callable[..., Law]] = {
    "regular": Regular,
    "poisson": Poisson,
    "negative_binomial": NegativeBinomial,
    "power_law": PowerLaw,
}
PARAMETERS = {
    name: Column(name=name, help="A parameter of a degree law.", label=label, dtype=dtype)
    for name, label, dtype in (
        ("k", "degree", int),
        ("mean", "mean degree", float),
        ("dispersion", "dispersion", float),
        ("exponent", "exponent", float),
        ("k_min", "least degree", int),
        ("k_max", "largest degree", int),
        ("times", "multiplier", int),
    )
}
IN_TRIANGLES = Column(
    name="in_triangles",
    help="The chance that a pair of a person's edges is made a triangle.",
    label="share of pairs of edges in triangles",
)
FILE = Column(name="file", help="Which of a network's files.", label="file", dtype=str)
_COLUMNS = PARAMETERS | {each.name: each for each in (IN_TRIANGLES, FILE)}
_reading = threading.Lock()


def law_column(name: str) -> Column:
    """The column of what varies within a network, such as `mean`, `edges_mean` or `file`."""
    column = lookup(_COLUMNS, re.sub(f"^({'|'.join(WITH_LAWS)})_", "", name), "parameter")
    if name.startswith("households_"):
        return replace(
            column, name=name, label=f"household {column.label.replace('degree', 'size')}"
        )
    return column


def _axes(source: Source) -> dict[Place, Any]:
    if not isinstance(source, dict):
        return {}
    if is_graph(source):
        names = [each.get("name") or Path(each["file"]).name for each in data_sections(source)]
        return {("", "file"): names}
    parts = {name: source.get(name, {}) for name in WITH_LAWS} | {"": source}
    keys = (*PARAMETERS, IN_TRIANGLES.name)
    return {(name, key): part[key] for name, part in parts.items() for key in keys if key in part}


def _titles(place: Place) -> tuple[str, str]:
    """The short and the full name of a place's column. A plain `mean` is always of degrees."""
    full = "_".join(filter(None, place))
    return full if place[0] == "households" else place[1], full


def count_networks(source: Source) -> int:
    """How many networks a description stands for at most."""
    return math.prod(grids.length(axis) for axis in _axes(source).values())


def expand(
    networks: Mapping[str, Source], taken: Sequence[str] = ()
) -> list[tuple[str, dict[str, Any], Source]]:
    """Each single network: its name, its values of the parameters that vary in any, and itself.

    A column is named like `edges_mean` where plain `mean` would be ambiguous or is `taken`.
    """
    found = [(name, *each) for name, source in networks.items() for each in _singles(source, taken)]
    titles = dict.fromkeys(title for _, varied, _ in found for title in varied)
    return [(name, _with_fixed(varied, source, titles), source) for name, varied, source in found]


def _singles(source: Source, taken: Sequence[str]) -> Iterator[tuple[dict[str, Any], Source]]:
    if not isinstance(source, dict) or isinstance(source.get("file"), str):
        yield {}, source
        return
    if is_graph(source):
        for each in source["file"]:
            yield {"file": each["name"]}, source | {key: each[key] for key in ("file", "sha256")}
        return
    axes = _axes(source)
    varied = {place: _titles(place) for place, axis in axes.items() if grids.length(axis) > 1}
    names = [*taken, *(short for short, _ in varied.values())]
    titles = {place: both[names.count(both[0]) > 1] for place, both in varied.items()}
    for values in itertools.product(*(grids.values(axis).tolist() for axis in axes.values())):
        chosen = dict(zip(axes, values, strict=True))
        single = {key: dict(part) if key in WITH_LAWS else part for key, part in source.items()}
        for (law, key), value in chosen.items():
            (single[law] if law else single)[key] = value
        yield {titles[place]: chosen[place] for place in varied}, single


def _with_fixed(varied: dict[str, Any], source: Source, titles: Iterable[str]) -> dict[str, Any]:
    """Fill in the columns that other networks vary, where this one has a value of its own."""
    columns = {}
    for title in titles:
        own = [each for place, each in _axes(source).items() if title in _titles(place)]
        if title in varied:
            columns[title] = varied[title]
        elif title == FILE.name:
            columns[title] = own[0][0] if own else None
        elif len(own) == 1:
            columns[title] = own[0]
    return columns


def data_sections(description: object) -> list[Description]:
    """The parts of a description that name one file each. Anything else has none."""
    if not isinstance(description, dict):
        return []
    parts = [description, *(description.get(key) for key in (*WITH_LAWS, "joint"))]
    parts += description["file"] if isinstance(description.get("file"), list) else []
    return [part for part in parts if isinstance(part, dict) and isinstance(part.get("file"), str)]


def is_graph(source: Source) -> bool:
    """Whether this is one given graph, and not a model."""
    return isinstance(source, Graph) or (isinstance(source, dict) and "file" in source)


def is_shuffled(source: Source) -> bool:
    """Whether this is a given graph that stands for its null model."""
    if isinstance(source, dict):
        return source.get("shuffle", False)
    return isinstance(source, Graph) and source.shuffle


def has_triangles(source: Source) -> bool:
    """Whether this is a model with triangles, at any of its values. Households do not count."""
    if isinstance(source, dict):
        closed = source.get("in_triangles", 0)
        closed = grids.values(closed).max() if isinstance(closed, list | dict) else closed
        return "triangles" in source or "joint" in source or bool(closed)
    return isinstance(source, ConfigurationModel) and mean_branches(source)[1] > 0


def has_households(source: Source) -> bool:
    """Whether this is a model with households, or a graph that marks its household edges."""
    if isinstance(source, dict):
        return "households" in source or "home_column" in source
    return (source.home if isinstance(source, Graph) else source.households) is not None


def few_seeds_advice(networks: Mapping[str, Source], name: str) -> str:
    """How to make a simulation that starts from few cases comparable with a theory."""
    if is_graph(networks[name]):
        return f"{name} has its own size, so raise seed_fraction to compare the two."
    return "Raise n or seed_fraction to compare the two."


def unfair_null_model(columns: grids.Columns, networks: Mapping[str, Source]) -> Iterator[str]:
    """A warning where a simulated graph stands beside a theory alone, which has no size."""
    graphs = [name for name, source in networks.items() if is_graph(source)]
    for name in () if any(map(is_shuffled, networks.values())) else graphs:
        solved = columns["null_model"][columns["network"] == name]
        if solved.any() and not solved.all():
            yield (
                f"the theory's null model of {name} is infinitely large, so a gap to the "
                "simulation may come from the graph's size, and not from its structure. To tell "
                "which, also simulate the same file with shuffle."
            )
            return


def graph_size(source: Source, n: int) -> tuple[float, float]:
    """About how many vertices and edges the network's graphs have. No file is opened."""
    if isinstance(source, dict) and is_graph(source):
        path = Path(source["file"])
        packed = path.suffix.lower() in (".gz", ".parquet", ".xlsx")
        edges = path.stat().st_size / (3 if packed else 10)
        return edges / 2, edges
    if isinstance(source, dict) and data_sections(source):
        written = {key: source[key] for key in WITH_LAWS if "file" not in source.get(key, ["file"])}
        return n, 10 * n + (graph_size(written, n)[1] if written else 0)
    network = build(source)
    if isinstance(network, Graph):
        return network.vertices, len(network.edges)
    return n, expected_edges(network, n)


def build(source: Source) -> ConfigurationModel | Graph:
    """The network of a description without lists. Threads share one reading of a file."""
    if not isinstance(source, dict):
        return source
    with _reading:
        return (_from_files if data_sections(source) else _from_laws)(json.dumps(source))


def _build(text: str) -> ConfigurationModel | Graph:
    # A file's digest is part of the text, so an edited file is read again.
    description = json.loads(text)
    _check_unchanged(description)
    network = _network(description)
    _check_unchanged(description)
    return network


# Files are dear to read and to keep, so laws do not push them out.
_from_files, _from_laws = lru_cache(maxsize=4)(_build), lru_cache(maxsize=16)(_build)


def _check_unchanged(description: Description) -> None:
    """A table must be of the very bytes that its provenance names."""
    for section in data_sections(description):
        if file_digest(Path(section["file"])) != section["sha256"]:
            raise InputError(f"{section['file']} has changed since this run began. Run it again.")


def _network(description: Description) -> ConfigurationModel | Graph:
    if "file" in description:
        from percotrace.readers.network import read_network

        options = {
            key: value for key, value in description.items() if key not in ("file", "sha256")
        }
        graph = read_network(description["file"], **options)
        _log_reading(graph.name, graph.notes)
        return graph
    parts = {name: _law(name, description[name]) for name in WITH_LAWS if name in description}
    joint = description.get("joint")
    return ConfigurationModel(
        joint=joint and JointTable(*_observed(joint, joint=True)),
        in_triangles=description.get("in_triangles", 0),
        **parts,
    )


def _law(branch: str, law: Description) -> Law:
    observed = _observed(law, joint=False) if law["law"] == "table" else None
    parameters = {key: law[key] for key in PARAMETERS if key in law}
    try:
        return Table(*observed, **parameters) if observed else LAWS[law["law"]](**parameters)
    except InputError as error:
        raise InputError(f"{branch}.{error}") from None


def _observed(table: Description, joint: bool) -> tuple[Any, Any]:
    if "file" not in table:
        return table["degrees"], table.get("counts")
    from percotrace.readers.degrees import read_degrees

    columns = [table["column"]] if "column" in table else table.get("columns")
    others = ("law", "file", "sha256", "column", "columns", *PARAMETERS)
    options = {key: value for key, value in table.items() if key not in others}
    degrees, people, notes = read_degrees(table["file"], columns=columns, joint=joint, **options)
    _log_reading(table["file"], notes)
    return degrees, people


def _log_reading(file: str, notes: Sequence[str]) -> None:
    plain = " ".join(note for note in notes if not note.startswith(WARNING))  # Readers log those.
    logging.getLogger("percotrace").info("%s: %s", Path(file).name, plain)


@lru_cache(maxsize=4)
def as_model(network: ConfigurationModel | Graph) -> ConfigurationModel:
    """What the theories use. For a graph, that is the configuration model with its degrees."""
    if isinstance(network, Graph):
        counts = np.bincount(network.degrees())
        return ConfigurationModel(Table(np.arange(len(counts)), counts))
    return network
