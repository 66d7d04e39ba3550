"""`runs`: run text, over as many lines as it likes. And `grammar`, which may have rules too."""

import re
from collections import deque
from collections.abc import Hashable, Iterator
from functools import cache
from itertools import chain

import numpy as np

from unbordered.errors import InputError
from unbordered.formats.scanning.collector import RunCollector
from unbordered.formats.scanning.scanner import COUNT, NO_COUNT, WORD, WORDS, Scanned, dialect, scan
from unbordered.formats.source import Source
from unbordered.grammar import parse_grammar, parse_run_text
from unbordered.limits import Limits, check_limit
from unbordered.notation.measuring import IN_COUNT, digits_of_last_count
from unbordered.notation.parsing import MEASURED_FROM, check_start
from unbordered.records import Record
from unbordered.runs import Runs, parse_runs

_SCAN_FROM = 1 << 12  # bytes
_CHECK_FROM = 1 << 19  # bytes
_LONGEST_RUN = 1 << 16  # bytes; `_as_written` waits no longer for a run's end.
_ONE_SYMBOL = re.compile(r"[^\W\d_]|'.*'")
_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,99}")
_LEADING_COMMENTS = re.compile(rb"(?:#(?![ \t]*\^).*\n)*+")


def read(source: Source) -> Iterator[Record]:
    """One record."""
    data, limits = bytearray(), source.options.limits

    def is_long_count() -> bool:
        return digits_of_last_count(data[data.rfind(b"\n") + 1 :].decode()) > limits.digits

    pieces = source.kept_in(data, source.utf8())
    pieces = source.with_counts_limited(pieces, is_long_count, IN_COUNT.encode())
    if source.format == "grammar":
        deque(pieces, maxlen=0)
        yield Record(source.name, parse_grammar(data.decode(), limits))
        return
    keeps_groups = source.options.keeps_groups
    first = next(pieces, b"")
    if len(first) >= _CHECK_FROM:
        check_start(first.decode(), limits, not keeps_groups)
    if len(first) >= _SCAN_FROM and (runs := _as_written(first, pieces, limits)) is not None:
        yield Record(source.name, runs)
        return
    checked = max(len(first), _CHECK_FROM)
    for _ in pieces:
        if len(data) >= 4 * checked:  # So all the checks cost little more than the last.
            check_start(data.decode(), limits, not keeps_groups)
            checked = len(data)
    text = data.decode()
    data.clear()
    yield Record(source.name, parse_run_text(text, limits, keeps_groups))


def _rows(first: bytes, later: Iterator[bytes], limits: Limits) -> Iterator[Scanned | None]:
    """Some runs at a time; and None at one that the scanner does not take."""
    how = dialect([WORD, COUNT], "^", "'", limits.digits, row_end=ord(" "))
    comments = _LEADING_COMMENTS.match(first)
    rest = b""
    for piece in chain([first[comments.end() if comments else 0 :]], later, [b"\n"]):
        text, at = rest + piece, 0
        # The last run may go on in the next piece.
        stop = max(text.rfind(b" "), text.rfind(b"\n")) + 1
        block = text[:stop] + b"\n"
        while at < stop and (rows := scan(block, at, how)).stop > at:
            yield rows
            at = rows.stop
        rest = text[min(at, stop) :]
        if len(rest) > _LONGEST_RUN:
            break
    if rest:
        yield None


def _as_written(first: bytes, later: Iterator[bytes], limits: Limits) -> Runs | None:
    """The runs if the text is all in the form that `str(runs)` writes, and has no fault."""
    runs = RunCollector(limits)

    @cache
    def meaning(spelling: str) -> Hashable:
        if _INTEGER.fullmatch(spelling):
            return int(spelling)
        if not _ONE_SYMBOL.fullmatch(spelling):
            raise InputError(spelling)
        return parse_runs(f"{spelling}^1", limits)[0]

    count = 0
    for rows in _rows(first, later, limits):
        if rows is None:
            return None
        lengths = rows.columns[1]
        bare = np.flatnonzero(np.bincount(rows.columns[0][lengths == NO_COUNT] - WORDS)).tolist()
        try:
            # Digits with no count might be a count themselves.
            if any(rows.spellings[x][-1].isdigit() for x in bare):
                return None
            tokens = runs.vocabulary.tokens(rows, 0, meaning)
        except InputError:
            return None
        count += len(lengths)
        if count > limits.runs and len(first) < MEASURED_FROM:
            return None  # In a short text, the parser soon finds the place.
        check_limit(limits, "runs", count)
        if not runs.add_many(tokens, np.abs(lengths)):
            return None
    return runs.runs()
