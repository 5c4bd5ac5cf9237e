import shutil
import zipfile

import pytest

from percotrace import read_table
from tests.common import percotrace
from tests.workflow import edit, new_study, outputs, pending, snakemake

MINE = """
networks:
  "ward $1 {x}": {file: "data/ward {1}.csv"}
sweeps:
  own:
    quantity: size
    networks: ["ward $1 {x}"]
    methods: [exact, simulation]
    grid: {pi: [0.5, 1], p_s: 0.8, p_t: 0.6, delta: 0.9}
  rough:
    quantity: size
    networks: [regular]
    methods: [published]
    grid: {pi: [0.6, 0.7], p_s: 0.8, p_t: 0.9, delta: 0.2}
"""


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    folder = new_study(tmp_path_factory.mktemp("finished"))
    snakemake(folder)
    return folder


@pytest.fixture
def study(finished, tmp_path):
    return shutil.copytree(finished, tmp_path / "copy")


def test_one_run_makes_everything_and_a_second_nothing(finished):
    figures = {
        f"{name}.{kind}"
        for name in ("figure1", "figure2", "figure8", "small")
        for kind in ("png", "pdf")
    }
    tables = {"kept_fraction.parquet", "small.parquet", "claims.parquet", "report.html"}
    assert set(outputs(finished)) == figures | tables
    assert "Nothing to be done" in snakemake(finished)


def test_paper_is_its_figures_alone(tmp_path):
    figures = {"plot figure1", "plot figure2", "plot figure8"}
    assert pending(new_study(tmp_path), "paper") == figures | {
        "solve kept_fraction",
        "gather kept_fraction",
    }


def test_bytes_do_not_depend_on_cores_folder_split_or_matplotlibrc(finished, tmp_path):
    folder = new_study(tmp_path / "Étude d'été 2")
    (folder / "matplotlibrc").write_text(
        "font.size: 30\nsavefig.bbox: tight\ntext.usetex: True\nbackend: TkAgg\n"
    )
    snakemake(folder, "--config", "job_seconds=0.06", cores=1)
    parts = [
        len(list(each.glob("results/jobs/tables/small/*.parquet"))) for each in (finished, folder)
    ]
    assert parts[0] == 2 < 4 <= parts[1]
    assert outputs(folder) == outputs(finished)


def test_the_sweep_command_writes_the_same_bytes(finished, tmp_path):
    percotrace("sweep", finished / "config.yaml", "small", "-o", tmp_path / "small.parquet")
    assert (tmp_path / "small.parquet").read_bytes() == outputs(finished)["small.parquet"]


def test_an_edit_reruns_only_what_it_touches(study):
    edit(study / "config.yaml", "replicates: 100}", "replicates: 100}\n    plot: {y: infected}")
    assert pending(study) == {"plot small"}
    edit(study / "config.yaml", "delta: 0.5", "delta: 0.4")
    assert pending(study) == {"solve small", "simulate small", "gather small", "plot small"}


def test_going_back_to_an_earlier_config_is_not_stale(finished, study):
    edit(study / "config.yaml", "delta: 0.5", "delta: 0.4")
    snakemake(study)
    assert set(read_table(study / "results/small.parquet").delta) == {0.4}
    edit(study / "config.yaml", "delta: 0.4", "delta: 0.5")
    snakemake(study)
    assert outputs(study) == outputs(finished)


def test_a_users_file_adds_sweeps_that_follow_their_data(study):
    (study / "own" / "data").mkdir(parents=True)
    data = study / "own/data/ward {1}.csv"
    data.write_text("from,to\nA,B\nB,C\n")
    (study / "own/mine.yaml").write_text(MINE)
    arguments = ("--configfile", "own/mine.yaml")
    assert {job.split()[1] for job in pending(study, *arguments)} == {"own", "rough"}
    assert snakemake(study, *arguments).count("Warning: rough: the published formula is more") == 1
    assert {"own.png", "rough.pdf"} < set(outputs(study))
    (study / "own/wide.yaml").write_text(MINE, "utf-16")
    assert pending(study, "--config", "configfile=own/wide.yaml") == set()
    data.write_text("from,to\nA,B\nB,D\n")
    assert pending(study, *arguments) == {"solve own", "simulate own", "gather own", "plot own"}


def test_a_bad_config_stops_before_any_job(tmp_path):
    folder = new_study(tmp_path)
    (folder / "mine.yaml").write_text("sweeps: {small: {grid: {p_t: 60}}}")
    output = snakemake(folder, "--configfile", "mine.yaml", fails=True)
    assert (
        "mine.yaml: sweeps.small.grid.p_t: 60 is not a probability. For 60%, write 0.6." in output
    )
    assert "Traceback" not in output
    assert not (folder / "results").exists()


@pytest.mark.parametrize(
    ("content", "problem"), [("small", "cut short"), ("kept_fraction", "another sweep")]
)
def test_a_wrong_table_is_named_and_never_plotted(finished, study, content, problem):
    table, whole = study / "results/small.parquet", outputs(study)[f"{content}.parquet"]
    table.write_bytes(whole[:-50] if content == "small" else whole)
    output = snakemake(study, fails=True)
    assert "Error: results/small.parquet: " in output
    assert problem in output
    assert "Traceback" not in output
    assert not (study / "figures/small.png").exists()
    table.unlink()
    snakemake(study)
    assert outputs(study) == outputs(finished)


def test_snakemakes_report_has_a_caption_for_each_figure(study):
    snakemake(study, "--report", "report.zip")
    with zipfile.ZipFile(study / "report.zip") as archive:
        page = archive.read("report/report.html").decode()
    assert all(
        words in page
        for words in ("One infection tree", "Dotted: tracing", "five ways", "The sweep")
    )
