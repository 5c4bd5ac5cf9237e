"""The options that commands share. Values stay text here, and get config's checks later."""

import inspect
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Annotated, Any

import typer

from percotrace.base.errors import InputError
from percotrace.base.limits import MAX_CORES
from percotrace.config.commas import within_number
from percotrace.processes import PARAMETERS

ConfigFile = Annotated[
    Path | None,
    typer.Option(metavar="FILE", help="A config whose networks, diseases and seed to use."),
]
Output = Annotated[
    Path | None,
    typer.Option(
        "--output",
        "-o",
        metavar="FILE",
        help="Write a .parquet or .csv table, or a .png, .pdf or .svg plot, which takes the "
        "options of percotrace plot.",
    ),
]
Cores = Annotated[
    int | None,
    typer.Option(min=1, max=MAX_CORES, metavar="N", help="Cores to use (all that fit in memory)."),
]

VALUES_HELP = (
    "VALUES is one value, several as 0.3,0.6 or by repeating the option, or START:STOP:NUM."
)


def flag(name: str) -> str:
    """An argument's name as the user typed it."""
    return name if name == "network" else f"--{name.replace('_', '-')}"


def parse_values(name: str, texts: list[str]) -> Any:
    """The list, the range or the definitions in braces that an option's occurrences stand for."""
    if all(text.startswith("{") for text in texts):
        from percotrace.config.yaml_file import parse_yaml

        definitions = [parse_yaml(text, flag(name)) for text in texts]
        return definitions[0] if len(texts) == 1 else definitions
    if any(":" in text for text in texts):
        span = texts[0].split(":")
        if len(texts) > 1 or len(span) != 3 or "." in span[2]:
            raise InputError(
                f"{flag(name)}: give one range, as START:STOP:NUM. 0:1:11 has steps of 0.1."
            )
        return dict(zip(("start", "stop", "num"), span, strict=True))
    values: list[str] = []
    for text in texts:
        items = [item.strip() for item in text.split(",")]
        values += [text] if within_number(name, items) else items
    if name in PARAMETERS and PARAMETERS[name].library:  # There is a test called none.
        return values
    return [None if value.casefold() in ("null", "none") else value for value in values]


def with_options(options: Mapping[str, Any], required: tuple[str, ...] = ()) -> Callable:
    """Show Typer a command's `**given` as these options, each a name with its annotation."""

    def decorate(command: Any) -> Any:
        *own, _ = inspect.signature(command).parameters.values()
        for name, annotation in options.items():
            default = inspect.Parameter.empty if name in required else None
            kind = inspect.Parameter.KEYWORD_ONLY
            own.append(inspect.Parameter(name, kind, default=default, annotation=annotation))
        command.__signature__ = inspect.Signature(own)
        command.__annotations__ = {each.name: each.annotation for each in own}
        return command

    return decorate
