"""Loads JSON or JSON Lines, after checking that it is within the limits."""

import json
import re
from typing import Any, NamedTuple

from unbordered.errors import InputError
from unbordered.formats.runs.json_limits import read_within_limits
from unbordered.formats.source import Source
from unbordered.limits import Limits, check_limit

_STRING = re.compile(rb'"(?:[^"\\]++|\\.)*+"?', re.DOTALL)
_DIGITS = bytes(byte in b"0123456789" for byte in range(256))
_SPACE = re.compile(r"\s*")


class Document(NamedTuple):
    """JSON Lines give the list of their values."""

    value: Any
    by_line: bool


def load(source: Source) -> Document:
    """The whole input."""
    data = read_within_limits(source)
    _check_digits(data, source.options.limits)
    text, at = data.decode(), 0
    values: list[Any] = []
    del data
    decode = json.JSONDecoder().raw_decode
    try:
        while (at := _skip_space(text, at)) < len(text) or not values:
            value, at = decode(text, at)
            values.append(value)
    except json.JSONDecodeError as error:
        raise InputError(
            f"line {error.lineno}, column {error.colno}: not JSON: {error.msg}"
        ) from None
    except (RecursionError, ValueError):
        raise InputError(
            "the JSON is nested deeper, or has longer numbers, than Python reads"
        ) from None
    return Document(values, True) if len(values) > 1 else Document(values[0], False)


def _skip_space(text: str, at: int) -> int:
    found = _SPACE.match(text, at)
    return found.end() if found else at


def _check_digits(data: bytearray, limits: Limits) -> None:
    too_many = b"\x01" * min(limits.digits + 1, len(data) + 1)
    if too_many in data.translate(_DIGITS) and too_many in _STRING.sub(b"", data).translate(
        _DIGITS
    ):
        check_limit(limits, "digits", limits.digits + 1)
