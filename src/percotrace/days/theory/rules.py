"""Who sends notices to whom, and when they arrive, for compiled code."""

from operator import itemgetter
from typing import NamedTuple

from percotrace.base.compiled import helper
from percotrace.days.setting import Setting

WITH_APP = 1  # A vertex's type is 1 if it has the app, and else 0.
SHORTEST_BLURRED = 0.134  # steps: 1 − √3 / 2
_SENSITIVITY = itemgetter(1)  # of a point on a test's curve


class Rules(NamedTuple):
    """The numbers of a setting that are not in its tables of ages."""

    pi: float
    coverage: float
    trace_delay: float
    app_share: float  # of edge ends, which is that of people unless the best connected have it
    app_delay: float
    fore: float  # 1 if forward notices are kept, else 0
    back: float
    recursive: bool
    types: int
    susceptible: float  # 1 − immune


def notices_matter(setting: Setting) -> bool:
    """Whether any notice is sent that can stop a transmission."""
    return bool(delays(setting))


def delays(setting: Setting) -> list[float]:
    """The delays of those notices."""
    tests = setting.test_sensitivity > 0 and max(setting.test, key=_SENSITIVITY)[1] > 0
    acts = tests or setting.quarantine > 0 or setting.monitoring
    if not acts or setting.adherence == 0 or setting.leak == 1 or setting.asymptomatic == 1:
        return []
    kinds = ((setting.coverage, setting.trace_delay), (setting.app_share, setting.app_delay))
    return [delay for chance, delay in kinds if chance * setting.reporting > 0]


def finds_at_once(setting: Setting) -> bool:
    """Whether a notice is a perfect test, which everyone takes as it arrives."""
    sure = (
        setting.adherence * setting.test_sensitivity * min(setting.test, key=_SENSITIVITY)[1] == 1
    )
    return sure and setting.test_day == setting.test_delay == 0


def rules_of(setting: Setting) -> Rules:
    """The rules of a setting."""
    if not notices_matter(setting):
        return Rules(
            float(setting.pi), 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, False, 1, 1.0 - setting.immune
        )
    return Rules(
        float(setting.pi),
        float(setting.coverage),
        float(setting.trace_delay),
        float(setting.app_share),
        float(setting.app_delay),
        fore=float(setting.direction != "backward"),
        back=float(setting.direction != "forward"),
        recursive=bool(setting.recursive),
        types=2 if setting.app_share > 0 else 1,
        susceptible=1.0 - setting.immune,
    )


@helper
def share(rules: Rules, kind: int) -> float:
    """α: the share of the vertices that are of this type."""
    return rules.app_share if kind == WITH_APP else 1 - rules.app_share


@helper
def by_hand(receiver: int, sender: int) -> bool:
    """Whether a notice between two types needs tracing by hand."""
    return receiver != WITH_APP or sender != WITH_APP


@helper
def link(rules: Rules, receiver: int, sender: int) -> tuple[float, float]:
    """The chance of a notice between two types, and its delay in days."""
    if by_hand(receiver, sender):
        return rules.coverage, rules.trace_delay
    return 1.0, rules.app_delay


@helper
def split(delay: float, step: float) -> tuple[int, tuple[float, float, float]]:
    """A delay as whole steps: the first of three in a row, and their weights.

    The weights keep its mean, and blur it by a variance of step² / 4 wherever it falls, so the
    error falls evenly as the step is halved. Only the shortest delays allow no such weights.
    """
    steps = delay / step
    if steps < SHORTEST_BLURRED:
        return 0, (1 - steps, steps, 0.0)
    middle = max(int(steps + 0.5), 1)
    off = steps - middle
    early, late = 0.5 - off, 0.5 + off
    return middle - 1, (early * early / 2, 0.75 - off * off, late * late / 2)
