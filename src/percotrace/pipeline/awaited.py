"""Reading a config some of whose data files are not there yet, since a rule is to make them."""

import dataclasses
from collections.abc import Collection, Sequence
from pathlib import Path
from types import SimpleNamespace
from typing import Any, NoReturn

from percotrace.base.values import Problem
from percotrace.config.layers import Config, Layer, located, merged
from percotrace.processes import QUANTITIES
from percotrace.study.config import load_study
from percotrace.sweeps.networks import data_sections

STAND_IN = {"edges": {"law": "regular", "k": 4}}


class DataFiles:
    """Which networks and sweeps name which files. It trusts nothing, since nothing is checked."""

    def __init__(self, layers: Sequence[Layer]) -> None:
        self._layers, content = layers, merged(layers)
        networks, self._sweeps = (_mapping(content.get(key)) for key in ("networks", "sweeps"))
        self._of_network = {
            name: [section["file"] for section in data_sections(network)]
            for name, network in networks.items()
        }
        self.named = {file for files in self._of_network.values() for file in files}
        self.missing = {file for file in self.named if not Path(file).is_file()}

    def of(self, sweep: str) -> list[str]:
        """The files that a sweep reads."""
        named = _mapping(self._sweeps.get(sweep)).get("networks")
        names = map(str, named if isinstance(named, list) else [named])
        return [file for name in names for file in self._of_network.get(name, ())]

    def config(self) -> Config:
        """Of a sweep that lacks a file, it has only the quantity, no cost, and whether to plot."""
        late = [name for name in self._sweeps if self.missing.intersection(self.of(name))]
        quantities = {
            name: QUANTITIES.get(str(self._sweeps[name].get("quantity"))) for name in late
        }
        if not self.missing or None in quantities.values():
            return load_study(self._layers)
        config = self._without(late, self.missing)
        sweeps: dict[str, Any] = config.sweeps | {
            name: SimpleNamespace(quantity=quantity, rows=0, megabytes=0)
            for name, quantity in quantities.items()
        }
        unplotted = [name for name in late if self._sweeps[name].get("plot") is False]
        plots: dict[str, Any] = dict(config.plots)
        plots |= {name: None if name in unplotted else {} for name in late}
        in_order = {name: sweeps[name] for name in self._sweeps if name in sweeps}
        return dataclasses.replace(config, sweeps=in_order, plots=plots)

    def config_of(self, sweep: str) -> Config:
        """That of one sweep, from its files as they now are. Others may be half written."""
        return self._without(set(self._sweeps) - {sweep}, self.named - set(self.of(sweep)))

    def refuse(self, files: set[str]) -> NoReturn:
        """For missing files that no rule makes."""
        name, file = next((k, f) for k, own in self._of_network.items() for f in own if f in files)
        with located(self._layers, "networks", name):
            advice = "A relative path starts at the config file's folder."
            raise Problem(f"{file} is not a file, and no rule makes it. {advice}", "file")

    def _without(self, sweeps: Collection[str], files: set[str]) -> Config:
        networks = [name for name, own in self._of_network.items() if files.intersection(own)]
        cut = {"sweeps": dict.fromkeys(sweeps), "networks": dict.fromkeys(networks, STAND_IN)}
        return load_study([*self._layers, Layer("", cut)])


def _mapping(value: Any) -> dict[str, Any]:
    return value if isinstance(value, dict) else {}
