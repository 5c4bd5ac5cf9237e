"""A table of people: the highest by their own ids, and everyone as a cloud."""

import pandas as pd
from matplotlib.axes import Axes

from percotrace.plots import elements as el
from percotrace.plots.labels import value_text

LONGEST_ID = 24


def draw_highest(
    ax: Axes, rows: pd.DataFrame, person: str, result: str, shades: list, most: int, marked: str
) -> str:
    """The people with the highest mean over the series, and one who is marked. Gives a title."""
    ranked = rows.groupby(person, sort=False)[result].mean()
    everyone = ranked.sort_values(ascending=False, kind="stable").index
    count = min(most, len(everyone))
    names = list(dict.fromkeys([*everyone[:count], *[marked] * (marked in everyone)]))
    places = rows[person].map({name: place for place, name in enumerate(names)})
    series = rows.assign(_y=places).dropna(subset="_y").groupby("_color")
    repeated = bool(rows[person].duplicated().any())
    for lane, (_, shown) in enumerate(series):
        offset = 0.5 * ((lane + 0.5) / series.ngroups - 0.5) * repeated
        style = {"color": shades[shown._color.iloc[0]], "elinewidth": 0.7, "fmt": "o"}
        ax.errorbar(shown[result], shown._y + offset, xerr=el.bars(shown, result), **style)
    ax.set_yticks(range(len(names)), [value_text(name, LONGEST_ID) for name in names], fontsize=7)
    if marked in names:
        ax.get_yticklabels()[names.index(marked)].set_fontweight("bold")
    ax.set_ylim(len(names) - 0.4, -0.6)
    ax.update_datalim([(0, 0)])
    ax.set_xmargin(0.04)
    ax.grid(axis="y", linewidth=0.4, color="#E4E4E4")
    title = f"the highest {count} of {len(everyone):,}" if count < len(everyone) else "everyone"
    return title + ", by their mean" * repeated


def draw_everyone(ax: Axes, rows: pd.DataFrame, x: str, result: str, shades: list) -> None:
    """A dot for each person."""
    for color, shown in rows.groupby("_color"):
        ax.plot(shown[x], shown[result], "o", color=shades[color], **el.dots(len(rows)))
    ax.update_datalim([(rows[x].min(), 0)])
    ax.set_xmargin(0.04)
