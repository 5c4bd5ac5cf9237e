"""Standard output and standard error, which may be a terminal, a pipe, a full disk or closed."""

import contextlib
import errno
import io
import os
import sys
import textwrap
from typing import Any

from percotrace.base.errors import PercotraceError


def say(text: str) -> None:
    """Print on stderr. A terminal gets lines that end between words, and a log whole ones."""
    lines = text.split("\n")
    # A note that cannot be shown is no reason to lose the work.
    with contextlib.suppress(OSError):
        if sys.stderr.isatty():
            columns = os.get_terminal_size(sys.stderr.fileno()).columns or 80
            fill = textwrap.TextWrapper(columns, break_long_words=False, break_on_hyphens=False)
            # An indented line is a command or a table, which must stay whole.
            lines = [line if line.startswith(" ") else fill.fill(line) for line in lines]
    with contextlib.suppress(OSError):
        print(*lines, sep="\n", file=sys.stderr)


class _Output(io.FileIO):
    """It fails once, in plain words. Python flushes again as it exits."""

    failed = False

    def write(self, content: Any) -> int:
        try:
            return len(content) if self.failed else super().write(content)
        except OSError as error:
            self.failed = True
            if error.errno == errno.EPIPE:  # The reader, such as `head`, has had enough.
                sys.exit(1)
            reason = "it is closed" if error.errno == errno.EBADF else error.strerror
            raise PercotraceError(f"standard output cannot be written: {reason}.") from None


def prepare_streams() -> None:
    """CSV is UTF-8 whatever the locale, and help must not fail on a Greek letter."""
    if sys.stderr is None:  # Notes would otherwise land among the rows.
        sys.stderr = io.StringIO()
    if sys.stdout is not sys.__stdout__:
        return
    if isinstance(sys.stdout, io.TextIOWrapper) and sys.stdout.isatty():
        sys.stdout.reconfigure(errors="backslashreplace")
        return
    # A closed output is a fault only for a command that writes to it.
    descriptor = sys.stdout.fileno() if sys.stdout else os.open(os.devnull, os.O_RDONLY)
    output = io.BufferedWriter(_Output(descriptor, "w", closefd=False))
    sys.stdout = io.TextIOWrapper(output, "utf-8", "backslashreplace", line_buffering=True)
