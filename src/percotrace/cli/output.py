"""Running a sweep for a command, and showing, saving or drawing its table."""

import logging
import os
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from percotrace.base.atomic import write_atomically
from percotrace.base.errors import InputError
from percotrace.base.progress import progress
from percotrace.cli.plot import PICTURES, as_flags, check_output, given_options, write_plot
from percotrace.plots.options import Options

if TYPE_CHECKING:
    from percotrace.sweeps.sweep import Sweep


def run_and_deliver(
    sweep: "Sweep", label: str, given: Mapping[str, Any], configured: Options | None = None
) -> None:
    """The table or its plot goes to the output. Without one, a pipe gets CSV.

    `given` has the command's options, which go before the plot's `configured` ones.
    """
    from percotrace.config.plots import check_plot
    from percotrace.sweeps import tables
    from percotrace.sweeps.run import run_sweep

    output, cores, options = given["output"], given["cores"], given_options(given)
    draws = output is not None and output.suffix.lower() in PICTURES
    if output is not None:
        _check_output(output, sweep)
    for name in [name for name in options if name != "population" and not draws]:
        raise InputError(f"--{name} is for a plot. Add one, as in -o plot.png.")
    shows = output is None and sys.stdout.isatty()
    if "population" in options and not (draws or shows):
        logging.getLogger("percotrace").info(
            "Note: the table keeps shares. --population is for a terminal or a plot."
        )
    if draws:
        options = {**(configured or {}), **options}
        with as_flags():
            check_plot(options, sweep)
    with progress(label, in_logs=True) as report:
        table = run_sweep(label, sweep, cores or _usable_cores(sweep), report)
    if shows:
        from percotrace.cli.terminal import show

        show(table, sweep.quantity, options.get("population"))
    elif output is None:
        sys.stdout.write(tables.to_csv(table))
    elif draws:
        write_plot(tables.to_frame(table, sweep), options, output)
    elif output.suffix.lower() == ".csv":
        write_atomically(output, tables.to_csv(table).encode())
    else:
        tables.write_parquet(output, table, tables.provenance(sweep.to_json()))


def _check_output(output: Path, sweep: "Sweep") -> None:
    """Refuse before the work, not after it."""
    from percotrace.sweeps.networks import data_sections

    check_output(output, (".parquet", ".csv", *PICTURES))
    for section in (each for source in sweep.networks.values() for each in data_sections(source)):
        if output.exists() and output.samefile(section["file"]):
            raise InputError(f"{output}: the sweep reads this file. Choose another output.")


def _usable_cores(sweep: "Sweep") -> int:
    """All of them, unless their graphs would take more than half of the memory."""
    import psutil

    from percotrace.sweeps.tasks import megabytes

    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    each = 1e6 * max(1, *map(megabytes, sweep.blocks))
    return max(1, min(cores or 1, int(psutil.virtual_memory().total / 2 / each)))
