"""The plot of any table: curves, a heatmap or a ranking, in as many panels as it takes."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from percotrace.base.errors import InputError
from percotrace.base.values import Problem
from percotrace.plots import tidy
from percotrace.plots.frame import MOST_PANELS
from percotrace.plots.layout import Layout, choose_layout
from percotrace.plots.marking import typed
from percotrace.plots.options import Options, read_options
from percotrace.plots.pages import curves_page, heatmaps_page, people_page, tornado_page
from percotrace.plots.population import in_people, shares_among
from percotrace.plots.series import SIMULATED, numbered
from percotrace.plots.style import TURN, styled
from percotrace.plots.summaries import (
    PARAMETER,
    PRCC,
    STAYS,
    band_words,
    closed,
    notes_on,
    quantity_shown,
    wants_bands,
)
from percotrace.processes import quantity_of
from percotrace.sweeps.declarations import METHOD, REPLICATE, Quantity
from percotrace.sweeps.points import drawn_columns
from percotrace.sweeps.summaries import intervals

LEVEL = 0.9  # the share of runs within a band
RECORDS = ("asked", "uncertain", "interval", "crossing", "sensitivity")  # in a table's attrs


def sweep_plot(table: pd.DataFrame, options: Options, ax: Any = None) -> Figure:
    """Draw a table as the options say, into any axes given. A mistake raises a Problem."""
    options = read_options(options)
    if ax is not None:
        options["ax"] = _own_axes(ax, options)
    table, layout = arrange(table, options)
    with Problem.under("mark"):
        mark = typed(options.get("mark", {}), table)
    # What all rows share is in the title already.
    options["mark"] = {
        name: value
        for name, value in mark.items()
        if name in (*layout.x, layout.y) or table[name].nunique(dropna=False) > 1
    }
    if "population" in options:
        table, layout = _counted(table, layout, options)
    key = layout.quantity.key
    people = key and key.dtype is str and key.name in (layout.along, *layout.x)
    page = heatmaps_page if layout.y else people_page if people else curves_page
    if layout.quantity.shown == PRCC and layout.x == (PARAMETER,):
        page = tornado_page
    with styled() if ax is None else TURN:
        return page(table, layout, options)


def _own_axes(given: Any, options: Options) -> list[Axes]:
    axes = list(np.ravel(given))
    if not axes or not all(isinstance(ax, Axes) for ax in axes):
        raise Problem("give Matplotlib axes, as from `figure, ax = plt.subplots()`.", "ax")
    if "size" in options:
        raise Problem("your own axes have their size. Set it with figsize in plt.subplots.", "size")
    return axes


def _counted(
    table: pd.DataFrame, layout: Layout, options: dict[str, Any]
) -> tuple[pd.DataFrame, Layout]:
    """With shares as people. The option is dropped if the plot shows no share."""
    people, shares = options["population"], shares_among(table, layout.quantity)
    if not {*shares} & {*layout.drawn, *layout.shared}:
        del options["population"]
    on_x = ["_x"] * (layout.continuous and layout.x[0] in shares)
    table = table.assign(**{name: table[name] * people for name in (*shares, *on_x)})

    def scaled(setting: Options) -> dict[str, Any]:
        return {key: value * people if key in shares else value for key, value in setting.items()}

    options["mark"] = scaled(options["mark"])
    return table, replace(layout, quantity=in_people(layout.quantity), shared=scaled(layout.shared))


def arrange(table: pd.DataFrame, options: Options) -> tuple[pd.DataFrame, Layout]:
    """The layout, and the rows to draw, each with its `_x`, `_color` and `_panel`."""
    if not len(table):
        raise InputError("table: it has no rows. If it was filtered, loosen the filter.")
    if not table.columns.is_unique:
        raise InputError("table: two columns have one name. Join tables by rows, with pd.concat.")
    records = {key: value for key, value in table.attrs.items() if key in RECORDS}
    quantity, source = quantity_shown(table, options), quantity_of(map(str, table.columns))
    used = [options.get("x", ""), options.get("color", ""), *options.get("panels", [])]
    table = tidy.without_comments(tidy.tidy(table, quantity), quantity, used)
    table = tidy.whole_courses(table, quantity)
    table.attrs = records
    if tidy.SAMPLE in table:
        table.attrs["uncertain"] = drawn_columns(table, source)
    notes = notes_on(table, source)
    if wants_bands(table, quantity, options):
        table = intervals(table, LEVEL, source)
    if quantity.shown == PRCC and "x" not in options and _has_few_points(table, quantity):
        options = {**options, "x": PARAMETER}
    layout = choose_layout(table, quantity, options)
    band = ""
    for name in [name for name in layout.results if {f"{name}_low", f"{name}_high"} <= {*table}]:
        band = band_words(table.attrs, quantity)
        table, cut = closed(table, name, quantity)
        notes += ["Some intervals go on beyond the values shown."] * (cut and not layout.y)
    layout = replace(layout, band=band, notes=tuple(dict.fromkeys(notes)))
    table = _with_results(table, layout)
    alone = [each[0] for each in layout.panels if len(each) == 1]
    for name in (*layout.x * layout.continuous, layout.y or "", *alone):
        # On a heatmap or in a panel, a value of another network's law would be an invention.
        level_line = name in layout.x and not layout.y and name not in layout.results
        if name and (tidy.is_partial(name) or (level_line and tidy.can_repeat(name, quantity))):
            table = tidy.repeat_over(table, name)
    rises = records.get("crossing", {}).get("rises")
    table = table.assign(
        _x=table[layout.x[0]] if layout.continuous else numbered(table, layout.x),
        # The crossing of a rising curve that stays above its level lies before the range.
        _under=table.get(STAYS, "") == {True: "above", False: "below"}.get(rises, "unknown"),
        _color=numbered(table, layout.color),
        _panel=tidy.groups(table, [name for each in layout.panels for name in each]),
    )
    return _distinct(table, layout), layout


def _has_few_points(table: pd.DataFrame, quantity: Quantity) -> bool:
    """Along an axis of many values, such as the day, sensitivities are curves and no tornado."""
    settings = [name for name in tidy.settings_of(table, quantity) if name != PARAMETER]
    return all(table[name].nunique() <= MOST_PANELS for name in settings)


def _with_results(table: pd.DataFrame, layout: Layout) -> pd.DataFrame:
    """A theory has no place in the plot of what only a simulation gives."""
    only = {result.name for result in layout.quantity.results if result.simulated_only}
    simulated = table[METHOD.name].isin(SIMULATED)
    lacking = set(layout.results) <= only or layout.x[0] in only
    return table[simulated] if lacking and simulated.any() else table


def _distinct(table: pd.DataFrame, layout: Layout) -> pd.DataFrame:
    """Joined tables may repeat a point. They must then agree on it."""
    if layout.y and REPLICATE.name in table:  # A cell shows the mean of its replicates.
        cells = ["_panel", "_x", layout.y]
        means = table.groupby(cells, dropna=False)[layout.results].transform("mean")
        table = table.assign(**means).drop_duplicates(cells)
    key = layout.quantity.key
    others = (layout.y, layout.along, METHOD.name, *tidy.RUNS, key and key.name)
    place = ["_color", "_panel", *(name for name in dict.fromkeys(others) if name in table)]
    if layout.x[0] not in {result.name for result in layout.quantity.results}:
        place.append("_x")
    if not table.duplicated(place).any():
        return table
    points = table.groupby(place, dropna=False, sort=False)
    low, high = points[layout.results].min(), points[layout.results].max()
    if (high - low > 1e-9).any(axis=None):
        raise InputError(
            "table: some rows have the same settings but different results. Keep the columns "
            "that tell them apart, or add one, as in table.assign(scenario='first')."
        )
    return points.first().reset_index()
