"""Interrupts calls, at `random` moments or at `all`, and then checks their answers.

A test runs this as a script, since the faults that it looks for kill the process, or hang it.
"""

import faulthandler
import io
import itertools
import random
import signal
import sys
import threading
import time
from functools import partial

import numpy as np
import workload
from leftovers import no_thread_left

import unbordered as u
from unbordered.methods.arrays import repetitive
from unbordered.runtime.kernels import policy
from unbordered.runtime.threads import away_from_signals, ordered_map

_SECONDS, _FEWEST, _MOST = 0.4, 10, 300  # for each call; and its least and most interruptions
TEXT = u.words.thue_morse(30_000)
SHORT = TEXT[:2500]


def _queries(text):
    index = u.FactorIndex(text)
    return [
        index.find("abba").tolist(),
        index.shortest_border(5, 2000),
        index.common_prefix(0, 6),
        index.common_suffix(6, 12),
    ]


def _drawn(text):
    return len(u.plot(text).axes)


CALLS = [
    *(partial(function, TEXT) for function in (*workload.OF_A_TEXT, u.Runs.encode, _queries)),
    *(partial(u.longest_unbordered, SHORT, method) for method in workload.METHODS),
    partial(u.longest_unbordered, TEXT, "blocks"),
    partial(u.longest_unbordered_windows, TEXT, 40, 1),
    partial(u.unbordered_counts, TEXT, 20),
    partial(u.survey, 14, 2),
    partial(u.longest_unbordered, u.words.period_doubling(10**9, compressed=True)[450_341_549:]),
    partial(_drawn, SHORT[:50]),
    lambda: u.longest_unbordered(TEXT * 2).distinct(),
    lambda: list(u.longest_unbordered_many([SHORT, TEXT, "ab"] * 3)),
    lambda: list(u.read(io.BytesIO(b"symbol,length\n" + b"a,2\nb,1\n" * 5000))),
    lambda: str(u.explain(SHORT[:40], 2, tables=True)),
]
THREADED_CALLS = [
    lambda: list(u.longest_unbordered_many([SHORT], workers=2)),
    lambda: list(ordered_map(str, range(7), 2)),
    partial(away_from_signals, str),
    partial(u.longest_unbordered_array, SHORT, workers=2),
]


def plain(answer):
    return answer.tolist() if isinstance(answer, np.ndarray) else answer


def interrupt(call, rng):
    """Returns how many of the tries were interrupted."""
    expected, began = plain(call()), time.perf_counter()
    call()
    seconds, count = time.perf_counter() - began, 0
    for _ in range(min(max(int(_SECONDS / seconds), _FEWEST), _MOST)):
        try:
            signal.setitimer(signal.ITIMER_REAL, rng.uniform(1e-6, seconds))
            call()
            signal.setitimer(signal.ITIMER_REAL, 0)
        except KeyboardInterrupt:
            count += 1
    assert plain(call()) == expected, call
    return count


def raise_at(moment):
    """A profiler that raises where a signal's handler can: as a call begins, or one in C ends."""
    moments = itertools.count()

    def profile(frame, event, argument):
        if event in ("call", "c_return") and next(moments) == moment:
            raise KeyboardInterrupt

    return profile


def interrupt_everywhere(call):
    """Returns at how many moments it was interrupted."""
    expected = plain(call())
    for moment in itertools.count():
        faulthandler.dump_traceback_later(60, exit=True)
        with no_thread_left():
            try:
                sys.setprofile(raise_at(moment))
                found = call()
                has_raised = sys.getprofile() is None  # Python ignores it in a finalizer.
                sys.setprofile(None)
            except KeyboardInterrupt:
                continue
        assert plain(found) == expected
        assert threading.main_thread().is_alive()
        if not has_raised:
            return moment


if __name__ == "__main__":
    policy.way = "compiled"
    if sys.argv[1] == "all":
        repetitive._INTERRUPTIBLE_FROM = 0
        print(sum(map(interrupt_everywhere, THREADED_CALLS)))
    else:
        signal.signal(signal.SIGALRM, signal.default_int_handler)
        print(sum(interrupt(call, random.Random(number)) for number, call in enumerate(CALLS)))
