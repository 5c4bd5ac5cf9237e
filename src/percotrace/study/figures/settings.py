"""The rows that a figure in days shows, and how it states their setting."""

from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from percotrace.days.parameters import DEFAULTS
from percotrace.plots import elements as el
from percotrace.plots.labels import setting_label, wrap
from percotrace.plots.rows import first_setting, select

BEST_CASE, IN_PRACTICE = "best case", "in practice"
# Headings leave out what is at its default, but a reader would not assume tracing without delay.
USUAL = {name: default for name, default in DEFAULTS.items() if name != "trace_delay"}


def scenario(table: pd.DataFrame | None, name: str) -> pd.DataFrame | None:
    """One scenario's rows, if the config has them."""
    if table is None or "scenario" not in table or name not in table.scenario.to_numpy():
        return None
    return table[table.scenario == name].drop(columns="scenario")


def one_setting(table: pd.DataFrame, *free: str) -> tuple[pd.DataFrame, dict[str, Any]]:
    """The rows in which only the free columns vary, and what is notable in their setting."""
    follows = "pi" if table.R0.nunique() <= table.pi.nunique() else "R0"
    setting = {"network": table.network.iloc[0], **first_setting(table, follows, *free)}
    return select(table, **setting), notable(setting)


def notable(setting: dict[str, Any]) -> dict[str, Any]:
    """What a reader would not assume."""
    return {
        name: value
        for name, value in setting.items()
        if not pd.isna(value) and value != USUAL.get(name) and name != "n"
    }


def cases(
    best: pd.DataFrame, practice: pd.DataFrame | None, *free: str
) -> tuple[dict[str, pd.DataFrame], dict[str, Any], str]:
    """The rows of each case, the best case's setting, and a note on how practice differs."""
    best, setting = one_setting(best, *free)
    if practice is None:
        note = "The best case is a bound: every notice is heeded, and finds an infection at once.\n"
        return {BEST_CASE: best}, setting, note
    practice, other = one_setting(practice, *free)
    changed = {name: value for name, value in other.items() if setting.get(name) != value}
    note = f"In practice: {setting_label(changed)}.\n"
    return {BEST_CASE: best, IN_PRACTICE: practice}, setting, note


def plans(table: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """The rows of four plans, each of which adds to the one before."""
    reporting, coverage = table.reporting.max(), table.coverage.max()
    traced = select(table, reporting=reporting, coverage=coverage)
    untraced = select(table, coverage=0, recursive=table.recursive.min())
    return {
        "no measures": select(untraced, reporting=0),
        f"isolation ({reporting:.0%} report)": select(untraced, reporting=reporting),
        f"tracing of {coverage:.0%} of contacts": select(traced, recursive=False),
        "the same tracing, recursive": select(traced, recursive=True),
    }


def finish(
    figure: Figure, setting: dict[str, Any], keys: list[Any], note: str, columns: int = 3
) -> Figure:
    """Put the setting above the panels, and the note and the legend below."""
    inches = figure.get_figwidth() - 0.3
    figure.suptitle(wrap(setting_label(setting), inches))
    el.legend(figure, keys, columns, wrap(note.strip(), inches, el.NOTE["fontsize"]))
    return figure
