"""What chance decides about a person or a meeting in practice, and the streams that it draws on.

Each answer is looked up by the person or the slot, so it is the same however often it is asked.
"""

from typing import Any

import numpy as np

from percotrace.base.compiled import helper
from percotrace.base.streams import U32, U64, bits, happens, stream_number
from percotrace.days.simulation.adjacency import Adjacency
from percotrace.days.simulation.clock import NEVER, quantile, quantile_from
from percotrace.days.simulation.rules import Practice, Rules

# The keys of one outbreak's streams.
Draws = Any
STREAMS = (
    *("pick", "pick_gap"),  # by the number of the pick of a first case
    *("recovery", "incubation", "reports", "report_delay", "asymptomatic"),  # by person
    *("infectiousness", "immune", "app", "adheres", "positive"),
    *("transmits", "generation_time", "leaks", "reached", "told"),  # by slot
    "tie_break",
)
DRAWS = np.dtype([(name, U64) for name in STREAMS])
STREAM_NUMBERS = np.array([stream_number(name) for name in STREAMS], U64)


@helper
def has_app(graph: Adjacency, rules: Rules, practice: Any, draws: Draws, person: int) -> bool:
    """Anyone alike, or those with the most contacts."""
    if practice is not None and practice.best_connected:
        degree = np.int64(graph.starts[person + U32(1)]) - np.int64(graph.starts[person])
        drawn = happens(draws["app"], person, practice.app_chance)
        return degree + drawn > practice.app_degree
    return rules.app_share > 0 and happens(draws["app"], person, rules.app_share)


@helper
def symptoms_at(practice: Practice, draws: Draws, person: int, onset: int) -> int:
    """The time of a case's onset, or NEVER if it has no symptoms."""
    return NEVER if happens(draws["asymptomatic"], person, practice.asymptomatic) else onset


@helper
def meeting_age(rules: Rules, practice: Any, draws: Draws, slot: int, incubation: int) -> int:
    """The time from a case's infection to its meeting with one neighbour."""
    random_bits = bits(draws["generation_time"], slot)
    if practice is not None and practice.follows_onset:  # It still comes after the infection.
        return incubation + int(quantile_from(rules.meeting, random_bits, 1 - incubation))
    return int(quantile(rules.meeting, random_bits))


@helper
def is_positive(practice: Practice, draws: Draws, person: int, age: int) -> bool:
    """A test's result. Its sensitivity is linear between its ages, and level outside them."""
    ages, chances = practice.test_ages, practice.test_chances
    chance = chances[0]
    for i in range(1, len(ages)):
        along = min(max((age - ages[i - 1]) / max(ages[i] - ages[i - 1], 1.0), 0.0), 1.0)
        chance += along * (chances[i] - chances[i - 1])
    return happens(draws["positive"], person, chance)
