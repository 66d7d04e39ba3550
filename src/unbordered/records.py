"""`Record`: a text with the name that its file gives it."""

from typing import Any, NamedTuple


class Record(NamedTuple):
    """A text and its name."""

    name: str
    text: Any  # a str, bytes, an array, a list or a `Runs`
