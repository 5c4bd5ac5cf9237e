"""Choosing a plot from what varies in a table. Every column that varies gets a role."""

import math
from dataclasses import dataclass
from typing import Any

import pandas as pd

from percotrace.base.errors import InputError
from percotrace.plots.labels import declared
from percotrace.plots.options import Options, check_options
from percotrace.plots.rows import is_partial, setting_columns
from percotrace.plots.tidy import RUNS, SCENARIO, can_repeat, count, is_drawn, settings_of
from percotrace.plots.varying import (
    derived,
    is_a,
    is_a_name,
    is_crossed,
    pinned_in,
    quality,
    shared_among,
    values_by_scenario,
    varying_among,
)
from percotrace.sweeps.declarations import METHOD, NETWORK, REPLICATE, Key, Quantity
from percotrace.sweeps.points import holds_numbers

MOST_CURVES = 8  # A second axis with more values than this makes a heatmap.
FEWEST_POINTS = 3  # Fewer values stand side by side, since a line would invent what lies between.
NATURAL_POINTS = 5  # With so many, the parameter that varies fastest is x.
FEW = 6  # Curves or panels that can be compared at a glance.

# Columns that vary together, such as a timing and its own parameter, share a role.
Dimension = tuple[str, ...]


@dataclass(frozen=True)
class Layout:
    """`y` is set for a heatmap, and `color` for curves. Methods differ in line style."""

    quantity: Quantity
    x: Dimension
    continuous: bool  # whether x is an axis of numbers
    results: list[str]
    y: str | None
    color: Dimension
    panels: list[Dimension]
    along: str | None  # where x is a result, the parameter that a curve follows
    scattered: bool  # whether x differs from run to run, so that the rows are a cloud
    shared: dict[str, Any]
    pinned: dict[str, set[str]]  # for a column, the scenarios whose name stands for its value
    band: str = ""  # what the intervals round the results are, if they have any
    notes: tuple[str, ...] = ()  # for the footer

    @property
    def drawn(self) -> list[str]:
        """The columns that have a role."""
        roles = (self.x, self.results, (self.y, self.along), self.color, *self.panels)
        return [name for role in roles for name in role if name]

    def in_strips(self, rows: pd.DataFrame) -> bool:
        """Whether each point's replicates are dots above one another."""
        free = REPLICATE.name in rows and not {*RUNS} & {*self.x, *self.color}
        return free and not (self.scattered or self.quantity.key)


def choose_layout(table: pd.DataFrame, quantity: Quantity, options: Options) -> Layout:
    """Fill in what the options leave open."""
    settings, results = _settings_and_results(table, quantity, options)
    check_options(options, {name: holds_numbers(table[name]) for name in settings}, results)
    x, color, ys = options.get("x"), options.get("color"), options.get("y", [])
    shown = [name for name in (*ys, color) if name in results]
    heatmap = color in results or any(name in settings for name in ys)
    y = ys[0] if heatmap and ys else None
    color = color if color in settings else None
    named = [name for name in (x, y, color, *options.get("panels", [])) if name in settings]
    unasked = derived(table, quantity, named)
    settings = [name for name in settings if name not in unasked]
    varying = varying_among(table, quantity, settings, named)

    axes = _possible_axes(table, quantity, [name for name in varying if name not in named], heatmap)
    scattered = bool({*RUNS} & {*varying} - {*named}) and (x in results or is_drawn(table, x))
    along = axes.pop(0) if x in results and axes and not scattered else None
    x = x or (axes.pop(0) if axes else None)
    if y is None and _is_continuous(table, x):
        axes = [name for name in axes if holds_numbers(table[name])]
        whole = [name for name in axes if table[name].notna().all() and is_crossed(table, name)]
        crowded = whole and table[whole[0]].nunique() > MOST_CURVES and table[x].notna().all()
        curves = ys or color or is_a(x, Key, quantity) or along or scattered
        if heatmap or (crowded and not curves):
            y = next(iter(whole or axes * heatmap), None)
    if heatmap and x is None:
        x = next(name for name in settings if holds_numbers(table[name]) and name not in named)
    alone = {x, y, along, *options.get("panels", [])}
    free = _dimensions(table, quantity, [name for name in varying if name not in alone])
    colored = next((each for each in free if color in each), (color,) if color else ())
    free = [each for each in free if each != colored and (y or each != (METHOD.name,))]
    across: Dimension = (x,) if x else _categories(table, quantity, free)
    free = [each for each in free if each != across]
    if y is None and not colored:
        colored = _compared(table, quantity, free)
    panels: list[Dimension] = [(name,) for name in options.get("panels", [])]
    panels += [each for each in free if not set(each) & set(colored)]
    if not (y or colored) and METHOD.name in set(varying) - alone - set(across):
        colored = (METHOD.name,)
    # The dots of replicates need room to fan out.
    in_strips = REPLICATE.name in set(table) - set(named) and count(table, across) <= 2 * FEW
    default = quantity.shown if quantity.shown in results and quantity.shown != x else None
    return Layout(
        quantity,
        across,
        bool(y) or x in results or scattered or (_is_continuous(table, x) and not in_strips),
        shown or [default or next((name for name in results if name != x), results[0])],
        y,
        colored,
        panels,
        along,
        scattered,
        shared_among(table, quantity, [name for name in settings if name not in (*named, x)]),
        {name: pinned_in(table, name) for name in varying if not is_crossed(table, name)},
    )


