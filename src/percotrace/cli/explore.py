"""The command that opens the explorer."""

import gc
from importlib.util import find_spec
from pathlib import Path
from typing import Annotated, Any

import typer

from percotrace.base.errors import InputError, PercotraceError
from percotrace.cli.files import FILE_OPTIONS, file_options
from percotrace.cli.options import flag, with_options


@with_options(FILE_OPTIONS)
def explore(
    files: Annotated[
        list[Path] | None,
        typer.Argument(metavar="[FILE]...", help="Networks of your own to offer."),
    ] = None,
    port: Annotated[
        int, typer.Option(min=0, max=65535, metavar="N", help="0 takes any that is free.")
    ] = 8000,
    browser: Annotated[bool, typer.Option(help="Open the page in a browser.")] = True,
    **given: Any,
) -> None:
    """Move sliders in a browser, and see what happens. Only this computer can reach the page.

    \b
    Example:
      percotrace explore ward.dat --columns 2,3
    """
    if find_spec("shiny") is None:
        raise PercotraceError(
            "the explorer needs the extra `explore`. In a checkout, run `make explore`, or "
            "`pip install '.[explore]'`. Elsewhere, `pip install shiny` adds it."
        )
    options = file_options(given)
    if options and not files:
        raise InputError(f"{flag(next(iter(options)))} needs a network file.")
    from percotrace.explorer.app import serve

    gc.set_threshold(50_000)  # Unlike a command, a server must free its old figures as it goes.
    serve([{"file": str(file.absolute()), **options} for file in files or ()], port, browser)
