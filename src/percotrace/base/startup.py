"""What a short-lived process of ours does to start and end quickly. The library does none of it."""

import atexit
import gc
import os
import sys


def spare_collector() -> None:
    """Most of such a process's objects are its libraries, which the collector searches in vain."""
    gc.freeze()
    gc.set_threshold(1_000_000)  # more than a first simulation compiles with
    atexit.register(gc.freeze)


def plain_compiler_errors() -> None:
    """While it compiles, numba colours thousands of errors that it then catches itself."""
    os.environ.setdefault("NUMBA_DISABLE_ERROR_MESSAGE_HIGHLIGHTING", "1")


class _NoPandas:
    def find_spec(self, name: str, *_: object) -> None:
        if name == "pandas":
            raise ModuleNotFoundError(name)


def keep_arrow_from_pandas() -> None:
    """On first use Arrow imports pandas, if it can, just to know its types: half of a short job."""
    import numpy as np
    import pyarrow as pa

    sys.meta_path.insert(0, _NoPandas())
    try:
        pa.array(np.array([""], dtype=object), from_pandas=True)
    finally:
        del sys.meta_path[0]
