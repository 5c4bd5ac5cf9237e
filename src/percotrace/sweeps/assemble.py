"""From the pieces that tasks return to the columns of a sweep's table."""

import itertools
import logging
from collections.abc import Mapping
from functools import reduce

import numpy as np

from percotrace.sweeps.cautions import cautions
from percotrace.sweeps.grids import Columns
from percotrace.sweeps.pieces import Piece
from percotrace.sweeps.plan import Block, Plan
from percotrace.sweeps.tasks import Task
from percotrace.sweeps.variants import is_graph
from percotrace.sweeps.vocabulary import QUANTITIES


def column_names(plan: Plan) -> list[str]:
    """The columns of a sweep's table, in order."""
    quantity = QUANTITIES[plan.quantity]
    simulated = plan.simulation is not None
    return [
        "network",
        "method",
        *["null_model"] * any(map(is_graph, plan.networks.values())),
        *plan.law_columns,
        *quantity.axes,
        *["n", "replicates"] * simulated,
        *["generation"] * (plan.quantity == "course"),
        *quantity.results,
        *[f"{result}_se" for result in quantity.results] * simulated,
    ]


def assemble(name: str, plan: Plan, pieces: Mapping[Task, Piece]) -> Columns:
    """The table of a sweep, which is the same for every way of splitting it into tasks.

    NaN and None stand for null. Any cautions about the rows are logged.
    """
    runs = []
    for (index, first, _), tasks in itertools.groupby(sorted(pieces), key=lambda task: task[:3]):
        piece = reduce(Piece.plus, (pieces[task] for task in tasks))
        if plan.generations is not None:
            piece = piece.padded(np.full(len(piece.lengths), plan.generations + 1))
        runs.append(_rows(plan, plan.blocks[index], first, piece))

    def join(name: str) -> np.ndarray:
        return np.concatenate(
            [run[name] if name in run else np.full(len(run["method"]), np.nan) for run in runs]
        )

    columns = {name: join(name) for name in column_names(plan)}
    for caution in cautions(plan, columns, *np.nan_to_num([join("gap"), join("ignited")])):
        logging.getLogger("percotrace").warning("Warning: %s: %s", name, caution)
    return columns


def _rows(plan: Plan, block: Block, first_point: int, piece: Piece) -> Columns:
    results = QUANTITIES[plan.quantity].results
    count = len(piece.values)
    rows = plan.grid.columns(np.repeat(first_point + np.arange(len(piece.lengths)), piece.lengths))
    rows["generation"] = piece.generations()
    rows["network"] = np.full(count, block.variant.name, dtype=object)
    rows["method"] = np.full(count, block.method, dtype=object)
    rows["null_model"] = np.full(count, is_graph(block.variant.source) and not block.simulated)
    rows |= {name: np.full(count, value) for name, value in block.variant.columns.items()}
    if not block.simulated:
        return rows | dict(zip((*results, "gap", "ignited"), piece.values.T, strict=False))

    replicates = plan.replicates
    n = piece.values[:, 0] // replicates
    sums, squares = np.split(piece.values[:, 1:].T, 2)
    # Centred on a whole number, the sum of squares is exact, and loses no digits to the mean.
    centre, remainder = np.divmod(sums, replicates)
    spread = squares - centre * (sums + remainder) - remainder**2 / replicates
    errors = np.sqrt(np.maximum(spread, 0) / (replicates * (replicates - 1) or np.nan)) / n
    rows |= {"n": n, "replicates": np.full(count, replicates)}
    rows |= dict(zip(results, sums / (n * replicates), strict=True))
    return rows | {f"{name}_se": error for name, error in zip(results, errors, strict=True)}
