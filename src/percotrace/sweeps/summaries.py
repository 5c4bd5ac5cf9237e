"""Summaries of a table: bands over its samples, what drives a result, and where one crosses."""

from statistics import NormalDist
from typing import Any

import numpy as np
import pandas as pd

from percotrace.base.errors import InputError, suggest
from percotrace.networks.laws import Array
from percotrace.sweeps.declarations import REPLICATE, SAMPLE, Quantity
from percotrace.sweeps.points import drawn_columns, holds_numbers, outcomes, points, varies

_ENDS = ("_high", "_low")
_JOINED = "If tables were joined, give each a label first, as in table.assign(study='first')."


def intervals(table: pd.DataFrame, level: float, quantity: Quantity) -> pd.DataFrame:
    """For each point, the median of each result and the ends of its central band."""
    over = [each.name for each in (SAMPLE, REPLICATE) if each.name in table]
    if not over:
        raise InputError(
            "table: it has neither samples nor replicates, so a point has one value. Give "
            "uncertain, or simulate with per_replicate."
        )
    table = _whole_courses(table, quantity, over)
    point, settings = points(table, quantity, over)
    if point.max() + 1 == len(table) and len(table[over].drop_duplicates()) > 1:
        raise InputError(f"table: no two of its rows are of the same point. {_JOINED}")
    summary = _settings(table, quantity, point, settings, over)
    declared, computed = quantity.columns, outcomes(table, quantity)
    # A user's own numbers are summarised too, but a standard error is that of one row.
    own = [name for name in table if name not in declared and name not in summary]
    for name in (name for name in table if name in computed or name in own):
        if name in (flag.name for flag in quantity.flags):
            flags = table[name].astype("boolean").groupby(point).any(skipna=False)
            summary[name] = (
                flags.to_numpy(object, na_value=None) if flags.hasnans else flags.to_numpy(bool)
            )
        elif holds_numbers(table[name].infer_objects()) and not str(name).endswith("_se"):
            shares = {name: 0.5, f"{name}_low": (1 - level) / 2, f"{name}_high": (1 + level) / 2}
            summary |= _quantiles(*_placed(table, quantity, name), point, shares)
    if "crossing" in table.attrs and "stays" in computed:
        # Where the median sample has no crossing, most samples stay on its side.
        sides = table["stays"].groupby(point).agg(lambda side: next(iter(side.mode()), None))
        summary["stays"] = sides.where(np.isnan(summary[table.attrs["crossing"]["along"]])).array
    return _frame(summary, table, interval={"level": level, "over": " and ".join(over)})


def _placed(table: pd.DataFrame, quantity: Quantity, name: str) -> tuple[Array, Array]:
    """A result, with a null that lies beyond all numbers as infinite, and where those nulls are.

    To leave out the samples in which no coverage is enough would flatter the coverage needed.
    """
    values = table[name].to_numpy(float, na_value=np.nan)
    side = np.zeros(len(values))
    if (crossed := table.attrs.get("crossing", {})).get("along") == name and "stays" in table:
        side = table["stays"].map({"below": 1, "above": -1}).to_numpy(float, na_value=0)
        side = side * (1 if crossed["rises"] else -1)
    elif getattr(quantity.columns.get(name), "null_above", None) is not None:
        side = np.isnan(values).astype(float)
    return np.where(side == 0, values, np.copysign(np.inf, side)), side != 0


def _quantiles(
    values: Array, beyond: Array, point: Array, shares: dict[str, float]
) -> dict[str, Array]:
    """NumPy's usual quantiles within each point. One that rests on a value `beyond` is null."""
    order = np.lexsort((values, point))  # Any other null comes last, and is not counted.
    sizes, known = np.bincount(point), np.bincount(point, ~np.isnan(values))
    found = {}
    for name, share in shares.items():
        place = np.round(share * np.maximum(known - 1, 0), 9)
        ends = [np.cumsum(sizes) - sizes + step(place).astype(int) for step in (np.floor, np.ceil)]
        (low, high), null = values[order[ends]], beyond[order[ends]].any(axis=0)
        with np.errstate(invalid="ignore"):
            between = np.where(low == high, low, low + place % 1 * (high - low))
        found[name] = np.where(null, np.nan, between)
    return found


