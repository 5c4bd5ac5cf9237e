"""Part of a sweep's rows, from a theory or a simulator."""

from pathlib import Path

from percotrace.pipeline.jobs import Request
from percotrace.processes import QUANTITIES
from percotrace.sweeps.parts import save_part
from percotrace.sweeps.requests import tasks_of
from percotrace.sweeps.run import run_task


def run(request: Request, inputs: list[Path], output: Path) -> None:
    save_part(output, {task: run_task(task) for task in tasks_of(request, QUANTITIES)})
