"""`snakemake --lint`, but for its wish that each rule have a conda environment of its own."""

import re
import subprocess
import sys

from checks.common import ROOT

WAIVED = "Specify a conda environment or container for each rule."


def main() -> None:
    command = [sys.executable, "-m", "snakemake", "--lint"]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    titles = set(re.findall(r"^ +\* (.*):$", done.stderr, re.MULTILINE))
    if done.returncode and titles != {WAIVED}:
        sys.exit(done.stderr)


if __name__ == "__main__":
    main()
