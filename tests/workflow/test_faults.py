import os
import resource
import signal
import subprocess
import sys
import time

import pytest

from tests.common import percotrace
from tests.workflow import SNAKEMAKE, edit, new_study, pending, snakemake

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


def test_a_job_that_runs_out_of_room_leaves_no_partial_table(tmp_path):
    folder = new_study(tmp_path)
    pending(folder)
    [order] = folder.glob("results/jobs/tables/kept_fraction/solve-*.json")
    before = set(folder.rglob("*"))
    done = subprocess.run(
        [sys.executable, "-B", "-m", "percotrace.jobs", order], cwd=folder,
        capture_output=True, text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (500, 500)),
    )  # fmt: skip
    assert done.returncode == 1
    assert done.stderr.endswith(".parquet: cannot be written: File too large.\n")
    assert set(folder.rglob("*")) == before


def start_together(cache, count):
    command = [sys.executable, "-m", "percotrace", "threshold", "regular_triangles"]
    command += ["--p-s", "0.8", "--p-t", "0.6", "--delta", "0.9"]
    env = os.environ | {"NUMBA_CACHE_DIR": str(cache)}
    runs = [
        subprocess.Popen(command, env=env, stdout=subprocess.PIPE, text=True) for _ in range(count)
    ]
    return [",0.525935" in run.communicate()[0] for run in runs]


def test_jobs_start_together_on_a_cold_damaged_or_read_only_cache(tmp_path):
    cache = tmp_path / "cache"
    assert all(start_together(cache, 3))
    entries = list(cache.rglob("*.nb[ci]"))
    assert entries
    for entry in entries:
        entry.write_bytes(entry.read_bytes()[:100])
    assert all(start_together(cache, 2))
    for path in (cache, *cache.rglob("*")):
        path.chmod(0o555)
    assert all(start_together(cache, 2))
    # Permissions do not stop root, but nobody can make a folder inside a file.
    assert all(start_together(entries[0] / "cache", 2))
