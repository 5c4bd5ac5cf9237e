"""The parameters of the epidemic in days, in the words of those who plan tracing."""

from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from percotrace.base import limits
from percotrace.base.values import Choice, Flag, Number, Probability, Problem, Text
from percotrace.days import curves, definitions
from percotrace.days.law_forms import Days
from percotrace.sweeps.declarations import Library, Parameter

SHARE = (0, 1, 0.01)
DELAY = (0, 7, 0.25)
USUAL_SEEDS = 0.001
USUAL_CASE_LIMIT = 500


@dataclass(frozen=True)
class _Capacity(Probability):
    """Whoever writes 12 means alarms, and not per cent."""

    def out_of_range(self, given: Any, number: float) -> str:
        if number < 0:
            return super().out_of_range(given, number)
        return (
            f"{given} is not a share of the population. For {number:g} alarms a day, divide by "
            f"the number of people: among 10,000, write {number / 1e4:g}."
        )


_share = partial(Parameter, kind=Probability(), default=0.0, usual=SHARE)
_days = partial(Parameter, kind=Days(), default=0.0, usual=DELAY, unit="days")
_flag = partial(Parameter, kind=Flag(), default=False)

DISEASE = Parameter(
    name="disease",
    help="The timing of transmission, symptoms and recovery.",
    label="disease",
    kind=Text(),
    required=True,
    library=Library(section="diseases", kind=definitions.Definition(), known=definitions.KNOWN),
)
R0 = Parameter(
    name="R0",
    help="The cases that a typical early case causes, with no measures.",
    label="basic reproduction number",
    symbol="$R_0$",
    kind=Number(0, 10_000),
    follows=True,
    usual=(0.5, 8, 0.1),
)
PI = Parameter(
    name="pi",
    help="In place of R0: the chance that a contact transmits.",
    label="transmission probability",
    symbol=r"$\pi$",
    kind=Probability(above_one="For a reproduction number, use R0."),
    follows=True,
    usual=SHARE,
)
DOUBLING_TIME = _days(
    name="doubling_time",
    help="In place of R0: the days in which cases double, with no measures and no immunity.",
    label="doubling time",
    kind=Days(low=0.1),
    default=None,
    usual=(1, 21, 0.5),
    follows=True,
    optional=True,
)
TRANSMISSION = (R0, PI, DOUBLING_TIME)

_SPREAD = (
    _share(
        name="asymptomatic",
        help="The chance that a case never has symptoms, and so never reports.",
        label="share without symptoms",
    ),
    Parameter(
        name="asymptomatic_infectiousness",
        help="How infectious those cases are, as a multiple of the others.",
        label="infectiousness without symptoms",
        kind=Number(0, 10),
        default=1.0,
        usual=SHARE,
    ),
    Parameter(
        name="superspreading_k",
        help="Lloyd-Smith's k: the lower, the more cases differ in infectiousness. For people "
        "who differ in their number of contacts, use a network's dispersion.",
        label="superspreading",
        spreads=("R0", "pi", "doubling_time"),
        symbol="$k$",
        absent="equally infectious cases",
        kind=Number(0.01, 10_000),
        nullable=True,
        usual=(0.05, 2, 0.05),
    ),
    _share(
        name="immune",
        help="The chance that a person cannot be infected. R0 is that without immunity.",
        label="share immune",
    ),
)
_REPORTS = (
    _days(
        name="report_delay_sd",
        help="The standard deviation of report_delay between cases, which is then a gamma draw.",
        label="spread of the report delay",
        spreads=("report_delay",),
    ),
    _days(
        name="start_day",
        help="The first day on which cases report. Reports that are due earlier are never made.",
        label="start of reporting",
        usual=(0, 100, 1),
    ),
)
_REACH = (
    _days(
        name="window",
        help="The days before a case's symptoms from which tracing by hand looks for meetings.",
        label="look-back window",
        absent="unlimited look-back",
        default=None,
        nullable=True,
        usual=(0, 14, 1),
    ),
    Parameter(
        name="app_holders",
        help="Who has the app: anyone alike, or those with the most contacts.",
        label="app holders",
        kind=Choice(("random", "best_connected")),
        default="random",
    ),
)
_FOLLOW_UP = (
    _share(
        name="adherence",
        help="The chance that a person heeds notices at all.",
        label="adherence",
        default=1.0,
    ),
    Parameter(
        name="test",
        help="The test of a notified person, by its sensitivity on each day since infection.",
        label="test",
        kind=Text(),
        default="perfect",
        library=Library(section="tests", kind=curves.Curve(), known=curves.KNOWN),
    ),
    _share(
        name="test_sensitivity",
        help="Multiplies the test's sensitivity on every day.",
        label="test sensitivity",
        default=1.0,
    ),
    _days(
        name="test_day",
        help="The days from the notice to the test.",
        label="day of the test",
        usual=(0, 14, 1),
    ),
    _days(name="test_delay", help="The days from the test to its result.", label="test delay"),
    _flag(
        name="monitoring",
        help="Watch those who are notified, and find each case by its first symptoms.",
        label="symptom monitoring",
    ),
)
_LEAK = _share(
    name="leak",
    help="The chance that a meeting takes place although someone is isolated or in quarantine.",
    label="leak",
)
_HOME_WEIGHT = Parameter(
    name="home_weight",
    help="How much more a contact within a household transmits.",
    label="household weight",
    kind=Number(0, 1000),
    default=1.0,
    usual=(0, 10, 0.5),
)
_HOME_COVERAGE = _share(
    name="home_coverage",
    help="The chance that a housemate is told at once. Without it, they are traced like others.",
    label="household coverage",
    absent="housemates traced like others",
    default=None,
    nullable=True,
)
_HOME_LEAK = _share(
    name="home_leak",
    help="In place of leak, within a household.",
    label="household leak",
    absent="the same leak at home",
    default=None,
    nullable=True,
)

