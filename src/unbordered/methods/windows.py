"""The length of the longest unbordered factor of each window of a text.

A kernel takes window after window: by `quick_lengths` if that can, and else by the default's first
step. The few that this gives up on go through the later steps one at a time.
"""

from typing import Any, NamedTuple

import numpy as np

from unbordered.methods.anchor import settle
from unbordered.methods.auto import later_steps
from unbordered.raw_search.anchors import set_anchor
from unbordered.raw_search.budget import (
    GAVE_UP,
    SEARCH_SIZE,
    Search,
    begin,
    charge,
    new_search,
    ran_out,
    run_stop,
    scanning_price,
    step_budget,
    steps_left,
)
from unbordered.raw_search.copies import NOWHERE
from unbordered.raw_search.factors import some_cut
from unbordered.raw_search.quick_window import longest_in_repeat, quick_lengths
from unbordered.runtime.arrays import Array, Int64Array, frozen
from unbordered.runtime.effort import Effort
from unbordered.runtime.kernels import inline_kernel, priced_kernel
from unbordered.runtime.machine import on_stack
from unbordered.runtime.memory import check_fits
from unbordered.runtime.threads import ordered_map, stop_if_abandoned
from unbordered.structures.comparing import common_after
from unbordered.structures.encoding import first_above
from unbordered.structures.raw_text import (
    RawArrays,
    RawText,
    codes_of,
    is_encoded,
    is_plain,
    length_of,
    stretch_of,
)

_ITEMS_IN_TASK = 1 << 22
_WINDOW_COST = 16  # Beginning a window takes about as long as reading so many items.
_STEPS_IN_CALL = 1 << 23  # A kernel cannot be interrupted.
_OVERLAP = 16  # A window starts from the last one's answer if it is so many steps long.
_PATIENCE = 4  # times the usual budget, since the later steps make threads wait for Python.


#: In place of a value: the window is left out.
SKIPPED = 0


class Track(NamedTuple):
    """The whole windows of one text."""

    size: int
    starts: range
    longest: Int64Array  # window -> the length of its longest unbordered factors, or SKIPPED


def window_track(raw: RawArrays, size: int, step: int, effort: Effort, origin: int = 0) -> Track:
    """The track of a text that starts at position `origin` of its record."""
    starts = range(0, length_of(raw) - size + 1, step)
    check_fits(f"a list of {len(starts):,} windows", 8 * len(starts), "take a larger step")
    longest = _longest(raw, size, starts, effort) if starts else np.empty(0, np.int64)
    return Track(size, range(origin, origin + starts.stop, step), longest)


