"""What a run says: its progress, then the jobs' warnings, then where to look.

This filters the records of Snakemake's logger. Its log file still gets them all.
"""

import atexit
import contextlib
import logging
import os
import re
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

from percotrace.base.console import say
from percotrace.base.errors import suggest
from percotrace.pipeline.jobs import HOLD_NOTES
from percotrace.pipeline.plan import Outdated

SNAKEMAKE = logging.getLogger("snakemake.logging")
PROGRESS_LINES = 20
MOST_FIGURES = 40
EACH_JOB = ("job_info", "job_started", "job_finished")
# The second only repeats the command of a failed job, whose own report follows.
CHATTER = ("Select jobs to execute", "RuleException:\nCalledProcessError")
_NO_RULE = re.compile(r"No rule to produce (?:results|figures)/([^/\s]+)\.(?:parquet|png|pdf)\b")
_OUTDATED = re.compile(r"(?:Outdated|^ *InputError): (.*)", re.MULTILINE)
_NO_PART = re.compile(r"Missing files after .*results/jobs/tables/([^/]+)/", re.DOTALL)


class Terminal:
    """Listens to a run from its `onstart`."""

    def __init__(self) -> None:
        self._started: dict[int, logging.LogRecord] = {}
        self._finished: list[logging.LogRecord] = []
        self._shown = 0

    def start(self, settings: Any) -> None:
        """From here on, leave out the lines on each job, unless Snakemake's flags ask for them."""
        in_full = settings.verbose or settings.printshellcmds
        os.environ[HOLD_NOTES] = "1"
        SNAKEMAKE.addFilter(self._listen)
        for handler in SNAKEMAKE.handlers:
            if handler.name == "DefaultStreamHandler" and not in_full:
                handler.addFilter(self._worth_showing)

    def _listen(self, record: logging.LogRecord) -> bool:
        fields = vars(record)
        if _event(record) == "job_info":
            self._started[fields["jobid"]] = record
        elif _event(record) == "job_finished" and fields.get("job_id") in self._started:
            self._finished.append(self._started[fields["job_id"]])
        return True

    def _worth_showing(self, record: logging.LogRecord) -> bool:
        if _event(record) == "progress":
            due = PROGRESS_LINES * vars(record)["done"] // vars(record)["total"]
            self._shown, before = due, self._shown
            return due > before
        return _event(record) not in EACH_JOB and not str(record.msg).startswith(CHATTER)

    def _files(self, kind: str) -> list[str]:
        return sorted(str(path) for job in self._finished for path in vars(job).get(kind, ()))

    def show_warnings(self) -> None:
        """What the finished jobs had to say, each line once."""
        lines = []
        for log in self._files("log"):
            with contextlib.suppress(OSError):
                lines += Path(log).read_text("utf-8", "replace").splitlines()
        _say(sorted(dict.fromkeys(lines), key=lambda line: line.startswith("Warning")))

    def show_paths(self) -> None:
        """What the run has made."""
        made = [Path(path) for path in self._files("output")]
        tables = [path for path in made if path.suffix == ".parquet" and len(path.parts) == 2]
        figures = [path for path in made if path.suffix == ".png"]
        lines = [f"Tables:  {_listed(tables, 3, ' ')}"] if tables else []
        if figures:
            lines.append("Figures, each also as PDF:\n  " + _listed(figures, MOST_FIGURES, "\n  "))
        _say(lines + [f"Report:  {path}" for path in made if path.suffix == ".html"])


def explain_errors(sweeps: Iterable[str]) -> None:
    """Put plain words to the errors that Snakemake raises for our rules."""

    def explain(record: logging.LogRecord) -> bool:
        if record.levelno < logging.ERROR:
            return True
        if found := _OUTDATED.search(str(record.msg)):
            record.msg = found[1]
        elif found := _NO_PART.search(str(record.msg)):
            record.msg = f"{record.msg}\n{Outdated(found[1])} Or the file system is slow."
        elif (found := _NO_RULE.search(str(record.msg))) and found[1] not in sweeps:
            record.msg = (
                f"Error: this config has no sweep or figure called {found[1]}. If it is in a file "
                f"of your own, add --configfile FILE after the targets. {suggest(found[1], sweeps)}"
            )
        return True

    SNAKEMAKE.addFilter(explain)


def name_leftovers(find: Callable[[], list[Path]]) -> None:
    """At the end of any run. One with nothing to do calls no `onsuccess`."""

    def show() -> None:
        if paths := find():
            _say(
                [
                    "Warning: this config does not make these files, so they are not kept up to "
                    "date. Delete them, or give the --configfile that made them.",
                    *(f"  {path}" for path in paths[:MOST_FIGURES]),
                    *[f"  and {len(paths) - MOST_FIGURES} more"] * (len(paths) > MOST_FIGURES),
                ]
            )

    def listen(record: logging.LogRecord) -> bool:
        if _event(record) == "run_info" or str(record.msg).startswith("Nothing to be done"):
            atexit.unregister(show)
            atexit.register(show)
        return True

    SNAKEMAKE.addFilter(listen)


def _event(record: logging.LogRecord) -> str:
    return str(getattr(record, "event", ""))


def _listed(paths: list[Path], most: int, separator: str) -> str:
    if len(paths) > most:
        return f"{len(paths)} in {paths[0].parent}/"
    return separator.join(map(str, paths))


def _say(lines: list[str]) -> None:
    if lines:
        say("\n".join(["", *lines]))
