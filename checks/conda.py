"""Build environment.yml from conda-forge, and make the paper's figures and tables in it."""

import shutil
import sys
import tempfile
from pathlib import Path

from checks.common import ROOT, run_quietly
from percotrace.pipeline.compare import check_figures, compare_tables
from percotrace.pipeline.template import write_workflow
from percotrace.study.figures.catalogue import PAPER_FIGURES


def main() -> None:
    if not (micromamba := shutil.which("micromamba")):
        sys.exit("This check needs micromamba on PATH.")
    with tempfile.TemporaryDirectory() as name:
        prefix, study, expected = (Path(name, each) for each in ("env", "study", "expected"))
        create = ("create", "--yes", "--prefix", prefix, "--file", "environment.yml")
        run_quietly(micromamba, *create, cwd=ROOT)
        write_workflow(study)
        run_quietly(prefix / "bin" / "snakemake", "--cores", "all", "paper", cwd=study)
        expected.mkdir()
        for table in study.glob("results/*.parquet"):
            shutil.copy(ROOT / "tests" / "expected" / table.name, expected)
        problems = [*compare_tables(study / "results", expected)]
        if problems := [*problems, *check_figures(study / "figures", PAPER_FIGURES)]:
            sys.exit("\n".join(problems))
    print("In the conda environment, the paper's figures are drawn and its tables agree.")


if __name__ == "__main__":
    main()
