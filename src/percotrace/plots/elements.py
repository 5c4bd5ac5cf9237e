"""The parts that figures are made of."""

from collections.abc import Iterable, Sequence
from string import ascii_lowercase
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Colormap, Normalize
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch, Rectangle

from percotrace.plots.labels import EMPTY, axis_label
from percotrace.plots.palette import BLUE, GREEN, INK, ORANGE

PAGE, COLUMN = 7.0, 3.6  # inches
LUMINANCE = np.array([0.2126, 0.7152, 0.0722])
ERROR_BAR = 2  # standard errors
HATCHED: dict[str, Any] = {"facecolor": "#EEEEEE", "edgecolor": "#888888", "hatch": "////"}
# Marker shapes repeat what the colours say, for print in grey.
LOOKS = {
    "regular": (ORANGE, "o"),
    "power_law": (BLUE, "s"),
    "regular_triangles": (GREEN, "^"),
    "power_law_edges": (ORANGE, "o"),
    "power_law_triangles": (GREEN, "^"),
}


def panels(
    rows: int, columns: int, size: tuple[float, float], **options: Any
) -> tuple[Figure, Any]:
    """A figure, and its axes by [row, column]. Several panels get letters."""
    figure = Figure(figsize=size)
    axes = figure.subplots(rows, columns, squeeze=False, **options)
    for letter, ax in zip(ascii_lowercase, axes.flat if axes.size > 1 else (), strict=False):
        ax.set_title(f"({letter})", loc="left", fontweight="bold")
    return figure, axes


def name_axes(ax: Axes, x: str | None, y: str | None, title: str = "") -> None:
    """Label the axes after columns."""
    ax.set(xlabel=axis_label(x) if x else "", ylabel=axis_label(y) if y else "")
    ax.set_title(title)


def line(ax: Axes, rows: pd.DataFrame, x: str, y: str, color: Any, **style: Any) -> None:
    """A theory's curve."""
    if len(rows):
        rows = rows.sort_values(x)
        ax.plot(rows[x], rows[y], color=color, **style)


def marks(
    ax: Axes, rows: pd.DataFrame, x: str, y: str, color: Any, marker: str, **style: Any
) -> None:
    """Simulated means, with their error bars."""
    if len(rows):
        rows = rows.sort_values(x)
        errors = ERROR_BAR * rows[f"{y}_se"].fillna(0)
        style.setdefault("linestyle", "none")
        ax.errorbar(
            rows[x], rows[y], errors, color=color, marker=marker, elinewidth=0.7, zorder=3, **style
        )


def key(label: str, color: Any = INK, **style: Any) -> Line2D:
    """An entry for the legend."""
    return Line2D([], [], label=label, color=color, **style)


def marks_key(rows: pd.DataFrame) -> list[Line2D]:
    """The legend's entry for simulated rows, if there are any."""
    if not len(rows):
        return []
    first = rows.iloc[0]
    label = f"marks: simulation ({first.replicates:.0f} graphs, $n$ = {first.n:,.0f})"
    return [key(label, marker="o", linestyle="none")]


def legend(figure: Figure, entries: Sequence[Any], columns: int) -> None:
    """Below the panels, where it cannot hide data."""
    if entries:
        labels = [entry.get_label() for entry in entries]
        figure.legend(entries, labels, loc="outside lower center", ncols=columns)


def heatmap(
    ax: Axes, rows: pd.DataFrame, x: str, y: str, value: str, scale: ScalarMappable
) -> None:
    """A cell for each row. Where the value is null, hatching shows through."""
    if not len(rows):
        return
    cells = rows.pivot(index=y, columns=x, values=value)
    ax.add_artist(Rectangle((0, 0), 1, 1, transform=ax.transAxes, zorder=0, linewidth=0, **HATCHED))
    shading: dict[str, Any] = {"cmap": scale.cmap, "norm": scale.norm}
    ax.pcolormesh(
        _cell_edges(cells.columns),
        _cell_edges(cells.index),
        np.ma.masked_invalid(cells.to_numpy(dtype=float)),
        **shading,
        rasterized=True,
    )
    ax.spines[:].set_visible(True)


def _cell_edges(centres: Iterable[float]) -> np.ndarray:
    """The outer cells end at their own value, so a probability's axis ends at 0 and 1."""
    values = np.array(centres, dtype=float)
    if len(values) == 1:
        return values + np.array([-0.05, 0.05])
    return np.concatenate([values[:1], (values[:-1] + values[1:]) / 2, values[-1:]])


def color_scale(cmap: Colormap | str, low: float, high: float) -> ScalarMappable:
    """A colour map over a range of values."""
    return ScalarMappable(Normalize(low, high if high > low else low + 1), cmap)


def empty_key(rows: pd.DataFrame, value: str) -> list[Patch]:
    """The legend's entry for a heatmap's hatching, if any shows."""
    label = EMPTY.get(value, "no value")
    return [Patch(label=label, linewidth=0.5, **HATCHED)] if rows[value].isna().any() else []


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
