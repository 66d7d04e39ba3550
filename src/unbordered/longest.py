"""The longest unbordered factors of a text, and the longest from each start."""

from collections.abc import Callable
from typing import Literal, get_args

import numpy as np

from unbordered.errors import check_choice, check_fits
from unbordered.methods.answer import Answer, Found
from unbordered.methods.auto import auto
from unbordered.result import LongestUnbordered
from unbordered.runs import Runs, Text, held, kernel_text
from unbordered.runtime.arrays import Int64Array
from unbordered.runtime.threads import Effort, checked_effort
from unbordered.structures.raw_text import RawArrays
from unbordered.structures.run_text import RunText

Method = Literal["auto", "successor", "peel", "blocks", "scan"]
METHODS: tuple[str, ...] = get_args(Method)
At = Literal["positions", "runs"]


def longest_unbordered(
    text: Text, method: Method = "auto", *, workers: int | None = None
) -> LongestUnbordered:
    """Find every longest unbordered factor.

    Parameters
    ----------
    text : Runs, str, bytes, array or any sequence of hashables
    method : {"auto", "successor", "peel", "blocks", "scan"}
        All give the same answer. "auto" is the fastest, and takes O(m log^2 m) at worst.
    workers : int, optional
        The most threads to use. By default one for each core.
    """
    if method != "auto":
        check_choice("method", method, METHODS)
    text, raw = held(text)
    length, starts, step = solve(text, raw, method, checked_effort(workers))
    return LongestUnbordered(text, length, starts, step)


def solve(text: Text, raw: RawArrays, method: str, effort: Effort) -> Found:
    """`longest_unbordered`, on checked arguments and what `held` gives."""
    if method == "auto":
        return auto(raw, lambda: kernel_text(text), effort)
    runs = Runs.encode(text)
    if runs.run_count < 2:
        return runs.run_count, range(runs.length), method
    from unbordered.methods.blocks import blocks
    from unbordered.methods.peel import peel
    from unbordered.methods.scan import scan
    from unbordered.methods.successor import successor

    methods: dict[str, Callable[[RunText, Effort], Answer]]
    methods = {"successor": successor, "peel": peel, "blocks": blocks, "scan": scan}
    return *methods[method](kernel_text(runs), effort), method


def longest_unbordered_array(
    text: Text, at: At = "positions", *, workers: int | None = None
) -> Int64Array:
    """The length of the longest unbordered factor from each start, as an int64 array.

    Parameters
    ----------
    text : Runs, str, bytes, array or any sequence of hashables
    at : {"positions", "runs"}
        One entry for each of the n positions, or for the start of each of the m runs.
        `InputError` is raised if n entries cannot fit in memory.
    workers : int, optional
        The most threads to use. By default one for each core.
    """
    check_choice("at", at, get_args(At))
    return solve_array(Runs.encode(text), at, checked_effort(workers))


def solve_array(runs: Runs, at: str, effort: Effort) -> Int64Array:
    """`longest_unbordered_array`, on checked arguments."""
    from unbordered.methods.peel.arrays import longest_from_positions, longest_from_runs

    size = runs.run_count if at == "runs" else runs.length
    advice = 'ask for one entry a run, with at="runs" or --at runs'
    check_fits(f"an array of {size:,} entries", 8 * size, advice)
    if runs.run_count < 2:
        return np.ones(size, np.int64)
    fill = longest_from_runs if at == "runs" else longest_from_positions
    return fill(kernel_text(runs), effort)
