"""From the page's settings to its questions. What no theory covers is simulated."""

import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from percotrace.base.errors import InputError
from percotrace.base.values import Problem
from percotrace.days.parameters import DEFAULTS, DELAY
from percotrace.days.points import USUAL_CASE_LIMIT
from percotrace.explorer.networks import Network, chosen
from percotrace.explorer.questions import Question
from percotrace.explorer.settings import PAPER, PLAN, Controls, Settings
from percotrace.study.config import always_known, frozen_layer
from percotrace.sweeps.declarations import N
from percotrace.sweeps.networks import data_sections, has_households

THIS, PINNED, AT_ONCE = "this plan", "pinned plan", "this plan with no tracing delay"
MOST_SIMULATED = 100_000  # A larger population is scaled up from so many people.
NOT_IN_R_EFF = ("capacity", "weighted")
NOT_IN_EXACT_CURVES = ("quarantine", *NOT_IN_R_EFF)


@dataclass(frozen=True)
class Plans:
    """The present plan and any pinned one, on the chosen network."""

    network: Network
    settings: Settings

    @cached_property
    def plans(self) -> dict[str, Settings]:
        """Each with only the axes that are off their defaults."""
        plans = {THIS: self.settings, PINNED: self.settings["pinned"]}
        in_file = data_sections(self.network.source)
        weights = {"weighted": True} if self.settings["weighted"] and in_file else {}
        return {name: _given(plan) | weights for name, plan in plans.items() if plan}

    @property
    def population(self) -> int | None:
        """The people that shares are shown as, if any."""
        return self.settings["population"] and (self.network.people or self.settings["population"])

    @property
    def n(self) -> int:
        """The people in a simulation."""
        return self.network.people or min(self.population or N.default, MOST_SIMULATED)

    @cached_property
    def verdict(self) -> Question | None:
        """R_eff, where the theory covers it."""
        plans = dict(self.plans)
        if plans[THIS].get("coverage") and plans[THIS].get("trace_delay"):
            plans[AT_ONCE] = _without(plans[THIS], ["trace_delay"])
        return self._exact("verdict", "reproduction", _scenarios(plans, self._not_in_R_eff))

    @cached_property
    def curves(self) -> Question:
        """The plans, beside no measures and isolation alone."""
        plan = self.plans[THIS]
        named = {
            "no measures": _without(plan, [name for name in PLAN if PLAN[name].measure]),
            f"isolation alone ({plan.get('reporting', 0):.0%} report)": _without(
                plan, [name for name in PLAN if PLAN[name].tracing]
            ),
            **{f"{name} ({_reach(each)})": each for name, each in self.plans.items()},
        }
        plot = {"y": "incidence"} | ({"population": self.population} if self.population else {})
        days, seeds = ({name: self.settings[name]} for name in ("days", "seed_fraction"))
        left_out = () if self.settings["complete"] else NOT_IN_EXACT_CURVES
        exact = self._exact("curves", "epidemic", _scenarios(named, left_out) | seeds | days, plot)
        runs = {"replicates": min(max(800_000 // self.n, 20), 100), "per_replicate": True}
        arguments = _scenarios(named) | self._seeded | days | runs
        return exact or self._simulation("curves", "epidemic", arguments, plot)

    @cached_property
    def tracing_map(self) -> Question:
        """R_eff over coverage and delay, or where there is none, the share infected."""
        plan = self.plans[THIS]

        def over(coverages: int, delays: int) -> Settings:
            longest = max(DELAY[1], self.settings["trace_delay"])
            return plan | {
                "coverage": {"start": 0, "stop": 1, "num": coverages},
                "trace_delay": {"start": 0, "stop": longest, "num": delays},
            }

        plot = {"x": "coverage", "y": "trace_delay"}
        # The theory of tracing in practice costs far more for each cell.
        axes = over(11, 8) if any(PLAN[k].optional for k in plan if k in PLAN) else over(21, 15)
        axes = _without(axes, self._not_in_R_eff)
        exact = self._exact("map", "reproduction", axes, plot | {"color": "R_eff"})
        runs = {"replicates": min(max(100_000 // self.n, 4), 40)}
        arguments = over(6, 5) | self._seeded | runs
        return exact or self._simulation("map", "outcome", arguments, plot | {"color": "infected"})

    def simulations(self) -> list[Question]:
        """Outbreaks from a few first cases."""
        first, limit = self.settings["initial_cases"], self.settings["case_limit"]
        if limit is None and min(USUAL_CASE_LIMIT, math.ceil(self.n / 10)) <= first:
            limit = min(2 * first, self.n)  # The first cases alone would reach the usual limit.
        limited = {"case_limit": limit} if limit else {}
        plans = _scenarios(self.plans) | {"initial_cases": first}
        risk = self._simulation("risk", "risk", self.plans[THIS] | {"initial_cases": first})
        return [
            self._simulation("containment", "containment", plans | limited),
            self._simulation("outcome", "outcome", plans | {"per_replicate": True}),
            *([risk] if risk.can_be_asked() else []),
        ]

    def left_out(self, question: Question) -> list[str]:
        """What some plan has and the question lacks."""
        asked = set(question.arguments).union(*question.arguments.get("scenarios", {}).values())
        return [name for name in DEFAULTS if name in set().union(*self.plans.values()) - asked]

    @property
    def _not_in_R_eff(self) -> list[str]:
        """Settings for households must not cost R_eff where there are none."""
        homes = [name for name, each in PLAN.items() if each.group == "households"]
        return [*NOT_IN_R_EFF, *([] if has_households(self.network.source) else homes)]

    @property
    def _seeded(self) -> Settings:
        """A number of cases, since a small population may draw none from a share."""
        share = round(self.n * self.settings["seed_fraction"])
        return {"initial_cases": max(share, self.settings["initial_cases"])}

    def _exact(
        self, name: str, quantity: str, given: Settings, plot: Any = None
    ) -> Question | None:
        question = Question(name, quantity, [self.network], given | {"method": "exact"}, plot)
        return question if question.can_be_asked() else None

    def _simulation(self, name: str, quantity: str, given: Settings, plot: Any = None) -> Question:
        size = {} if self.network.people else {"n": self.n}
        return Question(
            name, quantity, [self.network], given | size | {"method": "simulation"}, plot
        )


def _given(settings: Settings) -> Settings:
    plan = {name: settings[name] for name in PLAN if settings[name] != DEFAULTS[name]}
    # R0 has a slider, which cannot be empty. It gives way to a box that has been filled in.
    return _without(plan, ["R0"]) if "pi" in plan or "doubling_time" in plan else plan


def _without(plan: Settings, names: Collection[str]) -> Settings:
    return {name: value for name, value in plan.items() if name not in names}


def _scenarios(plans: Mapping[str, Settings], left_out: Collection[str] = ()) -> Settings:
    """What all plans share, and as `scenarios` the rest of each."""
    kept = {name: _without(plan, left_out) for name, plan in plans.items()}
    first, *others = kept.values()
    shared = {k: value for k, value in first.items() if all(o.get(k) == value for o in others)}
    return shared | {"scenarios": {name: _without(plan, shared) for name, plan in kept.items()}}


def _reach(plan: Settings) -> str:
    app = f", {plan['app_share']:.0%} app" if "app_share" in plan else ""
    return f"{plan.get('coverage', 0):.0%} traced{app}"


def _checked(controls: Controls, query: str) -> Settings:
    """What the browser sends is checked as an address is."""
    settings, problems = controls.from_address(query)
    if problems:
        raise InputError(problems[0])
    return settings


def plans_of(controls: Controls, query: str) -> Plans:
    settings = _checked(controls, query)
    try:
        return Plans(chosen(settings, controls.files), settings)
    except Problem as problem:
        raise InputError(f"{problem.keys[-1]}: {problem}") from None


def paper_of(controls: Controls, query: str) -> Question:
    """The paper's five networks, by its formulas and by the exact theory."""
    settings = _checked(controls, query)
    names = frozen_layer().content["sweeps"]["outbreak_published"]["networks"]
    networks = [Network(name, always_known()["networks"][name]) for name in names]
    arguments = {"pi": {"start": 0, "stop": 1, "num": 101}, "method": ["published", "exact"]}
    arguments |= {each.name: settings[each.name] for each in PAPER}
    return Question("paper", "effectiveness", networks, arguments, {"color": "network"})
