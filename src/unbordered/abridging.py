"""Shows a factor of any size in one line."""

import operator
import re

from unbordered.coding import as_symbols
from unbordered.notation.escaping import printable
from unbordered.notation.writing import format_runs
from unbordered.runs import Runs, Text
from unbordered.structures.encoding import outer_offsets
from unbordered.texts import grammar_in

_END_RUNS = 5
_END_SYMBOLS = 16
_END_WIDTH = 30
_RUNS_READ = 2 * _END_SYMBOLS + 1
_MEAN_RUN = 4  # Up to it, characters read better than runs.
#: What run text, escapes and abridging use; and a blank at an end, which would not be seen.
_NOTATION = re.compile(r"""[\^'"<\\]|\.\.\.|^ | $""")


def _end(text: Text, start: int, stop: int, backwards: bool) -> Runs:
    """A few runs more than are shown, from one end of a factor, without encoding the rest."""
    if (grammar := grammar_in(text)) is not None:
        return grammar[start:stop]._outer_runs(_RUNS_READ, int(backwards))
    if isinstance(text, Runs):
        lengths = text[start:stop].lengths
        size = int((lengths[-_RUNS_READ:] if backwards else lengths[:_RUNS_READ]).sum())
        return text[stop - size : stop] if backwards else text[start : start + size]
    symbols = as_symbols(text).take(slice(start, stop))
    offsets = outer_offsets(symbols.codes, _RUNS_READ, backwards)
    whole = len(offsets) <= _RUNS_READ
    return Runs.encode(symbols if whole else symbols.take(slice(offsets[0], offsets[-1])))


def _characters(runs: Runs) -> str | None:
    """The text itself, if it reads better that way than as runs."""
    has_long_runs = runs.length > _MEAN_RUN * runs.run_count
    if has_long_runs or not all(isinstance(x, str) for x in runs.symbols):
        return None
    decoded = runs.decode()
    return decoded if isinstance(decoded, str) else None


def _has_short_runs(characters: str) -> bool:
    """Whether the runs that `_end` would read all lie within these characters."""
    return sum(map(operator.ne, characters, characters[1:])) >= _RUNS_READ


def _spelt(*parts: str) -> str:
    """Characters, with dots between the parts. In quotes if they could pass for anything else."""
    if any(_NOTATION.search(part) for part in parts):
        return printable(f"text {'...'.join(map(repr, parts))}")
    return printable("...".join(parts))


def abridged(text: Text, start: int, length: int) -> str:
    """A factor in a line: whole if it is short, or else its two ends."""
    if isinstance(text, str):  # Most reads need no encoding, which takes ten times as long.
        seen, stop = min(length, _MEAN_RUN * _RUNS_READ), start + length
        opening, closing = text[start : start + seen], text[stop - seen : stop]
        if _has_short_runs(opening) and _has_short_runs(closing):
            return _spelt(opening[:_END_SYMBOLS], closing[-_END_SYMBOLS:])
    head, tail = (_end(text, start, start + length, backwards) for backwards in (False, True))
    is_whole = length == head.length
    left, right = _characters(head), _characters(tail)
    if left is not None and right is not None:
        if is_whole and length <= 2 * _END_SYMBOLS + 3:
            return _spelt(left)
        return _spelt(left[:_END_SYMBOLS], right[-_END_SYMBOLS:])
    if is_whole and head.run_count <= 2 * _END_RUNS and len(str(head)) < 3 * _END_WIDTH:
        return printable(str(head))
    left = format_runs(list(head.pairs())[:_END_RUNS])
    right = format_runs(list(tail.pairs())[-_END_RUNS:])
    left = left if len(left) <= _END_WIDTH else left[:_END_WIDTH].rsplit(" ", 1)[0]
    right = right if len(right) <= _END_WIDTH else right[-_END_WIDTH:].split(" ", 1)[-1]
    return printable(f"{left} ... {right}")
