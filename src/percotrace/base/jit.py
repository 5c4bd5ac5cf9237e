"""What `base/compiled.py` asks of numba. Each part that is not public has a plain fallback."""

import contextlib
from collections.abc import Callable
from typing import Any

import numba
from llvmlite import ir
from numba.core import cgutils, types
from numba.extending import intrinsic

LEAN_VERSIONS = {(0, 68)}  # of numba, on which lean_compiler.py was tested


def dispatcher(function: Callable[..., Any], sources: str, allocates: bool) -> Any:
    """A kernel, cached under the digest of the `sources` that it can reach."""
    options = _known(no_cfunc_wrapper=True, _nrt=allocates) | _lean("KernelCompiler")
    compiled = numba.njit(nogil=True, error_model="numpy", **options)(function)
    # With a numba that keeps its cache differently, each process compiles.
    with contextlib.suppress(OSError, RuntimeError, ImportError, AttributeError, TypeError):
        from percotrace.base.kernel_cache import KernelCache

        compiled._cache = KernelCache(function, sources)
    return compiled


def declare_helper(function: Any) -> None:
    """Let kernels call a plain function."""
    options = _known(forceinline=True, no_cpython_wrapper=True, no_cfunc_wrapper=True, _nrt=False)
    options |= _lean("HelperCompiler")
    # The type holds only a weak reference.
    function.dispatcher = numba.njit(error_model="numpy", **options)(function)
    function._numba_type_ = numba.typeof(function.dispatcher)


def _lean(compiler: str) -> dict[str, Any]:
    if numba.version_info.short not in LEAN_VERSIONS:
        return {}
    from percotrace.base import lean_compiler

    return {"pipeline_class": getattr(lean_compiler, compiler)}


def _known(**options: bool) -> dict[str, Any]:
    """Those that this numba knows. They only save time."""
    try:
        from numba.core.cpu import CPUTargetOptions
    except ImportError:
        return {}
    return {name: value for name, value in options.items() if hasattr(CPUTargetOptions, name)}


@intrinsic
def prefetch(typing_context: Any, array: Any, index: Any) -> Any:
    """Start to load `array[index]` into the processor's cache."""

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
