"""How a method is to run: on how many threads, and who hears of its progress."""

import os
from collections.abc import Callable
from typing import NamedTuple

from unbordered.errors import check_integer


def ignore_progress(share: float) -> None:
    """The progress callback of work that nobody watches."""


def available_cores() -> int:
    """The number of cores that this process may use."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


class Effort(NamedTuple):
    """How a method is to run. It has no bearing on the answer."""

    most_workers: int | None = 1  # None for one on each core
    #: Called between slices of work with the share done. It may raise to stop the work.
    progress: Callable[[float], None] = ignore_progress
    #: Whether borders are found by the index from the first query on, which is seldom quicker.
    index_at_once: bool = False

    @property
    def workers(self) -> int:
        """The threads to use. Cores are counted only now, as that costs more than a short text."""
        return self.most_workers or available_cores()


EVERY_CORE = Effort(None)


def checked_effort(workers: int | None) -> Effort:
    """The effort for the `workers` argument of the public functions."""
    return EVERY_CORE if workers is None else Effort(check_integer("workers", workers, 1))
