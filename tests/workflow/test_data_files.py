"""A user's data files: the right ones are read, and a changed one is never up to date."""

import os
import shutil

from percotrace import read_table
from percotrace.base.fingerprint import file_digest
from tests.workflow import job, jobs_in, new_study, pending, plan_of, snakemake

MINE = """
networks:
  "ward $1 {x}": {file: "../data/%s"}
sweeps:
  own:
    quantity: size
    networks: ["ward $1 {x}"]
    methods: [simulation]
    grid: {pi: 1, p_s: 1, p_t: 0, delta: 1}
    simulation: {replicates: 2}
"""
ARGUMENTS = ("results/own.parquet", "--configfile", "cfg/mine.yaml")
PATH, TWO_PAIRS = "from,to\nA,B\nB,C\nC,D\n", "from,to\nA,B\nB,A\nC,D\n"


def linked_study(tmp_path, name):
    """`cfg` is a link, so `cfg/../data` is not the study's own `data`."""
    study, elsewhere = new_study(tmp_path / "study"), tmp_path / "elsewhere"
    for folder, edges in ((study, TWO_PAIRS), (elsewhere, PATH)):
        (folder / "data").mkdir(parents=True)
        (folder / "data" / name).write_text(edges)
    (elsewhere / "cfg").mkdir()
    (elsewhere / "cfg/mine.yaml").write_text(MINE % name)
    (study / "cfg").symlink_to(elsewhere / "cfg")
    return study, elsewhere / "data" / name


def test_the_file_behind_a_link_is_read_and_followed(tmp_path):
    study, data = linked_study(tmp_path, "it's a ward.csv")
    snakemake(study, *ARGUMENTS)
    table = read_table(study / "results/own.parquet")
    assert table.S.tolist() == [1]
    assert table.attrs["sweep"]["networks"]["ward $1 {x}"]["sha256"] == file_digest(data)
    # Neither the file's date nor its size gives this edit away.
    before = data.stat()
    data.write_text(TWO_PAIRS)
    os.utime(data, ns=(before.st_atime_ns, before.st_mtime_ns))
    planned = snakemake(study, "--dry-run", *ARGUMENTS)
    assert jobs_in(planned) == {"simulate own", "gather own"}
    assert "input: ../elsewhere/data/it's a ward.csv" in planned
    shutil.rmtree(study / ".snakemake")
    assert pending(study, *ARGUMENTS) == {"simulate own", "gather own"}


def test_a_file_that_changes_after_planning_stops_its_job(tmp_path, monkeypatch):
    study, data = linked_study(tmp_path, "ward.csv")
    monkeypatch.chdir(study)
    plan = plan_of(study, "cfg/mine.yaml")
    [part], [output] = plan.jobs("own"), plan.parts("own")
    data.write_text(TWO_PAIRS)
    done = job(study, plan.part_request("own", part), "simulate", output)
    assert done.returncode == 1
    assert "ward.csv has changed since this run began" in done.stderr
    assert not (study / output).exists()


def test_braces_in_a_name_and_a_config_in_utf16(tmp_path):
    study, _ = linked_study(tmp_path, "ward {1}.csv")
    (study / "cfg/wide.yaml").write_text(MINE % "ward {1}.csv", "utf-16")
    jobs = pending(study, "results/own.parquet", "--config", "configfile=cfg/wide.yaml")
    assert jobs == {"simulate own", "gather own"}
