"""One panel of curves, or of marks side by side."""

import itertools
import math
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.colors import to_rgb

from percotrace.plots import elements as el
from percotrace.plots.labels import axis_label, describe, short, value_text
from percotrace.plots.layout import Layout
from percotrace.plots.palette import GREY, INK
from percotrace.plots.series import Stroke, is_banded, is_simulated, strokes
from percotrace.plots.summaries import SIDE, STAYS
from percotrace.plots.tidy import RUNS
from percotrace.sweeps.declarations import METHOD

FEW_POINTS = 6  # A curve with fewer shows where they are.
MOST_MARKS = 40  # More would hide the theory's line.
CLOSE = 0.006  # Curves nearer than this share of the panel's height hide each other.
LANE, MOST_LANES = 0.045, 6  # Shares of the height, for values that are off the scale.
THRESHOLD: dict[str, Any] = {"color": INK, "linewidth": 0.7, "linestyle": (0, (6, 3))}
SIDES = {"above": "x", "below": "o", "at": "s"}
OFF_SCALE: dict[str, Any] = {"linestyle": "none", "markersize": 5, "markeredgewidth": 1}


def draw_curves(
    ax: Axes, rows: pd.DataFrame, table: pd.DataFrame, layout: Layout, result: str, shades: list
) -> list[Any]:
    """Draw `rows`, which are part of `table`, at their `_x`. Gives entries for the legend."""
    order = layout.along or "_x"
    # Runs that are neither summed up nor dots have a curve each.
    runs = [name for name in RUNS if name in rows and name not in layout.x]
    strips = layout.in_strips(rows)
    by = ["_color", METHOD.name, *runs * (not strips and not layout.scattered)]
    series = [each for _, each in rows.sort_values(order, kind="stable").groupby(by, dropna=False)]
    theories, banded = strokes(table, layout), is_banded(table, layout)
    ranks = {name: rank for rank, name in enumerate(theories)}
    series.sort(key=lambda c: (c._color.iloc[0], ranks.get(c[METHOD.name].iloc[0], len(ranks))))
    hidden = _hidden_under(series, result) if layout.continuous else [[] for _ in series]
    room = _room(table, layout)
    stride = math.ceil(table._x.nunique() / MOST_MARKS)
    entries: list[Any] = ["Curves that coincide are drawn one within another."] * any(hidden)
    for index, curve in enumerate(series):
        color = shades[curve._color.iloc[0]]
        if not layout.continuous or strips:  # Side by side, so that equal values all show.
            lanes = [each for each in series if each._x.isin(curve._x).any()]
            lane = next(place for place, each in enumerate(lanes) if each is curve)
            curve = curve.assign(_x=curve._x + room * ((lane + 0.5) / len(lanes) - 0.5))
        entries += _off_scale(ax, curve, layout, result, color, stride)
        curve = curve.assign(**{result: curve[result].where(np.isfinite(curve[result]))})
        # A curve that others cover is drawn wider, and paler if they all have its colour.
        covering = {series[other]._color.iloc[0] for other in hidden[index]}
        depth = min(len(covering), 3)
        if covering == {curve._color.iloc[0]}:
            color = tuple(0.5 + 0.5 * np.array(to_rgb(color)))
        if layout.scattered and curve[runs].notna().any(axis=None):
            ax.plot(curve._x, curve[result], "o", color=color, **el.dots(len(curve)))
            continue
        if layout.along:
            _write(ax, curve.iloc[:: math.ceil(len(curve) / FEW_POINTS)], result, layout.along)
            entries.append(f"Numbers beside points: {axis_label(layout.along, layout.quantity)}.")
        elif not layout.continuous and len(rows) < FEW_POINTS:
            _write(ax, curve, result, result)
        if strips and is_simulated(curve):
            _replicates(ax, curve, result, color, room / len(lanes))
        elif is_simulated(curve):
            stepped = layout.quantity.key and layout.x == (layout.quantity.key.name,)
            curve = curve.iloc[::stride] if stepped and not banded else curve
            _means(ax, curve, layout, result, color, depth, alone=not theories, banded=banded)
        else:
            _theory(ax, curve, layout, result, color, depth, theories[curve[METHOD.name].iloc[0]])
    threshold = getattr(describe(result, layout.quantity), "threshold", None)
    if threshold is not None:
        ax.axhline(threshold, zorder=1, **THRESHOLD)
    return entries + el.halo_key(rows)


def _write(ax: Axes, curve: pd.DataFrame, y: str, name: str) -> None:
    """A column's values beside their points."""
    beside: dict[str, Any] = {"xytext": (4, 2), "textcoords": "offset points", "fontsize": 7}
    for x, height, value in curve[["_x", y, name]].dropna().to_numpy():
        ax.annotate(value_text(float(f"{round(value, 9):.3g}")), (x, height), **beside)


def _room(table: pd.DataFrame, layout: Layout) -> float:
    """The width that the series at one x may share."""
    gaps = np.diff(np.sort(table._x.dropna().unique()))
    return 0.6 * (gaps.min() if layout.continuous and len(gaps) else 1)


