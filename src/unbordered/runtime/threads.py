"""Spreads tasks over threads or an executor, and hands back their results in order."""

import os
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from typing import TYPE_CHECKING, NamedTuple, TypeVar

from unbordered.errors import check_integer

if TYPE_CHECKING:
    from concurrent.futures import Executor, Future

Task = TypeVar("Task")
Outcome = TypeVar("Outcome")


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

    @property
    def workers(self) -> int:
        """The threads to use. Cores are counted only now, as that costs more than a short text."""
        return self.most_workers or available_cores()


EVERY_CORE = Effort(None)


def checked_effort(workers: int | None) -> Effort:
    """The effort for the `workers` argument of the public functions."""
    return EVERY_CORE if workers is None else Effort(check_integer("workers", workers, 1))


def ordered_map(
    function: Callable[[Task], Outcome],
    tasks: Iterable[Task],
    workers: int,
    executor: "Executor | None" = None,
) -> Generator[Outcome, None, None]:
    """`map`, on `executor` or else on new threads, with at most 2 * workers tasks under way.

    If `tasks` raises, the results of the tasks before the fault still come out first.
    Threads end with the iteration, so the process may fork afterwards.
    """
    if executor is not None:
        yield from _submit_all(function, iter(tasks), 2 * workers, executor)
    elif workers == 1:
        yield from map(function, tasks)
    else:
        from concurrent.futures import ThreadPoolExecutor

        threads = ThreadPoolExecutor(workers)
        interrupted = False
        try:
            yield from _submit_all(function, iter(tasks), 2 * workers, threads)
        except (KeyboardInterrupt, GeneratorExit):
            interrupted = True
            raise
        finally:
            threads.shutdown(wait=not interrupted)


def _submit_all(
    function: Callable[[Task], Outcome], tasks: Iterator[Task], window: int, executor: "Executor"
) -> Iterator[Outcome]:
    pending: deque[Future[Outcome]] = deque()
    fault: Exception | None = None
    try:
        while True:
            try:
                task = next(tasks)
            except StopIteration:
                break
            except Exception as error:
                fault = error
                break
            pending.append(executor.submit(function, task))
            del task
            if len(pending) >= window:
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()
        if fault is not None:
            raise fault
    finally:
        for future in pending:
            future.cancel()
