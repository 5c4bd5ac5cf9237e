"""A row depends on the seed, the network and its own parameters, and on nothing else."""

import numpy as np
import pytest
from pandas.testing import assert_frame_equal

import percotrace as pt
from percotrace.config.request import sweep_of_request
from percotrace.generations.simulation.replicates import Simulator
from percotrace.study.config import always_known
from percotrace.sweeps.assemble import assemble
from percotrace.sweeps.run import run_task
from percotrace.sweeps.tasks import make_jobs, split
from tests.common import NETWORKS, at

BOTH = {"method": ["exact", "simulation"], "n": 500, "replicates": 7}
WIDE = BOTH | {
    "pi": {"start": 0, "stop": 1, "num": 11},
    "p_s": [0.6, 0.8],
    "p_t": [0.2, 0.9],
    "timing": ["fixed", "immediate"],
    "delta": [0.1, 0.9],
}


def sweep_of(quantity, arguments):
    return sweep_of_request(quantity, arguments, always_known())


SEEDS = {"size": [None, 0.05], "effectiveness": [None, 0.05], "course": [0.02, 0.05]}


@pytest.mark.parametrize("quantity", SEEDS)
def test_a_row_does_not_depend_on_the_rest_of_the_grid(quantity):
    compute = getattr(pt, quantity)
    wide = compute(["regular", "power_law_triangles"], **WIDE, seed_fraction=SEEDS[quantity])
    for seeds in SEEDS[quantity]:
        one = {"pi": 0.7, "p_s": 0.8, "p_t": 0.9, "delta": 0.1, "seed_fraction": seeds}
        alone = compute("power_law_triangles", **one, **BOTH)
        rows = alone[["network", *one]].drop_duplicates().merge(wide)[list(alone)]
        assert_frame_equal(rows, alone, check_exact=True)


@pytest.mark.parametrize("quantity", SEEDS)
def test_every_split_gives_the_same_table(quantity):
    plan = sweep_of(quantity, WIDE | {"network": "power_law", "seed_fraction": SEEDS[quantity]})
    whole, fine = split(plan, 1000), split(plan, 0.0005)
    assert len(whole) == 2
    assert any(task.points.start and task.batches.start for task in fine)
    one, other = (
        assemble("", plan, ((task, run_task(task)) for task in tasks)) for tasks in (whole, fine)
    )
    assert one.equals(other)


def test_mean_and_standard_error_are_those_of_the_replicates():
    setting = {"pi": 0.5, "p_s": 0.8, "p_t": 0.6, "delta": 0.9}
    row = pt.size("regular", **setting, method="simulation", n=300, replicates=9, seed=4).iloc[0]
    runs = Simulator(at(**setting), 300).replicates(NETWORKS["regular"], 4, range(9))
    shares = np.array([counts[0, 0, 0] for counts, _ in runs]) / 300
    assert (row.S, row.S_se) == pytest.approx((shares.mean(), shares.std(ddof=1) / 3))
    assert pt.size("regular", **setting, method="simulation", n=300, replicates=9).S[0] != row.S


def test_one_curve_on_a_huge_graph_is_not_cut_into_points():
    curve = {"pi": WIDE["pi"], "p_s": 0.8, "p_t": 0.6, "delta": 0.9, "method": "simulation"}
    plan = sweep_of("size", curve | {"network": "regular", "n": 10**7, "replicates": 3})
    assert [(task.points, task.batches) for task in split(plan, 0.5)] == [
        (range(11), range(r, r + 1)) for r in range(3)
    ]


def test_a_large_sweep_becomes_even_jobs_that_cover_it_once():
    plan = sweep_of("size", WIDE | {"network": "regular", "n": 10**6, "replicates": 400})
    jobs = [job for job in make_jobs(plan, 20) if job.simulated]
    assert len(jobs) > 10
    assert all(5 < job.seconds < 30 and job.megabytes > 100 for job in jobs)
    covered = np.zeros((len(plan.grid), 400))
    for task in (task for job in jobs for task in job.tasks):
        covered[np.ix_(task.points, task.batches)] += 1
    assert (covered == 1).all()
