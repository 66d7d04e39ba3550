"""A compiler pass that treats every computed index in a kernel as unsigned.

Numba lets a negative index count from the end, at three instructions an access. Kernels never want
that. Dropping it saves a fifth of peel's time, and lets bounds checks catch an index of -1.
"""

from typing import Any

from numba import types
from numba.core import compiler, compiler_machinery, ir, typed_passes


def _unsigned(index: Any) -> Any:
    if isinstance(index, types.Integer):
        return types.uint64
    if isinstance(index, types.BaseTuple) and all(isinstance(x, types.Integer) for x in index):
        return types.UniTuple(types.uint64, len(index))
    return index


@compiler_machinery.register_pass(mutates_CFG=False, analysis_only=False)
class _UnsignedIndices(compiler_machinery.FunctionPass):  # type: ignore[misc]
    _name = "unbordered_unsigned_indices"

    def __init__(self) -> None:
        super().__init__()

    def run_pass(self, state: Any) -> bool:
        for node, signature in list(state.calltypes.items()):
            indexes = isinstance(node, ir.SetItem) or getattr(node, "op", None) == "getitem"
            if indexes and signature is not None and isinstance(signature.args[0], types.Array):
                array, index, *value = signature.args
                del state.calltypes[node]
                state.calltypes[node] = signature.replace(args=(array, _unsigned(index), *value))
        return True


class Compiler(compiler.CompilerBase):  # type: ignore[misc]
    """Numba's usual pipeline with that pass."""

    def define_pipelines(self) -> list[Any]:
        passes = compiler.DefaultPassBuilder.define_nopython_pipeline(self.state)
        passes.add_pass_after(_UnsignedIndices, typed_passes.NopythonRewrites)
        passes.finalize()
        return [passes]
