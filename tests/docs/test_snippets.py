"""Every command and snippet of the docs runs, in its page's order, in a scratch folder.

A block with `title="FILE"` is written to that file. One with `title="output"` has lines that the
block before it prints on a terminal. Any other YAML is a config, or the part of one that it names.
"""

import contextlib
import doctest
import io
import os
import pty
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import percotrace as pt
from percotrace.pipeline.template import write_workflow
from tests.common import ROOT, config_from

BLOCK = re.compile(r'^```(\w*)(?: title="(.*)")?\n((?s:.*?))^```$', re.MULTILINE)
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
# What would install software, serve for ever, need a cluster or build the whole paper is only
# checked here. The targets of .ci/run, `make test-cluster` and tests/explorer do run it.
STAND_INS = f"""
make() {{ command make --dry-run --directory '{ROOT}' "$@" > /dev/null; }}
pip() {{ [[ $1 == install ]]; }}
source() {{ [[ $1 == .venv/bin/activate ]]; }}
python3() {{ [[ $* == '-m venv .venv' ]]; }}
percotrace() {{ command percotrace "$@" $([[ $1 == explore ]] && echo --help); }}
snakemake() {{
  if [[ $* == *--profile* ]]; then [[ -d $2 ]]
  elif [[ $* != *figures/* && $* != *results/* ]] && grep -qs kept_fraction config.yaml
  then command snakemake --dry-run "$@" > /dev/null
  else command snakemake "$@"; fi
}}
"""


def in_terminal(script, home):
    """What the script prints. The folder that it ends in becomes the current one."""
    end = home / ".ended-in"
    who = {
        f"GIT_{role}_{part}": "a" for role in ("AUTHOR", "COMMITTER") for part in ("NAME", "EMAIL")
    }
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    script = f"{STAND_INS}{script.replace('~/', f'{home}/')}pwd > '{end}'"
    ours, theirs = pty.openpty()
    with subprocess.Popen(
        ["bash", "-e", "-c", script], stdin=subprocess.DEVNULL, stdout=theirs, stderr=theirs,
        env=os.environ | who | {"PATH": path, "COLUMNS": "100", "NO_COLOR": "1"},
    ) as process:  # fmt: skip
        os.close(theirs)
        printed = b""
        with os.fdopen(ours, "rb", buffering=0) as terminal, contextlib.suppress(OSError):
            while chunk := terminal.read(4096):
                printed += chunk
    text = re.sub(r"\x1b\[[0-9;?]*[a-zA-Z]", "", printed.decode())
    assert process.returncode == 0, text
    os.chdir(end.read_text().strip())
    return text


def run_page(text, home):
    folder, names, printed = home / "checkout", {}, ""
    write_workflow(folder)
    shutil.copytree(ROOT / "examples", folder / "examples")
    os.chdir(folder)
    for language, title, code in BLOCK.findall(text):
        if title == "output":
            for line in code.splitlines():
                assert " ".join(line.split()) in " ".join(printed.split()), printed
        elif title:
            Path(title).write_text(code, "utf-8")
        elif language == "yaml":
            config_from(Path.cwd(), code, ".snippet.yaml")
        elif language == "sh":
            printed = in_terminal(code, home)
        elif language == "python":
            with contextlib.redirect_stdout(io.StringIO()) as output:
                exec(code, names)
            printed = output.getvalue()
        elif language == "pycon":
            examples = doctest.DocTestParser().get_doctest(code, names | {"pt": pt}, "", "", 0)
            runner = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE)
            assert not runner.run(examples).failed
        else:
            assert language == "text", f"Nothing runs a block of {language!r}:\n{code}"


@pytest.mark.parametrize(
    "page",
    [page for page in PAGES if re.search("^```(?!text|$)", page.read_text("utf-8"), re.MULTILINE)],
    ids=lambda page: page.stem,
)
def test_a_page_runs(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    run_page(page.read_text("utf-8"), tmp_path)


@pytest.mark.parametrize(
    "text",
    [
        "```sh\nfalse\ntrue\n```",
        "```sh\nmake nothing\n```",
        '```sh\necho 1.5\n```\n```text title="output"\n1.6\n```',
        "```bash\ntrue\n```",
    ],
)
def test_a_wrong_page_fails(text, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(AssertionError):
        run_page(text, tmp_path)
