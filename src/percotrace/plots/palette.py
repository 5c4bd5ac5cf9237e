"""Colours that colour-blind readers can tell apart (Okabe & Ito), and users' own palettes."""

from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.colors import Colormap, LinearSegmentedColormap, ListedColormap, is_color_like

ORANGE, BLUE, GREEN, RED = "#E69F00", "#0072B2", "#009E73", "#D55E00"
PINK, SKY, INK, GREY = "#CC79A7", "#56B4E9", "#222222", "#999999"
CYCLE = (BLUE, ORANGE, GREEN, PINK, SKY, RED, INK, GREY)
MARKERS = "os^Dv<>p"


def palette_problem(palette: list[str]) -> str | None:
    """What is wrong with a `palette` in config, if anything."""
    if len(palette) == 1 and palette[0] in mpl.colormaps:
        return None
    for name in palette:
        if not is_color_like(name):
            return (
                f"{name} is no colour. Give a map such as viridis, or a list like [red, '#0072B2']."
            )
    return None


def color_map(palette: list[str] | None) -> Colormap:
    """The palette as a continuous scale."""
    names = palette or ["viridis"]
    if len(names) == 1 and names[0] in mpl.colormaps:
        return mpl.colormaps[names[0]]
    return LinearSegmentedColormap.from_list("", names if len(names) > 1 else ["white", *names])


def looks_for(column: Any) -> list[tuple]:
    """Each distinct value of a table's column, with a colour and a marker."""
    distinct = column.unique()
    return list(zip(distinct, colors(None, len(distinct)), MARKERS * len(distinct), strict=False))


def colors(palette: list[str] | None, count: int) -> list:
    """A colour for each of `count` curves."""
    if palette is None and count <= len(CYCLE):
        return list(CYCLE[:count])
    if palette and palette[0] not in mpl.colormaps and count <= len(palette):
        return palette[:count]
    scale = color_map(palette)
    if isinstance(scale, ListedColormap) and count <= scale.N <= 20:
        return list(scale(np.arange(count)))
    return list(scale(np.linspace(0, 0.9, count)))
