"""Install from a wheel and from a git URL into a clean environment, and run the workflow there."""

import subprocess
import sys
import tempfile
from pathlib import Path

from checks.reproduce import ROOT, problems_in

PIP = ("-m", "pip", "--quiet", "--disable-pip-version-check")


def _run(*command: str | Path, cwd: Path) -> None:
    done = subprocess.run(command, cwd=cwd, capture_output=True, text=True)
    if done.returncode:
        sys.exit(f"{done.stdout}{done.stderr}\nThis failed: {' '.join(map(str, command))}")


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        tools = scratch / "environment" / "bin"
        _run(sys.executable, "-m", "venv", tools.parent, cwd=scratch)
        pip = (tools / "python", *PIP)
        _run(*pip, "wheel", "--no-deps", ROOT, cwd=scratch)
        sources = {"wheel": str(next(scratch.glob("*.whl"))), "git": f"git+{ROOT.as_uri()}"}
        for kind, source in sources.items():
            _run(*pip, "install", "--constraint", ROOT / "requirements.lock", source, cwd=scratch)
            _run(tools / "percotrace", "init", kind, cwd=scratch)
            _run(tools / "snakemake", "--cores", "2", cwd=scratch / kind)
            if problems := problems_in(scratch / kind, ROOT / "tests" / "expected"):
                sys.exit("\n".join(problems))
            print(f"Installed from {kind}: every table agrees, and every figure is drawn.")
            _run(*pip, "uninstall", "--yes", "percotrace", cwd=scratch)


if __name__ == "__main__":
    main()
