"""A cache of compiled kernels that is never stale and never fatal.

Numba checks a cached function against its own file alone, so an edit to a helper in another
file goes unnoticed, and it runs whatever machine code it finds. Here the folder is named after
every file that a kernel can reach, and each entry has a checksum. That takes parts of numba that
are not public. Without them, `base/jit.py` goes on with no cache.
"""

import contextlib
import hashlib
import os
import pickle
import sys
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import numba
import platformdirs
from llvmlite import binding
from numba.core.caching import NullCache
from numba.core.compiler import CompileResult
from numba.core.runtime import rtsys
from numba.core.serialize import dumps

from percotrace.base.atomic import write_atomically
from percotrace.base.console import say
from percotrace.base.errors import PercotraceError
from percotrace.base.fingerprint import digest

CHECKSUM_BYTES = hashlib.sha256().digest_size


class KernelCache(NullCache):
    """One file for each signature. A damaged one, or a full disk, costs a compilation."""

    def __init__(self, function: Callable[..., Any], sources: str) -> None:
        self._folder = _folder(sources)
        self._name = function.__qualname__
        code, cells = function.__code__, function.__closure__ or ()
        # The folder's name covers the package's files, but not what a function has captured.
        own = dumps([code.co_firstlineno, *(cell.cell_contents for cell in cells)])
        self._source = hashlib.sha256(Path(code.co_filename).read_bytes() + own).hexdigest()

    def _entry(self, signature: Any, codegen: Any) -> Path:
        key = digest([self._source, str(signature), codegen.magic_tuple()])
        return self._folder / f"{self._name}-{key}.nbc"

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        # Loading code that another version wrote can raise anything.
        with contextlib.suppress(Exception):
            stored = self._entry(sig, target_context.codegen()).read_bytes()
            checksum, content = stored[:CHECKSUM_BYTES], stored[CHECKSUM_BYTES:]
            if checksum == hashlib.sha256(content).digest():
                # Numba's own cache first loads all of the compiler. Machine code needs only this.
                rtsys.initialize(target_context)
                return CompileResult._rebuild(target_context, *pickle.loads(content))
        _announce(self._folder.parent)
        return None

    def save_overload(self, sig: Any, cres: Any) -> None:
        with contextlib.suppress(PercotraceError, AttributeError, TypeError):
            # Such code holds addresses that are valid only in this process.
            if not cres.library.has_dynamic_globals:
                content = dumps(cres._reduce())
                entry = self._entry(sig, cres.codegen)
                write_atomically(entry, hashlib.sha256(content).digest() + content)


@cache
def _folder(sources: str) -> Path:
    # The nodes of a cluster share a home folder but not always a processor.
    machine = [binding.get_host_cpu_name(), binding.get_host_cpu_features().flatten()]
    tools = [numba.__version__, sys.implementation.cache_tag, numba.config.BOUNDSCHECK]
    root = os.environ.get("NUMBA_CACHE_DIR") or platformdirs.user_cache_dir("percotrace")
    return Path(root).absolute() / digest([sources, machine, tools])


@cache
def _announce(root: Path) -> None:
    """Tell a terminal why it waits, once."""
    if not (sys.stderr and sys.stderr.isatty()):
        return
    with contextlib.suppress(OSError):
        root.mkdir(parents=True, exist_ok=True)
    if os.access(root, os.W_OK):
        say("Compiling for this machine. This happens once: later runs reuse the result.")
    else:
        say(f"Compiling on every run, since {root} is not writable. Set NUMBA_CACHE_DIR.")
