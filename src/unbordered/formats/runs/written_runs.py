"""`runs`: run text, over as many lines as it likes."""

import re
from collections.abc import Hashable, Iterator
from functools import cache

import numpy as np

from unbordered.errors import InputError
from unbordered.formats.runs.collector import RunCollector
from unbordered.formats.source import Source
from unbordered.formats.tables.scanner import COUNT, NO_COUNT, WORD, WORDS, dialect, scan
from unbordered.limits import Limits
from unbordered.records import Record
from unbordered.runs import Runs, parse_runs

_SCAN_FROM = 1 << 12  # bytes
_ONE_SYMBOL = re.compile(r"[^\W\d_]|'.*'")
_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,99}")
_LEADING_COMMENTS = re.compile(rb"(?:#(?![ \t]*\^).*\n)*+")


def read(source: Source) -> Iterator[Record]:
    """One record."""
    data, limits = source.whole(source.utf8()), source.options.limits
    runs = _as_written(bytes(data) + b"\n", limits) if len(data) >= _SCAN_FROM else None
    yield Record(source.name, parse_runs(data.decode(), limits) if runs is None else runs)


def _as_written(data: bytes, limits: Limits) -> Runs | None:
    """The runs if the text is all in the form that `str(runs)` writes, and has no fault."""
    comments = _LEADING_COMMENTS.match(data)
    at, runs = comments.end() if comments else 0, RunCollector(limits)
    how = dialect([WORD, COUNT], "^", "'", limits.digits, row_end=ord(" "))

    @cache
    def meaning(spelling: str) -> Hashable:
        if _INTEGER.fullmatch(spelling):
            return int(spelling)
        if not _ONE_SYMBOL.fullmatch(spelling):
            raise InputError(spelling)
        return parse_runs(f"{spelling}^1", limits)[0]

    count = 0
    while at < len(data):
        rows = scan(data, at, how)
        lengths = rows.columns[1]
        if (count := count + len(lengths)) > limits.runs:
            return None
        bare = np.flatnonzero(np.bincount(rows.columns[0][lengths == NO_COUNT] - WORDS)).tolist()
        try:
            # Digits with no count might be a count themselves.
            if rows.stop == at or any(rows.spellings[x][-1].isdigit() for x in bare):
                return None
            if not runs.add_many(runs.vocabulary.tokens(rows, 0, meaning), np.abs(lengths)):
                return None
        except InputError:
            return None
        at = rows.stop
    return runs.runs()
