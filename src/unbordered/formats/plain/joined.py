"""`joined`: one word that is wrapped over lines. All white space is left out."""

from collections.abc import Iterator

from unbordered.formats.source import Source
from unbordered.records import Record


def read(source: Source) -> Iterator[Record]:
    """One record."""
    pieces = ("".join(piece.decode().split()).encode() for piece in source.limited(source.utf8()))
    yield Record(source.name, source.whole(pieces).decode())
