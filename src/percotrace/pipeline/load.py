"""From what Snakemake was given to a plan.

percotrace reads the config files itself. Snakemake's own merge would keep the old keys of a
redefined network, and let a repeated key pass.
"""

import copy
import logging
import os
import sys
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from percotrace.base.console import say
from percotrace.base.errors import PercotraceError
from percotrace.base.startup import spare_collector
from percotrace.config.layers import Layer, make_layer, read_layer
from percotrace.pipeline.live import LivePlan
from percotrace.pipeline.plan import Plan
from percotrace.pipeline.terminal import explain_errors, name_leftovers
from percotrace.study.config import frozen_layer, load_study


def load_plan(workflow: Any, config: Mapping[str, Any], checkpoints: Any = None) -> LivePlan:
    """The plan for a Snakefile's `workflow` and `config`, on its own or as a module."""
    spare_collector()
    folder = Path(workflow.current_basedir.get_path_or_uri(secret_free=True))
    with _plain_errors():
        if workflow.modifier.is_main_snakefile():
            layers = _layers(
                folder, workflow.overwrite_configfiles, workflow.config_settings.config
            )
        else:
            # The command line's config belongs to the workflow that uses the module.
            layers = _layers(folder, [], config, "the module's config")
        plan = LivePlan(layers, workflow, checkpoints)
    explain_errors(plan.sweeps)
    if workflow.is_main_process:
        name_leftovers(plan.leftovers)
    return plan


def plan_from(folder: Path, configfiles: Iterable[Any], settings: Mapping[str, Any]) -> Plan:
    """The plan of the config.yaml in `folder`, under further files, under some settings."""
    with _plain_errors():
        return Plan(load_study(_layers(folder, configfiles, settings)))


@contextmanager
def _plain_errors() -> Iterator[None]:
    try:
        yield
    except PercotraceError as error:
        say(str(error))
        sys.exit(1)


def _layers(
    folder: Path, configfiles: Iterable[Any], settings: Mapping[str, Any], name: str = "--config"
) -> list[Layer]:
    # Jobs must run in this environment, even if it was never activated.
    os.environ["PERCOTRACE_PYTHON"] = sys.executable
    settings = copy.deepcopy(dict(settings))
    # Snakemake stops at a --configfile that is not UTF-8, so this offers a way around it.
    extra = [settings.pop("configfile")] if "configfile" in settings else []
    paths = [Path(str(path)) for path in (*configfiles, *extra)]
    layers = [_base_layer(folder), *map(read_layer, paths)]
    if settings:
        layers.append(make_layer(name, settings, Path.cwd()))
    if name == "--config":
        _warn_of_unread([folder / "config.yaml", *paths])
    return layers


def _base_layer(folder: Path) -> Layer:
    # A Snakefile that is read from a URL has no folder here.
    return read_layer(folder / "config.yaml") if folder.is_dir() else frozen_layer()


def _warn_of_unread(paths: list[Path]) -> None:
    here = Path("config.yaml").resolve()
    if here.is_file() and here not in (path.resolve() for path in paths):
        logging.getLogger("percotrace").warning(
            "Warning: %s is not read, since it is not beside the Snakefile. "
            "To use it, give it as --configfile.", here,
        )  # fmt: skip
