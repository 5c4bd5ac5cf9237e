"""Durations, the event queue, first cases, and the lists of neighbours."""

import os
import subprocess
import sys

import numpy as np
import pytest
from scipy import stats

import percotrace as pt
from percotrace.base.streams import stream_keys
from percotrace.days.diseases import build_disease
from percotrace.days.setting import Setting
from percotrace.days.simulation import chance, clock, event_queue
from percotrace.days.simulation.adjacency import adjacency
from percotrace.days.simulation.replicates import Simulator
from percotrace.days.simulation.rules import make_rules
from percotrace.networks.drawing import GraphKeys, draw
from percotrace.networks.graph import Graph
from tests.days.simulation.cases import COVID, disease, exponential, gamma, model, random_graph

TRACED = Setting(COVID, 0.8, 0.6, 1, 0.7, 1, recursive=True, quarantine=5, capacity=0.002)


@pytest.mark.parametrize(
    "law",
    [
        exponential(3),
        gamma(5, 7),
        {"law": "lognormal", "meanlog": 1, "sdlog": 1.5},
        {"law": "weibull", "shape": 2.826, "scale": 5.665},
        stats.uniform(2, 3),
    ],
)
def test_durations_follow_their_law_far_into_both_tails(law):
    built = build_disease(disease(1, law, 1))
    table, duration = clock.quantile_tables(built)[1], clock.quantile
    shares = np.geomspace(1e-11, 0.4999, 500)
    for side, quantile in enumerate((built.incubation.ppf, built.incubation.isf)):
        ticks = np.array([duration(table, np.uint64(int(p * 2**53) << 12 | side)) for p in shares])
        # Each is the quantile of a share that is right to 1 part in 10,000.
        bounds = np.sort([quantile(shares * 0.9999), quantile(shares * 1.0001)], axis=0) * clock.DAY
        assert ((bounds[0] - 2 <= ticks) & (ticks <= bounds[1] + 2)).all()


@pytest.mark.parametrize("least", [-9, -1, 0.5, 4.6])
def test_a_conditioned_draw_follows_its_law_however_rare_the_condition(least):
    law = {"onset_to_transmission": {"law": "normal", "mean": 0, "sd": 1}, "incubation": 1}
    table = clock.quantile_tables(build_disease(law | {"recovery": 9}))[0]
    random_bits = np.random.default_rng(0).integers(2**64, size=3000, dtype=np.uint64)
    with np.errstate(over="ignore"):
        ticks = [clock.quantile_from(table, each, clock.ticks(least)) for each in random_bits]
    assert stats.kstest(np.divide(ticks, clock.DAY), stats.truncnorm(least, 99).cdf).pvalue > 1e-3


def test_a_queue_without_room_says_so_and_writes_nothing_past_its_end():
    simulator = Simulator(model(pt.Regular(30)), 500, 0)
    simulator.start(0)
    queue, guard = event_queue.allocate_queue(10), np.zeros((2, 99), event_queue.EVENT)
    simulator._queue = queue._replace(inbox=guard[0, :11], heap=guard[1, :11])
    with pytest.raises(RuntimeError, match="overflowed"):
        simulator.sizes(make_rules(Setting(COVID, 1, initial_cases=3), 500), 1)
    assert not guard["due"][:, 11:].any()


def test_no_outbreak_starts_once_a_stop_is_asked():
    simulator = Simulator(model(pt.Regular(4)), 100, 0, stop=np.ones(1, np.uint8))
    simulator.start(0)
    with pytest.raises(InterruptedError):
        simulator.sizes(make_rules(Setting(COVID, 1, initial_cases=3), 100), 5)
    assert simulator.outbreak.counts[0]["cases"] == 0


def test_a_new_stream_moves_no_other():
    released = np.random.SeedSequence(7, spawn_key=(100, 3)).generate_state(6, np.uint64)
    new, *old = stream_keys(7, 100, 3, ["made_up", "outbreaks", "group"])
    assert old == [released[5], released[0]]
    assert new not in released
    assert len(set(chance.STREAM_NUMBERS)) == len(chance.STREAMS)


def test_a_law_that_fails_in_its_tail_is_refused():
    law = stats.expon()
    law.isf = lambda shares: np.where(shares > 1e-9, -np.log(shares), np.nan)
    with pytest.raises(pt.InputError, match="no quantile"):
        clock.quantile_tables(build_disease(disease(law, 1, 5)))


