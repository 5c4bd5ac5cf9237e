"""The plan, as the Snakefiles from `percotrace init` in version 0.1.0 ask for it.

Their rules hand each job one file, its order, which `python -m percotrace.jobs` carries out.
"""

import json
from collections.abc import Iterable, Mapping
from pathlib import Path
from types import SimpleNamespace
from typing import Any

from percotrace.base.atomic import write_atomically
from percotrace.pipeline.load import plan_from
from percotrace.pipeline.resources import Cost
from percotrace.pipeline.stale import holds_another


def load_workflow(folder: Any, configfiles: Iterable[Any], settings: Mapping[str, Any]) -> Any:
    """What those Snakefiles call `steps`."""
    plan = plan_from(Path(str(folder)), configfiles, settings)
    kept = ("everything", "paper_figures", "pattern", "category", "caption")
    steps = SimpleNamespace(parts={}, tables={}, figures={}, **{n: getattr(plan, n) for n in kept})
    for sweep in plan.sweeps:
        for (part, job), output in zip(plan.jobs(sweep).items(), plan.parts(sweep), strict=True):
            step, request = "simulate" if job.simulated else "solve", plan.part_request(sweep, part)
            steps.parts[part] = _order(step, output, [], request, plan.part_cost(sweep, part))
        steps.tables[sweep] = _order(
            "gather", f"results/{sweep}.parquet", plan.parts(sweep),
            plan.gather_request(sweep), plan.table_cost([sweep]),
            stale=holds_another(Path(f"results/{sweep}.parquet"), plan.sweep(sweep).to_json()),
        )  # fmt: skip
    for name in plan.figures:
        steps.figures[name] = _order(
            "plot", f"figures/{name}.png", plan.tables(plan.drawn(name)),
            plan.plot_request(name), plan.table_cost(plan.drawn(name)),
        )  # fmt: skip
    cost = plan.table_cost(plan.tested)
    steps.claims = _order(
        "check-claims", "results/claims.parquet", plan.tables(plan.tested),
        plan.claims_request(), cost,
    )  # fmt: skip
    steps.page = _order(
        "write-report", "results/report.html", plan.report_inputs(), plan.report_request(), cost
    )
    return steps


def _order(
    step: str, output: str, inputs: list[str], request: str, cost: Cost, stale: bool = False
) -> Any:
    beside = output if step in ("solve", "simulate") else f"results/jobs/{output}"
    path = Path(beside).with_suffix(".json")
    content = json.dumps([json.loads(request), step, output, *inputs]).encode()
    earlier = path.read_bytes() if path.exists() else b""
    if earlier.rstrip() != content:
        write_atomically(path, content)
    elif stale:  # A newer date is not enough, since Snakemake compares checksums too.
        write_atomically(path, earlier + b"\n")
    named = {"order": path.as_posix(), "others": inputs}
    return SimpleNamespace(inputs=named, mem_mb=cost.mem_mb, minutes=cost.minutes)
