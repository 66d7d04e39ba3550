"""`runs`: run text, over as many lines as it likes."""

from collections.abc import Iterator

from unbordered.formats.source import Source
from unbordered.notation.parsing import parse_runs
from unbordered.records import Record
from unbordered.runs import Runs


def read(source: Source) -> Iterator[Record]:
    """One record."""
    symbols, lengths = parse_runs(source.whole(source.utf8()).decode(), source.options.limits)
    yield Record(source.name, Runs(symbols=symbols, lengths=lengths))
