"""What the page's controls stand for, and how an address holds their values."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any
from urllib.parse import parse_qsl, urlencode

from percotrace.base import limits
from percotrace.base.errors import suggest
from percotrace.base.values import Choice, Flag, Number, Problem, Reader
from percotrace.days import parameters as days
from percotrace.explorer import networks
from percotrace.explorer.starts import OPENING, STARTS, UNSAID
from percotrace.generations import parameters as paper
from percotrace.sweeps.declarations import Parameter
from percotrace.sweeps.networks import Description, law_column

Settings = dict[str, Any]

PAPER = (paper.P_S, paper.P_T, paper.DELTA)
# A plan is what can be pinned. Weights belong to the network, which all plans share.
PLAN = {
    each.name: replace(each, kind=Choice(tuple(each.library.known))) if each.library else each
    for each in days.COMMON
    if each.name != "weighted"
}
POPULATION = Parameter(
    name="population",
    help="Shows shares as people. A file has its own size.",
    label="population",
    absent="shares alone",
    kind=Number(100, 10**10, whole=True),
    nullable=True,
)
RUNS = tuple(
    replace(each, group="first cases and runs")
    for each in (
        replace(
            days.SEED_FRACTION,
            help="The curves start with this share infected. Simulated ones take the number below, "
            "if that is more.",
            default=days.USUAL_SEEDS,
        ),
        replace(
            days.INITIAL_CASES,
            help="The outbreaks of Simulate start from so many.",
            label="first cases for Simulate",
        ),
        days.CASE_LIMIT,
        Parameter(
            name="days",
            help="How far the curves and their table run.",
            label="last day",
            kind=Number(1, min(2000, limits.MAX_DAYS), whole=True),
            default=365,
        ),
        Parameter(
            name="complete",
            help="Otherwise exact curves are drawn without quarantine, capacity and weights.",
            label="simulate what the theory leaves out",
            kind=Flag(),
            default=False,
        ),
    )
)


class _Pinned(Reader):
    """A plan, written as an address is."""

    def read(self, given: Any) -> Settings:
        plan, problems = read(PLAN, dict(parse_qsl(given, keep_blank_values=True)))
        if problems:
            raise Problem(problems[0])
        return plan


@dataclass(frozen=True)
class Controls:
    """The page's parameters. `files` are the networks named on the command line, by name."""

    files: Mapping[str, Description]

    @cached_property
    def parameters(self) -> dict[str, Parameter]:
        """Every setting. Its `default` is the model's."""
        choices = tuple(each for group in networks.choices(self.files).values() for each in group)
        network = Parameter(
            name="network",
            help="Who is in contact with whom.",
            label="network",
            kind=Choice(choices),
            default=choices[0] if self.files else "community",
        )
        of_laws = [
            Parameter(name=key, help="", label=law_column(key).label, kind=Number(), default=value)
            for law in networks.LAWS.values()
            for key, value in law.items()
        ]
        unseen = [
            Parameter(
                name="tab", help="", label="", kind=Choice(("days", "paper")), default="days"
            ),
            Parameter(name="pinned", help="", label="", kind=_Pinned()),
        ]
        declared = (PLAN.get(each.name, each) for each in days.COMMON)
        every = (*unseen, network, *of_laws, POPULATION, *declared, *RUNS, *PAPER)
        return {each.name: each for each in every}

    def start(self, name: str) -> Settings:
        """A starting point sets every measure. The disease and the people stay as they are."""
        names = [key for key, each in PLAN.items() if each.measure]
        names += [key for start in STARTS.values() for key in start]
        return {key: self.parameters[key].default for key in names} | STARTS[name]

    def from_address(self, query: str) -> tuple[Settings, list[str]]:
        """Checked settings, and what was wrong. Those given are laid over any named `start`."""
        given: Settings = dict(parse_qsl(query, keep_blank_values=True) or OPENING)
        start = Parameter(name="start", help="", label="", kind=Choice(tuple(STARTS)))
        settings, problems = read(self.parameters | {"start": start}, given)
        if name := settings.pop("start"):
            settings |= {key: each for key, each in self.start(name).items() if key not in given}
        return settings, problems


def read(parameters: Mapping[str, Parameter], given: Settings) -> tuple[Settings, list[str]]:
    """Checked settings, and what was wrong. A wrong value counts as not given."""
    settings = {name: UNSAID.get(name, each.default) for name, each in parameters.items()}
    problems = []
    for name, value in given.items():
        try:
            if name not in parameters:
                raise Problem(f"there is no such setting. {suggest(name, parameters)}")
            empty = value in (None, "") and may_be_empty(parameters[name])
            settings[name] = None if empty else parameters[name].kind.read(value)
        except Problem as problem:
            problems.append(f"{name}: {problem}")
    return settings, problems


def may_be_empty(parameter: Parameter) -> bool:
    return parameter.default is None and parameter.name not in UNSAID


def words(value: Any) -> str:
    """A setting, as an address has it."""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, dict):
        return urlencode({name: words(each) for name, each in value.items()})
    return "" if value is None else f"{value:.15g}" if isinstance(value, float) else str(value)
