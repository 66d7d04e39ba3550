"""Lists and marks as people read them."""

from collections.abc import Sequence

from unbordered.notation.escaping import printable
from unbordered.runs import Runs, Text

_MARKED = 72


def listed(items: Sequence[object], count: int) -> str:
    """The first few of `count` items."""
    return ", ".join([*map(str, items), *["..."] * (count > len(items))])


def width(text: str) -> int:
    """The columns that printable text takes in a terminal."""
    if text.isascii():  # Most calls need not wait for the import.
        return len(text)
    from wcwidth import wcswidth

    return wcswidth(text)


def marked(text: Text, size: int, starts: Sequence[int], length: int) -> list[str]:
    """A short string, and a line under it for each of these factors; nothing for other texts."""
    string = Runs.encode(text).decode() if 0 < size <= _MARKED else None
    if not isinstance(string, str):
        return []
    columns = [width(printable(string[:at])) for at in range(len(string) + 1)]
    marks = [" " * columns[at] + "^" * (columns[at + length] - columns[at]) for at in starts]
    return [printable(string), *marks]
