"""Figures that set the best case of tracing beside a plan in practice, if the config has one."""

from typing import Any, TypeAlias

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from percotrace.plots import elements as el
from percotrace.plots import heatmaps
from percotrace.plots.labels import axis_label, setting_label, value_label, wrap
from percotrace.plots.palette import BLUE, GREEN, GREY, INK, ORANGE, RED, looks_for
from percotrace.plots.rows import select
from percotrace.study.figures.settings import (
    BEST_CASE,
    IN_PRACTICE,
    cases,
    finish,
    one_setting,
    plans,
    scenario,
)

Practice: TypeAlias = pd.DataFrame | None
DASHES = {False: "--", True: "-"}  # by recursion
MARKED_DAYS = 4  # Every day's mark would hide the lines.
PER = 10_000
IN_TITLES = ("network", "reporting", "coverage", "trace_delay")


def _common(one: dict[str, Any], other: dict[str, Any]) -> list[dict[str, Any]]:
    """What two settings share, and what is each one's own."""
    shared = {name: value for name, value in one.items() if other.get(name) == value}
    return [shared, *({k: v for k, v in each.items() if k not in shared} for each in (one, other))]


def _recursion_keys(rows: pd.DataFrame) -> list[Any]:
    return [
        el.key(value_label("recursive", each), linestyle=DASHES[each])
        for each in rows.recursive.unique()
    ]


def _span(values: pd.Series) -> tuple[float, float] | None:
    return (values.min(), values.max()) if values.nunique() > 1 else None


def reproduction_map(table: pd.DataFrame, practice: Practice) -> Figure:
    """R_eff over coverage and delay."""
    free = ("coverage", "trace_delay", "recursive")
    parts, setting, note = cases(table, scenario(practice, "speed"), *free)
    maps = [
        (case, on, rows) for case, part in parts.items() for on, rows in part.groupby("recursive")
    ]
    figure, axes = el.panels(1, len(maps), (el.PAGE + 1.4, 4.1), sharey=True)
    shown = pd.concat(parts.values())
    scale = heatmaps.scale_for(shown.R_eff, None)
    for ax, (case, recursive, rows) in zip(axes[0], maps, strict=True):
        heatmaps.heatmap(ax, rows, "coverage", "trace_delay", "R_eff", scale)
        levels = (0.5, 0.8, 1.2, 1.4) if case == BEST_CASE else (1.6, 1.7, 1.8, 1.9)
        heatmaps.contours(ax, rows, "coverage", "trace_delay", "R_eff", levels)
        title = f"{case}\n{value_label('recursive', recursive)}\nlowest: {rows.R_eff.min():.2f}"
        y = "trace_delay" if ax is axes[0, 0] else None
        el.name_axes(ax, "coverage", y, title)
        # Grids of different steps end at different edges.
        ax.set(xlim=_span(shown.coverage), ylim=_span(shown.trace_delay))
    figure.colorbar(scale, ax=axes, label=axis_label("R_eff"), pad=0.02)
    return finish(figure, setting, heatmaps.keys(shown, "R_eff"), note)


def containment_chance(table: pd.DataFrame, practice: Practice) -> Figure:
    """The chance of containment against coverage."""
    parts, setting, note = cases(table, practice, "R0", "pi", "coverage", "initial_cases")
    shown = pd.concat(parts.values())
    looks, starts = looks_for(shown.R0), sorted(shown.initial_cases.unique())
    size = (el.PAGE + 0.6, 1.2 + 2.2 * len(parts))
    figure, axes = el.panels(len(parts), len(starts), size, sharex=True, sharey=True)
    for row, (case, rows) in zip(axes, parts.items(), strict=True):
        for ax, first in zip(row, starts, strict=True):
            for R0, color, marker in looks:
                curve = select(rows, R0=R0, initial_cases=first)
                el.marks(ax, curve, "coverage", "contained", color, marker, linestyle="-", lw=0.9)
            title = f"{case}\n{first} first case{'s' * bool(first > 1)}"
            el.name_axes(ax, "coverage", "contained", title)
            ax.set(ylim=(-0.03, 1.03), xmargin=0.04)
            ax.label_outer()
    counts = " or ".join(f"{rows.replicates.iloc[0]:,} ({case})" for case, rows in parts.items())
    note += (
        f"Contained: fewer than {setting.pop('case_limit'):,} cases among {shown.n.iloc[0]:,} "
        f"people. Each mark is {counts} simulated outbreaks, ±{el.ERROR_BAR} standard errors."
    )
    entries = [el.key(value_label("R0", R0), color, marker=marker) for R0, color, marker in looks]
    return finish(figure, setting, entries, note)


