"""Refuses input that looks too much like data to pass for characters, and says what to do.

A flag is suggested only after the start of the input has been read with it.
"""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from unbordered.errors import InputError
from unbordered.formats.lookalikes import has_intervals, is_sequences, is_track, may_be_wrapped
from unbordered.formats.options import reader_of
from unbordered.formats.preview import Preview
from unbordered.formats.prose import FOR_LINES
from unbordered.formats.source import source_of
from unbordered.formats.tables.run_columns import counting_advice
from unbordered.notation.counts import looks_like_count

_COMPACT = re.compile(r"(?:[^\W\d]\s?[0-9]++[\s,]*+){2,}+|(?:[0-9]++\s?[^\W\d][\s,]*+){2,}+")
_BETWEEN_CELLS = re.compile(r"[ \t]*+[,;][ \t]*+|[ \t]++")
_COUNTED_LINE = re.compile(r" *+[0-9]++(?: |$)")
_LONGEST_RUN = 30  # characters of compact run text


class Reading(NamedTuple):
    """One way to read an input."""

    looks_like: str
    format: str
    column: str | None = None
    columns: tuple[str, str] | None = None

    @property
    def flag(self) -> str:
        """What the user must type."""
        if self.column:
            return f"--column {self.column}"
        return f"--columns {','.join(self.columns)}" if self.columns else f"--input {self.format}"


_BEDGRAPH = Reading("BED or bedGraph", "bedgraph")
_RUN_TEXT = Reading("run text", "runs")


def two_ways(one: str, other: str) -> InputError:
    """The refusal to choose between two flags."""
    return InputError(f"this can be read in two ways; choose {one} or {other}")


def refuse_lookalike(preview: Preview) -> None:
    """Raise `InputError` if the input looks like some format, or else do nothing."""
    first_fault = None
    for reading, text in _readings(preview):
        fault = _fault(preview, reading, text)
        if fault is None and may_be_wrapped(preview):
            others = f"or else choose {reading.flag} or --input text"
            raise InputError(f"this can be read in several ways: {FOR_LINES}; {others}")
        if fault is None:
            order = "; --columns takes the symbols, then the lengths" * bool(reading.columns)
            raise two_ways(reading.flag, f"--input text{order}")
        first_fault = first_fault or f"this looks like {reading.looks_like}, but {fault}"
    if first_fault:
        or_wrapped = f"; {FOR_LINES}" * may_be_wrapped(preview)
        raise InputError(f"{first_fault}; for its characters use --input text{or_wrapped}")


def reads_as_track(preview: Preview) -> bool:
    """Whether the start of the input reads as bedGraph, with the column that is asked for."""
    reading = _BEDGRAPH._replace(column=preview.source.options.column)
    return _fault(preview, reading, preview.text) is None


def _fault(preview: Preview, reading: Reading, text: str) -> InputError | None:
    """What goes wrong if `text` is read in this way."""
    limits = replace(preview.source.options.limits, runs=len(text) + 1)  # Groups can be huge.
    name, column, columns = reading.format, reading.column, reading.columns
    source = source_of(text, limits, format=name, column=column, columns=columns)
    try:
        list(reader_of(name).read(source))
    except InputError as fault:
        return fault
    return None


def _readings(preview: Preview) -> Iterator[tuple[Reading, str]]:
    """The readings that fit the shape of the lines, the likeliest first, and a text to try."""
    lines = preview.data
    if not lines:
        return
    header = next((at for at, line in enumerate(lines) if line.startswith(">")), None)
    if header is not None and (header == 0 or is_sequences(lines[header:])):
        yield Reading("FASTA", "fasta"), preview.text
        return
    cells = [_BETWEEN_CELLS.split(line.strip()) for line in lines]
    numeric = [[looks_like_count(cell.strip('"')) for cell in row] for row in cells]
    is_all_numbers = all(map(all, numeric))
    has_numbered_names = not is_all_numbers and all(row[0] for row in numeric)
    if is_track(preview) or (has_numbered_names and has_intervals(preview)):
        yield _BEDGRAPH, preview.text
    elif tables := list(_as_table(lines, cells, numeric)):
        yield from ((reading, preview.text) for reading in tables)
    elif not is_all_numbers:
        yield from _as_run_text(preview)
    if sum(map(len, numeric)) > 1 and is_all_numbers and ";" not in "".join(lines):
        yield Reading("numbers", "tokens"), preview.text


def _as_table(
    lines: list[str], cells: list[list[str]], numeric: list[list[bool]]
) -> Iterator[Reading]:
    """`numeric` tells of each cell whether it is a number."""
    are_pairs = len(lines) > 1 and all(len(row) == 2 and any(row) for row in numeric[1:])
    body = [row for row, is_number in zip(cells, numeric, strict=True) if any(is_number)]
    second_column = Reading("a table", "table", column="2")
    if are_pairs and counting_advice(body):
        yield second_column
    if all(row == [True] * 3 for row in numeric) and counting_advice(body):
        yield Reading("a table", "table", columns=("2", "3"))
    has_words = len(lines) > 1 and not all(map(all, numeric))
    is_indented = lines[0].startswith(" ") and len(max(cells, key=len)) > 1
    if all(map(_COUNTED_LINE.match, lines)) and (has_words or is_indented):
        yield Reading("the output of uniq -c", "uniq")
    if are_pairs:
        yield Reading("a table", "table")
        yield Reading("a table", "table", columns=("1", "2"))
        yield Reading("a table", "table", columns=("2", "1"))
        yield second_column


def _as_run_text(preview: Preview) -> Iterator[tuple[Reading, str]]:
    text = "\n".join(preview.data).strip()
    compact = _COMPACT.match(text)
    cut_off = _LONGEST_RUN if preview.is_cut else 0  # A preview may end inside a run.
    if compact and len(text) - compact.end() <= cut_off:
        yield _RUN_TEXT, compact[0]
        return
    has_few_words = not re.search(r"[^\W\d]{3}", text) and re.search("[0-9²³]", text)
    if has_few_words and _fault(preview, _RUN_TEXT, text) is None:
        yield _RUN_TEXT, text