def sensitivity(table: pd.DataFrame, result: str, level: float, quantity: Quantity) -> pd.DataFrame:
    """For each point and uncertain axis, its partial rank correlation with a result."""
    _check_column(table, result, "result")
    if SAMPLE.name not in table or not (drawn := drawn_columns(table, quantity)):
        raise InputError("table: it has no samples of an uncertain axis. Give it uncertain.")
    if result in drawn:
        raise InputError(f"result: {result} was drawn. Name a result, such as {quantity.shown}.")
    over = [each.name for each in (SAMPLE, REPLICATE) if each.name in table]
    table = _whole_courses(table, quantity, over)
    point, settings = points(table, quantity, over)
    # The replicates of a sample are no independent evidence on its parameters.
    samples = table[drawn].astype(float).assign(**{"": _placed(table, quantity, result)[0]})
    samples = samples.groupby([point, table[SAMPLE.name].to_numpy()], dropna=False).mean()
    by_point = [rows.dropna(subset="") for _, rows in samples.groupby(level=0)]
    if (most := samples.groupby(level=0).size().max()) < len(drawn) + 3:
        problem = f"a point has {most} of the {len(drawn) + 3} samples that this needs at the least"
        raise InputError(f"table: {problem}. Raise samples. {_JOINED}")
    found = np.concatenate([_correlations(rows.rank().to_numpy(), level) for rows in by_point])
    summary = _settings(table, quantity, point, settings, over)
    summary = {name: column.repeat(len(drawn)) for name, column in summary.items()}
    summary["parameter"] = drawn * len(by_point)
    summary |= dict(zip(("prcc", "prcc_low", "prcc_high"), found.T, strict=True))
    return _frame(summary, table, sensitivity={"result": result, "level": level})


def _correlations(ranks: Array, level: float) -> Array:
    """Of each column with the last, less what the others explain (Marino et al., 2008).

    Each has the ends of its confidence interval, by Fisher's z. A constant column has none.
    """
    found = np.full((ranks.shape[1] - 1, 3), np.nan)
    ranks = np.nan_to_num(ranks - (len(ranks) + 1) / 2)
    moving, outcome = np.flatnonzero(ranks[:, :-1].any(axis=0)), ranks[:, -1]
    if (freedom := len(ranks) - len(moving) - 2) < 1 or not outcome.any():
        return found
    margin = NormalDist().inv_cdf((1 + level) / 2) / np.sqrt(freedom)
    for index in moving.tolist():
        others, pair = ranks[:, moving[moving != index]], ranks[:, [index, -1]]
        left = pair - others @ np.linalg.lstsq(others, pair)[0]
        sizes = np.linalg.norm(left, axis=0)
        # Where the others explain everything, only rounding errors would be left to correlate.
        r = np.clip(left.prod(axis=1).sum() / sizes.prod(), -1, 1) if sizes.min() > 1e-6 else 0.0
        with np.errstate(divide="ignore"):
            found[index] = r, *np.tanh(np.arctanh(r) + np.array([-margin, margin]))
    return found


def crossing(
    table: pd.DataFrame, along: str, result: str, value: float, quantity: Quantity
) -> pd.DataFrame:
    """For each point of the other axes, where along one of them a result first meets a value."""
    _check_column(table, along, "along")
    _check_column(table, result, result)
    point, settings = points(table, quantity, [along])
    x = table[along].to_numpy(float, na_value=np.nan)
    if along == result or not varies(table, along, point):
        advice = "Give it a list or a range of values"
        advice += ", in the grid." if along in table.attrs.get("uncertain", ()) else "."
        raise InputError(f"along: {along} has one value at each point. {advice}")
    order = np.lexsort((x, point))
    curves = np.split(order, np.cumsum(np.bincount(point))[:-1])

    def crossings(name: str) -> list[tuple[float, str | None, float]]:
        gap = _placed(table, quantity, name)[0] - value
        if name != result and getattr(quantity.columns.get(result), "null_above", None):
            gap[np.isnan(gap)] = np.inf
        return [_first_zero(x[rows], gap[rows]) for rows in curves]

    summary = _settings(table, quantity, point, settings, [along])
    at, stays, slopes = zip(*crossings(result), strict=True)
    summary[along], rises = np.array(at), bool(sum(slopes) >= 0)
    if {f"{result}_low", f"{result}_high"} <= set(table):
        # A rising result's upper end is the first to cross.
        early, late = (np.array([each[0] for each in crossings(result + end)]) for end in _ENDS)
        falls = np.array(slopes) < 0
        summary[f"{along}_low"] = np.where(falls, late, early)
        summary[f"{along}_high"] = np.where(falls, early, late)
    summary["stays"] = np.array(stays, dtype=object)
    asked = {"along": along, "result": result, "value": value, "rises": rises}
    return _frame(summary, table, crossing=asked)


