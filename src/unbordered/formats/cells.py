"""Says what symbol a cell stands for."""

import math
import re
from collections.abc import Hashable
from decimal import Context, Decimal, InvalidOperation
from functools import lru_cache
from typing import NamedTuple

#: Files that were joined end to end may have a byte-order mark at each seam.
BOM = "\ufeff"

_NUMBER = re.compile(
    r"[-+]?(?:(?:0|[1-9][0-9]{0,99})(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]{1,2})?"
)
_ANY_NUMBER = re.compile(
    r"[-+]?(?:(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:e[-+]?[0-9]++)?|inf(?:inity)?)"
)
_MISSING = re.compile(r"[-+]?nan(?:\(ind\))?|#?n/?a|<na>|null|none|\\n|\.|")
#: The one spelling of each number that is still that number among words.
_PLAIN = re.compile(r"(?!-0$)-?[0-9]++(?:\.[0-9]*[1-9])?|nan|")
_DECIMAL_COMMA = re.compile(r"[-+]?[0-9]+,[0-9]+([eE][-+]?[0-9]+)?")
_EXACT_DIGITS = 15  # A float keeps so many.
_WIDE_DIGITS = {0xFF10 + digit: str(digit) for digit in range(10)}


class Quoted(str):
    """The text of a cell that stood in quotes, and so is kept exactly."""

    __slots__ = ()


class Spelt(NamedTuple):
    """A cell such as 3.10 or 0E8, which is a number among numbers but a name among words."""

    text: str
    number: Hashable


def is_missing(cell: str) -> bool:
    """Whether a cell is empty, or is one of the usual spellings of a missing value."""
    return bool(_MISSING.fullmatch(cell.strip().lower()))


def as_value(cell: str) -> Hashable:
    """A number if `cell` is written as one, so that 2 and 2.0 are one symbol; else the text.

    Leading zeros, as in 007, make a word; so does more precision than a float keeps.
    """
    cell = cell.translate(_WIDE_DIGITS) if cell.isdecimal() else cell
    if not _NUMBER.fullmatch(cell):
        return math.nan if cell in ("nan", "NaN") else cell
    number = float(cell)
    if len(cell) <= _EXACT_DIGITS and abs(number) < 10**_EXACT_DIGITS:
        return int(number) if number.is_integer() else number
    if repr(number) == cell and not number.is_integer():
        return number
    exact = Decimal(cell)
    if exact == int(exact):
        return int(exact)
    return number if Decimal(repr(number)) == exact else cell


def with_point(cell: str, delimiter: str) -> str:
    """Where semicolons divide cells, a comma is a decimal mark."""
    return cell.replace(",", ".") if delimiter == ";" and _DECIMAL_COMMA.fullmatch(cell) else cell


def table_symbol(cell: str, delimiter: str = " ") -> Hashable:
    """The symbol in a table's cell, until `settled`. An empty one is a missing value, NaN.

    A quoted cell is a number only if that loses nothing: "2" is, but "2.0" is text.
    """
    if isinstance(cell, Quoted):
        cell = str(cell)
        if not cell or str(as_value(cell)) != cell:
            return cell
    value = as_value(with_point(cell, delimiter)) if cell else math.nan
    return value if value == cell or _PLAIN.fullmatch(cell) else Spelt(cell, value)


def has_words(symbols: list[Hashable]) -> bool:
    """Whether any of a column's symbols is neither a number nor a missing value."""
    texts = (x for x in symbols if isinstance(x, str))
    return not all(_ANY_NUMBER.fullmatch(x.lower()) or is_missing(x) for x in texts)


def settled(symbols: list[Hashable], has_numbers: bool = False) -> list[Hashable]:
    """What a column's different symbols stand for, now that all are known.

    Among numbers, every missing value is NaN. Where there are words, each is what it spells.
    """
    has_known = any(x == x and not (isinstance(x, str) and is_missing(x)) for x in symbols)
    if has_words(symbols) or not (has_known or has_numbers):
        return [x.text if isinstance(x, Spelt) else x for x in symbols]
    values = [x.number if isinstance(x, Spelt) else x for x in symbols]
    return [math.nan if isinstance(x, str) and is_missing(x) else x for x in values]


@lru_cache(maxsize=1 << 12)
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
