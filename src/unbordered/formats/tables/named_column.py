"""Finds the column that a header names, and refuses if the rows do not line up with that header."""

import re
from collections.abc import Iterator

from unbordered.errors import InputError, quoted
from unbordered.formats.comments import is_comment
from unbordered.formats.tables.delimiters import ranked
from unbordered.formats.tables.headers import Header, has_row_labels, headers
from unbordered.formats.tables.layout import Layout
from unbordered.formats.tables.sample import Row, Sample, usual_width
from unbordered.formats.wording import split_at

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


def by_name(sample: Sample, wanted: str) -> Layout:
    """The layout for the column with this heading.

    A less likely delimiter is tried only if the likeliest gives no header that fits.
    """
    faults = []
    for delimiter in ranked(sample):
        for header in _headers(sample, delimiter, wanted):
            try:
                return _lined_up(delimiter, header, wanted)
            except InputError as fault:
                faults.append(fault)
                break
    if faults:
        raise faults[0]
    raise InputError(f"no header has the column {quoted(wanted)}; give its number, from 1")


def _headers(sample: Sample, delimiter: str, wanted: str) -> Iterator[Header]:
    """Those that are at the top, or about as wide as the rows below. Comments come last."""
    name = wanted.casefold()
    found = headers(
        sample, delimiter, lambda cells: any(_bare(x).casefold() == name for x in cells)
    )
    for header in sorted(found, key=lambda header: header.row.is_marked):
        row, headings, _, below = header
        if (len(headings) < len(row.cells)) != (row.cells[0] == "#" and is_comment(row.text)):
            continue  # The # of a plain comment is no heading, and any other is.
        extra = usual_width(below) - len(headings) if below else 0
        if extra == 0 or row is sample.rows(delimiter)[0] or (extra > 0 and not row.is_marked):
            yield header


def _bare(heading: str) -> str:
    return heading.lstrip("# ")


def _lined_up(delimiter: str, found: Header, wanted: str) -> Layout:
    header, headings, body = found.row, list(map(_bare, found.headings)), found.body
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
