import json
import os
import re
import shutil
import subprocess
import sys
import tomllib
from types import SimpleNamespace

import pytest
import yaml
from packaging.requirements import Requirement

from checks import install
from percotrace.pipeline import template
from percotrace.study.config import FROZEN
from tests.common import ROOT

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]


def test_conda_environment_agrees_with_pyproject():
    *packages, pip, extra = yaml.safe_load((ROOT / "environment.yml").read_text())["dependencies"]
    by_pip = [each for each in PROJECT["dependencies"] if each.startswith("snakemake")]
    as_conda = [
        each.replace("matplotlib", "matplotlib-base")
        for each in PROJECT["dependencies"]
        if each not in by_pip
    ]
    assert packages == [f"python{PROJECT['requires-python']}", *as_conda]
    assert (pip, extra) == ("pip", {"pip": [*by_pip, "-e ."]})


def test_lock_file_pins_every_dependency():
    lines = (ROOT / "requirements.lock").read_text().splitlines()
    pins = [re.match(r"([\w.-]+)==(\S+)", line).groups() for line in lines]
    extras = [each for extra in PROJECT["optional-dependencies"].values() for each in extra]
    for wanted in map(Requirement, PROJECT["dependencies"] + extras):
        versions = [version for name, version in pins if name == wanted.name.lower()]
        assert versions, wanted
        assert all(version in wanted.specifier for version in versions), wanted


def test_the_checkouts_config_is_the_frozen_one():
    def committed(path):
        command = ["git", "show", f"HEAD:{path}"]
        done = subprocess.run(command, cwd=ROOT, capture_output=True)
        return (ROOT / path).read_bytes() if done.returncode else done.stdout

    # A user's own edits of config.yaml fail no test.
    assert committed("config.yaml") in (
        committed("src/percotrace/study/config.yaml"),
        FROZEN.read_bytes(),
    )


def pip_sources(folder):
    template.write_workflow(folder)
    last = yaml.safe_load((folder / "environment.yml").read_text())["dependencies"][-1]
    return last["pip"][1:]  # The first is Snakemake.


def test_init_names_the_checkout_in_its_environment(tmp_path):
    assert pip_sources(tmp_path) == [ROOT.resolve().as_uri()]


@pytest.mark.parametrize(
    ("origin", "sources"),
    [
        (
            {"url": "ssh://example.org/p", "vcs_info": {"vcs": "git", "commit_id": "abc"}},
            ["git+ssh://example.org/p@abc"],
        ),
        ({"url": ROOT.as_uri()}, [ROOT.as_uri()]),
        ({"url": (ROOT / "deleted.whl").as_uri()}, []),
        (None, []),
    ],
)
def test_init_names_what_pip_installed_or_nothing(tmp_path, monkeypatch, origin, sources):
    record = SimpleNamespace(read_text=lambda name: origin and json.dumps(origin))
    monkeypatch.setattr(template, "PACKAGED", ROOT)
    monkeypatch.setattr(template.metadata, "distribution", lambda name: record)
    assert pip_sources(tmp_path) == sources


def test_the_install_check_refuses_a_shallow_clone(tmp_path, monkeypatch):
    def git(*arguments):
        author = ("-c", "user.name=A", "-c", "user.email=a@example.org")
        subprocess.run(["git", *author, *arguments], cwd=tmp_path, check=True, capture_output=True)

    git("init", "full")
    for message in "12":
        git("-C", "full", "commit", "--allow-empty", "--no-gpg-sign", "--message", message)
    git("clone", "--depth", "1", (tmp_path / "full").as_uri(), "shallow")
    monkeypatch.setattr(install, "run_quietly", lambda *_, **__: pytest.fail("It went on."))
    monkeypatch.setattr(install, "ROOT", tmp_path / "shallow")
    with pytest.raises(SystemExit, match="git fetch --unshallow"):
        install.main()
    monkeypatch.setattr(install, "ROOT", tmp_path / "full")
    install.refuse_shallow_clone()


def test_each_contract_breaks_on_a_forbidden_import(tmp_path):
    package = shutil.copytree(ROOT / "src/percotrace", tmp_path / "percotrace")
    forbidden = {
        "networks/graph.py": "import percotrace.readers.network",
        "generations/theory/timing.py": "from percotrace.generations import simulation",
        "days/simulation/clock.py": "from percotrace.days import theory",
        "plots/rows.py": "from percotrace.generations.theory import exact",
        "pipeline/plan.py": "import snakemake",
    }
    for file, line in forbidden.items():
        with (package / file).open("a") as source:
            source.write(f"\ndef late():\n    {line}\n")
    program = "from importlinter.cli import lint_imports_command as lint; lint()"
    done = subprocess.run(
        [sys.executable, "-c", program, "--config", ROOT / "pyproject.toml", "--no-cache"],
        cwd=tmp_path, env=os.environ | {"PYTHONPATH": str(tmp_path)},
        capture_output=True, text=True,
    )  # fmt: skip
    assert done.returncode == 1
    assert f"0 kept, {len(forbidden)} broken" in done.stdout
