"""A task of a theory."""

import numpy as np

from percotrace.sweeps import pieces
from percotrace.sweeps.pieces import Piece
from percotrace.sweeps.plan import Plan
from percotrace.sweeps.tasks import Task
from percotrace.sweeps.variants import as_model, build
from percotrace.theory.published import kept_fraction
from percotrace.theory.solvers import Theory
from percotrace.tracing import Array, Points, make_points

# The published thresholds and kept fractions are exact already.
APPROXIMATE = ("size", "effectiveness", "optimum")


def solve(plan: Plan, task: Task, check_published: bool) -> Piece:
    """The results, and on request each row's distance from the exact theory."""
    block = plan.blocks[task.block]
    columns = plan.grid.columns(np.arange(task.first_point, task.end_point))
    points = make_points(columns)
    ones = np.ones(len(points.pi), dtype=np.int64)
    if plan.quantity == "kept_fraction":
        return Piece(ones, kept_fraction(columns["k"], points)[:, None])
    model = as_model(build(block.variant.source))
    theory = Theory(model, block.method)
    if plan.quantity == "course":
        courses = theory.course(points, pieces.last_generation(plan))
        lengths = np.array([len(course) for course in courses])
        pieces.check_ended(plan, lengths)
        return Piece(lengths, np.concatenate(courses))
    values = _results(theory, plan.quantity, points)
    if check_published and plan.quantity in APPROXIMATE:
        exact = values
        if block.method != "exact":
            exact = _results(Theory(model, "exact"), plan.quantity, points)
        values = np.column_stack([values, np.nan_to_num(abs(values - exact)).max(axis=1)])
    return Piece(ones, values)


def _results(theory: Theory, quantity: str, points: Points) -> Array:
    if quantity == "threshold":
        return theory.threshold(points)[:, None]
    if quantity == "optimum":
        return np.column_stack(theory.optimum(points))
    if quantity == "size":
        return np.column_stack(theory.size(points))
    needed, places = pieces.with_baselines(points)
    return pieces.effectiveness_columns(theory.size(needed)[0], places)
