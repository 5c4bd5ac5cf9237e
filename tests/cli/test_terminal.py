import os
import re
import subprocess
import sys

import pyarrow as pa
import pytest

import percotrace as pt
from percotrace.base.numbers import with_error
from percotrace.cli.terminal import lines, show
from percotrace.processes import QUANTITIES

TRACING = {"p_s": 0.8, "p_t": 0.6, "delta": 0.9}


def shown(frame, quantity, width=80, population=None):
    return [line.plain for line in lines(pa.table(frame), QUANTITIES[quantity], width, population)]


@pytest.mark.parametrize(
    ("value", "error", "text"),
    [
        (0.416367, 0.00123, "0.4164 ± 0.0012"),
        (0.416367, 0.000996, "0.4164 ± 0.0010"),
        (141.26, 12.3, "141 ± 12"),
        (0.416367, None, "0.416367"),
        (0.0, 0.0, "0"),
    ],
)
def test_a_value_has_the_digits_that_its_error_supports(value, error, text):
    assert with_error(value, error) == text


@pytest.mark.parametrize("width", [40, 80, 200])
def test_no_number_is_split_at_any_width(width):
    frame = pt.effectiveness(
        "regular", pi=[0.5, 0.6, 0.7], **TRACING, method=["exact", "simulation"], replicates=5
    )
    text = shown(frame, "effectiveness", width)
    table = [line for line in text if not line.endswith(".")]
    assert max(map(len, table)) <= width
    for row in frame.query("method == 'simulation'").itertuples():
        assert sum(with_error(row.eff_tracing, row.eff_tracing_se) in line for line in table) == 1
    assert any(re.search("S_untraced +eff ", line) for line in table) == (width == 200)
    assert "S leaves out the reporters, who are infected too." in text


def test_a_long_table_is_shown_in_parts_that_keep_their_days():
    asked = {"disease": "covid19", "R0": 2, "days": 30, "method": "simulation", "replicates": 5}
    text = shown(pt.epidemic("community", **asked), "epidemic", 60)
    assert max(map(len, text)) <= 60
    assert sum(line.split()[:1] == ["30"] for line in text) in (2, 3)


def test_the_people_most_at_risk_come_first():
    frame = pt.risk([("hub", f"leaf {i}") for i in range(9)], disease="covid19", pi=0.3)
    assert next(line for line in shown(frame, "risk") if "±" in line).split()[0] == "hub"
    frame["person"] = frame.person.str.replace("hub", "\x1b[2J")
    assert "\x1b" not in "".join(shown(frame.iloc[::-1], "risk"))


def test_a_null_and_a_mark_are_explained():
    text = "\n".join(
        shown(pt.threshold("regular_20", p_s=0.5, p_t=1, timing="immediate"), "threshold")
    )
    assert "– in pi_c: no giant outbreak for any pi." in text
    assert "bistable=yes" in text
    assert "bistable: Seeds of at most 3%" in text


def test_a_population_shows_shares_as_people_and_leaves_the_rest():
    frame = {"capacity": [1.5e-4] * 2, "window": [2.0, None], "peak_day": [40.0, 41.0]}
    frame |= {"infected": [0.41637, 1.7e-5], "infected_se": [0.00123, None]}
    text = shown(frame, "outcome", 200, population=80_000)
    assert text[0] == "capacity=12"
    assert [line.split() for line in text[3:5]] == [
        ["2", "40", "33,310", "±", "98"],
        ["–", "41", "1.36"],
    ]
    assert "Among 80,000 people: capacity is tracing capacity (alarms a day); infected" in text[6]
    assert "– in window: unlimited look-back." in text


def test_a_note_wraps_between_words(capsys, monkeypatch):
    monkeypatch.setenv("COLUMNS", "30")
    show(pa.table({"pi": [0.5], "S": [0.25]}), QUANTITIES["size"])
    last = [line.strip() for line in capsys.readouterr().out.splitlines()[-2:]]
    assert last == ["S leaves out the reporters,", "who are infected too."]


def test_an_error_wraps_between_words():
    termios = pytest.importorskip("termios")
    command = [sys.executable, "-m", "percotrace", "plot", "a.csv", "-o", "a_picture.jpeg"]
    screen, device = os.openpty()
    termios.tcsetwinsize(device, (24, 25))
    subprocess.run(command, stderr=device)
    said = os.read(screen, 1000).decode()
    os.close(screen)
    os.close(device)
    assert max(map(len, said.splitlines())) <= 25
    whole = "Error: a_picture.jpeg: name a file that ends in .png, .pdf or .svg."
    assert said.split() == whole.split()
