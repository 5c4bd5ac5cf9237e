"""The one style, which stays with our figures and leaves the user's settings alone."""

import io
import logging
import sys
import tempfile
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import matplotlib.style
from matplotlib.backend_bases import FigureManagerBase
from matplotlib.figure import Figure

from percotrace.base.atomic import write_atomically

STYLE = Path(__file__).with_name("percotrace.mplstyle")
# No dates or versions, so that equal figures have equal bytes.
METADATA: dict[str, dict[str, Any]] = {
    "png": {"Software": None},
    "pdf": {"CreationDate": None, "Creator": None, "Producer": None},
    "svg": {"Date": None, "Creator": None},
}
# Matplotlib has one set of settings and one parser of mathematics for all threads.
TURN = threading.RLock()
_thread = threading.local()


@contextmanager
def styled() -> Iterator[None]:
    """Within this, Matplotlib has our settings, and our other threads wait."""
    if getattr(_thread, "styled", False):
        yield
        return
    # "default" comes first, to undo the user's own matplotlibrc.
    with TURN, matplotlib.style.context(["default", STYLE]):
        _thread.styled = True
        try:
            yield
        finally:
            _thread.styled = False


class StyledFigure(Figure):
    """Matplotlib reads some settings only as it draws, so this figure brings them along."""

    def draw(self, renderer: Any) -> None:
        with styled():
            super().draw(renderer)

    def savefig(self, *arguments: Any, **options: Any) -> None:
        with styled():
            super().savefig(*arguments, **options)

    def show(self, warn: bool = True) -> None:
        """Below a notebook's cell, or in a window. With no screen, it is saved to a file."""
        shell = "IPython" in sys.modules and sys.modules["IPython"].get_ipython()
        if hasattr(shell, "kernel"):
            sys.modules["IPython.display"].display(self)
            return
        import matplotlib.pyplot as plt

        # A figure that pyplot did not make has no window, so it takes that of an empty one.
        empty = plt.figure(figsize=tuple(self.get_size_inches()))
        if type(empty.canvas.manager) is FigureManagerBase:
            plt.close(empty)
            with tempfile.NamedTemporaryFile(prefix="plot-", suffix=".png", delete=False) as file:
                file.write(to_bytes(self, "png"))
            logging.getLogger("percotrace").warning(
                "Matplotlib has no window to open here, so the figure is in %s", file.name
            )
            return
        empty.canvas.figure = self
        self.set_canvas(empty.canvas)
        self.set_dpi(empty.dpi)
        # A script must wait, or the window would close with it.
        plt.show(block=not (shell or hasattr(sys, "ps1") or plt.isinteractive()))

    def _repr_png_(self) -> bytes:
        """Notebooks show this, even if pyplot was never imported."""
        return to_bytes(self, "png", dpi=110)


def to_bytes(figure: Figure, kind: str, dpi: float | None = None) -> bytes:
    """A figure as png, pdf or svg."""
    content = io.BytesIO()
    with styled():
        figure.savefig(content, format=kind, metadata=METADATA[kind], dpi=dpi)
    return content.getvalue()


def save(figure: Figure, *paths: Path) -> None:
    """Write a figure in the format that each path ends in."""
    for path in paths:
        write_atomically(path, to_bytes(figure, path.suffix[1:].lower()))
        # The next keeps this one's layout, which also saves working it out again.
        figure.set_layout_engine("none")
