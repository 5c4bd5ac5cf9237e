"""What the Snakefile asks: which jobs there are, and what each reads, is to do and needs.

Planning writes nothing. A job gets its request as JSON from its rule's `params`, with a digest of
its code, so Snakemake reruns the job when either changes.
"""

import json
import os
import re
from collections.abc import Collection, Iterable
from typing import Any

from percotrace import __version__
from percotrace.base.errors import PercotraceError
from percotrace.base.fingerprint import digest
from percotrace.config.layers import Config
from percotrace.pipeline.dependencies import code_request
from percotrace.pipeline.resources import Cost
from percotrace.study.config import contents
from percotrace.study.figures.catalogue import FIGURES, PAPER_FIGURES
from percotrace.sweeps.networks import data_sections
from percotrace.sweeps.requests import describe_tasks
from percotrace.sweeps.sweep import Sweep
from percotrace.sweeps.tasks import Job, make_jobs


class Outdated(PercotraceError):
    """A cluster job reads the config again when it starts, and may no longer be in it."""

    def __init__(self, name: str) -> None:
        super().__init__(
            f"Error: {name}: its config, its data or percotrace has changed since this job was "
            "planned. Run Snakemake again."
        )


class Plan:
    """The jobs of a config. A sweep is cut into jobs only when it is asked for."""

    def __init__(self, config: Config) -> None:
        self.config = config
        self.sweeps = config.sweeps
        self.built_in, self.shown, self.tested, self.own, self.reported = contents(config)
        self.figures = [*self.built_in, *config.plots]
        self._claims = ["claims"] if self.tested else []
        self._jobs: dict[str, dict[str, Job]] = {}

    def sweep(self, name: str) -> Sweep:
        if name not in self.sweeps:
            raise Outdated(name)
        return self.sweeps[name]

    def made_files(self, sweep: str) -> list[str]:
        """Those of its data files that a rule makes."""
        return []

    # Targets. They include the parts, whose names change with their requests. So a table is made
    # again even where Snakemake has lost its records.

    def everything(self) -> list[str]:
        """Every table and figure, and the report."""
        plotted = [name for name, options in self.config.plots.items() if options is not None]
        made = [*self.tables([*self.sweeps, *self._claims]), "results/report.html"]
        return [*made, *self._targets([*self.shown, *plotted], self.sweeps)]

    def paper_figures(self) -> list[str]:
        """Those of Figures 1 to 8 whose sweeps are in the config."""
        figures = [name for name in self.built_in if name in PAPER_FIGURES]
        return self._targets(figures, {sweep for name in figures for sweep in self.built_in[name]})

    def _targets(self, figures: list[str], sweeps: Iterable[str]) -> list[str]:
        pictures = [f"figures/{name}.{kind}" for name in figures for kind in ("png", "pdf")]
        planned = sorted(sweep for sweep in sweeps if not self.made_files(sweep))
        return [*pictures, *(part for sweep in planned for part in self.parts(sweep))]

    @staticmethod
    def pattern(names: Iterable[str]) -> str:
        """A wildcard constraint that matches just these names."""
        return "|".join(map(re.escape, names)) or "(?!)"

    # The parts of a table

    def jobs(self, sweep: str) -> dict[str, Job]:
        """A sweep's jobs, by the digest of their requests."""
        if sweep not in self._jobs:
            jobs = make_jobs(self.sweep(sweep), self.config.job_seconds)
            self._jobs[sweep] = {digest(_part_request(job)): job for job in jobs}
        return self._jobs[sweep]

    def job(self, sweep: str, part: str) -> Job:
        if part not in self.jobs(sweep):
            raise Outdated(sweep)
        return self.jobs(sweep)[part]

    def parts(self, sweep: str) -> list[str]:
        return [
            f"results/jobs/tables/{sweep}/{'simulate' if job.simulated else 'solve'}-{part}.parquet"
            for part, job in self.jobs(sweep).items()
        ]

    def part_inputs(self, sweep: str, part: str) -> list[str]:
        """Snakemake takes braces for a wildcard, so such a file is followed by its digest alone."""
        return [path for path in _data_files(self.job(sweep, part)) if "{" not in path]

    def part_request(self, sweep: str, part: str) -> str:
        return _part_request(self.job(sweep, part))

    def part_cost(self, sweep: str, part: str) -> Cost:
        job = self.job(sweep, part)
        return Cost(job.megabytes, job.seconds)

    # Tables

    @staticmethod
    def tables(sweeps: Iterable[str]) -> list[str]:
        return [f"results/{sweep}.parquet" for sweep in sweeps]

    def gather_request(self, sweep: str) -> str:
        asked = self.sweep(sweep)
        code = code_request("gather", asked.quantity.name, asked.methods)
        described = asked.to_json(os.path.relpath)
        return _json(sweep=described, built_in=asked.built_in, code=code, version=__version__)

    def table_cost(self, sweeps: Collection[str]) -> Cost:
        """For a job that holds these tables. Unlike inputs, resources cannot wait for data."""
        rows = sum(self.sweeps[sweep].rows for sweep in sweeps)
        return Cost(sum(self.sweeps[sweep].megabytes for sweep in sweeps), 5 + 1e-5 * rows)

    def _reading(self, job: str, sweeps: Iterable[str], **more: Any) -> str:
        """The request of a job that reads tables. It says which sweep each must hold."""
        expected = {name: digest(self.sweep(name).to_json()) for name in sweeps}
        return _json(tables=expected, **more, code=code_request(job))

    # Figures

    def drawn(self, figure: str) -> list[str]:
        """The sweeps that a figure shows."""
        if figure not in self.figures:
            raise Outdated(figure)
        return self._planned(self.built_in.get(figure, [figure]))

    def _planned(self, sweeps: list[str]) -> list[str]:
        """A rule's inputs must wait for any data that its request depends on."""
        return [name for name in sweeps if self.sweep(name)]

    def figure_cost(self, figure: str) -> Cost:
        return self.table_cost(self.built_in.get(figure, [figure]))

    def plot_request(self, figure: str) -> str:
        drawn = self.drawn(figure)
        options = None if figure in self.built_in else self.config.plots[figure] or {}
        return self._reading("plot", drawn, options=options)

    def category(self, figure: str) -> str:
        """The figure's heading in `snakemake --report`."""
        if figure not in self.built_in:
            return "Sweeps"
        return "The paper" if figure in PAPER_FIGURES else "Beyond the paper"

    def caption(self, figure: str) -> str:
        """The figure's caption, as reStructuredText."""
        if figure in self.built_in:
            return f"**{FIGURES[figure].title}.** {FIGURES[figure].caption}"
        sweep = self.sweep(figure)
        return f"The sweep ``{figure}``: ``{sweep.quantity.name}`` by {', '.join(sweep.methods)}."

    # The report

    def claims_request(self) -> str:
        return self._reading("claims", self.tested, version=__version__)

    def report_inputs(self) -> list[str]:
        plotted = [name for name in self.own if self.config.plots[name] is not None]
        pictures = [f"figures/{name}.png" for name in (*self.shown, *plotted)]
        return [*self.tables([*self._claims, *self._planned(self.reported)]), *pictures]

    def report_request(self) -> str:
        return self._reading("report", self.reported, own=self.own, heading=self.config.report)


def _data_files(job: Job) -> list[str]:
    """The user's files that a job reads. Relative paths survive a move of the folder."""
    sections = (each for task in job.tasks for each in data_sections(task.block.source))
    return sorted({os.path.relpath(section["file"]) for section in sections})


def _part_request(job: Job) -> str:
    """It holds nothing of the rest of the sweep, so the part still serves once that has grown."""
    quantity, methods = job.tasks[0].sweep.quantity, (task.method.name for task in job.tasks)
    code = code_request("compute", quantity.name, methods, bool(_data_files(job)))
    return _json(**describe_tasks(job.tasks, os.path.relpath), code=code)


def _json(**content: Any) -> str:
    return json.dumps(content, separators=(",", ":"))
