"""Comparing a run's outputs with the expected ones. Each function yields what is wrong."""

import contextlib
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow.parquet as pq

from percotrace.base.errors import InputError, PercotraceError
from percotrace.plots.rows import setting_columns
from percotrace.processes import QUANTITIES
from percotrace.sweeps.tables import METADATA_KEY, REMAKE, read_table

# Solved values pass through the processor's own exp and log. Above 1 this is relative.
SOLVED_TOLERANCE = 1e-6
# A smooth peak is flat, so its place is far less sharp than its height.
PEAK_TOLERANCE = 1e-3
LEAST_COLOUR = 0.001  # the share of a figure's pixels that data must colour
MOST_COLUMNS = 4  # that are described for one table


def compare_tables(results: Path, expected: Path) -> Iterator[str]:
    """Every table of either folder. If any differs, then also what else was different."""
    made, kept = ({path.name for path in each.glob("*.parquet")} for each in (results, expected))
    if not kept:
        yield f"{expected}: there are no tables to compare with."
        return
    yield from (
        f"{name}: expected, but this config does not make it" for name in sorted(kept - made)
    )
    yield from (f"{name}: made, but missing from {expected}" for name in sorted(made - kept))
    versions: set[str] = set()
    differs = False
    for name in sorted(made & kept):
        try:
            found, wanted = _read(results / name), _read(expected / name)
        except PercotraceError as error:
            # The advice to delete it suits a result, and not the only copy of what was expected.
            yield str(error).replace(REMAKE, "Restore it from version control.")
            continue
        if problems := list(_differences(found, wanted)):
            differs = True
            if others := len(problems[MOST_COLUMNS:]):
                problems[MOST_COLUMNS:] = [f"and {others} more of its columns"]
            problems += _changes(found.attrs.get("sweep"), wanted.attrs.get("sweep"))[:MOST_COLUMNS]
            yield from (f"{name}: {problem}" for problem in problems)
            versions |= set(_other_versions(found.attrs, wanted.attrs))
    if versions:
        yield f"These versions differ from the expected tables': {', '.join(sorted(versions))}."
    elif differs:
        yield "No version that the expected tables record has changed."


def _read(path: Path) -> pd.DataFrame:
    """One of our tables, or one that a rule of the user's has written."""
    try:
        return read_table(path)
    except InputError:
        with contextlib.suppress(OSError, ValueError):
            if METADATA_KEY not in (pq.read_schema(path).metadata or {}):
                return pd.read_parquet(path).reset_index()
        raise


def _other_versions(found: dict[Any, Any], wanted: dict[Any, Any]) -> Iterator[str]:
    new, old = (
        {"percotrace": about.get("percotrace"), **about.get("libraries", {})}
        for about in (found, wanted)
    )
    for name in new.keys() & old.keys():
        if new[name] != old[name]:
            yield f"{name} {new[name]} (expected {old[name]})"


def _changes(new: Any, old: Any, *keys: str) -> list[str]:
    """Where two sweeps differ. A key that only one release of percotrace writes is no change."""
    if isinstance(new, dict) and isinstance(old, dict):
        shared = (key for key in new if key in old)
        return [line for key in shared for line in _changes(new[key], old[key], *keys, key)]
    return [f"its {'.'.join(keys)} is {new}, and was {old}"] if keys and new != old else []


def _differences(found: pd.DataFrame, wanted: pd.DataFrame) -> Iterator[str]:
    if list(found) != list(wanted):
        gained, lost = ([c for c in a if c not in b] for a, b in ((found, wanted), (wanted, found)))
        yield f"its columns differ. New: {gained}. Gone: {lost}."
        return
    if len(found) != len(wanted):
        yield f"it has {len(found)} rows, and {len(wanted)} were expected"
        return
    is_claims = "verdict" in wanted and "sweep" in wanted.attrs
    settings = ["id", "method"] if is_claims else setting_columns(wanted) if wanted.attrs else []
    # The evidence for a verdict only rounds numbers that are compared in their own tables.
    for name in wanted.columns.drop(["evidence"] * is_claims, errors="ignore"):
        new, old = found[name], wanted[name]
        numbers = new.dtype.kind in "fiu" and old.dtype.kind in "fiu"
        if numbers:
            new, old = new.astype(float), old.astype(float)
            gaps = abs(new - old).mask(new.isna() != old.isna(), np.inf)
            allowed = _tolerance(found, name, settings) if found[name].dtype.kind == "f" else 0
            gaps = gaps[gaps > allowed * abs(old).replace(np.inf, 1).fillna(1).clip(lower=1)]
        else:
            unequal = (new.astype(str) != old.astype(str)) & ~(new.isna() & old.isna())
            gaps = pd.Series(np.inf, old.index[unequal])
        if len(gaps):
            row = gaps.idxmax()
            place = ", ".join(f"{k}={v}" for k, v in wanted.loc[row, settings].dropna().items())
            size = f", a difference of {gaps[row]:.3g}" if np.isfinite(gaps[row]) else ""
            where = f"row {row} ({place})" if place else f"row {row}"
            yield (
                f"{name} differs in {len(gaps)} of {len(old)} rows, most in {where}: "
                f"{found[name][row]} for {wanted[name][row]}{size}"
            )


def _tolerance(table: pd.DataFrame, name: str, settings: list[str]) -> Any:
    """For each row. What was asked or counted must be equal, and what was solved for be close."""
    sweep = table.attrs.get("sweep", {})
    if not (quantity := QUANTITIES.get(str(sweep.get("quantity")))):
        return SOLVED_TOLERANCE
    if name in settings:
        # A value that follows from others, as π does from R0, is solved for under any method.
        follows = any(axis.name == name and axis.follows for axis in quantity.axes)
        given = name in sweep["axes"] and "scenario" not in table
        drawn = name in table.attrs.get("uncertain", ())
        return SOLVED_TOLERANCE if drawn or (follows and not given) else 0
    # A simulated length of time comes from a law's quantiles, which are solved for.
    if any(
        each.unit == "days" and each.name == name.removesuffix("_se") for each in quantity.results
    ):
        return SOLVED_TOLERANCE
    simulated = table["method"].isin([each.name for each in quantity.methods if each.simulated])
    return np.where(simulated, 0, PEAK_TOLERANCE if name == "pi_best" else SOLVED_TOLERANCE)


def check_figures(folder: Path, names: Iterable[str]) -> Iterator[str]:
    """Each figure must be there in both formats, whole, and show more than empty axes."""
    import matplotlib.image

    for name in names:
        png, pdf = folder / f"{name}.png", folder / f"{name}.pdf"
        if not pdf.is_file() or not pdf.read_bytes().rstrip().endswith(b"%%EOF"):
            yield f"{pdf.name}: missing or cut short"
        try:
            pixels = matplotlib.image.imread(png)[:, :, :3]
        except (OSError, SyntaxError):
            yield f"{png.name}: missing or cut short"
            continue
        if (np.ptp(pixels, axis=2) > 0.2).mean() < LEAST_COLOUR:
            yield f"{png.name}: blank"