def daily_incidence(table: pd.DataFrame, practice: Practice) -> Figure:
    """New cases a day under four plans, on a linear and on a logarithmic scale."""
    parts, setting, note = cases(table, practice, "reporting", "coverage", "recursive", "day")
    size = (el.PAGE + 0.6, 1.4 + 2.3 * len(parts))
    figure, axes = el.panels(len(parts), 2, size, sharey="col")
    entries = {}
    for row, (case, part) in zip(axes, parts.items(), strict=True):
        looks = zip(plans(part).items(), (INK, RED, BLUE, GREEN), "os^D", strict=True)
        for (label, rows), color, marker in looks:
            rows = rows[rows.day > 0]
            exact, means = select(rows, method="exact"), select(rows, method="simulation")
            for ax in row:
                el.line(ax, exact, "day", "incidence", color, linewidth=1)
                marked = means[means.day % MARKED_DAYS == 0]
                style = {"markersize": 2.4, "linestyle": "none" if len(exact) else ":", "lw": 0.8}
                el.marks(ax, marked, "day", "incidence", color, marker, **style)
            if len(rows):
                entries[label] = el.key(label, color, marker=marker)
        el.name_axes(row[0], "day", "incidence", case)
        el.name_axes(row[1], "day", None, f"{case}, on a logarithmic scale")
    highest = max(table.incidence.max(), 1e-9)
    axes[0, 1].set(yscale="log", ylim=(highest / 3000, highest * 1.5))
    keys = [el.key("solid lines: exact theory"), *_marks_keys(parts)]
    return finish(figure, setting, [*entries.values(), *keys], note, columns=2)


def _marks_keys(parts: dict[str, pd.DataFrame]) -> list[Any]:
    return [
        el.key(f"{key.get_label()}, {case}", marker="o", linestyle="none")
        for case, rows in parts.items()
        for key in el.marks_key(select(rows, method="simulation"))
    ]


