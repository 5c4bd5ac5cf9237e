"""What the result of each step of the workflow depends on, besides its sweep and its data."""

from functools import cache
from importlib import metadata

from percotrace.fingerprint import source_digest

_TABLES = "jobs.py sweeps/tables.py sweeps/vocabulary.py"
_PLANS = f"{_TABLES} sweeps/grids.py sweeps/plan.py sweeps/variants.py sweeps/pieces.py"
_MODELS = f"{_PLANS} sweeps/run.py compiled.py limits.py tracing.py networks/*.py"

# By step: the package's own files, and the libraries.
DEPENDENCIES = {
    "solve": (f"{_MODELS} sweeps/solve.py sweeps/cautions.py theory/*.py", "numpy numba"),
    "simulate": (f"{_MODELS} sweeps/simulate.py simulation/*.py", "numpy numba"),
    "read": ("encoding.py networks/readers/*.py", "pandas pyarrow networkx"),
    "gather": (f"{_PLANS} sweeps/assemble.py sweeps/cautions.py", "numpy pyarrow"),
    "plot": (f"{_TABLES} sweeps/rows.py plots/*.py plots/*.mplstyle", "matplotlib pandas"),
    "claims": (f"{_TABLES} sweeps/rows.py report/*.py", "pandas pyarrow"),
    "page": (f"{_TABLES} report/*.py report/*.jinja plots/catalogue.py", "jinja2"),
}


@cache
def code_version(step: str) -> tuple[str, ...]:
    """A digest of the step's source files, and the versions of its libraries."""
    files, libraries = DEPENDENCIES[step]
    return source_digest(*files.split()), *map(metadata.version, libraries.split())
