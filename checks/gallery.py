"""Add the examples' figures to docs/gallery, and name those that nothing draws."""

import shutil
import sys
import tempfile
from pathlib import Path

import yaml

from checks.common import ROOT, run_quietly
from percotrace.pipeline.template import write_workflow
from percotrace.study.figures.catalogue import FIGURES

GALLERY = ROOT / "docs" / "gallery"


def main() -> None:
    drawn = set(FIGURES)
    with tempfile.TemporaryDirectory() as scratch:
        write_workflow(run := Path(scratch))
        examples = shutil.copytree(ROOT / "examples", run / "examples")
        run_quietly(sys.executable, examples / "make_town.py", cwd=run)
        for config in sorted(examples.glob("*.yaml")):
            sweeps = yaml.safe_load(config.read_bytes())["sweeps"]
            names = [
                name for name, sweep in sweeps.items() if sweep and sweep.get("plot") is not False
            ]
            if targets := [f"figures/{name}.png" for name in names]:
                options = ("--cores", "all", "--configfile", config)
                run_quietly(sys.executable, "-m", "snakemake", *targets, *options, cwd=run)
            for target in targets:
                shutil.copy(run / target, GALLERY)
            drawn.update(names)
    for path in GALLERY.glob("*.png"):
        if path.stem not in drawn:
            print(f"Nothing draws {path.relative_to(ROOT)}. Delete it, if no page shows it.")


if __name__ == "__main__":
    main()
