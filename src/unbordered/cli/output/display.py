"""Lists and marks as people read them."""

import unicodedata
from collections.abc import Sequence

from unbordered.notation.escaping import printable
from unbordered.runs import Runs, Text

_MARKED = 72


def listed(items: Sequence[object], count: int) -> str:
    """The first few of `count` items."""
    return ", ".join([*map(str, items), *["..."] * (count > len(items))])


def width(text: str) -> int:
    """The columns that printable text takes in a terminal."""
    return sum(
        0 if unicodedata.combining(x) else 2 if unicodedata.east_asian_width(x) in "WF" else 1
        for x in text
    )


def marked(text: Text, size: int, starts: Sequence[int], length: int) -> list[str]:
    """A short string, and a line under it for each of these factors; nothing for other texts."""
    string = Runs.encode(text).decode() if 0 < size <= _MARKED else None
    if not isinstance(string, str):
        return []
    widths = [width(printable(x)) for x in string]
    marks = [" " * sum(widths[:at]) + "^" * sum(widths[at : at + length]) for at in starts]
    return [printable(string), *marks]
