"""The report: one page that needs no other file."""

import base64
import re
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

import jinja2
import pandas as pd
from markupsafe import Markup, escape

from percotrace import __version__
from percotrace.base.atomic import write_atomically
from percotrace.base.errors import InputError
from percotrace.study.figures.catalogue import DAYS_FIGURES, FIGURES, PAPER_FIGURES
from percotrace.study.figures.networks import network_name
from percotrace.study.report.claims import CLAIMS
from percotrace.study.report.days import summary
from percotrace.study.report.networks import definition
from percotrace.study.report.own import preview
from percotrace.sweeps.tables import REMAKE, read_parquet

TEMPLATE = Path(__file__).with_name("page.html.jinja")
SECTIONS = {
    "paper": list(PAPER_FIGURES),
    "beyond": [name for name in FIGURES if name not in PAPER_FIGURES | DAYS_FIGURES],
    "days": list(DAYS_FIGURES),
}


def _subscripts(text: str) -> Markup:
    return Markup(re.sub(r"\b([pπδR])_([stck]|eff)\b", r"\1<sub>\2</sub>", str(escape(text))))


def _claims(path: Path) -> tuple[list[dict[str, Any]], dict[str, Any]]:
    """Each claim with its verdicts and its evidence by theory, and their provenance."""
    table, about = read_parquet(path)
    if not {"id", "method", "verdict"} <= set(table.column_names):
        raise InputError(f"{path}: this is not the table of claims. {REMAKE}")
    claims: dict[str, dict[str, Any]] = {
        each.id: each._asdict() | {"id": each.id, "verdicts": {}, "rows": {}} for each in CLAIMS
    }
    for row in table.to_pylist():
        claim = claims[row["id"]]
        claim["verdicts"][row["method"]] = row["verdict"]
        for line in row["evidence"].splitlines():
            label, _, value = line.rpartition(": ")
            claim["rows"].setdefault(label or "evidence", {})[row["method"]] = value
    return list(claims.values()), about


def write_report(
    path: Path,
    claims_path: Path | None,
    pictures: Mapping[str, Path],
    tables: Mapping[str, pd.DataFrame] = {},
    own: Sequence[str] = (),
    heading: Mapping[str, str] = {},
) -> None:
    """Write the page. `tables` has those of the figures, and of the user's `own` sweeps.

    `heading` may have the user's title and text. Without `claims_path` the paper is not judged.
    """
    claims, about = _claims(claims_path) if claims_path else ([], {})
    encoded = {
        name: base64.b64encode(each.read_bytes()).decode() for name, each in pictures.items()
    }
    ours = {name: table for name, table in tables.items() if name not in own}
    defined: set[str] = set()

    def first_used(sweeps: Iterable[Mapping[str, Any]]) -> dict[str, str]:
        """The networks that the page has not defined yet, under the figures' names for them."""
        networks = {name: each for sweep in sweeps for name, each in sweep["networks"].items()}
        new = [name for name in networks if name not in defined]
        defined.update(new)
        return {network_name(name): definition(networks[name]) for name in new}

    def figure(name: str) -> dict[str, Any]:
        sweeps = [ours[sweep].attrs["sweep"] for sweep in FIGURES[name].reads if sweep in ours]
        return FIGURES[name]._asdict() | {
            "name": name,
            "networks": first_used(sweeps),
            "summary": summary(name, ours) if name in DAYS_FIGURES else "",
            "png": encoded[name],
        }

    environment = jinja2.Environment(autoescape=True, undefined=jinja2.StrictUndefined)
    environment.filters["subscripts"] = _subscripts
    page = environment.from_string(TEMPLATE.read_text(encoding="utf-8")).render(
        title=heading.get("title"),
        paragraphs=re.split(r"\n\s*\n", heading.get("text", "").strip()),
        claims=claims,
        networks=first_used(about.get("sweep", {}).values()),
        sections={
            section: [figure(name) for name in names if name in encoded and name not in own]
            for section, names in SECTIONS.items()
        },
        own={name: preview(tables[name]) | {"png": encoded.get(name)} for name in own},
        version=__version__,
        seed=about.get("seed"),
    )
    write_atomically(path, page.encode())
