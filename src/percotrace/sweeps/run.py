"""Running tasks, in this process."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, as_completed

from percotrace.sweeps.assemble import assemble
from percotrace.sweeps.grids import Columns
from percotrace.sweeps.pieces import Piece
from percotrace.sweeps.plan import Plan
from percotrace.sweeps.tasks import Task, split

TASK_SECONDS = 0.5


def run_task(plan: Plan, task: Task, check: bool) -> Piece:
    """One task. Only the code that it needs is imported."""
    if plan.blocks[task.block].simulated:
        from percotrace.sweeps.simulate import simulate

        return simulate(plan, task)
    from percotrace.sweeps.solve import solve

    return solve(plan, task, check)


def run_plan(
    name: str, plan: Plan, cores: int, report: Callable[[float], None], check: bool = True
) -> Columns:
    """A whole sweep. `report` hears what share is done. Kernels free the GIL, so threads serve."""
    costs = split(plan, TASK_SECONDS)
    total, done = sum(costs.values()), 0.0
    pieces = {}
    pool = ThreadPoolExecutor(cores)
    try:
        futures = {pool.submit(run_task, plan, task, check): task for task in costs}
        for future in as_completed(futures):
            pieces[futures[future]] = future.result()
            done += costs[futures[future]]
            report(done / total)
    finally:
        pool.shutdown(cancel_futures=True)
    return assemble(name, plan, pieces)
