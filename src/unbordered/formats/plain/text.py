"""`text`: the file's characters, less one final line end."""

import re
from collections.abc import Iterator

from unbordered.formats.preview import Preview
from unbordered.formats.prose import refuse_unless_prose
from unbordered.formats.source import Source
from unbordered.records import Record

_NO_SPACE = re.compile(r"\S")


def read(source: Source) -> Iterator[Record]:
    """One record."""
    if source.options.format is None:
        yield Record(source.name, _word_or_prose(source))
    else:
        yield Record(source.name, source.text(lone_cr_ends_line=False))


def _word_or_prose(source: Source) -> str:
    """With no format named, the white space around a single line is no part of it."""
    text = source.text(lone_cr_ends_line=True)
    if not _has_several_lines(text):
        return text.strip()
    if len(Preview(source).lines) < 3:  # Long lines hide the next ones from `detect`.
        refuse_unless_prose(text)
    source.notice("read as one text, line ends included; --input text silences this")
    return text


def _has_several_lines(text: str) -> bool:
    first = _NO_SPACE.search(text)
    end = text.find("\n", first.start()) if first else -1
    return end >= 0 and bool(_NO_SPACE.search(text, end))
