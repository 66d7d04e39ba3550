"""Kernels that compile in a moment, and new processes to run them in."""

import os
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

import numpy as np

from unbordered.runtime.kernels import inline_kernel, kernel
from unbordered.runtime.machine import count_bits, lanes_differ

STEP = 1
ONES = np.ones(40, np.int64)


class Pair(NamedTuple):
    left: int
    right: int


@inline_kernel
def stepped(number):
    return number + STEP


@kernel
def answer(array):
    """42, for ONES."""
    return stepped(len(array)) + min(array[0], 9) + count_bits(lanes_differ(array, 0, 1))


@kernel
def left_of(pair):
    return pair.left


_PRELUDE = """
import logging, sys
logging.basicConfig(format="%(message)s")
sys.path.append({tests!r})
"""
#: A script that prints 42, from machine code.
ANSWER = """
from unbordered.runtime.kernels import policy
from tiny_kernels import ONES, answer
policy.way = "compiled"
print(answer(ONES))
"""


def start(script, cache, **settings):
    """A new process, which writes the runtime's notices to standard error."""
    call = [sys.executable, "-c", _PRELUDE.format(tests=str(Path(__file__).parent)) + script]
    env = os.environ | {"NUMBA_CACHE_DIR": str(cache)} | settings
    return subprocess.Popen(call, stdout=subprocess.PIPE, stderr=subprocess.PIPE, env=env)


def python(script, cache, **settings):
    """The standard output and standard error of a script that must succeed."""
    with start(script, cache, **settings) as process:
        try:
            out, err = process.communicate(timeout=600)  # Only so that a hang ends.
        finally:
            process.kill()
    assert process.returncode == 0, err
    return out, err
