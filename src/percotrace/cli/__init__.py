"""The `percotrace` command. Help loads no numerical library, so commands import as they run."""

import gc
import os
import signal
import sys
from typing import Annotated

import typer

from percotrace import __version__
from percotrace.base.console import prepare_streams, say
from percotrace.base.errors import PercotraceError
from percotrace.base.progress import show_notes
from percotrace.cli import quantities, tools

app = typer.Typer(
    name="percotrace",
    add_completion=False,
    no_args_is_help=True,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
for command in (*quantities.COMMANDS, *tools.COMMANDS):
    app.command(command.__name__.replace("_", "-"))(command)
    if "_" in command.__name__:  # The quantity's own spelling works too.
        app.command(command.__name__, hidden=True)(command)


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"percotrace {__version__}")
        raise typer.Exit


@app.callback()
def _top(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Show the version.")
    ] = False,
) -> None:
    """Contact tracing on networks.

    \b
    Examples:
      percotrace reproduction community --disease covid19 --R0 2.5 --reporting 0.5 --coverage 0.7
      percotrace size regular --pi 0.5 --p-s 0.8 --p-t 0.6 --delta 0.9
      percotrace describe contacts.csv
      percotrace sweep mine.yaml my_sweep -o my_sweep.parquet
      percotrace init my_study --empty
    """


def main() -> None:
    """Run the command line."""
    # The work is shared out over our own threads, so the libraries get none.
    for variable in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"):
        os.environ.setdefault(variable, "1")
    # Writes are atomic, and a kernel would not notice Python's own handler.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    # Most of a short command's objects are its libraries, which the collector would search in vain.
    gc.set_threshold(200_000)
    prepare_streams()
    show_notes()
    try:
        try:
            app()
        finally:
            gc.freeze()
            sys.stdout.flush()
    except PercotraceError as error:
        say(f"Error: {error}")
        sys.exit(1)
