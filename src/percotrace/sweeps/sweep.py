"""A sweep with everything resolved: all that its table depends on."""

import copy
import itertools
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

from numpy.typing import NDArray

from percotrace.sweeps import grids, networks
from percotrace.sweeps.declarations import (
    METHOD,
    NETWORK,
    NULL_MODEL,
    REPLICATE,
    REPLICATES,
    Column,
    Key,
    Method,
    N,
    Parameter,
    Quantity,
    lookup,
)
from percotrace.sweeps.networks import Source, is_graph


class Block(NamedTuple):
    """The rows of one network, method and n. `varied` has the parameters of laws that vary."""

    network: str | None
    varied: dict[str, float]
    source: Source
    method: Method
    n: int | None  # None for a theory, and for a graph, which has its own size

    def size(self) -> tuple[float, float]:
        """About how many vertices and edges its graphs have. No file is opened."""
        return networks.graph_size(self.source, self.n or 0)


@dataclass(frozen=True)
class Sweep:
    """A quantity over a grid, for some networks and methods."""

    quantity: Quantity
    networks: dict[str, Source]
    methods: list[str]
    axes: dict[str, Any]
    limits: dict[str, int | None]  # how far courses run, by the name of each key's limit
    simulation: dict[str, Any] | None  # n, replicates, seed and per_replicate, if it simulates
    definitions: dict[str, Any]  # by section of config, what the axes name
    # The study's own sweeps show their pitfalls on purpose, so they get no warnings.
    built_in: bool = field(default=False, compare=False)

    @cached_property
    def parameters(self) -> list[Parameter]:
        """The axes that the table has columns for."""
        return [each for each in self.quantity.axes if not each.optional or each.name in self.axes]

    @cached_property
    def grid(self) -> grids.Grid:
        return grids.Grid(self.parameters, self.axes)

    def values(self, name: str) -> NDArray[Any]:
        """What a parameter takes over all points. It is NaN where absent, or not the quantity's."""
        default = next((each.default for each in self.quantity.axes if each.name == name), None)
        return grids.values(self.axes.get(name, [default]))

    def distinct(self, *names: str) -> list[tuple[Any, ...]]:
        """The combinations of these parameters that occur, with None where one is absent."""
        columns = [[x if x == x else None for x in self.values(name).tolist()] for name in names]
        return list(itertools.product(*columns))

    @cached_property
    def blocks(self) -> list[Block]:
        """In the order of the table's rows."""
        taken = [axis.name for axis in self.quantity.axes]
        sizes = grids.values(self.simulation["n"]).tolist() if self.simulation else []
        singles: list[Any] = networks.expand(self.networks, taken) or [(None, {}, {})]
        return [
            Block(name, varied, source, method, n)
            for name, varied, source in singles
            for method in map(self.quantity.method, self.methods)
            for n in (sizes if method.simulated and not is_graph(source) else [None])
        ]

    @property
    def replicates(self) -> int:
        return self.simulation["replicates"] if self.simulation else 0

    @property
    def seed(self) -> int:
        return self.simulation["seed"] if self.simulation else 0

    @property
    def per_replicate(self) -> bool:
        return bool(self.simulation and self.simulation.get("per_replicate"))

    @property
    def key(self) -> Key | None:
        return REPLICATE if self.per_replicate else self.quantity.key

    @property
    def last(self) -> int | None:
        """The last step of a course, or None if it runs to its end."""
        return self.limits.get(self.key.limit) if self.key and self.key.limit else None

    @property
    def rows_per_point(self) -> int:
        """An estimate, where a course runs to its end or a graph has not been read."""
        if self.per_replicate:
            return self.replicates
        return (self.last or self.key.typical) + 1 if self.key else 1

    @property
    def rows(self) -> int:
        """About how long the table is."""
        return len(self.blocks) * len(self.grid) * self.rows_per_point

    @cached_property
    def law_columns(self) -> list[str]:
        """The parameters of laws that vary."""
        return list(dict.fromkeys(name for block in self.blocks for name in block.varied))

    @cached_property
    def columns(self) -> dict[str, type]:
        """The table's columns in order, each with its type."""
        quantity, simulated = self.quantity, self.simulation is not None
        results = [result for result in quantity.results if simulated or not result.simulated_only]
        with_errors = [result for result in results if result.has_error]

        def types(*columns: Column | None) -> dict[str, type]:
            return {column.name: column.dtype for column in columns if column}

        return {
            **types(NETWORK, METHOD, *[NULL_MODEL] * any(map(is_graph, self.networks.values()))),
            **{name: networks.law_column(name).dtype for name in self.law_columns},
            **types(*self.parameters, *[N, REPLICATES] * simulated, self.key, *results),
            **{f"{each.name}_se": float for each in with_errors * (simulated > self.per_replicate)},
            **types(*quantity.flags * (quantity.methods[0].name in self.methods)),
        }

    def to_json(self, rename: Callable[[Path], str] = lambda path: path.name) -> dict[str, Any]:
        """As `from_json` takes it. By default a data file keeps its name, but not its folder."""
        described = copy.deepcopy(self.networks)
        for description in described.values():
            for section in networks.data_sections(description):
                section["file"] = rename(Path(section["file"]))
        return {
            "quantity": self.quantity.name,
            "networks": described,
            "methods": self.methods,
            "axes": self.axes,
            **self.limits,
            "simulation": self.simulation,
            "definitions": self.definitions,
        }

    @staticmethod
    def from_json(
        content: Mapping[str, Any], quantities: Mapping[str, Quantity], built_in: bool = False
    ) -> "Sweep":
        """The sweep that `to_json` wrote."""
        rest = dict(content)
        quantity = lookup(quantities, rest.pop("quantity"), "quantity")
        names = ("networks", "methods", "axes", "simulation", "definitions")
        fields = {name: rest.pop(name) for name in names}
        return Sweep(quantity, limits=rest, built_in=built_in, **fields)
