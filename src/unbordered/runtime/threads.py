"""Spreads tasks over threads or an executor, and hands back their results in order."""

import os
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import contextmanager
from functools import partial
from itertools import islice
from typing import TYPE_CHECKING, NamedTuple, TypeVar

from unbordered.errors import check_integer

if TYPE_CHECKING:
    from concurrent.futures import Executor, Future

Task = TypeVar("Task")
Outcome = TypeVar("Outcome")

#: On a thread of `ordered_map`, its `abandoned` is set once no more results are wanted.
_this_thread = threading.local()

# A wait with no timeout is deaf to Ctrl-C once a library such as polars has added its own handler.
_FOR_EVER = threading.TIMEOUT_MAX


class _Abandoned(BaseException):
    """Ends a task whose result nobody will read. Like Ctrl-C, it passes any `except Exception`."""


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
        yield from _submit_all(function, iter(tasks), 2 * workers, executor.submit)
    elif workers == 1 or not threading.main_thread().is_alive():  # Then no pool can start.
        yield from map(function, tasks)
    else:
        with _threads(workers) as pool:
            yield from _submit_all(
                function, iter(tasks), 2 * workers, partial(_submit_or_run, pool)
            )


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


def away_from_signals(work: Callable[[], Outcome]) -> Outcome:
    """`work()`, on a thread where no signal handler runs.

    If one raises meanwhile, its exception comes out when `work` has ended or stopped.
    """
    if not _gets_signals():
        return work()
    with _threads(1) as pool:
        return _submit_or_run(pool, work).result(_FOR_EVER)


def interruptible(work: Callable[[Effort], Outcome], effort: Effort) -> Outcome:
    """`work(effort)`, for work with long steps that cannot be sliced, such as sorting suffixes.

    Ctrl-C does not wait for it. Its thread is left behind, and ends at its next report of progress.
    """
    from concurrent.futures import Future, wait

    if not _gets_signals():
        return work(effort)
    abandoned, outcome = threading.Event(), Future[Outcome]()

    def report(share: float) -> None:
        stop_if_abandoned()
        effort.progress(share)

    def run() -> None:
        _this_thread.abandoned = abandoned
        try:
            outcome.set_result(work(effort._replace(progress=report)))
        except _Abandoned:
            pass  # Its traceback would hold the work's memory.
        except BaseException as error:
            outcome.set_exception(error)

    thread = threading.Thread(target=run, daemon=True)
    try:
        if not started(thread):
            return work(effort)
        # Ctrl-C just before a wait is seen only after it. In a join, it marks the thread as ended.
        while not outcome.done():
            wait([outcome], 0.1)
    finally:
        abandoned.set()
    thread.join()
    return outcome.result()


def _gets_signals() -> bool:
    """Whether this is the main thread, and it is not at its exit, where no other can start."""
    main = threading.main_thread()
    return threading.current_thread() is main and main.is_alive()


def stop_if_abandoned(share: float = 0.0) -> None:
    """End this thread's task if its result is no longer wanted. It can be a progress callback."""
    if hasattr(_this_thread, "abandoned") and _this_thread.abandoned.is_set():
        raise _Abandoned


@contextmanager
def _threads(count: int) -> "Iterator[Executor]":
    """A pool whose threads have all ended when the block has, however it ends."""
    from concurrent.futures import ThreadPoolExecutor

    abandoned = threading.Event()
    threads = []

    def start() -> None:
        _this_thread.abandoned = abandoned
        threads.append(threading.current_thread())

    pool = ThreadPoolExecutor(count, initializer=start)
    try:
        yield pool
    finally:
        abandoned.set()
        pool.shutdown(cancel_futures=True)
        for thread in threads:  # The pool forgets a thread if Ctrl-C comes while it starts it.
            thread.join()


def _submit_or_run(
    pool: "Executor", function: Callable[..., Outcome], *arguments: object
) -> "Future[Outcome]":
    """The call runs here if no thread can start, or if Python has shut the pool down.

    It does that to every pool when the main thread ends, though other threads go on.
    """
    from concurrent.futures import Future

    outcome, unclaimed = Future[Outcome](), [arguments]

    def run() -> None:
        # A pool that fails to start a thread has queued the call even so, for its other threads.
        try:
            claimed = unclaimed.pop()
        except IndexError:
            return
        if outcome.set_running_or_notify_cancel():
            try:
                outcome.set_result(function(*claimed))
            except BaseException as error:
                outcome.set_exception(error)

    try:
        pool.submit(run)
    except RuntimeError:
        run()
    return outcome


def started(thread: threading.Thread) -> bool:
    """Start it, unless the process is at its limit of memory or of threads."""
    try:
        thread.start()
    except RuntimeError:
        return False
    return True


def _submit_all(
    function: Callable[[Task], Outcome],
    tasks: Iterator[Task],
    window: int,
    submit: "Callable[..., Future[Outcome]]",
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
            pending.append(submit(function, task))
            del task
            if len(pending) >= window:
                yield pending.popleft().result(_FOR_EVER)
        while pending:
            yield pending.popleft().result(_FOR_EVER)
        if fault is not None:
            raise fault
    finally:
        for future in pending:
            future.cancel()
