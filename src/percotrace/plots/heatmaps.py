"""Heatmaps: a cell for each row, and lines where the answer changes in kind."""

from collections.abc import Iterable
from typing import Any

import matplotlib as mpl
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.cm import ScalarMappable
from matplotlib.colors import ListedColormap
from matplotlib.patches import Patch

from percotrace.plots import elements as el
from percotrace.plots.labels import describe, short, value_text
from percotrace.plots.palette import INK, color_map
from percotrace.sweeps.declarations import Quantity

LUMINANCE = np.array([0.2126, 0.7152, 0.0722])
ZERO = 1e-9  # Solvers leave less than this of a result that is zero.
# Nulls get a smooth outline with so many cells each way, if results come so near their ceiling.
FINE, NEAR = 25, 0.1
EMPTY, NOTHING, ENDLESS, HATCH_INK = "#EEEEEE", "#FFFFFF", "#2B0010", "#888888"
HATCHED: dict[str, Any] = {"facecolor": EMPTY, "edgecolor": HATCH_INK, "hatch": "////"}
FLAGGED: dict[str, Any] = {"facecolor": "none", "edgecolor": "#E0409A", "hatch": "xxx", "lw": 0.6}


def scale_for(values: pd.Series, palette: list[str] | None) -> ScalarMappable:
    """Colours for a result. They diverge at its threshold, if it has one."""
    finite = values[np.isfinite(values)]
    low, high = (finite.min(), finite.max()) if len(finite) else (0, 1)
    threshold = getattr(describe(str(values.name)), "threshold", None)
    if threshold is None:
        return el.color_scale(color_map(palette), 0 if abs(low) < ZERO else low, high)
    low, high = min(low, threshold), max(high, threshold)
    if palette or low == high:
        return el.color_scale(color_map(palette or ["Reds"]), low, high)
    # The shorter side is stretched a little, and neither starts at white, so that both show.
    gap = np.linspace(low, high, 1024) - threshold
    side = np.where(gap < 0, threshold - low, high - threshold).clip(min=ZERO)
    strength = np.sqrt(side / side.max()) * abs(gap) / side
    shades = mpl.colormaps["RdBu_r"](0.5 + np.where(gap < 0, -1, 1) * (0.06 + 0.38 * strength))
    return el.color_scale(ListedColormap(shades), low, high)


def heatmap(
    ax: Axes,
    rows: pd.DataFrame,
    x: str,
    y: str,
    value: str,
    scale: ScalarMappable,
    zero_apart: bool = True,
) -> None:
    """Nulls are hatched, zeros white, and flagged rows crossed. The axes' scales must be set."""
    if not len(rows):
        return
    cells = rows.pivot(index=y, columns=x, values=value)
    values = cells.to_numpy(dtype=float)
    edges = _edges(ax.xaxis, cells.columns), _edges(ax.yaxis, cells.index)
    result = describe(value)
    threshold, ceiling = (getattr(result, name, None) for name in ("threshold", "null_above"))
    asked = rows.assign(_=1).pivot(index=y, columns=x, values="_").notna().to_numpy()
    null = np.isnan(values) & asked
    zero = (abs(values) < ZERO) & (zero_apart and _zero_is_apart(rows[value]))
    smooth = ceiling is not None and asked.all() and _fades_out(ceiling - values, null)

    # A smooth outline uncovers parts of the cells beyond it.
    shown = np.where(null, ceiling, values) if smooth else values
    shading: dict[str, Any] = {"cmap": scale.cmap, "norm": scale.norm, "rasterized": True}
    ax.pcolormesh(*edges, np.where(np.isinf(values) | zero, np.nan, shown), **shading)
    _cells(ax, edges, np.isinf(values), facecolor=ENDLESS, linewidth=0)
    _cells(ax, edges, zero, facecolor=NOTHING, edgecolor=INK, linewidth=0.9)
    if smooth:
        _outline(ax, cells, edges, _margin(ceiling - values, null), 0.9, hatched=True)
    else:
        _cells(ax, edges, null, linewidth=0, **HATCHED)
    if threshold is not None:
        # Nothing can be interpolated towards infinity, so the line passes about midway.
        far = abs(np.nanmin(values, initial=threshold) - threshold) or 1
        margin = np.where(np.isinf(values), far, values - threshold)
        _outline(ax, cells, edges, margin, 1.5)
    for flag in el.flags_in(rows):
        flags = rows.assign(_=rows[flag].eq(True)).pivot(index=y, columns=x, values="_")
        _cells(ax, edges, flags.eq(True).to_numpy(), zorder=1.8, **FLAGGED)
    ax.set(xlim=edges[0][[0, -1]], ylim=edges[1][[0, -1]])
    ax.spines[:].set_visible(True)


def _zero_is_apart(values: pd.Series) -> bool:
    """Zero is an answer of its own kind, unless results pass through it."""
    has_threshold = getattr(describe(str(values.name)), "threshold", None) is not None
    return not has_threshold and not (values < -ZERO).any() and (values.abs() < ZERO).any()


def _edges(axis: Axis, centres: Iterable[float]) -> np.ndarray:
    """Halfway between the values as the axis shows them, and as far again beyond the outer ones."""
    scale = axis.get_transform()
    places = scale.transform(np.array(centres, dtype=float))
    steps = np.diff(places) if len(places) > 1 else np.array([0.1])
    padded = np.concatenate([places[:1] - steps[0], places, places[-1:] + steps[-1]])
    return scale.inverted().transform((padded[:-1] + padded[1:]) / 2)


