"""The kinds of plot, each over all of its panels."""

import math
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from percotrace.plots import elements as el
from percotrace.plots import heatmaps, ranking
from percotrace.plots.curves import LANE, MOST_LANES, draw_curves
from percotrace.plots.frame import Frame
from percotrace.plots.inset import Inset
from percotrace.plots.labels import axis_label, describe, short, value_text, width, wrap
from percotrace.plots.layout import Layout
from percotrace.plots.marking import draw_mark
from percotrace.plots.options import Options
from percotrace.plots.palette import INK
from percotrace.plots.series import Shades, name_of, shades_of
from percotrace.plots.tidy import end_of_action
from percotrace.sweeps.declarations import METHOD, N
from percotrace.sweeps.points import holds_numbers

NAME_HEIGHT = 0.125  # inches for each person in a ranking
MOST_NAMES = 25
DEEPEST = 1e-6  # A log axis ends at this share of its top, before the tails flatten the rest.


def heatmaps_page(table: pd.DataFrame, layout: Layout, options: Options) -> Figure:
    """One colour scale for all panels."""
    (x,), y, (result,), quantity = layout.x, str(layout.y), layout.results, layout.quantity
    frame = _frame(table, layout, options)
    scale = heatmaps.scale_for(table[result], options.get("palette"))
    entries = heatmaps.keys(table, result, quantity=quantity)
    entries += ["Cells are medians."] * bool(layout.band)
    for (ax,), rows in zip(frame.axes, frame.panels, strict=True):
        el.set_scale(ax, "x", table[x], options.get("xscale"))
        el.set_scale(ax, "y", table[y], options.get("yscale"))
        heatmaps.heatmap(ax, rows.dropna(subset=[x, y]), x, y, result, scale)
        entries += draw_mark(ax, rows, layout, result, options["mark"])
    for (ax,), rows in zip(frame.axes, frame.panels, strict=True):
        frame.label(ax, rows, frame.fitting(x, upright=False), frame.fitting(y))
    if np.isfinite(table[result]).any():
        bar = frame.colorbar(scale, result)
        if (threshold := getattr(describe(result, quantity), "threshold", None)) is not None:
            bar.ax.axhline(threshold, color=INK, linewidth=1.5)
            for side, holds in (("above", table[result].gt), ("below", table[result].lt)):
                words = f"{short(result, quantity)} is {side} {value_text(threshold)} everywhere."
                entries += [words] * bool(holds(threshold).all())
    return frame.finish(entries)


def curves_page(table: pd.DataFrame, layout: Layout, options: Options) -> Figure:
    """Axes for each panel and result. Those of one result have the same ends."""
    key, x = layout.quantity.key, layout.x[0]
    if key and key.limit and x == key.name and not {"xlim", "xscale"} & set(options):
        end = end_of_action(table, x, layout.results, ["_color", "_panel", METHOD.name])
        table = table[table._x <= (np.inf if options.get("yscale") == "log" else end)]
    frame = _frame(table, layout, options, each=len(layout.results))
    shades = _shades(frame)
    entries = [*shades.entries, *_band_key(layout)]
    drawn = [
        (ax, rows, result)
        for axes, rows in zip(frame.axes, frame.panels, strict=True)
        for ax, result in zip(axes, layout.results, strict=True)
    ]
    for ax, rows, result in drawn:
        entries += draw_curves(ax, rows, table, layout, result, shades.colors)
        entries += draw_mark(ax, rows, layout, result, options["mark"])
    for ax, rows, result in drawn:
        _result_axis(ax, table, layout, result, options.get("yscale"))
        if layout.continuous:
            ax.update_datalim([(table._x.min(), 0), (table._x.max(), 0)], updatey=False)
            ax.set_xmargin(0.025)
            scale = options.get("xscale", None if layout.along is None else "linear")
            el.set_scale(ax, "x", table._x, scale)
            label = frame.fitting(x, upright=False)
        else:
            label = _categories(ax, frame)
        frame.label(ax, rows, label, frame.fitting(result))
    for index, result in enumerate(layout.results):
        _make_lanes([axes[index] for axes in frame.axes], table, layout, result)
    return frame.finish(entries)


def people_page(table: pd.DataFrame, layout: Layout, options: Options) -> Figure:
    """The highest by name and, where there is room, everyone against another result."""
    quantity, result = layout.quantity, layout.results[0]
    person = quantity.key.name if quantity.key else ""
    others = [each.name for each in quantity.results if each.name in table and each.name != result]
    by_name = layout.x == (person,)
    against = others[:1] if by_name else [layout.x[0]]
    one_each = len(options.get("ax", ())) == table._panel.nunique()
    if by_name and (one_each or options.get("size", [np.inf])[0] < 5.5):
        against = []
    frame = _frame(table, layout, options, each=by_name + len(against), share=False, tall=1.35)
    shades = _shades(frame)
    for axes, rows in zip(frame.axes, frame.panels, strict=True):
        if by_name:
            most = int(np.clip(frame.panel_height / NAME_HEIGHT, 5, MOST_NAMES)) // 5 * 5
            marked = options["mark"].get(person, "")
            title = ranking.draw_highest(axes[0], rows, person, result, shades.colors, most, marked)
            axes[0].set_xscale(options.get("xscale", "linear"))
            frame.label(axes[0], rows, axis_label(result, quantity), frame.fitting(person), title)
        for x in against:
            ranking.draw_everyone(axes[-1], rows, x, result, shades.colors)
            el.set_scale(axes[-1], "x", rows[x], options.get("xscale"))
            axes[-1].set_yscale(options.get("yscale", "linear"))
            frame.label(axes[-1], rows, axis_label(x, quantity), frame.fitting(result), "everyone")
    return frame.finish([*shades.entries, *_band_key(layout)])


