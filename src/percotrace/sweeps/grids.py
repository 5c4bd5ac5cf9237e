"""Axes, and the list of points that they span.

An axis is a list of values, a range, or the law of an uncertain value.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from percotrace.base.values import Axis, Number
from percotrace.sweeps.declarations import SAMPLE, SCENARIO, Parameter
from percotrace.sweeps.draws import draw, sobol

Columns = dict[str, NDArray[Any]]


def is_drawn(axis: Axis) -> bool:
    """Whether the axis is uncertain."""
    return isinstance(axis, dict) and "law" in axis


def values(axis: Axis) -> NDArray[Any]:
    """The values of an axis. An absent number is NaN."""
    if isinstance(axis, list):
        if isinstance(axis[0], str):
            return np.array(axis, dtype=object)
        return np.array([math.nan if value is None else value for value in axis])
    start, stop = axis["start"], axis["stop"]
    spaced = (np.geomspace if axis["log"] else np.linspace)(start, stop, axis["num"])
    # Rounding makes the 0.3 of a range the very number that a user types as 0.3.
    if isinstance(start, int):
        spaced = np.rint(spaced).astype(np.int64)
    elif axis["log"]:
        spaced = np.array([float(f"{value:.12g}") for value in spaced])
    else:
        spaced = spaced.round(12 - math.ceil(math.log10(max(abs(start), abs(stop), 1e-9))))
    return spaced[np.append(True, np.diff(spaced) != 0)]


def length(axis: Axis) -> int:
    """How many values an axis has at most, found without making them."""
    return len(axis) if isinstance(axis, list) else axis["num"]


def stacked(runs: Sequence[Columns]) -> Columns:
    """The rows of several sets of columns. A column that one of them lacks is NaN there."""
    if len(runs) == 1:
        return runs[0]
    absent = [np.full(_size(run), np.nan) for run in runs]
    return {
        name: np.concatenate([run.get(name, gap) for run, gap in zip(runs, absent, strict=True)])
        for name in dict.fromkeys(name for run in runs for name in run)
    }


def count_points(parameters: Sequence[Parameter], axes: Mapping[str, Axis]) -> int:
    """How many points one sample has at most, found without making them."""
    return math.prod(
        sum(math.prod(map(length, case.values())) for case in cases)
        for cases in _cases(parameters, axes)
    )


def _cases(
    parameters: Sequence[Parameter], axes: Mapping[str, Axis]
) -> Iterator[list[dict[str, Axis]]]:
    """Each parameter's axis. If others go with only some of its values, each value with its own."""
    crossing = {each.name: _crossing(each, axes) for each in parameters}
    tied = {each.name: each.only_with for each in parameters if each.only_with}
    # With the fastest last, a run of points is mostly whole curves, which share their work.
    for name in (x.name for x in sorted(parameters, key=lambda x: x.fastest) if not x.only_with):
        if others := {other: own for other, (to, own) in tied.items() if to == name}:
            yield [
                {name: [value]} | {x: crossing[x] if others[x] == value else [None] for x in others}
                for value in crossing[name]
            ]
        else:
            yield [{name: crossing[name]}]


def _crossing(parameter: Parameter, axes: Mapping[str, Axis]) -> Axis:
    """The values that are crossed with the others. A 0 keeps the place of a sample's draw."""
    axis = axes.get(parameter.name, [parameter.default])
    return [0] if is_drawn(axis) else axis


class Grid:
    """A list of points: for each scenario in turn and each sample, every combination of its axes.

    The points are not stored. Each scenario has *factors*, short tables whose rows are combined.
    """

    def __init__(
        self,
        parameters: Sequence[Parameter],
        scenarios: Mapping[str | None, Mapping[str, Axis]],
        draws: Mapping[str, Any] | None = None,
    ) -> None:
        self._factors: dict[str | None, list[Columns]] = {}
        self._drawn: dict[str | None, Columns] = {}
        for name, axes in scenarios.items():
            factors = [{SCENARIO.name: np.array([name], dtype=object)}] if name else []
            factors += [{SAMPLE.name: np.arange(draws["samples"])}] if draws else []
            factors += [stacked(list(map(_crossed, cases))) for cases in _cases(parameters, axes)]
            self._factors[name] = factors
            self._drawn[name] = _samples(parameters, axes, draws) if draws else {}
        self._length = sum(map(_count, self._factors.values()))

    def __len__(self) -> int:
        return self._length

    def columns(self, points: range, scenario: str | None = None) -> Columns:
        """What some points of a scenario are. They are numbered from 0 in each."""
        return _rows(self._factors[scenario], self._drawn[scenario], points)

    def distinct(self, names: Sequence[str]) -> list[tuple[Any, ...]]:
        """The combinations of some columns that occur, with None where a value is absent."""
        if not names:
            return [()]
        found: list[tuple[Any, ...]] = []
        for scenario, factors in self._factors.items():
            drawn = {name: each for name, each in self._drawn[scenario].items() if name in names}
            needed = {*names, *[SAMPLE.name] * bool(drawn)}
            factors = [each for each in factors if not needed.isdisjoint(each)]
            rows = _rows(factors, drawn, range(_count(factors)))
            columns = ([x if x == x else None for x in rows[name].tolist()] for name in names)
            found += zip(*columns, strict=True)
        return list(dict.fromkeys(found))


def _samples(
    parameters: Sequence[Parameter], axes: Mapping[str, Axis], draws: Mapping[str, Any]
) -> Columns:
    """Each drawn axis by sample. It has the same coordinate of the sequence in every scenario."""
    columns = {}
    for each in parameters:
        if is_drawn(law := axes.get(each.name, [])):
            assert isinstance(law, dict) and isinstance(each.kind, Number)
            shares = sobol(draws["axes"].index(each.name), draws["samples"], draws["seed"])
            columns[each.name] = draw(law, each.kind, shares)
    return columns


def _size(factor: Columns) -> int:
    return len(next(iter(factor.values())))


def _count(factors: Sequence[Columns]) -> int:
    return math.prod(map(_size, factors))


def _rows(factors: Sequence[Columns], drawn: Columns, points: range) -> Columns:
    """Some rows of the factors' product, in which the last varies fastest."""
    numbers = np.arange(points.start, points.stop)
    columns: Columns = {}
    for factor in reversed(factors):
        numbers, index = np.divmod(numbers, _size(factor))
        columns |= {name: column[index] for name, column in factor.items()}
    for name, by_sample in drawn.items():
        # Where the axis does not apply, its place is NaN and stays so.
        columns[name] = columns[name] + by_sample[columns[SAMPLE.name]]
    return columns


def _crossed(axes: Mapping[str, Axis]) -> Columns:
    columns = [values(axis) for axis in axes.values()]
    if len(columns) > 1:
        columns = [mesh.ravel() for mesh in np.meshgrid(*columns, indexing="ij")]
    return dict(zip(axes, columns, strict=True))
