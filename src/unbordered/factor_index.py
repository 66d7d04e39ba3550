"""`FactorIndex`: many questions about the factors of one text."""

from collections.abc import Callable
from functools import cached_property
from typing import Any, TypeAlias, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from unbordered.border_search.index import BorderIndex, border_index
from unbordered.coding import is_string, without_name
from unbordered.errors import InputError
from unbordered.methods.queries import common_prefixes, shortest_borders_between
from unbordered.patterns import Alphabet
from unbordered.runs import Runs, Text, known_zone
from unbordered.runtime.arrays import Int32Array, Int64Array
from unbordered.runtime.memory import check_fits
from unbordered.structures.encoding import expanded
from unbordered.structures.occurrences import OccurrenceIndex, occurrence_index, pattern_occurrences
from unbordered.structures.run_text import RunText, key_models, mirrored
from unbordered.structures.suffix_index import SuffixIndex, suffix_index
from unbordered.texts import kernel_text, stored_symbols

Position: TypeAlias = int | np.integer[Any]

_QUERIES_IN_SLICE = 1 << 17


class FactorIndex:
    """An index of one text, for queries at any positions from 0 to n.

    Positions are integers, or arrays of integers that broadcast together; arrays give an array.
    Each kind of query builds its part of the index when first asked, in O(m log m).
    """

    def __init__(self, text: Text) -> None:
        self._runs = Runs.encode(text)
        self._text = kernel_text(self._runs)
        # What `find` needs to tell a pattern of the wrong kind.
        self._zone = known_zone(self._runs)
        self._is_string = is_string(without_name(text))

    @overload
    def shortest_border(self, start: Position, stop: Position) -> int: ...
    @overload
    def shortest_border(self, start: ArrayLike, stop: ArrayLike) -> Int64Array: ...
    def shortest_border(self, start: ArrayLike, stop: ArrayLike) -> int | Int64Array:
        """The length of the shortest border of text[start:stop], or 0. O(log^2 m)."""
        starts, stops = _together(self._checked("start", start), self._checked("stop", stop))
        if (backwards := starts > stops).any():
            at = int(backwards.argmax())
            raise InputError(f"query {at}: start {starts.flat[at]} is after stop {stops.flat[at]}")
        return self._answer(
            lambda *part: shortest_borders_between(self._text, *self._borders, *part), starts, stops
        )

    @overload
    def is_unbordered(self, start: Position, stop: Position) -> bool: ...
    @overload
    def is_unbordered(self, start: ArrayLike, stop: ArrayLike) -> NDArray[np.bool_]: ...
    def is_unbordered(self, start: ArrayLike, stop: ArrayLike) -> bool | NDArray[np.bool_]:
        """Whether text[start:stop] has no border. O(log^2 m)."""
        return self.shortest_border(start, stop) == 0

    @overload
    def common_prefix(self, i: Position, j: Position) -> int: ...
    @overload
    def common_prefix(self, i: ArrayLike, j: ArrayLike) -> Int64Array: ...
    def common_prefix(self, i: ArrayLike, j: ArrayLike) -> int | Int64Array:
        """The length of the longest common prefix of text[i:] and text[j:]. O(log m)."""
        return self._answer(
            lambda *part: common_prefixes(self._text, self._suffixes, *part),
            self._checked("i", i),
            self._checked("j", j),
        )

    @overload
    def common_suffix(self, i: Position, j: Position) -> int: ...
    @overload
    def common_suffix(self, i: ArrayLike, j: ArrayLike) -> Int64Array: ...
    def common_suffix(self, i: ArrayLike, j: ArrayLike) -> int | Int64Array:
        """The length of the longest common suffix of text[:i] and text[:j]. O(log m)."""
        return self._answer(
            lambda *part: common_prefixes(*self._mirror, *part),
            self._runs.length - self._checked("i", i),
            self._runs.length - self._checked("j", j),
        )

    def find(self, pattern: Text) -> Int64Array:
        """Where a non-empty pattern of p runs starts, ascending. O((p + occurrences) log m).

        Raises `InputError` for a pattern of the wrong kind, such as a str in a text of bytes.
        """
        wanted = self._alphabet.coded(pattern)
        if wanted is None:
            return np.zeros(0, np.int64)
        found = pattern_occurrences(self._occurrences, wanted.codes, wanted.lengths)
        found.sort()
        latest = self._text.offsets[found + 1] - wanted.lengths[0]
        if len(wanted.codes) > 1:
            return latest
        firsts, stops = self._text.offsets[found], latest + 1
        total = int((stops - firsts).sum())
        check_fits(f"a list of {total:,} occurrences", 16 * total, "look for a longer pattern")
        return expanded(firsts, stops)

    def _checked(self, name: str, given: ArrayLike) -> Int64Array:
        positions = np.asarray(given)
        huge = positions.dtype == object and all(type(x) is int for x in positions.flat)
        if positions.size and positions.dtype.kind not in "iu" and not huge:
            raise TypeError(f"{name} must be an integer or integers, not {positions.dtype}")
        size = self._runs.length
        if positions.size and not 0 <= int(positions.min()) <= int(positions.max()) <= size:
            at = next(at for at, x in enumerate(positions.flat) if not 0 <= int(x) <= size)
            raise InputError(f"query {at}: {name} = {positions.flat[at]} is outside 0 to {size}")
        return positions.astype(np.int64)

    def _answer(
        self, ask: Callable[..., Int64Array], one: Int64Array, other: Int64Array
    ) -> int | Int64Array:
        one, other = _together(one, other)
        sizes = np.zeros(one.shape, np.int64)
        for first in range(0, sizes.size if self._runs else 0, _QUERIES_IN_SLICE):
            part = slice(first, first + _QUERIES_IN_SLICE)
            sizes.flat[part] = ask(one.flat[part], other.flat[part])
        return sizes if sizes.ndim else int(sizes)

    @cached_property
    def _suffixes(self) -> SuffixIndex:
        return suffix_index(self._text)

    @cached_property
    def _mirror(self) -> tuple[RunText, SuffixIndex]:
        text = mirrored(self._text)
        return text, suffix_index(text)

    @cached_property
    def _borders(self) -> tuple[BorderIndex, Int32Array]:
        return border_index(self._suffixes), key_models(self._text)

    @cached_property
    def _occurrences(self) -> OccurrenceIndex:
        return occurrence_index(self._text, self._suffixes)

    @cached_property
    def _alphabet(self) -> Alphabet:
        codes, runs = np.unique(self._text.codes, return_index=True)
        symbols = list(stored_symbols(self._runs).take(runs))
        return Alphabet(symbols, codes.tolist(), zone=self._zone, is_string=self._is_string)

    def __repr__(self) -> str:
        return f"<FactorIndex of {self._runs.length} symbols in {self._runs.run_count} runs>"

    def __reduce__(self) -> tuple[Any, ...]:
        return FactorIndex, (self._runs,), {"_zone": self._zone, "_is_string": self._is_string}


def _together(one: Int64Array, other: Int64Array) -> tuple[Int64Array, Int64Array]:
    try:
        one, other = np.broadcast_arrays(one, other)
    except ValueError:
        raise InputError(f"the shapes {one.shape} and {other.shape} do not match") from None
    return one, other
