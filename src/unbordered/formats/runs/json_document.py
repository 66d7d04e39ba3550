"""Loads JSON within the limits, and checks run lengths found in it."""

import json
import re
from typing import Any

import numpy as np

from unbordered.errors import MAX_LENGTH, InputError, quoted
from unbordered.formats.source import Source
from unbordered.limits import Limits, check_limit
from unbordered.notation.counts import parse_count

_STRING = re.compile(rb'"(?:[^"\\]++|\\.)*+"?', re.DOTALL)
_NOT_BRACKETS = bytes(byte for byte in range(256) if byte not in b"[]{}")
_STEPS = bytes.maketrans(b"[{]}", b"\x01\x01\xff\xff")
_DIGITS = bytes(byte in b"0123456789" for byte in range(256))
_EXACT_FLOATS = 2**53


def load(source: Source) -> Any:
    """The whole document."""
    data = source.whole(source.utf8())
    _check(_STRING.sub(b'""', data), source.options.limits)
    try:
        return json.loads(data.decode())
    except json.JSONDecodeError as error:
        raise InputError(
            f"line {error.lineno}, column {error.colno}: not JSON: {error.msg}"
        ) from None
    except (RecursionError, ValueError):
        raise InputError(
            "the JSON is nested deeper, or has longer numbers, than Python reads"
        ) from None


def _check(bare: bytes, limits: Limits) -> None:
    steps = np.frombuffer(bare.translate(_STEPS, _NOT_BRACKETS), np.int8)
    check_limit(limits, "nesting", int(np.cumsum(steps, dtype=np.int32).max(initial=0)))
    if limits.digits < len(bare) and b"\x01" * (limits.digits + 1) in bare.translate(_DIGITS):
        check_limit(limits, "digits", limits.digits + 1)


def length_of(value: Any, limits: Limits) -> int:
    """A JSON value as a run length."""
    if type(value) is int and 0 <= value <= MAX_LENGTH:
        return value
    if isinstance(value, float) and value > _EXACT_FLOATS:
        raise InputError(f"the length {value} may have been rounded; write it as an integer")
    if isinstance(value, float) and value % 1:
        raise InputError(f"the length {value} is not a whole number")
    if type(value) not in (int, float, str):
        raise InputError(f"the length {quoted(json.dumps(value))} is not a number")
    return parse_count(str(value), limits)