def _longest(raw: RawArrays, size: int, starts: range, effort: Effort) -> Int64Array:
    items = len(codes_of(raw))
    found = np.empty(len(starts), np.int64)
    step = min(starts.step, starts.stop)  # It must fit in 64 bits.
    most_runs = 0 if is_plain(raw) else min(size, items)
    mean_items = size * items // length_of(raw)
    in_task = max(_ITEMS_IN_TASK // (_WINDOW_COST + mean_items), 1)
    firsts = range(0, len(starts), in_task)
    own_effort = effort if len(starts) == 1 else Effort(1, stop_if_abandoned)

    def settle_task(first: int) -> None:
        # The kernel writes a window's runs to one view of these, and searches the other.
        lengths, offsets = np.empty(most_runs, np.int64), np.empty(most_runs + 1, np.int64)
        views = frozen(lengths), frozen(offsets), lengths, offsets
        stop = min(first + in_task, len(starts))
        while first < stop:
            stop_if_abandoned()
            first += _settle_some(*raw, starts[first], size, step, found[first:stop], *views)
            if found[first - 1] == GAVE_UP:
                text = stretch_of(raw, starts[first - 1], size)
                found[first - 1] = later_steps(text, own_effort)[0]

    workers = min(effort.workers, len(firsts)) if len(firsts) > 1 else 1
    for done, _ in enumerate(ordered_map(settle_task, firsts, workers), 1):
        effort.progress(done / len(firsts))
    return found


def _price(codes: Array, *others: Any) -> float:
    _, _, _, size, _, found, *_ = others
    return len(found) * (2e-4 + scanning_price(codes[:size]))


@priced_kernel(_price)
def _settle_some(
    codes: Array,
    lengths: Int64Array,
    offsets: Int64Array,
    start: int,
    size: int,
    step: int,
    found: Int64Array,
    window_lengths: Int64Array,
    window_offsets: Int64Array,
    written_lengths: Int64Array,
    written_offsets: Int64Array,
) -> int:
    """Fill `found` for the windows from position `start` on, and return how many are done.

    It stops after one that it enters GAVE_UP for, or once it has worked for long enough.
    """
    text, search = RawText(codes, lengths, offsets), new_search(on_stack(SEARCH_SIZE), 0)
    # With room for a start, `settle` looks for the last one, which the next windows can keep.
    may_keep = not is_encoded(text) and _OVERLAP * step <= size
    starts, kept = on_stack(1)[: int(may_keep)], NOWHERE
    period = size  # that of the window before, if its answer is as long; or else `size`
    steps = done = 0
    while done < len(found) and steps <= _STEPS_IN_CALL:
        if is_encoded(text):
            at = start + done * step
            first = first_above(offsets, 0, len(offsets), at) - 1
            runs = _cut_out(offsets, first, at, size, written_lengths, written_offsets)
            window = RawText(
                codes[first : first + runs], window_lengths[:runs], window_offsets[: runs + 1]
            )
            steps += runs
        else:
            if kept < start + done * step:
                if done and found[done - 1] == 1 and step < size:
                    done += _inside_run(codes, start + done * step, size, step, found[done:])
                quick = 0
                if not done or found[done - 1] > longest_in_repeat(size):
                    quick = quick_lengths(codes, start + done * step, size, step, found[done:])
                done += quick
                if done == len(found) or (quick and found[done - 1] == 1):
                    continue
            at = start + done * step
            window = RawText(codes[at : at + size], lengths, offsets)
        granted = _PATIENCE * step_budget(len(window.codes))
        begin(search, granted)
        if kept >= at and _goes_on(window, period, step):
            found[done], latest = found[done - 1], kept - at
        elif kept >= at:
            period = size
            found[done], latest = _after_new_ends(window, search, step, found[done - 1], kept - at)
        else:
            settled = settle(window, search, starts)
            found[done], latest = settled.length, settled.latest
            latest += (size - settled.length - latest) // settled.period * settled.period
            period = settled.period if settled.length == settled.period else size
        kept = at + latest if may_keep and found[done] > 1 else NOWHERE
        steps += granted - steps_left(search)
        done += 1
        if ran_out(search):
            break
    return done


@inline_kernel
def _goes_on(window: RawText, period: int, count: int) -> bool:
    """Whether a plain window's last `count` symbols keep this period.

    Then no factor is longer. Asking pays on the family `split-period`.
    """
    new = len(window.codes) - count
    return period <= new and common_after(window.codes, new - period, new, count) == count


@inline_kernel
def _after_new_ends(
    window: RawText, search: Search, count: int, length: int, latest: int
) -> tuple[int, int]:
    """The answer for a plain window, or GAVE_UP; and where the last such factor starts.

    Without its last `count` symbols, it had one of `length` at `latest`. So only those ends are
    tried, each by cutting borders off the start. That pays on the family `period-doubling`.
    """
    size = len(window.codes)
    set_anchor(search, size, size)  # No anchor would serve these starts.
    for last in range(size - count, size):
        first = 0
        while last + 1 - first >= length and not ran_out(search):
            charge(search, 1)
            if window.codes[first] == window.codes[last]:
                first = run_stop(window, search, first, last + 1)
                continue
            cut = some_cut(window, search, first, last, last)
            if cut == NOWHERE:
                length, latest = last + 1 - first, first
                break
            first += last + 1 - cut
    return GAVE_UP if ran_out(search) else length, latest


@inline_kernel
def _inside_run(codes: Array, start: int, size: int, step: int, found: Int64Array) -> int:
    """Enter 1 for the windows from `start` on that lie in one run, and count them.

    That pays on the family `padded-image`.
    """
    run = 1 + common_after(codes, start, start + 1, size + (len(found) - 1) * step - 1)
    count = min((run - size) // step + 1, len(found)) if run >= size else 0
    for number in range(count):
        found[number] = 1
    return count


@inline_kernel
def _cut_out(
    offsets: Int64Array, first: int, start: int, size: int, lengths: Int64Array, stops: Int64Array
) -> int:
    """Write the lengths and offsets of a window that starts in run `first`, and count its runs."""
    runs = stops[0] = 0
    while stops[runs] < size:
        stops[runs + 1] = min(offsets[first + runs + 1] - start, size)
        lengths[runs] = stops[runs + 1] - stops[runs]
        runs += 1
    return runs
