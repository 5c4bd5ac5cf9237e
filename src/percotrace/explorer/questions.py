"""What each view asks of the library. The same questions, written as YAML, rebuild the views."""

import json
import logging
from collections.abc import Callable, Iterable
from contextvars import ContextVar
from functools import lru_cache
from typing import Any, NamedTuple

import pandas as pd
import pyarrow as pa
import yaml

from percotrace.base.errors import InputError
from percotrace.config.models import SimulationModel
from percotrace.config.request import sweep_of_request
from percotrace.explorer.messages import listening
from percotrace.explorer.networks import Network
from percotrace.processes import LIMITS, PARAMETERS
from percotrace.study.config import always_known
from percotrace.sweeps.declarations import SEED
from percotrace.sweeps.run import run_sweep
from percotrace.sweeps.sweep import Sweep
from percotrace.sweeps.tables import to_frame

# It hears what share of a question is done, and may raise to abandon it.
REPORT: ContextVar[Callable[[float], None]] = ContextVar("report", default=lambda share: None)


class Answer(NamedTuple):
    table: pa.Table
    frame: pd.DataFrame
    warnings: list[str]


class Question(NamedTuple):
    """A call of a quantity's function. `name` is that of its sweep, and `plot` has its options."""

    name: str
    quantity: str
    networks: list[Network]
    arguments: dict[str, Any]
    plot: dict[str, Any] | None = None

    @property
    def simulated(self) -> bool:
        return self.arguments.get("method") == "simulation"

    def can_be_asked(self) -> bool:
        try:
            with listening():
                _sweep(self._as_text())
        except InputError:
            return False
        return True

    def ask(self) -> Answer:
        """It raises the library's own message if this cannot be answered."""
        REPORT.get()(0)
        return _answer(self._as_text())

    def _as_text(self) -> str:
        sources = {each.name: each.source for each in self.networks}
        return json.dumps([self.quantity, sources, self.arguments])


def _sweep(question: str) -> Sweep:
    quantity, sources, arguments = json.loads(question)
    defined = always_known() | {"networks": sources}
    return sweep_of_request(quantity, {"network": list(sources), **arguments}, defined)


@lru_cache(maxsize=8)
def _answer(question: str) -> Answer:
    with listening() as heard:
        sweep = _sweep(question)
        table = run_sweep(sweep.quantity.name, sweep, 1, REPORT.get())
    said = (each.getMessage() for each in heard if each.levelno >= logging.WARNING)
    start = f"Warning: {sweep.quantity.name}: "
    warnings = [each.removeprefix(start) for each in said if each.startswith(start)]
    return Answer(table, to_frame(table, sweep), warnings)


def as_yaml(questions: Iterable[Question]) -> str:
    """A config with a sweep for each question, and the command that builds them."""
    config: dict[str, Any] = {"seed": SEED.default, "networks": {}, "sweeps": {}}
    targets = []
    for question in questions:
        arguments, name = question.arguments, f"explored_{question.name}"
        sweep = {
            "quantity": question.quantity,
            "networks": [each.name for each in question.networks],
            "methods": arguments["method"],
            "grid": {key: axis for key, axis in arguments.items() if key in PARAMETERS},
            "scenarios": arguments.get("scenarios"),
            "simulation": {k: v for k, v in arguments.items() if k in SimulationModel.model_fields},
            **{key: value for key, value in arguments.items() if key in LIMITS},
        }
        config["networks"] |= {each.name: each.written for each in question.networks}
        config["sweeps"][name] = _filled(sweep) | {"plot": question.plot or False}
        targets.append(f"figures/{name}.png" if question.plot else f"results/{name}.parquet")
    command = " \\\n#     ".join(["snakemake", *targets, "--cores 2 --configfile explored.yaml"])
    written = yaml.dump(
        _filled(config | {"networks": _filled(config["networks"])}),
        Dumper=_WithoutAliases,
        sort_keys=False,
        allow_unicode=True,
        default_flow_style=None,
    )
    return f"# In a folder that `percotrace init` wrote, run:\n#   {command}\n{written}"


def _filled(mapping: dict[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in mapping.items() if value}


class _WithoutAliases(yaml.SafeDumper):
    def ignore_aliases(self, data: Any) -> bool:
        return True
