"""Six published models: each reference row, and the example that sets them up for users."""

import runpy

import numpy as np
import pandas as pd
import pytest

import percotrace as pt
from tests.common import ROOT, percotrace, reference_rows

ROWS = reference_rows("literature")
EXAMPLE = ROOT / "examples" / "literature.yaml"
OUTBREAKS = 3000  # behind each reference share


def of(quantity):
    rows = [row for row in ROWS if row["quantity"] == quantity]
    return pytest.mark.parametrize("row", rows, ids=[row["model"].split()[0] for row in rows])


def four_errors(share):
    """Of the difference between two such shares."""
    return 4 * np.sqrt(2 * share * (1 - share) / OUTBREAKS)


def command(*words):
    done = percotrace(*words)
    assert done.returncode == 0, done.stderr


@of("reproduction")
def test_reproduction(row):
    found = pt.reproduction(**row["arguments"])["R_eff"].item()
    assert found == pytest.approx(row["ours"], abs=0.004)


@of("containment")
def test_containment_from_one_command(row, tmp_path):
    plain = {k: v for k, v in row["arguments"].items() if k not in ("network", "disease")}
    flags = [f"--{k.replace('_', '-')}{'' if v is True else f'={v}'}" for k, v in plain.items()]
    defined = ["mixing", "--disease", "hellewell", "--configfile", EXAMPLE]
    command("containment", *defined, *flags, "-o", tmp_path / "row.csv")
    found = pd.read_csv(tmp_path / "row.csv")["contained"].item()
    assert found == pytest.approx(row["ours"], abs=four_errors(row["ours"]))


def test_the_example_has_every_row_and_draws_them(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (results := tmp_path / "results").mkdir()
    published = pd.read_csv(EXAMPLE.with_suffix(".csv"), comment="#")
    for name in published["sweep"].unique():
        command("sweep", EXAMPLE, name, "-o", results / f"{name}.parquet")
    script = runpy.run_path(str(EXAMPLE.with_suffix(".py")), run_name="__main__")
    assert (tmp_path / "figures" / "literature.png").stat().st_size > 10_000

    pairs = script["compare"](results).set_index(["sweep", "theirs"])["ours"]
    assert len(pairs) == len(ROWS)
    for row in ROWS:
        contained = row["result"] == "contained"
        sweep = row["model"].split()[0].lower() + "_contained" * contained
        allowed = four_errors(row["ours"]) if contained else 0.004
        assert pairs[sweep, row["theirs"]] == pytest.approx(row["ours"], abs=allowed)
