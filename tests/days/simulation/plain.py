"""The process as it is defined, with no thought for speed. `broken` names a rule to get wrong."""

import heapq
import itertools
import math
from collections import Counter
from fractions import Fraction

import numpy as np

RECOVERY, REPORT, NOTICE, CONTACT = range(4)
AT_HOME, BY_APP, BY_HAND, FOUND = range(4)  # the order of notices at one time


def exact(days):
    return Fraction(str(days))


class Plain:
    """`contacts[v]` lists (neighbour, edge, weight, at home). `luck` decides all by chance."""

    def __init__(self, contacts, setting, luck, broken=None):
        self.contacts, self.setting, self.luck, self.broken = contacts, setting, luck, broken
        self.infected, self.isolated, self.recovered = {}, {}, {}
        self.alarmed, self.alarms_by_day = set(), Counter()
        self.notices, self.stays, self.followed = [], {}, {}
        self.infectors, self.symptoms, self.meetings, self.infectiousness = {}, {}, {}, {}
        self.events, self.serial = [], itertools.count()

    def run(self, first_cases):
        for person in first_cases:
            self.infect(0, person, None)
        while self.events:
            time, *_, action, arguments = heapq.heappop(self.events)
            action(time, *arguments)
        return self

    def later(self, time, kind, lot, action, *arguments):
        if self.broken == "contacts go first in a tie" and kind == CONTACT:
            kind = -1
        if self.broken == "recoveries go last in a tie" and kind == RECOVERY:
            kind = 4
        heapq.heappush(self.events, (time, kind, lot, next(self.serial), action, arguments))

    def infect(self, now, person, infector):
        setting, luck = self.setting, self.luck
        self.infected[person], self.infectors[person] = now, infector
        self.later(now + luck.days("recovery", person), RECOVERY, (), self.recover, person)
        incubation = luck.days("incubation", person)
        silent = luck.happens("asymptomatic", person, setting.asymptomatic)
        self.symptoms[person] = math.inf if silent else now + incubation
        self.infectiousness[person] = luck.multiple("infectiousness", person) * (
            setting.asymptomatic_infectiousness if silent else 1
        )
        reports = not silent or self.broken == "the asymptomatic report"
        if reports and luck.happens("reports", person, setting.reporting):
            time = now + incubation + luck.delay(person, setting.report_delay)
            self.later(time, REPORT, (luck.lot(person),), self.report, person)
        for neighbour, edge, weight, home in self.contacts[person]:
            time = self.meetings[person, edge] = now + luck.meeting(edge, incubation)
            self.later(time, CONTACT, (), self.contact, person, neighbour, edge, weight, home)
        if self.at_home(person, now) and self.broken != "infection at home starts nothing":
            self.follow_up(now, person)

    def recover(self, now, person):
        self.recovered[person] = now

    def contact(self, now, source, person, edge, weight, home):
        setting, luck = self.setting, self.luck
        if source in self.recovered and self.broken != "the recovered infect":
            return
        kept_apart = (
            (source in self.isolated and self.broken != "the isolated infect")
            or (self.at_home(person, now) and self.broken != "quarantine does not protect")
            or (now < self.followed.get(source, 0) and self.broken != "cases ignore quarantine")
        )
        leak = setting.leak
        if home and setting.home_leak is not None and self.broken != "homes leak like the rest":
            leak = setting.home_leak
        if person in self.infected or (kept_apart and not luck.happens("leaks", edge, leak)):
            return
        if luck.happens("immune", person, setting.immune) and self.broken != "nobody is immune":
            return
        weight *= self.infectiousness[source] * (setting.home_weight if home else 1)
        if luck.happens("transmits", edge, 1 - (1 - setting.pi) ** weight):
            self.infect(now, person, source)

    def report(self, now, person):
        if person in self.recovered and self.broken != "the recovered report":
            return
        if person in self.isolated and self.broken == "the traced do not report":
            return
        if now < exact(self.setting.start_day) and self.broken != "reports start on day 0":
            return
        self.isolated.setdefault(person, now)
        self.alarm(now, person)

    def alarm(self, now, sender):
        setting, luck = self.setting, self.luck
        if sender in self.alarmed and self.broken != "a second alarm":
            return
        self.alarmed.add(sender)
        day = math.ceil(now) if self.broken == "a day ends at midnight" else math.floor(now)
        if not (self.broken == "app users take no place" and self.has_app(sender)):
            self.alarms_by_day[day] += 1
        has_place = setting.capacity is None or self.alarms_by_day[day] <= math.floor(
            exact(setting.capacity) * len(self.contacts)
        )
        for receiver, edge, _, home in self.contacts[sender]:
            by_app = self.has_app(sender) and (
                self.has_app(receiver) or self.broken == "one app is enough"
            )
            own_way = home and setting.home_coverage is not None
            if own_way and luck.happens("told", edge, setting.home_coverage):
                way, delay, chance = AT_HOME, 0, 1
            elif by_app and (has_place or self.broken != "apps need a place"):
                way, delay, chance = BY_APP, setting.app_delay, 1
            elif own_way and self.broken != "housemates are also traced by hand":
                continue
            elif not by_app and has_place and self.in_window(now, sender, receiver, edge):
                way, delay, chance = BY_HAND, setting.trace_delay, setting.coverage
            else:
                continue
            lot = (way, luck.lot(sender), luck.lot(receiver))
            self.later(now + exact(delay), NOTICE, lot, self.notice, sender, receiver, edge, chance)

    def in_window(self, alarm, sender, receiver, edge):
        if self.setting.window is None:
            return True
        met = self.meetings[sender, edge]
        if receiver == self.infectors[sender] and self.broken != "the infector is met again":
            met = self.infected[sender]
        symptoms = math.inf if self.broken == "windows count from alarms" else self.symptoms[sender]
        return met >= min(alarm, symptoms) - exact(self.setting.window)

    def notice(self, now, sender, receiver, edge, chance):
        theirs, own = self.infected.get(receiver, math.inf), self.infected[sender]
        backward = theirs <= own if self.broken == "a tie is backward" else theirs < own
        if self.setting.direction == ("forward" if backward else "backward"):
            return
        if not self.luck.happens("reached", edge, chance):
            return
        self.notices.append(now)
        heeds = self.luck.happens("adheres", receiver, self.setting.adherence)
        if not heeds and self.broken != "everyone adheres":
            return
        if receiver not in self.infected:
            if not (self.broken == "no extension" and self.at_home(receiver, now)):
                stay = (now, now + exact(self.setting.quarantine))
                self.stays.setdefault(receiver, []).append(stay)
        elif receiver not in self.followed or self.broken == "each notice starts a follow-up":
            self.follow_up(now, receiver)

    def follow_up(self, now, person):
        setting = self.setting
        self.followed[person] = now + exact(setting.quarantine)
        tested, times = now + exact(setting.test_day), []
        age = (now if self.broken == "tests are taken at once" else tested) - self.infected[person]
        sensitivity = np.interp(float(age), *zip(*setting.test, strict=True))
        if self.luck.happens("positive", person, sensitivity * setting.test_sensitivity):
            times.append(tested + exact(setting.test_delay))
        if setting.monitoring and self.symptoms[person] < math.inf:
            times.append(max(now, self.symptoms[person]))
            if (
                self.broken == "monitoring ends with quarantine"
                and times[-1] > self.followed[person]
            ):
                times.pop()
        if times and min(times) == now:
            self.find(now, person)
        elif times:
            self.later(min(times), NOTICE, (FOUND, self.luck.lot(person)), self.find, person)

    def find(self, now, person):
        if person not in self.recovered or self.broken == "the recovered are traced":
            self.isolated.setdefault(person, now)
            if self.setting.recursive and self.broken != "no recursion":
                self.alarm(now, person)

    def has_app(self, person):
        share = self.setting.app_share
        if self.setting.app_holders == "best_connected":
            degrees = np.array([len(each) for each in self.contacts])
            places = share * len(degrees) - (degrees > degrees[person]).sum()
            share = np.clip(places / (degrees == degrees[person]).sum(), 0, 1)
        return self.luck.happens("app", person, share)

    def at_home(self, person, time):
        if self.broken == "quarantine includes its end":
            return any(start <= time <= end for start, end in self.stays.get(person, ()))
        return any(start <= time < end for start, end in self.stays.get(person, ()))

    def on_day(self, day):
        def by_then(times, last=day):
            return {person for person, time in times.items() if time <= last}

        cases = by_then(self.infected)
        return {
            "infected": len(cases),
            "incidence": len(cases - by_then(self.infected, day - 1)) if day else 0,
            "undetected": len(cases - by_then(self.isolated) - by_then(self.recovered)),
            "detected": len(by_then(self.isolated)),
            "traced": sum(time <= day for time in self.notices),
            "quarantined": sum(self.at_home(each, day) for each in set(self.stays) - cases),
        }

    def quarantine_days(self):
        total = 0
        for person, stays in self.stays.items():
            next_starts = [start for start, _ in stays[1:]] + [self.infected.get(person, math.inf)]
            for (start, end), next_start in zip(stays, next_starts, strict=True):
                total += min(end, next_start) - start
        return total
