"""Unbordered factors: the longest in a text, in many, in windows or from each start; and counts."""

from collections.abc import Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Literal, get_args

from unbordered.borrowing import kept
from unbordered.coding import Expandable
from unbordered.errors import check_choice, check_integer
from unbordered.methods.anchor import anchored
from unbordered.methods.auto import later_steps
from unbordered.methods.choice import METHODS, Method, solve
from unbordered.records import Record
from unbordered.result import LongestUnbordered
from unbordered.runs import Runs, Text
from unbordered.runtime.arrays import Int64Array
from unbordered.runtime.effort import checked_effort
from unbordered.texts import MAY_BE_GRAMMAR, grammar_in, kernel_text, raw_arrays, text_with_arrays

if TYPE_CHECKING:
    from concurrent.futures import Executor

At = Literal["positions", "runs"]


def longest_unbordered(
    text: Text, method: Method = "auto", *, workers: int | None = None
) -> LongestUnbordered:
    """Find every longest unbordered factor.

    Parameters
    ----------
    text : Runs, Grammar, str, bytes, array or any sequence of hashables
    method : {"auto", "successor", "peel", "blocks", "scan"}
        All give the same answer. "auto" is the fastest, and takes O(m log^2 m) at worst. It alone
        answers a `Grammar` without expanding it.
    workers : int, optional
        The most threads to use. By default one for each core.
    """
    effort = checked_effort(workers)
    grammar = grammar_in(text) if isinstance(text, MAY_BE_GRAMMAR) else None
    if grammar is not None and method == "auto":
        return LongestUnbordered(grammar, *grammar._longest(effort))
    stored, raw = text_with_arrays(text)
    if method == "auto":  # As `solve` would, but two calls fewer matter for a short text.
        length, starts, step = anchored(raw, effort) or later_steps(raw, effort)
    else:
        check_choice("method", method, METHODS)
        length, starts, step = solve(raw, method, effort)
    if type(text) is not str and type(text) is not bytes:
        stored = kept(text, stored, step)
    return LongestUnbordered(stored, length, starts, step)


def longest_unbordered_many(
    texts: Iterable[Text | Record],
    method: Method = "auto",
    *,
    workers: int | None = None,
    executor: "Executor | None" = None,
) -> Iterator[LongestUnbordered]:
    """Yield `longest_unbordered` of each text, in order, reading only a few batches ahead.

    Parameters
    ----------
    texts : iterable of texts, or of the records that `read` yields
    method : {"auto", "successor", "peel", "blocks", "scan"}
    workers : int, optional
        Threads to use; with `executor`, how many of its workers to keep busy. By default one for
        each core of this machine.
    executor : concurrent.futures.Executor, optional
        Runs the batches. It is left open. Each array that it is handed is a copy, but for a huge
        one in a list or a tuple, so a generator may fill one buffer again and again.
    """
    check_choice("method", method, METHODS)
    if isinstance(texts, str | bytes | Runs | Expandable | Record):
        raise TypeError("texts must be an iterable of texts; for one, use longest_unbordered")
    if isinstance(texts, Mapping) or hasattr(texts, "columns"):
        raise TypeError(
            f"texts must be an iterable of texts, not a {type(texts).__name__}; "
            "pass its values, or one of its columns"
        )
    if hasattr(texts, "readline"):
        raise TypeError(
            'an open file is no collection of texts; use read(path), or read(path, "lines") for '
            "one text a line"
        )
    from unbordered.batches.solving import results

    return results(texts, method, checked_effort(workers), executor)


def longest_unbordered_array(
    text: Text, at: At = "positions", *, workers: int | None = None
) -> Int64Array:
    """The length of the longest unbordered factor from each start, as an int64 array. O(n log n).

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
    effort = checked_effort(workers)
    from unbordered.methods.arrays import longest_from_each

    return longest_from_each(raw_arrays(text), at, effort)


def longest_unbordered_windows(
    text: Text, size: int, step: int | None = None, *, workers: int | None = None
) -> Int64Array:
    """The length of the longest unbordered factor of each window, as an int64 array.

    Entry k is for ``text[k * step : k * step + size]``. Only whole windows count. A value far
    below `size` marks an exact repeat.

    Parameters
    ----------
    text : Runs, str, bytes, array or any sequence of hashables
        A `Runs` is never expanded, however large the window.
    size : int
        The symbols in a window, 1 or more.
    step : int, optional
        The distance from one window's start to the next. By default `size`.
    workers : int, optional
        The most threads to use. By default one for each core.
    """
    size = check_integer("size", size, 1)
    step = size if step is None else check_integer("step", step, 1)
    effort = checked_effort(workers)
    from unbordered.methods.windows import window_track

    return window_track(raw_arrays(text), size, step, effort).longest


def unbordered_counts(text: Text, up_to: int) -> Int64Array:
    """How many different unbordered factors there are of each length from 0 to `up_to`.

    Entry 0 is 1, for the empty word. It takes O(m log m), and then visits each different factor
    of `up_to` symbols that starts a run, in O(w log^2 w) if that has w runs. How long the runs
    are makes no difference.
    """
    up_to = check_integer("up_to", up_to, 0)
    from unbordered.methods.counting import count_unbordered

    return count_unbordered(kernel_text(text), up_to, checked_effort(None))
