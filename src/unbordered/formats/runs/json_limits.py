"""Holds JSON to the limits on nesting and runs while it is read, before any of it is loaded.

It goes by the *marks*: the brackets and commas outside strings. Those of {"a": [1, 2]} are {[,]}.
"""

import re

import numpy as np

from unbordered.formats.source import Source
from unbordered.limits import Limits, check_limit
from unbordered.runtime.arrays import Array

_NOT_MARKS = bytes(byte for byte in range(256) if byte not in b'"[]{},')
_STEPS = np.array([(byte in b"[{") - (byte in b"]}") for byte in range(256)], np.int8)
_OF_MASKS = re.compile(rb'"(?:segmentation|annotations)"\s*:\s*[{[]|"size"\s*:\s*\[[^],]*,[^],]*\]')
_LISTED_COUNTS = re.compile(rb'"counts"\s*:\s*\[([^]]*)')
# A shorter string may be a run's length; if it is a mask, it is soon refused with its place.
_COMPRESSED_COUNTS = re.compile(rb'"counts"\s*:\s*"([0-o]{4096,})')
_ENDS_A_COUNT = bytes(range(ord("0"), ord("P")))
# The marks of a first line that is one run: a pair, or an object with no list in it.
_ONE_RUN = re.compile(rb"\[,\]|\{[^[]*?\}[{[]")


def read_within_limits(source: Source) -> bytearray:
    """The whole input, unless it passes a limit: then no more of it is read than shows that."""
    data, limits = bytearray(), source.options.limits
    marker, runs = _Marker(limits), _RunCounter(data, limits)
    pieces = source.kept_in(data, source.utf8())
    for piece in source.with_counts_limited(pieces, lambda: not marker.in_string):
        marks = marker.marks(piece)
        if source.options.column is None:  # One column is a plain sequence.
            runs.add(marks)
    if source.options.column is None:
        runs.check_masks()
    return data


class _Marker:
    """Finds the marks of one piece after another, and checks their depth."""

    def __init__(self, limits: Limits) -> None:
        self._limits = limits
        self._depth = 0
        self.in_string = False
        self._backslash = b""  # one that ended the last piece, and escapes what follows

    def marks(self, piece: bytes) -> bytes:
        piece, self._backslash = self._backslash + piece, b""
        if b"\\" in piece and (b'\\"' in piece or piece.endswith(b"\\")):
            piece = piece.replace(b"\\\\", b"")
            self._backslash = b"\\" if piece.endswith(b"\\") else b""
            piece = piece.replace(b'\\"', b"")
        # Most strings hold no mark, and dropping those first leaves few to split at.
        parts = piece.translate(None, _NOT_MARKS).replace(b'""', b"").split(b'"')
        marks = b"".join(parts[self.in_string :: 2])
        self.in_string ^= len(parts) % 2 == 0
        if brackets := marks.translate(None, b","):
            depths = self._depth + np.cumsum(_STEPS[np.frombuffer(brackets, np.uint8)])
            check_limit(self._limits, "nesting", int(depths.max()))
            self._depth = int(depths[-1])
        return marks


class _RunCounter:
    """Counts the runs that are listed for one record, as `data` grows."""

    def __init__(self, data: bytearray, limits: Limits) -> None:
        self._data, self._limits = data, limits
        self._waiting: list[bytes] = []  # marks that are yet to be counted
        self._has_masks = False
        self._masks_checked = 0  # bytes
        self._opening = b""  # the first marks
        self._lists = self._objects = 0  # that are open
        self._values = 0  # at the top level
        self._entries = 0  # lists and objects directly in the latest of those, if it is a list
        self._commas = 0  # since the last bracket
        self._in_field = False  # whether that opened a list directly in an object at the top level

    def add(self, marks: bytes) -> None:
        """Take the marks of the piece that `data` now ends with."""
        self._waiting.append(marks)
        if len(self._data) <= self._limits.runs:  # Each run takes a byte at least.
            return
        if len(self._data) >= 4 * self._masks_checked:
            self.check_masks()
        while self._waiting and not self._has_masks:
            most = self._most_runs(self._waiting.pop(0))
            if most > self._limits.runs:
                self._has_masks = bool(_OF_MASKS.search(self._data))  # Then those were no runs.
                if not self._has_masks:
                    check_limit(self._limits, "runs", most)
        self._waiting.clear()

    def check_masks(self) -> None:
        """Check the counts of every mask so far."""
        data, limit = self._data, self._limits.runs
        if len(data) <= max(limit, self._masks_checked):
            return
        self._masks_checked = len(data)
        for found in _LISTED_COUNTS.finditer(data):
            check_limit(self._limits, "runs", data.count(b",", *found.span(1)) + 1)
        for found in _COMPRESSED_COUNTS.finditer(data):
            if found.end(1) - found.start(1) > limit:
                others = len(found[1].translate(None, _ENDS_A_COUNT))
                check_limit(self._limits, "runs", found.end(1) - found.start(1) - others)

    def _most_runs(self, marks: bytes) -> int:
        """The runs so far of the longest record that these marks are part of."""
        self._opening += marks[: 4096 - len(self._opening)]
        codes = np.frombuffer(marks, np.uint8)
        places = np.flatnonzero(codes != ord(","))
        brackets = codes[places]
        steps, is_square = _STEPS[brackets], brackets < ord("{")
        lists = self._lists + np.cumsum(steps * is_square)
        objects = self._objects + np.cumsum(steps * ~is_square)
        at_top, opens_second = lists + objects == 0, (steps > 0) & (lists + objects == 2)
        in_top_list = np.where(is_square, objects == 0, lists == 1)

        # Runs as two lists: {"symbols": [...], "lengths": [...]}
        commas = np.diff(places, prepend=-1 - self._commas, append=len(codes)) - 1
        in_field = np.append(self._in_field, opens_second & is_square & ~in_top_list)
        self._commas, self._in_field = int(commas[-1]), bool(in_field[-1])
        most = int(commas[in_field].max(initial=0)) + 1
        if not len(brackets):
            return most
        self._lists, self._objects = int(lists[-1]), int(objects[-1])

        # Runs as the entries of one list.
        entries = _between(at_top, opens_second & in_top_list, self._entries)
        self._entries = int(entries[-1])

        # Runs as JSON Lines, unless each line is a whole text.
        self._values += int(np.count_nonzero(at_top))
        lines = self._values if _ONE_RUN.match(self._opening) else 0
        return max(most, int(entries.max()), lines)


def _between(is_end: Array, is_counted: Array, before: int) -> Array:
    """How many are counted up to each end, and after the last. The first has `before` more."""
    totals = before + np.cumsum(is_counted)
    return np.diff(totals[is_end], prepend=0, append=totals[-1])
