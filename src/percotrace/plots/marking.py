"""Pointing out one setting in a plot."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from percotrace.base.values import Flag
from percotrace.plots.labels import value_label
from percotrace.plots.layout import Layout
from percotrace.plots.palette import INK
from percotrace.plots.series import is_simulated
from percotrace.sweeps.declarations import METHOD
from percotrace.sweeps.points import holds_numbers

RING: dict[str, Any] = {"marker": "o", "markersize": 8, "mec": INK, "mew": 1.4, "linestyle": "none"}
RULE: dict[str, Any] = {"color": INK, "linewidth": 0.8, "linestyle": ":"}


def typed(mark: Mapping[str, Any], table: pd.DataFrame) -> dict[str, Any]:
    """With values as the table holds them, though a command gives text."""

    def value(column: pd.Series, given: Any) -> Any:
        if given is None:
            return np.nan
        if holds_numbers(column):
            return float(given)
        return Flag().read(given) if pd.api.types.is_bool_dtype(column) else str(given)

    return {name: value(table[name], given) for name, given in mark.items()}


def _agreeing(rows: pd.DataFrame, setting: Mapping[str, Any]) -> pd.DataFrame:
    for name, value in setting.items():
        if pd.isna(value):
            rows = rows[rows[name].isna()]
        elif isinstance(value, float):
            rows = rows[np.isclose(rows[name], value)]
        else:
            rows = rows[rows[name] == value]
    return rows


def draw_mark(
    ax: Axes, rows: pd.DataFrame, layout: Layout, result: str, mark: Mapping[str, Any]
) -> list[str]:
    """A ring at the setting, or a rule if that leaves an axis open. Gives a note that says so."""
    axes = [layout.along or layout.x[0], layout.y] if layout.continuous else []
    place = {name: mark[name] for name in axes if name and not pd.isna(mark.get(name))}
    of_panel = [name for each in layout.panels for name in each if name in mark]
    here = len(_agreeing(rows, {name: mark[name] for name in of_panel}))
    if not here or not mark or (axes and not place):
        return []
    rows = _agreeing(rows, {name: value for name, value in mark.items() if name not in place})
    labels = (value_label(name, value, layout.quantity) for name, value in mark.items())
    label = ", ".join(filter(None, labels))
    if layout.y and len(place) == 2:
        ax.plot(*place.values(), mfc="white", zorder=5, **RING)
        return [f"Ring: {label}."]
    if layout.y:
        (ax.axhline if layout.y in place else ax.axvline)(*place.values(), **RULE)
        return [f"Dotted line: {label}."]
    points = rows.groupby(["_x", "_color"])[result].mean().reset_index()
    if place:
        ((name, value),) = place.items()
        if not layout.along:
            ax.axvline(value, zorder=1, **RULE)
        points = pd.DataFrame(_on_curves(rows, name, value, result), columns=["_x", result])
    if not layout.continuous:
        for x in points._x.unique():
            ax.axvspan(x - 0.45, x + 0.45, color="#EEEEEE", zorder=0, linewidth=0)
        return [f"Shaded: {label}."]
    ax.plot(points._x, points[result], mfc="none", zorder=5, **RING)
    return [f"{'Dotted line' if points.empty else 'Ring'}: {label}."]


def _on_curves(rows: pd.DataFrame, along: str, value: float, result: str) -> list[list[float]]:
    """Where each colour's curve passes the value. A theory goes before a simulation."""
    points = []
    for _, colored in rows.groupby("_color"):
        chosen = min((each for _, each in colored.groupby(METHOD.name)), key=is_simulated)
        curve = chosen.groupby(along)[["_x", result]].mean()
        if curve.index[0] <= value <= curve.index[-1]:
            points.append([float(np.interp(value, curve.index, curve[name])) for name in curve])
    return points
