"""The column names that say what a column holds."""

import re
import unicodedata
from collections.abc import Sequence
from itertools import chain, product

_PERSON = (
    "id", "node", "nodeid", "vertex", "person", "personid", "user", "userid", "name", "ind",
    "individual", "participant", "actor", "agent", "animal", "tag", "member", "p", "v", "n",
)  # fmt: skip
_ROLES = [
    ("source", "target"), ("from", "to"), ("src", "dst"), ("src", "dest"), ("src", "tgt"),
    ("src", "trg"), ("source", "destination"), ("source", "dest"), ("origin", "destination"),
    ("ego", "alter"), ("sender", "receiver"), ("sender", "recipient"), ("infector", "infectee"),
    ("tail", "head"), ("inf", "sus"),
]  # fmt: skip
_PAIRS = [
    *(
        (first.format(a), first.format(b))
        for a, b in _ROLES
        for first in ("{}", "{}id", "id{}", "{}node", "node{}", "{}nodeid", "{}name")
    ),
    *(
        (f"{word}{a}{tail}", f"{word}{b}{tail}")
        for word in _PERSON
        for a, b in ("12", "ab", "ij")
        for tail in ("", "id")
    ),
    *(
        (f"{word}{tail}", f"contact{tail}")
        for word in ("person", "case", "participant")
        for tail in ("", "id")
    ),
    ("i", "j"),
    ("u", "v"),
]
HEADER_WORDS = [each for word in chain(*_ROLES) for each in (word, word.title(), word.upper())]
_OF_PEOPLE = {*_PERSON, *chain(*_ROLES), "case", "contact", "infected", "uid", "uuid"}
# R and SPSS give these to columns that have no name, whatever they hold.
_DEFAULT_NAMES = {"v3", "n3", "p3"}

WEIGHT_LIKE = frozenset({
    "w", "weights", "count", "counts", "n", "value", "strength", "duration", "seconds", "minutes",
    "hours", "contacts", "contact", "frequency", "freq", "link", "linked", "edge", "tie", "met",
})  # fmt: skip
MISSING = frozenset({
    "", "na", "n/a", "<na>", "n.a.", "nan", "null", "none", "-", "--", "?", ".", "unknown",
    "not known", "missing", "nobody",
})  # fmt: skip
_MEASURES = frozenset({
    "t", "time", "timestamp", "date", "day", "week", "month", "year", "start", "end", "begin",
    "duration", "seconds", "minutes", "hours", "weight", "count", "degree", "age", "distance",
    "dist", "rssi", "x", "y", "z", "lat", "lon", "wave", "mins", "secs", "hrs", "onset", "terminus",
})  # fmt: skip
TOTAL = frozenset({"total", "totals", "grandtotal", "sum"})


def fold(name: str) -> str:
    """A name without its case, spaces and punctuation."""
    folded = unicodedata.normalize("NFKC", name).casefold()
    return re.sub(r"[\W_]+", "", folded) or folded


def _words(name: str) -> set[str]:
    return {word.lower() for word in re.findall(r"[A-Z]?[a-z]+|[A-Z]+", name)}


def is_measure(name: str) -> bool:
    """Whether a name such as start_time or cnt_age says that its column holds no ids."""
    return not _words(name).isdisjoint(_MEASURES) and _words(name).isdisjoint(_PERSON)


def is_role(name: str) -> bool:
    """Whether a name such as infector or caseUuid speaks of people."""
    return any(len(word) > 1 and word in _OF_PEOPLE for word in _words(name))


def column_called(header: Sequence[str] | None, index: int) -> int | str:
    """How a user can name a column: by its name if that is plain and its own, or else by place."""
    plain = header and re.fullmatch(r"[^\W\d][\w. ]{0,40}", header[index])
    return plain[0] if header and plain and header.count(plain[0]) == 1 else index + 1


def id_pairs(names: Sequence[str]) -> list[tuple[int, int]]:
    """Each pair of columns whose names say that they hold the two people of a contact."""
    places: dict[str, list[int]] = {}
    for index, name in enumerate(map(fold, names)):
        places.setdefault(name, []).append(index)
    if not _DEFAULT_NAMES.isdisjoint(places):
        return []
    pairs = [(a, b) for a, b in dict.fromkeys(_PAIRS) if a in places and b in places]
    return [ends for a, b in pairs for ends in product(places[a], places[b])]
