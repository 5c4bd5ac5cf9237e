"""What is said on stderr during the work: how files were read, and how far long work is."""

import logging
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager

from percotrace.base.console import say

QUIET_SECONDS = 1.0
LOG_SECONDS = 10.0


class _AboveTheBar(logging.Handler):
    """A progress bar replaces sys.stderr while it shows, so the stream is looked up each time."""

    def emit(self, record: logging.LogRecord) -> None:
        say(self.format(record))


def show_notes() -> None:
    """Print the package's notes as well as its warnings."""
    logger = logging.getLogger("percotrace")
    logger.setLevel(logging.INFO)
    logger.addHandler(_AboveTheBar())


@contextmanager
def progress(label: str, in_logs: bool) -> Iterator[Callable[[float], None]]:
    """A function to call with the share done. A terminal gets a bar, and a log a few lines."""
    due = time.monotonic() + QUIET_SECONDS
    bar = None

    def report(share: float) -> None:
        nonlocal due, bar
        if time.monotonic() < due:
            return
        if sys.stderr.isatty():
            if bar is None:
                from rich.console import Console
                from rich.progress import Progress

                bar = stack.enter_context(Progress(console=Console(stderr=True), transient=True))
                bar.add_task(label, total=1)
            bar.update(bar.task_ids[0], completed=share)
        elif in_logs and 0.005 < share < 0.995:
            say(f"{label}: {share:.0%} done")
            due = time.monotonic() + LOG_SECONDS

    with ExitStack() as stack:
        yield report
