"""The parts that figures are made of."""

from collections.abc import Sequence
from string import ascii_lowercase
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Colormap, Normalize
from matplotlib.figure import Figure, FigureBase
from matplotlib.lines import Line2D
from matplotlib.ticker import LogLocator, NullFormatter, ScalarFormatter

from percotrace.plots.labels import axis_label, describe
from percotrace.plots.palette import INK
from percotrace.plots.style import StyledFigure
from percotrace.processes import quantity_of

PAGE, COLUMN = 7.0, 3.6  # inches
ERROR_BAR = 2  # standard errors
BAND = 0.18  # opacity
HALO: dict[str, Any] = {"linewidth": 7, "alpha": 0.25, "solid_capstyle": "butt", "zorder": 1}
NOTE: dict[str, Any] = {"fontsize": 7, "color": "#555555"}


def panels(
    rows: int, columns: int, size: tuple[float, float], **options: Any
) -> tuple[Figure, Any]:
    """A figure, and its axes by [row, column]. Several panels get letters."""
    figure = StyledFigure(figsize=size)
    axes = figure.subplots(rows, columns, squeeze=False, **options)
    letter(list(axes.flat))
    return figure, axes


def letter(axes: Sequence[Axes]) -> None:
    """(a), (b) and so on, if there are several."""
    for name, ax in zip(ascii_lowercase, axes if len(axes) > 1 else (), strict=False):
        ax.set_title(f"({name})", loc="left", fontweight="bold")


def name_axes(ax: Axes, x: str | None, y: str | None, title: str = "") -> None:
    """Label the axes after columns."""
    ax.set(xlabel=axis_label(x) if x else "", ylabel=axis_label(y) if y else "")
    ax.set_title(title)


def flags_in(rows: pd.DataFrame) -> list[str]:
    """The flags that are set in any of the rows."""
    names = [flag.name for flag in quantity_of(rows.columns).flags]
    return [name for name in names if name in rows and rows[name].eq(True).any()]


def flag_labels(rows: pd.DataFrame) -> list[str]:
    """Those flags, each with what it means."""
    flags = [describe(name, quantity_of(rows.columns)) for name in flags_in(rows)]
    return [f"{flag.label}: {flag.meaning}" for flag in flags]


def line(ax: Axes, rows: pd.DataFrame, x: str, y: str, color: Any, **style: Any) -> None:
    """A theory's curve, with a halo where its rows are flagged."""
    if len(rows):
        rows = rows.sort_values(x)
        ax.plot(rows[x], rows[y], color=color, **style)
        halo(ax, rows, x, y, color)


def halo(
    ax: Axes, rows: pd.DataFrame, x: str, y: str, color: Any, joined: bool = True, **style: Any
) -> None:
    """Behind the stretches of a curve whose rows are flagged."""
    style |= HALO | {"color": color}
    for flag in flags_in(rows):
        values = rows[y].where(rows[flag].eq(True) & np.isfinite(rows[y]))
        lone = (values.shift(1).isna() & values.shift(-1).isna()) | (not joined)
        if joined:
            ax.plot(rows[x], values, **style)
        ax.plot(rows[x][lone], values[lone], "o", markersize=11, markeredgewidth=0, **style)


def halo_key(rows: pd.DataFrame, color: Any = INK) -> list[Line2D]:
    """The legend's entry for halos, if any show."""
    return [key(label, color, **HALO) for label in flag_labels(rows)]


def marks(
    ax: Axes, rows: pd.DataFrame, x: str, y: str, color: Any, marker: str, **style: Any
) -> None:
    """Simulated means, with their error bars."""
    if len(rows):
        rows = rows.sort_values(x)
        style = {"linestyle": "none", "elinewidth": 0.7, "zorder": 3, **style}
        ax.errorbar(rows[x], rows[y], errors(rows, y), color=color, marker=marker, **style)


