"""The events that are due, in their order: a calendar queue (Brown, Commun. ACM 31, 1988).

An event is filed, unsorted, on the calendar's page for its stretch of time. A page is sorted
when its turn comes, which also shows whose data to fetch next. What suits no page goes into a
binary heap: the first few events, those of the open page, and those past the last.
The order in which events come out does not depend on where they were kept.

New events first wait in an inbox, until one of them might be next. So the processor need not wait
for a new event's time to be drawn before it goes on to the next event.

The process needs `push` and `pop` alone. The loop around it also uses `restart` and `upcoming`.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from percotrace.base.compiled import helper, prefetch
from percotrace.base.streams import HALF, U32, U64, bits

# An event is due at time × KINDS + kind, so the kinds at one time come in their order. Those from
# MEETINGS on do nothing to a person who is already infected.
KINDS = 8
MEETINGS = 6
EVENT = np.dtype([("due", np.int64), ("person", np.uint32), ("source", np.uint32)])
_STATE = np.dtype(
    [
        ("shift", np.int64),  # an event's page is due >> shift
        ("pages", np.int64),  # a power of two; they are used round and round
        ("page", np.int64),  # the open one
        ("next", np.int64),  # its place in `sorted`
        ("size", np.int64),  # of `sorted`
        ("received", np.int64),  # events in the inbox
        ("soonest", np.int64),  # none of them is due before this
        ("filed", np.int64),  # events on the other pages
        ("heaped", np.int64),
        ("overflowed", np.int64),  # more events were due than there is room for
        ("fresh", np.int64),  # the first block that was never used
        ("free", np.int64),  # the last block that was given back, or 0
        ("tie_break", U64),  # the key that orders ties
    ]
)
MOST_PAGES = 2048
INBOX = 64  # It is emptied when it holds more.
LAST = np.iinfo(np.int64).max
BLOCK = 32  # A page is a chain of blocks of so many events.
FEW = 8  # Up to so many events, the heap is quicker than leafing through empty pages.
LONGEST_PAGE = 1 << 17
FAR = 16  # events to look ahead
CROWD = 16  # An event that would have to pass so many others, as in a large tie, is heaped.

Event = tuple[int, Any, Any]
Events = NDArray[Any]


class EventQueue(NamedTuple):
    """Memory is touched only as it is needed."""

    state: NDArray[Any]
    inbox: Events
    heap: Events
    blocks: Events
    earlier: NDArray[np.int64]  # by block: where its page ended before it, or the next free one
    ends: NDArray[np.int64]  # by page: the place in `blocks` after its last event, or 0
    unsorted: Events
    cells: NDArray[np.uint32]
    sorted: Events


def allocate_queue(most: int) -> EventQueue:
    """A queue for at most so many events at a time."""
    blocks = most // BLOCK + MOST_PAGES + 2
    return EventQueue(
        state=np.zeros(1, _STATE),
        inbox=np.empty(most + 1, EVENT),
        heap=np.empty(most + 1, EVENT),
        blocks=np.empty(blocks * BLOCK, EVENT),
        earlier=np.empty(blocks, np.int64),
        ends=np.zeros(MOST_PAGES, np.int64),
        unsorted=np.empty(LONGEST_PAGE, EVENT),
        cells=np.empty(4 * LONGEST_PAGE + 1, np.uint32),
        sorted=np.zeros(LONGEST_PAGE + FAR, EVENT),
    )


def page_layout(reach: int, events: int) -> tuple[int, int]:
    """Pages that reach so many ticks ahead, and more of them for more events. No result changes."""
    pages = min(2 << (events.bit_length() * 2 // 5), MOST_PAGES)
    return (reach * KINDS // pages).bit_length(), pages


def overflowed(queue: EventQueue) -> bool:
    """Whether events were ever lost for want of room."""
    return bool(queue.state[0]["overflowed"])


@helper
def restart(queue: EventQueue, shift: int, pages: int, tie_break: U64) -> None:
    """Empty the queue, and set its layout and the key that orders ties."""
    state = queue.state[0]
    if state["filed"]:
        for page in range(state["pages"]):
            queue.ends[page] = 0
    state["shift"], state["pages"], state["tie_break"] = shift, pages, tie_break
    state["page"] = state["next"] = state["size"] = state["filed"] = state["heaped"] = 0
    state["fresh"], state["free"] = 1, 0
    state["received"], state["soonest"] = 0, LAST


@helper
def push(queue: EventQueue, time: int, kind: int, person: int, source: int, wanted: bool) -> None:
    """Add an event, if it is wanted. That is cheaper than a branch which goes either way."""
    state, due = queue.state[0], time * KINDS + kind
    _write(queue.inbox[U64(min(state["received"], len(queue.inbox) - 1))], due, person, source)
    state["received"] += wanted
    state["soonest"] = min(state["soonest"], due)


@helper
def pop(queue: EventQueue, infected: NDArray[U64]) -> tuple[int, int, Any, Any]:
    """Take out the first event: its time, kind, person and source. With none, the time is −1.

    Meetings with people whose bit is set in `infected` may be passed over.
    """
    state, top = queue.state[0], queue.heap[0]
    _empty_inbox_if_due(queue)
    while state["next"] == state["size"] and state["filed"]:
        if state["heaped"] and top["due"] >> state["shift"] <= state["page"]:
            break
        state["page"] += 1
        if queue.ends[U64(state["page"] & (state["pages"] - 1))]:
            _sort(queue, _gather(queue, infected))
    if state["next"] < state["size"]:
        event = _read(queue.sorted[U64(state["next"])])
        if not state["heaped"] or _precedes(state, event, _read(top)):
            state["next"] += 1
            return event[0] // KINDS, event[0] % KINDS, event[1], event[2]
    if not state["heaped"]:
        return -1, 0, U32(0), U32(0)
    state["page"] = max(state["page"], top["due"] >> state["shift"])
    due, person, source = _heap_pop(state, queue.heap)
    return due // KINDS, due % KINDS, person, source


@helper
def upcoming(queue: EventQueue) -> tuple[Any, Any, Any]:
    """Three events of the open page, from far to near. Past its end they are stale ones."""
    first, events = U64(queue.state[0]["next"]), queue.sorted
    return events[first + U64(FAR)], events[first + U64(10)], events[first + U64(4)]


@helper
def has_upcoming(queue: EventQueue) -> bool:
    """Whether the open page has events left."""
    return queue.state[0]["next"] < queue.state[0]["size"]


@helper
def has_bit(people: NDArray[U64], person: int) -> bool:
    """Whether someone is in a set that has a bit for each person."""
    return (people[person >> U32(6)] >> U64(person & U32(63))) & U64(1) != 0


@helper
def _read(event: Any) -> Event:
    return event["due"], event["person"], event["source"]


@helper
def _write(event: Any, due: int, person: int, source: int) -> None:
    event["due"], event["person"], event["source"] = due, person, source


@helper
def _precedes(state: Any, one: Event, other: Event) -> bool:
    if one[0] != other[0]:
        return one[0] < other[0]
    # Chance decides a tie, so that nobody gains from their number.
    key = state["tie_break"]
    drawn = bits(key, (U64(one[1]) << HALF) | U64(one[2]))
    return drawn < bits(key, (U64(other[1]) << HALF) | U64(other[2]))


@helper
def _empty_inbox_if_due(queue: EventQueue) -> None:
    state = queue.state[0]
    if (
        state["next"] == state["size"]
        or state["received"] > INBOX
        or state["soonest"] <= queue.sorted[U64(state["next"])]["due"]
    ):
        held = state["filed"] + state["heaped"] + state["size"] - state["next"]
        if held + state["received"] >= len(queue.heap):
            state["overflowed"], state["received"] = 1, 0
        for i in range(state["received"]):
            due, person, source = _read(queue.inbox[i])
            _file(queue, due, person, source)
        state["received"], state["soonest"] = 0, LAST


@helper
def _file(queue: EventQueue, due: int, person: int, source: int) -> None:
    """Put an event on its page, or into the heap."""
    state = queue.state[0]
    page = due >> state["shift"]
    if state["heaped"] < FEW or not 0 < page - state["page"] < state["pages"]:
        _heap_push(state, queue.heap, due, person, source)
        return
    page = U64(page & (state["pages"] - 1))
    end = queue.ends[page]
    if end % BLOCK == 0:
        block = state["free"]
        if block:
            state["free"] = queue.earlier[block]
        else:
            block = state["fresh"]
            state["fresh"] += 1
        queue.earlier[block] = end
        end = block * BLOCK
    _write(queue.blocks[U64(end)], due, person, source)
    queue.ends[page] = end + 1
    prefetch(queue.blocks, end + 4)
    state["filed"] += 1


@helper
def _gather(queue: EventQueue, infected: NDArray[U64]) -> int:
    """Move the open page's events to `unsorted`, free its blocks, and count them."""
    state = queue.state[0]
    page = state["page"] & (state["pages"] - 1)
    end, count = queue.ends[page], 0
    queue.ends[page] = 0
    while end:
        block = (end - 1) // BLOCK
        for back in range(1, BLOCK, 4):
            prefetch(queue.blocks, queue.earlier[block] - back)
        state["filed"] -= end - block * BLOCK
        for place in range(block * BLOCK, end):
            due, person, source = _read(queue.blocks[U64(place)])
            if count < LONGEST_PAGE:
                _write(queue.unsorted[U64(count)], due, person, source)
                count += not (has_bit(infected, person) & (due % KINDS >= MEETINGS))
            else:
                _heap_push(state, queue.heap, due, person, source)
        end = queue.earlier[block]
        queue.earlier[block] = state["free"]
        state["free"] = block
    return count


