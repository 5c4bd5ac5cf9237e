"""Install from a wheel and from a git URL into a clean environment, and run the workflow there."""

import sys
import tempfile
from pathlib import Path

from checks.reproduce import ROOT, problems_in, run_quietly

PIP = ("-m", "pip", "--quiet", "--disable-pip-version-check")


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        tools = scratch / "environment" / "bin"
        run_quietly(sys.executable, "-m", "venv", tools.parent, cwd=scratch)
        pip = (tools / "python", *PIP)
        run_quietly(*pip, "wheel", "--no-deps", ROOT, cwd=scratch)
        sources = {"wheel": str(next(scratch.glob("*.whl"))), "git": f"git+{ROOT.as_uri()}"}
        for kind, source in sources.items():
            run_quietly(
                *pip, "install", "--constraint", ROOT / "requirements.lock", source, cwd=scratch
            )
            run_quietly(tools / "percotrace", "init", kind, cwd=scratch)
            run_quietly(tools / "snakemake", "--cores", "2", cwd=scratch / kind)
            if problems := problems_in(scratch / kind, ROOT / "tests" / "expected"):
                sys.exit("\n".join(problems))
            print(f"Installed from {kind}: every table agrees, and every figure is drawn.")
            run_quietly(*pip, "uninstall", "--yes", "percotrace", cwd=scratch)


if __name__ == "__main__":
    main()
