"""What tells the curves of a plot apart: colours for settings, and lines or marks for methods."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from matplotlib.cm import ScalarMappable
from matplotlib.colors import LogNorm

from percotrace.plots import elements as el
from percotrace.plots.labels import SEPARATOR, describe, value_label, value_text
from percotrace.plots.layout import MOST_CURVES, Dimension, Layout
from percotrace.plots.palette import INK, color_map, colors
from percotrace.plots.tidy import SAMPLE, SCENARIO, groups
from percotrace.processes import QUANTITIES
from percotrace.sweeps.declarations import METHOD, NULL_MODEL, REPLICATE, REPLICATES, N
from percotrace.sweeps.points import holds_numbers

MOST_ENTRIES = 24
SIMULATED = {one.name for each in QUANTITIES.values() for one in each.methods if one.simulated}


class Stroke(NamedTuple):
    """How a theory is drawn, and what a note calls that."""

    dashes: Any
    marker: str
    as_lines: str
    as_marks: str


STROKES = (
    Stroke("-", "D", "solid lines", "diamonds"),
    Stroke((0, (4, 2)), "s", "dashed lines", "squares"),
    Stroke((0, (1, 1.5)), "^", "dotted lines", "triangles"),
)


class Shades(NamedTuple):
    """A colour for each number in the column `_color`, and a legend or a scale to explain them."""

    colors: list[Any]
    entries: list[Any]
    scale: ScalarMappable | None = None


def name_of(rows: pd.DataFrame, dimension: Dimension, layout: Layout) -> str:
    """What the rows have in common along a dimension."""
    first = rows.iloc[0]
    if dimension == (METHOD.name,):
        return method_name(rows)
    if SCENARIO in dimension:
        dimension = tuple(n for n in dimension if first[SCENARIO] not in layout.pinned.get(n, ()))
    labels = (value_label(name, first[name], layout.quantity) for name in dimension)
    label = SEPARATOR.join(filter(None, labels))
    return label or f"no {describe(dimension[0], layout.quantity).label}"


def method_name(rows: pd.DataFrame) -> str:
    """The rows' method. It says so if that stands in for a graph."""
    name = value_label(METHOD.name, rows[METHOD.name].iloc[0])
    stands_in = rows.get(NULL_MODEL.name, pd.Series(False)).eq(True)
    if stands_in.any():
        return f"{name} ({NULL_MODEL.label}{'' if stands_in.all() else ' for given graphs'})"
    return name


def is_simulated(rows: pd.DataFrame) -> bool:
    """Whether the first row is."""
    return rows[METHOD.name].iloc[0] in SIMULATED


def strokes(table: pd.DataFrame, layout: Layout) -> dict[str, Stroke]:
    """For each theory in the table. The quantity's first is solid."""
    present = [name for name in table[METHOD.name].unique() if name not in SIMULATED]
    order = [method.name for method in layout.quantity.methods] + present
    present.sort(key=order.index)
    return {name: STROKES[index % len(STROKES)] for index, name in enumerate(present)}


def shades_of(table: pd.DataFrame, layout: Layout, palette: list[str] | None) -> Shades:
    """Many numbers get a colour bar."""
    series = [rows for _, rows in table.groupby("_color")]
    if not layout.color:
        return Shades(colors(palette, 1), [])
    values = table[layout.color[0]]
    if len(series) > MOST_CURVES and len(layout.color) == 1 and holds_numbers(values):
        scale = el.color_scale(color_map(palette), values.min(), values.max())
        if el.is_crowded(values) and values.min() > 0:
            scale.set_norm(LogNorm(values.min(), values.max()))
        firsts = [rows[layout.color[0]].iloc[0] for rows in series]
        shades = [INK if np.isnan(value) else scale.to_rgba(value) for value in firsts]
        null = table[values.isna()]
        entries = [el.key(name_of(null, layout.color, layout))] if len(null) else []
        return Shades(shades, entries, scale)
    shades = colors(palette, len(series))
    entries = [
        el.key(name_of(rows, layout.color, layout), shade, **_sample(rows, table, layout))
        for rows, shade in zip(series[:MOST_ENTRIES], shades, strict=False)
    ]
    if len(series) > MOST_ENTRIES:
        entries.append(el.key(f"and {len(series) - MOST_ENTRIES:,} more", "none"))
    return Shades(shades, entries)


