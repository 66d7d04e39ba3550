"""Spreads tasks over threads or an executor, and hands back their results in order.

Ctrl-C can land between any two steps of the main thread, and would leave a lock that is written in
Python held for ever. `Thread`, `Event` and `Future` all have such locks. So this uses only bare
threads, `Lock` and `SimpleQueue`, which are written in C.
"""

import _thread
import sys
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from functools import partial
from itertools import islice
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from unbordered.runtime.effort import Effort

if TYPE_CHECKING:
    from concurrent.futures import Executor, Future

Task = TypeVar("Task")
Outcome = TypeVar("Outcome")

_this_thread = threading.local()  # On a thread of a `_Pool`, its `pool` is that one.

# A wait with no timeout is deaf to Ctrl-C once a library such as polars has added its own handler.
_FOR_EVER = threading.TIMEOUT_MAX


class _Abandoned(BaseException):
    """Ends a task whose result nobody will read. Like Ctrl-C, it passes any `except Exception`."""


def ordered_map(
    function: Callable[[Task], Outcome],
    tasks: Iterable[Task],
    workers: int,
    executor: "Executor | None" = None,
) -> Generator[Outcome, None, None]:
    """`map`, on `executor` or else on new threads, with at most 2 * workers tasks under way.

    If `tasks` raises, the results of the tasks before the fault still come out first.

    The threads have ended when the iterator has ended or is dropped. So call this in the `for`
    statement itself, or inside `closing`: a traceback keeps alive what a variable holds.
    """
    if executor is not None:
        yield from _on_executor(function, tasks, workers, executor)
    elif workers == 1 or sys.is_finalizing():  # Then no other thread runs.
        yield from map(function, tasks)
    else:
        yield from _on_threads((partial(function, task) for task in tasks), workers)


def map_in_rounds(
    function: Callable[[Task], Outcome], tasks: Iterable[Task], workers: int
) -> Generator[Outcome, None, None]:
    """`ordered_map` for an iterator that users hold: no thread is alive between two results.

    The price is that nothing is worked on while the results are used.
    """
    remaining = iter(tasks)
    while True:
        outcomes = []
        try:
            for outcome in ordered_map(function, islice(remaining, 2 * workers), workers):
                outcomes.append(outcome)
        except Exception:
            yield from outcomes
            raise
        if not outcomes:
            return
        yield from outcomes


def away_from_signals(work: Callable[[], Outcome], patient: bool = True) -> Outcome:
    """`work()`, on a thread where no signal handler runs.

    If one raises, its exception comes out once `work` has stopped; or at once if not `patient`.
    """
    if threading.get_ident() != threading.main_thread().ident or sys.is_finalizing():
        return work()
    (outcome,) = _on_threads([work], 1, patient)
    return outcome


def interruptible(work: Callable[[Effort], Outcome], effort: Effort) -> Outcome:
    """`work(effort)`, for work with long steps that cannot be sliced, such as sorting suffixes.

    Ctrl-C does not wait for it. Its thread is left behind, and ends at its next report of progress.
    """

    def report(share: float) -> None:
        stop_if_abandoned()
        effort.progress(share)

    return away_from_signals(partial(work, effort._replace(progress=report)), patient=False)


def stop_if_abandoned(share: float = 0.0) -> None:
    """End this thread's task if its result is no longer wanted. It can be a progress callback."""
    if hasattr(_this_thread, "pool") and _this_thread.pool.abandoned:
        raise _Abandoned


class _Job(Generic[Outcome]):
    """Work that one thread runs and another waits for."""

    def __init__(self, work: Callable[[], Outcome]) -> None:
        self._work = work
        self._faults: list[BaseException] = []
        self._unfinished = threading.Lock()
        self._unfinished.acquire()

    def run(self) -> None:
        try:
            self._outcome = self._work()
        except _Abandoned:
            return  # Its traceback would hold the work's memory.
        except BaseException as fault:
            self._faults.append(fault)
        self._unfinished.release()

    def result(self) -> Outcome:
        while not self._unfinished.acquire(timeout=0.1):
            pass  # Ctrl-C just before a wait is seen only after it.
        if self._faults:
            raise self._faults.pop()
        return self._outcome


class _Pool:
    """Up to `size` threads that take jobs from one queue."""

    def __init__(self, size: int) -> None:
        from queue import SimpleQueue

        self.jobs: SimpleQueue[_Job[Any] | None] = SimpleQueue()  # None ends the threads.
        self.abandoned = False  # whether no more results are wanted
        self.alive: list[threading.Lock] = []  # Each thread holds one of these while it runs.
        self._size = size

    def submit(self, work: Callable[[], Outcome]) -> Callable[[], Outcome]:
        """A function that waits for the outcome; or `work` itself if no thread can start."""
        if len(self.alive) < self._size:
            self.alive.append(threading.Lock())
            try:
                _thread.start_new_thread(self._serve, (self.alive[-1],))
            except RuntimeError:  # The process is at its limit of memory or of threads.
                self.alive.pop()
        if not self.alive:
            return work
        job = _Job(work)
        self.jobs.put(job)
        return job.result

    def _serve(self, alive: threading.Lock) -> None:
        with alive:
            _this_thread.pool = self
            sys.settrace(threading.gettrace())  # As a `Thread` does, for coverage and debuggers.
            while (job := self.jobs.get()) and not self.abandoned:
                job.run()
            self.jobs.put(None)  # for the next thread
            if sys.version_info < (3, 13):  # These list a bare thread for ever once it has logged.
                vars(threading)["_active"].pop(threading.get_ident(), None)


def _on_threads(
    works: Iterable[Callable[[], Outcome]], workers: int, patient: bool = True
) -> Iterator[Outcome]:
    pool = _Pool(workers)
    try:
        yield from _in_order(map(pool.submit, works), 2 * workers)
        patient = True  # No work is left, so the threads end at once.
    finally:
        pool.abandoned = True  # Not in a method, since Ctrl-C could land as that begins.
        pool.jobs.put(None)
        if patient and not sys.is_finalizing():
            for alive in pool.alive:
                with alive:  # A thread that has yet to take this will do no job.
                    pass


def _on_executor(
    function: Callable[[Task], Outcome], tasks: Iterable[Task], workers: int, executor: "Executor"
) -> Iterator[Outcome]:
    latest: deque[Future[Outcome]] = deque(maxlen=2 * workers)

    def submit(task: Task) -> Callable[[], Outcome]:
        latest.append(executor.submit(function, task))
        return partial(latest[-1].result, _FOR_EVER)

    try:
        yield from _in_order(map(submit, tasks), 2 * workers)
    finally:
        for future in latest:
            future.cancel()


def _in_order(submitted: Iterator[Callable[[], Outcome]], window: int) -> Iterator[Outcome]:
    """The outcome of each, while up to `window` have been taken. Taking one sets it going."""
    pending: deque[Callable[[], Outcome]] = deque()
    fault: Exception | None = None
    while True:
        try:
            pending.append(next(submitted))
        except StopIteration:
            break
        except Exception as error:
            fault = error
            break
        if len(pending) >= window:
            yield pending.popleft()()
    while pending:
        yield pending.popleft()()
    if fault is not None:
        raise fault
