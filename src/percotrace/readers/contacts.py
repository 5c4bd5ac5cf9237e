"""Contacts between numbered people, and the simple graph that they make."""

from dataclasses import dataclass
from pathlib import PurePath
from typing import Any

import numpy as np
from numpy.typing import NDArray

from percotrace.base.errors import InputError
from percotrace.networks.graph import Graph
from percotrace.readers import sizes
from percotrace.readers.options import WARNING, Options, counted, spell

# Ten weights of 0.1 reach 1, in whatever order the rows come and however their sum is rounded.
_ROUNDING = 1e-12


@dataclass(frozen=True)
class Contacts:
    """What every format is read into: pairs (u, v) that may repeat, and perhaps their weights.

    `ids` has each vertex's label, unless that is its number. `home` marks housemates.
    """

    name: str
    vertices: int
    u: NDArray[np.integer]
    v: NDArray[np.integer]
    weights: NDArray[np.float64] | None
    notes: tuple[str, ...]
    ids: NDArray[Any] | None
    home: NDArray[np.bool_] | None = None


def simple_graph(contacts: Contacts, options: Options) -> Graph:
    """Drop loops and contacts of weight 0, merge repeats, and apply `min_weight`."""
    name, weights, notes = contacts.name, contacts.weights, list(contacts.notes)
    sizes.check_count(contacts.vertices, "vertices", name)
    if contacts.vertices == 0:
        raise InputError(f"{name}: the network has no vertices.")
    if options.min_weight is not None and weights is None and not options.unweighted:
        raise InputError(
            f"{name}: min_weight needs weights. Name their column or attribute with `weight`, "
            f"or count each contact as 1 with {spell('weight', 'none')}."
        )
    if options.home_column is not None and contacts.home is None:
        raise InputError(f"{name}: `home_column` needs a list of contacts, or edge attributes.")
    # Several formats write 1 where there is no weight. Weights that the user names are real.
    if weights is not None and options.weight is None and len(weights) and (weights == 1).all():
        weights = None
        notes.append("No contact has a weight other than 1.")
    keep = contacts.u != contacts.v
    if loops := len(keep) - int(keep.sum()):
        notes.append(f"Dropped {counted(loops, 'loop')} from a person to themselves.")
    if weights is not None:
        if zeros := int((keep & (weights == 0)).sum()):
            notes.append(f"Dropped {counted(zeros, 'contact')} of weight 0.")
        keep &= weights != 0

    # One integer for each pair lets a plain sort order the edges and bring repeats together.
    pairs = np.minimum(contacts.u, contacts.v)[keep].astype(np.uint64) << np.uint64(32)
    pairs |= np.maximum(contacts.u, contacts.v)[keep].astype(np.uint32)
    rows, at_home = len(pairs), None if contacts.home is None else pairs[contacts.home[keep]]
    pairs, totals = _merge(pairs, None if weights is None else weights[keep])
    if repeats := rows - len(pairs):
        notes.append(f"Merged {counted(repeats, 'repeated or reversed pair')}.")
    if 3 < len(pairs) < contacts.vertices and _is_a_tree(contacts.u[keep], contacts.v[keep]):
        notes.append(
            f"{WARNING}This looks like a tree of infections, as nobody has two sources. A tree "
            "lacks the contacts that did not transmit, so it understates spread and risk."
        )
    # A list that gives each pair once, or once in each direction, has no repeated contacts.
    mirrored = (totals == 2).all() and (contacts.u < contacts.v).sum() == len(pairs)
    weighted = weights is not None or bool(repeats and not mirrored)
    if weighted and weights is None:
        notes.append("A pair's weight is its number of contacts.")

    if options.min_weight is not None:
        strong = totals >= options.min_weight * (1 - _ROUNDING)
        measure = "number of contacts" if weights is None else "summed weight"
        weak = counted(len(pairs) - int(strong.sum()), "pair")
        notes.append(f"Dropped {weak} whose {measure} is below {options.min_weight:g}.")
        pairs, totals = pairs[strong], totals[strong]
    if weighted:
        notes.append("Weights change π only in the epidemic in days, with `weighted`.")

    edges = np.empty((len(pairs), 2), dtype=np.uint32)
    edges[:, 0] = pairs >> np.uint64(32)
    edges[:, 1] = pairs & np.uint64(0xFFFFFFFF)
    # A pair shares a household if any of its rows says so.
    if (home := None if at_home is None else np.isin(pairs, at_home)) is not None:
        marked = f"`home_column` marks {home.sum():,} of {len(home):,} pairs as housemates."
        notes.append(marked if home.any() else f"{WARNING}{marked} Check its name and value.")
    if shuffle := bool(options.shuffle):
        notes.append("Each replicate rewires all but household edges, and has no weights.")
    weights, name, ids = totals if weighted else None, PurePath(name).name, contacts.ids
    return Graph(contacts.vertices, edges, name, tuple(notes), weights, ids, home, shuffle)


def _is_a_tree(u: NDArray[np.integer], v: NDArray[np.integer]) -> bool:
    """Whether one side has each person once, and the other branches and leads on from them."""
    once, most = sorted(np.bincount(side).max() for side in (u, v))
    return bool(once == 1 < most and np.isin(u, v).any())


def _merge(
    pairs: NDArray[np.uint64], weights: NDArray[np.float64] | None
) -> tuple[NDArray[np.uint64], NDArray[np.float64]]:
    """The distinct pairs in order, and the summed weight or the number of rows of each."""
    if weights is not None:
        weights = weights[pairs.argsort()]
    pairs.sort()
    is_first = np.ones(len(pairs), dtype=bool)
    is_first[1:] = pairs[1:] != pairs[:-1]
    rows = np.broadcast_to(1.0, len(pairs)) if weights is None else weights
    totals = np.add.reduceat(rows, np.flatnonzero(is_first))
    return pairs[is_first], totals