def _first_zero(x: Array, gap: Array) -> tuple[float, str | None, float]:
    """Where a curve first meets or leaves 0, or else the side it stays on; and its direction."""
    known = ~np.isnan(x) & ~np.isnan(gap)
    x, gap = x[known], gap[known]
    if not len(x):
        return np.nan, None, 0
    if not len(changes := np.flatnonzero(np.diff(np.sign(gap)))):
        side = "above" if gap[0] > 0 else "below" if gap[0] < 0 else "at"
        return np.nan, side, int(gap[-1] > gap[0]) - int(gap[-1] < gap[0])
    (x0, x1), (before, after) = x[changes[0] :][:2], gap[changes[0] :][:2]
    share = 1 if np.isinf(before) else before / (before - after)
    return x0 + share * (x1 - x0), None, np.sign(after - before)


def _check_column(table: pd.DataFrame, name: str, argument: str) -> None:
    numbers = [str(each) for each in table if holds_numbers(table[each].infer_objects())]
    if name not in numbers:
        problem = "does not hold numbers" if name in list(table) else "is not a column of the table"
        others = [each for each in numbers if each != name]
        raise InputError(f"{argument}: {name} {problem}. {suggest(str(name), others)}")


def _whole_courses(table: pd.DataFrame, quantity: Quantity, over: list[str]) -> pd.DataFrame:
    """With each course that has ended carried on, as it ended, to the end of its point's last."""
    if not (key := quantity.key) or not key.limit or key.name not in table:
        return table
    if key.name in outcomes(table, quantity):
        return table
    steps = table[[*over, key.name]].assign(point=points(table, quantity, [*over, key.name])[0])
    last = steps.sort_values(key.name).drop_duplicates(["point", *over], keep="last")
    every = steps[["point", key.name]].drop_duplicates().rename(columns={key.name: "step"})
    short = last[last[key.name] < last.groupby("point")[key.name].transform("max")]
    later = short.reset_index().merge(every, on="point")
    later = later[later["step"] > later[key.name]]
    added = table.loc[later["index"]].assign(**{key.name: later["step"].to_numpy()})
    place = [
        np.append(steps[one], later[other]) for one, other in ((key.name, "step"), ("point",) * 2)
    ]
    whole = pd.concat([table, added]).iloc[np.lexsort(place)].reset_index(drop=True)
    whole.attrs = table.attrs
    return whole


def _settings(
    table: pd.DataFrame, quantity: Quantity, point: Array, needed: list[str], over: list[str]
) -> dict[str, Any]:
    """The columns that hold for a whole point. One that another scenario draws is null there."""
    computed, first = outcomes(table, quantity), np.unique(point, return_index=True)[1]
    columns = {}
    for name in (name for name in table if name not in computed and name not in over):
        if not varies(table, name, point):
            columns[name] = table[name].array[first]
        elif name in needed:
            single = table[name].groupby(point).nunique(dropna=False) == 1
            columns[name] = table[name].iloc[first].where(single.to_numpy()).array
    return columns


def _frame(columns: dict[str, Any], source: pd.DataFrame, **attrs: Any) -> pd.DataFrame:
    frame = pd.DataFrame(columns)
    frame.attrs = source.attrs | attrs
    return frame