def _fades_out(distance: np.ndarray, beyond: np.ndarray) -> bool:
    """Whether the grid is fine enough to show `distance` falling to 0 beside the cells `beyond`."""
    padded = np.pad(beyond, 1)
    beside = ~beyond & (padded[2:, 1:-1] | padded[:-2, 1:-1] | padded[1:-1, 2:] | padded[1:-1, :-2])
    return bool(min(beyond.shape) >= FINE and beside.any() and np.median(distance[beside]) < NEAR)


def _margin(distance: np.ndarray, beyond: np.ndarray) -> np.ndarray:
    """A field whose zero line is the outline of the cells `beyond`.

    `distance` falls to 0 at the outline, so a parabola carries it one cell on. Where it jumps
    instead, the outline runs midway. Every cell's centre stays on its own side.
    """
    known = np.pad(np.where(beyond, np.nan, distance.clip(min=ZERO)), 3, constant_values=np.nan)
    total, count = np.zeros(distance.shape), np.zeros(distance.shape)
    for axis in (0, 1):
        for step in (1, -1):
            near, mid, far = (np.roll(known, each * step, axis)[3:-3, 3:-3] for each in (1, 2, 3))
            trend = 2 * near - mid + np.nan_to_num(near - 2 * mid + far)
            guess = np.where(trend < near / 2, trend, -near)
            weight = np.where(trend < near / 2, 1, 1e-6) * ~np.isnan(near)
            total, count = total + np.nan_to_num(guess) * weight, count + weight
    carried = np.where(count > 0, total / count.clip(min=ZERO), -1)
    return np.where(beyond, carried.clip(max=-ZERO), known[3:-3, 3:-3])


def _outline(
    ax: Axes,
    cells: pd.DataFrame,
    edges: tuple[np.ndarray, np.ndarray],
    margin: np.ndarray,
    linewidth: float,
    hatched: bool = False,
) -> None:
    """The zero line of `margin`, carried on to the frame. Its negative side may be hatched."""
    xs, ys = (
        np.concatenate([ends[:1], centres, ends[-1:]])
        for ends, centres in zip(edges, (cells.columns, cells.index), strict=True)
    )
    crosses = (margin < 0).any() and (margin > 0).any()
    level = np.pad(margin, 1, mode="edge")
    margin = level if hatched else (level + np.pad(margin, 1, "reflect", reflect_type="odd")) / 2
    if hatched:
        fill: dict[str, Any] = {"colors": EMPTY, "hatches": [HATCHED["hatch"]], "zorder": 1.5}
        area = ax.contourf(xs, ys, margin, [margin.min() - 1, 0], **fill)
        area.set(edgecolor=HATCH_INK, linewidth=0)
    if crosses:
        ax.contour(xs, ys, margin, [0], colors=INK, linewidths=linewidth)


def _cells(ax: Axes, edges: tuple[np.ndarray, np.ndarray], where: np.ndarray, **style: Any) -> None:
    """Cover whole cells. Each is sampled at its corners, so that a single one shows too."""
    if where.any():
        xs, ys = (np.repeat(each, 2)[1:-1] for each in edges)
        inside = where.repeat(2, axis=0).repeat(2, axis=1).astype(float)
        fill = {"colors": style.pop("facecolor"), "hatches": [style.pop("hatch", None)]}
        ax.contourf(xs, ys, inside, [0.5, 2], **fill).set(antialiased=True, **style)


def keys(
    rows: pd.DataFrame, value: str, zero_apart: bool = True, quantity: Quantity | None = None
) -> list[Any]:
    """The legend's entries for what `heatmap` shows besides its colours."""
    values, result, name = rows[value], describe(value, quantity), short(value, quantity)
    threshold = getattr(result, "threshold", None)
    entries: list[Any] = []
    if threshold is not None and values.min() < threshold < values.max():
        entries.append(el.key(f"{name} = {value_text(threshold)}", linewidth=1.5))
    if values.isna().any():
        entries.append(Patch(label=result.absent or "no value", linewidth=0.5, **HATCHED))
    if zero_apart and _zero_is_apart(values):
        entries.append(Patch(label=f"{name} = 0", facecolor=NOTHING, edgecolor=INK, linewidth=0.9))
    if np.isinf(values).any():
        entries.append(Patch(label=f"{name} is infinite", facecolor=ENDLESS))
    return entries + [Patch(label=label, **FLAGGED) for label in el.flag_labels(rows)]


def contours(
    ax: Axes, rows: pd.DataFrame, x: str, y: str, value: str, levels: Iterable[float]
) -> None:
    """Labelled level lines over the heatmap in `ax`, each light or dark as its ground needs."""
    cells = rows.pivot(index=y, columns=x, values=value)
    crossed = [level for level in levels if rows[value].min() < level < rows[value].max()]
    if not crossed or min(cells.shape) < 2:
        return
    ground = ax.collections[0].to_rgba(np.array(crossed))[:, :3] @ LUMINANCE
    inks = ["white" if brightness < 0.5 else INK for brightness in ground]
    lines = ax.contour(cells.columns, cells.index, cells, crossed, colors=inks, linewidths=0.5)
    # Automatic places may straddle the frame or each other, so the labels are staggered.
    places = []
    for index, pieces in enumerate(lines.allsegs):
        piece = max(pieces, key=len, default=np.empty((0, 2)))
        inside = piece[(abs(ax.transLimits.transform(piece) - 0.5) < 0.45).all(axis=1)]
        if len(inside) > 10:
            places.append(inside[int(len(inside) * (0.4, 0.6)[index % 2])])
    if places:
        ax.clabel(
            lines, fontsize=7, fmt=lambda level: f"{level:g}".replace("-", "−"), manual=places
        )
