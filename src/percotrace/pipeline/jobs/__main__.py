"""One job: `python -m percotrace.pipeline.jobs STEP OUTPUT [INPUT ...] < REQUEST`."""

import json
import logging
import os
import signal
import sys
from importlib import import_module
from pathlib import Path

from percotrace.base.errors import PercotraceError
from percotrace.base.progress import show_notes
from percotrace.base.startup import keep_arrow_from_pandas, plain_compiler_errors, spare_collector
from percotrace.pipeline.dependencies import planned_code
from percotrace.pipeline.jobs import HOLD_NOTES, Request

MODULES = {
    "solve": "compute",
    "simulate": "compute",
    "gather": "gather",
    "plot": "plot",
    "check-claims": "claims",
    "write-report": "report",
}


def run_job(request: Request, step: str, output: str, *inputs: str) -> None:
    """Do one step as the whole work of this process."""
    # Python would notice Ctrl-C only once a kernel returns. Writes are atomic, so die at once.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    spare_collector()
    plain_compiler_errors()
    *_, reads_files = request["code"]
    if MODULES[step] in ("compute", "gather") and not reads_files:
        keep_arrow_from_pandas()
    show_notes()
    try:
        with planned_code(request["code"], Path(output)):
            job = import_module(f"percotrace.pipeline.jobs.{MODULES[step]}")
            job.run(request, [Path(path) for path in inputs], Path(output))
    except PercotraceError as error:
        sys.exit(f"Error: {error}")


if __name__ == "__main__":
    if HOLD_NOTES not in os.environ:
        # Standard error goes to the log, where nobody would see a warning.
        logging.getLogger("percotrace").addHandler(logging.StreamHandler(sys.stdout))
    run_job(json.load(sys.stdin), *sys.argv[1:])
