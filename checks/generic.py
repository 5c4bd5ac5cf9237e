"""`python -m checks.generic COMMAND…` runs it as if on a processor with no vector instructions."""

import os
import platform
import sys

import numpy as np


def plain_processor() -> dict[str, str]:
    """The variables that turn off each library's code for this particular processor."""
    vectors = np.show_config(mode="dicts")["SIMD Extensions"].get("found", [])
    variables = {"NPY_DISABLE_CPU_FEATURES": " ".join(vectors), "NUMBA_CPU_NAME": "generic"}
    if platform.machine() == "x86_64":
        variables["OPENBLAS_CORETYPE"] = "Nehalem"
        # The C library has an exp and a log of its own for these.
        variables["GLIBC_TUNABLES"] = "glibc.cpu.hwcaps=-AVX2,-FMA,-FMA4,-AVX512F"
    return variables


if __name__ == "__main__":
    os.execvpe(sys.argv[1], sys.argv[1:], os.environ | plain_processor())
