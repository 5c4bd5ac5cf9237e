"""The commands that start a study and check it."""

import signal
import sys
from pathlib import Path
from typing import Annotated

import typer

from percotrace.base.console import say
from percotrace.cli import options as o


def init(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="Where to write.")],
    empty: Annotated[
        bool, typer.Option("--empty", help="One example sweep in place of the paper's.")
    ] = False,
) -> None:
    """Write a study: the workflow, a config, pinned requirements and a check for CI.

    Nothing is overwritten.

    \b
    Example:
      percotrace init study --empty && cd study && snakemake --cores 2
    """
    from percotrace.pipeline.template import write_study

    for path in write_study(folder, empty):
        say(f"{path} exists, and is left as it is.")
    print(f"Wrote the workflow to {folder.absolute()}\nThere, run: snakemake --cores 2")


def check(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="The study.")] = Path(),
    update: Annotated[
        bool, typer.Option("--update", help="Accept today's tables as the expected ones.")
    ] = False,
    configfile: Annotated[
        list[Path] | None,
        typer.Option(metavar="FILE", help="A config to lay over the study's. Repeat for more."),
    ] = None,
    expected: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="The expected tables, if not in the study's expected/."),
    ] = None,
    figures: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Save the regenerated figures here, as PNG.")
    ] = None,
    cores: o.Cores = None,
) -> None:
    """Regenerate a study in a scratch folder, and compare its tables with the expected ones.

    It exits with 1 if a table differs, is missing or is extra.

    \b
    Example:
      percotrace check --update && git add expected
      percotrace check
    """
    from percotrace.pipeline.check import check_study

    for stop in (signal.SIGINT, signal.SIGTERM):  # The scratch folder must go.
        signal.signal(stop, lambda number, _: sys.exit(128 + number))
    expected = expected or folder / "expected"
    print(check_study(folder, expected, configfile or (), update, figures, cores))
