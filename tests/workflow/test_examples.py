"""The worked examples, with the numbers that docs/examples.md quotes."""

import shutil
import subprocess
import sys

import pytest

from percotrace import read_table
from percotrace.pipeline.compare import check_figures
from tests.common import ROOT
from tests.workflow import new_study, snakemake


def run_example(name, folder):
    shutil.copytree(ROOT / "examples", new_study(folder) / "examples")
    subprocess.run([sys.executable, folder / "examples/make_town.py"], check=True)
    snakemake(folder, f"figures/{name}.png", "--configfile", f"examples/{name}.yaml")
    assert not list(check_figures(folder / "figures", [name]))
    return read_table(folder / f"results/{name}.parquet")


def test_delay(tmp_path):
    table = run_example("delay", tmp_path).query("method == 'exact' and p_t == 0.9")
    gain = table.pivot(index="lambda_T", columns="network", values="eff_tracing")
    assert (gain.loc[1.0] / gain.loc[0.0]).between(0.25, 0.35).all()


def test_exponent(tmp_path):
    peaks = run_example("exponent", tmp_path).groupby("exponent").eff_tracing.max()
    assert len(peaks) == 46
    assert (peaks[2.2], peaks[4.0]) == pytest.approx((0.24, 0.15), abs=0.005)


def test_town(tmp_path):
    table = run_example("town", tmp_path)
    peaks = table.loc[table.groupby("null_model").eff.idxmax()]
    assert peaks.method.tolist() == ["simulation", "exact"]
    assert peaks.eff.tolist() == pytest.approx([0.84, 0.67], abs=0.005)
    assert table.query("pi == 0.6").S.tolist() == pytest.approx([0.61, 0.04], abs=0.005)
