"""Writes lists of numbers of any length, a slice at a time."""

import json
from collections.abc import Iterator, Mapping, Sequence
from typing import TextIO

import numpy as np

from unbordered.methods.answer import Starts

_SLICE = 1 << 16


def slices(numbers: Starts) -> Iterator[Sequence[int]]:
    """`numbers` as Python ints."""
    for first in range(0, len(numbers), _SLICE):
        part = numbers[first : first + _SLICE]
        yield part.tolist() if isinstance(part, np.ndarray) else part


def write_numbers(out: TextIO, numbers: Starts, separator: str) -> None:
    """The numbers with `separator` between them."""
    for index, part in enumerate(slices(numbers)):
        out.write(separator * (index > 0) + separator.join(map(str, part)))


def write_object(out: TextIO, head: Mapping[str, object], lists: dict[str, Starts]) -> None:
    """A line of JSON with the keys of `head`, and then those of `lists`."""
    out.write(json.dumps(head).removesuffix("}"))
    for key, numbers in lists.items():
        out.write(f', "{key}": [')
        write_numbers(out, numbers, ", ")
        out.write("]")
    out.write("}\n")


def shifted(starts: Starts, origin: int) -> Starts:
    """Positions in a region as positions in its record."""
    if not origin:
        return starts
    if isinstance(starts, range):
        return range(starts.start + origin, starts.stop + origin, starts.step)
    if hasattr(starts, "shifted"):  # They are lazy, and stay so.
        return starts.shifted(origin)
    return np.add(starts, origin, dtype=np.int64) if len(starts) else starts