def _hidden_under(series: list[pd.DataFrame], result: str) -> list[list[int]]:
    """For each series, the later ones of its kind that run along much of it."""
    hidden: list[list[int]] = [[] for _ in series]
    if len(series) > 16:
        return hidden
    curves = [each.groupby("_x")[result].first().replace(np.inf, np.nan) for each in series]
    values = pd.concat(curves, axis=1).to_numpy(dtype=float)
    close = CLOSE * abs(values[np.isfinite(values)]).max(initial=0)
    for one, other in itertools.combinations(range(len(series)), 2):
        if is_simulated(series[one]) == is_simulated(series[other]):
            a, b = values[:, one], values[:, other]
            # Most curves share a stretch at zero, which hides nothing of interest.
            active = (abs(a) > 5 * close) | (abs(b) > 5 * close)
            compared = abs(a - b)[active if active.any() else ~np.isnan(a - b)]
            if len(compared) and np.mean(compared <= close) > 0.7:
                hidden[one].append(other)
    return hidden


def _theory(
    ax: Axes, curve: pd.DataFrame, layout: Layout, y: str, color: Any, depth: float, stroke: Stroke
) -> None:
    known = curve[y].notna()
    lone = known & ~known.shift(1, fill_value=False) & ~known.shift(-1, fill_value=False)
    dotted = not layout.continuous or (len(curve) < FEW_POINTS and curve[y].nunique() > 1)
    ax.plot(
        curve._x,
        curve[y],
        color=color,
        linestyle=stroke.dashes if layout.continuous else "none",
        linewidth=1.3 + 1.7 * depth,
        marker=stroke.marker,
        markevery=(lone | dotted).tolist(),
        markerfacecolor="none",
        markersize=4.5 + 2 * depth,
        markeredgewidth=1 if layout.continuous else 1.2,
    )
    el.halo(ax, curve, "_x", y, color, joined=layout.continuous)
    _band(ax, curve, layout, y, color)


def _band(ax: Axes, curve: pd.DataFrame, layout: Layout, y: str, color: Any) -> None:
    """Or a bar at each mark, where there is no line to go round."""
    if ends := el.span(curve, y):
        if layout.continuous and not layout.along and len(curve) > 1:
            # Wide bands overlap, and their edges tell them apart.
            edge: dict[str, Any] = {"edgecolor": (color, 0.5), "lw": 0.4 * bool(layout.band)}
            ax.fill_between(curve._x, *ends, facecolor=(color, el.BAND), **edge)
        else:
            ax.plot([curve._x] * 2, ends, color=color, linewidth=1)


def _means(
    ax: Axes,
    curve: pd.DataFrame,
    layout: Layout,
    y: str,
    color: Any,
    depth: float,
    alone: bool,
    banded: bool,
) -> None:
    if banded:
        marker = "o" if len(curve) < FEW_POINTS else "none"
        ax.plot(curve._x, curve[y], color=color, linewidth=1.3 + 1.7 * depth, marker=marker)
        _band(ax, curve, layout, y, color)
        return
    ax.errorbar(
        curve._x,
        curve[y],
        el.bars(curve, y),
        el.bars(curve, layout.x[0]),
        color=color,
        marker="o",
        markersize=3.4 + 2 * depth,
        linestyle="-" if alone and layout.continuous else "none",
        linewidth=0.7,
        zorder=3,
    )


def _replicates(ax: Axes, curve: pd.DataFrame, y: str, color: Any, room: float) -> None:
    """A dot for each run. Runs that are alike fan out, so the width shows how many there are."""
    low, high = curve[y].min(), curve[y].max()
    for place, runs in curve.dropna(subset=y).groupby("_x"):
        level = ((runs[y] - low) / ((high - low) or 1) * 30).round()
        alike = runs.groupby(level)[y]
        crowd = alike.transform("size")
        offset = (alike.cumcount() - (crowd - 1) / 2) / max(crowd.max(), 8)
        ax.plot(runs._x + 0.85 * room * offset, runs[y], "o", color=color, **el.dots(len(runs)))
        ends = np.array([-0.45, 0.45]) * room + place
        ax.plot(ends, [runs[y].mean()] * 2, color=INK, linewidth=1.1, zorder=4)


def _off_scale(
    ax: Axes, curve: pd.DataFrame, layout: Layout, y: str, color: Any, stride: int
) -> list[Any]:
    """Infinities, and nulls that mean something, sit in lanes along the top or the bottom."""
    absent = describe(y, layout.quantity).absent
    kinds = [("^", np.isinf(curve[y]), f"{short(y, layout.quantity)} is infinite")]
    if STAYS in curve:  # A missing crossing is good news on one side, and bad on the other.
        words = describe(STAYS, layout.quantity).label
        for side, marker in SIDES.items():
            kinds.append((marker, curve[STAYS] == side, words.replace(SIDE, side)))
    else:
        kinds += [("x", curve[y].isna(), absent)] * bool(absent)
    entries = []
    for marker, where, label in kinds:
        if where.any():
            lane = curve._color.iloc[0] % MOST_LANES * layout.continuous
            height = np.where(curve._under, LANE * (lane + 0.7), 1 - LANE * (lane + 0.7))
            rows = curve.assign(_top=np.where(where, height, np.nan))
            edge: dict[str, Any] = {"transform": ax.get_xaxis_transform(), "clip_on": False}
            shown = rows[where].iloc[::stride]
            ax.plot(shown._x, shown._top, color=color, marker=marker, **OFF_SCALE, **edge)
            el.halo(ax, rows, "_x", "_top", color, layout.continuous, **edge)
            entries.append(el.key(label, GREY, marker=marker, **OFF_SCALE))
    return entries
