"""Splits plain rows into numbers, fast. It stops at the first row that needs any thought.

Readers hand such a row to their own Python code, which alone reports faults. This second way to
read a row stays because it is dozens of times faster: see the `tables` benchmark.

A symbol comes out as a *token*: the bits of a float if the cell is a plain number, and otherwise
WORDS plus the number of its spelling. The reader interprets each different spelling once.
"""

import re
from typing import NamedTuple

import numpy as np

from unbordered.runtime.arrays import Array, ByteArray, Int64Array, frozen
from unbordered.runtime.kernels import inline_kernel, priced_kernel
from unbordered.runtime.machine import wide

#: What a column holds. SPELT is a symbol that keeps the zeros at the end of a number, and REST is
#: a word that runs to the end of the line.
SKIPPED, COUNT, SYMBOL, SPELT, WORD, REST = range(6)
#: Tokens from here on are NaNs as floats, so no number has one.
WORDS = 0x7FF8 << 48
#: So are those from here to WORDS. Each spells a number such as 3.10. From the low end, it has a
#: bit for a minus, four bits for the number of decimals, and then the digits.
PADDED = 0x7FF0 << 48
PADDED_DIGITS = 13
#: In place of a count that a row of run text leaves out.
NO_COUNT = -1
#: As a delimiter: any number of spaces and tabs.
BLANKS = ord(" ")
NO_QUOTE = -1

_LF, _TAB, _HASH, _ZERO, _POINT, _MINUS, _QUOTE = b'\n\t#0.-"'
_MOST_DIGITS, _EXACT_DIGITS = 18, 15  # in an int64, and in a float
_ROWS, _SLOTS = 1 << 15, 1 << 17
_MOST_FORMS, _FORM_SIZE = 15, 64
_NO_FORMS = frozen(np.zeros((0, _FORM_SIZE), np.uint8))


class Dialect(NamedTuple):
    """How rows are written. The characters are given as bytes."""

    roles: Int64Array  # column -> what it holds
    delimiter: int
    quote: int
    row_end: int = _LF  # besides LF; if it is another, a row may stop after one cell
    ragged: bool = False  # whether a row may have further cells
    most_digits: int = _MOST_DIGITS
    is_flush: bool = False  # whether a row that starts with a blank needs thought
    stamp: int = -1  # a column whose cell needs thought, unless it has one of the forms
    forms: ByteArray = _NO_FORMS  # form -> a cell with 0 for each digit, filled up with 1


def dialect(roles: list[int], delimiter: str, quote: str, digits: int, **more: int) -> Dialect:
    """A dialect whose counts have at most so many digits."""
    plain = Dialect(
        frozen(np.array(roles, np.int64)), ord(delimiter), ord(quote) if quote else NO_QUOTE
    )
    return plain._replace(most_digits=min(digits, _MOST_DIGITS), **more)  # type: ignore[arg-type]


def with_form(how: Dialect, stamp: str) -> Dialect:
    """The dialect, with the form of this stamp among its latest few."""
    form = re.sub(rb"[0-9]", b"0", stamp.encode()).ljust(_FORM_SIZE, b"1")
    known = how.forms.tobytes()
    if form in known or not form.endswith(b"1") or len(form) > _FORM_SIZE:
        return how
    forms = np.frombuffer(form + known[: _MOST_FORMS * _FORM_SIZE], np.uint8)
    return how._replace(forms=forms.reshape(-1, _FORM_SIZE))


class Scanned(NamedTuple):
    """Some rows, one a line."""

    columns: Int64Array  # column that is not skipped, row -> count or token
    spellings: list[str]
    stop: int  # where in the block the next row starts


class _Tables(NamedTuple):
    columns: Int64Array
    floats: Array  # the same memory
    slots: Array  # a hash table of spellings: 1 + the spelling's number, or 0
    spans: Int64Array  # spelling -> where it starts and stops; in the last row, how many there are


