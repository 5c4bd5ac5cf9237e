"""From any table of ours, filtered or joined, to rows that can be drawn."""

import logging
import re
from collections.abc import Sequence

import numpy as np
import pandas as pd

from percotrace.base.errors import InputError
from percotrace.plots.labels import declared
from percotrace.plots.rows import is_partial, setting_columns
from percotrace.sweeps import declarations
from percotrace.sweeps.declarations import METHOD, REPLICATE, Parameter, Quantity, Result
from percotrace.sweeps.points import holds_numbers, numbered

SCENARIO, SAMPLE = declarations.SCENARIO.name, declarations.SAMPLE.name
RUNS = (SAMPLE, REPLICATE.name)
COMMENTS = r"(?i)(comment|note|remark)s?"
LAST_STEP = 0.01  # A course has ended if its last step is less than this share of its largest.
REMAINDER = 0.02  # The share of a course's range that is too little to wait for.


def tidy(table: pd.DataFrame, quantity: Quantity) -> pd.DataFrame:
    """A copy with plain types, in which a parameter that a joined table lacked has its default."""
    if any(name and name not in table for name in table.index.names):
        table = table.reset_index([name for name in table.index.names if name not in table])
    columns = {}
    for name, column in table.reset_index(drop=True).items():
        known = declared(str(name), quantity)
        values = column if column.dtype in (float, bool) else column.astype(object).infer_objects()
        default = known.default if isinstance(known, Parameter) and known in quantity.axes else None
        if default is not None and values.isna().any():
            values = values.astype(object).where(values.notna(), default).infer_objects()
        kind = known.dtype if known else None
        if kind in (int, float) or (kind is None and holds_numbers(column)):
            numbers = pd.to_numeric(values, errors="coerce").astype(float)
            if len(wrong := values[numbers.isna() & values.notna()]):
                problem = f"{name} has {wrong.iloc[0]!r}, which is not a number such as 0.6."
                raise InputError(f"table: {problem} Mend that row, or remove it.")
            values = numbers
        elif kind is bool and values.isna().any():
            values = values.astype(object).where(values.notna(), np.nan)
        elif kind is not bool and not pd.api.types.is_bool_dtype(column):
            values = values.astype(object).map(str, na_action="ignore").astype(object)
        columns[str(name)] = values
    return pd.DataFrame({METHOD.name: ""} | columns, index=range(len(table)))


def groups(table: pd.DataFrame, names: Sequence[str]) -> pd.Series:
    """Numbers the settings of these columns, as they first appear."""
    return pd.Series(numbered(table, names), table.index)


def count(table: pd.DataFrame, names: Sequence[str]) -> int:
    """How many settings of these columns there are."""
    return groups(table, names).max() + 1


def determined(table: pd.DataFrame, name: str, by: Sequence[str]) -> bool:
    """Whether rows that agree in some columns also agree in another."""
    return count(table, by) == count(table, [*by, name])


def is_drawn(table: pd.DataFrame, name: str | None) -> bool:
    """Whether a column is an uncertain axis: it differs from sample to sample, and only so."""
    if not name or name not in table or SAMPLE not in table or name == SAMPLE:
        return False
    scenario = [SCENARIO] * (SCENARIO in table)
    drawn = determined(table, name, [SAMPLE, *scenario]) and not determined(table, name, scenario)
    return drawn or name in table.attrs.get("uncertain", ())


def without_comments(table: pd.DataFrame, quantity: Quantity, used: Sequence[str]) -> pd.DataFrame:
    """A user's text that no row needs is a comment, unless it names a setting or a joined part."""
    settings = settings_of(table, quantity)
    ours = [name for name in settings if declared(name, quantity)]
    for name in [name for name in settings if name not in (*ours, *used)]:
        text = table[name]
        if holds_numbers(text) or not determined(table, name, ours):
            continue
        names = text.ne(text.shift()).sum() == text.nunique() or any(
            count(table, [other]) > 1 and determined(table, other, [name]) for other in ours
        )
        if not names or text.isna().any() or text.eq("").any() or re.fullmatch(COMMENTS, name):
            note = "Note: left out the column %s, which is no setting. To use it, give it as color."
            logging.getLogger("percotrace").info(note, name)
            table = table.drop(columns=name)
    return table


def settings_of(table: pd.DataFrame, quantity: Quantity) -> list[str]:
    """The columns that say what a row is about. A user's own numbers count if they are needed."""
    known = {name: declared(name, quantity) for name in setting_columns(table, quantity)}
    own = [name for name in known if known[name] is None and holds_numbers(table[name])]
    settings = [name for name in known if name not in own and not isinstance(known[name], Result)]
    for name in sorted(own, key=lambda name: table[name].nunique()):
        settings += [] if determined(table, name, settings) else [name]
    return settings


def repeat_over(table: pd.DataFrame, name: str) -> pd.DataFrame:
    """A row that does not depend on a column, as a theory does not on n, holds for each value."""
    if table[name].isna().nunique() == 1:
        return table
    values = list(table[name].dropna().unique())
    lists = [values if pd.isna(value) else [value] for value in table[name]]
    return table.assign(**{name: lists}).explode(name, ignore_index=True).astype({name: float})


def can_repeat(name: str, quantity: Quantity) -> bool:
    """Whether a null means that the row does not depend on the column, rather than a value."""
    column = declared(name, quantity)
    return is_partial(name) or (column is not None and not isinstance(column, Parameter))


def whole_courses(table: pd.DataFrame, quantity: Quantity) -> pd.DataFrame:
    """With each step's gains, and with courses that have ended carried on to the longest's end."""
    results = [result.name for result in quantity.results if result.name in table]
    if not (results and quantity.key and quantity.key.limit and quantity.key.name in table):
        return table
    step = quantity.key.name
    course = groups(table, [name for name in settings_of(table, quantity) if name != step])
    table = table.assign(_course=course).sort_values(["_course", step], kind="stable")
    last = table.drop_duplicates("_course", keep="last")
    change = table.groupby("_course")[results[0]].diff().abs()
    # A course that was cut short still moves, and nobody knows how it goes on.
    ended = last[(change <= LAST_STEP * change.groupby(table._course).transform("max"))[last.index]]
    later = ended.rename(columns={step: "_end"}).merge(table[[step]].drop_duplicates(), how="cross")
    table = pd.concat([table, later[later[step] > later.pop("_end")]], ignore_index=True)
    table = table.sort_values(["_course", step], kind="stable")
    for result in quantity.results:
        if result.gain and result.name in table and result.gain.name not in table:
            steps = table.groupby("_course")[[step, result.name]].diff()
            gain = steps[result.name].where(steps[step] == 1)
            table[result.gain.name] = gain.mask(table[step] == 0, table[result.name])
    return table.drop(columns="_course")


def end_of_action(
    table: pd.DataFrame, step: str, results: Sequence[str], courses: list[str]
) -> float:
    """The step after which no course moves visibly."""
    by_course = table[list(results)].groupby(groups(table, courses))
    spread = by_course.transform("max") - by_course.transform("min")
    remaining = (table[list(results)] - by_course.transform("last")).abs()
    moving = (remaining > REMAINDER * spread.clip(lower=spread.max() / 4, axis=1)).any(axis=1)
    end = table[step].max()
    return min(end, np.ceil(1.1 * table[step][moving].max()) + 2) if moving.any() else end
