"""What the library says while it works, in words that someone with only this page can follow."""

import logging
import re
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from percotrace.processes import PARAMETERS
from percotrace.sweeps import networks

_LABELS = {
    name: column.label
    for name, column in {**networks.PARAMETERS, **PARAMETERS}.items()
    if "_" in name or name in ("pi", "weighted", "window", "asymptomatic")
    if name not in ("p_s", "p_t")  # The paper's symbols are on its controls.
}
_NAME = re.compile(rf"(?<![\w./-])({'|'.join(_LABELS)})(?![\w/-]|\.\w)")
_FLAG = re.compile(r" \(`--[^`]*`\)")
_SCENARIO = re.compile(r"(?:in scenario |^scenarios\.)(pinned)?[\w ]*(?:\([^)]*\))?(?:, |\.)")
# Advice to call another function, or to give an option that has no control.
_ELSEWHERE = re.compile(r"\b(method|per_replicate|outcome|containment|replicates|n|simulate)\b|--")


@contextmanager
def listening() -> Iterator[list[logging.LogRecord]]:
    """Collect what this thread logs, and keep it off the terminal."""
    heard: list[logging.LogRecord] = []
    thread, logger = threading.get_ident(), logging.getLogger("percotrace")

    def hear(record: logging.LogRecord) -> bool:
        if record.thread == thread:
            heard.append(record)
        return record.thread != thread

    logger.addFilter(hear)
    try:
        yield heard
    finally:
        logger.removeFilter(hear)


def without_flags(message: str) -> str:
    return _FLAG.sub("", message)


def with_labels(text: str) -> str:
    """With each parameter called what its control is."""
    return _NAME.sub(lambda found: f"“{_LABELS[found[1]]}”", text)


def for_the_page(message: str) -> str:
    """An error or a warning, less any advice that the page has no control for."""
    message = _SCENARIO.sub(lambda found: "in the pinned plan, " * bool(found[1]), message)
    first, *advice = re.split(r"(?<=\.) (?=[A-Z])", without_flags(message))
    text = with_labels(" ".join([first, *(each for each in advice if not _ELSEWHERE.search(each))]))
    # Only a plain word, since a sentence may start with the name of a file.
    return re.sub(r"^[a-z]+:? ", lambda word: word[0].capitalize(), text)
