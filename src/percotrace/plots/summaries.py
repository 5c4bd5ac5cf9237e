"""Tables that sum up runs or sweeps: medians with their intervals, crossings and sensitivities."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from percotrace.plots.labels import declared, describe, short, value_text
from percotrace.plots.options import Options
from percotrace.plots.tidy import RUNS, SAMPLE, is_drawn
from percotrace.processes import quantity_of
from percotrace.readers.options import counted
from percotrace.sweeps.declarations import REPLICATE, Column, Quantity, Result

PARAMETER, PRCC, STAYS = "parameter", "prcc", "stays"
SIDE = "{side}"


def quantity_shown(table: pd.DataFrame, options: Options) -> Quantity:
    """The table's quantity. That of a summary has the summary's one result."""
    quantity = quantity_of(map(str, table.columns))
    if PRCC in table and PARAMETER in table:
        of = table.attrs.get("sensitivity", {}).get("result")
        label = "partial rank correlation" + (f" with {short(of, quantity)}" if of else "")
        result = Result(name=PRCC, help="", label=label, threshold=0)
        return replace(quantity, results=(result,), shown=PRCC)
    # A crossing that has been through CSV does not say which axis it holds, so `y` does.
    about = table.attrs.get("crossing") or {"along": next(iter(options.get("y", [])), None)}
    if about["along"] in table and not any(each.name in table for each in quantity.results):
        return _of_crossing(table, quantity, about)
    return quantity


def _of_crossing(table: pd.DataFrame, quantity: Quantity, about: Mapping[str, Any]) -> Quantity:
    if (along := declared(about["along"], quantity)) is None and "result" not in about:
        return quantity
    along = along or describe(about["along"])
    what, level = "the result", "the level"
    if "result" in about:
        what, level = short(about["result"], quantity), value_text(about["value"])
    stays = Column(name=STAYS, help="", label=f"{what} stays {SIDE} {level} throughout", dtype=str)
    sides = table[STAYS].dropna().unique() if STAYS in table else []
    result = Result(
        name=along.name,
        help=along.help,
        label=f"{short(along.name, quantity)} at which {what}\u00a0=\u00a0{level}",
        unit=along.unit,
        absent=stays.label.replace(SIDE, " or ".join(sides)) if len(sides) else "no crossing",
        counted=along.counted and f"{along.counted} at the crossing",
    )
    return replace(
        quantity,
        axes=tuple(axis for axis in quantity.axes if axis != along),
        key=None if quantity.key == along else quantity.key,
        results=(result,),
        shown=along.name,
        flags=(*quantity.flags, stays),
    )


def wants_bands(table: pd.DataFrame, quantity: Quantity, options: Options) -> bool:
    """Samples, and whole courses of replicates, are summed up unless an option picks them out."""
    named = [options.get("x"), options.get("color"), *options.get("panels", [])]
    if {*RUNS} & {*named} or any(is_drawn(table, name) for name in named):
        return False
    if isinstance(describe(options.get("x", ""), quantity), Result):
        return False
    runs = [SAMPLE, *[REPLICATE.name] * bool(quantity.key and quantity.key.name in table)]
    return any(table[name].nunique() > 1 for name in runs if name in table)


def band_words(about: Mapping[Any, Any], quantity: Quantity) -> str:
    """What a result's `_low` and `_high` are, for the legend."""
    if quantity.shown == PRCC:
        level = about.get("sensitivity", {}).get("level")
        return f"{100 * level:g}% confidence interval" if level else "confidence interval"
    if "interval" not in about:
        return "median and interval of samples or replicates"
    level, over = about["interval"]["level"], about["interval"]["over"]
    step = quantity.key.label if quantity.key and quantity.key.limit else ""
    # Such a median is no epidemic of its own: its peak is lower than most runs' peaks.
    over = over.replace(" and ", "s and ")
    return f"median and middle {100 * level:g}% of {over}s" + f", {step} by {step}" * bool(step)


def notes_on(table: pd.DataFrame, quantity: Quantity) -> list[str]:
    """What was drawn at random, and what the table assumes."""
    drawn = table.attrs.get("uncertain", [])
    if not table.attrs and any(name.endswith("_low") for name in table):
        return []  # Its uncertain axes are gone, and with them what it assumes.
    count = f" ({counted(table[SAMPLE].nunique(), SAMPLE)})" if SAMPLE in table else ""
    names = ", ".join(short(name, quantity) for name in drawn)
    # A summary has no column for an axis that was drawn, though the request set it.
    columns = {name: np.ones(1) for name in drawn} | {name: table[name] for name in table}
    notes = [*[f"Uncertain{count}: {names}."] * bool(drawn), *quantity.remarks(columns)]
    for flag in quantity.flags:  # Without a halo, a row would pass for one that is not flagged.
        if flag.absent and flag.name in table and table[flag.name].isna().any():
            notes.append(f"Some rows are not checked for being {flag.label}.")
    return notes


def closed(table: pd.DataFrame, name: str, quantity: Quantity) -> tuple[pd.DataFrame, bool]:
    """An interval with an end off the scale runs to the scale's end. Says whether any does."""
    ends = table[[f"{name}_low", name, f"{name}_high"]]
    ends = ends.where(np.isfinite(ends))
    least, most = min(ends.min(axis=None), 0), ends.max(axis=None)
    most = getattr(describe(name, quantity), "null_above", None) or most + 0.1 * (most - least)
    some = ends.notna().any(axis=1)
    filled = ends.drop(columns=name).fillna({f"{name}_low": least, f"{name}_high": most})
    cut = bool((some & ends.isna().any(axis=1)).any())
    return table.assign(**filled.where(some, axis=0)), cut