def _settings_and_results(
    table: pd.DataFrame, quantity: Quantity, options: Options
) -> tuple[list[str], list[str]]:
    """A user's own column of numbers is a result, unless it is needed or used as a setting."""
    gains = [result.gain for result in quantity.results if result.gain]
    results = [result.name for result in (*quantity.results, *gains) if result.name in table]
    settings = settings_of(table, quantity)
    for name in [name for name in setting_columns(table, quantity) if name not in settings]:
        colors_curves = name == options.get("color") and not set(options.get("y", [])) & {*settings}
        (settings if colors_curves or name in options.get("panels", []) else results).append(name)
    if not any(declared(name, quantity) or name in options.get("y", []) for name in results):
        advice = "Give a table that percotrace made. For a saved crossing, name its axis as y."
        raise InputError(f"table: it has no result to draw. {advice}")
    return settings, results


def _possible_axes(
    table: pd.DataFrame, quantity: Quantity, names: list[str], heatmap: bool
) -> list[str]:
    """The columns that could be an axis of their own, the best first."""

    def suits(name: str) -> bool:
        if is_a(name, Key, quantity):
            return name not in RUNS and (holds_numbers(table[name]) or not heatmap)
        least = NATURAL_POINTS if quality(name, "only_with", quantity) else FEWEST_POINTS
        if table[name].notna().all():
            points = values_by_scenario(table, name)
            # A few values in a single scenario are variants of it.
            least = FEWEST_POINTS if (points > 1).mean() > 0.5 else NATURAL_POINTS
            return holds_numbers(table[name]) and (heatmap or points.max() >= least)
        numbers = holds_numbers(table[name]) and table[name].nunique() >= least
        return numbers and can_repeat(name, quantity)

    def preference(name: str) -> tuple[bool, int, bool, int]:
        points, scenarios = table[name].nunique(), (values_by_scenario(table, name) > 1).sum()
        natural = bool(quality(name, "fastest", quantity)) and points >= NATURAL_POINTS
        return is_a(name, Key, quantity), scenarios, natural, points

    return sorted(filter(suits, names), key=preference, reverse=True)


def _is_continuous(table: pd.DataFrame, name: str | None) -> bool:
    if name is None or not holds_numbers(table[name]) or table[name].isna().all():
        return False
    # A null that is a value, such as no limit, has no place among numbers.
    return not (table[name].isna().any() and getattr(declared(name), "nullable", False))


def _dimensions(table: pd.DataFrame, quantity: Quantity, names: list[str]) -> list[Dimension]:
    """Bundle the columns that belong to another, or that only ever change together."""
    bundles: list[list[str]] = []
    for name in sorted(names, key=lambda name: name != SCENARIO):
        if name in RUNS:
            continue
        owner = (quality(name, "only_with", quantity) or [None])[0]
        if can_repeat(name, quantity) and not is_partial(name) and table[name].isna().any():
            owner = NETWORK.name
        if not is_crossed(table, name):
            owner = SCENARIO
        for bundle in bundles:
            if METHOD.name not in (name, *bundle) and (
                owner in bundle
                or count(table, bundle) == count(table, [name]) == count(table, [*bundle, name])
            ):
                bundle.append(name)
                break
        else:
            bundles.append([name])
    return [tuple(bundle) for bundle in bundles]


def _urgency(dimension: Dimension, quantity: Quantity) -> int:
    """What people most want side by side: their own scenarios, and then the measures."""
    if is_a_name(dimension[0], quantity):
        return 2
    return any(quality(name, "measure", quantity) for name in dimension)


def _categories(table: pd.DataFrame, quantity: Quantity, free: list[Dimension]) -> Dimension:
    def preference(each: Dimension) -> tuple[int, int]:
        return count(table, each), -_urgency(each, quantity)

    return max(free, key=preference, default=(METHOD.name,))


def _compared(table: pd.DataFrame, quantity: Quantity, free: list[Dimension]) -> Dimension:
    """The columns that colour the curves."""
    if quantity.key and quantity.key.dtype is str:  # Each network has people of its own.
        free = [each for each in free if NETWORK.name not in each]
    if not free:
        return ()
    counts = {each: count(table, each) for each in free}
    first = max(free, key=lambda each: (_urgency(each, quantity), counts[each]))
    measures = tuple(name for each in free if _urgency(each, quantity) for name in each)
    if _urgency(first, quantity) == 1 and count(table, measures) <= FEW:
        first = measures
    panels = math.prod(counts[each] for each in free if each[0] not in first)
    if panels > FEW and _urgency(first[:1], quantity) < 2 and max(counts.values()) > FEW / 2:
        return max(free, key=counts.__getitem__)
    return first
