"""Finds the column that a header names, and refuses if the rows do not line up with that header."""

import re
from bisect import bisect_right
from collections.abc import Iterator
from functools import cache
from itertools import pairwise

from unbordered.errors import InputError, quoted
from unbordered.formats.cells import Quoted, is_comment
from unbordered.formats.runs.delimiters import flag_for, ranked, split_at
from unbordered.formats.runs.layout import Layout
from unbordered.formats.runs.sample import SAMPLE, Row, Sample, usual_width
from unbordered.formats.source import Source

_TIME_STAMP = re.compile(
    r"""\[? (?:(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun)\ )?
    (?:[A-Z][a-z]{2}\ [0-9]{1,2}\ | [0-9]{1,4}[-/.][0-9A-Za-z]{1,3}[-/.][0-9]{1,4}[ T:])?
    [0-9]{1,2}:[0-9]{2}\S*+ (?:\ (?:[AP]M|UTC|GMT|[-+][0-9]{4})\]?(?!\S))?""",
    re.VERBOSE,
)
_MOST_STAMP_WORDS = 5
_CLOCK_HEADING = re.compile(r"time|hour|clock|zone|^t$|^tz$", re.IGNORECASE)
_FREE_TEXT_HEADING = re.compile(
    r"(message|msg|text|desc|description|comment|note|remark|detail|reason|event|info|"
    r"command|cmd|arg|title|path|rest)s?",
    re.IGNORECASE,
)
_DIGIT = re.compile("[0-9]")


def by_name(source: Source, sample: Sample, wanted: str) -> Layout:
    """The layout for the column with this heading.

    A less likely delimiter is tried only if the likeliest gives no header that fits.
    """
    delimiters = ranked(sample)
    faults = []
    for delimiter in delimiters:
        for header, body in _headers(sample, delimiter, wanted):
            try:
                layout = _lined_up(delimiter, header, body, wanted)
            except InputError as fault:
                faults.append(fault)
                break
            is_whole_line = layout.width == 1
            if delimiter != delimiters[0] and not (is_whole_line and delimiters[0] == " "):
                taken = "taken whole" if is_whole_line else split_at(delimiter)
                source.notice(
                    f"the rows were {taken} to fit the header, but seem to be "
                    f"{split_at(delimiters[0])}; {flag_for(delimiter)} silences this"
                )
            return layout
    if faults:
        raise faults[0]
    raise InputError(f"no header has the column {quoted(wanted)}; give its number, from 1")


def _headings(row: Row) -> list[str]:
    """The cells of a header. If it is written as a comment, the # is not one of them."""
    is_lone_mark = row.cells[0] == "#" and is_comment(row.text)
    return [cell.lstrip("# ") for cell in row.cells[is_lone_mark:]]


def _headers(sample: Sample, delimiter: str, wanted: str) -> Iterator[tuple[Row, list[Row]]]:
    """Each row that could be the header, with the rows below it. Comments come last."""
    rows, sure = sample.rows(delimiter), sample.sure_rows(delimiter)[:SAMPLE]
    named = [row for row in rows if wanted.casefold() in map(str.casefold, _headings(row))]

    @cache
    def width_from(index: int) -> int:
        return usual_width(sure[index:])

    for row in sorted(named, key=lambda row: row.is_marked):
        above = bisect_right(sure, row.first, key=lambda other: other.first)
        extra = width_from(above) - len(_headings(row)) if above < len(sure) else 0
        if extra == 0 or row is rows[0] or (extra > 0 and not row.is_marked):
            yield row, [other for other in sure[above:] if other.cells != row.cells]


def _lined_up(delimiter: str, header: Row, body: list[Row], wanted: str) -> Layout:
    headings = _headings(header)
    if [heading.casefold() for heading in headings].count(wanted.casefold()) > 1:
        raise InputError(
            f"line {header.last}: several columns are named {quoted(wanted)}; give a number"
        )
    names = _column_names(delimiter, header, headings, body)
    columns = [at for at, name in enumerate(names) if name.casefold() == wanted.casefold()]
    if len(columns) > 1:
        raise InputError(
            f"line {header.last}: under {quoted(wanted)} stand the columns {columns[0] + 1} to "
            f"{columns[-1] + 1}; give the number of one"
        )
    column = columns[0]
    ragged = delimiter == " " and _ends_in_free_text(names, column, body)
    for row in body:
        if not ragged and any(map(str.strip, row.cells[len(names) :])):
            raise InputError(
                f"line {row.first}: the row has {len(row.cells)} cells, {split_at(delimiter)}, "
                f"but the header has {len(headings)}; give the column's number, from 1"
            )
    return Layout(delimiter, header.last, column, column, len(names), header, tuple(names), ragged)


def _column_names(delimiter: str, header: Row, headings: list[str], body: list[Row]) -> list[str]:
    """The heading of each cell of a row, in the known layouts whose rows are wider."""
    if not body or any(len(row.cells) <= len(headings) for row in body):
        return headings
    if delimiter == " " and (names := _over_time_stamps(headings, body)) != headings:
        return names
    return ["", *headings] if has_row_labels(header, len(headings), body) else headings


def _over_time_stamps(headings: list[str], body: list[Row]) -> list[str]:
    """The headings, with one repeated for each word of a time such as 2025-03-04 10:00:00."""
    names: list[str] = []
    for heading, following in zip(headings, [*headings[1:], ""], strict=True):
        words = min(_stamp_words(row.cells, len(names)) for row in body)
        names += [heading] * (1 if _CLOCK_HEADING.search(following) else words)
    return names


def _stamp_words(cells: list[str], start: int) -> int:
    words = cells[start : start + _MOST_STAMP_WORDS]
    stamp = None if words and " " in words[0] else _TIME_STAMP.match(" ".join(words))
    return len(stamp[0].split()) if stamp else 1


def has_row_labels(header: Row, headings: int, body: list[Row]) -> bool:
    """Whether each row starts with a label that has no heading, as R and pandas write them."""
    if not body or not all(len(row.cells) == headings + 1 for row in body):
        return False
    if not any(row.cells[-1] for row in body):
        return False  # Each row just ends with a delimiter.
    labels = [row.cells[0] for row in body]
    indent = len(header.text) - len(header.text.lstrip(" "))
    if all(0 <= row.text.find(row.cells[0]) < indent - len(row.cells[0]) for row in body):
        return True
    if all(isinstance(cell, Quoted) for cell in header.cells + labels):
        return len(set(labels)) == len(labels) or labels[0] == "1"
    return headings > 1 and labels[0] == "1" and _count_up(labels)


def _count_up(labels: list[str]) -> bool:
    """Whether these are row numbers: some may be missing, and each joined file starts at 1."""
    if not all(label.isdecimal() and len(label) < 20 for label in labels):
        return False
    return all(one < other or other == 1 for one, other in pairwise(map(int, labels)))


def _ends_in_free_text(names: list[str], column: int, body: list[Row]) -> bool:
    """Whether the extra words of a wide row belong to a later column, such as a log's message."""
    if column == len(names) - 1:
        return False
    if _FREE_TEXT_HEADING.fullmatch(names[-1]):
        return True
    # Else the widths must vary, and no cell so far may be a word, which could be half a name.
    widths = {len(row.cells) for row in body}
    is_all_figures = all(_DIGIT.search(cell) for row in body for cell in row.cells[: column + 1])
    return is_all_figures and (len(widths) > 1 or widths <= {len(names)})
