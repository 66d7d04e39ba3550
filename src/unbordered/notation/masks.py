"""COCO's run-length masks: counts of pixels, column by column, that start with the zeros."""

from collections.abc import Mapping, Sequence
from itertools import chain
from typing import Any, NamedTuple

import numpy as np

from unbordered.errors import MAX_LENGTH, InputError
from unbordered.limits import Limits, check_limit
from unbordered.notation.counts import checked_length
from unbordered.runtime.arrays import ByteArray, Int64Array, frozen
from unbordered.runtime.kernels import priced_kernel
from unbordered.runtime.machine import wide

_MORE, _NEGATIVE, _VALUE, _ZERO = 0x20, 0x10, 0x1F, ord("0")
_STRINGS, _SEQUENCES = (str, bytes), (list, tuple, np.ndarray)
_LAST_SHIFT = 60
_ENDS_A_COUNT = bytes(range(_ZERO, _ZERO + _MORE))
_FINE, _DAMAGED, _CUT_SHORT = range(3)


class Masks(NamedTuple):
    """The runs of some masks, end to end."""

    codes: ByteArray  # run -> 0 or 1
    bounds: Int64Array  # mask -> its first run; then the number of runs
    lengths: Int64Array
    offsets: Int64Array  # for each mask in turn: where each of its runs starts, then its area


class MaskError(InputError):
    """A fault in the mask number `index` of several."""

    def __init__(self, cause: str, index: int = 0) -> None:
        super().__init__(cause)
        self.index = index


def decode_masks(masks: Sequence[Any], limits: Limits) -> Masks:
    """Masks whose counts are all compressed strings, or all lists. Raises `MaskError`."""
    areas: list[int] = []
    parts: list[Any] = []
    try:
        for mask in masks:
            given = _counts(mask, limits)
            areas.append(_area(mask.get("size"), limits))
            parts.append(given)
    except InputError as error:
        raise MaskError(str(error), len(parts)) from None
    bounds = np.cumsum([0, *map(len, parts)], dtype=np.int64)
    if parts and isinstance(parts[0], bytes):
        data, counts = np.frombuffer(b"".join(parts), np.uint8), np.empty(bounds[-1], np.int64)
        fault, index, number = _decompress(data, bounds, counts)
        if fault:
            damaged = f"count {number} of the compressed string is damaged"
            short = f"the compressed string ends inside count {number}"
            raise MaskError(damaged if fault == _DAMAGED else short, index)
    else:
        counts = np.fromiter(chain.from_iterable(parts), np.int64, int(bounds[-1]))
    size = int(bounds[-1])
    arrays = np.empty(size, np.uint8), bounds.copy(), np.empty(size, np.int64)
    found = Masks(*arrays, np.empty(size + len(masks), np.int64))
    index = _merge(frozen(counts), frozen(bounds), frozen(np.array(areas, np.int64)), found)
    if index < len(masks):
        height, width = masks[index]["size"]
        total = sum(counts[bounds[index] : bounds[index + 1]].tolist())
        raise MaskError(f"the counts add up to {total}, not to {height} x {width}", index)
    runs = int(found.bounds[-1])
    kept = (
        found.codes[:runs],
        found.bounds,
        found.lengths[:runs],
        found.offsets[: runs + len(masks)],
    )
    return Masks._make(frozen(part) for part in kept)


def _counts(mask: Any, limits: Limits) -> bytes | list[int]:
    counts = mask.get("counts") if type(mask) is dict or isinstance(mask, Mapping) else None
    if isinstance(counts, _STRINGS):
        data = counts.encode(errors="replace") if isinstance(counts, str) else counts
        if len(data) > limits.runs:
            check_limit(limits, "runs", len(data) - len(data.translate(None, _ENDS_A_COUNT)))
        return data
    if not isinstance(counts, _SEQUENCES):
        raise InputError('a mask has "counts", as a list or a string')
    check_limit(limits, "runs", len(counts))
    if set(map(type, counts)) == {int} and min(counts) >= 0 and max(counts) <= MAX_LENGTH:
        return list(counts)
    return [checked_length(value, limits) for value in counts]


def _area(size: Any, limits: Limits) -> int:
    if not isinstance(size, _SEQUENCES) or len(size) != 2:
        raise InputError('a mask has "size", as [height, width]')
    area = checked_length(size[0], limits) * checked_length(size[1], limits)
    if area > MAX_LENGTH:
        raise InputError("the total length passes 2^63 - 1")
    return area


@priced_kernel(lambda data, *others: 1e-6 * len(data))
def _decompress(data: ByteArray, bounds: Int64Array, counts: Int64Array) -> tuple[int, int, int]:
    """Five bits a character, low bits first; from the fourth count, a change from two before.

    `bounds` divides the characters into masks, and afterwards the counts. Returns any fault, with
    its mask and its count.
    """
    used = at = 0
    for mask in range(len(bounds) - 1):
        first, value, shift = used, 0, 0
        while at < bounds[mask + 1]:
            digit, at = wide(data[at]) - _ZERO, at + 1
            if not 0 <= digit < 2 * _MORE:
                return _DAMAGED, mask, used - first
            if digit & _MORE and shift < _LAST_SHIFT:
                value, shift = value | (digit & _VALUE) << shift, shift + 5
                continue
            top = digit - 2 * (digit & _NEGATIVE)
            if shift == _LAST_SHIFT and not -8 <= top < 8:
                return _DAMAGED, mask, used - first
            value += top * (1 << shift)
            before = counts[used - 2] if used - first > 2 else 0
            if not -before <= value <= MAX_LENGTH - before:
                return _DAMAGED, mask, used - first
            counts[used] = before + value
            used, value, shift = used + 1, 0, 0
        if shift:
            return _CUT_SHORT, mask, used - first
        bounds[mask] = first
    bounds[len(bounds) - 1] = used
    return _FINE, 0, 0


@priced_kernel(lambda counts, bounds, *others: 2e-6 * int(bounds[-1]))
def _merge(counts: Int64Array, bounds: Int64Array, areas: Int64Array, found: Masks) -> int:
    """Drop the empty runs. Returns the first mask whose counts miss its area, or their number."""
    run = 0
    for mask in range(len(areas)):
        found.bounds[mask], total = run, 0
        for at in range(bounds[mask], bounds[mask + 1]):
            count, code = counts[at], (at - bounds[mask]) & 1
            if count > areas[mask] - total:
                return mask
            if count and total and found.codes[run - 1] == code:
                found.lengths[run - 1] += count
            elif count:
                found.codes[run], found.lengths[run], found.offsets[run + mask] = code, count, total
                run += 1
            total += count
        if total != areas[mask]:
            return mask
        found.offsets[run + mask] = total
    found.bounds[len(areas)] = run
    return len(areas)
