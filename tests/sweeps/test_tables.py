import errno
import json
import os

import pandas as pd
import pyarrow.parquet as pq
import pytest

import percotrace as pt
from percotrace.sweeps import tables
from tests.common import ROOT, config_from, percotrace

FORMATS = ROOT / "tests" / "formats"
STORED = FORMATS / "1" / "stored.parquet"


@pytest.mark.parametrize("folder", sorted(FORMATS.glob("[0-9]*")), ids=lambda path: path.name)
def test_what_an_earlier_format_stored_still_opens_whole(folder, tmp_path):
    stored = pt.read_table(folder / "stored.parquet")
    assert len(stored) == pq.read_metadata(folder / "stored.parquet").num_rows > 0
    done = percotrace("sweep", folder / "config.yaml", "stored", "-o", tmp_path / "again.parquet")
    assert done.returncode == 0, done.stderr
    pd.testing.assert_frame_equal(pt.read_table(tmp_path / "again.parquet")[list(stored)], stored)


def test_provenance_names_the_data_but_no_path(tmp_path):
    (tmp_path / "ward.csv").write_text("from,to\nA,B\n")
    text = """
    seed: 7
    networks: {ward: {file: ward.csv}}
    sweeps:
      s: {quantity: size, networks: ward, methods: simulation,
          grid: {pi: 1, p_s: 1, p_t: 0, delta: 1}}
    """
    about = tables.provenance(config_from(tmp_path, text).sweeps["s"].to_json())
    assert (about["format_version"], about["seed"], about["percotrace"]) == (1, 7, pt.__version__)
    assert set(about["libraries"]) == {"numpy", "scipy", "numba", "pyarrow"}
    assert set(about["sweep"]["networks"]["ward"]) == {"file", "sha256"}
    assert tmp_path.name not in json.dumps(about)


def test_a_table_that_cannot_be_trusted_is_named(tmp_path):
    path, whole = tmp_path / "odd.parquet", STORED.read_bytes()
    table, about = tables.read_parquet(STORED)
    cut = pq.read_metadata(STORED).row_group(0).column(1).data_page_offset - 3
    for content in (b"", whole[:-100], b"a,b\n1,2\n", whole[:cut] + b"?" + whole[cut + 1 :]):
        path.write_bytes(content)
        with pytest.raises(pt.InputError, match=r"odd\.parquet: this is cut short.* Delete it"):
            pt.read_table(path)
    pd.DataFrame({"S": [1]}).to_parquet(path)
    with pytest.raises(pt.InputError, match="did not write this table"):
        pt.read_table(path)
    tables.write_parquet(path, table, about | {"format_version": 2})
    with pytest.raises(pt.InputError, match=r"format 2.*Upgrade percotrace"):
        pt.read_table(path)


def test_a_full_disk_keeps_the_old_table(tmp_path, monkeypatch):
    def full(descriptor):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    path = tmp_path / "old.parquet"
    path.write_bytes(b"old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(pt.PercotraceError, match="No space left"):
        tables.write_parquet(path, *tables.read_parquet(STORED))
    assert [file.read_bytes() for file in tmp_path.iterdir()] == [b"old"]
