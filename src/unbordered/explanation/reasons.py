"""Says why each start has the candidate that it has, in the terms of the paper's Section 4.2.

The method needs neither P_i nor the borders that it avoids, so they are worked out here.
"""

import functools
from typing import NamedTuple

from unbordered.methods.blocks.tables import Block
from unbordered.structures.border_arrays import border_arrays, shortest_borders
from unbordered.structures.run_text import RunText


class Prefix(NamedTuple):
    """P_i: the longest prefix of the text from end_i that occurs in D_k. It is a u b^e_1."""

    length: int
    runs: int  # p
    last_exponent: int  # e_1
    exponents: list[int]  # Gamma, ascending: those of b after each a u in D_k, if p > 1


class Reasons:
    """For one text."""

    def __init__(self, text: RunText) -> None:
        self._text = text
        self._codes, self._keys, self._lengths, self._offsets = (part.tolist() for part in text)
        self.shortest_borders = functools.cache(self._shortest_borders)

    def prefix(self, first: int, block: Block) -> Prefix:
        """P_i, for the start run `first`."""
        codes, lengths = self._codes, self._lengths
        models = range(block.first - block.size, block.last + 1)
        shared = {x: self._shared(first, x, block.last) for x in models if codes[x] == codes[first]}
        runs = max(shared.values(), default=0)
        if runs < 2:
            return Prefix(runs, runs, runs, [])
        exponents = sorted({lengths[x + runs - 1] for x, each in shared.items() if each == runs})
        last = first + runs - 1
        exponent = min(lengths[last], exponents[-1])
        inner = self._offsets[last] - self._offsets[first + 1]
        return Prefix(1 + inner + exponent, runs, exponent, exponents)

    def _shared(self, first: int, model: int, last: int) -> int:
        """The runs that the texts from the ends of two runs of one symbol share, up to `last`."""
        room, whole = last - model, 0
        while whole < room and self._keys[first + whole + 1] == self._keys[model + whole + 1]:
            whole += 1
        in_part = whole < room and self._codes[first + whole + 1] == self._codes[model + whole + 1]
        return 1 + whole + in_part

    def border_length(self, first: int, last: int) -> int:
        """The symbols in the shortest border of the runs `first` to `last`, which have one."""
        runs = self.shortest_borders(first)[last - first]
        if runs == 1:
            return 1
        return self._offsets[first + runs - 1] - self._offsets[first] + self._lengths[last]

    def _shortest_borders(self, first: int) -> list[int]:
        """The rSBord of the text from run `first` on."""
        runs = len(self._codes)
        arrays = border_arrays(runs)
        shortest_borders(self._text, first, runs, arrays)
        return arrays.found[: runs - first].tolist()
