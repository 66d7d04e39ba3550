"""Counts work, so that a test can hold a bound without a clock."""

import gc
import math
import sys
from pathlib import Path

import unbordered
from benchmarks.measure import extra_memory
from shrinking import shrunk

_PACKAGE = Path(unbordered.__file__).parent


def lines_run(function):
    """The lines of the package that `function` runs in this thread, with kernels as Python.

    The runtime's own lines are left out, and so is all that happens inside NumPy.
    """
    count, inside, runtime = 0, str(_PACKAGE), str(_PACKAGE / "runtime")

    def on_line(frame, event, argument):
        nonlocal count
        count += event == "line"
        return on_line

    def on_call(frame, event, argument):
        file = frame.f_code.co_filename
        return on_line if file.startswith(inside) and not file.startswith(runtime) else None

    previous = sys.gettrace()
    with shrunk({}, own_bodies=True):  # A NumPy twin would cross an array in one line.
        gc.disable()  # A collection would close other tests' generators, and so run their lines.
        sys.settrace(on_call)
        try:
            function()
        finally:
            sys.settrace(previous)
            gc.enable()
    return count


def exponent(prepare, small, large):
    """The e for which work grows as size^e. `prepare(size)` gives the call to count."""
    growth = lines_run(prepare(large)) / lines_run(prepare(small))
    return math.log(growth, large / small)


def peak_bytes(function):
    """The most memory that a second call holds. The first also sets up the kernels."""
    function()
    return extra_memory(function)
