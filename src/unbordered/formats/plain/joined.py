"""`joined`: one word that is wrapped over lines. All white space is left out."""

from collections.abc import Iterator

from unbordered.formats.source import Source
from unbordered.limits import check_limit
from unbordered.records import Record


def read(source: Source) -> Iterator[Record]:
    """One record."""
    yield Record(source.name, source.whole(_without_space(source)).decode())


def _without_space(source: Source) -> Iterator[bytes]:
    """The white space counts against the limit on size all the same."""
    size = 0
    for piece in source.utf8():
        size += len(piece)
        check_limit(source.options.limits, "size", size)
        yield "".join(piece.decode().split()).encode()
