"""Splits a row of a table into cells, and says what symbol a cell stands for."""

import math
import re
from collections.abc import Hashable, Iterator
from decimal import Context, Decimal, InvalidOperation
from functools import cache, lru_cache
from typing import NamedTuple

from unbordered.errors import InputError

#: Files that were joined end to end may have a byte-order mark at each seam.
BOM = "\ufeff"

_NUMBER = re.compile(
    r"[-+]?(?:(?:0|[1-9][0-9]{0,99})(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]{1,2})?"
)
_ANY_NUMBER = re.compile(
    r"[-+]?(?:(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:e[-+]?[0-9]++)?|inf(?:inity)?)"
)
_MISSING = re.compile(r"[-+]?nan(?:\(ind\))?|#?n/?a|<na>|null|none|\\n|\.|")
_CODE = re.compile(r"[0-9]++[eE][0-9]++")
_WIDE_DIGITS = {0xFF10 + digit: str(digit) for digit in range(10)}


class Quoted(str):
    """The text of a cell that stood in quotes, and so is kept exactly."""

    __slots__ = ()


class Code(NamedTuple):
    """A cell such as 0E8, which is a number among numbers but a name among words."""

    text: str


def is_missing(cell: str) -> bool:
    """Whether a cell is empty, or is one of the usual spellings of a missing value."""
    return bool(_MISSING.fullmatch(cell.strip().lower()))


@lru_cache(maxsize=1 << 12)
def as_value(cell: str) -> Hashable:
    """A number if `cell` is written as one, so that 2 and 2.0 are one symbol; else the text.

    Leading zeros, as in 007, make a word; so does more precision than a float keeps.
    """
    cell = cell.translate(_WIDE_DIGITS) if cell.isdecimal() else cell
    if not _NUMBER.fullmatch(cell):
        return math.nan if cell in ("nan", "NaN") else cell
    if repr(number := float(cell)) == cell and not number.is_integer():
        return number
    exact = Decimal(cell)
    if exact == int(exact):
        return int(exact)
    return number if Decimal(repr(number)) == exact else cell


def table_symbol(cell: str) -> Hashable:
    """The symbol in a table's cell, until `settled`. An empty one is a missing value, NaN.

    A quoted cell is a number only if that loses nothing: "2" is, but "2.0" is text.
    """
    if not isinstance(cell, Quoted):
        if _CODE.fullmatch(cell):
            return Code(cell)
        return as_value(cell) if cell else math.nan
    value = as_value(str(cell))
    return value if str(value) == cell else str(cell)


def settled(symbols: list[Hashable], has_numbers: bool = False) -> list[Hashable]:
    """What a column's different symbols stand for, now that all are known.

    Among numbers, every missing value is NaN. Where there are words, each is what it spells.
    """
    known = [x for x in symbols if x == x and not (isinstance(x, str) and is_missing(x))]
    has_words = any(isinstance(x, str) and not _ANY_NUMBER.fullmatch(x.lower()) for x in known)
    if has_words or not (known or has_numbers):
        return [x.text if isinstance(x, Code) else x for x in symbols]
    values = [as_value(x.text) if isinstance(x, Code) else x for x in symbols]
    return [math.nan if isinstance(x, str) and is_missing(x) else x for x in values]


def track_symbol(cell: str) -> Hashable:
    """The symbol for a value of a coverage track: one for each number, and one for all missing."""
    lower = cell.strip().lower()
    if is_missing(cell):
        return math.nan
    if not _ANY_NUMBER.fullmatch(lower):
        return as_value(cell)
    if not isinstance(value := as_value(lower), str):
        return value
    try:
        exact = Decimal(lower).normalize(Context(len(lower), Emin=-(10**9), Emax=10**9))
    except (InvalidOperation, ArithmeticError):
        return cell
    if exact.is_finite() and exact.adjusted() < 200 and exact == int(exact):
        return int(exact)
    return float(exact) if Decimal(repr(float(exact))) == exact else str(exact)


@cache
def _cell_pattern(delimiter: str) -> re.Pattern[str]:
    end = r"[ \t]+|\Z" if delimiter == " " else rf"{re.escape(delimiter)}|\Z"
    pad = "" if delimiter == " " else " *"
    bare = r"[^ \t]*" if delimiter == " " else rf"[^{re.escape(delimiter)}]*"
    return re.compile(
        rf'(?:{pad}"(?P<quoted>(?:[^"]++|"")*+)"{pad}|(?! *")(?P<bare>{bare}))({end})'
    )


def split_row(line: str, delimiter: str, following: Iterator[str]) -> list[str]:
    """The cells of a row. A quoted cell may go on into the `following` lines.

    The delimiter " " stands for any blanks. Blanks around a bare cell are padding, but a cell of
    nothing else is a symbol.
    """
    line = line.strip() if delimiter == " " else line
    if '"' not in line:
        parts = line.split() if delimiter == " " else line.split(delimiter)
        return [part.strip() or part for part in parts]
    cells: list[str] = []
    at, pattern = 0, _cell_pattern(delimiter)
    while True:
        found = pattern.match(line, at)
        if found is None and line.count('"', at) % 2:
            line, at = _until_closed(line[at:], following), 0
            line = line.rstrip() if delimiter == " " else line
            found = pattern.match(line)
        if found is None:
            raise InputError("text follows a closing quote; is a quote left open?")
        bare, at = found["bare"], found.end()
        cells.append(
            Quoted(found["quoted"].replace('""', '"')) if bare is None else bare.strip() or bare
        )
        if not found[3]:
            return cells


def _until_closed(start: str, following: Iterator[str]) -> str:
    lines = [start]
    for line in following:
        lines.append(line)
        if line.count('"') % 2:
            return "\n".join(lines)
    raise InputError("a quote is opened here and never closed")
