"""Writes the steps of Algorithm 1 as lines of plain text, in the paper's notation."""

import textwrap
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate

from unbordered.explanation.steps import Group, Query, Span, StageSteps, Steps, Table
from unbordered.methods.blocks.short_factors import SHORT_BLOCKS
from unbordered.methods.blocks.tables import Block
from unbordered.notation.escaping import printable
from unbordered.notation.writing import format_runs
from unbordered.periodicity import period, pseudo_period
from unbordered.runs import Runs

_WIDTH = 96
_END_RUNS = 6  # shown at each end of a long factor
_INDENT = "  "

_NOTATION = """\
Positions, runs and blocks count from 0 (in the paper, from 1). T[a..b] includes both ends.
A border is short if it has at most s runs, and long otherwise.
Stage k takes the factors that end in block J_k. The candidate from run R_i is the longest of
them with no short border. It falls if an earlier occurrence of its suffix S_j ends a border.
A short border's second copy lies in D_k = J_(k-1) J_k. P_i is the longest prefix of the text
from end_i that occurs in D_k. It has p runs, and if p > 1 it is a u b^e_1. Gamma then holds the
exponents of b after each a u in D_k, and e_2 is the greatest of those up to e_1. A short border
has at most min(p, s) runs, and row r of a table covers the borders of up to r runs.
The pseudo period pp of a word is its number of runs less that of its longest border. S_j is
the longer of (1) the shortest suffix of $T[0..end_j] with pp > s/2 - 1, where $ is a new
symbol, and (2) the last s runs up to R_j. Every border of a candidate in C_j ends with S_j."""
_TABLE_NOTATION = """\
M_tau is for factors that start as the text does from end_tau. In row r and column j, take the
borders of at most r runs whose second copy ends with R_j: the entry is the longest run in which
such a copy starts, or inf if R_tau and R_j have one symbol. A candidate ends at the rightmost
entry of its row that is below the length of R_i. Dots, left of a column of 0, are never built.
rSBord has, for each prefix of whole runs, the runs in its shortest border, or 0."""


def lines(steps: Steps, origin: int = 0) -> Iterator[str]:
    """The whole explanation. `origin` is the position that the text's first symbol is given."""
    return _Writer(steps, origin).lines()


class _Writer:
    """Each method gives the lines of one part."""

    def __init__(self, steps: Steps, origin: int) -> None:
        self._steps = steps
        self._origin = origin
        self._offsets = [0, *accumulate(steps.runs.lengths.tolist())]

    def lines(self) -> Iterator[str]:
        steps, runs = self._steps, self._steps.runs
        if runs.run_count < 2:
            yield from _too_plain(runs)
            return
        yield (
            f"T has n = {runs.length} symbols in m = {runs.run_count} runs. "
            f"The block size is s = {steps.block_size}."
        )
        yield from _NOTATION.splitlines()
        if steps.window:
            yield from _TABLE_NOTATION.splitlines()
        yield from _section("Runs and blocks", self._runs())
        if not steps.stages:
            yield from _section("No stage", _no_stage(runs.run_count))
        for stage in steps.stages:
            yield from _section(_stage_title(stage.block), self._stage(stage))
        title = f"Short factors, of at most 4s = {SHORT_BLOCKS * steps.block_size} runs"
        yield from _section(title, self._short())
        yield from _section("Answer", self._longest("The longest unbordered factors", steps.answer))

    def _runs(self) -> Iterator[str]:
        rows = [("block", "i", "beg_i", "end_i", "R_i")]
        start = self._origin
        for run, (symbol, length) in enumerate(self._steps.runs.pairs()):
            block, place = divmod(run, self._steps.block_size)
            name = "" if place else f"J_{block}"
            written = printable(format_runs([(symbol, length)]))
            rows.append((name, str(run), str(start), str(start + length - 1), written))
            start += length
        return _columns(rows)

    def _stage(self, stage: StageSteps) -> Iterator[str]:
        block, number = stage.block, stage.block.first // stage.block.size
        both = Span(self._offsets[block.first - block.size], self._offsets[block.last + 1])
        yield f"D_{number} = J_{number - 1} J_{number} = {self._factor(both)}"
        for first, query in enumerate(stage.queries):
            yield f"From R_{first}:"
            yield from _indented(self._query(first, query, block))
        for tau, table in stage.tables.items():
            yield from _table(stage.block, tau, table)
        for group in stage.groups:
            yield f"C_{group.last}, the candidates that end with R_{group.last}:"
            yield from _indented(self._group(group))
        survivors = [self._place(group.survivor) for group in stage.groups if group.survivor]
        yield from _listed("Survivors:", survivors or ["none"])

    def _query(self, first: int, query: Query, block: Block) -> Iterator[str]:
        prefix, start = query.prefix, self._offsets[first + 1] - 1
        if prefix.length:
            written = self._factor(Span(start, start + prefix.length))
            yield f"P_{first} = {written}, so p = {prefix.runs}"
        yield from _case(first, query, block)
        for border, ends in query.avoided.items():
            runs = ", ".join(f"R_{end}" for end in ends)
            yield f"Ending with {runs} gives the short border {self._factor(border)}"
        if query.candidate:
            place, length = self._place(query.candidate), query.candidate.length
            yield f"The candidate is {place}, of length {length}, and ends with R_{query.last}"
        else:
            yield "So there is no candidate"

    def _group(self, group: Group) -> Iterator[str]:
        yield from self._suffix(group)
        places = (self._places(starts, group.suffix.length) for starts in group.occurrences)
        yield from _listed("It occurs at", places)
        for candidate, border in group.fallen:
            yield f"{self._place(candidate)} falls to the long border {self._factor(border)}"
        if group.survivor:
            yield f"{self._place(group.survivor)} survives"
        if group.untested:
            yield from _listed("Shorter, so not tested:", map(self._place, group.untested))

    def _suffix(self, group: Group) -> Iterator[str]:
        """The case of the definition of S_j that applies."""
        size, suffix = self._steps.block_size, group.suffix
        last_runs = Span(self._offsets[group.last + 1 - size], suffix.stop)
        word = self._steps.runs[last_runs.start : last_runs.stop]
        yield f"The last s runs have pp = {pseudo_period(word)}: {self._factor(last_runs)}"
        if suffix == last_runs:
            yield f"That is above s/2 - 1 = {size / 2 - 1:g}, so by case (2) they are S_j"
        else:
            yield (
                f"That is not above s/2 - 1 = {size / 2 - 1:g}, so by case (1) S_j goes back to "
                f"the symbol that breaks their period {period(word)}"
            )
        yield f"S_{group.last} = {self._factor(suffix)}"

    def _short(self) -> Iterator[str]:
        yield from self._longest("The longest unbordered ones", self._steps.short)
        if self._steps.window:
            first, borders = self._steps.window
            opening = f"rSBord of the best window, R_{first}..R_{first + len(borders) - 1}:"
            yield from _listed(opening, map(str, borders))
            last = first + max(at for at, runs in enumerate(borders) if not runs)
            yield f"Its last 0 is at R_{last}, where the factor ends"

    def _longest(self, what: str, factors: list[Span]) -> Iterator[str]:
        yield f"{what} have length {factors[0].length}:"
        yield from _indented(map(self._factor, factors))

    def _place(self, span: Span) -> str:
        return f"T[{self._origin + span.start}..{self._origin + span.stop - 1}]"

    def _places(self, starts: range, length: int) -> str:
        """Neighbouring factors of one length; if they are many, the first and the last."""
        one, other = (self._place(Span(x, x + length)) for x in (starts[0], starts[-1]))
        return {1: one, 2: f"{one}, {other}"}.get(len(starts), f"{one} to {other}")

    def _factor(self, span: Span) -> str:
        """Its place and its runs; of a long factor, only those at both ends."""
        pairs = list(self._steps.runs[span.start : span.stop].pairs())
        written = format_runs(pairs)
        if len(pairs) > 3 * _END_RUNS:
            written = f"{format_runs(pairs[:_END_RUNS])} ... {format_runs(pairs[-_END_RUNS:])}"
        return f"{self._place(span)} = {printable(written)}"


