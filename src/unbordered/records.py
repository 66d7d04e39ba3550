"""`Record`: a text with the name that its file gives it."""

from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from unbordered.runs import Text


class Record(NamedTuple):
    """A text and its name."""

    name: str
    text: "Text"
