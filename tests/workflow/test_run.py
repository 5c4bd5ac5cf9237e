import shutil
import zipfile
from pathlib import Path

import matplotlib.image
import numpy as np
import pytest

from percotrace import read_table
from percotrace.pipeline.check import figure_problems
from tests.common import percotrace
from tests.workflow import (
    TINY,
    edit,
    edited,
    job,
    new_study,
    outputs,
    pending,
    plan_of,
    private_package,
    snakemake,
)

TABLE = "results/small.parquet"
DRAWN_AGAIN = {"plot small", "write_report report"}  # The report shows the sweep too.
COMPUTED_AGAIN = {"solve small", "simulate small", "gather small", *DRAWN_AGAIN}
ROUGH = """\
  rough:
    quantity: size
    networks: [regular]
    methods: [published]
    grid: {pi: [0.6, 0.7], p_s: 0.8, p_t: 0.9, delta: 0.2}
"""


@pytest.fixture(scope="module")
def first_run(tmp_path_factory):
    folder = new_study(tmp_path_factory.mktemp("finished"))
    return folder, snakemake(folder)


@pytest.fixture
def finished(first_run):
    return first_run[0]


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


def test_a_run_shows_its_progress_and_then_where_to_look(first_run):
    folder, output = first_run
    assert "rule solve:" not in output
    assert len(output.splitlines()) < 70
    ending = output[output.index("(100%) done") :]
    assert "\n  figures/figure2.png\n" in ending
    assert "\nReport:  results/report.html\n" in ending
    assert "rule solve:" in min(folder.glob(".snakemake/log/*")).read_text()


def test_a_sweep_added_to_the_folders_config_gets_its_warning_at_the_end(study):
    with (study / "config.yaml").open("a") as file:
        file.write(ROUGH)
    output = snakemake(study, "results/rough.parquet")
    assert output.count("Warning: rough: the published formula is more") == 1
    assert output.index("(100%) done") < output.index("Warning: rough") < output.index("Tables:")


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
    assert pending(study) == DRAWN_AGAIN
    edit(study / "config.yaml", "delta: 0.5", "delta: 0.4")
    assert pending(study) == COMPUTED_AGAIN


def test_an_edit_of_a_theory_reruns_no_simulation(study, tmp_path):
    package, variables = private_package(tmp_path / "checkout")
    first_line = (theory := package / "generations/theory/timing.py").read_text().splitlines()[0]
    with edited(theory, first_line, f"# edited\n{first_line}"):
        rules = {each.split()[0] for each in pending(study, **variables)}
    assert rules == {"solve", "gather", "plot", "check_claims", "write_report"}


def test_an_edit_is_noticed_without_snakemakes_records(study):
    shutil.rmtree(study / ".snakemake")
    edit(study / "config.yaml", "delta: 0.5", "delta: 0.4")
    assert pending(study) == COMPUTED_AGAIN


@pytest.mark.parametrize("how", ["touched", "by date", "no records", "no parts either"])
def test_a_named_table_is_not_up_to_date_after_its_sweep_changed(study, how):
    edit(study / "config.yaml", "delta: 0.5", "delta: 0.4")
    if how == "touched":
        snakemake(study, TABLE, "--touch")
    if how.startswith("no"):
        shutil.rmtree(study / ".snakemake")
    if how == "no parts either":
        shutil.rmtree(study / "results/jobs")
    flags = ["--rerun-triggers", "mtime"] * (how == "by date")
    assert pending(study, TABLE, *flags) == COMPUTED_AGAIN - DRAWN_AGAIN


def test_what_a_removed_sweep_leaves_is_named_and_kept(study):
    config = (study / "config.yaml").read_text()
    (study / "config.yaml").write_text(config[: config.index("  small:")])
    (study / "figures/by_me.png").touch()
    output = snakemake(study, "results/kept_fraction.parquet")
    assert "Nothing to be done" in output
    left = output[output.index("this config does not make these files") :].splitlines()[1:]
    assert left == [f"  {TABLE}", "  figures/small.pdf", "  figures/small.png"]
    assert all((study / path.strip()).exists() for path in left)


def test_going_back_to_an_earlier_config_is_not_stale(finished, study):
    edit(study / "config.yaml", "delta: 0.5", "delta: 0.4")
    snakemake(study, TABLE)
    assert set(read_table(study / TABLE).delta) == {0.4}
    edit(study / "config.yaml", "delta: 0.4", "delta: 0.5")
    snakemake(study, TABLE)
    assert outputs(study) == outputs(finished)


def test_a_table_that_is_cut_short_is_made_again(study):
    (study / TABLE).write_bytes(outputs(study)["small.parquet"][:-50])
    assert pending(study) == {"gather small", *DRAWN_AGAIN}


def test_a_damaged_table_is_named_and_never_plotted(study):
    whole = outputs(study)["small.parquet"]
    (study / TABLE).write_bytes(whole[:20] + bytes(100) + whole[120:])
    output = snakemake(study, fails=True)
    assert "Error in rule plot:" in output
    assert "Error: results/small.parquet: this is cut short, damaged" in output
    assert "Traceback" not in output
    assert not (study / "figures/small.png").exists()


def test_the_table_of_another_sweep_is_never_plotted(study, monkeypatch):
    monkeypatch.chdir(study)
    shutil.copy("results/kept_fraction.parquet", TABLE)
    done = job(study, plan_of(study).plot_request("small"), "plot", "new/small.png", TABLE)
    assert "Error: results/small.parquet: this table holds another sweep" in done.stderr
    assert not (study / "new").exists()


@pytest.mark.parametrize("release", ["released", "released_second"])
def test_a_folder_that_a_release_wrote_still_runs(finished, tmp_path, release):
    folder = shutil.copytree(Path(__file__).with_name(release), tmp_path / "old")
    assert "plot figure7" in pending(folder, "paper")
    shutil.copy(TINY, folder / "config.yaml")
    snakemake(folder)
    assert outputs(folder) == outputs(finished)
    edit(folder / "config.yaml", "delta: 0.5", "delta: 0.4")
    assert pending(folder) == COMPUTED_AGAIN
    snakemake(folder, TABLE, "--touch")
    assert "gather small" in pending(folder, TABLE)


def test_the_check_notices_missing_and_blank_figures(study):
    assert figure_problems(study) == []
    (study / "figures/figure1.pdf").unlink()
    matplotlib.image.imsave(study / "figures/figure2.png", np.ones((50, 50, 3)))
    assert figure_problems(study) == ["figure1.pdf: missing or cut short", "figure2.png: blank"]


def test_snakemakes_report_has_a_caption_for_each_figure(study):
    snakemake(study, "--report", "report.zip")
    with zipfile.ZipFile(study / "report.zip") as archive:
        page = archive.read("report/report.html").decode()
    assert all(
        words in page
        for words in ("One infection tree", "Dotted: tracing", "five ways", "The sweep")
    )
