"""Figures on questions that the paper leaves open."""

import pandas as pd
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from percotrace.generations.parameters import TIMING_PARAMETERS
from percotrace.plots import elements as el
from percotrace.plots import heatmaps
from percotrace.plots.labels import axis_label, caveats, setting_label, value_label
from percotrace.plots.palette import INK, RED, SKY, looks_for
from percotrace.plots.rows import first_setting, select, simulated_like
from percotrace.study.figures.networks import NETWORKS, network_name


def effectiveness_split(table: pd.DataFrame) -> Figure:
    """eff as the sum of its two parts."""
    setting = first_setting(table, "pi")
    table = select(table, method="exact", **setting).sort_values("pi")
    figure, axes = el.panels(1, len(NETWORKS), (10.5, 2.9), sharey=True)
    for ax, network in zip(axes[0], NETWORKS, strict=True):
        rows = select(table, network=network)
        if len(rows):
            ax.fill_between(rows.pi, 0, rows.eff_quarantine, color=SKY, linewidth=0)
            ax.fill_between(rows.pi, rows.eff_quarantine, rows.eff, color=RED, linewidth=0)
            el.halo(ax, rows, "pi", "eff", INK)
        el.name_axes(ax, "pi", "eff" if ax is axes[0, 0] else None, NETWORKS[network])
    axes[0, 0].set_ylim(bottom=0)
    figure.suptitle(setting_label(setting))
    entries = [
        Patch(color=SKY, label="quarantine of reporters: $S(p_s = 1) - S(p_t = 0)$"),
        Patch(color=RED, label="tracing: $S(p_t = 0) - S$"),
    ]
    el.legend(figure, entries + el.halo_key(table), 3, caveats(["eff"]))
    return figure


def three_timings(curves: pd.DataFrame, simulated: pd.DataFrame) -> Figure:
    """S, and tracing's part of eff, under each timing."""
    setting = first_setting(curves, "pi", "timing")
    curves = select(curves, method="exact", **setting)
    simulated = simulated_like(simulated, setting, "pi", "timing")
    networks, looks = curves.network.unique(), looks_for(curves.timing)
    figure, axes = el.panels(2, max(len(networks), 1), (el.PAGE, 5.4), sharex=True, sharey="row")
    for (top, bottom), network in zip(axes.T, networks, strict=False):
        for timing, color, marker in looks:
            curve = select(curves, network=network, timing=timing)
            el.line(top, curve, "pi", "S", color, linewidth=1)
            el.line(bottom, curve, "pi", "eff_tracing", color)
            means = select(simulated, network=network, timing=timing)
            el.marks(top, means, "pi", "S", color, marker, markersize=2.8)
        el.name_axes(top, None, "S", network_name(network))
        el.name_axes(bottom, "pi", "eff_tracing")
    own = TIMING_PARAMETERS
    entries = []
    for timing, color, marker in looks:
        label = (
            f"{timing}, {value_label(own[timing], setting[own[timing]])}"
            if timing in own
            else timing
        )
        entries.append(el.key(label, color, marker=marker))
    figure.suptitle(setting_label({k: v for k, v in setting.items() if k not in own.values()}))
    entries += el.marks_key(simulated) + el.halo_key(curves)
    el.legend(figure, entries, 2, caveats(["S"]))
    return figure


def bistability(curves: pd.DataFrame, simulated: pd.DataFrame) -> Figure:
    """One case against many seeds."""
    setting = {"network": curves.network.iloc[0], **first_setting(curves, "pi", "seed_fraction")}
    curves = select(curves, method="exact", **setting)
    simulated = simulated_like(simulated, setting, "pi", "seed_fraction")
    figure, axes = el.panels(1, 1, (5.6, 3.9))
    entries = []
    for seeds, color, marker in looks_for(curves.seed_fraction):
        # The curves coincide for most π, so the seeded ones are dashed and hollow.
        dashes, face, size = ("-", color, 3.2) if pd.isna(seeds) else ("--", "none", 5.5)
        el.line(axes[0, 0], select(curves, seed_fraction=seeds), "pi", "S", color, linestyle=dashes)
        style = {"markerfacecolor": face, "markersize": size}
        el.marks(
            axes[0, 0], select(simulated, seed_fraction=seeds), "pi", "S", color, marker, **style
        )
        label = value_label("seed_fraction", seeds)
        entries.append(el.key(label, color, linestyle=dashes, marker=marker, **style))
    el.name_axes(axes[0, 0], "pi", "S", setting_label(setting))
    entries += [el.key("lines: exact"), *el.marks_key(simulated), *el.halo_key(curves)]
    el.legend(figure, entries, 2, caveats(["S"]))
    return figure


def epidemic_course(table: pd.DataFrame) -> Figure:
    """The share infected by each generation, over the new cases in each."""
    setting = first_setting(table, "generation", "p_s")
    table = select(table, **setting)
    networks, looks = table.network.unique(), looks_for(table.p_s)
    figure, axes = el.panels(2, len(networks), (el.PAGE + 1, 5.0), sharex=True, sharey="row")
    for (top, bottom), network in zip(axes.T, networks, strict=True):
        for p_s, color, marker in looks:
            for method, rows in select(table, network=network, p_s=p_s).groupby("method"):
                rows = rows.assign(new=rows.infected.diff().fillna(rows.infected))
                if method == "exact":
                    el.line(top, rows, "generation", "infected", color)
                    el.line(bottom, rows, "generation", "new", color)
                else:
                    el.marks(top, rows, "generation", "infected", color, marker, markersize=2.6)
                    dots = {"marker": marker, "markersize": 2.6, "linestyle": "none"}
                    el.line(bottom, rows, "generation", "new", color, **dots)
        el.name_axes(top, None, "infected" if top is axes[0, 0] else None, network_name(network))
        el.name_axes(bottom, "generation", None)
    axes[1, 0].set_ylabel("share newly infected")
    figure.suptitle(setting_label({name: value for name, value in setting.items() if name != "n"}))
    entries = [
        el.key(
            f"{'without' if p_s == 1 else 'with'} tracing, {value_label('p_s', p_s)}",
            color,
            marker=marker,
        )
        for p_s, color, marker in looks
    ]
    simulated = select(table, method="simulation")
    el.legend(figure, [*entries, el.key("lines: exact"), *el.marks_key(simulated)], columns=2)
    return figure


def optimal_infectiousness(table: pd.DataFrame) -> Figure:
    """The best π, over eff there."""
    setting = {"method": table.method.iloc[0], **first_setting(table, "p_s", "p_t")}
    table = select(table, **setting)
    networks = table.network.unique()
    figure, axes = el.panels(2, len(networks), (el.PAGE, 6.2))
    for row, result, cmap in zip(axes, ("pi_best", "eff"), ("viridis", "cividis"), strict=True):
        scale = el.color_scale(cmap, 0, 1)
        for ax, network in zip(row, networks, strict=True):
            cells = select(table, network=network)
            heatmaps.heatmap(ax, cells, "p_s", "p_t", result, scale, zero_apart=False)
            heatmaps.contours(ax, cells, "p_s", "p_t", result, (0.2, 0.4, 0.6, 0.8))
            el.name_axes(ax, "p_s", "p_t", network_name(network))
        label = axis_label(result) if result == "pi_best" else r"eff at that $\pi$"
        figure.colorbar(scale, ax=row, label=label, pad=0.02)
    figure.suptitle(setting_label(setting))
    el.legend(figure, heatmaps.keys(table, "pi_best"), 2, caveats(["eff"]))
    return figure
