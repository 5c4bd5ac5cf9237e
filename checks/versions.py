"""Run tests with the lowest versions that we declare, or on the newest Python that is here."""

import argparse
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

from checks.common import ROOT, run_quietly

UV = (sys.executable, "-m", "uv", "--quiet", "--no-python-downloads")
LOCKED = ("--constraint", ROOT / "requirements.lock")
TEST_TOOLS = ("hypothesis", "igraph", "jsonschema", "mpmath", "networkx", "pytest", "pytest-xdist")
# Between them these use every library, and compile both processes' kernels.
TESTS = (
    "tests/cli",
    "tests/config",
    "tests/plots",
    "tests/readers",
    "tests/report",
    "tests/test_api.py",
    "tests/days/test_requests.py",
    "tests/generations/theory/test_reference.py",
    "tests/workflow/test_run.py::test_one_run_makes_everything_and_a_second_nothing",
)


def newer_python() -> Path | None:
    """The newest that is on PATH or in pyenv, if it is newer than this one."""
    pyenv = Path(os.environ.get("PYENV_ROOT", Path.home() / ".pyenv"))
    folders = [*map(Path, os.get_exec_path()), *pyenv.glob("versions/*/bin")]
    minors = {
        path: int(match[1])
        for folder in folders
        for path in folder.glob("python3.*")
        if (match := re.fullmatch(r"python3\.(\d+)", path.name))
    }
    for path in sorted(minors, key=minors.__getitem__, reverse=True):
        # A shim of pyenv's may be there without working.
        newer = minors[path] > sys.version_info.minor
        if newer and not subprocess.run([path, "--version"], capture_output=True).returncode:
            return path
    return None


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kind", choices=["lowest", "newer"])
    parser.add_argument("tests", nargs="*", default=TESTS)
    options = parser.parse_args()
    lowest = options.kind == "lowest"
    if not (interpreter := sys.executable if lowest else newer_python()):
        print("Skipped: no newer Python is on PATH or in pyenv.")
        return
    with tempfile.TemporaryDirectory() as name:
        python = Path(name) / "bin" / "python"
        run_quietly(*UV, "venv", "--python", interpreter, name, cwd=ROOT)
        install = (*UV, "pip", "install", "--python", python)
        versions = ("--resolution", "lowest-direct") if lowest else LOCKED
        run_quietly(*install, *versions, "--editable", ".", cwd=ROOT)
        run_quietly(*install, *LOCKED * (not lowest), *TEST_TOOLS, cwd=ROOT)
        # Old libraries call on what their own, newer dependencies have since deprecated.
        lenient = ["-W", "ignore::DeprecationWarning"] if lowest else []
        command = [python, "-m", "pytest", "--quiet", "--numprocesses", "2", "--dist", "loadfile"]
        environment = {k: v for k, v in os.environ.items() if k != "PYTHONDONTWRITEBYTECODE"}
        done = subprocess.run([*command, *lenient, *options.tests], cwd=ROOT, env=environment)
    sys.exit(done.returncode)


if __name__ == "__main__":
    main()