def _case(first: int, query: Query, block: Block) -> list[str]:
    """The case of the paper's candidate_k that decides."""
    _, runs, exponent, exponents = query.prefix
    if runs == 0:
        return [f"P_{first} is empty, so no border is short"]
    if runs == 1:
        return [
            f"So a short border is one run: compare the symbols of R_{first} and R_{block.last}"
        ]
    gamma = f"Gamma = {{{', '.join(map(str, exponents))}}} and e_1 = {exponent}"
    if exponents[0] > exponent:
        case, most, word = "min Gamma > e_1, so no border has p runs", "p - 1", "a u b"
    else:
        case = f"min Gamma <= e_1, and e_2 = {max(x for x in exponents if x <= exponent)}"
        most, word = "p", "a u b^e_2"
    row, tau = f"min({most}, s) = {query.row}", query.table
    return [f"{gamma}: {case}", f"Read row {row} of M_{tau}, as {word} occurs at end_{tau}"]


def _too_plain(runs: Runs) -> Iterator[str]:
    if not runs:
        yield "T is empty, so Algorithm 1 has nothing to do. The answer is 0."
        return
    yield f"T is the one run {printable(str(runs))}, and Algorithm 1 needs two or more."
    yield "The longest unbordered factors have length 1, and one starts at every position."


def _no_stage(runs: int) -> Iterator[str]:
    yield "T is too short for a stage, which needs more than 4s runs. Every factor is short."
    if largest := (runs - 1) // SHORT_BLOCKS:
        yield f"To see one, choose a block size of {largest}{' or less' if largest > 1 else ''}."
    else:
        yield f"To see one, choose a block size of 1 and a text of {SHORT_BLOCKS + 1} runs or more."


def _stage_title(block: Block) -> str:
    number = block.first // block.size
    runs = f"R_{block.first}" + (f"..R_{block.last}" if block.last > block.first else "")
    return f"Stage {number}: factors that end in J_{number} = {runs}"


def _table(block: Block, tau: int, table: Table) -> Iterator[str]:
    """Rows run from the bottom up, as in the paper's figure."""
    lasts = range(block.first, block.last + 1)
    rows = [[f"M_{tau}", *(f"j={last}" for last in lasts)]]
    for row in range(block.size, 0, -1):
        rows.append([f"{_INDENT}r={row}", *(str(table.get((row, last), ".")) for last in lasts)])
    return _columns(rows)


def _section(title: str, body: Iterable[str]) -> list[str]:
    return ["", title, *_indented(body)]


def _indented(body: Iterable[str]) -> Iterator[str]:
    return (_INDENT + line for line in body)


def _listed(opening: str, items: Iterable[str]) -> list[str]:
    return textwrap.wrap(f"{opening} {', '.join(items)}", _WIDTH, subsequent_indent=_INDENT)


def _columns(rows: Sequence[Sequence[str]]) -> Iterator[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        yield "  ".join(map(str.ljust, row, widths)).rstrip()
