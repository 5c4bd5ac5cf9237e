"""The parameters of the paper's process, and what some of them imply for others."""

from typing import Any

from percotrace.base import limits
from percotrace.base.values import Choice, Number, Probability, Problem
from percotrace.sweeps.declarations import Parameter

SHARE = (0, 1, 0.01)
USUAL_TIMING = "fixed"  # where neither delta nor lambda_T implies one

PI = Parameter(
    name="pi",
    help="The chance that an edge transmits.",
    label="transmission probability",
    symbol=r"$\pi$",
    kind=Probability(),
    required=True,
    fastest=True,
    usual=SHARE,
)
K = Parameter(
    name="k",
    help="The number of infectious contacts.",
    label="contacts",
    symbol="$k$",
    kind=Number(0, limits.MAX_DEGREE, whole=True),
    required=True,
    fastest=True,
)
P_S = Parameter(
    name="p_s",
    help="The chance that an infected person does not report.",
    label="probability of not reporting",
    measure=True,
    symbol="$p_s$",
    kind=Probability(),
    required=True,
    usual=SHARE,
)
P_T = Parameter(
    name="p_t",
    help="The chance that a reporter's trace finds its infector.",
    label="tracing probability",
    measure=True,
    symbol="$p_t$",
    kind=Probability(),
    usual=SHARE,
)
TIMING = Parameter(
    name="timing",
    help="When a traced person stops spreading. delta implies fixed, and lambda_T delayed.",
    label="timing",
    measure=True,
    kind=Choice(("fixed", "immediate", "delayed")),
)
DELTA = Parameter(
    name="delta",
    help="Fixed timing: the chance that a traced person's contact is kept.",
    label="contacts kept",
    measure=True,
    symbol=r"$\delta$",
    kind=Probability(),
    only_with=("timing", "fixed"),
    usual=SHARE,
)
LAMBDA_T = Parameter(
    name="lambda_T",
    help="Delayed timing: the infection rate times the tracing delay.",
    label="tracing delay",
    measure=True,
    symbol=r"$\lambda T$",
    kind=Number(low=0),
    only_with=("timing", "delayed"),
)
SEED_FRACTION = Parameter(
    name="seed_fraction",
    help="The share of silent people who start infected. Without it, the largest outbreak.",
    label="seed fraction",
    absent="largest outbreak",
    kind=Probability(limits.MIN_SEED_FRACTION),
    nullable=True,
)
TRACING = (P_S, P_T, TIMING, DELTA, LAMBDA_T)
TIMING_PARAMETERS = {"fixed": "delta", "delayed": "lambda_T"}


def complete(axes: dict[str, Any]) -> dict[str, Any]:
    """Ask for nothing that is implied, and refuse what has no effect."""
    if "p_t" not in axes and axes["p_s"] != [1]:
        raise Problem("this is missing. Give the chance of tracing, or 0 for none.", "p_t")
    implied = [timing for timing, axis in TIMING_PARAMETERS.items() if axis in axes]
    axes = {"p_t": [0.0], "timing": implied or [USUAL_TIMING], **axes}
    for timing, axis in TIMING_PARAMETERS.items():
        if timing not in axes["timing"] and axis in axes:
            advice = f"Remove it, or set timing to {timing}."
            raise Problem(f"only timing {timing} uses {axis}. {advice}", axis)
    traces = axes["p_t"] != [0] and axes["p_s"] != [1]
    for timing, axis in TIMING_PARAMETERS.items():
        if timing in axes["timing"] and axis not in axes and traces:
            raise Problem(f"timing {timing} needs {axis}. Add it, or choose another timing.", axis)
    return axes