@pytest.mark.parametrize(
    ("setting", "n"),
    [
        (TRACED._replace(seed_fraction=0.01), 5000),
        (TRACED._replace(disease=build_disease(disease(2, 2, 9)), seed_fraction=0.01), 5000),
        (Setting(COVID, 1, seed_fraction=0.3), 2 * event_queue.LONGEST_PAGE),
    ],
    ids=["continuous", "tied", "more than a page holds"],
)
def test_the_calendar_gives_the_order_of_a_plain_heap(setting, n):
    simulator, rules = Simulator(model(pt.Regular(5)), n, 0), make_rules(setting, n)
    simulator.start(0)

    def order(**layout):
        size = simulator.sizes(rules._replace(**layout), 1)[0]
        return simulator.outbreak.cases[:size].copy()

    by_heap = order(pages=1)
    assert len(by_heap) > n / 4
    for layout in ({}, {"pages": 4, "shift": 38}, {"pages": event_queue.MOST_PAGES, "shift": 25}):
        assert np.array_equal(order(**layout), by_heap)


def test_an_outbreak_leaves_nothing_behind():
    network, rules = model(pt.Poisson(6)), make_rules(TRACED._replace(initial_cases=20), 3000)
    fresh, used = Simulator(network, 3000, 0), Simulator(network, 3000, 0)
    used.start(0)
    used.sizes(rules._replace(case_limit=400), 3)  # Each is stopped with its queue full.
    fresh.start(1), used.start(1)
    assert used.outcome(rules) == fresh.outcome(rules)


def test_first_cases_are_binomial_or_exactly_so_many():
    simulator = Simulator(random_graph(30, 60), 30, 0)
    simulator.start(0)

    def rules(**seeds):
        return make_rules(Setting(COVID, 0, **seeds), 30)

    sizes = simulator.sizes(rules(seed_fraction=0.4), 20_000)
    expected = stats.binom(30, 0.4).cdf(np.arange(31))
    assert abs(np.bincount(sizes, minlength=31).cumsum() / 20_000 - expected).max() < 0.015
    assert (simulator.sizes(rules(seed_fraction=0.5), 20_000) >= sizes).all()
    assert (simulator.sizes(rules(seed_fraction=1), 10) == 30).all()
    assert (simulator.sizes(rules(initial_cases=30), 10) == 30).all()
    times = simulator.times_infected(rules(initial_cases=7), 20_000)
    assert times.sum() == 7 * 20_000
    assert stats.chisquare(times).pvalue > 1e-4


def test_nobody_gains_from_their_number_in_a_tie():
    ring = Graph(12, np.array(sorted([0, 11] if v == 11 else [v, v + 1] for v in range(12)), "u4"))
    # All first cases report at one time, and one of them can be traced before it is too late.
    table = pt.risk(
        ring, disease=disease(2, 2.5, 9), pi=1, reporting=1, coverage=1, capacity=0.1,
        initial_cases=2, replicates=40_000,
    )  # fmt: skip
    assert (abs(table.risk - table.risk.mean()) < 4 * table.risk_se).all()
    assert table.risk.max() < 0.95


def test_lists_keep_parallel_edges_and_drop_loops():
    network, keys = (
        model(pt.Poisson(6), pt.Poisson(1)),
        GraphKeys(*stream_keys(0, 12, 0, GraphKeys._fields)),
    )
    edges, lists = draw(network, 12, keys).edges.tolist(), adjacency(network, 12, keys)
    expected = sorted(pair for u, v in edges if u != v for pair in ((u, v), (v, u)))
    assert len(set(expected)) < len(expected) < 2 * len(edges)
    owners = np.repeat(np.arange(12), np.diff(lists.starts))
    assert sorted(zip(owners, lists.neighbours, strict=False)) == expected


def test_the_kernels_also_run_as_plain_python():
    program = """
import percotrace as pt
table = pt.outcome(pt.ConfigurationModel(pt.Poisson(6)), disease="covid19", pi=0.6, reporting=0.5,
    coverage=0.5, app_share=0.5, quarantine=3, capacity=0.02, recursive=True, initial_cases=9,
    n=300, replicates=2, method="simulation")
"""
    plain = subprocess.run(
        [sys.executable, "-c", program + "print(table.to_csv())"],
        env=os.environ | {"NUMBA_DISABLE_JIT": "1"}, capture_output=True, text=True,
    )  # fmt: skip
    exec(program, compiled := {})
    assert plain.stdout.strip() == compiled["table"].to_csv().strip(), plain.stderr