def scan(block: bytes, at: int, how: Dialect, end: int = -1) -> Scanned:
    """Some of the plain rows from offset `at` to `end` of a block of lines. There may be none."""
    kept, rows = int(np.count_nonzero(how.roles)), min((len(block) - at) // 2 + 1, _ROWS)
    columns = np.empty((kept, rows), np.int64)
    slots = np.zeros(min(_SLOTS, 8 << rows.bit_length()), np.int32)
    into = _Tables(columns, columns.view(np.float64), slots, np.empty((2 * rows + 1, 2), np.int64))
    count, stop = _scan(np.frombuffer(block, np.uint8, end), at, how, into)
    spans = into.spans[: into.spans[-1, 0]].tolist()
    return Scanned(columns[:, :count], [block[low:high].decode() for low, high in spans], stop)


@inline_kernel
def _is_blank(byte: int) -> bool:
    return (byte == BLANKS) | (byte == _TAB)


@inline_kernel
def _ends_cell(how: Dialect, byte: int) -> bool:
    if byte == how.delimiter or byte == _LF or byte == how.row_end:
        return True
    return byte == _TAB and how.delimiter == BLANKS


@inline_kernel
def _digits(data: ByteArray, first: int, at: int, value: int) -> tuple[int, int]:
    """Append the digits from `at` to `value`, up to 18 bytes from `first`; and where they stop."""
    stop = first + _MOST_DIGITS
    while _ZERO <= data[at] <= _ZERO + 9 and at < stop:
        value, at = 10 * value + (data[at] - _ZERO), at + 1
    return value, at


@inline_kernel
def _count(data: ByteArray, how: Dialect, at: int) -> tuple[int, int]:
    """The count at `at`, or -1; and where it stops. A table may have 12.0 or "12" for 12."""
    in_table = how.quote == _QUOTE
    quoted = int(in_table and data[at] == _QUOTE)
    value, stop = _digits(data, at + quoted, at + quoted, 0)
    if not 0 < stop - at - quoted <= how.most_digits:
        return -1, stop
    if (
        in_table
        and data[stop] == _POINT
        and data[stop + 1] == _ZERO
        and stop - at < how.most_digits
    ):
        stop += 2
    if quoted and data[stop] != _QUOTE:
        return -1, stop
    return value, stop + quoted


@inline_kernel
def _number(
    data: ByteArray, at: int, stop: int, role: int, into: _Tables, kept: int, row: int
) -> bool:
    """Store the cell if it is a plain number that a token holds exactly enough."""
    first = at + (data[at] == _MINUS)
    value, point = _digits(data, first, first, 0)
    end, decimals = point, 0
    if data[point] == _POINT and point + 1 < stop:
        value, end = _digits(data, first, point + 1, value)
        decimals = end - point - 1
    if end != stop or point == first or (data[first] == _ZERO and point > first + 1):
        return False
    size = point - first + decimals
    if role == SPELT and data[end - 1] == _ZERO and (decimals > 0 or (first > at and value == 0)):
        if size <= PADDED_DIGITS:
            into.columns[kept, row] = PADDED + (value << 5) + (decimals << 1) + (first > at)
        return size <= PADDED_DIGITS
    scale = 1
    for _ in range(decimals):
        scale *= 10
    into.floats[kept, row] = (-value if first > at else value) / scale
    return size <= _EXACT_DIGITS


@inline_kernel
def _spelling(data: ByteArray, at: int, stop: int, into: _Tables) -> int:
    """The number of the spelling data[at:stop], which is added if new; -1 if its slots are full."""
    digest, last = 0, len(into.spans) - 1
    for place in range(at, stop):
        digest = (digest * 1_000_003 + data[place]) & 0xFFFFFFFF
    for attempt in range(64):
        slot = ((digest * 0x3779B1 >> 15) + attempt) & (len(into.slots) - 1)
        number = wide(into.slots[slot]) - 1
        if number < 0:
            number = into.spans[last, 0]
            into.slots[slot] = into.spans[last, 0] = number + 1
            into.spans[number, 0], into.spans[number, 1] = at, stop
            return number
        other, same = into.spans[number, 0], 0
        if into.spans[number, 1] - other == stop - at:
            while at + same < stop and data[at + same] == data[other + same]:
                same += 1
            if at + same == stop:
                return number
    return -1


@inline_kernel
def _cell_stop(data: ByteArray, how: Dialect, role: int, at: int) -> int:
    """Where the cell that starts at `at` stops; -1 if its quotes are not plain."""
    if data[at] == how.quote:
        at += 1
        while data[at] != how.quote:
            if data[at] == _LF:
                return -1
            at += 1
        return at + 1
    while data[at] != _LF if role == REST else not _ends_cell(how, data[at]):
        if data[at] == how.quote:
            return -1
        at += 1
    return at


@inline_kernel
def _stamp_stop(data: ByteArray, how: Dialect, at: int) -> int:
    """Where the cell that starts at `at` stops; -1 if it has none of the forms."""
    for form in range(len(how.forms)):
        size = 0
        while how.forms[form, size] == (
            _ZERO if _ZERO <= data[at + size] <= _ZERO + 9 else data[at + size]
        ):
            size += 1
        if how.forms[form, size] == _ZERO + 1 and _ends_cell(how, data[at + size]):
            return at + size
    return -1


@inline_kernel
def _past_padding(data: ByteArray, how: Dialect, role: int, at: int) -> int:
    """Where a cell starts: after any blanks if those divide cells, or after one before a count."""
    if how.delimiter == BLANKS and role != REST:
        while _is_blank(data[at]):
            at += 1
    elif role == COUNT and data[at] == BLANKS and how.row_end != BLANKS:
        at += 1
    return at


@inline_kernel
def _cell(
    data: ByteArray, how: Dialect, role: int, at: int, into: _Tables, kept: int, row: int
) -> int:
    """Store the cell at `at` in column `kept`. Returns where it stops, or -1 if it is not plain."""
    if role == COUNT:
        count, stop = _count(data, how, at)
        into.columns[kept, row] = count
        return stop if count >= 0 else -1
    stop = _cell_stop(data, how, role, at)
    if stop < 0 or (stop == at and how.delimiter == BLANKS):
        return -1
    if role == SKIPPED:
        return stop
    if stop == at and len(into.columns) == 1:  # The whole row may be empty.
        return -1
    if role <= SPELT and _number(data, at, stop, role, into, kept, row):
        return stop
    spelling = _spelling(data, at, stop, into)
    into.columns[kept, row] = WORDS + spelling
    return stop if spelling >= 0 else -1


@inline_kernel
def _past_further_cells(data: ByteArray, how: Dialect, at: int) -> int:
    """Where the next line starts; or -1 if a quote on this one is left open."""
    quotes = 0
    while data[at] != _LF:
        quotes += data[at] == how.quote
        at += 1
    return at + 1 if quotes % 2 == 0 else -1


@inline_kernel
def _row(data: ByteArray, at: int, how: Dialect, into: _Tables, row: int) -> int:
    """Fill one row, and return where the next starts; or -1 if it is not plain."""
    if how.is_flush and _is_blank(data[at]):
        return -1
    kept = 0
    for column in range(len(how.roles)):
        role = how.roles[column]
        stop = at = _past_padding(data, how, role, at)
        if column == how.stamp:
            stop = _stamp_stop(data, how, at)
        if stop >= 0 and (role != SKIPPED or column != how.stamp):
            stop = _cell(data, how, role, at, into, kept, row)
        if stop < 0 or not _ends_cell(how, data[stop]):
            return -1
        kept += role != SKIPPED
        at = stop + 1
        if data[stop] == _LF or data[stop] == how.row_end:
            if column == len(how.roles) - 1:
                return at
            if how.row_end == _LF:  # A table's row lacks a cell.
                return -1
            into.columns[kept, row] = NO_COUNT  # Run text may leave a count out.
            return at
    return _past_further_cells(data, how, at) if how.ragged else -1


@priced_kernel(lambda data, at, *others: 2e-6 * (len(data) - at))
def _scan(data: ByteArray, at: int, how: Dialect, into: _Tables) -> tuple[int, int]:
    into.spans[len(into.spans) - 1, 0] = 0
    for row in range(into.columns.shape[1]):
        while (
            how.row_end != _LF and at < len(data) and (data[at] == _LF or data[at] == how.row_end)
        ):
            at += 1
        following = _row(data, at, how, into, row) if at < len(data) and data[at] != _HASH else -1
        if following < 0:
            return row, at
        at = following
    return into.columns.shape[1], at
