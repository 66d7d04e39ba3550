"""Compares dates and durations by their values, whatever units NumPy stores them in."""

import datetime
from collections.abc import Hashable, Sequence

import numpy as np

from unbordered.errors import InputError
from unbordered.runtime.arrays import Array

_MICROSECOND = datetime.timedelta(microseconds=1)


def as_times(values: Array) -> Array | None:
    """The values as datetime64 or as timedelta64, if all are such times or None; or else None."""
    if values.dtype.kind != "O":
        return values if values.dtype.kind in "mM" else None
    present = [value for value in values if value is not None]
    if present and all(map(_is_date, present)):
        return np.array([np.datetime64(value) for value in values])
    if present and all(isinstance(x, datetime.timedelta | np.timedelta64) for x in present):
        return np.array([np.timedelta64(value) for value in values])
    return None


def in_one_unit(parts: Sequence[Array]) -> list[Array]:
    """Arrays of dates, or of durations, in the finest of their units."""
    refusal = InputError(f"times in {' and '.join(str(x.dtype) for x in parts)} fit no one unit")
    try:
        unit = np.result_type(*parts)
    except (TypeError, OverflowError):  # Months are no number of days, for one.
        raise refusal from None
    converted = [part.astype(unit) for part in parts]
    for part, each in zip(parts, converted, strict=True):
        if not np.array_equal(each.astype(part.dtype), part, equal_nan=True):
            raise refusal
    return converted


def for_hashing(symbol: Hashable) -> Hashable:
    """A time as its nanoseconds, which is what NumPy gives for that unit; all else as it is."""
    if isinstance(symbol, np.datetime64 | np.timedelta64):
        symbol = symbol.item()
    has_no_zone = getattr(symbol, "tzinfo", None) is None
    if isinstance(symbol, datetime.date) and has_no_zone and symbol == symbol:  # NaT is a date.
        symbol = (np.datetime64(symbol, "us") - np.datetime64(0, "us")).item()
    return symbol // _MICROSECOND * 1000 if isinstance(symbol, datetime.timedelta) else symbol


def _is_date(value: object) -> bool:
    """Whether it is one that NumPy can hold, which has no time zone."""
    is_plain = type(value) in (datetime.date, datetime.datetime, np.datetime64)
    return is_plain and getattr(value, "tzinfo", None) is None
