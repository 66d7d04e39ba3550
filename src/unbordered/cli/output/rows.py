"""Writes lines of numbers, many in one kernel call."""

from collections.abc import Sequence
from typing import NamedTuple, TextIO

import numpy as np

from unbordered.formats.packs import joined_names
from unbordered.methods.answer import Starts
from unbordered.runtime.arrays import Array, ByteArray, Int64Array, frozen
from unbordered.runtime.kernels import bulk_kernel, inline_kernel, priced_kernel

_BYTES_IN_SLICE = 1 << 20
_MOST_DIGITS = 19
_TAB, _COMMA, _ZERO, _LINE_END = b"\t,0\n"


class Spans(NamedTuple):
    """A stretch of one array for each line."""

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
    if numbers.step == 1:
        return np.arange(numbers.start, numbers.stop, dtype=np.int64)
    step = numbers.step if len(numbers) > 1 else 0  # A step that is never taken may be any size.
    return numbers.start + step * np.arange(len(numbers), dtype=np.int64)


def lines(heads: Spans, columns: Sequence[Starts], lists: Spans, tails: Spans) -> str:
    """For each row: its head, its numbers, its list with commas, and its tail, with tabs between.

    Heads and tails are UTF-8. If `lists` or `tails` has no spans, the lines have no such field.
    """
    table = np.array([as_array(column) for column in columns])
    numbers = table.size + _total(lists)
    marks = numbers + 3 * table.shape[1]  # one before each number, list and tail; and line ends
    out = np.empty(_total(heads) + _total(tails) + _MOST_DIGITS * numbers + marks, np.uint8)
    return str(out[: _fill(table, heads, lists, tails, out)].data, "utf-8")


class RowWriter:
    """Writes lines that each have a name and some numbers. Those of many records go together."""

    def __init__(self, out: TextIO) -> None:
        self._out, self._size = out, 0
        self._names: list[str] = []
        self._held: list[list[Int64Array]] = []  # for each of the names, its columns

    def add(self, name: str, *columns: Starts) -> None:
        """A line for each row of the columns. The name is already escaped."""
        row_size = len(name) + _MOST_DIGITS * len(columns)
        step = 1 + _BYTES_IN_SLICE // row_size
        for first in range(0, len(columns[0]), step):
            self._names.append(name)
            self._held.append([as_array(column[first : first + step]) for column in columns])
            self._size += row_size * len(self._held[-1][0])
            if self._size >= _BYTES_IN_SLICE or self._out.isatty():
                self.flush()

    def flush(self) -> None:
        """Write the lines that are held."""
        if not self._held:
            return
        names, bounds = joined_names(self._names)
        counts = [len(columns[0]) for columns in self._held]
        heads = spans(names, bounds[:-1].repeat(counts), bounds[1:].repeat(counts))
        columns = [np.concatenate(parts) for parts in zip(*self._held, strict=True)]
        self._names, self._held, self._size = [], [], 0
        no_lists, no_tails = spans(np.empty(0, np.int64), [], []), spans(names, [], [])
        self._out.write(lines(heads, columns, no_lists, no_tails))


def _total(each: Spans) -> int:
    return int((each.stops - each.firsts).sum())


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
    first, stop = texts.firsts[row], texts.stops[row]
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
        if len(tails.firsts):
            out[at] = _TAB
            at = _put_text(out, at + 1, tails, row)
        out[at] = _LINE_END
        at += 1
    return at
