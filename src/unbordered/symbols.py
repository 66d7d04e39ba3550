"""`Symbols`: a sequence as integer codes, and what the codes stand for."""

import ctypes
import functools
import math
import numbers
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain
from types import SimpleNamespace
from typing import Any, Literal

import numpy as np

from unbordered.errors import InputError
from unbordered.records import Record
from unbordered.runtime.arrays import Array, frozen
from unbordered.times import (
    Ticks,
    as_time,
    check_zones,
    exact_items,
    has_zone,
    in_one_unit,
    in_utc,
    is_time,
    python_value,
    time_identity,
)

Kind = Literal["str", "bytes", "array", "instants", "objects"]

BORROW_FROM = 1 << 18  # Copying a shorter str costs less than locating it.
_FLOATS = (float, np.floating)
_MAY_BE_NAN = (numbers.Number, np.datetime64)
_COMPOUND = (tuple, frozenset)
_FOR_RUNS = "for the symbols and the lengths of runs use Runs(symbols=..., lengths=...)"


@dataclass(frozen=True, slots=True, eq=False)
class Symbols:
    """A sequence of symbols. Two are equal exactly when their codes are."""

    codes: Array  # read-only, contiguous, unsigned: code points, bytes, bits or table rows
    kind: Kind
    #: For "objects", a tuple of the symbols. For "array", and for "instants", which are time stamps
    #: in UTC, the dtype that reads the bits.
    table: Any = None

    def __iter__(self) -> Iterator[Hashable]:
        return iter(exact_items(self.values()))

    def recoded(self, codes: Array) -> "Symbols":
        """Another sequence of the same symbols."""
        return Symbols(frozen(codes), self.kind, self.table)

    def take(self, where: Any) -> "Symbols":
        """The symbols that a NumPy index selects."""
        return self.recoded(np.ascontiguousarray(self.codes[where]))

    def values(self) -> Array:
        """The symbols themselves: numbers in their own dtype, all else as objects."""
        if self.kind == "bytes":
            return self.codes
        if self.kind == "array":
            return self.codes.view(self.table).astype(self.table.newbyteorder("="), copy=False)
        return np.fromiter(self.restore(), dtype=object, count=len(self.codes))

    def restore(self) -> Any:
        """The sequence as a str, bytes, an array or a list."""
        if self.kind == "str":
            if self.codes.itemsize == 1:
                return str(self.codes.data, "latin-1")
            return str(self.codes.astype("<u4", copy=False).data, "utf-32-le", "surrogatepass")
        if self.kind == "bytes":
            return self.codes.tobytes()
        if self.kind == "array":
            return self.values()
        if self.kind == "instants":
            return in_utc(self.codes.view(self.table))
        return np.fromiter(self.table, dtype=object, count=len(self.table))[self.codes].tolist()


def join(*parts: Symbols) -> Symbols:
    """Sequences one after another, in time linear in their total length."""
    filled = [part for part in parts if len(part.codes)]
    if len(filled) < 2:
        return (filled or parts or [from_list([])])[-1]
    first = filled[0]
    if all(x.kind == first.kind != "objects" and x.table == first.table for x in filled):
        return first.recoded(np.concatenate([part.codes for part in filled]))
    are_times = {x.table.kind if x.kind == "array" else "" for x in filled} in ({"M"}, {"m"})
    if are_times and (times := in_one_unit([part.values() for part in filled])):
        return from_array(np.concatenate(times))
    # Zones are the caller's to check, since those of a stored text may not be known.
    return from_list([symbol for part in filled for symbol in part], may_mix_zones=True)


def same(left: Symbols, right: Symbols) -> bool:
    """Whether two sequences hold equal symbols, however each is stored."""
    both = join(left, right).codes
    return np.array_equal(both[: len(left.codes)], both[len(left.codes) :])


def zone_of(symbols: Symbols) -> bool | None:
    """Whether the times have a zone. None if there are no times, or both sorts."""
    if symbols.kind == "instants" or (symbols.kind == "array" and symbols.table.kind == "M"):
        is_missing = np.isnat(symbols.codes.view(symbols.table))
        return None if is_missing.all() else symbols.kind == "instants"
    if symbols.kind != "objects" or not any(map(is_time, set(map(type, symbols.table)))):
        return None
    zones = {has_zone(symbols.table[code]) for code in np.unique(symbols.codes)} - {None}
    return zones.pop() if len(zones) == 1 else None


