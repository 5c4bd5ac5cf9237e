"""What the check lets pass, what it says of the rest, and how it accepts new tables."""

import errno
import os
import shutil

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest

from percotrace import PercotraceError
from percotrace.pipeline.check import accept
from percotrace.pipeline.compare import compare_tables
from percotrace.sweeps.tables import read_parquet, write_parquet
from tests.common import ROOT

EXPECTED = ROOT / "tests" / "expected"


@pytest.fixture
def folders(tmp_path):
    for name in ("results", "expected"):
        (tmp_path / name).mkdir()
    return tmp_path / "results", tmp_path / "expected"


def after(folders, name, column, change, **libraries):
    """What the check says once a column of a table has changed."""
    table, about = read_parquet(EXPECTED / f"{name}.parquet")
    write_parquet(folders[1] / "t.parquet", table, about)
    values = pa.array(change(table[column].to_numpy()), from_pandas=True)
    table = table.set_column(table.column_names.index(column), column, values)
    write_parquet(folders[0] / "t.parquet", table, about | {"libraries": libraries})
    return list(compare_tables(*folders))


def last_bit(values):
    return np.nextafter(values, np.inf)


@pytest.mark.parametrize(
    ("name", "column", "passes"),
    [
        ("days_direction", "pi", True),  # It follows from R0.
        ("days_cost", "pi", True),  # So it does in a simulated row.
        ("days_cost", "quarantine_days", True),
        ("days_direction", "R_eff", True),
        ("days_direction", "R0", False),
        ("days_cost", "infected", False),
        ("outbreak_exact", "pi", False),
    ],
)
def test_the_last_bit_may_differ_only_where_it_was_solved_for(folders, name, column, passes):
    assert (after(folders, name, column, last_bit) == []) == passes


@pytest.mark.parametrize("wrong", [lambda v: v + 1e-4, lambda v: v * np.nan, lambda v: v + np.inf])
def test_a_derived_value_is_still_compared(folders, wrong):
    assert after(folders, "days_direction", "pi", wrong)[0].startswith("t.parquet: pi differs in")


def test_a_difference_comes_with_its_row_its_size_and_the_versions(folders):
    def change(values):
        return values + 0.25 * (np.arange(len(values)) == 7)

    problem, versions = after(folders, "days_direction", "R_eff", change, numpy="9.9", scipy="9")
    assert "in row 7 (network=uneven" in problem
    assert problem.endswith("a difference of 0.25")
    assert versions.startswith("These versions differ from the expected tables': numpy 9.9 (exp")


def test_missing_extra_and_no_tables_fail(folders):
    shutil.copy(EXPECTED / "days_app.parquet", folders[0])
    assert "no tables" in next(compare_tables(*folders))
    shutil.copy(EXPECTED / "days_cost.parquet", folders[1])
    missing, extra = compare_tables(*folders)
    assert missing.startswith("days_cost.parquet: expected, but")
    assert extra.startswith("days_app.parquet: made, but")


def test_a_table_from_a_users_own_rule_is_compared_too(folders):
    for folder, value in zip(folders, (1.5, 1.0), strict=True):
        pd.DataFrame({"who": ["a", None], "x": [0, value]}).to_parquet(folder / "own.parquet")
    assert next(compare_tables(*folders)).endswith("row 1: 1.5 for 1.0, a difference of 0.5")


def test_an_update_that_fills_the_disk_loses_nothing(folders, monkeypatch):
    results, expected = folders
    for name in "ab":
        (results / f"{name}.parquet").write_bytes(b"new")
        (expected / f"{name}.parquet").write_bytes(b"old")
    shutil.copy(EXPECTED / "days_app.parquet", expected)
    (expected / "data.parquet").write_bytes(b"not ours")
    before, calls = {path: path.read_bytes() for path in expected.iterdir()}, []

    def room_for_one(descriptor):
        calls.append(descriptor)
        if len(calls) > 1:
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    with monkeypatch.context() as patch, pytest.raises(PercotraceError, match="No space left"):
        patch.setattr(os, "fsync", room_for_one)
        accept(results, expected)
    assert {path: path.read_bytes() for path in expected.iterdir()} == before
    assert "days_app.parquet, which is removed" in accept(results, expected)
    assert sorted(path.read_bytes() for path in expected.iterdir()) == [b"new", b"new", b"not ours"]
