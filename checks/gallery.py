"""Add the examples' figures to docs/gallery, and name those that nothing draws."""

import shutil
import sys
import tempfile
from pathlib import Path

import yaml

import percotrace as pt
from checks.common import ROOT, run_quietly
from percotrace.pipeline.template import write_workflow
from percotrace.study.figures.catalogue import FIGURES

GALLERY = ROOT / "docs" / "gallery"


def main() -> None:
    drawn = {*FIGURES, "plans_tornado"}
    with tempfile.TemporaryDirectory() as scratch:
        write_workflow(run := Path(scratch))
        examples = shutil.copytree(ROOT / "examples", run / "examples")
        run_quietly(sys.executable, examples / "make_town.py", cwd=run)
        for config in sorted(examples.glob("*.yaml")):
            sweeps = yaml.safe_load(config.read_bytes())["sweeps"]
            names = [
                name for name, sweep in sweeps.items() if sweep and sweep.get("plot") is not False
            ]
            make = (sys.executable, "-m", "snakemake", "--configfile", config, "--cores", "all")
            if (script := config.with_suffix(".py")).exists():  # It draws one figure of them all.
                run_quietly(*make, *(f"results/{name}.parquet" for name in sweeps), cwd=run)
                run_quietly(sys.executable, script, cwd=run)
                names = [script.stem]
            elif names:
                run_quietly(*make, *(f"figures/{name}.png" for name in names), cwd=run)
            for name in names:
                shutil.copy(run / "figures" / f"{name}.png", GALLERY)
            drawn.update(names)
        one_day = pt.read_table(run / "results/plans.parquet").query("report_delay == 1")
        pt.plot(pt.sensitivity(one_day, "R_eff")).savefig(GALLERY / "plans_tornado.png")
    for path in GALLERY.glob("*.png"):
        if path.stem not in drawn:
            print(f"Nothing draws {path.relative_to(ROOT)}. Delete it, if no page shows it.")


if __name__ == "__main__":
    main()
