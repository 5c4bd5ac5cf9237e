"""Figures on the epidemic in days."""

from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from percotrace.days.parameters import COMMON
from percotrace.plots import elements as el
from percotrace.plots import heatmaps
from percotrace.plots.labels import axis_label, setting_label, value_label, wrap
from percotrace.plots.palette import BLUE, GREEN, GREY, INK, ORANGE, RED, looks_for
from percotrace.plots.rows import first_setting, select

DASHES = {False: "--", True: "-"}  # by recursion
# Headings leave out what is at its default, but a reader would not assume tracing without delay.
USUAL = {
    axis.name: axis.default for axis in COMMON if axis.name != "trace_delay" and not axis.optional
}
MARKED_DAYS = 4  # Every day's mark would hide the lines.
PER = 10_000


def _slice(table: pd.DataFrame, *free: str) -> tuple[pd.DataFrame, dict[str, Any]]:
    """The rows in which only the free columns vary, and what is notable in their setting."""
    transmission = "R0" if table.R0.nunique() <= table.pi.nunique() else "pi"
    follows = {"R0": "pi", "pi": "R0"}[transmission]
    setting = {"network": table.network.iloc[0], **first_setting(table, follows, *free)}
    notable = {
        name: value
        for name, value in setting.items()
        if not pd.isna(value) and value != USUAL.get(name) and name != "n"
    }
    return select(table, **setting), notable


def _heading(figure: Figure, setting: dict[str, Any]) -> None:
    figure.suptitle(wrap(setting_label(setting), figure.get_figwidth() - 0.3))


def _common(one: dict[str, Any], other: dict[str, Any]) -> list[dict[str, Any]]:
    """What two settings share, and what is each one's own."""
    shared = {name: value for name, value in one.items() if other.get(name) == value}
    return [shared, *({k: v for k, v in each.items() if k not in shared} for each in (one, other))]


def _recursion_keys(rows: pd.DataFrame) -> list[Any]:
    return [
        el.key(value_label("recursive", each), linestyle=DASHES[each])
        for each in rows.recursive.unique()
    ]


def _line_at_one(ax: Axes) -> None:
    ax.axhline(1, color=GREY, linewidth=0.7, zorder=0)
    ax.set_ylim(bottom=0)


def reproduction_map(table: pd.DataFrame) -> Figure:
    """R_eff over coverage and delay."""
    table, setting = _slice(table, "coverage", "trace_delay", "recursive")
    figure, axes = el.panels(1, table.recursive.nunique(), (el.PAGE, 3.6), sharey=True)
    scale = heatmaps.scale_for(table.R_eff, None)
    for ax, (recursive, rows) in zip(axes[0], table.groupby("recursive"), strict=True):
        heatmaps.heatmap(ax, rows, "coverage", "trace_delay", "R_eff", scale)
        heatmaps.contours(ax, rows, "coverage", "trace_delay", "R_eff", (0.5, 0.8, 1.2, 1.4))
        y = "trace_delay" if ax is axes[0, 0] else None
        el.name_axes(ax, "coverage", y, value_label("recursive", recursive))
    figure.colorbar(scale, ax=axes, label=axis_label("R_eff"), pad=0.02)
    _heading(figure, setting)
    el.legend(figure, heatmaps.keys(table, "R_eff"), columns=3)
    return figure


def containment_chance(table: pd.DataFrame) -> Figure:
    """The chance of containment against coverage."""
    table, setting = _slice(table, "R0", "pi", "coverage", "initial_cases")
    looks = looks_for(table.R0)
    figure, axes = el.panels(1, table.initial_cases.nunique(), (el.PAGE + 0.6, 3.3), sharey=True)
    for ax, (cases, rows) in zip(axes[0], table.groupby("initial_cases"), strict=True):
        for R0, color, marker in looks:
            curve = select(rows, R0=R0)
            el.marks(ax, curve, "coverage", "contained", color, marker, linestyle="-", lw=0.9)
        y = "contained" if ax is axes[0, 0] else None
        el.name_axes(ax, "coverage", y, f"{cases} first case{'s' * bool(cases > 1)}")
        ax.set(ylim=(-0.03, 1.03), xmargin=0.04)
    first = table.iloc[0]
    note = (
        f"Contained: fewer than {setting.pop('case_limit'):,} cases among {first.n:,} people. "
        f"Each mark is {first.replicates:,} simulated outbreaks, ±{el.ERROR_BAR} standard errors."
    )
    _heading(figure, setting)
    entries = [el.key(value_label("R0", R0), color, marker=marker) for R0, color, marker in looks]
    el.legend(figure, entries, columns=4, note=note)
    return figure


def daily_incidence(table: pd.DataFrame) -> Figure:
    """New cases a day under four plans, on a linear and on a logarithmic scale."""
    table, setting = _slice(table, "reporting", "coverage", "recursive", "day")
    reporting, coverage = table.reporting.max(), table.coverage.max()
    plans = (
        ("no measures", INK, "o", (0, 0, False)),
        (f"isolation of {reporting:.0%} of cases", RED, "s", (reporting, 0, False)),
        (f"and tracing of {coverage:.0%} of contacts", BLUE, "^", (reporting, coverage, False)),
        ("and recursion", GREEN, "D", (reporting, coverage, True)),
    )
    figure, axes = el.panels(1, 2, (el.PAGE + 0.6, 3.6))
    entries = []
    for label, color, marker, values in plans:
        rows = select(
            table, **dict(zip(("reporting", "coverage", "recursive"), values, strict=True))
        )
        rows = rows[rows.day > 0]
        means = select(rows, method="simulation")
        for ax in axes[0]:
            el.line(ax, select(rows, method="exact"), "day", "incidence", color, linewidth=1)
            marked = means[means.day % MARKED_DAYS == 0]
            el.marks(ax, marked, "day", "incidence", color, marker, markersize=2.4)
        entries += [el.key(label, color, marker=marker)] * bool(len(rows))
    el.name_axes(axes[0, 0], "day", "incidence")
    el.name_axes(axes[0, 1], "day", None, "the same, on a logarithmic scale")
    highest = max(table.incidence.max(), 1e-9)
    axes[0, 1].set(yscale="log", ylim=(highest / 3000, highest * 1.5))
    _heading(figure, setting)
    entries += [el.key("lines: exact theory"), *el.marks_key(select(table, method="simulation"))]
    el.legend(figure, entries, columns=3)
    return figure


