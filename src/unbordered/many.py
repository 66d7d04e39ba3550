"""The longest unbordered factors of many texts."""

from collections.abc import Iterable, Iterator
from concurrent.futures import Executor

from unbordered.batches import Plan, solve_batches
from unbordered.errors import InputError, check_choice
from unbordered.longest import METHODS, Method
from unbordered.records import Record
from unbordered.result import LongestUnbordered
from unbordered.runs import Runs, Text
from unbordered.runtime.threads import Effort, checked_effort
from unbordered.symbols import as_symbols

_COPY_BELOW = 1 << 27  # bytes


def longest_unbordered_many(
    texts: Iterable[Text | Record],
    method: Method = "auto",
    *,
    workers: int | None = None,
    executor: Executor | None = None,
) -> Iterator[LongestUnbordered]:
    """Yield `longest_unbordered` of each text, in order, reading only a few batches ahead.

    Parameters
    ----------
    texts : iterable of texts, or of the records that `read` yields
    method : {"auto", "successor", "peel", "blocks", "scan"}
    workers : int, optional
        Threads to use; with `executor`, how many of its workers to keep busy. By default one for
        each core of this machine.
    executor : concurrent.futures.Executor, optional
        Runs the batches. It is left open.
    """
    check_choice("method", method, METHODS)
    if isinstance(texts, str | bytes | Runs):
        raise TypeError("texts must be an iterable of texts; for one, use longest_unbordered")
    plan, effort = Plan(method, count_runs=False), checked_effort(workers)
    return _results(_records(iter(texts)), plan, effort, executor)


def _results(
    records: Iterator[Record], plan: Plan, effort: Effort, executor: Executor | None
) -> Iterator[LongestUnbordered]:
    for batch, answers in solve_batches(records, plan, effort, executor):
        assert isinstance(batch, list) and isinstance(answers, list)  # Only readers make packs.
        for record, solved in zip(batch, answers, strict=True):
            yield LongestUnbordered(record.text, solved.longest, solved.starts, solved.method)


def _records(texts: Iterator[Text | Record]) -> Iterator[Record]:
    for number, given in enumerate(texts):
        text = given.text if isinstance(given, Record) else given
        if not isinstance(text, str | bytes | Runs):
            try:
                text = as_symbols(text)
            except (InputError, TypeError) as error:
                raise type(error)(f"text {number}: {error}") from None
            if text.codes.nbytes < _COPY_BELOW:
                # The caller may fill the same buffer again before this batch is solved.
                text = text.recoded(text.codes.copy())
        yield Record("", text)
