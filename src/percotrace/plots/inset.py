"""A plot in the user's own axes. The rest of their figure, and its style, stay theirs."""

from contextlib import suppress
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from percotrace.base.values import Problem
from percotrace.plots import elements as el
from percotrace.plots.frame import Frame
from percotrace.plots.labels import wrap

FOOTER = "percotrace-footer"


class Inset(Frame):
    """The heading and the legend go with the first axes, and the footer with the last."""

    def _make_axes(self, each: int, share: bool, tall: float) -> None:
        given, needed = self.options["ax"], each * len(self.panels)
        if len(given) != needed:
            advice = f"Give a list of {needed}" if needed > 1 else "Give one"
            advice += ", or filter the table." if len(self.panels) > 1 else "."
            raise Problem(f"this plot takes {needed} axes, not {len(given)}. {advice}", "ax")
        self.axes = [given[start : start + each] for start in range(0, needed, each)]
        for index, ax in enumerate(given[each:] if share else ()):
            for join in (ax.sharex, ax.sharey):
                with suppress(ValueError):  # The user has shared it already.
                    join(given[index % each])
        self.figure = given[0].get_figure(root=True)
        self.body = given[0].get_figure(root=False)
        self.panel_width, self.panel_height = given[0].bbox.size / self.figure.dpi
        self.rows, self.width = 1, self.panel_width

    def _write(self, title: str, heading: str, footer: str, entries: list[Any]) -> Figure:
        first: Axes = self.all_axes[0]
        if title or heading:
            points = 0.85 * float(first.title.get_fontsize())
            lines = [wrap(text, self.panel_width, points) for text in (title, heading) if text]
            first.set_title("\n".join([*lines, first.get_title()]).strip(), fontsize=points)
        if entries := [*first.get_legend_handles_labels()[0], *entries]:
            labels = [wrap(entry.get_label(), self.panel_width - 0.6, 8) for entry in entries]
            first.legend(entries, labels, fontsize="small")
        last = self.all_axes[-1]
        earlier = [text for text in last.texts if text.get_gid() == FOOTER]
        for text in earlier:
            text.remove()
        if footer:
            below: dict[str, Any] = {"xycoords": last.xaxis.label, "ha": "center", "va": "top"}
            below |= {"xytext": (0, -4), "textcoords": "offset points", "gid": FOOTER}
            footer = wrap(footer, self.panel_width, el.NOTE["fontsize"])
            last.annotate(footer, (0.5, 0), **below, **el.NOTE)
            if not earlier and self.figure.get_layout_engine() is None:
                # Nothing else would make room for it, so the axes give some, as to a colour bar.
                box, points = last.get_position(), 9 * footer.count("\n") + 13
                box.y0 += min(points / 72 / self.panel_height, 0.4) * box.height
                last.set_position(box)
                last.set_in_layout(True)
        return self.figure
