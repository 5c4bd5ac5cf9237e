"""Figures on tracing in practice."""

from typing import Any

import pandas as pd
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from percotrace.plots import elements as el
from percotrace.plots.labels import axis_label, plain, value_label
from percotrace.plots.palette import BLUE, GREEN, GREY, INK, RED, colors
from percotrace.plots.rows import select
from percotrace.study.figures.settings import finish, one_setting, scenario

FOLLOW_UP = ("quarantine", "test_day")


def first_of_each(table: pd.DataFrame) -> pd.DataFrame:
    """A row for each scenario, indexed by its name."""
    named = table if "scenario" in table else table.assign(scenario="")
    return named.drop_duplicates("scenario").set_index("scenario")


def steps(table: pd.DataFrame) -> Figure:
    """R_eff as each scenario adds an assumption."""
    rows = first_of_each(table)
    figure, axes = el.panels(1, 1, (el.PAGE + 0.6, 1.3 + 0.33 * max(len(rows), 4)))
    ax, places = axes[0, 0], range(len(rows))
    changes = rows.R_eff.round(3).diff()
    ax.barh(places, rows.R_eff, 0.62, color=[GREEN if each < 0 else BLUE for each in changes])
    for place, R, change in zip(places, rows.R_eff, changes, strict=True):
        words = f"{R:.3f}" + (f"  ({change:+.3f})" if place else "")
        ax.text(0.03, place, words.replace("-", "−"), color="white", va="center")
    (alone,) = ax.plot(rows.R_isolation, places, "D", color=RED, label="with isolation alone")
    one = ax.axvline(1, color=INK, linewidth=0.8, label=value_label("R_eff", 1))
    ax.set_yticks(places, [plain(f"+ {name}" if i else name) for i, name in enumerate(rows.index)])
    ax.set(xlabel=axis_label("R_eff"), xmargin=0.04)
    ax.invert_yaxis()
    keys = [Patch(color=BLUE, label="with tracing"), Patch(color=GREEN, label="a step that helps")]
    note = (
        "Each row keeps the changes above it, so a step's size depends on the order. Exact theory."
    )
    return finish(figure, one_setting(rows.head(1))[1], [*keys, alone, one], note, columns=4)


def quarantine_and_test(reproduction: pd.DataFrame, outcomes: pd.DataFrame) -> Figure:
    """R_eff against the day of a test, and people spared and days lost against the quarantine."""
    figure, axes = el.panels(1, 3, (el.PAGE + 1.4, 4.3))
    early, spared, lost = axes[0]
    setting: dict[str, Any] = {}
    keys = []
    if (tested := scenario(reproduction, "test")) is not None:
        tested, setting = one_setting(tested, *FOLLOW_UP)
        untested = scenario(reproduction, "no test")
        stays = tested.quarantine.unique()
        for days, color in zip(stays, colors(["viridis"], len(stays)), strict=True):
            style = {"label": value_label("quarantine", days)}
            el.line(early, select(tested, quarantine=days), "test_day", "R_eff", color, **style)
            for R in [] if untested is None else select(untested, quarantine=days).R_eff[:1]:
                early.axhline(R, color=color, linestyle=":", linewidth=1)
        early.axhline(tested.R_isolation.iloc[0], color=GREY, label="isolation alone")
        early.plot([], [], ":", color=INK, linewidth=1, label="each without a test")
        keys += early.get_legend_handles_labels()[0]
    curves = {}
    if (rows := scenario(outcomes, "no test")) is not None:
        curves["no test"] = one_setting(rows, "quarantine")[0]
    if (rows := scenario(outcomes, "test")) is not None:
        by_day = one_setting(rows, *FOLLOW_UP)[0].groupby("test_day")
        curves |= {f"test on day {day:g}": curve for day, curve in by_day}
    for (label, curve), color, marker in zip(curves.items(), (INK, RED, BLUE), "oDv", strict=False):
        for ax, y in ((spared, "averted"), (lost, "quarantine_days")):
            el.marks(ax, curve, "quarantine", y, color, marker, linestyle="-", lw=0.9, label=label)
            ax.set_xticks(curve.quarantine)
            ax.legend(loc="lower right")
    keys += el.marks_key(outcomes)
    el.name_axes(early, "test_day", "R_eff", "early spread (exact)")
    el.name_axes(spared, "quarantine", "averted", "cases prevented")
    el.name_axes(lost, "quarantine", "quarantine_days", "days lost by the uninfected")
    for ax in (spared, lost):
        ax.set(ylim=(0, None), xmargin=0.04)
    note = "In (a) the axis does not start at 0, and an outbreak shrinks only below 1."
    return finish(figure, setting, keys, note, columns=3)
