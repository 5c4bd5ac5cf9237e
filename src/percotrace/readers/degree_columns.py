"""Which columns of a table hold degrees, and which counts people."""

import re
from itertools import combinations, permutations

import numpy as np
import pyarrow.compute as pc

from percotrace.base.errors import InputError
from percotrace.readers.cells import is_missing, to_numbers
from percotrace.readers.column_names import column_called, fold, id_pairs, is_measure
from percotrace.readers.columns import Columns
from percotrace.readers.options import Options, shown

DEGREE = frozenset({
    "k", "degree", "degrees", "deg", "contacts", "ncontacts", "numcontacts", "numberofcontacts",
    "contactcount", "totalcontacts", "partners", "offspring", "edges",
})  # fmt: skip
TRIANGLES = frozenset({"l", "triangles", "triangledegree"})
PEOPLE = frozenset({
    "count", "counts", "frequency", "freq", "people", "persons", "respondents", "participants",
    "npeople", "numberofpeople", "share", "fraction", "proportion", "probability", "prob", "p",
    "pk", "nk", "percent", "weight", "n", "number",
})  # fmt: skip
IDENTIFIER = frozenset({
    "id", "name", "person", "personid", "participant", "participantid", "partid", "respondent",
    "respondentid", "subject", "subjectid", "node", "nodeid", "vertex", "user", "userid",
})  # fmt: skip
_RANGE = r"[0-9]{1,3} ?(?:(?:-|–|to) ?[0-9]{1,3}|\+|or more)|[<>≤≥]=? ?[0-9]+"
NOT_DEGREES = "not degrees. For random graphs with its degrees, give {file: ..., shuffle: true}."

# The columns of degrees, and the column that counts people if the table is a histogram.
Reading = tuple[list[int], int | None]


def choose(table: Columns, options: Options, joint: bool) -> Reading:
    """The reading that the options give, or else the one that is clearly right."""
    names = [fold(name) for name in table.names or [""] * table.width]
    counts = None if options.weight_column is None else table.find(options.weight_column)
    # The unnamed first column that pandas and R write is a row number.
    ids = [at for at, name in enumerate(names) if name in IDENTIFIER or _is_label(table, at)]
    free = [at for at in range(table.width) if at != counts and at not in ids]
    per_person = any(names[at] in IDENTIFIER for at in ids) or options.unweighted

    if options.columns is not None:
        chosen = [table.find(side[0]) for side in options.sides]
        if len({*chosen, counts}) <= len(chosen):
            raise InputError(f"{table.name}: the options give the same column twice.")
    elif not joint and options.weight is None and _lists_contacts(table, names):
        raise InputError(
            f"{table.name}: this looks like contacts, {NOT_DEGREES} Or name a `column`."
        )
    elif not (chosen := _degree_columns(table, names, free, joint)):
        if not joint and options.weight is None and _is_bare_histogram(table):
            return [0], 1
        raise _unclear(table, names, free, joint)
    elif names[chosen[0]] not in DEGREE | PEOPLE and _repeated_id(table, names) is not None:
        raise _unclear(table, names, free, joint)
    if counts is not None or per_person:
        return chosen, counts

    others = [at for at in free if at not in chosen]
    tallies = [at for at in others if names[at] in PEOPLE]
    repeated = _has_repeats(table, chosen)
    if options.columns is not None:
        # Each degree once, beside a column of counts, is a histogram whose weight was forgotten.
        if not repeated and (tallies or (chosen == [0] and _is_bare_histogram(table))):
            counted = column_called(table.names, (tallies or [1])[0])
            raise InputError(
                f"{table.name}: this looks like a histogram. Add `weight: {counted}` if that "
                "column counts people, or `weight: none` if each row is one person."
            )
        return chosen, None
    if not others or (repeated and not tallies):
        return chosen, None
    if len(tallies) == 1 and not repeated:
        return chosen, tallies[0]
    raise _unclear(table, names, free, joint)


def _lists_contacts(table: Columns, names: list[str]) -> bool:
    """Whether no name speaks of degrees, and two columns have people who meet several others."""
    for pair in (named := id_pairs(names)) or combinations(range(min(table.width, 3)), 2):
        a, b = (table.text(at)[:100_000].to_pylist() for at in pair)
        mixed = 4 * len({*a} & {*b}) >= len({*a, *b}) and 10 * sum(map(str.__eq__, a, b)) < len(a)
        if (named and mixed) or ((named or mixed) and len({*a}) < len(a)):
            return (DEGREE if named else DEGREE | IDENTIFIER).isdisjoint(names)
    return False


def _is_label(table: Columns, index: int) -> bool:
    """Whether a column can hold no degrees: it has no numbers, or is an unnamed row number."""
    if table.width == 1 or (table.names and fold(table.names[index]) in DEGREE | PEOPLE):
        return False
    if index == 0 and table.names is not None and table.names[0] == "":
        return True
    return bool(np.isnan(to_numbers(table.column(index)[:100])).all())


