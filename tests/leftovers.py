"""Looks for threads that are left behind. Ours are bare, so `threading` does not list them."""

import sys
import time
from contextlib import contextmanager


@contextmanager
def no_thread_left():
    """A thread still has to return after it has said that it is done, so this gives it time."""
    before = set(sys._current_frames())
    yield
    deadline = time.monotonic() + 30
    while not set(sys._current_frames()) <= before:
        assert time.monotonic() < deadline, "a thread is left"
        time.sleep(0.001)
