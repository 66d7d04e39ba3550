"""`Record`: a text with the name that its file gives it."""

from typing import Any, NamedTuple

_SHOWN = 30  # symbols at each end of a long text


class Record(NamedTuple):
    """A text and its name."""

    name: str
    text: Any  # a str, bytes, an array, a list or a `Runs`

    def __repr__(self) -> str:
        text = self.text
        if isinstance(text, str | bytes | bytearray | list | tuple) and len(text) > 3 * _SHOWN:
            shown = f"<{len(text):,} symbols: {text[:_SHOWN]!r}...{text[-_SHOWN:]!r}>"
        else:  # Arrays and runs abridge themselves.
            shown = repr(text)
        return f"Record(name={self.name!r}, text={shown})"
