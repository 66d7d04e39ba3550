"""Gives each symbol or run of a text one byte, since bytes are the quickest to search."""

import numpy as np

from unbordered.runtime.arrays import Array, ByteArray, Int64Array, frozen
from unbordered.runtime.kernels import kernel

_SLICE = 1 << 13
_SYMBOLS_IN_CALL = 1 << 22
_SLOTS = 4093  # a prime
_MIXER = np.uint64(0x9E3779B97F4A7C15)  # 2^64 over the golden ratio


def as_bytes(codes: Array) -> ByteArray | None:
    """Bytes that are equal where `codes` are; None if over 256 of those differ. O(n)."""
    if codes.dtype == np.uint8:
        return codes
    signed, renamed = codes.view(f"i{codes.itemsize}"), np.empty(len(codes), np.uint8)
    table, count = np.zeros((_SLOTS, 2), np.int64), 0
    for first in range(0, len(codes), _SYMBOLS_IN_CALL):
        part = slice(first, first + _SYMBOLS_IN_CALL)
        count = _rename(signed[part], table, count, renamed[part])
        if count > 256:
            return None
    return frozen(renamed)


@kernel
def _rename(codes: Array, table: Int64Array, count: int, renamed: ByteArray) -> int:
    """Go on numbering the different codes, of which `count` are known, and return the new count.

    A row of the hash table holds a code and its number from 1, or zeros.
    """
    for at in range(len(codes)):
        slot = codes[at] % _SLOTS
        while table[slot, 1] and table[slot, 0] != codes[at]:
            slot = (slot + 1) % _SLOTS
        if not table[slot, 1]:
            count += 1
            if count > 256:
                break
            table[slot, 0], table[slot, 1] = codes[at], count
        renamed[at] = table[slot, 1] - 1
    return count


def fingerprints(codes: ByteArray, lengths: Int64Array) -> ByteArray:
    """Bytes that are equal for equal runs and mostly differ for others; `codes` if it is plain."""
    if not len(lengths):
        return codes
    prints = np.empty(len(codes), np.uint8)
    for first in range(0, len(codes), _SLICE):
        part = slice(first, first + _SLICE)
        prints[part] = lengths[part].view(np.uint64) * _MIXER >> np.uint64(56)
    prints += codes
    return frozen(prints)
