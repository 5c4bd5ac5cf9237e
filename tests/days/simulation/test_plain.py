"""The compiled simulator against the plain one: on the same draws, and on all possible draws."""

from fractions import Fraction
from functools import cache

import numpy as np
import pytest

import percotrace as pt
from percotrace.base import streams
from percotrace.days.curves import KNOWN
from percotrace.days.diseases import build_disease
from percotrace.days.setting import Setting
from percotrace.days.simulation import clock
from percotrace.days.simulation.replicates import Simulator
from percotrace.days.simulation.rules import make_rules
from percotrace.networks.graph import Graph
from tests.days.simulation.cases import (
    COVID,
    broken,
    disease,
    exponential,
    gamma,
    model,
    random_graph,
)
from tests.days.simulation.plain import Plain, exact

N = 100
GRAPH = random_graph(N, 300)
DRAWN = model(pt.Poisson(3), pt.Poisson(1))  # It has loops and parallel edges.
BRIEF = build_disease(disease(gamma(4, 3), gamma(3, 2), gamma(7, 3)))
INSTANT = build_disease(disease(exponential(2), 0, 6))
# Everything happens at whole tenths of a day, so ties abound, and sums of floats would miss them.
RIGID = build_disease(disease(0.3, 0.4, 0.7))
HAND = {"reporting": 0.6, "coverage": 0.6, "trace_delay": 1, "initial_cases": 5}
APP = {"app_share": 0.6, "app_delay": 0.25}
TENTHS = HAND | {"trace_delay": 0.2, "quarantine": 0.3}
HOMES = pt.ConfigurationModel(pt.Poisson(3), households=pt.Table([1, 3, 5]))
AFTER_ONSET = build_disease(
    {
        "onset_to_transmission": {"law": "normal", "mean": -1, "sd": 2.5},
        "incubation": gamma(3, 2.5),
        "recovery": gamma(12, 3),
    }
)
PCR = {"test": tuple(map(tuple, KNOWN["pcr_covid19"])), "test_day": 2, "test_delay": 0.5}
WATCH = {"test": ((0, 0),), "monitoring": True}
SPREAD = {"asymptomatic": 0.3, "asymptomatic_infectiousness": 0.4, "superspreading_k": 0.8}
ONWARD = HAND | {"recursive": True}
CASES = {
    "spread": (GRAPH, Setting(COVID, 0.9, **HAND, **SPREAD, immune=0.2, weighted=True)),
    "late reports": (
        DRAWN,
        Setting(COVID, 0.8, **HAND, report_delay=2, report_delay_sd=3, start_day=9.5),
    ),
    "leaking isolation": (DRAWN, Setting(BRIEF, 0.8, 0.9, initial_cases=5, leak=0.4)),
    "window": (DRAWN, Setting(COVID, 0.9, **ONWARD, report_delay=2, window=2, asymptomatic=0.2)),
    "tests": (GRAPH, Setting(COVID, 0.7, **ONWARD, **PCR, quarantine=3, adherence=0.8, leak=0.3)),
    "monitoring": (GRAPH, Setting(COVID, 0.7, **ONWARD, **WATCH, quarantine=1, asymptomatic=0.2)),
    "best connected": (DRAWN, Setting(COVID, 0.9, **HAND, **APP, app_holders="best_connected")),
    "households": (
        HOMES,
        Setting(
            COVID, 0.5, **ONWARD, **APP, **WATCH, quarantine=5, home_weight=3, home_coverage=0.5,
            home_leak=0.8, capacity=0.02, window=3,
        ),
    ),
    "all of practice": (
        HOMES,
        Setting(
            AFTER_ONSET, 0.9, **ONWARD, **APP, **PCR, **SPREAD, monitoring=True, window=3, leak=0.2,
            quarantine=4, adherence=0.85, immune=0.1, report_delay=1, report_delay_sd=1,
            test_sensitivity=0.8, home_weight=2, direction="forward", capacity=0.03,
        ),
    ),
    "ties in follow-up": (
        GRAPH,
        Setting(
            build_disease(disease(0.5, 1, 4)), 0.6, **ONWARD, capacity=0.03, test_day=0.5,
            test_sensitivity=0.7, quarantine=0.5,
        ),
    ),
    "no measures": (DRAWN, Setting(BRIEF, 0.5, seed_fraction=0.05)),
    "by hand": (DRAWN, Setting(BRIEF, 0.8, **HAND, report_delay=0.5, quarantine=4)),
    "forward": (GRAPH, Setting(COVID, 0.5, **HAND, direction="forward", quarantine=3)),
    "backward": (DRAWN, Setting(BRIEF, 0.8, **HAND, direction="backward", recursive=True)),
    "weighted": (GRAPH, Setting(BRIEF, 0.8, **HAND, **APP, weighted=True, recursive=True)),
    "capacity": (GRAPH, Setting(COVID, 0.6, **HAND, **APP, capacity=0.029, quarantine=7)),
    "everything": (
        DRAWN,
        Setting(COVID, 0.9, **HAND, **APP, capacity=0.02, recursive=True, quarantine=2),
    ),
    "no delays": (
        DRAWN,
        Setting(INSTANT, 0.9, 0.2, 0, 0.4, 0, app_share=0.3, recursive=True, initial_cases=5),
    ),
    "ties": (GRAPH, Setting(RIGID, 0.6, **TENTHS, recursive=True)),
    "ties with recovery": (GRAPH, Setting(RIGID, 0.6, **TENTHS, report_delay=0.1, **APP)),
    "ties in direction": (GRAPH, Setting(RIGID, 0.6, **TENTHS, direction="backward")),
    "ties for places": (
        GRAPH,
        Setting(build_disease(disease(0.5, 1, 4)), 0.6, **HAND, capacity=0.03, report_delay=0.5),
    ),
}  # fmt: skip
RULES = {
    "the asymptomatic report": "spread",
    "nobody is immune": "spread",
    "reports start on day 0": "late reports",
    "the infector is met again": "window",
    "windows count from alarms": "window",
    "everyone adheres": "tests",
    "cases ignore quarantine": "tests",
    "infection at home starts nothing": "tests",
    "each notice starts a follow-up": "tests",
    "tests are taken at once": "tests",
    "monitoring ends with quarantine": "monitoring",
    "housemates are also traced by hand": "households",
    "homes leak like the rest": "households",
    "the recovered infect": "no measures",
    "the isolated infect": "by hand",
    "quarantine does not protect": "by hand",
    "the recovered report": "by hand",
    "the traced do not report": "by hand",
    "one app is enough": "weighted",
    "a second alarm": "backward",
    "a day ends at midnight": "ties for places",
    "app users take no place": "capacity",
    "apps need a place": "capacity",
    "a tie is backward": "ties in direction",
    "the recovered are traced": "by hand",
    "no recursion": "backward",
    "no extension": "by hand",
    "quarantine includes its end": "ties",
    "contacts go first in a tie": "ties",
    "recoveries go last in a tie": "ties with recovery",
}