_REPORTING = _share(
    name="reporting",
    help="The chance that a case with symptoms reports, and isolates.",
    label="reporting",
)
_REPORT_DELAY = _days(
    name="report_delay", help="The days from symptoms to the report.", label="report delay"
)
_BY_HAND = (
    _share(
        name="coverage",
        help="The chance that tracing by hand reaches a given contact.",
        label="coverage",
    ),
    _days(name="trace_delay", help="The days that tracing by hand takes.", label="tracing delay"),
)
_WAYS = (
    Parameter(
        name="direction",
        help="Whom tracing seeks: forward for those infected later, backward for earlier ones.",
        label="direction",
        kind=Choice(("both", "forward", "backward")),
        default="both",
    ),
    _flag(
        name="recursive",
        help="Trace on at once from each case that tracing finds.",
        label="recursive tracing",
    ),
    _share(
        name="app_share",
        help="The chance that a person has the app. A notice needs two.",
        label="app share",
    ),
    _days(name="app_delay", help="The days that the app's notice takes.", label="app delay"),
)
_QUARANTINE = _days(
    name="quarantine",
    help="The days for which a notified person stays at home, unless found to be a case.",
    label="quarantine",
    usual=(0, 21, 1),
)
_CAPACITY = Parameter(
    name="capacity",
    help="The cases a day that can be traced by hand, as a share of the population.",
    label="tracing capacity",
    counted="tracing capacity (alarms a day)",
    unit="share of people a day",
    absent="unlimited capacity",
    kind=_Capacity(),
    nullable=True,
    usual=(0, 0.01, 0.0001),
)
_WEIGHTED = _flag(
    name="weighted",
    help="Let a graph's weights set each contact's chance of transmitting.",
    label="weights",
)


def _all(*parameters: Parameter, **marks: Any) -> tuple[Parameter, ...]:
    return tuple(replace(each, **marks) for each in parameters)


_measures = partial(_all, measure=True)
_tracing = partial(_all, measure=True, tracing=True)

# In the order of a table's columns.
COMMON = (
    DISEASE,
    *TRANSMISSION,
    *_all(*_SPREAD, group="spread", optional=True),
    *_measures(_REPORTING),
    *_measures(_REPORT_DELAY, group="reports"),
    *_measures(*_REPORTS, group="reports", optional=True),
    *_tracing(*_BY_HAND),
    *_tracing(*_WAYS, group="tracing"),
    *_tracing(*_REACH, group="tracing", optional=True),
    *_tracing(_QUARANTINE, group="follow-up"),
    *_tracing(*_FOLLOW_UP, group="follow-up", optional=True),
    *_measures(_LEAK, group="follow-up", optional=True),
    *_tracing(_CAPACITY, group="tracing"),
    *_measures(_WEIGHTED, group="spread"),
    *_all(_HOME_WEIGHT, group="households", optional=True),
    *_tracing(_HOME_COVERAGE, group="households", optional=True),
    *_measures(_HOME_LEAK, group="households", optional=True),
)
NOTICES = ("coverage", "app_share", "home_coverage")  # Unless one is above 0, none is sent.
OF_PRACTICE = tuple(each.name for each in COMMON if each.optional and each is not DOUBLING_TIME)
DEFAULTS = {each.name: each.default for each in COMMON}

SEED_FRACTION = Parameter(
    name="seed_fraction",
    help=f"The share of people who start infected ({USUAL_SEEDS}).",
    label="seed fraction",
    kind=Probability(limits.MIN_SEED_FRACTION, above_one="For a number, use initial_cases."),
)
INITIAL_CASES = Parameter(
    name="initial_cases",
    help="The number of people who start infected.",
    label="first cases",
    kind=Number(1, limits.MAX_N, whole=True),
    default=1,
    usual=(1, 50, 1),
)
CASE_LIMIT = Parameter(
    name="case_limit",
    help=f"An outbreak with fewer cases is contained ({USUAL_CASE_LIMIT}, or a tenth of the people "
    "if less).",
    label="case limit",
    kind=Number(1, limits.MAX_N, whole=True),
    follows=True,
)


def complete(axes: dict[str, Any]) -> dict[str, Any]:
    """Transmission is given once."""
    given = [each.name for each in TRANSMISSION if each.name in axes]
    if len(given) > 1:
        raise Problem(f"{given[0]} and {given[1]} each set the other. Give only one.", given[1])
    if not given:
        raise Problem("this is missing. Give R0, such as 2.5, or else pi or doubling_time.", "R0")
    return axes


def complete_with_seeds(axes: dict[str, Any]) -> dict[str, Any]:
    """So is the start of an epidemic."""
    if "seed_fraction" in axes and "initial_cases" in axes:
        raise Problem("seed_fraction also sets the first cases. Give only one.", "initial_cases")
    return complete(axes if "initial_cases" in axes else {"seed_fraction": [USUAL_SEEDS]} | axes)
