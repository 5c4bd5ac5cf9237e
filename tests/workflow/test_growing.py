"""A sweep that grows reuses its finished parts, and gives the table of a fresh run."""

import pytest

from tests.common import percotrace
from tests.workflow import edit, new_study, pending, plan_of, snakemake

CONFIG = """
job_seconds: 0.02
networks: {ward: {file: ward.csv}}
sweeps:
  s:
    quantity: size
    networks: [regular]
    methods: [simulation]
    grid: {pi: [0.4, 0.8], p_s: 0.8, p_t: 0.6, delta: 0.5}
    scenarios: {plain: {}}
    simulation: {n: [20000], replicates: 16}
"""
TABLE = "results/s.parquet"


@pytest.fixture
def study(tmp_path, monkeypatch):
    monkeypatch.chdir(new_study(tmp_path))
    (tmp_path / "config.yaml").write_text(CONFIG)
    (tmp_path / "ward.csv").write_text("from,to\nA,B\nB,C\n")
    return tmp_path


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("[regular]", "[power_law, regular]"),
        ("[regular]", "[regular, ward]"),
        ("[simulation]", "[exact, simulation]"),
        ("[20000]", "[10000, 20000]"),
        ("{plain: {}}", "{strong: {p_t: 1}, plain: {}}"),
    ],
)
def test_a_part_keeps_its_name_request_and_inputs(study, old, new):
    def parts():
        plan = plan_of(study)
        return {
            (name, plan.part_request("s", name), *plan.part_inputs("s", name))
            for name in plan.jobs("s")
        }

    before = parts()
    edit(study / "config.yaml", old, new)
    assert before < parts()


def test_only_the_new_work_runs(study):
    edit(study / "config.yaml", "job_seconds: 0.02", "job_seconds: 20")
    snakemake(study, TABLE)
    edit(study / "config.yaml", "[simulation]", "[published, simulation]")
    assert "1 of 2 steps" in snakemake(study, TABLE)
    percotrace("sweep", "config.yaml", "s", "-o", "fresh.parquet")
    assert (study / TABLE).read_bytes() == (study / "fresh.parquet").read_bytes()
    # Every part of the smaller sweep is there, and older than the table.
    edit(study / "config.yaml", "[published, simulation]", "[simulation]")
    assert pending(study, TABLE, "--rerun-triggers", "mtime") == {"gather s"}
