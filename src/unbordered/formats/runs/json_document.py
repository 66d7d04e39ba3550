"""Loads JSON or JSON Lines, after checking that it is within the limits."""

import json
import re
from typing import Any, NamedTuple

import numpy as np

from unbordered.errors import InputError
from unbordered.formats.source import Source
from unbordered.limits import Limits, check_limit
from unbordered.runtime.arrays import ByteArray

_STRING = re.compile(rb'"(?:[^"\\]++|\\.)*+"?', re.DOTALL)
_COUNTS = re.compile(rb'"counts"\s*:\s*\[([^\]]*)')
_NOT_STRUCTURE = bytes(byte for byte in range(256) if byte not in b'"[]{},')
_STEPS = np.array([(byte in b"[{") - (byte in b"]}") for byte in range(256)], np.int8)
_DIGITS = bytes(byte in b"0123456789" for byte in range(256))
_SPACE = re.compile(r"\s*")


class Document(NamedTuple):
    """JSON Lines give the list of their values."""

    value: Any
    by_line: bool


def load(source: Source) -> Document:
    """The whole input."""
    data = source.whole(source.utf8())
    _check(data, source.options.limits, source.options.column is not None)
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


def _is_escaped(data: bytearray, at: int) -> bool:
    first = at
    while first and data[first - 1] == ord("\\"):
        first -= 1
    return (at - first) % 2 == 1


def _check(data: bytearray, limits: Limits, one_column: bool) -> None:
    escapes = any(_is_escaped(data, found.end() - 1) for found in re.finditer(rb'\\"', data))
    bare = data.replace(b"\\\\", b"").replace(b'\\"', b"") if escapes else data
    marks = bare.translate(None, _NOT_STRUCTURE)
    outside = np.frombuffer(b"".join(marks.split(b'"')[::2]), np.uint8)
    check_limit(limits, "nesting", int(np.cumsum(_STEPS[outside], dtype=np.int32).max(initial=0)))
    if len(outside) >= limits.runs and not one_column:
        check_limit(limits, "runs", _most_runs(data, outside))
    too_many = b"\x01" * min(limits.digits + 1, len(data) + 1)
    if too_many in data.translate(_DIGITS) and too_many in _STRING.sub(b"", data).translate(
        _DIGITS
    ):
        check_limit(limits, "digits", limits.digits + 1)


def _most_runs(data: bytearray, outside: ByteArray) -> int:
    """The runs listed for one record, judged from the brackets and commas `outside` strings."""
    if re.search(rb'"(size|image_id|segmentation|annotations)"\s*:', data):
        return max((found[1].count(b",") + 1 for found in _COUNTS.finditer(data)), default=0)
    steps = _STEPS[outside]
    depth = np.cumsum(steps, dtype=np.int32)
    if (values := np.count_nonzero((steps < 0) & (depth == 0))) > 1:
        return int(values) if depth.max() == 1 else 0  # JSON Lines
    if outside[0] == ord("["):
        return int(np.count_nonzero((steps > 0) & (depth == 2)))
    commas = np.cumsum((steps == 0) & (depth == 2), dtype=np.int64)[
        (steps < 0) & (depth == 1)
    ]  # Of each list.
    return int(np.diff(commas, prepend=0).max(initial=0)) + 1
