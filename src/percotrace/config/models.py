"""The config, and its `sweeps` section. A process brings its own keys."""

import re
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator, Discriminator, Field, Tag, create_model

from percotrace.base.values import Axis, Choice, Flag, Number, Problem, Several, Text, Values
from percotrace.config.fields import Model
from percotrace.config.grids import AnyGrid, AnyScenarios
from percotrace.config.network_models import NetworkModel
from percotrace.config.plots import PlotModel
from percotrace.config.uncertain import AnyLaws
from percotrace.processes import LIBRARIES, LIMITS, METHODS, QUANTITIES
from percotrace.sweeps.declarations import REPLICATES, SAMPLES, SEED, N

Name = Annotated[str, Text()]


class SimulationModel(Model):
    """Settings for a method that simulates."""

    n: Annotated[Axis, Values(N.kind)] | None = Field(None, description=N.help)
    replicates: Annotated[int, REPLICATES.kind] | None = Field(None, description=REPLICATES.help)
    per_replicate: Annotated[bool, Flag()] = False
    """A row for each replicate, in place of their mean."""


def _plot_or_flag(given: Any) -> Any:
    return {"true": {}, "false": False}.get(str(given).casefold(), given)


class _Sweep(Model):
    quantity: Annotated[str, Choice(tuple(QUANTITIES))]
    networks: Annotated[list[str], Several(Text())] = []
    methods: Annotated[list[str], Several(Choice(METHODS))] = []
    """The quantity's first, by default."""
    grid: Annotated[dict[str, Any], AnyGrid()] = {}
    """Each axis is one value, a list, or a range {start, stop, num}."""
    scenarios: Annotated[dict[str, Any], AnyScenarios()] = {}
    """Names, each with axes that are laid over the grid."""
    uncertain: Annotated[dict[str, Any], AnyLaws()] = {}
    """A law for each axis whose value is not known. These are drawn, not crossed."""
    samples: Annotated[int, SAMPLES.kind] | None = Field(None, description=SAMPLES.help)
    simulation: SimulationModel = Field(default_factory=lambda: SimulationModel.model_validate({}))
    plot: Annotated[
        Annotated[PlotModel, Tag("<plot>")] | Annotated[Literal[False], Tag("<off>")],
        Discriminator(lambda plot: "<off>" if plot is False else "<plot>"),
        BeforeValidator(_plot_or_flag),
    ] = Field(default_factory=PlotModel)
    """false leaves the plot out of the default build."""


_limits: dict[str, Any] = {
    name: (
        Annotated[int, Number(1, key.most, whole=True)] | None,
        Field(None, description=key.help),
    )
    for name, key in LIMITS.items()
}
SweepModel: Any = create_model(
    "SweepModel",
    __base__=_Sweep,
    __doc__="A quantity over a grid, for some networks and methods.",
    **_limits,
)


def _file_name(name: str) -> str:
    if not re.fullmatch(r"\w[\w-]*(\.[\w-]+)*", name) or len(name.encode()) > 100:
        raise Problem(
            "a sweep's name becomes a file name in results/. Use at most 100 letters, digits, "
            "_ and -."
        )
    return name


class ReportModel(Model):
    """The heading of results/report.html. Both are shown as plain text."""

    title: Annotated[str, Text()] | None = None
    text: str | None = None
    """What the study is about. An empty line starts a paragraph."""


class _Config(Model):
    seed: Annotated[int, SEED.kind] = Field(SEED.default, description=SEED.help)
    job_seconds: Annotated[float, Number(low=0.001)] = 20
    """About how long one job should run. It changes no result."""
    report: ReportModel = Field(default_factory=ReportModel)
    networks: dict[Name, NetworkModel] = {}
    sweeps: dict[Annotated[str, AfterValidator(_file_name)], SweepModel] = {}


_libraries: dict[str, Any] = {
    section: (dict[Name, Annotated[Any, library.kind]], {})
    for section, library in LIBRARIES.items()
}
ConfigModel: Any = create_model(
    "ConfigModel", __base__=_Config, __doc__="A percotrace config.", **_libraries
)


def config_schema() -> dict[str, Any]:
    """The JSON Schema of one config file."""
    schema = ConfigModel.model_json_schema()
    # A file may change part of a sweep that an earlier file defines, or remove it with null.
    del schema["$defs"]["SweepModel"]["required"]
    sweeps = schema["properties"]["sweeps"]
    sweeps["additionalProperties"] = {"anyOf": [sweeps["additionalProperties"], {"type": "null"}]}
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", **schema}