def tornado_page(table: pd.DataFrame, layout: Layout, options: Options) -> Figure:
    """A bar for each uncertain axis, with the longest at the top."""
    (name,), (result,), quantity = layout.x, layout.results, layout.quantity
    order = table[result].abs().groupby(table[name], sort=False).mean()
    places = order.fillna(-1).rank(ascending=False, method="first") - 1
    lanes = table._color.nunique()
    frame = _frame(
        table, layout, options, tall=np.clip(len(order) * (min(lanes, 8) + 1) / 15, 0.7, 3)
    )
    shades = _shades(frame)
    for (ax,), rows in zip(frame.axes, frame.panels, strict=True):
        for color, bars in rows.groupby("_color"):
            ys = bars[name].map(places) + 0.75 * ((color + 0.5) / lanes - 0.5)
            style: dict[str, Any] = {"color": shades.colors[color], "error_kw": {"lw": 0.9}}
            ax.barh(ys, bars[result], 0.75 / lanes, xerr=el.bars(bars, result), **style)
        ax.axvline(0, color=INK, linewidth=0.7)
        ax.set_yticks(places, [wrap(axis_label(each, quantity), 1.5) for each in places.index])
        ax.tick_params(labelleft="ax" in options or frame.cell(ax)[1] == 0)
        # In the user's axes, the legend needs room below the bars.
        below = 0.12 * (lanes + 1) * len(places) * ("ax" in options)
        ax.set(xlim=(-1.02, 1.02), ylim=(len(places) - 0.5 + below, -0.5))
        frame.label(ax, rows, axis_label(result, quantity), "")
    keys = [Patch(color=key.get_color(), label=key.get_label()) for key in shades.entries]
    return frame.finish([*keys, *[el.key(layout.band, linewidth=0.9)] * bool(layout.band)])


def _frame(table: pd.DataFrame, layout: Layout, options: Options, **shape: Any) -> Frame:
    return (Inset if "ax" in options else Frame)(table, layout, options, **shape)


def _band_key(layout: Layout) -> list[Any]:
    if not layout.band:
        return []
    if layout.continuous and not layout.along:
        key: Any = Patch(label=layout.band, color=INK, alpha=el.BAND, linewidth=0)
    else:
        key = el.key(layout.band, marker="|", markersize=10, linestyle="none")
    return [key]


def _shades(frame: Frame) -> Shades:
    shades = shades_of(frame.table, frame.layout, frame.options.get("palette"))
    if shades.scale:
        frame.colorbar(shades.scale, frame.layout.color[0])
    return shades


def _result_axis(
    ax: Axes, table: pd.DataFrame, layout: Layout, result: str, scale: str | None
) -> None:
    values = table[result]
    if scale == "log" and (values > 0).any():
        ax.set_yscale("log", nonpositive="mask")
        top = values[np.isfinite(values)].max()
        if values[values > 0].min() < DEEPEST * top:
            ax.set_ylim(DEEPEST * top, 2 * top)
    elif layout.x != (N.name,):
        # From zero, so that a small change looks small. Against n, the small change is the point.
        ax.update_datalim([(0, 0)], updatex=False)
        if not (values < 0).any() and not (np.isfinite(values) & (values > heatmaps.ZERO)).any():
            ax.update_datalim([(0, 1)], updatex=False)
    ax.autoscale_view()


def _make_lanes(axes: list[Axes], table: pd.DataFrame, layout: Layout, result: str) -> None:
    """Grey strips without ticks, below and above the data, for the values off the scale."""
    absent = bool(describe(result, layout.quantity).absent)
    off_scale = np.isinf(table[result]) | (table[result].isna() & absent)
    if not off_scale.any():
        return
    lanes = (table._color % MOST_LANES * layout.continuous + 1.4)[off_scale]
    below, above = (LANE * lanes.where(table._under == side, 0).max() for side in (True, False))
    ax = axes[0]  # The others share its ends.
    low, high = ax.get_ylim()
    ticks = [tick for tick in ax.get_yticks() if low <= tick <= high]
    shares = np.array([[0, -below], [0, 1 - below]]) / (1 - below - above)
    bottom, top = ax.transData.inverted().transform(ax.transAxes.transform(shares))[:, 1]
    ax.set_yticks(ticks)
    ax.set_ylim(bottom, top)
    for each in axes:
        for ends in [(bottom, low)] * bool(below) + [(high, top)] * bool(above):
            each.axhspan(*ends, color=heatmaps.EMPTY, linewidth=0, zorder=0)


def _categories(ax: Axes, frame: Frame) -> str:
    """Name the places along x. Gives the axis's label."""
    layout = frame.layout
    places = [rows for _, rows in frame.table.groupby("_x")]
    numbers = len(layout.x) == 1 and holds_numbers(frame.table[layout.x[0]])
    step = math.ceil(len(places) / (frame.panel_width / 0.22))
    names = [
        value_text(rows[layout.x[0]].iloc[0])
        if numbers and rows[layout.x[0]].notna().all()
        else name_of(rows, layout.x, layout)
        for rows in places[::step]
    ]
    room = frame.panel_width / len(names)
    wrapped = [wrap(name, 0.85 * room, 8) for name in names]
    slant: dict[str, Any] = {"rotation": 35, "ha": "right", "rotation_mode": "anchor"}
    fits = all(width(name, 8) <= room and name.count("\n") < 3 for name in wrapped)
    ax.set_xticks(range(0, len(places), step), wrapped if fits else names, **{} if fits else slant)
    ax.set_xlim(-0.5, len(places) - 0.5)
    return axis_label(layout.x[0], layout.quantity) if numbers else ""
