"""A sweep's table, from its parts."""

from pathlib import Path

from percotrace.pipeline.jobs import Request
from percotrace.processes import QUANTITIES
from percotrace.sweeps.parts import gather
from percotrace.sweeps.sweep import Sweep
from percotrace.sweeps.tables import provenance, write_parquet


def run(request: Request, inputs: list[Path], output: Path) -> None:
    sweep = Sweep.from_json(request["sweep"], QUANTITIES, request["built_in"])
    write_parquet(output, gather(output.stem, sweep, inputs), provenance(sweep.to_json()))
    _remove_earlier(inputs)


def _remove_earlier(parts: list[Path]) -> None:
    """Clear the parts' folder of what earlier versions of the sweep left there."""
    current, folder = {part.stem for part in parts}, parts[0].parent
    for other in (*folder.glob("*solve-*"), *folder.glob("*simulate-*")):
        if other.stem not in current:
            other.unlink(missing_ok=True)
