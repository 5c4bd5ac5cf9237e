"""The decorators that compile kernels with numba."""

import contextlib
from collections.abc import Callable
from functools import cache, wraps
from typing import Any

import numba
import numpy as np
from llvmlite import ir
from numba.core import cgutils, types
from numba.extending import intrinsic

Function = Callable[..., Any]


def kernel(function: Function) -> Function:
    """Compile a function that Python calls. It releases the GIL, and is cached if possible."""
    if numba.config.DISABLE_JIT:
        return _interpreted(function)
    dispatcher = numba.njit(nogil=True, error_model="numpy")(function)
    # With a numba that keeps its cache differently, each process compiles.
    with contextlib.suppress(OSError, RuntimeError, ImportError, AttributeError, TypeError):
        from percotrace.base.kernel_cache import KernelCache

        dispatcher._cache = KernelCache(function)
    return dispatcher


def helper(function: Function) -> Function:
    """Compile a function that only kernels call. It cannot allocate, so it counts no references."""
    if numba.config.DISABLE_JIT:
        return _interpreted(function)
    return numba.njit(error_model="numpy", **_helper_options())(function)


def _interpreted(function: Function) -> Function:
    """For NUMBA_DISABLE_JIT=1. Compiled integers wrap around in silence, so these must too."""

    @wraps(function)
    def quietly(*arguments: Any, **named: Any) -> Any:
        with np.errstate(all="ignore"):
            return function(*arguments, **named)

    return quietly


@cache
def _helper_options() -> dict[str, bool]:
    """Those that this numba knows. They only save time."""
    wanted = {
        "forceinline": True,
        "no_cpython_wrapper": True,
        "no_cfunc_wrapper": True,
        "_nrt": False,
    }
    try:
        from numba.core.cpu import CPUTargetOptions
    except ImportError:
        return {}
    return {name: value for name, value in wanted.items() if hasattr(CPUTargetOptions, name)}


@intrinsic
def _prefetch(typing_context: Any, array: Any, index: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        data = context.make_array(array)(context, builder, arguments[0])
        row = context.cast(builder, arguments[1], index, types.intp)
        stride = cgutils.unpack_tuple(builder, data.strides)[0]
        if array.ndim == 1 and array.is_contig:  # A constant saves a load and a multiplication.
            stride = stride.type(context.get_abi_sizeof(context.get_data_type(array.dtype)))
        address = builder.gep(
            builder.bitcast(data.data, cgutils.voidptr_t), [builder.mul(row, stride)]
        )
        word = ir.IntType(32)
        kind = ir.FunctionType(ir.VoidType(), [cgutils.voidptr_t, word, word, word])
        call = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
        builder.call(call, [address, word(0), word(3), word(1)])
        return context.get_dummy_value()

    return types.void(array, index), generate


# Starts to load `array[index]` into the processor's cache. An index out of range does no harm.
prefetch: Function = (lambda array, index: None) if numba.config.DISABLE_JIT else _prefetch
