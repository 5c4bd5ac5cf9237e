"""The worked study, with the findings that docs/uncertainty.md states."""

import pytest
import yaml

import percotrace as pt
from tests.common import ROOT


def test_the_page_shows_the_example_and_its_findings_hold():
    text = (ROOT / "examples/plans.yaml").read_text("utf-8")
    assert text.partition("\n")[2] in (ROOT / "docs/uncertainty.md").read_text("utf-8")
    sweep = yaml.safe_load(text)["sweeps"]["plans"]
    design = {key: sweep[key] for key in ("scenarios", "uncertain", "samples")}
    table = pt.reproduction(sweep["networks"], **sweep["grid"], **design)
    one_day = table.query("report_delay == 1")
    assert pt.intervals(one_day).R_eff.tolist() == pytest.approx([1.18, 0.91, 0.82], abs=0.005)
    prcc = pt.sensitivity(one_day)
    assert set(prcc.parameter[prcc.prcc.abs().groupby(prcc.scenario).idxmax()]) == {"R0"}
    longest = pt.intervals(pt.crossing(table, "report_delay", R_eff=1))
    assert longest.stays[0] == "above"
    assert longest.report_delay[1:].tolist() == pytest.approx([1.85, 2.7], abs=0.05)