def _sample(rows: pd.DataFrame, table: pd.DataFrame, layout: Layout) -> dict[str, Any]:
    """A legend's entry looks like what it stands for."""
    stroke = strokes(table, layout).get(rows[METHOD.name].iloc[0])
    if layout.scattered:
        return {"linestyle": "none", "marker": "o"}
    if stroke and layout.continuous:
        return {"linestyle": stroke.dashes if rows[METHOD.name].nunique() == 1 else "-"}
    if stroke:
        return {"linestyle": "none", "marker": stroke.marker, "markerfacecolor": "none", "mew": 1.2}
    if is_banded(table, layout):
        return {}
    return {"linestyle": "none", "marker": "o"}


def is_banded(table: pd.DataFrame, layout: Layout) -> bool:
    """A simulation with many points, and no theory to pass through them, is a line in a band."""
    alone = table[METHOD.name].isin(SIMULATED).all() and layout.continuous and not layout.scattered
    many = table[layout.along or layout.x[0]].nunique() > 30
    return bool(alone and (many or (layout.band and not layout.along)))


def methods_note(table: pd.DataFrame, layout: Layout) -> str:
    """How the rows were computed, and how each method is drawn."""
    theories = strokes(table, layout)
    several = table[METHOD.name].nunique() > 1 and not layout.y
    named = (METHOD.name,) in (layout.x, layout.color, *layout.panels)
    said = []
    for method, rows in table.groupby(METHOD.name, sort=False):
        if method in theories:
            stroke = theories[str(method)]
            drawn = stroke.as_lines if layout.continuous else stroke.as_marks
            drawn = drawn.removeprefix("solid ") if len(theories) == 1 else drawn
            words = "" if named else method_name(rows)
        else:
            drawn, words = "dots", _simulation_words(rows, table, layout)
        if words:
            opening = f"{drawn}: " if several else "" if named else f"{METHOD.label}: "
            sentence = f"{opening}{words}."
            said.append(sentence[0].upper() + sentence[1:])
    if layout.scattered:
        said.append(f"Each {REPLICATE.name if REPLICATE.name in table else SAMPLE} is a dot.")
    return " ".join(said)


def _simulation_words(rows: pd.DataFrame, table: pd.DataFrame, layout: Layout) -> str:
    sizes = []
    for column, form in ((REPLICATES, f"%s {REPLICATES.label}"), (N, f"{N.symbol}\u00a0=\u00a0%s")):
        if column.name in rows and rows[column.name].nunique() == 1:
            sizes.append(form % value_text(rows[column.name].max()))
    words = method_name(rows) + (f" ({', '.join(sizes)})" if sizes else "")
    if layout.y:
        return words + ", as means" * (REPLICATE.name in rows)
    if layout.in_strips(rows):
        return f"{words}, with a dot for each {REPLICATE.label} and a bar at their mean"
    if layout.band or layout.scattered:
        return words
    if any(el.errors(rows, result) is not None for result in layout.results):
        shape = "bands" if is_banded(table, layout) else "bars"
        return f"{words}; {shape} are ±{el.ERROR_BAR} standard errors"
    return words


def numbered(table: pd.DataFrame, dimension: Dimension) -> pd.Series:
    """Numbers a dimension's settings: one column of numbers by size, and else as they appear."""
    if len(dimension) == 1 and holds_numbers(table[dimension[0]]):
        values = table[dimension[0]]
        nulls: Any = "top" if np.isnan(values.iloc[0]) else "bottom"
        return values.rank(method="dense", na_option=nulls).astype(int) - 1
    return groups(table, dimension)
