"""Functions that read a table, or summarise one."""

from os import PathLike
from typing import Any

import pandas as pd

from percotrace.api.frames import plain, printable
from percotrace.base.errors import InputError
from percotrace.base.values import Number, Probability, Problem
from percotrace.processes import quantity_of
from percotrace.sweeps import summaries, tables


def read_table(path: str | PathLike[str]) -> pd.DataFrame:
    """A Parquet table that percotrace wrote. Its provenance is in the frame's `attrs`."""
    return printable(tables.read_table(path))


def intervals(table: pd.DataFrame, level: float = 0.9) -> pd.DataFrame:
    """For each point, the median of each result over its samples or replicates, and a band.

    `R_eff` gains `R_eff_low` and `R_eff_high`, and so on. A null that means "more than 1", as in
    `coverage_needed`, counts as the largest value. A flag is set if it is in any sample.

    Args:
        table: One with `uncertain` axes or with `per_replicate`, whole or filtered.
        level: The share of the samples that lie within the band.

    Example:
        >>> import percotrace as pt
        >>> R0 = {"law": "uniform", "low": 2, "high": 3}
        >>> table = pt.reproduction("community", disease="covid19", uncertain={"R0": R0})
        >>> pt.intervals(table, level=0.8)[["R_eff_low", "R_eff", "R_eff_high"]].round(1)
           R_eff_low  R_eff  R_eff_high
        0        2.1    2.5         2.9
    """
    table = _checked(table)
    return printable(summaries.intervals(table, _level(level), quantity_of(table)))


def sensitivity(
    table: pd.DataFrame, result: str | None = None, *, level: float = 0.95
) -> pd.DataFrame:
    """For each point and uncertain `parameter`, its partial rank correlation with a result.

    `prcc` is near 1 or −1 where the result rises or falls steadily with the parameter, once the
    others are allowed for. It is null for a parameter that a scenario fixes.

    Args:
        table: One with `uncertain` axes, whole or filtered.
        result: A column of numbers. By default, the result that the table's plot shows.
        level: That of the confidence interval from `prcc_low` to `prcc_high`.

    Example:
        >>> import percotrace as pt
        >>> share = {"law": "uniform", "low": 0.5, "high": 0.9}
        >>> table = pt.kept_fraction(k=10, uncertain={"p_s": share, "p_t": share})
        >>> pt.sensitivity(table, "delta_k")[["parameter", "prcc"]].round(1)
          parameter  prcc
        0       p_s   1.0
        1       p_t  -0.9
    """
    quantity = quantity_of(table := _checked(table))
    result = result or table.attrs.get("crossing", {}).get("along", quantity.shown)
    return printable(summaries.sensitivity(table, result, _level(level), quantity))


def crossing(table: pd.DataFrame, along: str, **target: float) -> pd.DataFrame:
    """For each point of the other axes, the value of `along` at which a result meets a target.

    It is the first crossing, interpolated linearly. Where there is none it is null, and `stays`
    says whether the result stays above or below. Each sample has a crossing of its own.

    Args:
        table: One in which `along` has several values, whole or filtered.
        along: An axis of numbers.
        **target: One result and its value, such as `R_eff=1`.

    Example:
        >>> import percotrace as pt
        >>> table = pt.reproduction("community", disease="covid19", R0=[0.5, 2])
        >>> pt.crossing(table, along="R0", R_eff=1).R0.round(2).item()
        1.0
    """
    if len(target) != 1:
        raise InputError("crossing: give one result and its value, such as R_eff=1.")
    [(result, value)], table = target.items(), _checked(table)
    value = _read(result, Number(), value)
    return printable(summaries.crossing(table, along, result, value, quantity_of(table)))


def _checked(table: Any) -> pd.DataFrame:
    """With plain row numbers, and with any named index as columns."""
    if not isinstance(table, pd.DataFrame):
        raise InputError("table: give a DataFrame. For a file, use read_table or pandas.read_csv.")
    if table.empty:
        raise InputError("table: it has no rows. Check how it was filtered.")
    named = [name for name in table.index.names if name and name not in table]
    table = (table.reset_index(named) if named else table).reset_index(drop=True)
    # Pandas saves row numbers in a CSV file, under no name.
    return plain(table.drop(columns="Unnamed: 0", errors="ignore"))


def _level(level: Any) -> float:
    if (level := _read("level", Probability(), level)) == 0:
        raise InputError("level: give a share above 0, such as 0.9.")
    return min(level, 1 - 1e-16)


def _read(name: str, kind: Number, given: Any) -> float:
    try:
        return kind.read(given)
    except Problem as problem:
        raise InputError(f"{name}: {problem}") from None
