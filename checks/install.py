"""Install from a wheel and from a git URL into a clean environment, and run the workflow there."""

import subprocess
import sys
import tempfile
from pathlib import Path

import yaml

from checks.common import ROOT, run_quietly
from percotrace.pipeline.compare import check_figures

PIP = ("-m", "pip", "--quiet", "--disable-pip-version-check")
TINY = ROOT / "tests" / "workflow" / "tiny.yaml"


def refuse_shallow_clone() -> None:
    """From a shallow clone, pip's partial clone sends git into an endless chain of fetches."""
    command = ["git", "rev-parse", "--is-shallow-repository"]
    answer = subprocess.run(command, cwd=ROOT, capture_output=True, text=True).stdout.strip()
    if answer != "false":
        sys.exit(f"{ROOT}: this check needs a full git clone. Run: git fetch --unshallow")


def _init(tools: Path, folder: Path) -> str:
    """Write a workflow folder, and return the source that its environment.yml names."""
    run_quietly(tools / "percotrace", "init", folder, cwd=folder.parent)
    [_, source] = yaml.safe_load((folder / "environment.yml").read_text())["dependencies"][-1]["pip"]
    return source


def main() -> None:
    refuse_shallow_clone()
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name).resolve()
        tools = scratch / "environment" / "bin"
        run_quietly(sys.executable, "-m", "venv", tools.parent, cwd=scratch)
        pip, snakemake = (tools / "python", *PIP), (tools / "snakemake", "--cores", "2")
        run_quietly(*pip, "wheel", "--no-deps", ROOT, cwd=scratch)
        sources = {"wheel": next(scratch.glob("*.whl")).as_uri(), "git": f"git+{ROOT.as_uri()}"}
        for kind, source in sources.items():
            folder = scratch / kind
            run_quietly(
                *pip, "install", "--constraint", ROOT / "requirements.lock", source, cwd=scratch
            )
            if not (named := _init(tools, folder)).startswith(source):
                sys.exit(f"Installed from {source}, but init's environment.yml names {named}.")
            run_quietly(*snakemake, "--dry-run", cwd=folder)
            # `make check` runs the whole study. Here a small one uses every rule and data file.
            (folder / "config.yaml").write_bytes(TINY.read_bytes())
            run_quietly(*snakemake, cwd=folder)
            if problems := list(check_figures(folder / "figures", ["figure2", "small"])):
                sys.exit("\n".join(problems))
            print(f"Installed from {kind}: the study is planned, and a small one runs.")
            run_quietly(*pip, "uninstall", "--yes", "percotrace", cwd=scratch)


if __name__ == "__main__":
    main()
