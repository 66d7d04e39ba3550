"""What tells a header from data, since both may fit: whether a row's cells come again below."""

import re
from collections import Counter
from typing import NamedTuple

from unbordered.formats.tables.sample import Row
from unbordered.formats.tables.shape import END_ROWS, FIGURES, MISSING, Shape, is_word, kind

_YEAR = re.compile(r"(?:19|20)[0-9]{2}")
_LETTER = re.compile(r"[^\W\d_]")


class Likeness(NamedTuple):
    """How a row compares with the other rows of the sample. It may be neither header nor data."""

    odd: int  # its new words above figures
    usual: int  # its cells of a kind that their column has
    is_data: bool

    @property
    def is_header(self) -> bool:
        """Whether more speaks for a header than against one."""
        return self.odd > self.usual

    @property
    def is_unlike(self) -> bool:
        """Whether it has words above figures, and nothing that the others have."""
        return self.odd > 0 and self.usual == 0


def likeness(row: Row, shape: Shape) -> Likeness:
    """Hold each cell of a row against its column."""
    rows, cells = shape.uncommented, row.cells[: len(shape.kinds)]
    copies = rows.count(cells)  # These do not count as other rows.
    may_head_joined_files = shape.width > 1 and 5 * (copies - 1) < len(rows) - 1
    if shape.fits(row.cells) and not may_head_joined_files:
        copies = min(copies, 1)
    is_numbering = _is_numbering(cells) and sum(map(_is_numbering, rows[:END_ROWS])) <= copies
    odd = figures = words = 0
    stands_out = False  # It has a new word where all others come more than once.
    for at, cell in enumerate(cells):
        others = shape.kinds[at] - Counter({kind(cell): copies})
        if kind(cell) == MISSING:
            odd += at == 0 and not cell and at in shape.figured  # pandas heads no index.
        elif kind(cell) in FIGURES:
            figures += kind(cell) in others and not is_numbering
        elif kind(cell) in others:
            words += 1
        else:
            values = set(others) - {MISSING}
            odd += at in shape.figured or (bool(values) and values <= set(FIGURES))
            stands_out |= min(others.values(), default=0) > 1
    has_name = is_numbering or any(_LETTER.search(cell) for cell in cells if is_word(cell))
    is_alone = len(rows) == copies and any(kind(cell) in FIGURES for cell in cells)
    is_data = figures > 0 or (words > 0 and not stands_out) or not has_name or is_alone
    return Likeness(odd, figures + words, is_data and not odd)


def _is_numbering(cells: list[str]) -> bool:
    """Whether a row's figures could be headings: years, or 0, 1, 2."""
    figures = [cell for cell in cells if kind(cell) in FIGURES]
    if not figures or figures == cells[:1]:
        return False
    counts = [str(number) for number in range(len(figures) + 1)]
    counts_up = figures in (counts[:-1], counts[1:]) and (len(figures) > 2 or not cells[0])
    return counts_up or all(map(_YEAR.fullmatch, figures))
