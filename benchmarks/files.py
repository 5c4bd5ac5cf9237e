"""Reading a user's network."""

import multiprocessing
import tempfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np
import pandas as pd

import percotrace as pt
from benchmarks.common import peak_memory, seconds, show


def _write(path: Path, edges: int, prefix: str) -> None:
    pairs = np.random.default_rng(1).integers(0, edges // 5, (edges, 2))
    table = pd.DataFrame(pairs, columns=["source", "target"])
    (prefix + table.astype(str) if prefix else table).to_csv(path, index=False)


def _read(path: Path) -> tuple[float, float, float]:
    ours, peak = seconds(pt.read_network, path), peak_memory()
    return ours, seconds(pd.read_csv, path), peak


def reading_files() -> None:
    """A CSV of random pairs, five for each person, against pandas, which only parses it."""
    spawn = multiprocessing.get_context("spawn")
    for edges, prefix in ((10**6, ""), (10**6, "person"), (10**7, ""), (10**7, "person")):
        with (
            tempfile.TemporaryDirectory() as scratch,
            ProcessPoolExecutor(1, spawn, max_tasks_per_child=1) as fresh,
        ):
            fresh.submit(_write, path := Path(scratch, "pairs.csv"), edges, prefix).result()
            ours, theirs, peak = fresh.submit(_read, path).result()
        value = f"{ours / theirs:.1f}× ({ours:.1f} s against {theirs:.1f} s), {peak:.2f} GB"
        show(f"{edges:,} edges, ids such as {prefix}123", value)