class SameDraws:
    """The luck of the simulator's latest outbreak."""

    def __init__(self, simulator, rules):
        self.keys, self.rules, self.practice = simulator.outbreak.draws[0], rules, rules.practice

    def bits(self, what, index):
        return streams.bits(self.keys[what], index)

    def happens(self, what, index, chance):
        return streams.uniform(self.keys[what], index) < chance

    def days(self, what, index):
        ticks = clock.quantile(getattr(self.rules, what), self.bits(what, index))
        return Fraction(int(ticks), clock.DAY)

    def multiple(self, what, index):
        return clock.quantile(getattr(self.practice, what), self.bits(what, index))

    def delay(self, person, mean):
        ticks = clock.ticks(mean) * self.multiple("report_delay", person)
        return Fraction(int(ticks), clock.DAY)

    def meeting(self, edge, incubation):
        start = int(incubation * clock.DAY) * self.practice.follows_onset
        drawn = self.bits("generation_time", edge)
        ticks = start + int(clock.quantile_from(self.rules.meeting, drawn, 1 - start))
        return Fraction(ticks, clock.DAY)

    def lot(self, person):
        return self.bits("tie_break", person << 32 | person)


@np.errstate(over="ignore")
def both(case, replicate, rule=None):
    """The same epidemic from each simulator."""
    network, setting = CASES[case]
    simulator, rules = Simulator(network, N, seed=1), make_rules(setting, N)
    simulator.start(replicate)
    course, outcome = simulator.course(rules), simulator.outcome(rules)
    fast = {name: counts.tolist() for name, counts in course.items()}, outcome._asdict()

    general = make_rules(setting, N, general=True)
    assert simulator.outcome(general) == outcome
    starts, neighbours, weights, home = (each.tolist() for each in simulator.graph)
    contacts = [
        [
            (neighbours[i], i, weights[i] if setting.weighted else 1, home and home[i])
            for i in range(starts[person], starts[person + 1])
        ]
        for person in range(N)
    ]
    first_cases = simulator.outbreak.cases[: course["infected"][0]].tolist()
    plain = Plain(contacts, setting, SameDraws(simulator, general), rule).run(first_cases)
    days = [plain.on_day(day) for day in range(len(course["infected"]))]
    course, end = {name: [day[name] for day in days] for name in days[0]}, plain.on_day(10**6)
    outcome = {name: end[name] for name in ("infected", "detected", "traced")} | {
        "quarantine_days": pytest.approx(float(plain.quarantine_days())),
        "peak_day": np.argmax(course["incidence"]),
        "peak_incidence": max(course["incidence"]),
    }
    return fast, (course, outcome), days[-1] == end


