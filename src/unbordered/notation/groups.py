"""Run text with groups, such as ``(ab)^3 c``: measured first, and built only if it fits."""

from collections.abc import Hashable
from dataclasses import dataclass, field

import numpy as np

from unbordered.limits import Limits
from unbordered.runs import Runs, check_size, repeated
from unbordered.texts import as_symbols


@dataclass
class Group:
    """Runs and inner groups in order, with the size of what they stand for."""

    parts: list["tuple[Hashable | Group, int]"] = field(default_factory=list)
    length: int = 0
    runs: int = 0
    first: Hashable = None
    last: Hashable = None

    def add(self, part: "Hashable | Group", times: int) -> None:
        """Append a symbol or a group, so many times over."""
        inner = part if isinstance(part, Group) else Group([], 1, 1, part, part)
        if not times or not inner.length:
            return
        joins = (times - 1) * (inner.first == inner.last) + (
            self.runs > 0 and self.last == inner.first
        )
        self.first = self.first if self.runs else inner.first
        self.runs += times * inner.runs - joins
        self.length, self.last = self.length + times * inner.length, inner.last
        self.parts.append((part, times))

    def build(self, limits: Limits) -> Runs:
        """The text."""
        check_size(self.length, self.runs, limits)
        numbers: dict[Hashable, int] = {}
        coded = self._coded(numbers)
        return Runs(symbols=as_symbols(list(numbers)).take(coded.symbols), lengths=coded.lengths)

    def _coded(self, numbers: dict[Hashable, int]) -> Runs:
        """The text, with a number for each symbol."""
        pieces = [np.zeros((2, 0), np.int64)]
        loose: list[tuple[int, int]] = []
        for part, times in self.parts:
            if not isinstance(part, Group):
                loose.append((numbers.setdefault(part, len(numbers)), times))
                continue
            inner = repeated(part._coded(numbers), times)
            pieces += [
                np.array(loose, np.int64).reshape(-1, 2).T,
                np.array([inner.symbols, inner.lengths]),
            ]
            loose = []
        symbols, lengths = np.concatenate(
            [*pieces, np.array(loose, np.int64).reshape(-1, 2).T], axis=1
        )
        return Runs(symbols=symbols, lengths=lengths)
