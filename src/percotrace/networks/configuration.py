"""The configuration model with edges and triangles (Newman, Phys. Rev. Lett. 103, 058701)."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from numbers import Real
from typing import NamedTuple

import numpy as np

from percotrace.base.errors import InputError
from percotrace.networks.from_scipy import is_distribution, to_law
from percotrace.networks.laws import (
    Law,
    Regular,
    Table,
    lowest,
    mean_degree,
    mean_excess,
    mean_excess_pairs,
    reach,
    tally,
)
from percotrace.networks.pairs import in_pairs

NO_BRANCHES = Regular(0)
WITH_LAWS = ("edges", "triangles", "households")
ONLY_ON_EDGES = (
    "this makes triangles out of a law of edges, so it goes with edges, and not with triangles, "
    "joint or a file. Remove one or the other."
)


class Group(NamedTuple):
    """A share of the vertices, whose edge and triangle degrees are independent."""

    share: float
    edges: Law
    triangles: Law


@dataclass(frozen=True, init=False)
class JointTable:
    """Observed (edge degree, triangle degree) pairs: one for each person, or with `counts`."""

    degrees: tuple[tuple[int, int], ...]
    counts: tuple[float, ...]

    def __init__(
        self, degrees: Iterable[Iterable[float]], counts: Iterable[float] | None = None
    ) -> None:
        distinct, totals = tally(degrees, counts, width=2)
        object.__setattr__(self, "degrees", tuple(map(tuple, distinct.tolist())))
        object.__setattr__(self, "counts", tuple(totals.tolist()))


@dataclass(frozen=True)
class ConfigurationModel:
    """Random graphs with a law for `edges`, for `triangles` or for both, or a `joint` table.

    `households` is a law of their sizes. Each is a clique, on top of people's other contacts.
    `in_triangles` is the chance that each of a person's ⌊k/2⌋ pairs of `edges` is made a triangle,
    which leaves the degrees as they are. A frozen discrete distribution of scipy.stats serves as
    a law.

    >>> import percotrace as pt
    >>> model = pt.ConfigurationModel(edges=pt.Regular(4), in_triangles=0.5)
    """

    edges: Law | None = None
    triangles: Law | None = None
    joint: JointTable | None = None
    households: Law | None = None
    in_triangles: float = 0.0

    def __post_init__(self) -> None:
        for name in WITH_LAWS:
            if is_distribution(given := getattr(self, name)):
                object.__setattr__(self, name, to_law(given))
            elif not isinstance(given, Law | None):
                raise InputError(f"{given!r} is not a degree law. Use one such as Regular(4).")
        has_laws = self.edges or self.triangles
        if (has_laws and self.joint is not None) or not (has_laws or self.joint or self.households):
            raise InputError("Give a law for edges, for triangles or for both, or else joint.")
        if not isinstance(self.joint, JointTable | None):
            raise InputError(f"joint: {self.joint!r} is not a JointTable.")
        if self.households and not mean_degree(self.households):
            raise InputError("households: every household is empty. Give sizes from 1 up.")
        share = 0.0 if self.in_triangles is None else self.in_triangles
        if isinstance(share, bool) or not isinstance(share, Real) or not 0 <= float(share) <= 1:
            raise InputError(
                f"in_triangles: {share!r} is not one number from 0 to 1. For several, list a model "
                "for each, or describe the network as in config."
            )
        object.__setattr__(self, "in_triangles", float(share))
        if share and (self.triangles or not self.edges):
            raise InputError(f"in_triangles: {ONLY_ON_EDGES}")

    @cached_property
    def _groups(self) -> tuple[Group, ...]:
        if self.joint is None:
            return (Group(1.0, self.edges or NO_BRANCHES, self.triangles or NO_BRANCHES),)
        # Among the vertices of one triangle degree, the two degrees are trivially independent.
        edges, triangles = np.array(self.joint.degrees).T
        shares = np.array(self.joint.counts) / sum(self.joint.counts)
        masks = {int(degree): triangles == degree for degree in np.unique(triangles)}
        return tuple(
            Group(float(shares[mask].sum()), Table(edges[mask], shares[mask]), Regular(degree))
            for degree, mask in masks.items()
        )


def groups(model: ConfigurationModel) -> tuple[Group, ...]:
    """The joint law before `in_triangles`, as a mixture of independent ones."""
    return model._groups


def paired_groups(model: ConfigurationModel) -> tuple[Group, ...]:
    """The groups that a law of edges would have if every pair of edges were a triangle."""
    parts = in_pairs(model.edges or NO_BRANCHES)
    return tuple(Group(share, Regular(odd), pairs) for share, odd, pairs in parts)


def mean_branches(model: ConfigurationModel) -> tuple[float, float]:
    """The mean edge degree and the mean triangle degree. Households count in neither."""
    closed = model.in_triangles or 1.0
    parts = paired_groups(model) if model.in_triangles else groups(model)
    edges = sum(group.share * mean_degree(group.edges) for group in parts)
    pairs = sum(group.share * mean_degree(group.triangles) for group in parts)
    return (edges + 2 * (1 - closed) * pairs), closed * pairs


def degree_moments(model: ConfigurationModel) -> tuple[float, float]:
    """E[k] and E[k(k − 1)] outside the household, where k counts a triangle as two edges."""
    mean = pairs = 0.0
    for share, edges, triangles in groups(model):
        by_edges, by_triangles = mean_degree(edges), 2 * mean_degree(triangles)
        mean += share * (by_edges + by_triangles)
        pairs += share * (
            _pairs(edges) + 2 * by_edges * by_triangles + 4 * _pairs(triangles) + by_triangles
        )
    return mean, pairs


def _pairs(law: Law) -> float:
    return mean_degree(law) and mean_degree(law) * mean_excess(law)


def least_connected(model: ConfigurationModel, share: float) -> Table:
    """The degrees of the `share` of people who have the fewest edges, where none has a triangle."""
    (group,) = groups(model)
    return lowest(group.edges, share)


def household_moments(model: ConfigurationModel) -> tuple[float, float]:
    """E[h] and E[h(h − 1)] for a person's h housemates. Either may be infinite."""
    if model.households is None:
        return 0.0, 0.0
    # A person is s times as likely to live in a given household of size s.
    return mean_excess(model.households), mean_excess_pairs(model.households)


def expected_edges(model: ConfigurationModel, n: int) -> float:
    """About how many edges a graph of `n` people has."""
    edge_degree, triangle_degree = mean_branches(model)
    housemates = 0.0
    if model.households and n > 1:
        # Nobody has n housemates, which tames a heavy tail: min(h, n) ≤ 1.6 n (1 − (1 − 1/n)^h).
        capped = 1.6 * n * reach(model.households, np.array([1 / n]), excess=True)[0]
        housemates = min(mean_excess(model.households), n - 1, capped)
    return n * ((edge_degree + housemates) / 2 + triangle_degree)
