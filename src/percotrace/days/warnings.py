"""Rows that are computed correctly, but are likely to mislead."""

from collections.abc import Iterator

import numpy as np

from percotrace.days.setting import daily_capacity
from percotrace.days.theory import warnings as theory
from percotrace.sweeps.grids import Columns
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
    traces = (columns["coverage"] > 0) | (columns["app_share"] > 0)
    if traces.any() and not columns["reporting"].any():
        yield "nobody reports, so nobody is traced. Set reporting above 0."
    if sweep.simulation:
        yield from _no_capacity(columns)
        if "seed_fraction" in columns and not sweep.per_replicate:
            yield from _few_seeds(columns)
    yield from theory.warnings(columns)


def _no_capacity(columns: Columns) -> Iterator[str]:
    capacity, n = columns["capacity"], columns["n"]
    if (idle := (capacity > 0) & (daily_capacity(capacity, n) < 1)).any():
        row = idle.argmax()
        yield (
            f"a capacity of {capacity[row]:g} among {n[row]:,.0f} people is less than one alarm "
            "a day, so nobody is traced by hand. Raise it."
        )


def _few_seeds(columns: Columns) -> Iterator[str]:
    seeds = np.nanmin(np.fmax(columns["n"] * columns["seed_fraction"], columns["initial_cases"]))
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
            "Raise n or seed_fraction to compare the two."
        )
