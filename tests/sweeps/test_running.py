"""Memory, Ctrl-C, limits, and parts that outlast a change of their sweep."""

import json
import signal
import threading
import time
import tracemalloc
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest

import percotrace as pt
from percotrace.base.fingerprint import digest
from percotrace.config.request import sweep_of_request
from percotrace.study.config import always_known
from percotrace.sweeps.declarations import Method
from percotrace.sweeps.parts import gather, save_part
from percotrace.sweeps.requests import describe_tasks, tasks_of
from percotrace.sweeps.run import run_sweep, run_task
from percotrace.sweeps.tasks import make_jobs

DAYS = {"disease": "covid19", "R0": 2.0, "reporting": 0.5}
SHARE = {"law": "uniform", "low": 0.4, "high": 0.8}


def sweep_of(quantity, **arguments):
    return sweep_of_request(quantity, arguments, always_known())


def parts_of(sweep, seconds):
    requests = [describe_tasks(job.tasks, str) for job in make_jobs(sweep, seconds)]
    return {digest(request): json.loads(json.dumps(request)) for request in requests}


def build(folder, sweep, seconds):
    """As the workflow does it: only a part that is not there is made."""
    paths = []
    for name, request in parts_of(sweep, seconds).items():
        paths.append(path := folder / f"{name}.parquet")
        if not path.exists():
            tasks = tasks_of(request, {sweep.quantity.name: sweep.quantity})
            save_part(path, {task: run_task(task) for task in tasks})
    return paths


def with_method(sweep, **fields):
    """A sweep whose method is a stand-in that takes a second for each replicate, by estimate."""
    method = Method(
        name="simulation",
        seconds=lambda sweep, block: sweep.replicates,
        finish=lambda columns, count: {"S": columns["S_sum"] / count},
        **fields,
    )
    return replace(sweep, quantity=replace(sweep.quantity, methods=(method,)), built_in=True)


def peak(work):
    tracemalloc.start()
    try:
        work()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def test_memory_does_not_grow_with_replicates(tmp_path):
    def wide(task):
        for _ in task.batches:
            yield {f"{name}_sum": np.ones(len(task.points)) for name in "SABCDEFGHI"}

    def peaks(replicates):
        asked = {"network": "regular", "method": "simulation", "replicates": replicates}
        curve = {"start": 0, "stop": 1, "num": 5000}
        sweep = with_method(sweep_of("size", pi=curve, p_s=1, **asked), run=wide, least_points=5000)
        paths = build(tmp_path, sweep, 1)
        assert len(paths) == replicates
        return np.array(
            [peak(lambda: run_sweep("", sweep, 2, float)), peak(lambda: gather("", sweep, paths))]
        )

    # One replicate's rows take 0.4 MB, so to keep them all would add 22 MB.
    assert (peaks(64) - peaks(8) < 4e6).all()


@pytest.mark.parametrize("replicates", [1, 100])
def test_ctrl_c_tells_the_running_tasks_and_starts_no_more(replicates):
    started, noticed = [], threading.Event()

    def endless(task):
        started.append(task)
        signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)
        deadline = time.monotonic() + 60
        while not task.stop[0] and time.monotonic() < deadline:
            time.sleep(0.01)
        if task.stop[0]:
            noticed.set()
        yield {"S_sum": np.ones(1)}

    asked = {"network": "regular", "method": "simulation", "replicates": replicates}
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    with pytest.raises(KeyboardInterrupt):
        run_sweep("", with_method(sweep_of("size", pi=1, p_s=1, **asked), run=endless), 1, float)
    signal.signal(signal.SIGINT, before)
    assert (noticed.wait(60), len(started)) == (True, 1)


def test_the_limit_on_n_times_replicates_holds_for_batches_graphs_and_files(tmp_path):
    path = tmp_path / "line.txt"
    path.write_text("".join(f"{i} {i + 1}\n" for i in range(100_000)))
    asked = {"disease": "covid19", "pi": 0.5, "replicates": 10**6}
    for network, n in (("regular", 100_001), (pt.read_network(path), None), (path, None)):
        with pytest.raises(pt.InputError, match=r"n × replicates .* lower replicates to 999,990"):
            pt.containment(network, **asked, n=n)


def test_the_rows_of_risk_are_planned_for_the_graphs_people(tmp_path):
    nx.write_edgelist(tree := nx.path_graph(range(1000, 31_000)), tmp_path / "t.txt", data=False)
    asked = {"disease": "covid19", "pi": [0.5, 1]}
    assert sweep_of("risk", network=tree, **asked).rows == 60_000
    assert 60_000 <= sweep_of("risk", network=tmp_path / "t.txt", **asked).rows < 90_000


BEFORE = DAYS | {
    "network": ["community", "regular_20"],
    "method": ["simulation"],
    "scenarios": {"a": {}, "b": {"coverage": 0.5}},
    "n": [300],
    "replicates": 8,
    "seed_fraction": 0.05,
}
GROWN = {
    "network": {"network": ["community", "uneven", "regular_20"]},
    "method": {"method": ["exact", "simulation"]},
    "n": {"n": [200, 300]},
    "scenario": {
        "scenarios": {"new": {"disease": "influenza", "immune": 0.1}, **BEFORE["scenarios"]}
    },
    "replicates": {"replicates": 16},
}


@pytest.mark.parametrize("what", GROWN)
def test_a_sweep_that_grows_keeps_its_parts_and_gives_the_table_of_a_fresh_run(tmp_path, what):
    before, after = sweep_of("outcome", **BEFORE), sweep_of("outcome", **BEFORE | GROWN[what])
    seconds = before.blocks[0].method.seconds(before.by_scenario[0], before.blocks[0]) / 1.5
    old = build(tmp_path, before, seconds)
    paths = build(tmp_path, after, seconds)
    assert set(old) < set(paths)
    assert gather("", after, paths).equals(run_sweep("", after, 1, float))
    with pytest.raises(pt.InputError, match="not those of"):
        gather("", after, old)


def test_more_samples_keep_the_finished_runs_of_them(tmp_path):
    asked = DAYS | {"network": "regular", "n": 200, "replicates": 1, "initial_cases": 5}
    few, more = (
        sweep_of("outcome", **asked, uncertain={"coverage": SHARE}, samples=count)
        for count in (100, 150)
    )
    seconds = few.blocks[0].method.seconds(few, few.blocks[0]) / 4
    old, paths = build(tmp_path, few, seconds), build(tmp_path, more, seconds)
    assert len(set(old) & set(paths)) == len(old) - 1 == 6
    assert gather("", more, paths).equals(run_sweep("", more, 1, float))


def test_a_part_holds_flags_beside_those_that_are_unknown(tmp_path):
    scenarios = {"known": {}, "unknown": {"window": 2, "coverage": 1, "reporting": 1}}
    sweep = sweep_of("reproduction", network="community", **DAYS, scenarios=scenarios)
    table = gather("", sweep, build(tmp_path, sweep, 1000))
    assert table["bistable"].to_pylist() == [False, None]
    assert table.equals(run_sweep("", sweep, 1, float))


def test_many_small_blocks_share_jobs_with_their_own_network():
    def planned(*names):
        laws = {"edges": {"law": "poisson", "mean": {"start": 2, "stop": 3, "num": 30}}}
        return parts_of(sweep_of("size", network=dict.fromkeys(names, laws), pi=1, p_s=1), 1)

    assert len(planned("a", "b")) == 4
    assert planned("a", "b").keys() < planned("a", "c", "b").keys()
