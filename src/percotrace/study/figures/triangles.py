"""The paper's question in both processes: what do triangles do to tracing?"""

from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from percotrace.plots import elements as el
from percotrace.plots.labels import setting_label, value_label
from percotrace.plots.palette import BLUE, GREEN, INK, ORANGE
from percotrace.plots.rows import first_setting, select
from percotrace.study.figures.networks import network_name
from percotrace.study.figures.settings import finish, notable

# With 4 contacts R0 is 3π, so there these are the same diseases.
SHOWN = {"pi": (0.7, 0.8), "R0": (2.1, 2.4)}
LEAST_SIZE = 0.3  # Nearer to the threshold, any tracing averts nearly everything.


def _setting(table: pd.DataFrame, *free: str) -> dict[str, Any]:
    return first_setting(table, "in_triangles", "R0", "pi", *free)


def shares(generations: pd.DataFrame, days: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """Each process's rows, by its axis of transmission.

    They gain `alone`, the share infected without tracing, and `share`, the part of that averted.
    """
    rows = select(generations, **_setting(generations, "p_t"))
    keys = [name for name in ("network", "method", "in_triangles", "pi") if name in rows]
    alone = rows[rows.p_t == 0].set_index(keys).infected.rename("alone")
    paper = rows[rows.p_t == rows.p_t.max()].join(alone, on=keys)
    ours = select(days, **_setting(days)).eval("alone = infected + averted")
    found = {"pi": paper, "R0": ours.assign(share_se=ours.get("averted_se", 0) / ours.alone)}
    return {
        axis: each[each.alone >= LEAST_SIZE]
        .eval("share = 1 - infected / alone")
        .assign(in_triangles=each.get("in_triangles", 0.0))
        .round({axis: 9})
        for axis, each in found.items()
    }


def share_averted(generations: pd.DataFrame, days: pd.DataFrame) -> Figure:
    """The share averted against in_triangles, and against the size of the epidemic."""
    figure, axes = el.panels(2, 2, (el.PAGE + 0.6, 6.8))
    titles = ("the paper's process, exact", "in days and in practice, simulated")
    found = shares(generations, days)
    for (top, bottom), (axis, table), title in zip(axes.T, found.items(), titles, strict=True):
        colors = dict(zip(SHOWN[axis], (BLUE, ORANGE), strict=True))
        keys = [el.key(value_label(axis, value), color) for value, color in colors.items()]
        networks = table.groupby("network", sort=False)
        for (network, rows), dashes in zip(networks, ("-", "--", ":"), strict=False):
            style = {"linestyle": dashes, "lw": 1.1, "markersize": 3 * (axis == "R0")}
            for value, color in colors.items():
                curve = select(rows, **{axis: value})
                el.marks(top, curve, "in_triangles", "share", color, "o", **style)
            for value, color in enumerate((INK, GREEN)):
                curve = select(rows, in_triangles=value)
                el.marks(bottom, curve, "alone", "share", color, "o", **style)
            keys.append(el.key(network_name(network.removesuffix("_clustered")), linestyle=dashes))
        el.name_axes(top, "in_triangles", None, title)
        top.legend(handles=keys, ncols=2, loc="upper left")
        bottom.legend(handles=[el.key("no triangles"), el.key("all in triangles", GREEN)])
        bottom.set(
            xlabel="share infected with isolation alone",
            title="the same, against the epidemic's size",
        )
        for ax in (top, bottom):
            ax.set(ylabel="share of cases averted", ylim=(0, 1.2 * ax.get_ylim()[1]), xmargin=0.04)
    paper, plan = (_setting(each) for each in (generations.nlargest(1, "p_t"), days))
    note = (
        "The two sides trace differently: compare their trends, not their heights. \n"
        "In (c) and (d), dashes mean what they do above, and transmission rises along each curve.\n"
        f"Left: {setting_label(paper)}.\nRight: {setting_label(notable(plan))}."
    )
    return finish(figure, {}, el.marks_key(days), note)
