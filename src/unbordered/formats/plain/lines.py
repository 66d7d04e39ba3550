"""`lines`: a record for each line, empty ones too."""

from collections.abc import Iterator

from unbordered.formats.source import Source
from unbordered.records import Record


def read(source: Source) -> Iterator[Record]:
    """Records named FILE:LINE."""
    for number, line in source.lines():
        yield Record(f"{source.name}:{number}", line)
