"""The tables as one theory sees them, and what a check returns."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from percotrace.plots.rows import first_setting, select

NOISE = 1e-6  # Solved values that differ by less are equal.
WIDEST_STEP = 0.02  # A coarser grid can step over the range of π that a claim is about.
CLOSE = 0.02  # what "matches" and "stands in for" are taken to mean
DIGITS = 9  # Two grids can reach one value with different last bits.
SETTING = ("p_s", "p_t", "timing", "delta", "seed_fraction")
THEORIES = ("published", "exact")


class NotCovered(Exception):
    """The config has no rows that could decide a claim."""


class Finding(NamedTuple):
    """The evidence is a sentence, or the rows of a small table."""

    holds: bool
    evidence: str | dict[str, str]


@dataclass(frozen=True)
class Evidence:
    """`method` is published or exact."""

    tables: Mapping[str, pd.DataFrame]
    method: str
    _curves: dict[tuple[str, bool], dict[str, pd.DataFrame]] = field(default_factory=dict)

    def rows(self, sweep: str, *free: str, **setting: Any) -> pd.DataFrame:
        """A sweep's rows for this theory, in which only the `free` columns vary."""
        if sweep not in self.tables:
            raise NotCovered(f"The config has no sweep {sweep}.")
        setting = {"method": self.method} | setting
        rows = select(self.tables[sweep], **setting)
        if not len(rows):
            wanted = ", ".join(
                f"{name} {value}" for name, value in setting.items() if pd.notna(value)
            )
            raise NotCovered(f"The sweep {sweep} has no rows with {wanted}.")
        return select(rows, **first_setting(rows, *free))

    def curves(self, network: str, clustered: bool = False) -> dict[str, pd.DataFrame]:
        """S and eff against π by each theory that the config has, at the points that they share.

        The paper's claims about triangles rest on Eq. 11.
        """
        if (network, clustered) not in self._curves:
            self._curves[network, clustered] = self._shared_curves(network, clustered)
        return self._curves[network, clustered]

    def _shared_curves(self, network: str, clustered: bool) -> dict[str, pd.DataFrame]:
        found = {}
        for theory in THEORIES:
            method = "published_clustered" if clustered and theory == "published" else theory
            try:
                rows = self.rows(f"outbreak_{theory}", "pi", network=network, method=method)
                found[theory] = rows
            except NotCovered:
                if theory == self.method:
                    raise
        names = ["pi", *SETTING]
        shared = pd.concat(found.values())[names].round(DIGITS)
        shared = shared[shared.duplicated()] if len(found) > 1 else shared
        require(len(shared), "the same points under both theories")
        return {
            theory: along_pi(rows.round(dict.fromkeys(names, DIGITS)).merge(shared))
            for theory, rows in found.items()
        }

    def curve(self, network: str, clustered: bool = False) -> pd.DataFrame:
        """This theory's one of `curves`."""
        return self.curves(network, clustered)[self.method]

    def threshold_map(self, sweep: str, network: str, **setting: Any) -> pd.DataFrame:
        """π_c by p_s (rows) and p_t (columns). It is infinite where no π gives an outbreak."""
        rows = self.rows(sweep, "p_s", "p_t", network=network, **setting)
        return rows.pivot(index="p_s", columns="p_t", values="pi_c").fillna(float("inf"))


def along_pi(rows: pd.DataFrame) -> pd.DataFrame:
    """Rows indexed by rising π, if there are enough to show a curve's shape."""
    steps = np.diff([0, *sorted(rows.pi), 1])
    require(steps.max() <= WIDEST_STEP + NOISE, f"π from 0 to 1 in steps of {WIDEST_STEP} or less")
    return rows.set_index("pi").sort_index()


def require(covered: object, what: str) -> None:
    """Give up on a claim, unless the config covers `what`."""
    if not covered:
        raise NotCovered(f"The config does not cover {what}.")


def ranges(mask: pd.Series) -> str:
    """Where a condition along π is true, in words."""
    runs = mask.index.to_series()[mask].groupby((~mask).cumsum()[mask])
    spans = [
        f"{run.min():g} to {run.max():g}" if len(run) > 1 else f"{run.min():g}" for _, run in runs
    ]
    return f"π = {' and '.join(spans)}" if spans else "nowhere"


class Claim(NamedTuple):
    """A statement of the paper in our words, and the test that decides it.

    `source` is its place in the paper. `remark` is what a fair reader should know besides.
    """

    source: str
    statement: str
    criterion: str
    remark: str
    check: Callable[[Evidence], Finding]

    @property
    def id(self) -> str:
        return self.check.__name__


def claim(
    source: str, statement: str, criterion: str, remark: str = ""
) -> Callable[[Callable[[Evidence], Finding]], Claim]:
    """Make a claim of a check. The function's name is its id."""
    return lambda check: Claim(source, statement, criterion, remark, check)
