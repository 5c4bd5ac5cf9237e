"""What surrounds the data: the grid of panels, their titles, the legend and the notes."""

import math
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colorbar import Colorbar
from matplotlib.figure import Figure

from percotrace.plots import elements as el
from percotrace.plots.labels import (
    SEPARATOR,
    axis_label,
    caveats,
    describe,
    plain,
    setting_label,
    width,
    wrap,
)
from percotrace.plots.layout import Layout
from percotrace.plots.options import Options
from percotrace.plots.series import methods_note, name_of
from percotrace.plots.style import StyledFigure

MOST_PANELS = 24
PANEL = (3.2, 2.6)  # inches, with its labels
SINGLE = (5.6, 3.1)
LINE = 0.17  # inches for a line of text
SNUG: dict[str, Any] = {"handlelength": 1.9, "handletextpad": 0.6, "columnspacing": 1.1}
HANDLE = 0.4  # inches that a legend's entry takes besides its words


class Frame:
    """A figure with `each` axes for every panel of the layout."""

    def __init__(
        self,
        table: pd.DataFrame,
        layout: Layout,
        options: Options,
        each: int = 1,
        share: bool = True,
        tall: float = 1,
    ) -> None:
        self.table, self.layout, self.options = table, layout, options
        by_panel = table[table._panel < MOST_PANELS].groupby("_panel")
        self.panels = [rows for _, rows in by_panel]
        self._make_axes(each, share, tall)

    def _make_axes(self, each: int, share: bool, tall: float) -> None:
        self.rows, self.columns, places = self._places(each)
        wide, high = SINGLE if self.rows * self.columns == 1 else PANEL
        natural = (max(wide * self.columns + 0.3, SINGLE[0]), tall * high * self.rows)
        self.width, self.height = self.options.get("size", natural)
        # About how many inches a panel's data have.
        self.panel_width = max(self.width / self.columns - 0.7, 0.8)
        around = 1.1 if "size" in self.options else 0
        self.panel_height = max((self.height - around) / self.rows - 0.55, 0.8)
        self.figure: Figure = StyledFigure(figsize=(self.width, self.height))
        # A figure has one place above and one below its panels, and a plot needs two of each.
        self.body = self.figure.add_subfigure(self.figure.add_gridspec()[0])
        grid = self.body.add_gridspec(self.rows, self.columns)
        self.axes: list[list[Axes]] = []
        for cells in places:
            like = self.axes[0] if self.axes and share else [None] * each
            self.axes.append(
                [
                    self.body.add_subplot(grid[cell], sharex=other, sharey=other)
                    for cell, other in zip(cells, like, strict=True)
                ]
            )
        el.letter(sorted(self.all_axes, key=self.cell))

    def _places(self, each: int) -> tuple[int, int, list[list[tuple[int, int]]]]:
        """The grid's rows and columns, and the cells of each panel's axes."""
        count = len(self.panels)
        if each > 1 and 1 < count <= 4 and not self._ranks():
            return each, count, [[(row, panel) for row in range(each)] for panel in range(count)]
        last = self.layout.panels[-1] if self.layout.panels else ()
        across = len(self.table.drop_duplicates(list(last))) if last else 1
        columns = across if 1 < across <= 4 and across < count else 3 if count <= 9 else 4
        columns = 2 if count == 4 else min(columns, count)
        if each > 1:
            columns = each if count > 1 or each <= 3 else math.ceil(each / 2)
        cells = [divmod(index, columns) for index in range(count * each)]
        places = [cells[start : start + each] for start in range(0, len(cells), each)]
        return math.ceil(len(cells) / columns), columns, places

    def _ranks(self) -> bool:
        key = self.layout.quantity.key
        return key is not None and key.dtype is str

    @property
    def all_axes(self) -> list[Axes]:
        return [ax for axes in self.axes for ax in axes]

    @staticmethod
    def cell(ax: Axes) -> tuple[int, int]:
        """Its row and column."""
        spec: Any = ax.get_subplotspec()
        return spec.rowspan.start, spec.colspan.start

    def label(self, ax: Axes, rows: pd.DataFrame, x: str, y: str, title: str = "") -> None:
        """Name a panel and its axes. The user's own labels and ends go before ours."""
        names = [name_of(rows, each, self.layout) for each in self.layout.panels]
        title = SEPARATOR.join(filter(None, [*names, title]))
        if title:
            ax.set_title(wrap(title, self.panel_width - 0.5 * (len(self.all_axes) > 1)))
        x, y = (
            plain(self.options[key]) if key in self.options else label
            for key, label in (("xlabel", x), ("ylabel", y))
        )
        ax.set_xlabel(wrap(x, self.panel_width + 0.4, 9))
        ax.set_ylabel(wrap(y, self.panel_height + 0.3, 9))
        ax.set(**{key: self.options[key] for key in ("xlim", "ylim") if key in self.options})

    def fitting(self, name: str, upright: bool = True) -> str:
        """The label of an axis: just the symbol, where the words have no room."""
        label = axis_label(name, self.layout.quantity)
        symbol = describe(name, self.layout.quantity).symbol
        room = self.panel_height if upright else self.panel_width
        return symbol if symbol and width(label, 9) > room + 0.3 else label

    def colorbar(self, scale: ScalarMappable, name: str) -> Colorbar:
        """Beside all panels."""
        label = wrap(self.fitting(name), self.panel_height * self.rows + 0.3, 9)
        aspect = 20 * math.sqrt(self.rows)
        bar = self.body.colorbar(scale, ax=self.all_axes, label=label, pad=0.02, aspect=aspect)
        if "population" in self.options:
            el.group_thousands(bar.ax)
        return bar

    def finish(self, entries: list[Any]) -> Figure:
        """Add the titles, the legend and the footer, which an entry that is text joins."""
        layout, options = self.layout, self.options
        notes = list(dict.fromkeys(entry for entry in entries if isinstance(entry, str)))
        keys = {entry.get_label(): entry for entry in entries if not isinstance(entry, str)}
        notes += [methods_note(self.table, layout), caveats([*layout.results, *layout.x])]
        notes += layout.notes
        heading, rest = self._settings() if options.get("title") != "" else ([], [])
        if "population" in options:
            notes.append(f"Shares are scaled to {options['population']:,} people.")
            for ax in self.all_axes:
                el.group_thousands(ax)
        if (count := self.table._panel.nunique()) > MOST_PANELS:
            heading.append(f"the first {MOST_PANELS} of {count:,} panels")
        footer = (
            " ".join(filter(None, rest + notes)).replace("\n ", "\n")
            if options.get("footer", True)
            else ""
        )
        title = plain(options.get("title", ""))
        return self._write(title, "\n".join(heading).strip(), footer, list(keys.values()))

    def _settings(self) -> tuple[list[str], list[str]]:
        """What all rows share. Where that is much, the heading leaves details to the footer."""
        shared, quantity = self.layout.shared, self.layout.quantity
        details = {axis.name for axis in quantity.axes if axis.group} & set(shared)
        whole = setting_label(shared, quantity)
        if not details or width(whole, 8.5) < 1.7 * self.width:
            return [whole], []
        basic, rest = (
            setting_label({k: v for k, v in shared.items() if (k in details) == side}, quantity)
            for side in (False, True)
        )
        return [basic], [f"Also: {rest}.\n"]

    def _write(self, title: str, heading: str, footer: str, entries: list[Any]) -> Figure:
        """Without a given size, the figure grows to hold these."""
        room, texts = self.width - 0.25, []
        if title:
            bold: dict[str, Any] = {"fontsize": 10.5, "fontweight": "bold"}
            texts.append(self.figure.suptitle(wrap(title, room, 12), **bold))
        if heading:
            points = 8.5 if self.width > 5 else 7.5
            texts.append(self.body.suptitle(wrap(heading, room, points), fontsize=points))
        if footer:
            texts.append(self.figure.supxlabel(wrap(footer, room, el.NOTE["fontsize"]), **el.NOTE))
        lines = sum(text.get_text().count("\n") + 1 for text in texts) + self._legend(entries, room)
        if "size" not in self.options:
            self.figure.set_figheight(self.height + LINE * lines)
        return self.figure

    def _legend(self, entries: list[Any], room: float) -> int:
        """In as few lines as fit. Gives their number."""
        for entry in entries:
            entry.set_label(wrap(entry.get_label(), room - HANDLE, 8))
        widths = [width(entry.get_label(), 8) + HANDLE for entry in entries]
        for lines in range(1, len(entries) + 1):
            columns = math.ceil(len(entries) / lines)
            stacks = np.array_split(widths, columns)
            if sum(stack.max() for stack in stacks) <= room or columns == 1:
                el.legend(self.body, entries, columns, **SNUG)
                return lines
        return 0
