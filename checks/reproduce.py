"""Regenerate everything in a scratch folder, and compare it with the expected tables."""

import argparse
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from checks.compare import check_figures, compare_tables
from percotrace.plots.catalogue import FIGURES
from percotrace.template import write_workflow

ROOT = Path(__file__).parent.parent
GALLERY = ROOT / "docs" / "gallery"


def problems_in(run: Path, expected: Path) -> list[str]:
    """What is wrong with the tables and figures of a finished run."""
    sweeps = {path.stem for path in expected.glob("*.parquet")}
    figures = [name for name, entry in FIGURES.items() if set(entry.sweeps) <= sweeps]
    return [*compare_tables(run / "results", expected), *check_figures(run / "figures", figures)]


def _replace(pattern: str, source: Path, target: Path) -> None:
    target.mkdir(parents=True, exist_ok=True)
    for old in target.glob(pattern):
        old.unlink()
    for new in source.glob(pattern):
        shutil.copy(new, target)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--update", action="store_true", help="accept the tables and the gallery")
    parser.add_argument("--expected", type=Path, default=ROOT / "tests" / "expected")
    parser.add_argument("--config", type=Path, help="a config to use in place of the paper's")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        run = Path(scratch)
        write_workflow(run)
        if options.config:
            shutil.copy(options.config, run / "config.yaml")
        command = [sys.executable, "-m", "snakemake", "--cores", str(os.cpu_count())]
        done = subprocess.run(command, cwd=run, capture_output=True, text=True)
        if done.returncode:
            sys.exit(f"{done.stderr}\nThe workflow failed.")
        if options.update:
            _replace("*.parquet", run / "results", options.expected)
            if not options.config:
                _replace("*.png", run / "figures", GALLERY)
        if problems := problems_in(run, options.expected):
            sys.exit("\n".join([*problems, "If these changes are meant, run: make expected"]))
    print(
        f"{len(list(options.expected.glob('*.parquet')))} tables agree, and every figure is drawn."
    )


if __name__ == "__main__":
    main()
