"""Runs the stages of `blocks` with nothing skipped, and keeps what they find as plain values.

Nothing is decided here: every candidate and table is read from the method's own kernels.
"""

import math
from collections import defaultdict
from typing import NamedTuple, TypeAlias

import numpy as np

from unbordered.errors import InputError
from unbordered.explanation.reasons import Prefix, Reasons
from unbordered.methods.answer import answer_from
from unbordered.methods.blocks.long_borders import (
    SURVIVED,
    UNTESTED,
    Verdicts,
    suffix_occurrences,
    telling_suffix,
)
from unbordered.methods.blocks.short_factors import SHORT_BLOCKS, longest_short_factors
from unbordered.methods.blocks.stages import Stage, Stages
from unbordered.methods.blocks.tables import Block, table_segments
from unbordered.runs import Runs, Text
from unbordered.runtime.arrays import Int64Array
from unbordered.runtime.effort import Effort
from unbordered.structures.border_arrays import border_arrays
from unbordered.structures.run_text import NO_RUN, RunText
from unbordered.texts import kernel_text, sizes_of, text_with_arrays

MOST_RUNS = 300

#: (row, last run) -> entry. Columns that the method leaves out are missing.
Table: TypeAlias = dict[tuple[int, int], float]


class Span(NamedTuple):
    """The factor text[start:stop]."""

    start: int
    stop: int

    @property
    def length(self) -> int:
        """The number of its symbols."""
        return self.stop - self.start


class Query(NamedTuple):
    """One call of the paper's candidate_k."""

    candidate: Span | None
    last: int  # the candidate's last run, or NO_RUN
    table: int  # tau of the table that was read, or NO_RUN
    row: int
    prefix: Prefix
    avoided: dict[Span, list[int]]  # a short border -> the later ends whose shortest it is


class Group(NamedTuple):
    """The candidates that end with run `last` (C_j), and what became of them."""

    last: int
    suffix: Span  # S_j
    occurrences: list[range]  # the starts of S_j, for each run in which some end (L_j)
    fallen: list[tuple[Span, Span]]  # a candidate, and the first copy of the border that was found
    survivor: Span | None
    untested: list[Span]


class StageSteps(NamedTuple):
    """All that happened in one stage."""

    block: Block
    queries: list[Query]  # by start run
    tables: dict[int, Table]  # by tau; empty unless they were asked for
    groups: list[Group]


class Steps(NamedTuple):
    """All that happened to one text. With fewer than two runs, that is nothing."""

    runs: Runs
    block_size: int
    stages: list[StageSteps]
    short: list[Span]  # the longest unbordered factors of at most four blocks' runs
    window: tuple[int, list[int]] | None  # the first of those: its run, and its window's rSBord
    answer: list[Span]


def record_steps(given: Text, block_size: int | None, tables: bool) -> Steps:
    """Run Algorithm 1, or refuse a text of more than MOST_RUNS runs."""
    runs = _few_runs(given)
    size = block_size or math.isqrt(runs.run_count)
    if runs.run_count < 2:
        return Steps(runs, size, [], [], None, [])
    text = kernel_text(runs)
    sizes = np.zeros(runs.run_count, np.int64)
    longest_short_factors(text, size, sizes, Effort(), skip=False)
    short = _longest(text, sizes)
    reasons, first = Reasons(text), int(sizes.argmax())
    window = (first, reasons.shortest_borders(first)[: SHORT_BLOCKS * size]) if tables else None
    stages, recorded = Stages.of(text, size), []
    for block in sorted(stages.blocks()):
        stage = stages.run(block)
        stage.enter(sizes)
        recorded.append(_stage_steps(stages, reasons, block, stage, tables))
    return Steps(runs, size, recorded, short, window, _longest(text, sizes))


def _few_runs(given: Text) -> Runs:
    """Runs are counted first, since encoding a genome only to refuse it would take gigabytes."""
    text, _ = text_with_arrays(given)
    _, count = sizes_of(text)
    if count > MOST_RUNS:
        raise InputError(
            f"this text has {count:,} runs, and at most {MOST_RUNS} can be explained; "
            "choose a part of it"
        )
    return Runs.encode(text)


def _longest(text: RunText, sizes: Int64Array) -> list[Span]:
    length, starts = answer_from(text, sizes)
    return [Span(start, start + length) for start in starts.tolist()]


def _span(text: RunText, first: int, last: int) -> Span:
    return Span(int(text.offsets[first]), int(text.offsets[last + 1]))


def _stage_steps(
    stages: Stages, reasons: Reasons, block: Block, stage: Stage, tables: bool
) -> StageSteps:
    text, queries = stages.text, []
    for first, (table, row, last) in enumerate(np.column_stack(stage.candidates).tolist()):
        candidate = None if last == NO_RUN else _span(text, first, last)
        start, avoided = int(text.offsets[first]), defaultdict(list)
        for end in range(max(last + 1, block.first), block.last + 1):
            avoided[Span(start, start + reasons.border_length(first, end))].append(end)
        queries.append(Query(candidate, last, table, row, reasons.prefix(first, block), avoided))
    used = sorted({query.table for query in queries} - {NO_RUN}) if tables else []
    ends = sorted({query.last for query in queries} - {NO_RUN})
    groups = [_group(stages, stage.verdicts, last) for last in ends]
    return StageSteps(block, queries, {tau: _table(text, block, tau) for tau in used}, groups)


def _table(text: RunText, block: Block, tau: int) -> Table:
    """The method holds a table as segments, of which an infinite column has none."""
    table: Table = {}
    for last in range(block.first, block.last + 1):
        if text.codes[last] == text.codes[tau]:
            table |= {(row, last): math.inf for row in range(block.size + 1)}
    segments = table_segments(text, block, tau, border_arrays(block.size))
    for left, right, height, weight in segments.tolist():
        table |= {(row, block.last - height): weight for row in range(left, right)}
    return table


def _group(stages: Stages, verdicts: Verdicts, last: int) -> Group:
    text = stages.text

    def ending_in(run: int) -> int:
        """Where a copy of a suffix stops: as far into `run` as the last run is long."""
        return int(text.offsets[run] + text.lengths[last])

    size = int(telling_suffix(text, stages.mirror, stages.size, last, border_arrays(stages.size)))
    suffix = Span(ending_in(last) - size, ending_in(last))
    occurrences = []
    for run in suffix_occurrences(stages.mirror, last, size):
        if size <= text.lengths[last]:  # It is one run, and so stands wherever it fits in another.
            occurrences.append(range(text.offsets[run], text.offsets[run + 1] - size + 1))
        else:
            occurrences.append(range(ending_in(run) - size, ending_in(run) - size + 1))
    fallen, survivor, untested = [], None, []
    own = verdicts.ends == last
    for first, fate in zip(verdicts.starts[own], verdicts.fates[own], strict=True):
        candidate = _span(text, first, last)
        if fate == SURVIVED:
            survivor = candidate
        elif fate == UNTESTED:
            untested.append(candidate)
        else:
            fallen.append((candidate, Span(candidate.start, ending_in(fate))))
    return Group(last, suffix, occurrences, fallen, survivor, untested)
