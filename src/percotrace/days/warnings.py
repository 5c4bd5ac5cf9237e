"""Rows that are computed correctly, but are likely to mislead."""

from collections.abc import Iterator

import numpy as np

from percotrace.days.parameters import DEFAULTS, NOTICES, OF_PRACTICE
from percotrace.days.points import diseases_of
from percotrace.days.setting import daily_capacity
from percotrace.days.theory import warnings as theory
from percotrace.sweeps.grids import Columns
from percotrace.sweeps.networks import few_seeds_advice, unfair_null_model
from percotrace.sweeps.sweep import Sweep

FEW_SEEDS = 5
FEW_BESIDE_THEORY = 50


def warnings(sweep: Sweep, columns: Columns) -> Iterator[str]:
    """At most one sentence for each kind of doubt."""
    if not sweep.values("weighted").any() and (unused := columns["has_weights"] == 1).any():
        yield (
            f"{columns['network'][unused.argmax()]} has weights, but weighted is off, so a brief "
            "contact transmits as readily as a long one. Simulate with weighted to use them."
        )
    for name, disease in diseases_of(sweep).items():
        yield from (f"{name}: {doubt}" for doubt in disease.doubts())
    if any((sweep.values(name) > 0).any() for name in NOTICES) and not columns["reporting"].any():
        yield "nobody reports, so nobody is traced. Set reporting above 0."
    else:
        yield from _without_effect(columns)
    if sweep.simulation:
        yield from _no_capacity(columns)
        yield from unfair_null_model(columns, sweep.networks)
        if "seed_fraction" in columns and not sweep.per_replicate:
            yield from _few_seeds(sweep, columns)
    yield from theory.warnings(columns)


def _without_effect(columns: Columns) -> Iterator[str]:
    """A setting is idle if every row that moves it off its default lacks what it needs."""
    if not columns["quarantine"].any() and not any(name in columns for name in OF_PRACTICE):
        return
    rows = len(columns["reporting"])
    x = {
        name: columns.get(name, np.full(rows, np.nan if default is None else default))
        for name, default in DEFAULTS.items()
    }
    early = np.full(rows, "R_eff" in columns)  # Its coverage_needed tries every coverage.
    by_hand = (x["coverage"] > 0) | early
    reports = (x["reporting"] > 0, "nobody reports")
    traced = (by_hand | (x["app_share"] > 0) | (x["home_coverage"] > 0), "nobody is traced")
    tested = ((x["test"] != "none") & (x["test_sensitivity"] > 0), "nobody is tested")
    sure = (x["test"] == "perfect") & (x["test_sensitivity"] == 1)
    slow = ~sure | (x["test_day"] + x["test_delay"] > 0)
    at_once = "a perfect test finds every notified case at once. Set test"
    at_home = (columns["has_households"] == 1, "the network has no households")
    needs = {
        "asymptomatic_infectiousness": [(x["asymptomatic"] > 0, "asymptomatic is 0")],
        "report_delay_sd": [reports, (x["report_delay"] > 0, "report_delay is 0")],
        "start_day": [reports, (~early, "R_eff is that of the time after it")],
        "window": [reports, (by_hand, "nobody is traced by hand")],
        "app_holders": [(x["app_share"] % 1 > 0, "nobody has the app, or everybody")],
        "adherence": [reports, traced],
        "test": [reports, traced],
        "test_sensitivity": [reports, traced, (x["test"] != "none", tested[1])],
        "test_day": [reports, traced, tested],
        "test_delay": [reports, traced, tested],
        "monitoring": [reports, traced, (slow, at_once)],
        "quarantine": [(~early | slow | (x["leak"] > 0), at_once)],
        "leak": [reports],
        "home_weight": [at_home],
        "home_coverage": [at_home],
        "home_leak": [at_home, reports],
    }
    for name, conditions in needs.items():
        default = DEFAULTS[name]
        moved = x[name] == x[name] if default is None else x[name] != default
        for met, lack in conditions if moved.any() else ():
            if not (moved := moved & met).any():
                yield f"{name} has no effect, since {lack}."
                break


def _no_capacity(columns: Columns) -> Iterator[str]:
    capacity, n = columns["capacity"], columns["n"]
    if (idle := (capacity > 0) & (daily_capacity(capacity, n) < 1)).any():
        row = idle.argmax()
        yield (
            f"a capacity of {capacity[row]:g} among {n[row]:,.0f} people is less than one alarm "
            "a day, so nobody is traced by hand. Raise it."
        )


def _few_seeds(sweep: Sweep, columns: Columns) -> Iterator[str]:
    susceptible = columns["n"] * (1 - columns.get("immune", 0))
    expected = np.fmax(susceptible * columns["seed_fraction"], columns["initial_cases"])
    seeds = expected[row := np.nanargmin(expected)]
    start = (
        f"some simulated rows start from only {seeds:.2g} case{'s' * bool(seeds != 1)} on average"
    )
    if seeds < FEW_SEEDS:
        yield (
            f"{start}, so their means mix epidemics with runs that never take off. Start from "
            "more cases, or see each run's outcome with per_replicate."
        )
    elif seeds < FEW_BESIDE_THEORY and len(set(columns["method"])) > 1:
        yield (
            f"{start}. Chance delays or ends such epidemics, which the exact theory leaves out. "
            + few_seeds_advice(sweep.networks, columns["network"][row])
        )
