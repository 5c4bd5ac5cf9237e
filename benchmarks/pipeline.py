"""Whole commands, with their start-up. These need two cores."""

import itertools
import os
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

import numpy as np

import percotrace as pt
from benchmarks.common import NETWORKS, PI, seconds, show, side_by_side
from benchmarks.simulator import eon_seconds
from percotrace.pipeline.template import write_workflow

LARGE_SWEEP = """
sweeps:
  large:
    quantity: size
    networks: [regular, power_law]
    methods: [simulation]
    grid: {pi: {start: 0.05, stop: 1, num: 20}, p_s: 0.8, p_t: 0.6, delta: 0.9}
    simulation: {n: 100000, replicates: 2400}
"""
PAPERS = "results/outbreak_simulated.parquet"
README = "community --disease covid19 --R0 2.5 --reporting 0.5 --coverage 0.7 --trace-delay 2"
README += " --recursive"
# Four networks of equal cost.
GROWING = """
networks: {NETWORKS}
sweeps:
  growing:
    quantity: size
    networks: [NAMES]
    methods: [simulation]
    grid: {pi: {start: 0.05, stop: 1, num: 20}, p_s: 0.8, p_t: 0.6, delta: 0.9}
    simulation: {n: 100000, replicates: 1200}
"""


def _time_python(folder: Path, *arguments: str, **variables: str) -> float:
    command, env = [sys.executable, *arguments], os.environ | variables
    return seconds(
        lambda: subprocess.run(command, cwd=folder, env=env, check=True, capture_output=True)
    )


def _time_command(folder: Path, *arguments: str, **variables: str) -> float:
    """In a study, which is written if the folder is new."""
    if not folder.exists():
        write_workflow(folder)
        (folder / "large.yaml").write_text(LARGE_SWEEP)
    return _time_python(folder, "-m", *arguments, **variables)


def two_cores() -> None:
    """A large sweep on one core and on two."""
    commands = {
        "snakemake": ("results/large.parquet", "--configfile", "large.yaml"),
        "percotrace": ("sweep", "large.yaml", "large", "-o", "large.parquet"),
    }
    for tool, arguments in commands.items():
        with tempfile.TemporaryDirectory() as scratch:
            one, two = (
                _time_command(Path(scratch) / cores, tool, *arguments, "--cores", cores)
                for cores in "12"
            )
        show(tool, f"{one / two:.2f}× ({one:.0f} s against {two:.0f} s)", "1.7×")


def whole_paper() -> None:
    """`snakemake --cores 2 paper`, against EoN on two cores for as many outbreaks."""
    per_outbreak = np.mean([side_by_side(name, 10_000, 4, eon_seconds)[2] for name in NETWORKS])
    per_outbreak /= len(PI)
    with tempfile.TemporaryDirectory() as scratch:
        cache = str(Path(scratch) / "cache")
        for state in ("cold", "warm"):
            folder = Path(scratch) / state
            ours = _time_command(
                folder, "snakemake", "paper", "--cores", "2", NUMBA_CACHE_DIR=cache
            )
            # Only the two outbreaks that a row's marks show are counted, not its third.
            outbreaks = 2 * int(pt.read_table(folder / PAPERS).replicates.sum())
            theirs = outbreaks * per_outbreak / 2
            value = f"{ours / theirs:.2f} ({ours:.0f} s against {theirs:.0f} s)"
            show(f"{outbreaks:,} outbreaks, {state} compile cache", value, "under 0.2")


def first_answer() -> None:
    """The wait for a first answer, in units of importing NumPy, pandas and Arrow."""
    with tempfile.TemporaryDirectory() as name:
        scratch, numbers = Path(name), itertools.count()

        def unit() -> float:
            return _time_python(scratch, "-c", "import numpy, pandas, pyarrow")

        def row(what: str, work: Callable[[], float], rounds: int, must: int, goal: int) -> None:
            ours, units = np.median([(work(), min(unit(), unit())) for _ in range(rounds)], axis=0)
            value = f"{ours / units:.1f} ({ours:.1f} s against {units:.2f} s)"
            show(what, value, f"{goal}, and at most {must}")

        def command(quantity: str, cold: bool) -> float:
            cache = {"NUMBA_CACHE_DIR": str(scratch / str(next(numbers)))} if cold else {}
            return _time_python(scratch, "-m", "percotrace", quantity, *README.split(), **cache)

        def snakemake(folder: object, *targets: str) -> float:
            return _time_command(scratch / str(folder), "snakemake", *targets, "--cores", "2")

        command("reproduction", cold=False)
        row("reproduction, warm", lambda: command("reproduction", False), 5, 3, 2)
        row("reproduction, empty compile cache", lambda: command("reproduction", True), 3, 9, 4)
        row("containment, empty compile cache", lambda: command("containment", True), 3, 14, 8)
        snakemake("whole")  # This also warms the cache.
        row("snakemake paper, warm", lambda: snakemake(next(numbers), "paper"), 3, 28, 18)
        row("snakemake, nothing to do", lambda: snakemake("whole"), 5, 4, 3)


def growing_sweep() -> None:
    """Adding a fourth network to a finished sweep, against a fresh run of all four."""

    def run(folder: Path, names: str) -> float:
        networks = ", ".join(f"{name}: {{edges: {{law: regular, k: 4}}}}" for name in names)
        config = folder.with_suffix(".yaml")
        config.write_text(GROWING.replace("NETWORKS", networks).replace("NAMES", ", ".join(names)))
        options = ("--cores", "2", "--configfile", str(config))
        return _time_command(folder, "snakemake", "results/growing.parquet", *options)

    with tempfile.TemporaryDirectory() as scratch:
        grown, fresh = Path(scratch, "grown"), Path(scratch, "fresh")
        run(grown, "abc")
        added, whole = run(grown, "abcd"), run(fresh, "abcd")
        tables = {(folder / "results/growing.parquet").read_bytes() for folder in (grown, fresh)}
    show("the fourth network", f"{added / whole:.0%} ({added:.0f} s against {whole:.0f} s)", "40%")
    show("the two tables", "equal bytes" if len(tables) == 1 else "DIFFERENT")
