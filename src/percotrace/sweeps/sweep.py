"""A sweep with everything resolved: all that its table depends on."""

import copy
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

from numpy.typing import NDArray

from percotrace.base.limits import MAX_ROWS
from percotrace.sweeps import grids, networks
from percotrace.sweeps.declarations import (
    METHOD,
    NETWORK,
    NULL_MODEL,
    REPLICATE,
    REPLICATES,
    SAMPLE,
    SCENARIO,
    Column,
    Key,
    Method,
    N,
    Parameter,
    Quantity,
    lookup,
)
from percotrace.sweeps.networks import Source, is_graph

CELL_BYTES = 24  # for each cell of a table, while it is put together


def file_name(path: Path) -> str:
    """What a table records of a data file's path."""
    return path.name


class Block(NamedTuple):
    """The rows of one network, method and n. `varied` has the parameters of laws that vary."""

    network: str | None
    varied: dict[str, Any]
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
    axes: dict[str, Any]  # empty if it has scenarios
    limits: dict[str, int | None]  # how far courses run, by the name of each key's limit
    simulation: dict[str, Any] | None  # n, replicates, seed and per_replicate, if it simulates
    definitions: dict[str, Any]  # by section of config, what the axes name
    # The study's own sweeps show their pitfalls on purpose, so they get no warnings.
    built_in: bool = field(default=False, compare=False)
    scenarios: dict[str, dict[str, Any]] = field(default_factory=dict)  # all the axes of each
    draws: dict[str, Any] | None = None  # samples, seed, and the names of the uncertain axes
    scenario: str | None = None  # the name of the one that this is, in `by_scenario`

    @cached_property
    def by_scenario(self) -> list["Sweep"]:
        """Each scenario as a sweep of its own. Methods see only these."""
        return [self._alone(name, axes) for name, axes in self.scenarios.items()] or [self]

    def _alone(self, scenario: str, axes: dict[str, Any]) -> "Sweep":
        definitions = {
            library.section: {name: self.definitions[library.section][name] for name in axis}
            for each in self.quantity.axes
            if (library := each.library) and (axis := axes.get(each.name))
        }
        return replace(self, axes=axes, definitions=definitions, scenarios={}, scenario=scenario)

    @cached_property
    def parameters(self) -> list[Parameter]:
        """The axes that the table has columns for."""
        given = set(self.axes).union(*self.scenarios.values())
        return [each for each in self.quantity.axes if not each.optional or each.name in given]

    @cached_property
    def grid(self) -> grids.Grid:
        scenarios = {each.scenario: each.axes for each in self.by_scenario}
        return grids.Grid(self.parameters, scenarios, self.draws)

    def values(self, name: str) -> NDArray[Any]:
        """What a parameter takes over all points. It is NaN where absent, or not the quantity's."""
        return grids.values([value for (value,) in self.distinct(name)])

    def distinct(self, *names: str) -> list[tuple[Any, ...]]:
        """The combinations of these parameters that occur, with None where one is absent."""
        if names not in self._distinct:
            usual = {name: self._fixed.get(name) for name in names}
            own = [x.name for x in self.parameters if x.name in names and x.name not in self._fixed]
            rows = (usual | dict(zip(own, row, strict=True)) for row in self.grid.distinct(own))
            self._distinct[names] = [tuple(map(row.get, names)) for row in rows]
        return self._distinct[names]

    @cached_property
    def _fixed(self) -> dict[str, Any]:
        """The parameters that plainly have one value, which are most, and need no search."""
        return {
            each.name: axis[0]
            for each in self.quantity.axes
            if not each.only_with and not any(each.name in own for own in self.scenarios.values())
            if isinstance(axis := self.axes.get(each.name, [each.default]), list) and len(axis) == 1
        }

    @cached_property
    def _distinct(self) -> dict[tuple[str, ...], list[tuple[Any, ...]]]:
        """Every block and every task asks again."""
        return {}

    @cached_property
    def blocks(self) -> list[Block]:
        """In the order of the table's rows."""
        taken = [axis.name for axis in self.quantity.axes]
        sizes = grids.values(self.simulation["n"]).tolist() if self.simulation else []
        singles: list[Any] = networks.expand(self.networks, taken)
        return [
            Block(name, varied, source, method, n)
            for name, varied, source in singles or [(None, {}, {})]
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
    def samples(self) -> int:
        return self.draws["samples"] if self.draws else 1

    @property
    def keys(self) -> list[Key]:
        """What tells apart the rows of one point."""
        return [*[REPLICATE] * self.per_replicate, *filter(None, [self.quantity.key])]

    @property
    def last(self) -> int | None:
        """The last step of a course, or None if it runs to its end."""
        key = self.quantity.key
        return self.limits.get(key.limit) if key and key.limit else None

    def rows_per_point(self, vertices: float = 1) -> int:
        """An estimate, where a course runs to its end. Any other key has a row for each vertex."""
        key = self.quantity.key
        each = 1 if not key else (self.last or key.typical) + 1 if key.limit else int(vertices)
        return each * (self.replicates if self.per_replicate else 1)

    @property
    def rows(self) -> int:
        """About how long the table is. No file is opened."""
        if not (key := self.quantity.key) or key.limit:
            return len(self.blocks) * len(self.grid) * self.rows_per_point()
        # A connected graph has no more people than edges, and a file's size tells its edges.
        sizes = (block.size()[isinstance(block.source, dict)] for block in self.blocks)
        return min(len(self.grid) * sum(map(self.rows_per_point, sizes)), MAX_ROWS)

    @property
    def megabytes(self) -> float:
        """About how much memory it takes to put the table together."""
        return CELL_BYTES * len(self.columns) * self.rows / 1e6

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

        def types(*columns: Column) -> dict[str, type]:
            return {column.name: column.dtype for column in columns}

        return {
            **types(NETWORK, METHOD, *[NULL_MODEL] * any(map(is_graph, self.networks.values()))),
            **{name: networks.law_column(name).dtype for name in self.law_columns},
            **types(*[SCENARIO] * bool(self.scenarios), *[SAMPLE] * bool(self.draws)),
            **types(*self.parameters, *[N, REPLICATES] * simulated, *self.keys, *results),
            **{f"{each.name}_se": float for each in with_errors * (simulated > self.per_replicate)},
            **types(*quantity.flags * (quantity.methods[0].name in self.methods)),
        }

    def to_json(self, rename: Callable[[Path], str] = file_name) -> dict[str, Any]:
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
            **({"scenarios": self.scenarios} if self.scenarios else {}),
            **({"draws": self.draws} if self.draws else {}),
        }

    @staticmethod
    def from_json(
        content: Mapping[str, Any], quantities: Mapping[str, Quantity], built_in: bool = False
    ) -> "Sweep":
        """The sweep that `to_json` wrote."""
        rest = dict(content)
        quantity = lookup(quantities, rest.pop("quantity"), "quantity")
        names = ("networks", "methods", "axes", "simulation", "definitions", "scenarios", "draws")
        fields = {name: rest.pop(name) for name in names if name in rest}
        return Sweep(quantity, limits=rest, built_in=built_in, **fields)


def recorded(sweep: Mapping[str, Any]) -> dict[str, list[str]]:
    """From a stored sweep: the axes that it set, and those of them that it drew.

    Any other axis of its table is null, or was worked out from these.
    """
    if "axes" not in sweep:
        return {}
    grids = [sweep["axes"], *(sweep.get("scenarios") or {}).values()]
    asked = list(dict.fromkeys(name for axes in grids for name in axes))
    drawn = (sweep.get("draws") or {}).get("axes", ())
    return {"asked": asked, "uncertain": [name for name in asked if name in drawn]}
