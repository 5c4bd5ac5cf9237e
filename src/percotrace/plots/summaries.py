"""Tables that sum up runs or sweeps: medians with their intervals, crossings and sensitivities."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from percotrace.plots.labels import describe, short, value_text
from percotrace.plots.options import Options
from percotrace.plots.tidy import RUNS, SAMPLE, is_drawn
from percotrace.processes import quantity_of
from percotrace.sweeps.declarations import REPLICATE, Column, Quantity, Result

PARAMETER, PRCC, STAYS = "parameter", "prcc", "stays"


def quantity_shown(table: pd.DataFrame, options: Options) -> Quantity:
    """The table's quantity. That of a summary has the summary's one result."""
    quantity = quantity_of(map(str, table.columns))
    axes = {axis.name: axis for axis in quantity.axes}
    if PRCC in table and PARAMETER in table:
        of = table.attrs.get("sensitivity", {}).get("result")
        label = "partial rank correlation" + (f" with {short(of, quantity)}" if of else "")
        result = Result(name=PRCC, help="", label=label, threshold=0)
    elif any(each.name in table for each in quantity.results):
        return quantity
    else:
        # A crossing that has been through CSV does not say which axis it holds, so `y` does.
        about = table.attrs.get("crossing") or {"along": next(iter(options.get("y", [""])))}
        if about["along"] not in table or not (column := describe(about["along"])).help:
            return quantity
        level = "result" in about and f"{short(about['result'])} = {value_text(about['value'])}"
        label = f"{column.label} at {f'which {level}' if level else 'the crossing'}"
        absent = "no crossing in the range that was tried"
        sides = (
            f"{short(about['result'])} stays %s {value_text(about['value'])}"
            if level
            else "stays %s"
        )
        stays = Column(name=STAYS, help="", label=sides + " throughout", dtype=str)
        key = quantity.key if quantity.key != column else None
        quantity = replace(quantity, key=key, flags=(*quantity.flags, stays))
        named: dict[str, Any] = {"name": column.name, "unit": column.unit, "help": column.help}
        counted = column.counted and f"{column.counted} at the crossing"
        result = Result(**named, label=label, absent=absent, counted=counted)
        axes.pop(column.name, None)
    return replace(quantity, axes=tuple(axes.values()), results=(result,), shown=result.name)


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
    count = f" ({table[SAMPLE].nunique():,} samples)" if SAMPLE in table else ""
    names = ", ".join(short(name, quantity) for name in drawn)
    # A summary has no column for an axis that was drawn, though the request set it.
    columns = {name: np.ones(1) for name in drawn} | {name: table[name] for name in table}
    return [*[f"Uncertain{count}: {names}."] * bool(drawn), *quantity.remarks(columns)]


def closed(table: pd.DataFrame, name: str, quantity: Quantity) -> tuple[pd.DataFrame, bool]:
    """An interval with one end off the scale stops at the last value. Says whether any does."""
    ends = table[[f"{name}_low", name, f"{name}_high"]]
    ends = ends.where(np.isfinite(ends))
    top = getattr(describe(name, quantity), "null_above", None) or ends.max(axis=None)
    low, high, some = ends[f"{name}_low"], ends[f"{name}_high"], ends.notna().any(axis=1)
    filled = low.fillna(ends.min(axis=None)).where(some), high.fillna(top).where(some)
    table = table.assign(**{f"{name}_low": filled[0], f"{name}_high": filled[1]})
    return table, bool((some & (low.isna() | high.isna())).any())
