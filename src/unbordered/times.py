"""The one rule for times: which are the same, whatever their container, unit or zone.

A date or a time stamp is its instant, and a day begins at midnight. One with no zone is counted as
if in UTC, so times with and without a zone must not meet. A duration is its length. A missing time
is None, however written.
"""

import datetime
from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

from unbordered.errors import InputError
from unbordered.runtime.arrays import Array

_INSTANT, _DURATION, _MONTHS = object(), object(), object()  # No symbol of a user's has these.
_DAY = 86_400 * 10**18
#: In attoseconds, which are NumPy's finest unit.
_UNITS = {"W": 7 * _DAY, "D": _DAY, "h": _DAY // 24, "m": _DAY // 1440}
_UNITS |= {
    unit: 1000**power for power, unit in enumerate(["as", "fs", "ps", "ns", "us", "ms", "s"])
}
_MONTHS_IN_CYCLE, _DAYS_IN_CYCLE = 4800, 146_097  # The calendar repeats after 400 years.
_EPOCH = datetime.date(1970, 1, 1).toordinal()

_OF_PYTHON_OR_NUMPY = datetime.date, datetime.timedelta, np.datetime64, np.timedelta64
#: Arrow's scalars, by name: those that count a unit, those of a time of day, and wrappers of any.
_COUNTING = {"TimestampScalar": "", "DurationScalar": "", "Date32Scalar": "D", "Date64Scalar": "ms"}
_OF_DAY = {"Time32Scalar", "Time64Scalar"}
_WRAPPERS = {"DictionaryScalar", "RunEndEncodedScalar"}
_OF_ARROW = {*_COUNTING, *_OF_DAY, *_WRAPPERS}
_MISSING = {"NaTType", "NAType"}  # of pandas


class Ticks(int):
    """A time that Python cannot hold, as NumPy gives it: a count of its unit, such as nanoseconds.

    It works as that integer, but as a symbol it is the time again. Pickles name this class.
    """

    dtype_name: str


class UtcTicks(Ticks):
    """The same for a time in UTC, for which NumPy has no scalar. Pickles name this class."""

    def __repr__(self) -> str:
        return f"pandas.Timestamp({str(as_time(self))!r}, tz='UTC')"


def in_utc(values: Array) -> list[Any]:
    """NumPy's time stamps as times with the zone UTC."""
    items = with_units(values, UtcTicks)
    return [x.replace(tzinfo=datetime.UTC) if type(x) is datetime.datetime else x for x in items]


def with_units(values: Array, ticks: type[Ticks] = Ticks) -> list[Any]:
    """`tolist`, with `ticks` in place of each time that it turns into an integer."""
    items, name = values.tolist(), values.dtype.name
    for at, item in enumerate(items if values.dtype.kind in "mM" else ()):
        if type(item) is int:
            items[at] = ticks(item)
            items[at].dtype_name = name
    return items


def as_time(ticks: Ticks) -> Any:
    """NumPy's own scalar for it."""
    return np.array(int(ticks), np.int64).view(ticks.dtype_name)[()]


def is_time(kind: type) -> bool:
    """Whether a value of this type is a time, or may stand for a missing one."""
    return (
        issubclass(kind, _OF_PYTHON_OR_NUMPY)
        or kind is UtcTicks
        or kind.__name__ in _OF_ARROW
        or kind.__name__ in _MISSING
    )


def time_identity(time: Any) -> Hashable:
    """What is equal for the same times, and for nothing else. `is_time` holds for its type."""
    if type(time).__name__ in _OF_ARROW:
        return _arrow_identity(time)
    if type(time).__name__ in _MISSING:
        return None
    if type(time) is UtcTicks:
        return _numpy_identity(as_time(time))
    time = getattr(time, "asm8", time)  # pandas keeps nanoseconds, which Python's fields lack.
    if isinstance(time, np.datetime64 | np.timedelta64):
        return _numpy_identity(time)
    if isinstance(time, datetime.timedelta):
        return _DURATION, _attoseconds(time)
    # A subclass may have an arithmetic of its own, as pendulum's do, so only fields are read.
    since = (datetime.date.toordinal(time) - _EPOCH) * _DAY
    if isinstance(time, datetime.datetime):
        seconds = 3600 * time.hour + 60 * time.minute + time.second
        since += seconds * _UNITS["s"] + time.microsecond * _UNITS["us"]
        since -= _attoseconds(time.utcoffset() or datetime.timedelta())
    return _INSTANT, since


def time_kind(identity: Hashable) -> str | None:
    """Whether this is the identity of one of the "times" or of the "durations", or of neither."""
    mark = identity[0] if type(identity) is tuple and identity else None
    if mark is _INSTANT:
        return "times"
    return "durations" if mark is _DURATION or mark is _MONTHS else None


def has_zone(symbol: Any) -> bool | None:
    """Whether a date or a time stamp has a zone. None for a missing one, and any other symbol."""
    name = type(symbol).__name__
    if name in _MISSING:
        return None
    if type(symbol) is UtcTicks:
        return True
    if isinstance(symbol, datetime.datetime):
        return symbol.tzinfo is not None and symbol.utcoffset() is not None
    if isinstance(symbol, datetime.date):
        return False
    if isinstance(symbol, np.datetime64):
        return None if np.isnat(symbol) else False
    if name in _WRAPPERS:
        return has_zone(symbol.value)
    if name in _COUNTING and name != "DurationScalar" and symbol.is_valid:
        return getattr(symbol.type, "tz", None) is not None
    return None


def check_zones(symbols: Sequence[Any]) -> None:
    """Refuse a list in which some times have a zone and others have none."""
    zones = list(map(has_zone, symbols))
    if True in zones and False in zones:
        raise InputError(
            f"symbol {zones.index(True)} has a time zone but symbol {zones.index(False)} has none; "
            "give each its zone, as with pandas.Timestamp(time, tz=...) or time.replace(tzinfo=...)"
        )


def _attoseconds(duration: datetime.timedelta) -> int:
    """By the base class's division, whatever a subclass makes of that."""
    return datetime.timedelta.__floordiv__(duration, datetime.timedelta.resolution) * _UNITS["us"]


def _arrow_identity(scalar: Any) -> Hashable:
    name = type(scalar).__name__
    if not scalar.is_valid:
        return None
    if name in _COUNTING:
        count = scalar.value * _UNITS[_COUNTING[name] or scalar.type.unit]
        return _DURATION if name == "DurationScalar" else _INSTANT, count
    if name in _OF_DAY:  # Python's own have no nanoseconds.
        return scalar if scalar.type.unit == "ns" and scalar.value % 1000 else scalar.as_py()
    return _arrow_identity(scalar.value) if is_time(type(scalar.value)) else scalar.value


def python_value(scalar: Any) -> Any:
    """Python's value for a scalar of Arrow's for which `is_time` holds; itself if there is none.

    A wrapper gives the scalar inside it.
    """
    if not scalar.is_valid:
        return None
    if type(scalar).__name__ in _WRAPPERS:
        return scalar.value
    if getattr(scalar.type, "unit", None) == "ns" and scalar.value % 1000:
        return scalar
    try:
        return scalar.as_py()
    except OverflowError:
        return scalar


def _numpy_identity(time: np.datetime64 | np.timedelta64) -> Hashable:
    if np.isnat(time):
        return None
    unit, multiple = np.datetime_data(time.dtype)
    count, is_instant = int(time.astype(np.int64)) * multiple, isinstance(time, np.datetime64)
    if unit in _UNITS:
        return _INSTANT if is_instant else _DURATION, count * _UNITS[unit]
    if unit == "generic":  # A duration with no unit is just a number.
        return count
    months = 12 * count if unit == "Y" else count
    if not is_instant:  # Months are no number of days.
        return _MONTHS, months
    cycles, months = divmod(months, _MONTHS_IN_CYCLE)
    days = int(np.datetime64(months, "M").astype("M8[D]").astype(np.int64))
    return _INSTANT, (cycles * _DAYS_IN_CYCLE + days) * _DAY


def exact_items(values: Array) -> list[Any]:
    """`tolist`, which would turn a time that Python cannot hold into a bare integer."""
    items = values.tolist()
    if values.dtype.kind not in "mM":
        return items
    return [values[at] if type(item) is int else item for at, item in enumerate(items)]


def in_one_unit(parts: Sequence[Array]) -> list[Array] | None:
    """Arrays of dates, or of durations, in the finest of their units; None if that changes any."""
    if any(np.datetime_data(part.dtype)[0] == "generic" for part in parts):
        return None
    try:
        unit = np.result_type(*parts)
        converted = [part.astype(unit) for part in parts]
        restored = [each.astype(part.dtype) for part, each in zip(parts, converted, strict=True)]
    except (TypeError, OverflowError):
        return None
    is_exact = (np.array_equal(*pair, equal_nan=True) for pair in zip(parts, restored, strict=True))
    return converted if all(is_exact) else None
