"""The table of verdicts."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd
import pyarrow as pa

from percotrace.study.report import outbreak_claims, timing_claims
from percotrace.study.report.evidence import THEORIES, Claim, Evidence, NotCovered
from percotrace.sweeps.tables import provenance, write_parquet

CLAIMS = (*timing_claims.CLAIMS, *outbreak_claims.CLAIMS)
_TEXT = ("verdict", "claim", "criterion", "evidence")
SCHEMA = pa.schema(
    [("id", pa.string()), ("method", pa.string()), ("holds", pa.bool_())]
    + [(name, pa.string()) for name in _TEXT]
)


def judge(tables: Mapping[str, pd.DataFrame]) -> list[dict[str, Any]]:
    """A row for each claim under each theory. `holds` is None where it was not tested."""
    theories = [Evidence(tables, method) for method in THEORIES]
    return [_row(claim, evidence) for claim in CLAIMS for evidence in theories]


def _row(claim: Claim, evidence: Evidence) -> dict[str, Any]:
    try:
        finding = claim.check(evidence)
        holds, words = bool(finding.holds), finding.evidence
    except NotCovered as reason:
        holds, words = None, str(reason)
    if isinstance(words, dict):
        words = "\n".join(f"{label}: {value}" for label, value in words.items())
    return {
        "id": claim.id,
        "method": evidence.method,
        "holds": holds,
        "verdict": {True: "holds", False: "does not hold", None: "not tested"}[holds],
        "claim": claim.statement,
        "criterion": claim.criterion,
        "evidence": words,
    }


def write_claims(path: Path, tables: Mapping[str, pd.DataFrame]) -> None:
    """Write the verdicts. Their provenance holds every sweep that they rest on."""
    about = provenance({name: table.attrs["sweep"] for name, table in tables.items()})
    seeds = (table.attrs["seed"] for table in tables.values())
    about["seed"] = next((seed for seed in seeds if seed is not None), None)
    write_parquet(path, pa.Table.from_pylist(judge(tables), SCHEMA), about)
