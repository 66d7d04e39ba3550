"""Finds the header that has some names, and which heading stands over each cell of a row."""

import re
from collections.abc import Callable, Iterator

from unbordered.formats.tables.delimiters import shapes
from unbordered.formats.tables.sample import Row, Sample
from unbordered.formats.tables.shape import TIME, Shape, kind
from unbordered.formats.tables.top import has_row_labels

_MOST_TRIED = _MOST_TIME_WORDS = 5
_CLOCK_END = re.compile(r"[0-9]:[0-9]{2}\S*+(?: (?:[AP]M|UTC|GMT|[-+][0-9]{4})\]?)?$")
_CLOCK_HEADING = re.compile(r"time|hour|clock|zone|^t$|^tz$", re.IGNORECASE)


def named_headers(
    sample: Sample, has_names: Callable[[list[str]], object]
) -> Iterator[tuple[Row, Shape]]:
    """Under each delimiter in turn, the first header with those names, and the shape below it.

    A title or a comment may have the names too, so a header must be about as wide as the rows.
    """
    for rank, delimiter in enumerate(shape.delimiter for shape in shapes(sample)):
        rows, end = sample.rows(delimiter), sample.header_end(delimiter)
        heads = rows if sample.header_rows is None else [x for x in rows if x.last <= end]
        named = [row for row in heads if has_names([*row.cells, row.cells[0].lstrip("# ")])]
        for row in sorted(named, key=lambda row: row.is_marked)[:_MOST_TRIED]:
            below = [x for x in rows if x.first > max(row.last, end) and x.text != row.text]
            shape = Shape(below or rows, delimiter)
            if row.is_marked and delimiter == " " and len(row.cells) == shape.width + 1:
                row = row._replace(cells=row.cells[1:])  # As in `# n value` or `#Fields: n value`.
            extra = shape.width - len(row.cells)
            is_top = rank == 0 and row.first == rows[0].first
            if extra == 0 or (not row.is_marked and (extra > 0 or is_top)):
                yield row, shape
                break


def headings(header: Row, shape: Shape) -> list[str]:
    """The heading of each cell of a row, also in the known layouts whose rows are wider."""
    names = [header.cells[0].lstrip("# ") or header.cells[0], *header.cells[1:]]
    labelled = ["", *names] if has_row_labels(header, shape.rows) else names
    if shape.delimiter != " " or any(len(row.cells) <= len(names) for row in shape.middle):
        return labelled
    # A heading is repeated for each word of a time such as 2025-03-04 10:00:00.
    over_times: list[str] = []
    for name, following in zip(names, [*names[1:], ""], strict=True):
        words = min(_time_words(row.cells[len(over_times) :]) for row in shape.middle)
        over_times += [name] * (1 if _CLOCK_HEADING.search(following) else words)
    return labelled if over_times == names else over_times


def _time_words(cells: list[str]) -> int:
    """How many of the first cells make up one time; or 1."""
    for count in range(min(len(cells), _MOST_TIME_WORDS), 1, -1):
        if _CLOCK_END.search(time := " ".join(cells[:count])) and kind(time) == TIME:
            return count
    return 1
