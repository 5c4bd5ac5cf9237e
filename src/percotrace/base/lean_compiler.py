"""Numba's compiler, without the work that our kernels do not need. It changes no result.

These parts of numba are not public. So `base/jit.py` uses them only with the versions that they
were tested on, and otherwise takes the whole compiler, which is a quarter slower.
"""

from types import SimpleNamespace
from typing import Any

from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler


class _Code(JITCodeLibrary):
    def _optimize_functions(self, module: Any) -> None:
        """Numba sets up a pass manager for each function, even for one that is only declared."""
        module.data_layout = self._codegen._data_layout
        for function in module.functions:
            if not function.is_declaration:
                manager, builder = self._codegen._function_pass_manager()
                manager.run(function, builder)


class _InlinedCode(_Code):
    """A helper is optimised within its kernel, and needs no machine code of its own."""

    codegen = SimpleNamespace(set_env=lambda name, environment: None)

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True

    def get_pointer_to_function(self, name: str) -> int:
        self._ensure_finalized()
        return 0


class KernelCompiler(Compiler):
    """For functions with no `with`, closure or unrolled tuple."""

    code = _Code
    skipped = frozenset(
        {"with_lifting", "inline_closure_likes", "literal_unroll", "find_literally"}
    )

    def define_pipelines(self) -> list[Any]:
        state = self.state
        state.library = self.code(state.targetctx.codegen(), state.func_id.func_qualname)
        state.library.enable_object_caching()
        [pipeline] = super().define_pipelines()
        pipeline.passes = [each for each in pipeline.passes if each[0].name() not in self.skipped]
        pipeline.finalize()
        return [pipeline]


class HelperCompiler(KernelCompiler):
    """A helper cannot allocate, so it has no expression of whole arrays to rewrite."""

    code = _InlinedCode
    skipped = KernelCompiler.skipped | {"nopython_rewrites"}
