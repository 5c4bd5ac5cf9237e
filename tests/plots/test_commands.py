import pandas as pd
import pyarrow as pa
import pytest
from typer.testing import CliRunner

from percotrace import InputError
from percotrace.cli import app
from percotrace.plots.files import read_rows
from percotrace.sweeps.tables import to_csv

SIZE = "size regular_20 --pi 0:1:11 --p-s 0.8 --p-t 0.3,0.9 --delta 0"
OPTIONS = "--title Town --size 4,3 --mark pi=0.5,p_t=0.9 --y infected"
CONFIG = """
sweeps:
  mine:
    quantity: size
    networks: [regular_20]
    grid: {pi: {start: 0, stop: 1, num: 11}, p_s: 0.8, p_t: [0.3, 0.9], delta: 0}
    plot: {title: Other, size: [4, 3], mark: {pi: 0.5, p_t: 0.9}, y: infected}
"""


@pytest.fixture(autouse=True)
def in_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def run(line):
    assert CliRunner().invoke(app, line.split(), catch_exceptions=False).exit_code == 0


def test_every_way_to_a_plot_gives_the_same_bytes(tmp_path):
    (tmp_path / "mine.yaml").write_text(CONFIG)
    run(f"{SIZE} {OPTIONS} -o direct.svg")
    run("sweep mine.yaml mine --title Town -o sweep.svg")
    for kind in ("csv", "parquet"):
        run(f"{SIZE} -o table.{kind}")
        run(f"plot table.{kind} {OPTIONS} -o {kind}.svg")
    pictures = [path.read_bytes() for path in tmp_path.glob("*.svg")]
    assert (len(pictures), len(set(pictures))) == (4, 1)


def test_a_population_changes_no_table_and_the_footer_can_go(tmp_path):
    run(f"{SIZE} -o plain.csv")
    run(f"{SIZE} --population 80000 -o people.csv")
    assert (tmp_path / "plain.csv").read_bytes() == (tmp_path / "people.csv").read_bytes()
    run("plot plain.csv --population 80000 -o with.svg")
    run("plot plain.csv --population 80000 --no-footer -o without.svg")
    first, second = ((tmp_path / f"{name}.svg").read_text() for name in ("with", "without"))
    assert ("60,000" in second, "scaled to" in first, "scaled to" in second) == (True, True, False)


@pytest.mark.parametrize(("name", "start"), [("a.PNG", b"\x89PNG"), ("a.pdf", b"%PDF")])
def test_the_ending_sets_the_format(name, start, tmp_path):
    run(f"{SIZE} -o {name}")
    assert (tmp_path / name).read_bytes().startswith(start)


def test_ids_and_flags_come_back_from_csv(tmp_path):
    columns = {"person": ["007", "NA", "=1", "1e3"], "bistable": [True, None, False, False]}
    (tmp_path / "a.csv").write_text(to_csv(pa.table(columns)))
    rows = read_rows(tmp_path / "a.csv")
    assert rows.person.tolist() == columns["person"]
    assert rows.bistable.eq(True).tolist() == [True, False, False, False]


def test_a_table_that_pandas_saved_is_read(tmp_path):
    table = pd.DataFrame({"pi": [0.1, 0.2], "S": [0.0, 0.5]})
    table.to_parquet("a.parquet")
    table.to_csv("a.csv")
    table.to_csv("b.csv", sep=";", encoding="utf-16", index=False)
    for name in ("a.parquet", "a.csv", "b.csv"):
        pd.testing.assert_frame_equal(read_rows(tmp_path / name), table)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        (f"{SIZE} --title Town", "--title is for a plot"),
        (f"{SIZE} -o a.jpg", "ends in .parquet, .csv, .png, .pdf or .svg"),
        (f"{SIZE} --color p_x -o a.png", "--color: p_x cannot be"),
        (f"{SIZE} --mark 0.5 -o a.png", "--mark: write NAME=VALUE"),
        ("plot missing.csv -o a.png", "missing.csv: cannot be read"),
    ],
)
def test_a_mistake_gets_one_line_and_no_file(line, message, tmp_path):
    with pytest.raises(InputError, match=message):
        run(line)
    assert not list(tmp_path.iterdir())
