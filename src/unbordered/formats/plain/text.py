"""`text`: the file's characters, less one final line end."""

from collections.abc import Iterator

from unbordered.formats.source import Source
from unbordered.records import Record


def read(source: Source) -> Iterator[Record]:
    """One record."""
    yield Record(source.name, _characters(source))


def _characters(source: Source) -> str:
    data = source.whole(source.utf8(lone_cr_ends_line=False))
    if data.endswith(b"\n"):
        del data[-1]
    if b"\r" in data and b"\n" not in data:
        source.notice("lines that end in a lone CR keep it as a symbol")
    return data.decode()
