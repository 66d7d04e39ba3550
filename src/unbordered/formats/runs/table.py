"""`table`: CSV or TSV with a row for each run."""

import re
from collections.abc import Hashable, Iterator
from itertools import chain, islice

from unbordered.errors import InputError, quoted
from unbordered.formats.runs.table_layout import SAMPLE, Layout, find_layout, rows
from unbordered.formats.source import Source
from unbordered.formats.values import RunCollector, as_value, at_place
from unbordered.limits import Limits
from unbordered.notation.counts import parse_count
from unbordered.records import Record

_DECIMAL_COMMA = re.compile(r"[-+]?[0-9]+,[0-9]+([eE][-+]?[0-9]+)?")
_TOTAL = re.compile(r"((grand|sub) ?)?(totals?|sum):?", re.IGNORECASE)


def read(source: Source) -> Iterator[Record]:
    """One record."""
    lines = (line for _, line in source.lines())
    sample = list(islice(lines, SAMPLE))
    runs = RunCollector(source.options.limits)
    if len(sample) < SAMPLE and not "".join(sample).strip():
        yield Record(source.name, runs.runs())
        return
    layout = find_layout(sample, source.options.columns)
    _tell(source, layout, sample)
    first_of_kind: dict[bool, tuple[int, str]] = {}
    for line, cells in rows(
        chain([""] * layout.skip, sample[layout.skip :], lines), layout.delimiter
    ):
        try:
            symbol, length = _run(cells, layout, source.options.limits)
            if length == runs.total and isinstance(symbol, str) and _TOTAL.fullmatch(symbol):
                raise InputError("this row is a total, not a run; remove it")
            runs.add(symbol, length)
            first_of_kind.setdefault(isinstance(symbol, str), (line, cells[layout.symbol]))
        except InputError as error:
            raise at_place(f"line {line}", error) from None
    if len(first_of_kind) > 1 and len(first_of_kind[True][1]) > 1:
        line, word = first_of_kind[True]
        source.notice(f"line {line}: among numbers, {quoted(word)} is a symbol of its own")
    yield Record(source.name, runs.runs())


def _tell(source: Source, layout: Layout, sample: list[str]) -> None:
    """Give notice of the columns and lines that are not read, unless they are plainly a title."""
    used = layout.symbol, layout.length
    others = [name for at, name in enumerate(layout.header) if at not in used and name.strip()]
    if others and not source.options.columns:
        source.notice(f"columns not read: {', '.join(map(quoted, others))}")
    if sum(map(bool, sample[: layout.skip])) > 4:
        source.notice(f"the runs start after line {layout.skip}")


def _run(cells: list[str], layout: Layout, limits: Limits) -> tuple[Hashable, int]:
    if any(map(str.strip, cells[layout.width :])):
        raise InputError(
            f"the row has {len(cells)} cells, not {layout.width}; quote a cell that has "
            f"{layout.delimiter!r} in it"
        )
    if max(layout.symbol, layout.length) >= len(cells) or not cells[layout.symbol]:
        raise InputError("the row lacks its symbol or its length")
    symbol, length = cells[layout.symbol], cells[layout.length]
    if layout.delimiter == ";" and _DECIMAL_COMMA.fullmatch(length):
        length = length.replace(",", ".")  # Where semicolons divide cells, commas are decimal.
    if layout.delimiter == ";" and _DECIMAL_COMMA.fullmatch(symbol):
        symbol = symbol.replace(",", ".")
    return as_value(symbol), parse_count(length, limits)
