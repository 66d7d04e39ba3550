"""Digests of code and constants, as this process holds them.

No path, time or line number goes in. So a digest is the same in a moved or copied installation,
and an edit changes only the digests of the kernels that it bears on.
"""

import functools
import hashlib
from types import CodeType, ModuleType
from typing import Any

import numpy as np

from unbordered.runtime.source import KernelSource, built_in_values, source_of

_PLAIN = int, float, complex, str, bytes, range, slice, np.dtype


def digest(*values: object) -> str:
    """Sixteen hexadecimal digits that stand for these values."""
    return hashlib.sha256(repr(_content(values)).encode()).hexdigest()[:16]


@functools.cache
def kernel_digest(source: KernelSource) -> str:
    """Stands for a kernel's code, the constants that it names, and the kernels that it calls."""
    code = source.function.__code__
    values = list(built_in_values(source).values())
    values += [cell.cell_contents for cell in source.function.__closure__ or ()]
    modules = [vars(value) for value in values if isinstance(value, ModuleType)]
    values += [module[name] for module in modules for name in code.co_names if name in module]
    return digest(source.name, source.inline, source.allocates, code, values)


def _content(value: Any) -> object:
    """What the compiler can see of a value, in a form whose `repr` is the same in every process."""
    if value is None or isinstance(value, _PLAIN):
        return value
    if isinstance(value, tuple | list):
        return getattr(value, "_fields", ()), [_content(part) for part in value]
    if isinstance(value, frozenset):
        return sorted(map(repr, value))
    if isinstance(value, np.ndarray | np.generic):
        return value.dtype, value.shape, value.tobytes()
    if isinstance(value, CodeType):
        names = value.co_argcount, value.co_varnames, value.co_names
        return names, value.co_code, value.co_exceptiontable, _content(value.co_consts)
    if source := source_of(value):
        return kernel_digest(source)
    # A function, a module or a class counts by its name, and a named tuple by its fields too.
    parts = "__module__", "__name__", "_fields", "_field_defaults"
    return [getattr(value, part, None) for part in parts]
