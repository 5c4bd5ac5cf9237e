"""Install from a wheel and from a git URL into a clean environment, and run the workflow there."""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import yaml

from checks.common import ROOT, run_quietly
from percotrace.pipeline.compare import check_figures

PIP = ("-m", "pip", "--quiet", "--disable-pip-version-check")
TINY = ROOT / "tests" / "workflow" / "tiny.yaml"
AUTHOR = ("-c", "user.name=A", "-c", "user.email=a@example.org")
OWN_SWEEP = """
  mine:
    quantity: containment
    networks: [my_network]
    grid: {disease: covid19, R0: [1.5, 2.5], reporting: 0.5, coverage: 0.5}
"""


def refuse_shallow_clone() -> None:
    """From a shallow clone, pip's partial clone sends git into an endless chain of fetches."""
    command = ["git", "rev-parse", "--is-shallow-repository"]
    answer = subprocess.run(command, cwd=ROOT, capture_output=True, text=True).stdout.strip()
    if answer != "false":
        sys.exit(f"{ROOT}: this check needs a full git clone. Run: git fetch --unshallow")


def _init(tools: Path, folder: Path) -> str:
    """Write a workflow folder, and return the source that its environment.yml names."""
    run_quietly(tools / "percotrace", "init", folder, cwd=folder.parent)
    return yaml.safe_load((folder / "environment.yml").read_text())["dependencies"][-1]["pip"][-1]


def own_study(tools: Path, scratch: Path) -> None:
    """From `init --empty` to a commit, whose clone is checked in an environment of its own."""
    study, clone, git = scratch / "own", scratch / "clone", ("git", *AUTHOR)
    run_quietly(tools / "percotrace", "init", study, "--empty", cwd=scratch)
    with (study / "config.yaml").open("a") as config:
        config.write(OWN_SWEEP)
    run_quietly(tools / "percotrace", "check", "--update", cwd=study)
    for step in (["init"], ["add", "."], ["commit", "--no-gpg-sign", "--message", "A study"]):
        run_quietly(*git, *step, cwd=study)
    run_quietly(*git, "clone", study, clone, cwd=scratch)
    shutil.rmtree(study)
    run_quietly(sys.executable, "-m", "venv", ".venv", cwd=clone)
    run_quietly(clone / ".venv/bin/python", *PIP, "install", "-r", "requirements.txt", cwd=clone)
    run_quietly(*(check := (clone / ".venv/bin/percotrace", "check")), cwd=clone)
    text = (clone / "config.yaml").read_text()
    (clone / "config.yaml").write_text(text.replace("seed: 1", "seed: 2"))
    done = subprocess.run(check, cwd=clone, capture_output=True, text=True)
    if done.returncode != 1 or "mine.parquet: contained differs" not in done.stderr:
        sys.exit(f"{done.stderr}\nThe check did not notice another seed.")
    print("A clone of a new study passes the check, and fails it with another seed.")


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
            if kind == "wheel":
                own_study(tools, scratch)
            run_quietly(*pip, "uninstall", "--yes", "percotrace", cwd=scratch)


if __name__ == "__main__":
    main()
