import io
import json
import os
import pty
import shlex
import subprocess
import sys

import pandas as pd
import pytest

import percotrace as pt
from percotrace.cli import quantities, tools
from tests.common import percotrace

TRACING = ("--p-s", 0.8, "--p-t", 0.6, "--delta", 0.9)


def table_of(done):
    assert done.returncode == 0, done.stderr
    return pd.read_csv(io.StringIO(done.stdout))


def test_help_loads_no_numerical_library():
    done = percotrace("--help", env=os.environ | {"PYTHONPROFILEIMPORTTIME": "1"})
    loaded = {line.split("|")[-1].strip() for line in done.stderr.splitlines()}
    assert "typer" in loaded
    assert not loaded & {"numpy", "scipy", "pandas", "numba", "pyarrow", "matplotlib"}
    assert all(command.__name__ in done.stdout for command in tools.COMMANDS)
    assert percotrace("--version").stdout == f"percotrace {pt.__version__}\n"


@pytest.mark.parametrize("command", quantities.COMMANDS, ids=lambda command: command.__name__)
def test_the_example_in_each_help_runs(command, tmp_path):
    (tmp_path / "ward.dat").write_text(
        "".join(f"{20 * t} {t % 9} {9 + t % 7}\n" for t in range(99))
    )
    text = percotrace(command.__name__, "--help").stdout
    example = text.split("Example:")[1].strip().splitlines()[0]
    assert len(table_of(percotrace(*shlex.split(example)[1:], cwd=tmp_path))) > 0


def test_help_offers_only_what_the_command_takes():
    size, threshold, containment = (
        percotrace(name, "--help").stdout for name in ("size", "threshold", "containment")
    )
    assert "--pi" in size
    assert not any(option in size for option in ("--generations", "--coverage", "--days"))
    assert not any(word in threshold for word in ("--pi", "simulation", "published_clustered"))
    assert "--trace-delay" in containment
    assert not any(option in containment for option in ("--p-t", "--seed-fraction", "--method"))


def test_help_puts_the_basics_first_and_the_rest_under_headings():
    text = percotrace("outcome", "--help").stdout
    order = ["--R0,", "--coverage V", "--output", "\nSpread:", "--immune", "\nFollow-up:", "--leak"]
    assert sorted(order, key=text.rindex) == order


def test_a_comma_between_whole_days_makes_a_list():
    asked = ("--disease", "covid19", "--R0", 2, "--trace-delay", "0,2", "--recursive")
    table = table_of(percotrace("reproduction", "community", *asked))
    assert (table.trace_delay.tolist(), table.recursive.all()) == ([0, 2], True)


def test_a_pipe_gets_the_numbers_that_python_does():
    simulation = ("--method", "simulation", "--n", "1e3", "--replicates", 4, "--seed", 3)
    table = table_of(
        percotrace("size", "regular", "--pi", "0.5,0.6", "--pi", 1, *TRACING, *simulation)
    )
    expected = pt.size(
        "regular", pi=[0.5, 0.6, 1], p_s=0.8, p_t=0.6, delta=0.9,
        method="simulation", n=1000, replicates=4, seed=3,
    )  # fmt: skip
    assert table.S.tolist() == expected.S.tolist()


def test_a_terminal_gets_a_table():
    ours, theirs = pty.openpty()
    command = [sys.executable, "-m", "percotrace", "size", "regular", "--pi", "0.5,0.6"]
    subprocess.run([*command, *map(str, TRACING)], stdout=theirs, check=True)
    shown = os.read(ours, 10_000).decode()
    os.close(ours)
    os.close(theirs)
    assert "network=regular" in shown
    assert " 0.416367" in shown


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("--pi", "0,8"), "--pi: 0,8 has a comma"),
        (("--pi", 1, "--n", "10,000"), "--n: 10,000 has a comma"),
        (("--pi", "0:1"), "--pi: give one range"),
        (("--pi", 1, "--timing", "immediate"), "--delta: only timing fixed"),
        (("--pi", 1, "--columns", "1,2"), "regular is not a file"),
        (("--pi", 1, "-o", "out.txt"), "ends in .parquet, .csv, .png, .pdf or .svg"),
    ],
)
def test_a_mistake_is_one_line(arguments, message):
    done = percotrace("size", "regular", *TRACING, *arguments)
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (1, "", 1)
    assert message in done.stderr


def test_a_name_cannot_be_a_spreadsheet_formula(tmp_path):
    (tmp_path / "mine.yaml").write_text("networks: {'=1+1': {edges: {law: regular, k: 3}}}")
    done = percotrace("threshold", "=1+1", *TRACING, "--configfile", tmp_path / "mine.yaml")
    assert table_of(done).network.tolist() == ["'=1+1"]


def test_a_network_file(tmp_path):
    path = tmp_path / "ward.csv"
    path.write_text("20,1,2,1\n20,2,3,1\n40,3,1,2\n40,3,4,0\n60,2,1,1\n")
    options = ("--columns", "2,3", "--weight", 4)
    counts = json.loads(percotrace("describe", path, *options, "--json").stdout)
    assert [counts[name] for name in ("vertices", "edges", "max_degree", "triangles")] == [
        4,
        3,
        2,
        1,
    ]
    assert "clustering" in percotrace("describe", path, *options).stdout
    everyone = ("--pi", 1, "--p-s", 1, "--p-t", 0, "--delta", 1, "--method", "simulation")
    done = percotrace("size", path, *options, *everyone)
    assert table_of(done).S.tolist() == [0.75]
    assert done.stderr.startswith("ward.csv: ")
    assert "reads this file" in percotrace("size", path, *options, *everyone, "-o", path).stderr


def test_init_never_overwrites(tmp_path):
    (tmp_path / "config.yaml").write_text("mine")
    assert "never overwrites" in percotrace("init", tmp_path).stderr
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]
    assert percotrace("init", tmp_path / "new").returncode == 0
    assert "-e ." not in (tmp_path / "new" / "environment.yml").read_text()
