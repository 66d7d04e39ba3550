"""Compiles a kernel that only other kernels call, as far as LLVM's intermediate code.

Numba would optimise each such function, together with all that it calls, and make machine code of
it that never runs, since every caller links a copy of its own. Leaving both to the outermost kernel
halves the wait, and makes a small function cost next to nothing.
"""

from typing import Any

from llvmlite.binding import Linkage, parse_assembly
from numba.core import codegen

from unbordered.runtime import unsigned_indices


class _Library(codegen.JITCodeLibrary):  # type: ignore[misc]
    _final_module: Any

    def _optimize_final_module(self) -> None:
        if not any(isinstance(linked, _Library) for linked in self._linking_libraries):
            # One that calls no kernel is quick to optimise, and its callers gain a tenth by it.
            super()._optimize_final_module()
        module = self._shared_module = self._final_module  # Callers link this one.
        for function in module.functions:
            if not function.is_declaration and function.linkage == Linkage.external:
                function.linkage = Linkage.linkonce_odr
        # Numba will look for the function's environment, so that alone goes to the machine.
        environments = [str(each) for each in module.global_variables if "NumbaEnv" in each.name]
        self._final_module = parse_assembly("\n".join(environments))
        self._final_module.triple = module.triple


class Compiler(unsigned_indices.Compiler):
    """The same pipeline, writing to such a library."""

    def compile_extra(self, function: Any) -> Any:
        self.state.library = _Library(self.state.targetctx.codegen(), function.__qualname__)
        return super().compile_extra(function)
