"""Gives each symbol or run of a text one byte, since bytes are the quickest to search."""

import numpy as np

from unbordered.runtime.arrays import Array, ByteArray, Int64Array, frozen

_SLICE = 1 << 13
_WIDEST = 1 << 21  # From the least symbol to the greatest. All of Unicode fits.
_MIXER = np.uint64(0x9E3779B97F4A7C15)  # 2^64 over the golden ratio


def as_bytes(codes: Array) -> ByteArray | None:
    """Bytes that are equal where `codes` are; None if those are too many or far apart. O(n)."""
    if codes.dtype == np.uint8:
        return codes
    signed = codes.view(f"i{codes.itemsize}")  # So that -1 is close to 1.
    least, greatest = int(signed.min()), int(signed.max())
    if greatest - least < 256:
        return frozen(codes.astype(np.uint8))
    if greatest - least >= _WIDEST:
        return None
    slices = [slice(first, first + _SLICE) for first in range(0, len(codes), _SLICE)]
    occurs = np.zeros(greatest - least + 1, np.bool_)
    for part in slices:
        occurs[signed[part].astype(np.int64) - least] = True
    if np.count_nonzero(occurs) > 256:
        return None
    names, renamed = np.cumsum(occurs, dtype=np.uint8), np.empty(len(codes), np.uint8)
    for part in slices:
        renamed[part] = names.take(signed[part].astype(np.int64) - least)
    return frozen(renamed)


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
