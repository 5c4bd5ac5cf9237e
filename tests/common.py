"""Networks and reference values that several test modules use."""

import json
import subprocess
import sys
from pathlib import Path

import pandas as pd

from percotrace.config.layers import read_layer
from percotrace.generations.points import make_points
from percotrace.networks.configuration import ConfigurationModel
from percotrace.networks.laws import Poisson, Regular
from percotrace.networks.power_law import PowerLaw
from percotrace.study.config import frozen_layer, load_study
from percotrace.sweeps.tables import read_table

ROOT = Path(__file__).parent.parent
NETWORKS = {
    "regular": ConfigurationModel(Regular(4)),
    "power_law": ConfigurationModel(PowerLaw(2.65, 2)),
    "regular_triangles": ConfigurationModel(triangles=Regular(2)),
    "power_law_edges": ConfigurationModel(PowerLaw(2.65, 1, times=2)),
    "power_law_triangles": ConfigurationModel(triangles=PowerLaw(2.65, 1)),
    "poisson_mixed": ConfigurationModel(Poisson(1.5), Poisson(1.2)),
}
TIMINGS = [
    {"timing": "fixed", "delta": 0.3},
    {"timing": "immediate"},
    {"timing": "delayed", "lambda_T": 0.5},
]


def reference(name):
    return pd.read_csv(ROOT / "tests" / "reference" / f"{name}.csv")


def reference_rows(name):
    return json.loads((ROOT / "tests" / "reference" / f"{name}.json").read_text())


def at(**columns):
    return make_points(columns)


def points_of(table):
    return make_points({name: column.to_numpy() for name, column in table.items()})


def config_from(folder, text, name="mine.yaml"):
    """The paper's config under a user's file."""
    path = folder / name
    path.write_bytes(text if isinstance(text, bytes) else text.encode())
    return load_study([frozen_layer(), read_layer(path)])


def percotrace(*arguments, **options):
    """Run the command."""
    command = [sys.executable, "-m", "percotrace", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, **options)


def expected_tables():
    return {path.stem: read_table(path) for path in (ROOT / "tests/expected").glob("*.parquet")}
