"""The options for reading a network file, and the command that shows how one is read."""

import json
import re
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from percotrace.base.errors import InputError
from percotrace.base.values import Flag, Number, Problem, Several
from percotrace.cli.options import flag, with_options
from percotrace.readers.options import DECLARED, WARNING

if TYPE_CHECKING:
    from percotrace.networks.graph import Graph


def _annotation(name: str) -> Any:
    kind, metavar, text = DECLARED[name]
    if isinstance(kind, Flag):
        switch = f"--{name}/--no-{name}"
        return Annotated[bool | None, typer.Option(switch, help=f"File: {text}")]
    flags = dict.fromkeys((flag(name), f"--{name}"))
    option = typer.Option(*flags, metavar=metavar, help=f"File: {text}")
    # The two columns are one value. Other lists may repeat their flag.
    repeats = isinstance(kind, Several) and name != "columns"
    return Annotated[list[str] | None, option] if repeats else Annotated[str | None, option]


FILE_OPTIONS = {name: _annotation(name) for name in DECLARED}


def file_options(given: dict[str, Any]) -> dict[str, Any]:
    """The options for reading a network file, as config spells them."""
    options = {name: given[name] for name in FILE_OPTIONS if given.get(name) not in (None, [])}
    if "columns" in options:
        columns = _split(options["columns"], ",")
        sides = [_split(column, "+") for column in columns]
        # A name such as HIV+ is one column.
        options["columns"] = (
            sides if all(len(side) > 1 and all(side) for side in sides) else columns
        )
    if "missing" in options:
        typed = ",".join(options["missing"])
        # An id such as "Wuhan, China" holds a comma, with a space after it.
        ids = dict.fromkeys([*_split(typed, ","), *map(str.strip, re.split(r",(?! )", typed))])
        options["missing"] = [each or "blank" for each in ids]
    for name in options:
        try:
            if isinstance(kind := DECLARED[name][0], Number):
                options[name] = kind.read(options[name])
        except Problem as problem:
            raise InputError(f"{flag(name)}: {problem}") from None
    return options


def _split(text: str, mark: str) -> list[str]:
    return [part.strip() for part in text.split(mark)]


@with_options(FILE_OPTIONS)
def describe(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A network file.")],
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON.")] = False,
    **given: Any,
) -> None:
    """How a network file is read, and what it holds.

    \b
    Example:
      percotrace describe contacts.csv --columns 2,3 --weight 4
    """
    options = file_options(given)
    counts, notes = (_of_diary if "diary" in options else _of_graph)(file, options)
    if as_json:
        print(json.dumps({**counts, "notes": notes}, indent=2))
        return
    # The reader has put its warnings on standard error.
    print(file.name, *(f"  {note}" for note in notes if not note.startswith(WARNING)), "", sep="\n")
    for name, value in counts.items():
        print(f"{name:<20}{value:>12{'.4g' if isinstance(value, float) else ','}}")


def _of_graph(file: Path, options: dict[str, Any]) -> tuple[dict[str, Any], tuple[str, ...]]:
    from percotrace.networks import summary
    from percotrace.readers.network import read_network

    if "participants" in options:
        raise InputError("--participants goes with --diary. Remove it.")
    graph = read_network(file, **options)
    counts = summary.describe(graph)
    return counts if graph.home is None else counts | _households(graph), graph.notes


def _households(graph: "Graph") -> dict[str, Any]:
    """A household is the people whom marked edges join. Anyone else lives alone."""
    import numpy as np
    from scipy import sparse

    u, v = graph.edges[graph.home].T
    joined = sparse.coo_array((np.ones(len(u)), (u, v)), shape=(graph.vertices,) * 2)
    sizes = np.bincount(sparse.csgraph.connected_components(joined, directed=False)[1])
    return {
        "household_edges": len(u),
        "households": len(sizes),
        "mean_household": float(sizes.mean()),
        "largest_household": int(sizes.max()),
    }


def _of_diary(file: Path, options: dict[str, Any]) -> tuple[dict[str, Any], tuple[str, ...]]:
    from percotrace.readers.degrees import read_degrees

    for name in sorted(options.keys() & {"columns", "min_weight", "home_column", "shuffle"}):
        raise InputError(f"{flag(name)} does not go with --diary. Remove it.")
    degrees, people, notes = read_degrees(file, **options)
    return {
        "vertices": int(people.sum()),
        "isolated": int(people[degrees == 0].sum()),
        "mean_degree": float(degrees @ people / people.sum()),
        "max_degree": int(degrees.max()),
    }, notes
