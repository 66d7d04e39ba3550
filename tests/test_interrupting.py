"""Ctrl-C does no harm, and does not wait for long steps."""

import signal
import subprocess
import sys
import threading
from pathlib import Path

import numpy as np
import pytest

from helpers import coded
from unbordered import longest_unbordered_array, words
from unbordered.methods.arrays import repetitive
from unbordered.methods.blocks import candidates, long_borders
from unbordered.methods.blocks.stages import Stages
from unbordered.methods.peel.arrays import longest_from_positions
from unbordered.methods.splitting import roster, rounds
from unbordered.runtime import threads as runtime
from unbordered.runtime.threads import Effort, interruptible, ordered_map

WORD = words.fibonacci(5000)


@pytest.fixture(autouse=True)
def small_texts_too(monkeypatch):
    monkeypatch.setattr(repetitive, "_INTERRUPTIBLE_FROM", 0)


def test_the_call_ends_during_a_long_step_and_its_thread_after_it(monkeypatch, restarting_handler):
    sort, may_end, threads = roster.suffix_array, threading.Event(), []

    def slow_sort(keys):
        threads.append(threading.current_thread())
        signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)
        threads.append(may_end.wait(60))
        return sort(keys)

    split = []
    monkeypatch.setattr(roster, "suffix_array", slow_sort)
    monkeypatch.setattr(rounds, "split_groups", split.append)
    with pytest.raises(KeyboardInterrupt):
        longest_unbordered_array(WORD)
    (thread,) = threads
    may_end.set()
    thread.join(60)
    assert thread not in threading.enumerate()
    assert (threads[1], split) == (True, [])


def test_with_no_interruption_no_thread_is_left():
    before = set(threading.enumerate())
    found = longest_unbordered_array(WORD)
    assert set(threading.enumerate()) <= before
    assert np.array_equal(found, longest_from_positions(coded(WORD), Effort()))


def test_progress_and_faults_reach_the_caller():
    def work(effort):
        effort.progress(0.5)
        raise MemoryError

    shares = []
    with pytest.raises(MemoryError):
        interruptible(work, Effort(1, shares.append))
    assert shares == [0.5]


def test_every_function_survives_many_interruptions():
    script = Path(__file__).with_name("interrupted.py")
    done = subprocess.run([sys.executable, script], capture_output=True, text=True, timeout=500)
    assert done.returncode == 0, done.stderr[-3000:]
    assert int(done.stdout) > 100


@pytest.mark.parametrize(
    ("module", "kernel", "size"),
    [
        (candidates, "_choose_tables", "_STARTS_IN_SLICE"),
        (candidates, "_ask_tables", "_STARTS_IN_SLICE"),
        (long_borders, "_judge_groups", "_ENDS_IN_SLICE"),
    ],
)
def test_a_stage_of_blocks_stops_between_slices(monkeypatch, module, kernel, size):
    """Its thread is abandoned during the first slice of this kernel."""
    real, calls, abandoned = getattr(module, kernel), [], threading.Event()
    stages = Stages.of(coded(WORD), 60)
    monkeypatch.setattr(runtime._this_thread, "abandoned", abandoned, raising=False)
    monkeypatch.setattr(module, kernel, lambda *x: calls.append(real(*x)) or abandoned.set())
    monkeypatch.setattr(module, size, 1)
    with pytest.raises(runtime._Abandoned):
        stages.run(list(stages.blocks())[1])
    assert len(calls) == 1


@pytest.mark.parametrize("allowed", [0, 1])
def test_each_task_runs_once_if_threads_cannot_start(monkeypatch, caplog, allowed):
    start, permits, ran = threading.Thread.start, [True] * allowed, []

    def limited(thread):
        if not permits:
            raise RuntimeError("can't start new thread")
        permits.pop()
        start(thread)

    monkeypatch.setattr(threading.Thread, "start", limited)
    assert list(ordered_map(lambda x: ran.append(x) or -x, range(50), 4)) == [*range(0, -50, -1)]
    assert (sorted(ran), caplog.records) == ([*range(50)], [])
