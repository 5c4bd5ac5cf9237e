"""What an outbreak keeps while it runs, and what it counts."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from percotrace.base.compiled import helper
from percotrace.base.streams import U32, U64, bits
from percotrace.days.simulation.chance import DRAWS, STREAM_NUMBERS
from percotrace.days.simulation.clock import DAY, first_day_from
from percotrace.days.simulation.event_queue import has_bit

# When each of these happens to a case, or NEVER.
CASE = np.dtype([(name, np.int64) for name in ("infected", "recovers", "isolated", "alarm")])
# What else practice asks about it.
HISTORY = np.dtype([("incubation", np.int64), ("infector", U32), ("followed", U32)])
_COUNTS = np.dtype(
    [(name, np.int64) for name in ("cases", "planned", "sent_home", "now", "day", "alarms")]
    + [("quarantine_days", np.float64)]
)

# By how much each of these changes on each day. The last row takes all later days.
Changes = NDArray[Any]
COUNTED = ("infected", "undetected", "detected", "traced", "quarantined")
_CHANGE = np.dtype([(name, np.int64) for name in COUNTED])


class Outbreak(NamedTuple):
    """It is used again and again, and only what was touched is cleared."""

    counts: NDArray[Any]
    draws: NDArray[Any]
    keys: NDArray[U64]  # the memory of `draws`, by place
    infected: NDArray[U64]  # a bit for each person, to take little room in the processor's cache
    records: NDArray[Any]  # see `record_of`; valid for cases only
    histories: NDArray[Any]  # by person; likewise
    cases: NDArray[U32]  # in the order of infection
    home_until: NDArray[np.int64]  # by person
    sent_home: NDArray[U32]
    chosen: NDArray[U32]  # some of one person's slots or neighbours
    changes: Changes


def allocate_outbreak(n: int, slots: int) -> Outbreak:
    """Room for any outbreak on a graph of this size. Memory is touched only as it is needed."""
    keys = np.zeros(len(STREAM_NUMBERS), U64)
    return Outbreak(
        counts=np.zeros(1, _COUNTS),
        draws=keys.view(DRAWS),
        keys=keys,
        infected=np.zeros(n // 64 + 1, U64),
        records=_aligned(n, CASE),
        histories=_aligned(n, HISTORY),
        cases=np.empty(n, U32),
        home_until=np.zeros(n, np.int64),
        sent_home=np.empty(n, U32),
        chosen=np.empty(slots + 1, U32),
        changes=no_changes(1),
    )


def _aligned(count: int, dtype: np.dtype[Any]) -> NDArray[Any]:
    """An empty array whose entries do not straddle the processor's cache lines."""
    room = np.empty((count + 1) * dtype.itemsize, np.uint8)
    return np.frombuffer(room.data, dtype, count, offset=-room.ctypes.data % dtype.itemsize)


def no_changes(days: int) -> Changes:
    """Room for so many days."""
    return np.zeros(days, _CHANGE)


@helper
def begin(outbreak: Outbreak, key: U64) -> None:
    """Forget the last outbreak, and take up the streams of the one with this key."""
    counts = outbreak.counts[0]
    for i in range(counts["cases"]):
        outbreak.infected[outbreak.cases[i] >> U32(6)] = 0
    for i in range(counts["sent_home"]):
        outbreak.home_until[outbreak.sent_home[i]] = 0
    counts["cases"] = counts["planned"] = counts["sent_home"] = 0
    counts["now"] = counts["day"] = counts["alarms"] = 0
    counts["quarantine_days"] = 0.0
    for i in range(len(STREAM_NUMBERS)):
        outbreak.keys[i] = bits(key, STREAM_NUMBERS[i])


@helper
def is_case(outbreak: Outbreak, person: int) -> bool:
    """Whether this person was ever infected."""
    return has_bit(outbreak.infected, person)


@helper
def add_case(practice: Any, outbreak: Outbreak, person: int, infector: int) -> None:
    """Infect someone who is not a case. A first case is its own infector."""
    outbreak.infected[person >> U32(6)] |= U64(1) << U64(person & U32(63))
    outbreak.cases[U64(outbreak.counts[0]["cases"])] = person
    outbreak.counts[0]["cases"] += 1
    if practice is not None:
        history = outbreak.histories[person]
        history["infector"], history["followed"] = infector, False


@helper
def stay_home(outbreak: Outbreak, person: int, until: int) -> None:
    """Set the end of someone's quarantine."""
    counts = outbreak.counts[0]
    if not outbreak.home_until[person]:
        outbreak.sent_home[counts["sent_home"]] = person
        counts["sent_home"] += 1
    outbreak.home_until[person] = until


@helper
def count_quarantine(outbreak: Outbreak, start: int, end: int, people: int) -> None:
    """Count a stretch of an uninfected person's quarantine, or with −1 take it back."""
    outbreak.counts[0]["quarantine_days"] += people * (end - start) / DAY
    changes_at(outbreak, start)["quarantined"] += people
    changes_at(outbreak, end)["quarantined"] -= people


@helper
def record_of(outbreak: Outbreak, number: int, traces: bool) -> U32:
    """The place in `records` of the case with this number.

    Notices look cases up by person. Without them the records lie in order, which is faster.
    """
    return outbreak.cases[U64(number)] if traces else U32(number)


@helper
def changes_at(outbreak: Outbreak, time: int) -> Any:
    """The row of `changes` for the first whole day that is not before `time`."""
    return outbreak.changes[U64(min(first_day_from(time), len(outbreak.changes) - 1))]
