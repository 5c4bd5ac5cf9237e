"""The options of a plot, for config, commands and Python alike. This loads no library."""

import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from percotrace.base.errors import suggest
from percotrace.base.values import Choice, Flag, Number, Problem, Reader, Several, Text, check_keys

Options = Mapping[str, Any]
FORMATS = ("png", "pdf", "svg")


@dataclass(frozen=True)
class Pair(Several):
    """Two numbers."""

    allow_repeats: bool = True
    example: str = ""

    def read(self, given: Any) -> list[float]:
        pair = super().read(given)
        if len(pair) != 2:
            raise Problem(f"give two numbers, such as {self.example}.")
        return pair


@dataclass(frozen=True)
class Span(Pair):
    """The ends of an axis."""

    def read(self, given: Any) -> list[float]:
        first, last = super().read(given)
        if first == last:
            raise Problem(f"the ends are equal. Give two that differ, such as {self.example}.")
        return [first, last]


@dataclass(frozen=True)
class Words(Text):
    """Text to show. It may have several lines, or be empty to show nothing."""

    def read(self, given: Any) -> str:
        lines = str(given).split("\n") if isinstance(given, str | float) else [given]
        return "\n".join(line if line == "" else Text.read(self, line) for line in lines)


@dataclass(frozen=True)
class Switch(Flag):
    """Empty text turns it off too, as it does a title."""

    def read(self, given: Any) -> bool:
        return given != "" and super().read(given)


@dataclass(frozen=True)
class Setting(Reader):
    """A value for each of some columns."""

    def read(self, given: Any) -> dict[str, Any]:
        if not isinstance(given, Mapping):
            raise Problem("give columns with their values, such as {coverage: 0.7}.")
        setting = {}
        for name, value in given.items():
            if isinstance(value, Collection) and not isinstance(value, str):
                raise Problem("give one value.", str(name))
            value = value.item() if hasattr(value, "item") else value
            setting[str(name)] = None if isinstance(value, float) and math.isnan(value) else value
        return setting

    def schema(self) -> dict[str, Any]:
        return {"type": "object"}


class Option(NamedTuple):
    kind: Reader
    metavar: str
    help: str


_SCALE = Choice(("linear", "log"))
_SPAN = Span(Number(), example="0 and 100")
OPTIONS = {
    "x": Option(Text(), "COLUMN", "The column along the horizontal axis."),
    "y": Option(Several(Text()), "COLUMNS", "Results, for curves; or a parameter, for a heatmap."),
    "color": Option(Text(), "COLUMN", "What colours the curves, or the result of a heatmap."),
    "panels": Option(Several(Text()), "COLUMNS", "The columns that get a panel for each value."),
    "palette": Option(
        Several(Text(), allow_repeats=True), "NAMES", "A Matplotlib colour map, or colours."
    ),
    "title": Option(Words(), "TEXT", "A title. An empty one also removes the heading of settings."),
    "xlabel": Option(Words(), "TEXT", "The label of the horizontal axis."),
    "ylabel": Option(Words(), "TEXT", "The label of the vertical axis."),
    "xscale": Option(_SCALE, "SCALE", "The horizontal axis: linear or log."),
    "yscale": Option(_SCALE, "SCALE", "The vertical axis: linear or log."),
    "xlim": Option(_SPAN, "FROM,TO", "The ends of the horizontal axis."),
    "ylim": Option(_SPAN, "FROM,TO", "The ends of the vertical axis."),
    "size": Option(
        Pair(Number(2, 40), example="6 and 4"), "W,H", "The plot's width and height in inches."
    ),
    "mark": Option(Setting(), "NAME=VALUE", "A setting to point out in the plot."),
    "population": Option(
        Number(1, 10**11, whole=True), "PEOPLE", "Show shares as people, out of so many."
    ),
    "footer": Option(Switch(), "", "Whether to have the small print below the plot."),
}


def read_options(given: Options) -> dict[str, Any]:
    """Those that are given, each checked on its own."""
    check_keys(given, OPTIONS)
    options = {}
    for name, value in given.items():
        if value is not None:
            with Problem.under(name):
                options[name] = OPTIONS[name].kind.read(value)
    return options


def check_options(
    options: Options,
    settings: Mapping[str, bool],
    results: list[str],
    unsimulated: Collection[str] = (),
) -> None:
    """Each column must suit its role. `settings` says of each whether it holds numbers.

    `unsimulated` are the results that are missing for want of a simulation.
    """
    numeric = [name for name in settings if settings[name]]
    ys = options.get("y", [])
    heatmap = options.get("color") in results or any(name in numeric for name in ys)
    allowed = {
        "x": numeric if heatmap else [*settings, *results],
        "y": numeric if heatmap else results + numeric,
        "color": results if heatmap else [*settings, *results],
        "panels": list(settings),
    }
    if heatmap and len(ys) > 1:
        raise Problem("give results for curves, or one parameter for a heatmap.", "y")
    used = set()
    for key, choices in allowed.items():
        names = options.get(key, [])
        for name in [names] if isinstance(names, str) else names:
            if name in unsimulated and key != "panels":
                raise Problem(f"only a simulation gives {name}. Add that method.", key)
            if name not in choices:
                kind = "heatmap" if heatmap else "plot"
                problem = f"{name} cannot be the {key} of this {kind}. {suggest(name, choices)}"
                raise Problem(problem, key)
            if name in used:
                raise Problem(f"{name} is already used elsewhere in this plot.", key)
            used.add(name)
    with Problem.under("mark"):
        check_keys(options.get("mark", {}), settings)
        for name, value in options.get("mark", {}).items():
            with Problem.under(name):
                if settings[name] and value is not None:
                    Number().read(value)
    for axis in "xy":
        if options.get(f"{axis}scale") == "log" and min(options.get(f"{axis}lim", [1])) <= 0:
            raise Problem("a log axis needs ends above 0.", f"{axis}lim")
    if "palette" in options:
        from percotrace.plots.palette import palette_problem

        if mistake := palette_problem(options["palette"]):
            raise Problem(mistake, "palette")