@pytest.mark.parametrize("case", CASES)
def test_the_same_draws_give_the_same_epidemic(case):
    for replicate in range(4):
        fast, plain, at_rest = both(case, replicate)
        assert fast == plain
        assert at_rest


@pytest.mark.parametrize(("rule", "case"), RULES.items())
def test_a_broken_rule_gives_another_epidemic(rule, case):
    assert any(fast != plain for fast, plain, _ in (both(case, each, rule) for each in range(4)))


TINY = Graph(
    5,
    np.array([[0, 1], [0, 2], [1, 2], [2, 3], [3, 4]], dtype=np.uint32),
    weights=np.array([1.0, 6.0, 2.0, 0.5, 3.0]),
)
FIXED = disease(2, 2.5, 5)
MEASURES = {"pi": 0.6, "reporting": 1, "coverage": 0.5, "trace_delay": 1, "direction": "forward"}


class EveryDraw:
    """Follows a script of answers. Past its end it says yes, and notes the script that says no."""

    def __init__(self, script, scripts):
        self.script, self.scripts, self.asked, self.chance = script, scripts, 0, 1.0

    def happens(self, what, index, chance):
        if chance in (0, 1):
            return chance == 1
        if self.asked == len(self.script):
            self.scripts.append([*self.script, False])
            self.script.append(True)
        answer = self.script[self.asked]
        self.asked += 1
        self.chance *= chance if answer else 1 - chance
        return answer

    def days(self, what, index):
        return exact(FIXED[what])

    def multiple(self, what, index):
        return 1

    def delay(self, person, mean):
        return exact(mean)

    def meeting(self, edge, incubation):
        return self.days("generation_time", edge)

    def lot(self, person):
        return person


@cache
def enumerated_risks():
    contacts = [[] for _ in range(TINY.vertices)]
    for (u, v), weight in zip(TINY.edges.tolist(), TINY.weights, strict=True):
        contacts[u].append((v, None, weight / TINY.weights.mean(), False))
        contacts[v].append((u, None, weight / TINY.weights.mean(), False))
    risks = np.zeros(TINY.vertices)
    for first in range(TINY.vertices):
        scripts = [[]]
        while scripts:
            luck = EveryDraw(scripts.pop(), scripts)
            plain = Plain(contacts, Setting(None, **MEASURES), luck).run([first])
            risks[list(plain.infected)] += luck.chance / TINY.vertices
    return risks


def risks_agree():
    table = pt.risk(TINY, disease=FIXED, weighted=True, replicates=200_000, **MEASURES)
    return (abs(table.risk - enumerated_risks()) < 4 * table.risk_se).all()


def test_risks_match_a_sum_over_every_outcome():
    assert risks_agree()


@pytest.mark.parametrize(
    "fault", ["weights are ignored", "every contact transmits", "directions are swapped"]
)
def test_the_sum_over_every_outcome_notices_a_fault(fault):
    with broken(fault):
        assert not risks_agree()
