"""`uniq`: the output of ``uniq -c``. Each counted line is a symbol, exactly as written."""

import re
from collections.abc import Iterator

from unbordered.errors import InputError, quoted
from unbordered.formats.source import Source
from unbordered.formats.values import RunCollector, at_place
from unbordered.notation.counts import parse_count
from unbordered.records import Record

ROW = re.compile(r"[ \t]*([0-9]+)(?:[ \t](.*))?")


def read(source: Source) -> Iterator[Record]:
    """One record."""
    runs = RunCollector(source.options.limits)
    for number, line in source.lines():
        try:
            if row := ROW.fullmatch(line):
                runs.add(row[2] or "", parse_count(row[1], source.options.limits))
            elif line.strip():
                raise InputError(f"{quoted(line)} does not start with a count and a space")
        except InputError as error:
            raise at_place(f"line {number}", error) from None
    yield Record(source.name, runs.runs())