def _degree_columns(table: Columns, names: list[str], free: list[int], joint: bool) -> list[int]:
    named = [
        [at for at in free if names[at] in known] for known in (DEGREE, TRIANGLES)[: 1 + joint]
    ]
    if all(len(found) == 1 for found in named):
        return [found[0] for found in named]
    if joint:
        # With names, or with each first cell once, two columns are more likely a plain table.
        return free if len(free) == 2 and not table.names and _has_repeats(table, free[:1]) else []
    if sorted(names[at] for at in free) in (["count", "n"], ["frequency", "n"]):
        return [names.index("n")]
    # R's table() counts degrees or the rows of each id, but its ids do not start at 0.
    if [names[at] for at in free] == ["var1", "freq"] and 0 in to_numbers(table.column(free[0])):
        return free[:1]
    return free if len(free) == 1 and not _is_binned(table) else []


def _is_binned(table: Columns) -> bool:
    """Whether there are ranges such as 5-9 or 10+, beside which numbers count people."""
    cells = (cell for at in range(table.width) for cell in table.column(at)[:100].to_pylist())
    return any(re.fullmatch(_RANGE, str(cell)) for cell in cells)


def _has_repeats(table: Columns, columns: list[int]) -> bool:
    values = np.column_stack([to_numbers(table.column(at)[:100_000]) for at in columns])
    return len(np.unique(values, axis=0)) < len(values)


def _is_bare_histogram(table: Columns) -> bool:
    """Whether two unnamed columns can only be degree and people, and not id and degree."""
    if table.width != 2 or table.names or _has_repeats(table, [0]):
        return False
    degrees, people = (to_numbers(table.column(at)) for at in (0, 1))
    if not (np.isfinite(degrees).all() and np.isfinite(people).all()):
        return False
    if (people % 1).any():
        return bool(np.isclose(people.sum(), [1, 100], rtol=0.02).any())
    # As degrees, these would give a few people thousands of contacts, next to each other by id.
    people = people[degrees.argsort()]
    peak = int(people.argmax())
    beside = np.delete(people, peak)[max(peak - 1, 0) : peak + 1].max(initial=0)
    return bool(
        degrees.min() <= 1
        and people[peak] >= max(1000, 20 * len(people))
        and beside >= people[peak] / 10
    )


def _repeated_id(table: Columns, names: list[str]) -> int | None:
    """The first column of ids, if it has a person in several rows, as a diary has."""
    at = next((at for at, name in enumerate(names) if name in IDENTIFIER), None)
    return None if at is None or pc.count_distinct(table.text(at)).as_py() == len(table) else at


def _unclear(table: Columns, names: list[str], free: list[int], joint: bool) -> InputError:
    """Ask, and offer each reading that the cells bear out."""
    header, amounts = table.names, {}
    for at in free[:100]:
        values = to_numbers(table.column(at))[~is_missing(table.text(at)).to_numpy()]
        title = header[at] if header else ""
        other = (len(title) > 1 and is_measure(title)) or re.search(
            r"(?i:\bid|_id)$|[a-z]I[Dd]$", title
        )
        if len(values) and (values >= 0).all() and (names[at] in DEGREE | PEOPLE or not other):
            amounts[at] = values
    whole = [at for at, values in amounts.items() if not (values % 1).any()]
    called = {at: column_called(header, at) for at in range(table.width)}
    per_person = any(name in IDENTIFIER for name in names)
    offers = []
    if (diarist := _repeated_id(table, names)) is not None and not joint:
        offers.append(f"`diary: {called[diarist]}` if each row is one contact")
    for degree, people in permutations(amounts, 2) if not per_person else ():
        tally = names[people] in PEOPLE or (len(free) == 2 and degree < people)
        complete = len(amounts[degree]) == len(amounts[people]) and amounts[people].any()
        if tally and complete and degree in whole and not _has_repeats(table, [degree]):
            mean = np.average(amounts[degree], weights=amounts[people])
            offers.append(
                f"`column: {called[degree]}, weight: {called[people]}` "
                f"for a histogram of mean {mean:,.2f}"
            )
    # A first column that only rises numbers the rows. Beside bins, numbers count people.
    listed = [at for at in whole if at or names[at] in DEGREE or (np.diff(amounts[at]) <= 0).any()]
    named = [at for at in listed if names[at] in DEGREE | PEOPLE]
    for at in named if named or diarist is not None else listed:
        if not _is_binned(table):
            offers.append(
                f"`column: {called[at]}{'' if per_person else ', weight: none'}` for one row per "
                f"person and a mean of {amounts[at].mean():,.2f}"
            )
    if joint:
        advice = "Name those of edges and of triangles in `columns`, and any count in `weight`"
    elif offers:
        advice = f"Give {', or '.join(offers[:4])}"
    else:
        advice = (
            "None of them looks like whole numbers of contacts. If one is, name it with `column`"
        )
    row = shown(header or table.row(0), 1000)
    return InputError(f"{table.name}: it is not clear what the columns of {row} hold. {advice}.")
