"""Solves a stream of records in batches, in order and with bounded memory."""

from collections import deque
from collections.abc import Iterable, Iterator
from contextlib import closing
from functools import partial
from itertools import groupby
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from unbordered.batches.gathering import Batch, Plan, as_records, gather, is_huge, is_large
from unbordered.batches.packs import PackAnswers, longest_in_pack
from unbordered.borrowing import kept
from unbordered.formats.packs import Pack
from unbordered.methods.anchor import step_name
from unbordered.methods.answer import Recurring, Starts
from unbordered.methods.choice import solve
from unbordered.raw_search.budget import GAVE_UP, SHORT
from unbordered.records import Record
from unbordered.result import LongestUnbordered
from unbordered.runs import Text
from unbordered.runtime.arrays import Int64Array
from unbordered.runtime.effort import Effort
from unbordered.runtime.threads import map_in_rounds, ordered_map, stop_if_abandoned
from unbordered.symbols import Symbols
from unbordered.texts import grammar_in, sizes_of, text_with_arrays, unwrapped

if TYPE_CHECKING:
    from concurrent.futures import Executor


class Solved(NamedTuple):
    """One record's answer. It is small, so that it travels cheaply between processes."""

    longest: int
    starts: Starts
    method: str
    length: int
    runs: int


def solve_batches(
    items: Iterable[Record | Pack],
    plan: Plan,
    effort: Effort,
    executor: "Executor | None",
    in_rounds: bool = False,
) -> Iterator[tuple[Batch, list[Solved] | PackAnswers]]:
    """Each batch with its answers. If `items` raises, all before the fault come out first.

    Threads go on with later batches while one is being used, unless `in_rounds`.
    """
    for alone, batches in groupby(
        gather(items, plan), lambda batch: executor is None and is_large(batch, plan)
    ):
        each = effort if alone else Effort(1, stop_if_abandoned)
        work = partial(_solve_batch, plan=plan, effort=each)
        workers = 1 if alone else effort.workers
        sent: deque[Batch] = deque()
        tasks = _noted(batches, sent)
        if in_rounds and executor is None and workers > 1:
            solved = map_in_rounds(work, tasks, workers)
        else:
            solved = ordered_map(work, tasks, workers, executor)
        with closing(solved):
            for answers in solved:
                yield sent.popleft(), answers


def unpack(answers: PackAnswers, bounds: Int64Array) -> Iterator[Solved]:
    """The answers one by one; `bounds` are those of the texts."""
    starts, at = answers.starts.tolist(), answers.start_offsets.tolist()
    columns = answers.longest, answers.length, answers.runs, np.diff(bounds)
    for row, (longest, length, runs, items) in enumerate(np.transpose(columns).tolist()):
        found = starts[at[row] : at[row + 1]] if longest > 1 else range(length)
        yield Solved(longest, found, step_name(items), length, runs)


def paired(batch: Batch, answers: list[Solved] | PackAnswers) -> Iterator[tuple[Record, Solved]]:
    """Each record of a batch with its answer."""
    if not isinstance(batch, Pack):
        assert isinstance(answers, list)
        return zip(batch, answers, strict=True)
    each = answers if isinstance(answers, list) else unpack(answers, batch.text_offsets)
    return zip(batch.records(), each, strict=True)


def _noted(batches: Iterable[Batch], sent: deque[Batch]) -> Iterator[Batch]:
    for batch in batches:
        sent.append(batch)
        yield batch


def _packable(text: Text) -> bytes | None:
    if isinstance(text, str):
        return text.encode() if len(text) <= SHORT and text.isascii() else None
    if isinstance(text, Symbols) and text.codes.itemsize == 1 and len(text.codes) <= SHORT:
        return text.codes.tobytes()
    return text if isinstance(text, bytes) and len(text) <= SHORT else None


def _solve_batch(batch: Batch, plan: Plan, effort: Effort) -> list[Solved] | PackAnswers:
    if isinstance(batch, Pack):
        answers = longest_in_pack(*batch[2:])
        if GAVE_UP not in answers.longest:
            return answers
        batch = list(batch.records())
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
        packed.get(row) or _solve_one(text, plan, effort) for row, (_, text) in enumerate(batch)
    ]


def _solve_one(text: Text, plan: Plan, effort: Effort) -> Solved:
    if plan.method == "auto" and (grammar := grammar_in(text)) is not None:
        return Solved(*grammar._longest(effort), grammar.length, grammar.run_count)
    text, raw = text_with_arrays(text)
    longest, starts, step = solve(raw, plan.method, effort)
    starts = np.asarray(starts) if isinstance(starts, Recurring) else starts
    return Solved(longest, starts, step, *(sizes_of(text) if plan.count_runs else (0, 0)))


def results(
    texts: Iterable[Text | Record], method: str, effort: Effort, executor: "Executor | None"
) -> Iterator[LongestUnbordered]:
    """`longest_unbordered_many`, on checked arguments."""
    # An executor is handed later texts before a huge one is solved, and only a list or a tuple is
    # known not to fill a buffer again to make those.
    copy_huge = executor is not None and type(texts) not in (list, tuple)
    return _results(as_records(iter(texts), copy_huge), method, effort, executor)


def _results(
    records: Iterator[Record], method: str, effort: Effort, executor: "Executor | None"
) -> Iterator[LongestUnbordered]:
    plan = Plan(method, count_runs=False)
    for batch, answers in solve_batches(records, plan, effort, executor, in_rounds=True):
        for record, solved in paired(batch, answers):
            text = record.text
            if is_huge(text):
                text = kept(text, text, solved.method)
            elif method != "auto":
                text = unwrapped(text)  # The answer was for a grammar's runs.
            yield LongestUnbordered(text, solved.longest, solved.starts, solved.method)
