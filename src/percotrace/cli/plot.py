"""The `plot` command, and the options that it shares with every command that can draw."""

import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from percotrace.base.errors import InputError
from percotrace.base.values import Flag, Problem, Several
from percotrace.cli import options as o
from percotrace.plots.options import FORMATS, OPTIONS, Option, Options, Setting, read_options

if TYPE_CHECKING:
    import pandas as pd

PICTURES = tuple(f".{kind}" for kind in FORMATS)


def plot_options(hidden: bool) -> dict[str, Any]:
    """As annotations for Typer. Those that take several values may also be repeated."""

    def annotation(name: str, option: Option) -> Any:
        shown: dict[str, Any] = {"help": option.help, "hidden": hidden and name != "population"}
        if isinstance(option.kind, Flag):
            return Annotated[bool | None, typer.Option(f"--{name}/--no-{name}", **shown)]
        kind = list[str] if isinstance(option.kind, Several | Setting) else str
        return Annotated[kind | None, typer.Option(f"--{name}", metavar=option.metavar, **shown)]

    return {name: annotation(name, option) for name, option in OPTIONS.items()}


@contextmanager
def as_flags() -> Iterator[None]:
    """A mistake in a plot's options is reported under its flag."""
    try:
        yield
    except Problem as problem:
        raise InputError(f"--{' '.join(problem.keys)}: {problem}") from None


def given_options(given: Mapping[str, Any]) -> dict[str, Any]:
    """The plot options among a command's, checked."""
    options = {name: given[name] for name in OPTIONS if given.get(name) is not None}
    for name, texts in options.items():
        if isinstance(texts, list):
            options[name] = [item.strip() for text in texts for item in text.split(",")]
    with as_flags():
        if "mark" in options:
            if not all("=" in item for item in options["mark"]):
                raise Problem("write NAME=VALUE, as in coverage=0.7,trace_delay=2.", "mark")
            pairs = (item.split("=", 1) for item in options["mark"])
            options["mark"] = {
                name.replace("-", "_"): None if value == "null" else value for name, value in pairs
            }
        return read_options(options)


def check_output(output: Path, endings: tuple[str, ...]) -> None:
    """Refuse before the work, not after it."""
    if output.suffix.lower() not in endings or output.is_dir():
        choices = f"{', '.join(endings[:-1])} or {endings[-1]}"
        raise InputError(f"{output}: name a file that ends in {choices}.")
    folder = next(parent for parent in output.absolute().parents if parent.exists())
    if not folder.is_dir() or not os.access(folder, os.W_OK):
        raise InputError(f"{output}: {folder} is not a folder that can be written to.")


def write_plot(table: "pd.DataFrame", options: Options, output: Path) -> None:
    """Draw a table into a file."""
    from percotrace.plots.style import save
    from percotrace.plots.sweep_plot import sweep_plot

    with as_flags():
        save(sweep_plot(table, options), output)


@o.with_options(plot_options(hidden=False))
def plot(
    table: Annotated[
        Path, typer.Argument(metavar="TABLE", help="A table of ours, as Parquet, CSV or xlsx.")
    ],
    output: Annotated[
        Path,
        typer.Option("--output", "-o", metavar="FILE", help="Write a .png, .pdf or .svg file."),
    ],
    sheet: Annotated[
        str | None, typer.Option(metavar="NAME", help="The sheet, if a workbook has several.")
    ] = None,
    **given: Any,
) -> None:
    """Draw a table. Whatever is left out is chosen from what varies.

    \b
    Example:
      percotrace plot results/how_fast.parquet --title 'Our town' -o how_fast.svg
    """
    from percotrace.plots.files import read_rows

    options = given_options(given)
    check_output(output, PICTURES)
    rows = read_rows(table, sheet)
    try:
        write_plot(rows, options, output)
    except InputError as error:
        raise InputError(str(error).replace("table:", f"{table}:", 1)) from None
