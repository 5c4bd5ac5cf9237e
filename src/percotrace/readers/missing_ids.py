"""Ids that stand for nobody, such as the unknown infector in a line list."""

import re
from collections import Counter

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from percotrace.base.errors import InputError
from percotrace.readers.cells import is_missing
from percotrace.readers.columns import Columns
from percotrace.readers.labels import Indices, shapes
from percotrace.readers.options import WARNING, Options, shown, spell

_CODE = r"^-(?:1|2|7+|8+|9+)$"
# Typesetters and spreadsheets write -1 as −1, (1) or 1-.
_MINUS = r"^(?:−([0-9]+)|\(([0-9]+)\)|([0-9]+)-)$"
_FILLER = re.compile(r"0|\D*00+|99+")
_ALSO_NAMES = {"na", "nan", "none", "null"}


def find_missing_ids(
    labels: pa.Array, sides: Indices, table: Columns, options: Options
) -> tuple[list[int], list[str]]:
    """Which labels stand for nobody, and notes. `sides` has the two labels of each row."""
    if pa.types.is_integer(labels.type):
        if options.missing is None and labels[0].as_py() >= 0:
            return [], _odd_hubs(labels, sides, [], [])
        labels = labels.cast(pa.string())
    plain = pc.replace_substring_regex(labels, _MINUS, r"-\1\2\3")
    usual = pc.or_(is_missing(plain), pc.match_substring_regex(plain, _CODE))
    suspects = {plain[at].as_py(): at for at in pc.indices_nonzero(usual).to_pylist()}
    if options.missing is not None:
        markers = pa.array(options.markers, pa.string())
        listed = pc.or_(pc.is_in(labels, markers), pc.is_in(plain, markers))
        absent = pc.indices_nonzero(listed).to_pylist()
    else:
        absent = _evident(suspects, plain.filter(pc.invert(usual)), sides, table)
    # `missing` replaces the rules, so advice must keep those who are nobody already.
    taken = [label for at in absent if (label := plain[at].as_py())]
    if (blank := suspects.get("")) is not None:
        _check_blanks(labels, sides, blank, taken, table, options)
    notes = [
        f"The id {label!r} is a person. If it is nobody, give {_giving([*taken, label])}."
        for label, at in suspects.items()
        if at not in absent
    ]
    settled = options.missing is not None and not options.markers
    return absent, notes if settled else notes + _odd_hubs(labels, sides, absent, taken)


