"""A user's own sweeps, as the report shows them."""

from typing import Any

import pandas as pd
import yaml

from percotrace.base.numbers import with_error
from percotrace.processes import QUANTITIES
from percotrace.study.report.networks import definition

SHOWN_ROWS = 12


def _cell(value: Any, error: float | None = None) -> str:
    if pd.isna(value):
        return "–"
    if isinstance(value, float):
        return with_error(value, None if pd.isna(error) else error)
    return str(value)


def preview(table: pd.DataFrame) -> dict[str, Any]:
    """What a table holds: the settings that its rows share, its first rows, and what made it."""
    about = table.attrs
    quantity = QUANTITIES[about["sweep"]["quantity"]]
    results = [result for result in quantity.results if result.name in table]
    names = [name for name in table if not name.endswith("_se") and table[name].notna().any()]
    constant = [name for name in names if table[name].nunique(dropna=False) == 1]
    varying = [name for name in names if name not in constant or name in (r.name for r in results)]
    rows = table.head(SHOWN_ROWS).to_dict("records")
    marked = [flag for flag in quantity.flags if flag.name in table and table[flag.name].any()]
    return {
        "summary": quantity.summary,
        "shared": {name: _cell(rows[0][name]) for name in constant if name not in varying},
        "columns": varying,
        "rows": [[_cell(row[name], row.get(f"{name}_se")) for name in varying] for row in rows],
        "length": len(table),
        "networks": {name: definition(each) for name, each in about["sweep"]["networks"].items()},
        "versions": {"percotrace": about["percotrace"], **about["libraries"]},
        "seed": about["seed"],
        "request": yaml.safe_dump(
            about["sweep"], sort_keys=False, allow_unicode=True, default_flow_style=None
        ),
        "notes": [
            *dict.fromkeys(result.caveat for result in results if result.caveat),
            *(f"Some rows are marked {flag.name}. {flag.help}" for flag in marked),
        ],
    }
