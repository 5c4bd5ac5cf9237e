"""A study without the paper: what `init --empty` writes, a user's own rules, and the check."""

import re
import shutil
import zipfile
from importlib import metadata

import pytest
import yaml

from percotrace import read_table
from percotrace.base.fingerprint import file_digest
from percotrace.pipeline.template import write_study
from tests.common import ROOT, percotrace
from tests.workflow import edit, outputs, plan_of, snakemake

TABLE = "results/tracing.parquet"


@pytest.fixture(scope="module")
def worked(tmp_path_factory):
    """The study of docs/study.md, after a run."""
    write_study(folder := tmp_path_factory.mktemp("own") / "study", empty=True)
    page = (ROOT / "docs/study.md").read_text("utf-8")
    for name, content in re.findall(r'title="(.*)"\n((?s:.*?))```', page):
        (folder / name).write_text(content)
    with (folder / "Snakefile").open("a") as file:
        file.write((folder / "mine.smk").read_text())
    snakemake(folder)
    return folder


@pytest.fixture
def study(worked, tmp_path):
    return shutil.copytree(worked, tmp_path / "copy")


def test_an_empty_study_plans_nothing_of_the_paper(tmp_path, monkeypatch):
    write_study(tmp_path, empty=True)
    monkeypatch.chdir(tmp_path)
    made = [path for path in plan_of(tmp_path).everything() if "/jobs/" not in path]
    figures = ["figures/example.png", "figures/example.pdf"]
    assert made == ["results/example.parquet", "results/report.html", *figures]


def test_a_new_study_pins_what_runs_and_keeps_what_was_there(tmp_path):
    (tmp_path / "README.md").write_text("mine")
    assert write_study(tmp_path, empty=False) == [tmp_path / "README.md"]
    assert (tmp_path / "README.md").read_text() == "mine"
    _, wheel, *pins = (tmp_path / "requirements.txt").read_text().splitlines()
    wanted = {f"{name}=={metadata.version(name)}" for name in ("numpy", "llvmlite", "pygments")}
    assert wanted <= set(pins)
    assert not [pin for pin in pins if pin.startswith(("pytest", "percotrace"))]
    with zipfile.ZipFile(tmp_path / wheel) as archive:
        assert archive.read("percotrace/_template/Snakefile") == (ROOT / "Snakefile").read_bytes()
    ci = yaml.safe_load((tmp_path / ".github/workflows/check.yml").read_text())
    assert ci["jobs"]["check"]["steps"][-1] == {"run": "percotrace check"}


def test_own_rules_make_a_network_and_a_figure(worked):
    figures = {"tracing.png", "tracing.pdf", "infected.png"}
    assert set(outputs(worked)) == {"tracing.parquet", "report.html", *figures}
    page = (worked / "results/report.html").read_text("utf-8")
    assert "Tracing on a ring" in page
    assert "claims" not in page
    assert "Nothing to be done" in snakemake(worked)


def test_a_table_follows_the_rule_that_makes_its_network(study):
    edit(study / "Snakefile", "people=500", "people=300")
    snakemake(study, TABLE)
    table = read_table(study / TABLE)
    assert set(table.n) == {300}
    digest = table.attrs["sweep"]["networks"]["ring"]["sha256"]
    assert digest == file_digest(study / "data/ring.csv")
    (study / "data/ring.csv").unlink()
    assert "rule make_ring" in snakemake(study, TABLE, "--dry-run")


def test_a_missing_file_that_no_rule_makes_stops_before_any_job(study):
    edit(study / "config.yaml", "data/ring.csv", "data/rnig.csv")
    output = snakemake(study, fails=True)
    assert re.search(r"config.yaml: networks.ring.file: \S*rnig.csv is not a file, and no", output)
    assert "Traceback" not in output


def test_the_check_regenerates_with_data_and_configs_from_outside(tmp_path):
    write_study(study := tmp_path / "a study", empty=True)
    (tmp_path / "pairs.csv").write_text("from,to\nA,B\nB,C\nC,D\nD,A\nA,C\n")
    (tmp_path / "more.yaml").write_text("sweeps: {example: {plot: false}}")
    (study / "config.yaml").write_text(
        "networks: {ward: {file: ../pairs.csv}}\nsweeps:\n  example: {quantity: size, networks: "
        "ward, methods: simulation, grid: {pi: 0.5, p_s: 1, p_t: 0, delta: 1}}"
    )
    before = set(study.rglob("*"))

    def check(*options):
        return percotrace("check", "--configfile", "../more.yaml", *options, cwd=study)

    assert "there are no tables to compare with" in check().stderr
    assert check("--update").stdout == "1 table is kept in expected.\n"
    assert set(study.rglob("*")) - before == {
        study / "expected",
        study / "expected/example.parquet",
    }
    (tmp_path / "more.yaml").write_text("seed: 2\nsweeps: {example: {plot: false}}")
    done = check()
    assert done.returncode == 1
    assert re.search(r"example.parquet: S differs .* row 0 .* a difference of 0\.\d", done.stderr)
    assert "its simulation.seed is 2, and was 2020" in done.stderr

    kept = (study / "expected/example.parquet").read_bytes()
    (tmp_path / "pairs.csv").unlink()
    assert "could not be regenerated" in check("--update").stderr
    assert (study / "expected/example.parquet").read_bytes() == kept
