"""Drawing a figure in the one style, and saving it."""

import io
from collections.abc import Mapping
from importlib import import_module
from pathlib import Path
from typing import Any

import matplotlib.style
import pandas as pd

from percotrace.atomic import write_atomically
from percotrace.plots.catalogue import FIGURES
from percotrace.plots.sweep_plot import sweep_plot

STYLE = Path(__file__).with_name("percotrace.mplstyle")
# No dates or versions, so that equal figures have equal bytes.
METADATA: dict[str, dict[str, Any]] = {
    "png": {"Software": None},
    "pdf": {"CreationDate": None, "Creator": None, "Producer": None},
}


def render(
    folder: Path, name: str, tables: Mapping[str, pd.DataFrame], options: Mapping[str, Any] | None
) -> None:
    """Write a built-in figure, or with `options` the plot of the sweep `name`, as PNG and PDF."""
    # "default" comes first, to undo the user's own matplotlibrc.
    with matplotlib.style.context(["default", STYLE]):
        if options is None:
            module, function = FIGURES[name].drawer.split(".")
            drawer = getattr(import_module(f"percotrace.plots.{module}"), function)
            figure = drawer(*(tables[sweep] for sweep in FIGURES[name].sweeps))
        else:
            figure = sweep_plot(tables[name], options)
        for kind, metadata in METADATA.items():
            content = io.BytesIO()
            figure.savefig(content, format=kind, metadata=metadata)
            write_atomically(folder / f"{name}.{kind}", content.getvalue())
            # The PDF keeps the PNG's layout, which also saves working it out again.
            figure.set_layout_engine("none")