def tracing_direction(directions: pd.DataFrame, apps: pd.DataFrame) -> Figure:
    """R_eff by direction as contacts grow uneven, and against the app's share."""
    directions, by_direction = _slice(directions, "exponent", "direction", "recursive")
    apps, by_app = _slice(apps, "app_share", "coverage", "recursive")
    shared, by_direction, by_app = _common(by_direction, by_app)
    by_direction.pop("network", None)
    figure, axes = el.panels(1, 2, (el.PAGE + 0.6, 3.9), sharey=True)
    sides = (
        (directions, "exponent", "direction", (ORANGE, BLUE, INK), by_direction),
        (apps, "app_share", "coverage", (RED, GREEN), by_app),
    )
    for ax, (table, x, split, colors, own) in zip(axes[0], sides, strict=True):
        entries = []
        for value, color in zip(table[split].unique(), colors, strict=False):
            for recursive, rows in select(table, **{split: value}).groupby("recursive"):
                if x in rows:
                    el.line(ax, rows, x, "R_eff", color, linestyle=DASHES[recursive])
            entries.append(el.key(value_label(split, value), color))
        el.name_axes(ax, x, "R_eff" if table is directions else None, wrap(setting_label(own), 3))
        ax.legend(handles=entries, loc="lower left")
    for ax in axes[0]:
        _line_at_one(ax)
    axes[0, 0].set_xlabel("exponent of a power law of contacts:\nmore uneven to the right")
    axes[0, 0].invert_xaxis()
    _heading(figure, shared)
    one = el.key(value_label("R_eff", 1), GREY, linewidth=0.7)
    el.legend(figure, [*_recursion_keys(directions), one, *el.halo_key(directions)], columns=3)
    return figure


def tracing_cost(costs: pd.DataFrame, capacities: pd.DataFrame) -> Figure:
    """Infections averted against days in quarantine, and against capacity."""
    costs, by_cost = _slice(costs, "coverage", "quarantine", "recursive")
    capacities, by_capacity = _slice(capacities, "capacity", "recursive")
    shared, by_cost, by_capacity = _common(by_cost, by_capacity)
    figure, axes = el.panels(1, 2, (el.PAGE + 0.6, 4.1), sharey=True)
    looks = looks_for(costs.quarantine)
    for days, color, marker in looks:
        for recursive, rows in select(costs, quarantine=days).groupby("recursive"):
            rows = rows.sort_values("coverage")
            style = {"marker": marker, "mfc": color if recursive else "white", "elinewidth": 0.6}
            axes[0, 0].errorbar(
                rows.quarantine_days, rows.averted,
                el.errors(rows, "averted"), el.errors(rows, "quarantine_days"),
                color=color, linestyle=DASHES[recursive], linewidth=0.9, **style,
            )  # fmt: skip
            if days == costs.quarantine.max() and not recursive:
                _label_coverage(axes[0, 0], rows)
    title = setting_label(by_cost) or "coverage rises along each curve"
    el.name_axes(axes[0, 0], "quarantine_days", "averted", title)

    color, marker = next(
        (look[1:] for look in looks if look[0] == capacities.quarantine.max()), (INK, "o")
    )
    for recursive, rows in capacities.groupby("recursive"):
        limited = rows.dropna(subset="capacity").assign(capacity=PER * rows.capacity)
        style = {"linestyle": DASHES[recursive], "lw": 0.9, "mfc": color if recursive else "white"}
        el.marks(axes[0, 1], limited, "capacity", "averted", color, marker, **style)
        for averted in rows.averted[rows.capacity.isna()]:
            axes[0, 1].axhline(averted, color=GREY, linewidth=0.7, zorder=0)
    el.name_axes(axes[0, 1], None, None, wrap(setting_label(by_capacity), 3))
    axes[0, 1].set(xlabel=f"capacity (cases traced a day, per {PER:,} people)", xmargin=0.04)
    _heading(figure, shared)
    entries = [el.key(value_label("quarantine", d), color, marker=m) for d, color, m in looks]
    entries += [*_recursion_keys(costs), el.key("with unlimited capacity", GREY, linewidth=0.7)]
    note = (
        f"Isolation alone leaves {(costs.infected + costs.averted).iloc[0]:.2f} of people infected."
    )
    el.legend(figure, entries + el.marks_key(costs), columns=3, note=note)
    return figure


def _label_coverage(ax: Axes, rows: pd.DataFrame) -> None:
    turn = rows.coverage[rows.quarantine_days.idxmax()]
    for row in rows.iloc[1::2].itertuples():
        place = (row.quarantine_days, row.averted)
        beside = (6, 5) if row.coverage > turn else (6, -9)
        ax.annotate(f"{row.coverage:.0%}", place, beside, textcoords="offset points", **el.NOTE)
    ax.margins(x=0.08)
