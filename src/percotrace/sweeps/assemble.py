"""From the pieces that tasks return to the columns of a sweep's table."""

import itertools
from collections.abc import Mapping
from functools import reduce
from typing import NamedTuple

import numpy as np

from percotrace.sweeps.grids import Columns
from percotrace.sweeps.pieces import Piece
from percotrace.sweeps.plan import Block, Plan
from percotrace.sweeps.tasks import Task
from percotrace.sweeps.variants import is_graph
from percotrace.sweeps.vocabulary import QUANTITIES

NOTABLE_GAP = 0.05


class Assembled(NamedTuple):
    """A table, in which NaN and None stand for null, and a warning about it if one is due."""

    columns: Columns
    warning: str | None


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


def assemble(plan: Plan, pieces: Mapping[Task, Piece]) -> Assembled:
    """The table of a sweep, which is the same for every way of splitting it into tasks."""
    runs = []
    for (index, first, _), tasks in itertools.groupby(sorted(pieces), key=lambda task: task[:3]):
        piece = reduce(Piece.plus, (pieces[task] for task in tasks))
        if plan.generations is not None:
            piece = piece.padded(np.full(len(piece.lengths), plan.generations + 1))
        runs.append(_rows(plan, plan.blocks[index], first, piece))

    def join(name: str) -> np.ndarray:
        return np.concatenate([run.get(name, np.full(len(run["method"]), np.nan)) for run in runs])

    columns = {name: join(name) for name in column_names(plan)}
    return Assembled(columns, _warning(plan, columns, np.nan_to_num(join("gap"))))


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
        return rows | dict(zip((*results, "gap"), piece.values.T, strict=False))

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


def _warning(plan: Plan, columns: Columns, gaps: np.ndarray) -> str | None:
    worst = gaps.argmax()
    if gaps[worst] <= NOTABLE_GAP:
        return None
    place = ", ".join(
        f"{name}={columns[name][worst]:g}"
        for name in (*plan.law_columns, "pi", "p_s", "p_t", "delta")
        if name in columns and not np.isnan(columns[name][worst])
    )
    return (
        f"the published formula is more than {NOTABLE_GAP} from the exact theory in "
        f"{(gaps > NOTABLE_GAP).sum():,} of its rows, and by {gaps[worst]:.3f} on "
        f"{columns['network'][worst]} at {place}. Use method exact there."
    )
