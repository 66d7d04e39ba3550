"""Writes lines of numbers, many in one kernel call."""

from collections.abc import Sequence
from typing import NamedTuple, TextIO

import numpy as np

from unbordered.methods.answer import Starts
from unbordered.runtime.arrays import Array, ByteArray, Int64Array, frozen
from unbordered.runtime.kernels import bulk_kernel, inline_kernel, priced_kernel

_BYTES_IN_SLICE = 1 << 20
_FEW_ROWS = 32  # Python formats fewer in the time that it takes to set up the kernel's arrays.
_MOST_DIGITS = 19
_TAB, _COMMA, _ZERO = b"\t,0"


class Spans(NamedTuple):
    """A stretch of one array for each line, or one stretch for them all."""

    array: Array
    firsts: Int64Array
    stops: Int64Array


def spans(array: Array, firsts: Starts, stops: Starts) -> Spans:
    """`Spans`, in the one form that the kernel takes."""
    return Spans(frozen(array), frozen(as_array(firsts)), frozen(as_array(stops)))


def as_array(numbers: Starts) -> Int64Array:
    """The numbers in 64 bits each."""
    if not isinstance(numbers, range):
        return np.ascontiguousarray(numbers, np.int64)
    step = numbers.step if len(numbers) > 1 else 0  # A step that is never taken may be any size.
    return numbers.start + step * np.arange(len(numbers), dtype=np.int64)


def lines(heads: Spans, columns: Sequence[Starts], lists: Spans, tails: Spans) -> str:
    """For each row: its head, its numbers, its list with commas, and its tail, with tabs between.

    Heads and tails are UTF-8. If `lists` has no spans, the lines have no such field.
    """
    table = np.array([as_array(column) for column in columns])
    rows = table.shape[1]
    numbers = table.size + _total(lists, rows)
    size = _total(heads, rows) + _total(tails, rows) + (_MOST_DIGITS + 1) * numbers + rows
    out = np.empty(size, np.uint8)
    return str(out[: _fill(table, heads, lists, tails, out)].data, "utf-8")


def write_rows(out: TextIO, name: str, *columns: Starts) -> None:
    """Lines that each have the name, which is already escaped, and a number of each column."""
    if len(columns[0]) < _FEW_ROWS:
        for row in zip(*columns, strict=True):
            out.write("\t".join([name, *map(str, row)]) + "\n")
        return
    head, tail, no_lists = _text(name), _text("\n"), spans(np.empty(0, np.int64), [], [])
    step = 1 + _BYTES_IN_SLICE // (len(name) + _MOST_DIGITS * len(columns))
    for first in range(0, len(columns[0]), step):
        out.write(lines(head, [column[first : first + step] for column in columns], no_lists, tail))


def _text(text: str) -> Spans:
    array = np.frombuffer(text.encode(), np.uint8)
    return spans(array, [0], [len(array)])


def _total(each: Spans, rows: int) -> int:
    return int((each.stops - each.firsts).sum()) * (rows if len(each.firsts) == 1 else 1)


def _put_number_in_python(out: ByteArray, at: int, number: int) -> int:
    digits = b"%d" % number
    out.data[at : at + len(digits)] = digits
    return at + len(digits)


@bulk_kernel(_put_number_in_python)
def _put_number(out: ByteArray, at: int, number: int) -> int:
    end, tenth, power = at + 1, number // 10, 1
    while power <= tenth:
        end, power = end + 1, 10 * power
    place = end - 1
    while number >= 10:
        out[place] = _ZERO + number % 10
        number, place = number // 10, place - 1
    out[place] = _ZERO + number
    return end


@inline_kernel
def _put_text(out: ByteArray, at: int, texts: Spans, row: int) -> int:
    span = min(row, len(texts.firsts) - 1)
    first, stop = texts.firsts[span], texts.stops[span]
    while first < stop:
        out[at] = texts.array[first]
        at, first = at + 1, first + 1
    return at


@priced_kernel(lambda table, heads, lists, tails, out: 1e-7 * len(out))
def _fill(table: Int64Array, heads: Spans, lists: Spans, tails: Spans, out: ByteArray) -> int:
    at = 0
    for row in range(table.shape[1]):
        at = _put_text(out, at, heads, row)
        for column in range(len(table)):
            out[at] = _TAB
            at = _put_number(out, at + 1, table[column, row])
        if len(lists.firsts):
            out[at] = _TAB
            at += 1
            for index in range(lists.firsts[row], lists.stops[row]):
                if index > lists.firsts[row]:
                    out[at] = _COMMA
                    at += 1
                at = _put_number(out, at, lists.array[index])
        at = _put_text(out, at, tails, row)
    return at
