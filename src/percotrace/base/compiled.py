"""The decorators that compile kernels. Numba is loaded only when a kernel is first called."""

import os
import threading
from collections.abc import Callable
from functools import cache, update_wrapper
from typing import Any

from percotrace.base.fingerprint import reached, source_digest, source_file

Function = Callable[..., Any]
_INTERPRET = os.environ.get("NUMBA_DISABLE_JIT", "0") != "0"
_COMPILER = {"percotrace.base.jit", "percotrace.base.lean_compiler"}
_new_helpers: list[Function] = []
_loading = threading.RLock()


class Kernel:
    """A function that Python calls. It releases the GIL, and is cached if possible."""

    def __init__(self, function: Function, allocates: bool = True) -> None:
        update_wrapper(self, function)
        self.py_func, self._allocates = function, allocates
        # Taken at import, so that a later edit cannot file this code under the new source's name.
        self._sources = _sources(function.__module__)
        self._dispatcher: Any = None

    @property
    def dispatcher(self) -> Any:
        """Numba's own object."""
        if self._dispatcher is None:
            from percotrace.base import jit

            with _loading:
                while _new_helpers:
                    jit.declare_helper(_new_helpers.pop())
                self._dispatcher = self._dispatcher or jit.dispatcher(
                    self.py_func, self._sources, self._allocates
                )
        return self._dispatcher

    @property
    def _numba_type_(self) -> Any:
        """By this one kernel can call another."""
        return self.dispatcher._numba_type_

    def __call__(self, *arguments: Any, **named: Any) -> Any:
        if not _INTERPRET:
            return self.dispatcher(*arguments, **named)
        import numpy as np

        with np.errstate(all="ignore"):  # Compiled integers wrap around in silence.
            return self.py_func(*arguments, **named)


def kernel(function: Function) -> Kernel:
    """Compile a function that Python calls. Its `py_func` runs the same source uncompiled."""
    return Kernel(function)


def kernel_in_place(function: Function) -> Kernel:
    """A kernel that cannot allocate. With many arrays, counting no references compiles sooner."""
    return Kernel(function, allocates=False)


def helper(function: Function) -> Function:
    """Compile a function where kernels call it. It cannot allocate, so it counts no references."""
    _sources(function.__module__)  # As for a kernel, its files are read as they were imported.
    _new_helpers.append(function)
    return function


def __getattr__(name: str) -> Function:
    """`prefetch(array, index)` starts to load that item. An index out of range does no harm."""
    if name != "prefetch":
        raise AttributeError(name)
    if _INTERPRET:
        return lambda array, index: None
    from percotrace.base.jit import prefetch

    return prefetch


@cache
def _sources(module: str) -> str:
    # A kernel can reach only what its module imports at the top, and this module's compiler.
    modules = reached([module], in_functions=False) | _COMPILER
    return source_digest(filter(None, map(source_file, modules)))
