"""Times a job for each line of its input, and prints the seconds and a checksum of the answer.

A job is a call, a family, and perhaps the word ``reversed``. `benchmarks.heuristics` sends them.
"""

import os
import sys
import zlib
from collections.abc import Callable
from functools import cache, partial

import numpy as np

import unbordered as u
from benchmarks.families import AWKWARD_ENDS, ORDINARY, REPETITIVE
from benchmarks.loops import KINDS
from benchmarks.measure import timed
from unbordered.runtime.kernels import policy

_BYTES, _RUNS, _FACTOR = 2 * 10**7, 200_000, 1200
_OTHER_RUNS = {"short": 600, "medium": 3000, "medium-bytes": 3000}


def _longest(text: object) -> object:
    return u.longest_unbordered(text, workers=1).starts


_CALLS: dict[str, Callable[..., object]] = {
    **dict.fromkeys(("auto", *_OTHER_RUNS), _longest),
    "bytes": _longest,
    "array": partial(u.longest_unbordered_array, at="runs"),
    "period": u.period,
    "windows": partial(u.longest_unbordered_windows, size=32, step=1, workers=1),
    "wide-windows": lambda text: u.longest_unbordered_windows(text[:5000], 500, 1, workers=1),
    "factors": lambda texts: [u.longest_unbordered(text).length for text in texts],
}


@cache
def _text(family: str, runs: int) -> object:
    if family in AWKWARD_ENDS:
        return AWKWARD_ENDS[family](_BYTES // 20)
    return ORDINARY[family](_BYTES) if family in ORDINARY else REPETITIVE[family](runs)


@cache
def _prepared(call: str, family: str, way: str = "forwards") -> Callable[[], object]:
    if call == "factors":
        text = [KINDS[family](_FACTOR, seed) for seed in range(400)]
    else:
        text = _text(family, _OTHER_RUNS.get(call, _RUNS))
    if call.endswith(("bytes", "windows")) and isinstance(text, u.Runs):
        text = text.decode().astype(np.uint8)
    work = partial(_CALLS[call], text[::-1] if way == "reversed" else text)
    work()
    return work


if __name__ == "__main__":
    policy.way = "compiled"
    if hasattr(os, "sched_setaffinity"):  # A virtual machine's cores differ in speed.
        os.sched_setaffinity(0, [min(os.sched_getaffinity(0))])
    # Until it has freed a large block, the C library asks the system for each array anew.
    np.ones(30_000_000, np.uint8)
    for line in sys.stdin:
        job = _prepared(*line.split())
        seconds, answer = timed(job, 1)
        if seconds < 0.01:
            seconds = timed(job, 5)[0]
        print(seconds, zlib.crc32(np.asarray(answer).tobytes()), flush=True)