def dots(count: int) -> dict[str, Any]:
    """The style of a cloud of so many."""
    size = float(np.clip(30 / np.sqrt(count), 1.7, 3.6))
    return {"markersize": size, "markeredgewidth": 0, "alpha": 0.6, "rasterized": count > 500}


def errors(rows: pd.DataFrame, name: str) -> pd.Series | None:
    """Half the length of a column's error bars, if it has any."""
    if f"{name}_se" in rows and rows[f"{name}_se"].notna().any():
        return ERROR_BAR * rows[f"{name}_se"].fillna(0)
    return None


def span(rows: pd.DataFrame, name: str) -> tuple[pd.Series, pd.Series] | None:
    """The ends of a column's intervals, or else of its error bars."""
    if f"{name}_low" in rows and f"{name}_high" in rows:
        return rows[f"{name}_low"], rows[f"{name}_high"]
    error = errors(rows, name)
    return None if error is None else (rows[name] - error, rows[name] + error)


def bars(rows: pd.DataFrame, name: str) -> np.ndarray | None:
    """Those as Matplotlib takes them: the lengths below and above."""
    ends = span(rows, name)
    return None if ends is None else np.abs([rows[name] - end for end in ends])


def key(label: str, color: Any = INK, **style: Any) -> Line2D:
    """An entry for the legend."""
    return Line2D([], [], label=label, color=color, **style)


def marks_key(rows: pd.DataFrame) -> list[Line2D]:
    """The legend's entry for simulated rows, if there are any."""
    if not len(rows):
        return []
    first = rows.iloc[0]
    label = (
        f"marks: simulation ({first.replicates:.0f} graphs, $n$ = {first.n:,.0f}), ±{ERROR_BAR} SE"
    )
    return [key(label, marker="o", linestyle="none")]


def legend(
    figure: FigureBase, entries: Sequence[Any], columns: int, note: str = "", **style: Any
) -> None:
    """Below the panels, where it cannot hide data."""
    if entries or note:
        labels = [entry.get_label() for entry in entries]
        style |= {"loc": "outside lower center", "ncols": columns, "title": note}
        figure.legend(entries, labels, **style).get_title().set(**NOTE)


def color_scale(cmap: Colormap | str, low: float, high: float) -> ScalarMappable:
    """A colour map over a range of values."""
    return ScalarMappable(Normalize(low, high if high > low else low + 1), cmap)


def group_thousands(ax: Axes) -> None:
    """Write 1,500,000, and not 1.5 under a small 1e6."""
    for axis in (ax.xaxis, ax.yaxis):
        if isinstance(axis.get_major_formatter(), ScalarFormatter):
            axis.set_major_formatter("{x:,.12g}")


def is_crowded(column: pd.Series) -> bool:
    """Whether values crowd at the low end of a wide span, as those of a log range do."""
    values = np.sort(column[(column > 0) & np.isfinite(column)].unique())
    return len(values) > 2 and values[-1] >= 50 * values[0] and np.median(values) < values[-1] / 4


def set_scale(ax: Axes, axis: str, column: pd.Series, scale: str | None) -> None:
    """A parameter's axis. Unless told otherwise, it is logarithmic where its values crowd."""
    if (column > 0).any() and (scale == "log" or (scale is None and is_crowded(column))):
        setter = ax.set_xscale if axis == "x" else ax.set_yscale
        if (column <= 0).any():
            setter("symlog", linthresh=column[column > 0].min(), linscale=0.5)
        else:
            setter("log")
            if column.min() >= 0.01 and column.max() <= min(100 * column.min(), 1000):
                # Powers of ten alone would leave so short an axis nearly bare.
                getattr(ax, f"{axis}axis").set(
                    major_locator=LogLocator(subs=(1, 2, 5)),
                    major_formatter="{x:g}",
                    minor_formatter=NullFormatter(),
                )
    elif (column.dropna() % 1 == 0).all():
        ax.locator_params(axis, integer=True)  # type: ignore[arg-type]