def identity(symbol: Any) -> Any:
    """What stands for a symbol in a dict. That is itself, but for three kinds.

    A time goes by the rule for times, and a scalar of an array library by its value, also inside
    a tuple. One object stands for every NaN, there too.
    """
    if isinstance(symbol, _COMPOUND):
        return _by_value(symbol) if _hold_odd_parts([symbol]) else symbol
    if is_time(type(symbol)):
        symbol = time_identity(symbol)
    kind: type = type(symbol)
    return _one_nan(_value_of(symbol) if _is_library_scalar(kind) else symbol)


@functools.cache
def _is_library_scalar(kind: type) -> bool:
    """Arrow's have `as_py`, and PyTorch's `item`. NumPy's already hash as their values."""
    is_tensor = hasattr(kind, "item") and hasattr(kind, "ndim")
    return hasattr(kind, "as_py") or (is_tensor and not issubclass(kind, np.generic | np.ndarray))


def _value_of(scalar: Any) -> Any:
    if not hasattr(scalar, "as_py"):
        if scalar.ndim:
            raise TypeError("a row of a tensor is no symbol, though it may have a hash")
        return scalar.item()
    # Python cannot hold every time of day, nor hash the value of a nested type.
    value = scalar if is_time(type(scalar)) else scalar.as_py()
    return value if isinstance(value, Hashable) else scalar


def _hold_odd_parts(symbols: Iterable[Any]) -> bool:
    """Whether any of these is a tuple or a frozenset with a part that `_by_value` changes."""
    while compounds := [symbol for symbol in symbols if isinstance(symbol, _COMPOUND)]:
        types = set(map(type, chain.from_iterable(compounds)))
        if any(map(_is_library_scalar, types)):
            return True
        inexact = {each for each in types - {int} if issubclass(each, _MAY_BE_NAN)}
        parts = chain.from_iterable(compounds) if inexact else ()
        if any(x != x and x is not math.nan for x in parts if type(x) in inexact):
            return True
        if not any(issubclass(each, _COMPOUND) for each in types):
            break
        symbols = chain.from_iterable(compounds)
    return False


def _by_value(part: Any) -> Any:
    """A compound symbol, or a part of one, with one NaN, and values for a library's scalars."""
    if isinstance(part, frozenset):
        return frozenset(map(_by_value, part))
    if isinstance(part, tuple):
        make = getattr(part, "_make", tuple)  # A named tuple keeps its names.
        return make(map(_by_value, part))
    kind: type = type(part)
    if isinstance(part, np.datetime64 | np.timedelta64):
        return None if np.isnat(part) else part
    if not _is_library_scalar(kind):
        return _one_nan(part)
    value = python_value(part) if is_time(kind) else _value_of(part)
    return part if value is part else _by_value(value)


def _one_nan(symbol: Any) -> Any:
    return math.nan if isinstance(symbol, numbers.Number) and symbol != symbol else symbol


def code_points(text: str) -> Array:
    """The characters as read-only numbers. A long ASCII str is not copied."""
    if len(text) >= BORROW_FROM and text.isascii() and hasattr(ctypes, "pythonapi"):
        # An ASCII str is its own UTF-8, so this is the address of its characters.
        locate = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.py_object, ctypes.c_void_p)
        address = locate(("PyUnicode_AsUTF8AndSize", ctypes.pythonapi))(text, None)
        interface = {"version": 3, "shape": (len(text),), "typestr": "|u1", "data": (address, True)}
        return np.asarray(SimpleNamespace(owner=text, __array_interface__=interface))
    try:
        return np.frombuffer(text.encode("latin-1"), np.uint8)
    except UnicodeEncodeError:
        return np.frombuffer(text.encode("utf-32-le", "surrogatepass"), "<u4")


def from_array(values: Array) -> Symbols:
    """Numbers and dates are coded by their bits, and other values as in `from_list`."""
    if values.ndim != 1:
        raise InputError(
            f"a text has one dimension, but this array has shape {values.shape}; {_FOR_RUNS}; "
            'if each cell is a symbol, use numpy.ravel(array), with "F" for column order'
        )
    masked = hasattr(values, "mask") and np.any(values.mask)
    if not masked and values.dtype == "U1" and np.all(values != ""):
        return Symbols(frozen(np.ascontiguousarray(values).view(np.uint32)), "str")
    if masked or values.dtype.kind not in "biufmM" or values.itemsize > 8:
        return from_list(exact_items(values))
    values = np.ascontiguousarray(values)
    if values.dtype.kind == "f":
        # One bit pattern for every NaN, and one for both zeros.
        values = values.copy()
        values[np.isnan(values)] = np.nan
        values[values == 0] = 0
    elif values.dtype.kind == "b" and values.view(np.uint8).max(initial=0) > 1:
        values = values.view(np.uint8) != 0  # Image libraries store True as 255.
    return Symbols(frozen(values.view(f"u{values.itemsize}")), "array", values.dtype)


