"""A sweep with everything resolved: all that its table depends on."""

import copy
import dataclasses
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

from percotrace.sweeps import grids
from percotrace.sweeps.variants import Source, Variant, data_sections, expand, is_graph, with_fixed
from percotrace.sweeps.vocabulary import QUANTITIES


class Block(NamedTuple):
    """The rows of one network, method and n: one for each point of the grid."""

    variant: Variant
    method: str
    n: int | None  # None for a theory, and for a graph, which has its own size

    @property
    def simulated(self) -> bool:
        return self.method == "simulation"


@dataclass(frozen=True)
class Plan:
    """`simulation` holds n, replicates and the seed, and is None if nothing is simulated."""

    quantity: str
    networks: dict[str, Source]
    methods: list[str]
    axes: dict[str, Any]
    generations: int | None
    simulation: dict[str, Any] | None

    @cached_property
    def grid(self) -> grids.Grid:
        return grids.Grid(self.axes)

    @cached_property
    def variants(self) -> list[Variant]:
        taken = QUANTITIES[self.quantity].axes
        found = [each for item in self.networks.items() for each in expand(*item, taken)]
        names = list(dict.fromkeys(name for variant in found for name in variant.columns))
        return [with_fixed(variant, names) for variant in found] or [Variant(None, {}, {})]

    @cached_property
    def blocks(self) -> list[Block]:
        """In the order of the table's rows."""
        sizes = grids.values(self.simulation["n"]).tolist() if self.simulation else []
        return [
            Block(variant, method, n)
            for variant in self.variants
            for method in self.methods
            for n in (sizes if method == "simulation" and not is_graph(variant.source) else [None])
        ]

    @property
    def replicates(self) -> int:
        return self.simulation["replicates"] if self.simulation else 0

    @property
    def law_columns(self) -> list[str]:
        """The parameters of laws that vary."""
        return list(dict.fromkeys(name for variant in self.variants for name in variant.columns))

    def to_json(self, rename: Callable[[Path], str] = lambda path: path.name) -> dict[str, Any]:
        """As `Plan(**…)` takes it. By default a data file keeps its name, but not its folder."""
        fields = {field.name: getattr(self, field.name) for field in dataclasses.fields(self)}
        fields = copy.deepcopy(fields)
        for description in fields["networks"].values():
            for section in data_sections(description):
                section["file"] = rename(Path(section["file"]))
        return fields
