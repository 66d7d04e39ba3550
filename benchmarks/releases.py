"""Times one call in the working tree and in earlier releases, which come from git's history.

Each has a process of its own, which runs this file. They take turns, as the machine's speed drifts.
"""

import os
import pickle
import subprocess
import sys
import tempfile
import time
import zlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from pathlib import Path
from typing import IO, Any

import numpy as np

from benchmarks.edits import ROOT
from benchmarks.measure import agree

V0_4, V0_5 = "434312d", "c2bc7b8"
_TURN = 0.01  # A quicker call is repeated for so many seconds, and the least time counts.
_MOST_RETRIES, _DOUBTFUL = 5, 1.1


@contextmanager
def beside(*commits: str) -> Iterator[Callable[..., list[float]]]:
    """A function that takes a call, as a `partial` of a public function, and a number of turns.

    It gives the least seconds of the working tree, and then of each commit. Their answers agree.
    """
    with ExitStack() as stack:
        folders = [ROOT, *(stack.enter_context(_exported(commit)) for commit in commits)]
        timers = [stack.enter_context(_timer(folder)) for folder in folders]
        yield partial(_in_turns, timers)


def share_of_time(timers: Callable[..., list[float]], call: partial[Any]) -> float:
    """The working tree's time over that of the fastest release.

    The worst of many shares would mostly show the machine's noise, so a high one gets more turns.
    """
    least = timers(call, 1)
    for _ in range(_MOST_RETRIES):
        if least[0] < _DOUBTFUL * min(least[1:]):
            break
        least = list(map(min, least, timers(call, 2)))
    return least[0] / min(least[1:])


@contextmanager
def _exported(commit: str) -> Iterator[Path]:
    with tempfile.TemporaryDirectory() as folder:
        archive = subprocess.check_output(["git", "archive", commit, "src"], cwd=ROOT)
        subprocess.run(["tar", "-xC", folder], input=archive, check=True)
        yield Path(folder)


def _timer(folder: Path) -> subprocess.Popen[bytes]:
    env = os.environ | {"PYTHONPATH": str(folder / "src")}
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    return subprocess.Popen([sys.executable, "-m", __name__], cwd=ROOT, env=env, **pipes)


def _in_turns(timers: list[Any], call: partial[Any], turns: int = 5) -> list[float]:
    def ask(timer: Any, job: object) -> tuple[float, int]:
        _send(job, timer.stdin)
        return pickle.load(timer.stdout)

    job = call.func.__name__, call.args, call.keywords
    found = [[ask(timer, None if turn else job) for timer in timers] for turn in range(turns)]
    agree(f"{job[0]}, between releases", *(checksum for _, checksum in found[0]))
    return np.min([[seconds for seconds, _ in turn] for turn in found], axis=0).tolist()


def _send(message: object, pipe: IO[bytes]) -> None:
    pickle.dump(message, pipe)
    pipe.flush()


def _serve() -> None:
    """Time each job that comes in, and the latest again for each None."""
    import unbordered
    from unbordered.runtime.kernels import policy

    policy.way = "compiled"
    # Until it has freed a large block, the C library asks the system for each array anew.
    np.ones(30_000_000, np.uint8)
    cores = os.sched_getaffinity(0) if hasattr(os, "sched_getaffinity") else None
    while sys.stdin.buffer.peek():
        if job := pickle.load(sys.stdin.buffer):
            name, arguments, options = job
            if cores:  # A virtual machine's cores differ in speed.
                os.sched_setaffinity(0, [min(cores)] if options.get("workers") == 1 else cores)
            call = partial(getattr(unbordered, name), *arguments, **options)
        times: list[float] = []
        while sum(times) < _TURN:
            began = time.perf_counter()
            answer = call()
            times.append(time.perf_counter() - began)
        checksum = zlib.crc32(np.ascontiguousarray(getattr(answer, "starts", answer)))
        _send((min(times), checksum + getattr(answer, "length", 0)), sys.stdout.buffer)


if __name__ == "__main__":
    _serve()
