"""Ctrl-C does not wait for the long steps of the array."""

import signal
import threading

import numpy as np
import pytest

from helpers import coded
from unbordered import longest_unbordered_array, words
from unbordered.methods.arrays import repetitive
from unbordered.methods.peel.arrays import longest_from_positions
from unbordered.methods.splitting import roster, rounds
from unbordered.runtime.threads import Effort, interruptible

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
