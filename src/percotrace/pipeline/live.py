"""The plan inside a running Snakemake, which knows the user's own rules and can force a job."""

import os
from collections.abc import Sequence
from functools import cached_property
from pathlib import Path
from typing import Any

from percotrace.base.console import say
from percotrace.config.layers import Layer
from percotrace.pipeline.awaited import DataFiles
from percotrace.pipeline.plan import Plan
from percotrace.pipeline.stale import has_other_parts, holds_another, leftovers
from percotrace.study.config import load_study
from percotrace.sweeps.sweep import Sweep


class LivePlan(Plan):
    """A sweep whose data a rule makes is planned after the checkpoint `await_data`.

    Without the Snakefile's `checkpoints`, every data file must be there from the start.
    """

    def __init__(self, layers: Sequence[Layer], workflow: Any, checkpoints: Any) -> None:
        self._layers, self._files = layers, DataFiles(layers)
        super().__init__(self._files.config() if checkpoints else load_study(layers))
        self._workflow, self._modifier = workflow, workflow.modifier
        self._checkpoints: Any = checkpoints if workflow.is_main_process else None
        self._arrived: set[str] = set()

    def _place(self, path: str) -> Path:
        """With a module's prefix."""
        return Path(self._modifier.modify_path(path, "output"))

    # Data that a rule makes

    @cached_property
    def _made(self) -> dict[str, str]:
        """Each such file, as its rule spells it. This is known only once all rules are read."""
        if not self._checkpoints:
            return {}
        rules, made = list(self._workflow.rules), {}
        outputs = [str(path) for rule in rules for path in rule.output]
        for file in self._files.named:
            linked = (each for each in outputs if os.path.realpath(each) == os.path.realpath(file))
            for name in (os.path.relpath(file), *linked):
                if any(rule.is_producer(name) for rule in rules):
                    made[file] = name
        if lacking := self._files.missing - set(made):
            self._files.refuse(lacking)
        return made

    def made_files(self, sweep: str) -> list[str]:
        made = self._made
        return sorted({made[file] for file in self._files.of(sweep) if file in made})

    def awaited_files(self, sweep: str) -> list[str]:
        """The checkpoint's inputs. Snakemake would not make a deleted one again."""
        if not all(Path(file).exists() for file in self.made_files(sweep)):
            self._force(f"results/jobs/data/{sweep}.made")
        return self.made_files(sweep)

    def sweep(self, name: str) -> Sweep:
        if name not in self._arrived and self.made_files(name):
            self._checkpoints.await_data.get(sweep=name)  # This raises until the files are made.
            config = self._files.config_of(name)
            self.sweeps[name], self.config.plots[name] = config.sweeps[name], config.plots[name]
            self._arrived.add(name)
        return super().sweep(name)

    # Stale outputs. Snakemake's own records can be touched up, ignored or lost.

    def parts(self, sweep: str) -> list[str]:
        parts, [table] = super().parts(sweep), self.tables([sweep])
        if has_other_parts([*map(self._place, parts)]):
            self._force(table)
        self._force_unless_it_holds(table, self.sweep(sweep).to_json())
        return parts

    def claims_inputs(self) -> list[str]:
        """The tables that claims are judged on."""
        described = {name: self.sweep(name).to_json() for name in self.tested}
        self._force_unless_it_holds("results/claims.parquet", described)
        return self.tables(self.tested)

    def _force_unless_it_holds(self, table: str, sweep: Any) -> None:
        if holds_another(self._place(table), sweep):
            self._force(table)

    def _force(self, output: str) -> None:
        path = self._place(output)
        try:
            self._workflow.dag.forcefiles.add(str(path))
        except AttributeError:  # That set is not public.
            if path.exists():
                say(f"Warning: {path} is stale. Delete it, or add --forceall.")

    def leftovers(self) -> list[Path]:
        """What an earlier config made, and no rule of this one makes."""
        current = {*self.sweeps, *self.figures, *["claims"] * bool(self.tested)}
        named = {str(path) for rule in self._workflow.rules for path in rule.output}
        named.discard(str(self._place("results/claims.parquet")))
        return [path for path in leftovers(self._place, current) if str(path) not in named]
