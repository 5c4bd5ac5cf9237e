"""The `percotrace` command. Help loads no numerical library, so commands import as they run."""

import os
import signal
import sys
from typing import Annotated, Any

import typer

from percotrace import __version__
from percotrace.base.console import prepare_streams, say
from percotrace.base.errors import PercotraceError, suggest
from percotrace.base.progress import show_notes
from percotrace.base.startup import plain_compiler_errors, spare_collector
from percotrace.cli import quantities, tools
from percotrace.cli.help import GroupedHelp


class _Command(GroupedHelp):
    """Typer's own hints go by likeness, and would offer --asymptomatic for --symptomatic."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        try:
            return super().parse_args(ctx, args)
        except Exception as raised:  # Typer's versions keep NoSuchOption in different places.
            error: Any = raised
            if getattr(error, "possibilities", None):
                flags = [each.opts[0][2:] for each in self.params if each.opts[0].startswith("--")]
                hint = suggest(error.option_name.lstrip("-"), flags).replace("mean ", "mean --")
                error.possibilities = None
                error.message = error.message.rstrip(".") + "."
                error.message += f" {hint}" if hint.startswith("Did") else ""
            raise


app = typer.Typer(
    name="percotrace",
    add_completion=False,
    no_args_is_help=True,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
for command in (*quantities.COMMANDS, *tools.COMMANDS):
    app.command(command.__name__.replace("_", "-"), cls=_Command)(command)
    if "_" in command.__name__:  # The quantity's own spelling works too.
        app.command(command.__name__, cls=_Command, hidden=True)(command)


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
    spare_collector()
    plain_compiler_errors()
    prepare_streams()
    show_notes()
    try:
        try:
            app()
        finally:
            sys.stdout.flush()
    except PercotraceError as error:
        say(f"Error: {error}")
        sys.exit(1)
