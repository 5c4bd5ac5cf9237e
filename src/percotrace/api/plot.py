"""A picture of any table."""

from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Literal

from percotrace.base.errors import InputError
from percotrace.base.values import Problem

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


def plot(
    table: "pd.DataFrame",
    *,
    x: str | None = None,
    y: str | Sequence[str] | None = None,
    color: str | None = None,
    panels: str | Sequence[str] | None = None,
    palette: str | Sequence[str] | None = None,
    title: str | None = None,
    xlabel: str | None = None,
    ylabel: str | None = None,
    xscale: Literal["linear", "log"] | None = None,
    yscale: Literal["linear", "log"] | None = None,
    xlim: Sequence[float] | None = None,
    ylim: Sequence[float] | None = None,
    size: Sequence[float] | None = None,
    mark: Mapping[str, Any] | None = None,
    population: int | None = None,
    footer: bool = True,
    ax: "Axes | Iterable[Axes] | None" = None,
) -> "Figure":
    """A Matplotlib figure of one of our tables, which may be filtered, or joined by `pd.concat`.

    Whatever is left out is chosen from what varies. `y` is one or more results for curves, or a
    parameter for a heatmap, whose result is then `color`. A text column of your own, such as
    `scenario`, names and colours the curves. `size` is in inches, and `mark` points out one
    setting, such as {"coverage": 0.7}. `population` shows shares as people.

    For a figure of your own, `ax` takes your axes, one for each panel, `title=""` removes the
    heading, and `footer=False` the small print. Matplotlib's own settings stay as they were.
    """
    options = {name: value for name, value in locals().items() if name not in ("table", "ax")}
    import pandas as pd

    from percotrace.plots.sweep_plot import sweep_plot

    if not isinstance(table, pd.DataFrame):
        advice = "For a file, use plot(read_table(path))."
        raise InputError(f"table: expected a DataFrame, not {type(table).__name__}. {advice}")
    try:
        return sweep_plot(table, options, ax)
    except Problem as problem:
        raise InputError(f"{'.'.join(problem.keys)}: {problem}") from None
