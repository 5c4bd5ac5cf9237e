"""The commands that are not quantities."""

import json
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from percotrace.base.errors import InputError, suggest
from percotrace.cli import options as o
from percotrace.cli.explore import explore
from percotrace.cli.files import describe
from percotrace.cli.output import run_and_deliver
from percotrace.cli.plot import plot, plot_options
from percotrace.cli.study import check, init

if TYPE_CHECKING:
    from percotrace.config.layers import Layer


def base_layer() -> "Layer":
    """The config that Snakemake would start from: this folder's workflow, or else the built-in."""
    from percotrace.config.layers import read_layer
    from percotrace.study.config import frozen_layer

    snakefile, config = Path("Snakefile"), Path("config.yaml")
    if config.is_file() and snakefile.is_file() and b"percotrace" in snakefile.read_bytes():
        return read_layer(config)
    return frozen_layer()


@o.with_options({"output": o.Output, "cores": o.Cores} | plot_options(hidden=True))
def sweep(
    configfile: Annotated[Path, typer.Argument(metavar="CONFIG", help="A config file.")],
    name: Annotated[
        str, typer.Argument(metavar="NAME", help="One of its sweeps, or a built-in one.")
    ],
    **given: Any,
) -> None:
    """The table or the plot of one sweep, without Snakemake.

    \b
    Example:
      percotrace sweep mine.yaml tracing_speed -o tracing_speed.parquet
    """
    from percotrace.config.layers import read_layer
    from percotrace.study.config import load_study

    config = load_study([base_layer(), read_layer(configfile)])
    sweeps = config.sweeps
    if name not in sweeps:
        raise InputError(f"{configfile}: there is no sweep called {name}. {suggest(name, sweeps)}")
    run_and_deliver(sweeps[name], name, given, config.plots[name])


def schema() -> None:
    """Print the JSON Schema of a config file, for editors.

    \b
    Example:
      percotrace schema > percotrace.schema.json
    """
    from percotrace.config.models import config_schema

    print(json.dumps(config_schema(), indent=2))


COMMANDS = (sweep, plot, describe, explore, init, check, schema)
