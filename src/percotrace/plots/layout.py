"""Choosing a plot from what varies in a table. Every column that varies gets a role."""

import math
from dataclasses import dataclass
from typing import Any

import pandas as pd

from percotrace.base.errors import InputError
from percotrace.plots.labels import declared
from percotrace.plots.options import Options, check_options
from percotrace.plots.rows import is_partial, setting_columns
from percotrace.plots.tidy import can_repeat, count, determined, holds_numbers, settings_of
from percotrace.sweeps.declarations import METHOD, NETWORK, REPLICATE, Key, N, Quantity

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

    @property
    def drawn(self) -> list[str]:
        """The columns that have a role."""
        roles = (self.x, self.results, (self.y, self.along), self.color, *self.panels)
        return [name for role in roles for name in role if name]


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
    varying = _varying(table, quantity, settings, named)

    axes = _possible_axes(table, quantity, [name for name in varying if name not in named], heatmap)
    scattered = x in results and REPLICATE.name in varying
    along = axes.pop(0) if x in results and axes and not scattered else None
    x = x or (axes.pop(0) if axes else None)
    if y is None and _is_continuous(table, x):
        axes = [name for name in axes if holds_numbers(table[name])]
        whole = [name for name in axes if table[name].notna().all()]
        crowded = whole and table[whole[0]].nunique() > MOST_CURVES and table[x].notna().all()
        if heatmap or (crowded and not (ys or color or _is(x, Key, quantity) or x in results)):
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
        bool(y) or x in results or (_is_continuous(table, x) and not in_strips),
        shown or [default or next((name for name in results if name != x), results[0])],
        y,
        colored,
        panels,
        along,
        scattered,
        _shared(table, quantity, [name for name in settings if name not in (*named, x)]),
    )


def _is(name: str | None, kind: type, quantity: Quantity) -> bool:
    return name is not None and isinstance(declared(name, quantity), kind)


def _has(name: str, quality: str, quantity: Quantity) -> Any:
    return getattr(declared(name, quantity), quality, None)


def _settings_and_results(
    table: pd.DataFrame, quantity: Quantity, options: Options
) -> tuple[list[str], list[str]]:
    """A user's own column of numbers is a result, unless it is needed or used as a setting."""
    gains = [result.gain for result in quantity.results if result.gain]
    results = [result.name for result in (*quantity.results, *gains) if result.name in table]
    settings = settings_of(table, quantity)
    for name in [name for name in setting_columns(table) if name not in settings]:
        colors_curves = name == options.get("color") and not set(options.get("y", [])) & {*settings}
        (settings if colors_curves or name in options.get("panels", []) else results).append(name)
    if not any(declared(name) or name in options.get("y", []) for name in results):
        raise InputError("table: it has no result to draw. Give a table that percotrace made.")
    return settings, results


def _varying(
    table: pd.DataFrame, quantity: Quantity, settings: list[str], named: list[str]
) -> list[str]:
    """The settings that vary in their own right, and do not just follow from others."""
    varying = [name for name in settings if table[name].nunique(dropna=name == N.name) > 1]
    if quantity.key and quantity.key.dtype is str and quantity.key.name in settings:
        varying = list(dict.fromkeys([*varying, quantity.key.name]))
    own = [name for name in varying if declared(name, quantity) is None]
    follows = [name for name in varying if _has(name, "follows", quantity)]
    # Of two that set each other, the one that was given has the fewer and the rounder values.
    follows.sort(key=lambda name: (table[name].nunique(), _digits(table[name])), reverse=True)
    for name in dict.fromkeys([*follows, *varying]):
        rest = [other for other in varying if other != name]
        if name in (*named, *own, METHOD.name) or _is(name, Key, quantity):
            continue
        of_network = can_repeat(name, quantity) and name != NETWORK.name and NETWORK.name in rest
        if (
            (own and determined(table, name, own))
            or (name in follows and determined(table, name, rest))
            or (of_network and determined(table.dropna(subset=name), name, [NETWORK.name])
                and not _has(name, "only_with", quantity))
        ):  # fmt: skip
            varying.remove(name)
    return varying


def _digits(column: pd.Series) -> int:
    return max(len(f"{value:.12g}") if math.isfinite(value) else 99 for value in column.unique())


def _possible_axes(
    table: pd.DataFrame, quantity: Quantity, names: list[str], heatmap: bool
) -> list[str]:
    """The columns that could be an axis of their own, the best first."""

    def suits(name: str) -> bool:
        if _is(name, Key, quantity):
            return name != REPLICATE.name and (holds_numbers(table[name]) or not heatmap)
        least = NATURAL_POINTS if _has(name, "only_with", quantity) else FEWEST_POINTS
        if table[name].notna().all():
            return holds_numbers(table[name]) and (
                heatmap or table[name].nunique() >= FEWEST_POINTS
            )
        numbers = holds_numbers(table[name]) and table[name].nunique() >= least
        return numbers and can_repeat(name, quantity)

    def preference(name: str) -> tuple[bool, bool, int]:
        points = table[name].nunique()
        natural = bool(_has(name, "fastest", quantity)) and points >= NATURAL_POINTS
        return _is(name, Key, quantity), natural, points

    return sorted(filter(suits, names), key=preference, reverse=True)


def _is_continuous(table: pd.DataFrame, name: str | None) -> bool:
    if name is None or not holds_numbers(table[name]) or table[name].isna().all():
        return False
    # A null that is a value, such as no limit, has no place among numbers.
    return not (table[name].isna().any() and getattr(declared(name), "nullable", False))


def _dimensions(table: pd.DataFrame, quantity: Quantity, names: list[str]) -> list[Dimension]:
    """Bundle the columns that belong to another, or that only ever change together."""
    bundles: list[list[str]] = []
    for name in names:
        if name == REPLICATE.name:
            continue
        owner = (_has(name, "only_with", quantity) or [None])[0]
        if can_repeat(name, quantity) and not is_partial(name) and table[name].isna().any():
            owner = NETWORK.name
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
    if declared(dimension[0], quantity) is None:
        return 2
    return any(_has(name, "measure", quantity) for name in dimension)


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


def _shared(table: pd.DataFrame, quantity: Quantity, names: list[str]) -> dict[str, Any]:
    """What holds for every row, and is worth saying."""
    same = [name for name in names if table[name].nunique(dropna=False) == 1]
    shared = {name: table[name].iloc[0] for name in same if name not in (METHOD.name, N.name)}
    shared = {
        name: value
        for name, value in shared.items()
        if not pd.isna(value) and value != _has(name, "default", quantity)
    }
    filled = [name for name in names if _has(name, "follows", quantity)]
    reals = [name for name in filled if _has(name, "dtype", quantity) is float]
    given = min(reals, key=lambda name: _digits(table[name]), default=None)
    # A choice that has a parameter of its own makes no difference where that is null.
    idle = [_has(name, "only_with", quantity) for name in names if table[name].isna().all()]
    return {
        name: value
        for name, value in shared.items()
        if (name == given or name not in reals) and (name, value) not in idle
    }
