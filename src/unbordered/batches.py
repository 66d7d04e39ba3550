"""Solves a stream of records in batches, in order and with bounded memory."""

import threading
from collections import deque
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import groupby
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

import numpy as np

from unbordered.border_search.copies import SHORT
from unbordered.longest import solve
from unbordered.methods.answer import Starts
from unbordered.methods.packs import PackAnswers, longest_in_pack
from unbordered.records import Pack, Record
from unbordered.runs import Runs, Text, held, sizes_of
from unbordered.runtime.threads import Effort, ordered_map
from unbordered.symbols import Symbols, as_symbols

if TYPE_CHECKING:
    from concurrent.futures import Executor

Batch: TypeAlias = list[Record] | Pack

_RECORDS_IN_BATCH = 4096
_SIZE_OF_BATCH = 1 << 20  # symbols or runs


class Solved(NamedTuple):
    """One record's answer. It is small, so that it travels cheaply between processes."""

    longest: int
    starts: Starts
    method: str
    length: int
    runs: int


class Plan(NamedTuple):
    """How to solve each batch."""

    method: str
    count_runs: bool  # It costs a pass over each plain text; if not, `length` and `runs` may be 0.

    @property
    def large(self) -> int:
        """The size from which a record is solved alone, with all the threads and a progress bar."""
        return 1 << 21 if self.method in ("auto", "successor", "peel") else 1 << 12


def solve_batches(
    items: Iterable[Record | Pack], plan: Plan, effort: Effort, executor: "Executor | None"
) -> Iterator[tuple[Batch, list[Solved] | PackAnswers]]:
    """Each batch with its answers. If `items` raises, all before the fault come out first."""
    abandoned = threading.Event()

    def stop_if_abandoned(share: float) -> None:
        if abandoned.is_set():
            raise InterruptedError

    try:
        for alone, batches in groupby(
            _gather(items, plan), lambda batch: executor is None and _is_large(batch, plan)
        ):
            each = effort if alone else Effort() if executor else Effort(1, stop_if_abandoned)
            sent: deque[Batch] = deque()
            work = partial(_solve_batch, plan=plan, effort=each)
            workers = 1 if alone else effort.workers
            for answers in ordered_map(work, _noted(batches, sent), workers, executor):
                yield sent.popleft(), answers
    finally:
        abandoned.set()


def unpack(answers: PackAnswers, offsets: Iterable[int]) -> Iterator[Solved]:
    """The answers one by one; `offsets` are those of the texts."""
    starts, bounds = answers.starts.tolist(), answers.start_offsets.tolist()
    columns = answers.longest.tolist(), np.diff(list(offsets)).tolist(), answers.runs.tolist()
    for row, (longest, length, runs) in enumerate(zip(*columns, strict=True)):
        yield Solved(longest, starts[bounds[row] : bounds[row + 1]], "short", length, runs)


def _noted(batches: Iterable[Batch], sent: deque[Batch]) -> Iterator[Batch]:
    for batch in batches:
        sent.append(batch)
        yield batch


def _size(text: Text) -> int:
    if isinstance(text, str | bytes):
        return len(text)
    return text.run_count if isinstance(text, Runs) else len(as_symbols(text).codes)


def _is_large(batch: Batch, plan: Plan) -> bool:
    return isinstance(batch, list) and _size(batch[0].text) >= plan.large


def _gather(items: Iterable[Record | Pack], plan: Plan) -> Iterator[Batch]:
    """Batches depend on the input alone, never on the workers."""
    batch: list[Record] = []
    total = 0
    try:
        for item in items:
            size = plan.large if isinstance(item, Pack) else _size(item.text)
            if batch and (
                size >= plan.large or total >= _SIZE_OF_BATCH or len(batch) == _RECORDS_IN_BATCH
            ):
                yield batch
                batch, total = [], 0
            if isinstance(item, Pack):
                yield item if plan.method == "auto" else list(item.records())
            elif size >= plan.large:
                yield [item]
            else:
                batch.append(item)
                total += size
    except Exception:
        if batch:
            yield batch
        raise
    if batch:
        yield batch


def _packable(text: Text) -> bytes | None:
    if isinstance(text, str):
        return text.encode() if len(text) <= SHORT and text.isascii() else None
    if isinstance(text, Symbols) and text.codes.itemsize == 1 and len(text.codes) <= SHORT:
        return text.codes.tobytes()
    return text if isinstance(text, bytes) and len(text) <= SHORT else None


def _solve_batch(batch: Batch, plan: Plan, effort: Effort) -> list[Solved] | PackAnswers:
    if isinstance(batch, Pack):
        return longest_in_pack(batch.texts, batch.text_offsets)
    packed: dict[int, Solved] = {}
    if plan.method == "auto":
        texts = {
            row: data
            for row, record in enumerate(batch)
            if (data := _packable(record.text)) is not None
        }
        offsets = np.cumsum([0, *map(len, texts.values())], dtype=np.int64)
        answers = longest_in_pack(np.frombuffer(b"".join(texts.values()), np.uint8), offsets)
        packed = dict(zip(texts, unpack(answers, offsets), strict=True))
    return [
        packed.get(row)
        or Solved(
            *solve(*held(text), plan.method, effort),
            *(sizes_of(text) if plan.count_runs else (0, 0)),
        )
        for row, (_, text) in enumerate(batch)
    ]
