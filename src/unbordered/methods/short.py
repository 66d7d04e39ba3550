"""Short texts in plain Python, which answers before Numba could be loaded.

Sets of positions are the bits of an int. From each start, the ends of all later occurrences of a
prefix are advanced together, a symbol or a run at a time, and struck off as bordered.
"""

from collections.abc import Hashable, Sequence
from itertools import accumulate

#: The most symbols, or runs, that are always worth doing this way.
SHORT = 256
#: The most runs for which a few steps a run are tried.
MIDDLING = 2048


def longest_in_symbols(text: Sequence[Hashable]) -> tuple[int, list[int]]:
    """The length of the longest unbordered factors, and their starts. O(n^2) word operations."""
    places: dict[Hashable, int] = {}
    bit = 1
    for symbol in text:
        places[symbol] = places.get(symbol, 0) | bit
        bit += bit
    size = len(text)
    if len(places) < 2:
        return len(places), list(range(size))
    best, previous = 2, 0
    starts: list[int] = []
    masks = [places[symbol] for symbol in text]
    period, ends, at = size, masks[0] - 1, 1
    while ends:
        ends += ends
        if ends >= bit:
            period = size - at
        ends &= masks[at]
        at += 1
    for start, mask in enumerate(masks[:period]):
        if start + best > size:
            break
        if mask == previous:
            continue
        previous, at = mask, start
        ends = mask & (-2 << start)
        unbordered = (bit - (1 << (start + best - 1))) & ~ends
        while ends and unbordered:
            at += 1
            ends = (ends + ends) & masks[at]
            unbordered &= ~ends
        if unbordered:
            length = unbordered.bit_length() - start
            if length > best:
                best, starts = length, []
            starts.append(start)
    if period + best <= size:
        starts = sorted([at for start in starts for at in range(start, size - best + 1, period)])
    return best, starts


def longest_in_runs(
    codes: list[int], lengths: list[int], steps: int
) -> tuple[int, list[int]] | None:
    """The same for two or more runs, or None if it takes more than `steps`. At most m^2 do."""
    runs = list(zip(codes, lengths, strict=True))
    equal: dict[tuple[int, int], int] = {}
    for at, run in enumerate(runs):
        equal[run] = equal.get(run, 0) | 1 << at
    at_most: dict[tuple[int, int], int] = {}
    same_symbol: dict[int, int] = {}
    for run in sorted(equal):
        at_most[run] = same_symbol[run[0]] = same_symbol.get(run[0], 0) | equal[run]
    offsets = [0, *accumulate(lengths)]
    best = 0
    starts: list[int] = []
    for start, run in enumerate(runs[:-1]):
        if offsets[-1] - offsets[start] < best:
            break
        bordered = same_symbol[run[0]]
        ends = (bordered & ~at_most[run] | equal[run]) & (-2 << start)
        at = start
        while ends:
            at += 1
            ends += ends
            bordered |= ends & at_most[runs[at]]
            ends &= equal[runs[at]]
        steps -= at - start + 1
        if steps < 0:
            return None
        length = offsets[(~bordered & ((1 << len(runs)) - 1)).bit_length()] - offsets[start]
        if length > best:
            best, starts = length, []
        if length == best:
            starts.append(offsets[start])
    return best, starts
