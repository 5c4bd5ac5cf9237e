import os
import re
import resource
import signal
import subprocess
import time

import pytest

from tests.common import percotrace
from tests.workflow import SNAKEMAKE, edit, job, new_study, plan_of, snakemake

TABLE = "results/small.parquet"


@pytest.fixture
def long_study(tmp_path):
    folder = new_study(tmp_path / "study")
    edit(folder / "config.yaml", "seed: 1", "seed: 1\njob_seconds: 0.7")
    edit(folder / "config.yaml", "[exact, simulation]", "[simulation]")
    edit(folder / "config.yaml", "n: 2000", "n: 100000")
    return folder


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGKILL], ids=lambda stop: stop.name)
def test_a_killed_run_resumes_where_it_stopped(long_study, tmp_path, stop):
    jobs, logs = long_study / "results/jobs/tables/small", long_study / "logs/small"
    run = subprocess.Popen(
        [*SNAKEMAKE, TABLE, "--cores", "1"], cwd=long_study, start_new_session=True,
        stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )  # fmt: skip
    # Once a second job has a log, the first is finished and on record.
    while run.poll() is None and len(list(logs.glob("*.log"))) < 2:
        time.sleep(0.02)
    done = {path: path.stat().st_mtime_ns for path in jobs.glob("*.parquet")}
    time.sleep(1)
    os.killpg(run.pid, stop)
    assert run.wait() != 0
    assert done
    assert not (long_study / TABLE).exists()

    snakemake(long_study, "--unlock")
    snakemake(long_study, TABLE, "--rerun-incomplete")
    assert {path: path.stat().st_mtime_ns for path in done} == done
    percotrace("sweep", long_study / "config.yaml", "small", "-o", tmp_path / "unbroken.parquet")
    assert (long_study / TABLE).read_bytes() == (tmp_path / "unbroken.parquet").read_bytes()


def test_a_job_that_runs_out_of_room_leaves_no_partial_table(tmp_path, monkeypatch):
    monkeypatch.chdir(new_study(tmp_path))
    plan = plan_of(tmp_path)
    [part] = plan.jobs("kept_fraction")
    before = set(tmp_path.rglob("*"))
    done = job(
        tmp_path, plan.part_request("kept_fraction", part), "solve", "part.parquet",
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (500, 500)),
    )  # fmt: skip
    assert done.returncode == 1
    assert done.stderr.endswith(".parquet: cannot be written: File too large.\n")
    assert set(tmp_path.rglob("*")) == before


def test_a_job_that_only_computes_imports_no_heavy_library(tmp_path, monkeypatch):
    monkeypatch.chdir(new_study(tmp_path))
    plan = plan_of(tmp_path)
    request = plan.part_request("kept_fraction", *plan.jobs("kept_fraction"))
    done = job(tmp_path, request, "solve", "part.parquet", env=os.environ | {"PYTHONVERBOSE": "1"})
    imported = set(re.findall(r"^import '(\w+)' #", done.stderr, re.MULTILINE))
    assert (done.returncode, "pyarrow" in imported) == (0, True)
    assert not imported & {"pandas", "matplotlib", "numba", "pydantic", "snakemake"}


def test_a_bad_config_stops_before_any_job(tmp_path):
    folder = new_study(tmp_path)
    (folder / "mine.yaml").write_text("sweeps: {small: {grid: {p_t: 60}}}")
    output = snakemake(folder, "--configfile", "mine.yaml", fails=True)
    assert (
        "mine.yaml: sweeps.small.grid.p_t: 60 is not a probability. For 60%, write 0.6." in output
    )
    assert "Traceback" not in output
    assert not (folder / "results").exists()


def test_a_forgotten_configfile_is_named(tmp_path):
    output = snakemake(new_study(tmp_path), "figures/own.png", fails=True)
    assert "no sweep or figure called own" in output
    assert "add --configfile FILE after the targets" in output


@pytest.mark.parametrize("rule", ["solve", "gather"])
def test_a_queued_job_whose_sweep_was_edited_says_so(tmp_path, monkeypatch, rule):
    monkeypatch.chdir(new_study(tmp_path))
    part = next(iter(plan_of(tmp_path).jobs("small")))
    edit(tmp_path / "config.yaml", "delta: 0.5", "delta: 0.4")
    # These are the flags with which a cluster's node starts a job.
    target = f"{rule}:sweep=small" + (f",part={part}" if rule == "solve" else "")
    flags = ["--target-jobs", target, "--allowed-rules", rule, "--mode", "remote", "--force"]
    flags += ["--latency-wait", "0"]
    output = snakemake(tmp_path, *flags, fails=True)
    assert "Error: small: its config, its data or percotrace has changed since" in output
    assert "Traceback" not in output