def from_list(items: list[Any], *, may_mix_zones: bool = False) -> Symbols:
    """Characters are coded as a str, numbers of one type as an array, and all else by a table.

    Times with and without a zone are refused together, unless `may_mix_zones`.
    """
    types = set(map(type, items))
    if any(issubclass(each, Record) for each in types):
        raise TypeError(
            "a record is a whole text, not a symbol; use longest_unbordered_many(read(path)) for "
            "every record, or pass one at a time, as in longest_unbordered(next(read(path)))"
        )
    has_times = any(map(is_time, types))
    if has_times and not may_mix_zones:
        check_zones(items)
    if Ticks in types:
        return _from_ticks(items, may_mix_zones)
    if all(issubclass(each, str) for each in types) and set(map(len, items)) <= {1}:
        return Symbols(code_points("".join(items)), "str")
    if has_times or any(map(_is_library_scalar, types)):
        return _by_identity(items)
    are_numbers = all(issubclass(each, int | float | np.number | np.bool_) for each in types)
    if len(types) == 1 and are_numbers:
        values = np.array(items)
        # NumPy turns integers that fit no one dtype into floats or objects.
        exact = values.dtype.kind != "f" or isinstance(items[0], _FLOATS)
        if exact and values.dtype.kind in "biuf" and values.itemsize <= 8:
            return from_array(values)
    may_have_nan = any(issubclass(each, numbers.Number) for each in types - {int})
    codes, table = _numbered(items, map(_one_nan, items) if may_have_nan else items)
    # Only the different tuples are searched, to spare ordinary ones the time.
    if any(issubclass(each, _COMPOUND) for each in types) and _hold_odd_parts(table):
        return _by_identity(items)
    return Symbols(codes, "objects", table)


def _by_identity(items: Sequence[Any]) -> Symbols:
    codes, _ = _numbered(items, map(identity, items))
    _, firsts = np.unique(codes, return_index=True)
    return Symbols(codes, "objects", tuple(_kept(items[first]) for first in firsts))


def _numbered(items: Sequence[Any], keys: Iterable[Any]) -> tuple[Array, tuple[Hashable, ...]]:
    """Each item's code, by its key; and the different keys, in the order of their codes."""
    rows: dict[Hashable, int] = {}
    codes: list[int] = []
    try:
        codes.extend(rows.setdefault(key, len(rows)) for key in keys)
    except TypeError:
        if isinstance(item := items[len(codes)], tuple):
            raise TypeError(
                f"symbol {len(codes)} is a tuple with a part that is not hashable; flatten it, or "
                "make each part a tuple; or if these are the pairs of a groupby, each group is a "
                "text, as in longest_unbordered_many(group for _, group in groups)"
            ) from None
        raise TypeError(
            f"symbol {len(codes)} is a {type(item).__name__}, which is not hashable; "
            f"{_FOR_RUNS}; or use a tuple for a compound symbol, or flatten a nested sequence"
        ) from None
    return frozen(np.array(codes, np.uint32)), tuple(rows)


def _from_ticks(items: list[Any], may_mix_zones: bool) -> Symbols:
    """An array again, if all are of one unit or missing; or else a table with NumPy's scalars."""
    units = {x.dtype_name if type(x) is Ticks else None for x in items if x is not None}
    if len(units) == 1:
        return from_array(np.array(items, object).astype(units.pop()))
    times = [as_time(item) if type(item) is Ticks else item for item in items]
    return from_list(times, may_mix_zones=may_mix_zones)


def _kept(symbol: Any) -> Any:
    """What a table shows for a symbol: a time or one of Arrow's as it was written, or else its
    value. NumPy's NaT shows as None."""
    key = identity(symbol)
    is_numpys_null = key is None and isinstance(symbol, np.generic)
    is_kept = is_time(type(symbol)) or hasattr(symbol, "as_py")
    return symbol if is_kept and not is_numpys_null else key
