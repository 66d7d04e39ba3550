"""`bytes`: every byte is a symbol."""

from collections.abc import Iterator

from unbordered.coding import as_symbols
from unbordered.formats.source import Source
from unbordered.records import Record


def read(source: Source) -> Iterator[Record]:
    """One record."""
    yield Record(source.name, as_symbols(source.whole(source.chunks())))
