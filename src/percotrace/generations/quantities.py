"""What can be asked of the paper's process."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from percotrace.base.limits import MAX_GENERATIONS
from percotrace.base.values import Choice
from percotrace.generations.methods import exact, published, simulation
from percotrace.generations.parameters import (
    DELTA,
    LAMBDA_T,
    P_S,
    P_T,
    PI,
    SEED_FRACTION,
    TIMING,
    TRACING,
    K,
    complete,
)
from percotrace.sweeps.declarations import Column, Key, Method, Process, Quantity, Result

if TYPE_CHECKING:
    from percotrace.sweeps.grids import Columns
    from percotrace.sweeps.sweep import Sweep

_SILENT = "S leaves out the reporters, who are infected too."
_OF_SILENT = "eff is a fall in S, which leaves out the reporters: they may all be infected."

S = Result(
    name="S",
    help="The share of people who are infected and do not report.",
    label="share infected and silent",
    symbol="$S$",
    counted="people infected and silent",
    caveat=_SILENT,
)
INFECTED = Result(
    name="infected",
    help="The share infected, reporters too.",
    label="share infected",
    counted="people infected",
)
INCIDENCE = Result(
    name="incidence",
    help="The rise in infected.",
    label="share newly infected",
    counted="people newly infected",
)
S_UNTRACED = Result(
    name="S_untraced",
    help="S if nobody reports.",
    label="outbreak size",
    symbol="$S(p_s = 1)$",
    counted="people infected if nobody reports",
)
EFF = Result(
    name="eff",
    help="S_untraced less S (Eq. 8).",
    label="effectiveness,",
    symbol="eff",
    counted="fall in silent cases",
    caveat=_OF_SILENT,
)
EFF_QUARANTINE = Result(
    name="eff_quarantine",
    help="The part of eff that is due to reporters' isolation.",
    label="eff from quarantine",
    counted="silent cases spared by quarantine",
    caveat=_OF_SILENT,
)
EFF_TRACING = Result(
    name="eff_tracing",
    help="The part of eff that tracing adds.",
    label="eff from tracing",
    counted="silent cases spared by tracing",
)
PI_C = Result(
    name="pi_c",
    help="The least pi that gives a giant outbreak.",
    label="threshold",
    symbol=r"$\pi_c$",
    absent=r"no giant outbreak for any $\pi$",
    null_above=1,
)
PI_BEST = Result(
    name="pi_best",
    help="The pi at which eff is largest.",
    label="most effective",
    symbol=r"$\pi$",
    absent=r"no effect at any $\pi$",
)
DELTA_K = Result(
    name="delta_k",
    help="The mean share of its k contacts that a case makes before it is traced.",
    label="share of contacts made",
    symbol=r"$\delta_k$",
)
BISTABLE = Column(
    name="bistable",
    help="Seeds of at most 3% ignite a far larger outbreak than a single case does.",
    label="bistable",
    meaning="seeds of up to 3% ignite a far larger outbreak",
    dtype=bool,
)
GENERATION = Key(
    name="generation",
    help="The last generation. Without it, rows run to the outbreak's end.",
    label="generation",
    dtype=int,
    limit="generations",
    most=MAX_GENERATIONS,
    typical=50,
)


def _warnings(sweep: "Sweep", columns: "Columns") -> Iterable[str]:
    from percotrace.generations.warnings import warnings

    return warnings(sweep, columns)


def _both_published(point_seconds: float) -> tuple[Method, Method]:
    return published(point_seconds), published(point_seconds, name="published_clustered")


_OUTBREAK = (PI, *TRACING, SEED_FRACTION)
_EXAMPLE = "--p-s 0.8 --p-t 0.6 --delta 0.9"
_quantity = partial(Quantity, complete=complete, warnings=_warnings)

SIZE = _quantity(
    name="size",
    summary="The final size of an outbreak.",
    example=f"regular power_law --pi 0:1:11 {_EXAMPLE} --method exact,simulation",
    axes=_OUTBREAK,
    results=(S, INFECTED),
    methods=(exact(3e-5), *_both_published(3e-5), simulation()),
    flags=(BISTABLE,),
    shown="S",
)
EFFECTIVENESS = _quantity(
    name="effectiveness",
    summary="How much quarantine and tracing shrink an outbreak.",
    example="power_law --pi 0.3,0.6 --p-s 0.8 --p-t 0.6 --lambda-T 1",
    axes=_OUTBREAK,
    results=(S, S_UNTRACED, EFF, EFF_QUARANTINE, EFF_TRACING),
    methods=(exact(6e-5), *_both_published(6e-5), simulation(baselines=1)),
    flags=(BISTABLE,),
    shown="eff",
)
COURSE = _quantity(
    name="course",
    summary="An outbreak, generation by generation.",
    example=f"regular --pi 0.6 {_EXAMPLE} --seed-fraction 0.01 --generations 20",
    axes=(
        PI,
        *TRACING,
        replace(
            SEED_FRACTION,
            help="The share of silent people who start infected.",
            required=True,
            nullable=False,
        ),
    ),
    key=GENERATION,
    results=(S, replace(INFECTED, gain=INCIDENCE)),
    methods=(exact(2e-5), simulation()),
    shown="S",
)
THRESHOLD = _quantity(
    name="threshold",
    summary="The least pi that gives a giant outbreak.",
    example="'{edges: {law: poisson, mean: 3}}' --p-s 0.8 --p-t 0:1:6 --timing immediate",
    axes=TRACING,
    results=(PI_C,),
    methods=(exact(6e-5), published(6e-5, ("fixed", "immediate"), triangles=False)),
    flags=(
        replace(BISTABLE, help="Seeds of at most 3% ignite an outbreak at a pi that seems safe."),
    ),
    shown="pi_c",
)
OPTIMUM = _quantity(
    name="optimum",
    summary="The pi at which tracing helps most.",
    example=f"power_law {_EXAMPLE}",
    axes=TRACING,
    results=(PI_BEST, EFF),
    methods=(exact(8e-4), *_both_published(8e-4)),
    flags=(BISTABLE,),
    shown="pi_best",
)
_GRADUAL = ("immediate", "delayed")
KEPT_FRACTION = _quantity(
    name="kept_fraction",
    summary="The share of contacts made before a trace.",
    example="--k 1:50:50 --p-s 0.8 --p-t 0.6",
    axes=(
        K,
        P_S,
        P_T,
        replace(TIMING, kind=Choice(_GRADUAL), help="immediate, unless lambda_T implies delayed."),
        DELTA,
        LAMBDA_T,
    ),
    unlisted=("delta",),
    results=(DELTA_K,),
    methods=(
        replace(
            published(1e-7, _GRADUAL), honours=frozenset({"k", "p_s", "p_t", "timing", "lambda_T"})
        ),
    ),
    shown="delta_k",
    needs_network=False,
    complete=lambda axes: complete({"timing": [_GRADUAL["lambda_T" in axes]]} | axes),
)

PROCESS = Process(
    title="The paper's process, in generations",
    quantities=(SIZE, EFFECTIVENESS, COURSE, THRESHOLD, OPTIMUM, KEPT_FRACTION),
    instead={
        "R0": "Use pi, the chance that an edge transmits, or a quantity in days such as outcome.",
        "reporting": "Use p_s, which is 1 − reporting.",
        "coverage": "Use p_t.",
        "trace_delay": "Use lambda_T, the infection rate times the delay.",
        "initial_cases": "Use seed_fraction.",
        "days": "A course has generations. For days, use epidemic.",
    },
)