@helper
def _sort(queue: EventQueue, count: int) -> None:
    """A counting sort into more cells than events, after which few need to move."""
    state, cells, events = queue.state[0], queue.cells, queue.sorted
    shift, size = state["shift"], 1
    while size < 2 * count and shift:
        shift, size = shift - 1, 2 * size
    for cell in range(size + 1):
        cells[cell] = 0
    for i in range(count):
        cells[U64(((queue.unsorted[i]["due"] >> shift) & (size - 1)) + 1)] += 1
    for cell in range(size):
        cells[cell + 1] += cells[cell]
    for i in range(count):
        own = U64((queue.unsorted[i]["due"] >> shift) & (size - 1))
        events[cells[own]] = queue.unsorted[i]
        cells[own] += 1
    kept = 0
    for i in range(count):
        event = due, person, source = _read(events[i])
        if kept >= CROWD and _precedes(state, event, _read(events[U64(kept - CROWD)])):
            _heap_push(state, queue.heap, due, person, source)
            continue
        place = kept
        while place and _precedes(state, event, _read(events[U64(place - 1)])):
            events[U64(place)] = events[U64(place - 1)]
            place -= 1
        _write(events[U64(place)], due, person, source)
        kept += 1
    state["next"], state["size"] = 0, kept


@helper
def _heap_push(state: Any, heap: Events, due: int, person: int, source: int) -> None:
    place = state["heaped"]
    state["heaped"] += 1
    while place:
        parent = (place - 1) >> 1
        if not _precedes(state, (due, person, source), _read(heap[U64(parent)])):
            break
        heap[U64(place)] = heap[U64(parent)]
        place = parent
    _write(heap[U64(place)], due, person, source)


@helper
def _heap_pop(state: Any, heap: Events) -> Event:
    state["heaped"] -= 1
    size = state["heaped"]
    first, last = _read(heap[0]), _read(heap[U64(size)])
    place, child = 0, 1
    while child < size:
        child += _precedes(state, _read(heap[U64(child + 1)]), _read(heap[U64(child)]))
        if not _precedes(state, _read(heap[U64(child)]), last):
            break
        heap[U64(place)] = heap[U64(child)]
        place, child = child, 2 * child + 1
    _write(heap[U64(place)], last[0], last[1], last[2])
    return first
