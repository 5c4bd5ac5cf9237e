"""The worked questions of the docs, with the answers that they quote."""

import io
import re
import shlex

import numpy as np
import pandas as pd
import pytest
from typer.testing import CliRunner

from percotrace import read_table
from percotrace.cli import app
from tests.common import ROOT

PAGE = (ROOT / "docs" / "questions.md").read_text("utf-8").replace("\\\n", "")
QUESTIONS = re.findall(r"```sh\npercotrace (?!risk)(.*)\n```([^#]*?)(?=```|##)", PAGE)


def test_every_question_on_a_named_network_is_found():
    assert len(QUESTIONS) == PAGE.count("```sh") - 1


def test_the_ward(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    rows, command = re.search(r'(?s)"ward.csv"\n(.*?)```.*?percotrace (.*?)\n', PAGE).groups()
    (tmp_path / "ward.csv").write_text(rows)
    table = _table(command).set_index("person").sort_values("risk")
    assert [*table.index[[0, -1]]] == ["visitor", "nurse"]
    for person, quoted in re.findall(r"(nurse|visitor)'s (0\.\d+)", PAGE):
        assert abs(table.risk[person] - float(quoted)) <= 0.005 + 3 * table.risk_se[person]


def test_the_pages_plan_is_the_figures_plan():
    steps = read_table(ROOT / "tests/expected/practice_steps.parquet")
    assert f"`R_eff` is {steps.R_eff.iloc[0]:.2f}" in PAGE
    asked = _table(QUESTIONS[0][0]).query("R0 == 2.5").iloc[0]
    assert asked.R_eff == pytest.approx(steps.R_eff.iloc[-1], abs=1e-6)
    assert np.isnan(asked.coverage_needed)


def test_superspreading_helps_backward_tracing():
    command = next(command for command, _ in QUESTIONS if "--direction" in command)
    R = _table(f"{command} --superspreading-k 0.1").query("window == 6").R_eff
    assert f": {R.iloc[0] - R.iloc[1]:.2f} with\n`--superspreading-k 0.1`" in PAGE


def _table(command):
    return pd.read_csv(io.StringIO(CliRunner().invoke(app, shlex.split(command)).stdout))


@pytest.mark.parametrize(("command", "answer"), QUESTIONS, ids=[each[:8] for each, _ in QUESTIONS])
def test_the_answer_is_the_commands(command, answer):
    table = _table(command)
    quoted = re.findall(r"`(\w+)` = (\d+(?:\.\d+)?(?:, \d+(?:\.\d+)?)*)", answer)
    assert quoted
    for name, numbers in quoted:
        numbers = numbers.split(", ")
        rounding = 0.5 * 10.0 ** -len(numbers[0].partition(".")[2])
        gaps = abs(np.array(numbers, dtype=float) - table[name].to_numpy())
        assert (gaps <= rounding + 3 * table.get(f"{name}_se", 0)).all(), (name, [*table[name]])
