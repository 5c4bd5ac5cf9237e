"""What on the disk does not belong to the config, whatever Snakemake's records say."""

import json
import os
from collections.abc import Callable, Collection, Iterator
from pathlib import Path
from typing import Any


def holds_another(table: Path, sweep: Any) -> bool:
    """Whether there is a table whose provenance does not have this sweep.

    A Parquet file ends with its metadata, their length and a mark. Planning reads them as plain
    bytes, since loading Arrow would slow every start.
    """
    try:
        with table.open("rb") as file:
            file.seek(-8, os.SEEK_END)
            length = int.from_bytes(file.read(4), "little")
            file.seek(-8 - length, os.SEEK_END)
            return f'"sweep": {json.dumps(sweep)}'.encode() not in file.read(length)
    except OSError:
        return table.exists()


def has_other_parts(parts: list[Path]) -> bool:
    """Whether the table was gathered from other parts than these, such as those of other code."""
    found = set(parts[0].parent.glob("*.parquet"))
    return bool(found) and found != set(parts)


def leftovers(place: Callable[[str], Path], current: Collection[str]) -> Iterator[Path]:
    """The tables and figures that the workflow made under other names than the `current` ones."""
    for table in sorted(place("results/").glob("*.parquet")):
        traces = (f"logs/{table.stem}/gather.log", f"results/jobs/tables/{table.stem}")
        ours = table.stem == "claims" or any(place(trace).exists() for trace in traces)
        if ours and table.stem not in current:
            yield table
    for figure in sorted(place("figures/").glob("*.p[nd][gf]")):
        traces = (f"logs/{figure.stem}/plot.log", f"results/jobs/tables/{figure.stem}")
        if figure.stem not in current and any(place(trace).exists() for trace in traces):
            yield figure
