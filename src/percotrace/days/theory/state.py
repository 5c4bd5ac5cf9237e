"""What an epidemic carries from step to step. Its size does not depend on the steps taken.

Ages count steps since a vertex's infection, so the seeds are the cohort whose age is the step's
number. For a vertex that has been at large since then, a branch has

    SPENT     1 − θ   exposed it earlier, or has sent it a notice
    EXPOSING  φ       exposed it at that step, and has sent it no notice

and the chance of being in the cohort, with no notice since, is

    CASE       N   for any vertex
    NEIGHBOUR  U   for one at the end of an edge, through its other branches
    CHILD      V   for one that is infected along that edge
"""

from typing import NamedTuple

import numpy as np

from percotrace.days.theory.ages import Ages
from percotrace.days.theory.rules import Rules
from percotrace.days.theory.sums import PADDING
from percotrace.days.theory.timing import LATE_REPORTS
from percotrace.networks.laws import Array

SPENT, EXPOSING, NEIGHBOUR, CHILD, CASE = range(5)
EXPOSED, DETECTED, FREE_SEEDS, UNDETECTED, PASSES = range(5)


class State(NamedTuple):
    """Arrays that the steps change in place."""

    cohorts: Array  # by the step's parity, the planes above, type and age
    at_infection: Array  # NEIGHBOUR and CHILD as they were at age 0, by type and age
    reports: Array  # own: the chance that a case reports between each age and the next
    infectors: Array  # by type, a ring of steps, and the steps from a contact to its maker's report
    notices: Array  # by a ring of steps, SPENT or EXPOSING, sender's type, and receiver's age + 1
    lines: Array  # work space, by age
    totals: Array  # EXPOSED is E; PASSES counts the passes over the ages


def start(ages: Ages, rules: Rules) -> State:
    """The state before step 0."""
    count = len(ages.unrecovered)
    reports = np.zeros(count + PADDING)
    unrecovered = (ages.unrecovered[:-1] + ages.unrecovered[1:]) / 2
    reports[: count - 1] = unrecovered * (ages.unreported[:-1] - ages.unreported[1:])
    waiting = 0
    if rules.fore and not rules.recursive:
        waiting = int((reports[::-1].cumsum() > LATE_REPORTS).sum())
    in_transit = int(max(rules.trace_delay, rules.app_delay) / ages.step) + 4
    return State(
        np.zeros((2, 5, rules.types, count)),
        np.zeros((2, rules.types, count)),
        reports,
        np.zeros((rules.types, waiting, waiting)),
        np.zeros((in_transit, 2, rules.types, count)),
        np.zeros((5, count + PADDING)),
        np.zeros(5),
    )
