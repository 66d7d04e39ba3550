"""Ctrl-C does no harm, and does not wait for long steps."""

import _thread
import signal
import subprocess
import sys
import threading
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
from leftovers import no_thread_left

from helpers import coded
from unbordered import longest_unbordered_array, words
from unbordered.methods.arrays import repetitive
from unbordered.methods.blocks import candidates, long_borders
from unbordered.methods.blocks.stages import Stages
from unbordered.methods.peel.arrays import longest_from_positions
from unbordered.methods.splitting import roster, rounds
from unbordered.runtime import threads as runtime
from unbordered.runtime.effort import Effort
from unbordered.runtime.threads import interruptible, ordered_map

WORD = words.fibonacci(5000)


@pytest.fixture(autouse=True)
def small_texts_too(monkeypatch):
    monkeypatch.setattr(repetitive, "_INTERRUPTIBLE_FROM", 0)


def test_the_call_ends_during_a_long_step_and_its_thread_after_it(monkeypatch, restarting_handler):
    sort, may_end, sorted_late = roster.suffix_array, threading.Event(), []

    def slow_sort(keys):
        signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)
        sorted_late.append(may_end.wait(60))
        return sort(keys)

    split = []
    monkeypatch.setattr(roster, "suffix_array", slow_sort)
    monkeypatch.setattr(rounds, "split_groups", split.append)
    with no_thread_left():
        with pytest.raises(KeyboardInterrupt):
            longest_unbordered_array(WORD)
        may_end.set()
    assert (sorted_late, split) == ([True], [])


def test_with_no_interruption_no_thread_is_left():
    with no_thread_left():
        found = longest_unbordered_array(WORD)
    assert np.array_equal(found, longest_from_positions(coded(WORD), Effort()))


def test_a_thread_that_python_has_listed_is_not_left_in_the_list():
    """Logging asks for the current thread, and so enters it."""
    listed = list(ordered_map(lambda _: threading.current_thread(), range(4), 2))
    assert not set(listed) & set(threading.enumerate())


def test_progress_and_faults_reach_the_caller():
    def work(effort):
        effort.progress(0.5)
        raise MemoryError

    shares = []
    with pytest.raises(MemoryError):
        interruptible(work, Effort(1, shares.append))
    assert shares == [0.5]


@pytest.mark.parametrize("moments", ["random", "all"])
def test_calls_survive_interruptions(moments):
    call = sys.executable, Path(__file__).with_name("interrupted.py"), moments
    done = subprocess.run(call, capture_output=True, text=True, timeout=500)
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
    real, calls, pool = getattr(module, kernel), [], SimpleNamespace(abandoned=False)

    def abandon(*arguments):
        calls.append(real(*arguments))
        pool.abandoned = True

    stages = Stages.of(coded(WORD), 60)
    monkeypatch.setattr(runtime._this_thread, "pool", pool, raising=False)
    monkeypatch.setattr(module, kernel, abandon)
    monkeypatch.setattr(module, size, 1)
    with pytest.raises(runtime._Abandoned):
        stages.run(list(stages.blocks())[1])
    assert len(calls) == 1


@pytest.mark.parametrize("allowed", [0, 1])
def test_each_task_runs_once_if_threads_cannot_start(monkeypatch, caplog, allowed):
    start, permits, ran = _thread.start_new_thread, [True] * allowed, []

    def limited(*call):
        if not permits:
            raise RuntimeError("can't start new thread")
        permits.pop()
        start(*call)

    monkeypatch.setattr(_thread, "start_new_thread", limited)
    assert list(ordered_map(lambda x: ran.append(x) or -x, range(50), 4)) == [*range(0, -50, -1)]
    assert (sorted(ran), caplog.records) == ([*range(50)], [])


@pytest.mark.parametrize("last_step", ["held.close()", "print(list(ordered_map(str, [1], 2)))"])
def test_python_can_exit_though_it_runs_no_more_threads(last_step):
    script = f"""
from unbordered.runtime.threads import ordered_map
held = ordered_map(str, range(9), 2)
next(held)
class Last:
    def __del__(self):
        {last_step}
        print("ended", flush=True)
last = Last()"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, timeout=60)
    assert (done.stdout.splitlines()[-1], done.stderr) == (b"ended", b"")