def _odd_hubs(labels: pa.Array, sides: Indices, absent: list[int], taken: list[str]) -> list[str]:
    """A warning of ids that are unlike the others, keep to one column, and are hubs."""
    rows = np.array([np.bincount(side, minlength=len(labels)) for side in sides])
    rows[:, absent], found = 0, []
    for own, other in (rows, rows[::-1]):
        hubs = np.flatnonzero((own >= max(3, 1.5 * np.median(own + other))) & (other == 0))
        # Where each pair is in order, the extreme ids keep to one column for that reason alone.
        if not len(hubs) or (other.max() > 1 and (sides[0] < sides[1]).mean() in (0, 1)):
            continue
        suspects = labels.take(hubs[np.argsort(-own[hubs], kind="stable")[:1000]]).cast(pa.string())
        everyone = np.flatnonzero(own + other)
        sample = everyone[:: len(everyone) // 1000 + 1]
        ends = labels.take(everyone[[0, -1]]).cast(pa.string()).to_pylist()
        odd = np.isin(suspects.to_pylist(), [each for each in ends if _FILLER.fullmatch(each)])
        for rough in (False, True):
            kinds = np.array(shapes(labels.take(sample).cast(pa.string()), rough))
            usual = kinds == (commonest := Counter(kinds).most_common(1)[0][0])
            # Nurses may be numbered unlike patients, but then they have a column to themselves.
            if usual.mean() > 0.5 and own[sample[usual]].any():
                odd |= np.array(shapes(suspects, rough)) != commonest
        found += suspects.filter(odd).to_pylist()
    doubt = f"{shown(found, 200)}: unlike the other ids, a hub, and only ever in one column."
    return [f"{WARNING}{doubt} If not a person, give {_giving(taken + found)}."] * bool(found)


def _evident(
    suspects: dict[str, int], others: pa.Array, sides: Indices, table: Columns
) -> list[int]:
    """The usual markers that are unlike the `others`. Stops at one that only its rows give away."""
    codes = {label: at for label, at in suspects.items() if label[1:].isdigit()}
    verdicts = {
        label: _is_code(label, codes, others, sides) if label in codes else _is_gap(label, others)
        for label in suspects
    }
    evident = [label for label in suspects if verdicts[label]]
    rows = np.bincount(sides.ravel()) if None in verdicts.values() else np.empty(0)
    # A marker stays in one column, or makes a hub. People turn up on both sides.
    doubted = [
        label
        for label, at in suspects.items()
        if verdicts[label] is None
        and (_keeps_to_one_side(sides == at) or rows[at] >= max(rows.max(), 10))
    ]
    if doubted:
        row = int((sides == suspects[doubted[0]]).any(axis=0).argmax())
        listed = [label for label in evident if label]
        without = _giving(listed) if evident else spell("missing", "none")
        raise InputError(
            f"{table.where(row)}: {shown(doubted)} could be a person or nobody. Say which with "
            f"{without} or {_giving(listed + doubted)}."
        )
    return [suspects[label] for label in evident]


def _is_code(label: str, codes: dict[str, int], others: pa.Array, sides: Indices) -> bool | None:
    """Whether a negative number stands for nobody, or None if the other ids leave that open."""
    zero = _count(others, "^0$")
    if _count(others, "^-[0-9]") or len(codes) >= len(others) - zero:
        return False
    if not zero or int(label) < -2:
        return True
    # The ids may simply start below 0. If each pair is in order, the least id always comes first.
    # That says nothing, unless the second column has each person once, as in a line list.
    in_order = (sides[0] < sides[1]).all() and np.bincount(sides[1]).max() > 1
    return (_keeps_to_one_side(np.isin(sides, list(codes.values()))) and not in_order) or None


def _is_gap(label: str, others: pa.Array) -> bool | None:
    """Whether a word stands for nobody, or None if the other ids leave that open."""
    if label.casefold() not in _ALSO_NAMES or 10 * _count(others, "[0-9]") >= 9 * len(others):
        return True
    is_name = label.istitle() and label != "None"
    is_initials = label.isupper() and 2 * _count(others, f"^[A-Z]{{{len(label)}}}$") > len(others)
    return False if is_name or is_initials else None


def _keeps_to_one_side(cells: NDArray[np.bool_]) -> bool:
    return bool(cells.sum() > 1 and not cells.any(axis=1).all())


def _giving(labels: list[str]) -> str:
    """The option that makes these ids nobody, and a blank. By itself, none would mean no id."""
    labels = [*labels, "blank"] if labels in ([], ["none"]) else labels
    return spell("missing", labels[0] if labels == ["0"] else labels)


def _count(labels: pa.Array, pattern: str) -> int:
    return pc.sum(pc.match_substring_regex(labels, pattern), min_count=0).as_py()


def _check_blanks(
    labels: pa.Array,
    sides: Indices,
    blank: int,
    taken: list[str],
    table: Columns,
    options: Options,
) -> None:
    """Stop at a blank that may have another cause than that nobody was met."""
    if options.markers:
        return
    gaps = (sides == blank).any(axis=0)
    # A footnote or a subtitle has a blank beside it too, and is written unlike the ids.
    kind = sum(
        pc.match_substring_regex(labels, pattern).to_numpy(False) << bit
        for bit, pattern in enumerate(("[0-9]", r"\pL", " ", " .* .* "))
    )
    usual = np.isin(kind, np.unique(np.asarray(kind)[sides[:, ~gaps]]))
    usual |= is_missing(labels).to_numpy(False)
    odd = gaps & ~usual[sides].all(axis=0)
    # Merged cells leave a person's name in the first of their rows alone.
    filled = sides[0][sides[0] != blank]
    merged = sides[0, 0] != blank and len(np.unique(filled)) == len(filled) < len(gaps)
    if odd.any() or merged or options.missing is not None:
        raise InputError(
            f"{table.where(int((odd if odd.any() else gaps).argmax()))}: an id is blank. Fill or "
            f"remove the row. If a blank means nobody, give {_giving(taken)}."
        )
