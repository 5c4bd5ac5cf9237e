"""What can be asked of the epidemic in days."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from percotrace.base.limits import MAX_DAYS
from percotrace.base.values import Problem
from percotrace.days.parameters import (
    CASE_LIMIT,
    COMMON,
    INITIAL_CASES,
    NOTICES,
    SEED_FRACTION,
    complete,
    complete_with_seeds,
)
from percotrace.days.simulation import methods as simulation
from percotrace.days.theory import methods as theory
from percotrace.sweeps.declarations import Column, Key, Process, Quantity, Result

if TYPE_CHECKING:
    from percotrace.sweeps.grids import Columns
    from percotrace.sweeps.sweep import Sweep

INFECTED = Result(
    name="infected",
    help="The share ever infected.",
    label="share infected",
    counted="people infected",
)
DETECTED = Result(
    name="detected",
    help="The share ever isolated.",
    label="share detected",
    counted="cases detected",
)
TRACED = Result(
    name="traced",
    help="The notices that have arrived, for each person. Repeats count.",
    label="notices per person",
    counted="notices",
    simulated_only=True,
)
DAY = Key(
    name="day",
    help="The last day. Without it, rows run to the epidemic's end.",
    label="day",
    dtype=int,
    limit="days",
    most=MAX_DAYS,
    typical=300,
)


def _check(sweep: "Sweep") -> None:
    from percotrace.days.points import check_networks

    check_networks(sweep)


def _check_people(sweep: "Sweep") -> None:
    from percotrace.sweeps.networks import is_graph

    for name, source in sweep.networks.items():
        if not is_graph(source):
            problem = f"{name} is a law of degrees, and has no particular people."
            raise Problem(f"{problem} Give a graph or its file, or use outcome.", "networks")
    _check(sweep)


def _warnings(sweep: "Sweep", columns: "Columns") -> Iterable[str]:
    from percotrace.days.warnings import warnings

    return warnings(sweep, columns)


def _remarks(columns: "Columns") -> list[str]:
    def positive(name: str) -> bool:
        return name in columns and bool((columns[name] > 0).any())

    traces = positive("reporting") and any(map(positive, NOTICES))
    if not traces or any(name in columns for name in ("window", "test", "adherence")):
        return []
    return ["This is a best case for tracing. For practice, set window, test and adherence."]


_EXAMPLE = "community --disease covid19 --R0 2.5 --reporting 0.5"
_SEEDED = (
    *COMMON,
    SEED_FRACTION,
    replace(INITIAL_CASES, help="Simulation: a number in place of seed_fraction.", default=None),
)
_quantity = partial(Quantity, complete=complete, check=_check, warnings=_warnings, remarks=_remarks)

REPRODUCTION = _quantity(
    name="reproduction",
    summary="Whether an outbreak grows, how fast, and the coverage that stops it.",
    example=f"{_EXAMPLE} --coverage 0.7 --trace-delay 0:3:4 --recursive",
    axes=COMMON,
    unlisted=("start_day", "capacity", "weighted", "home_weight", "home_coverage", "home_leak"),
    results=(
        Result(
            name="R_isolation",
            help="The reproduction number if reporters isolate, and nobody is traced.",
            label="reproduction number with isolation alone",
            symbol=r"$R_\mathrm{isolation}$",
            threshold=1,
        ),
        Result(
            name="R_eff",
            help="The reproduction number with all measures. Above 1 an outbreak grows.",
            label="effective reproduction number",
            symbol=r"$R_\mathrm{eff}$",
            threshold=1,
        ),
        Result(
            name="growth_rate",
            help="The rate of early exponential growth.",
            label="growth rate",
            unit="per day",
            absent="no transmission",
            threshold=0,
        ),
        Result(
            name="coverage_needed",
            help="The least coverage that brings R_eff to 1, with the rest as given.",
            label="coverage needed",
            absent="full coverage is not enough",
            null_above=1,
        ),
        Result(
            name="presymptomatic",
            help="The share of transmissions, with no measures, that come before symptoms.",
            label="share of transmission before symptoms",
        ),
    ),
    flags=(
        Column(
            name="bistable",
            help="R_eff is at most 1, yet a seed fraction up to 3% ignites a large epidemic.",
            label="bistable",
            meaning="seeds of up to 3% ignite a large epidemic",
            absent="not computed for these settings",
            dtype=bool,
        ),
    ),
    methods=(theory.REPRODUCTION,),
    shown="R_eff",
)
CONTAINMENT = _quantity(
    name="containment",
    summary="The chance that an outbreak stays small.",
    example=f"{_EXAMPLE} --coverage 0.7 --trace-delay 2 --recursive --initial-cases 1,5",
    axes=(*COMMON, INITIAL_CASES, CASE_LIMIT),
    results=(
        Result(
            name="contained",
            help="The share of outbreaks that end with fewer cases than case_limit.",
            label="chance of containment",
        ),
    ),
    methods=(simulation.CONTAINMENT,),
    shown="contained",
    replicates=10_000,
)
EPIDEMIC = _quantity(
    name="epidemic",
    summary="An epidemic, day by day.",
    example=f"{_EXAMPLE} --coverage 0,0.7 --days 100",
    axes=_SEEDED,
    key=DAY,
    results=(
        INFECTED,
        Result(
            name="incidence",
            help="The share infected that day.",
            label="share infected a day",
            counted="new cases a day",
        ),
        Result(
            name="undetected",
            help="The share that is infected, and neither recovered nor isolated.",
            label="share infected and at large",
            counted="cases at large",
        ),
        DETECTED,
        TRACED,
        Result(
            name="quarantined",
            help="The share that is uninfected and in quarantine.",
            label="share in quarantine",
            counted="people in quarantine",
            simulated_only=True,
        ),
    ),
    methods=(theory.EPIDEMIC, simulation.EPIDEMIC),
    shown="incidence",
    per_replicate=True,
    complete=complete_with_seeds,
)
OUTCOME = _quantity(
    name="outcome",
    summary="An epidemic's size and peak, and what tracing buys and costs.",
    example=f"{_EXAMPLE} --coverage 0.7 --quarantine 0,14 --method simulation",
    axes=_SEEDED,
    results=(
        INFECTED,
        Result(
            name="averted",
            help="The share that tracing spares, beyond what isolation alone does.",
            label="share spared by tracing",
            counted="people spared by tracing",
        ),
        DETECTED,
        Result(
            name="peak_day", help="The first day with the most infections.", label="day of the peak"
        ),
        Result(
            name="peak_incidence",
            help="The share infected on that day.",
            label="share infected on the peak day",
            counted="new cases on the peak day",
        ),
        TRACED,
        Result(
            name="quarantine_days",
            help="The days that uninfected people spend in quarantine, for each person.",
            label="quarantine per person",
            counted="person-days in quarantine",
            unit="days",
            simulated_only=True,
        ),
    ),
    methods=(theory.OUTCOME, simulation.OUTCOME),
    shown="infected",
    per_replicate=True,
    complete=complete_with_seeds,
)
RISK = _quantity(
    name="risk",
    summary="Each person's chance of infection, on a graph of your own.",
    example="ward.dat --columns 2,3 --weighted --disease influenza --R0 1.6 --reporting 0.5",
    axes=(*COMMON, INITIAL_CASES),
    key=Key(name="person", help="The graph's own id.", label="person", dtype=str, typical=1000),
    results=(
        Result(
            name="degree",
            help="The person's number of contacts.",
            label="contacts",
            dtype=int,
            has_error=False,
        ),
        Result(
            name="risk",
            help="The share of outbreaks in which the person is infected.",
            label="risk of infection",
        ),
    ),
    methods=(simulation.RISK,),
    shown="risk",
    unlisted=("n",),
    replicates=10_000,
    check=_check_people,
)

PROCESS = Process(
    title="The epidemic in days",
    quantities=(REPRODUCTION, CONTAINMENT, EPIDEMIC, OUTCOME, RISK),
    instead={
        "p_s": "Use reporting, which is 1 − p_s.",
        "p_t": "Use coverage.",
        **dict.fromkeys(("timing", "delta", "lambda_T"), "Use trace_delay, in days."),
        "generations": "An epidemic has days.",
    },
)
