"""The report, from what `Plan.report_inputs` lists."""

from pathlib import Path

from percotrace.pipeline.jobs import Request
from percotrace.pipeline.jobs.requested import requested_tables
from percotrace.study.report.page import write_report


def run(request: Request, inputs: list[Path], output: Path) -> None:
    claims = next((path for path in inputs if path.name == "claims.parquet"), None)
    pictures = {path.stem: path for path in inputs if path.suffix == ".png"}
    tables = requested_tables(request, inputs)
    write_report(output, claims, pictures, tables, request["own"], request["heading"])