def tracing_direction(directions: pd.DataFrame, apps: pd.DataFrame, practice: Practice) -> Figure:
    """R_eff by direction, as contacts grow uneven or tracers look further back, and by app."""
    sides = [
        (BEST_CASE, directions, "exponent", "direction"),
        (BEST_CASE, apps, "app_share", "coverage"),
    ]
    windows, by_app = scenario(practice, "window"), scenario(practice, "app")
    _, shared, note = cases(apps, by_app, "app_share", "coverage", "recursive")
    if windows is not None and by_app is not None:
        note += "Panel (c) varies the window, and its network is not that of (a)."
        sides += [
            (IN_PRACTICE, windows, "window", "direction"),
            (IN_PRACTICE, by_app, "app_share", "coverage"),
        ]
    size = (el.PAGE + 0.6, 1.1 + 1.45 * len(sides))
    figure, axes = el.panels(len(sides) // 2, 2, size, sharey=True)
    for ax, (case, table, x, split) in zip(axes.flat, sides, strict=True):
        table, setting = one_setting(table, x, split, "recursive")
        colors = {"forward": ORANGE, "backward": BLUE, "both": INK}
        entries = []
        for value, color in zip(table[split].unique(), (RED, GREEN, GREY), strict=False):
            color = colors.get(value, color)
            for recursive, rows in select(table, **{split: value}).groupby("recursive"):
                if x in rows:
                    el.line(ax, rows, x, "R_eff", color, linestyle=DASHES[recursive])
            entries.append(el.key(value_label(split, value), color))
        if x == "exponent":
            del setting["network"]  # The axis describes it.
        own = {name: value for name, value in setting.items() if name in IN_TITLES}
        y = "R_eff" if ax in axes[:, 0] else None
        el.name_axes(ax, x, y, f"{case}\n{wrap(setting_label(own), 3.2)}")
        ax.legend(handles=entries, loc="lower left")
    for ax in axes.flat:
        ax.axhline(1, color=GREY, linewidth=0.7, zorder=0)
        ax.set_ylim(bottom=0)
    axes[0, 0].set_xlabel("exponent of a power law of contacts:\nmore uneven to the right")
    axes[0, 0].invert_xaxis()
    keys = [*_recursion_keys(directions), el.key(value_label("R_eff", 1), GREY, linewidth=0.7)]
    rest = {name: value for name, value in shared.items() if name not in IN_TITLES}
    return finish(figure, rest, keys + el.halo_key(directions), note)


def tracing_cost(costs: pd.DataFrame, capacities: pd.DataFrame, practice: Practice) -> Figure:
    """Infections averted against days in quarantine, and against capacity."""
    free = ("coverage", "quarantine", "recursive")
    parts, by_cost, note = cases(costs, scenario(practice, "coverage"), *free)
    capacities, by_capacity = one_setting(capacities, "capacity", "recursive")
    shared, by_cost, by_capacity = _common(by_cost, by_capacity)
    figure, axes = el.panels(1, len(parts) + 1, (el.PAGE + 1.4, 4.4), sharey=True)
    best, limits, *others = axes[0]
    looks = looks_for(pd.concat(parts.values()).quarantine)
    for ax, (case, part) in zip((best, *others), parts.items(), strict=True):
        for days, color, marker in looks:
            for recursive, rows in select(part, quarantine=days).groupby("recursive"):
                rows = rows.sort_values("coverage")
                ax.errorbar(
                    rows.quarantine_days, rows.averted,
                    el.errors(rows, "averted"), el.errors(rows, "quarantine_days"),
                    color=color, linestyle=DASHES[recursive], linewidth=0.9, elinewidth=0.6,
                    marker=marker, mfc=color if recursive else "white",
                )  # fmt: skip
                if days == part.quarantine.max() and recursive == part.recursive.min():
                    _label_coverage(ax, rows)
        title = setting_label(by_cost) or "as coverage rises"
        el.name_axes(ax, "quarantine_days", "averted" if ax is best else None, f"{case}\n{title}")
    for ax in others:
        ax.sharex(best)
    alone = (
        f"{(rows.infected + rows.averted).iloc[0]:.2f} ({case})" for case, rows in parts.items()
    )
    note += f"Isolation alone leaves a share infected of {' or '.join(alone)}."

    color, marker = next(
        (look[1:] for look in looks if look[0] == capacities.quarantine.max()), (INK, "o")
    )
    for recursive, rows in capacities.groupby("recursive"):
        limited = rows.dropna(subset="capacity").assign(capacity=PER * rows.capacity)
        style = {"linestyle": DASHES[recursive], "lw": 0.9, "mfc": color if recursive else "white"}
        el.marks(limits, limited, "capacity", "averted", color, marker, **style)
        for averted in rows.averted[rows.capacity.isna()]:
            limits.axhline(averted, color=GREY, linewidth=0.7, zorder=0)
    el.name_axes(limits, None, None, f"{BEST_CASE}\n{wrap(setting_label(by_capacity), 2)}")
    limits.set(xlabel=f"cases traced a day, per {PER:,} people", xmargin=0.04)
    entries = [el.key(value_label("quarantine", d), color, marker=m) for d, color, m in looks]
    entries += [*_recursion_keys(costs), el.key("with unlimited capacity", GREY, linewidth=0.7)]
    return finish(figure, shared, entries + _marks_keys(parts), note, columns=2)


def _label_coverage(ax: Axes, rows: pd.DataFrame) -> None:
    turn = rows.coverage[rows.quarantine_days.idxmax()]
    for row in rows.iloc[1::2].itertuples():
        place = (row.quarantine_days, row.averted)
        beside = (6, 5) if row.coverage > turn else (6, -9)
        ax.annotate(f"{row.coverage:.0%}", place, beside, textcoords="offset points", **el.NOTE)
    ax.margins(x=0.08)
