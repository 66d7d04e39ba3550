"""The members of a round, in the order of the text and in that of their tails."""

from typing import NamedTuple

import numpy as np

from unbordered.runtime.arrays import Int32Array, Int64Array
from unbordered.runtime.kernels import inline_kernel, kernel
from unbordered.runtime.machine import wide
from unbordered.structures.run_text import NO_RUN, RunText
from unbordered.structures.successors import shared_prefix
from unbordered.structures.suffix_array import suffix_array

#: More than any `prefix_size`.
ENDLESS = 1 << 62

_RANK, _BEFORE = range(2)


class Roster(NamedTuple):
    """The members of one symbol have one range of indices in each array."""

    runs: Int32Array  # in the order of the text
    ranks: Int32Array  # for each of those, the index of its tail in `shared`
    shared: Int64Array  # in the order of tails: the `prefix_size` shared with the one before


class Census(NamedTuple):
    """How often each different run occurs, but for the text's last run."""

    members: int  # N: each run counts once for every different run that it holds
    least_keys: Int32Array  # key -> the least key of its symbol
    counts: Int64Array  # key -> its runs


def take_census(text: RunText) -> Census:
    """O(m)."""
    keys = int(text.keys.max()) + 1
    key_codes, least_keys = np.empty(keys, np.int32), np.empty(keys, np.int32)
    counts = np.zeros(keys, np.int64)
    _count_runs(text.codes, text.keys, key_codes, counts)
    return Census(_count_members(key_codes, counts, least_keys), least_keys, counts)


@kernel
def _count_runs(
    codes: Int32Array, keys: Int32Array, key_codes: Int32Array, counts: Int64Array
) -> None:
    """Also note each key's symbol."""
    for run in range(len(keys)):
        key_codes[keys[run]] = codes[run]
        counts[keys[run]] += run < len(keys) - 1


@kernel
def _count_members(key_codes: Int32Array, counts: Int64Array, least_keys: Int32Array) -> int:
    """Also note for each key the least one of its symbol."""
    members = least = 0
    for key in range(len(key_codes)):
        if key_codes[key] != key_codes[least]:
            least = key
        least_keys[key] = least
        members += counts[key] * (key - least + 1)
    return members


def first_roster(text: RunText, census: Census) -> Roster:
    """Every run but the last. O(m log m)."""
    count, least_keys = len(text.keys) - 1, census.least_keys
    firsts = np.cumsum(census.counts) - census.counts
    order, sorted_tails = suffix_array(text.keys), np.empty((count, 2), np.int32)
    latest = np.full(len(least_keys), NO_RUN, np.int32)
    earlier = np.empty_like(order)
    _rank_tails(text.keys, order, earlier, least_keys, firsts.copy(), latest, sorted_tails)
    roster = Roster(np.empty(count, np.int32), np.empty(count, np.int32), np.empty(count, np.int64))
    _fill(text, sorted_tails, least_keys, firsts, roster)
    return roster


@kernel
def _rank_tails(
    keys: Int32Array,
    order: Int32Array,
    earlier: Int32Array,
    least_keys: Int32Array,
    free: Int64Array,
    latest: Int32Array,
    sorted_tails: Int32Array,
) -> None:
    """Deal the runs out to their symbols, in the `order` of their tails.

    Each gets its rank, and the run that its symbol got before it. A symbol goes by its least key.
    `earlier` is room for the runs' keys, which are fetched first so that the waits overlap.
    """
    for at in range(len(order)):
        earlier[at] = keys[max(order[at] - 1, 0)]
    for at in range(len(order)):
        if order[at]:
            run, symbol = order[at] - 1, least_keys[earlier[at]]
            sorted_tails[run, _RANK], sorted_tails[run, _BEFORE] = free[symbol], latest[symbol]
            free[symbol] += 1
            latest[symbol] = run


@kernel
def _fill(
    text: RunText,
    sorted_tails: Int32Array,
    least_keys: Int32Array,
    free: Int64Array,
    roster: Roster,
) -> None:
    """A tail shares at most one run less than the previous run's did, as Kasai's method has it."""
    whole = 0
    for run in range(len(sorted_tails)):
        rank, before = sorted_tails[run, _RANK], sorted_tails[run, _BEFORE]
        whole, shared = max(whole - 1, 0), 0
        if before != NO_RUN:
            whole, shared = shared_prefix(text, run + 1, before + 1, whole)
        symbol = least_keys[text.keys[run]]
        roster.runs[free[symbol]], roster.ranks[free[symbol]] = run, rank
        roster.shared[rank] = shared
        free[symbol] += 1


@inline_kernel
def symbol_stop(text: RunText, roster: Roster, first: int) -> int:
    """The index after the members that have the symbol of the one at `first`."""
    stop, count = first + 1, len(roster.runs)
    while stop < count and text.codes[roster.runs[stop]] == text.codes[roster.runs[first]]:
        stop += 1
    return stop


@inline_kernel
def close_ranks(roster: Roster, kept: int, stays: Int32Array) -> None:
    """Only the first `kept` of `roster.runs` are left. Rank their tails anew.

    `stays` says of each old rank whether it is one of those, and is overwritten with the new rank.
    """
    place, shared = 0, wide(ENDLESS)
    for rank in range(len(stays)):
        shared = min(shared, roster.shared[rank])
        if stays[rank]:
            stays[rank], roster.shared[place] = place, shared
            place, shared = place + 1, ENDLESS
    for at in range(kept):
        roster.ranks[at] = stays[roster.ranks[at]]
