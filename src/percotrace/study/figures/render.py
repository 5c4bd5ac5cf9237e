"""Drawing the workflow's figures, and saving them."""

import logging
from collections.abc import Callable, Mapping
from pathlib import Path

import pandas as pd
from matplotlib.figure import Figure

from percotrace.plots.options import Options
from percotrace.plots.style import save, styled
from percotrace.plots.sweep_plot import sweep_plot
from percotrace.study.figures import (
    comparisons,
    days,
    extensions,
    paper,
    practice,
    schematics,
    triangles,
)
from percotrace.study.figures.catalogue import FIGURES

# These stand apart from the catalogue, which the Snakefile reads without loading Matplotlib.
DRAWERS: dict[str, Callable[..., Figure]] = {
    "figure1": schematics.tracing_steps,
    "figure2": paper.kept_fraction,
    "figure3": paper.threshold_immediate,
    "figure4": paper.threshold_fixed,
    "figure5": paper.heterogeneity,
    "figure6": paper.clustering_size,
    "figure7": paper.clustering_effectiveness,
    "figure8": schematics.triangle_types,
    "best_case_to_practice": practice.steps,
    "quarantine_and_test": practice.quarantine_and_test,
    "triangles_and_tracing": triangles.share_averted,
    "reproduction_map": days.reproduction_map,
    "containment_chance": days.containment_chance,
    "daily_incidence": days.daily_incidence,
    "tracing_direction": days.tracing_direction,
    "tracing_cost": days.tracing_cost,
    "theory_comparison": comparisons.three_methods,
    "published_error": comparisons.published_error,
    "convergence": comparisons.convergence,
    "effectiveness_split": extensions.effectiveness_split,
    "three_timings": extensions.three_timings,
    "bistability": extensions.bistability,
    "epidemic_course": extensions.epidemic_course,
    "optimal_infectiousness": extensions.optimal_infectiousness,
}


def built_in_figure(name: str, tables: Mapping[str, pd.DataFrame]) -> Figure:
    """A figure of the catalogue. Panels for which the tables have no rows say so."""
    with styled():
        figure = DRAWERS[name](*(tables.get(sweep) for sweep in FIGURES[name].reads))
        empty = [ax for ax in figure.axes if not ax.has_data()]
        for ax in empty:
            ax.text(0.5, 0.5, "not in this config", ha="center", transform=ax.transAxes)
    if empty:
        logging.getLogger("percotrace").warning(
            "Warning: %s: %d of its panels are empty, since the config lacks their network, "
            "method or parameters.", name, len(empty),
        )  # fmt: skip
    return figure


def render(
    folder: Path, name: str, tables: Mapping[str, pd.DataFrame], options: Options | None
) -> None:
    """Write a built-in figure, or with `options` the plot of the sweep `name`, as PNG and PDF."""
    with styled():
        if options is None:
            figure = built_in_figure(name, tables)
        else:
            figure = sweep_plot(tables[name], options)
        save(figure, folder / f"{name}.png", folder / f"{name}.pdf")
