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
    return data.decode()
