"""Keeps a result right when its text is memory that the caller can write to.

A small text is copied. A large one is *borrowed*: copying it, or even one more pass for a checksum,
would take about as long as finding the answer. So only a sample is kept, and the text is checked
when a factor is asked for.
"""

import mmap
import zlib
from typing import Any

import numpy as np
from numpy import ndarray

from unbordered.coding import as_symbols, may_change
from unbordered.errors import InputError
from unbordered.methods.answer import Recurring, Starts
from unbordered.methods.choice import solve
from unbordered.runs import Runs
from unbordered.runtime.arrays import Array
from unbordered.runtime.effort import EVERY_CORE
from unbordered.structures.raw_text import PLAIN
from unbordered.symbols import Symbols

_MOST_COPIED = 1 << 20  # bytes
_SAMPLED_PLACES = 256
_SAMPLED_SYMBOLS = 64  # at each place
_BLOCK = 1 << 16  # symbols with one checksum


class ChangedError(InputError):
    """A borrowed text is no longer the one that was answered."""


def kept(given: Any, stored: Any, method: str) -> Any:
    """What a result holds for a text that this method has answered.

    `stored` is the form that `text_with_arrays` gave it: `Runs`, `Symbols` or an array of bytes.
    """
    if type(stored) is ndarray and len(stored) <= _MOST_COPIED:  # Short ones come in long loops.
        return stored.copy()
    if isinstance(stored, Runs) or not may_change(given):
        return stored
    symbols = as_symbols(stored)
    if symbols.codes.nbytes <= _MOST_COPIED:
        return symbols.recoded(symbols.codes.copy())
    return Borrowed(symbols, is_quick=method == "anchor")


class Borrowed:
    """A large text. It passes for unchanged if its sample is, and it has the same answer.

    Unless solving it `is_quick` and lists few starts, that is done once, and checksums vouch for it
    from then on.
    """

    def __init__(self, text: Symbols, is_quick: bool) -> None:
        self._text, self._is_quick = _without_view(text), is_quick
        self._sample = _sample(text.codes)
        self._checksums: list[int] = []

    def unchanged(self, where: slice, length: int, starts: Starts | Recurring) -> Symbols:
        """The text, if this part of it is as it was when it had this answer."""
        if isinstance(self._text, mmap.mmap) and self._text.closed:
            raise ChangedError("the text's mmap is closed; ask for the factors before closing it")
        text = as_symbols(self._text)
        if _sample(text.codes) != self._sample or not self._holds(
            text.codes, where, length, starts
        ):
            raise ChangedError(
                "the text has changed since this result was found; ask for the factors before "
                "changing it, or pass a copy"
            )
        return text

    def _holds(self, codes: Array, where: slice, length: int, starts: Starts | Recurring) -> bool:
        if self._checksums:
            start, stop, _ = where.indices(len(codes))
            blocks = range(start // _BLOCK, -(-stop // _BLOCK))
            return all(_checksum(codes, block) == self._checksums[block] for block in blocks)
        new_length, new_starts, _ = solve((codes, PLAIN, PLAIN), "auto", EVERY_CORE)
        if new_length != length or (length > 1 and not np.array_equal(new_starts, starts)):
            return False
        if length == 1 or isinstance(new_starts, Recurring) or not self._is_quick:
            self._checksums = [_checksum(codes, x) for x in range(-(-len(codes) // _BLOCK))]
        return True


def _sample(codes: Array) -> bytes:
    """Some symbols from evenly spread places, the first and the last among them."""
    last = max(len(codes) - _SAMPLED_SYMBOLS, 0)
    step = max(last // _SAMPLED_PLACES, _SAMPLED_SYMBOLS)
    spread = codes[: len(codes) // step * step].reshape(-1, step)[:, :_SAMPLED_SYMBOLS]
    return spread.tobytes() + codes[last:].tobytes()


def _checksum(codes: Array, block: int) -> int:
    return zlib.crc32(codes[block * _BLOCK : (block + 1) * _BLOCK].data)


def _without_view(text: Symbols) -> Symbols | mmap.mmap:
    """The `mmap` that these symbols are a view of, if any. It cannot close while a view is held."""
    owner: Any = text.codes
    while isinstance(owner, ndarray):
        owner = owner.base
    mapped = getattr(owner, "obj", owner)
    is_whole = isinstance(mapped, mmap.mmap) and len(mapped) == len(text.codes)
    return mapped if is_whole and text.kind == "bytes" else text
