"""`bedgraph`: each chromosome's values from position 0 to its last interval, with gaps as 0."""

from collections.abc import Hashable, Iterator
from itertools import groupby
from typing import NamedTuple

from unbordered.errors import InputError, quoted
from unbordered.formats.source import Source
from unbordered.formats.values import RunCollector, as_value, at_place
from unbordered.limits import Limits, check_limit
from unbordered.notation.counts import looks_like_count, parse_count
from unbordered.records import Record


class _Interval(NamedTuple):
    start: int
    stop: int
    line: int
    value: Hashable


def read(source: Source) -> Iterator[Record]:
    """A record for each chromosome of each track."""
    limits, seen = source.options.limits, set()
    for key, rows in groupby(_rows(source), lambda row: row[0]):
        intervals: list[_Interval] = []
        for _, interval in rows:
            if key in seen:
                raise InputError(
                    f"line {interval.line}: {quoted(key[1])} comes again, so its earlier record "
                    "was incomplete; sort the file with sort -k1,1 -k2,2n"
                )
            intervals.append(interval)
            if len(intervals) > limits.runs:
                break
        seen.add(key)
        yield _record(key[1], intervals, limits)


def _rows(source: Source) -> Iterator[tuple[tuple[int, str], _Interval]]:
    track, started = 0, False
    for number, line in source.lines():
        cells = line.split()
        if not cells or cells[0] == "browser" or cells[0].startswith("#"):
            continue
        if cells[0] == "track":
            track, started = track + 1, False
        elif started or len(cells) != 4 or any(map(looks_like_count, cells[1:])):
            try:
                yield (track, cells[0]), _interval(cells, number, source.options.limits)
            except InputError as error:
                raise at_place(f"line {number}", error) from None
        started = cells[0] != "track"  # Only a track's first row may name the columns.


def _interval(cells: list[str], line: int, limits: Limits) -> _Interval:
    if len(cells) != 4:
        raise InputError(f"a row has chromosome, start, end and value, not {len(cells)} fields")
    start, stop = parse_count(cells[1], limits, "start"), parse_count(cells[2], limits, "end")
    if stop < start:
        raise InputError(f"the end {stop} is before the start {start}")
    return _Interval(start, stop, line, as_value(cells[3]))


def _record(name: str, intervals: list[_Interval], limits: Limits) -> Record:
    runs = RunCollector(limits)
    for start, stop, line, value in sorted(intervals):
        try:
            check_limit(limits, "runs", len(intervals))
            if start < runs.total:
                raise InputError(f"the interval {start} to {stop} overlaps another")
            if start > runs.total:
                runs.add(0, start - runs.total)
            runs.add(value, stop - start)
        except InputError as error:
            raise at_place(f"line {line}", error) from None
    return Record(name, runs.runs())
