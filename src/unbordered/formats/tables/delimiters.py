"""Judges from the file alone which delimiters fit a table, and which is the likeliest."""

import re
from collections.abc import Callable
from itertools import dropwhile
from typing import NamedTuple

from unbordered.errors import InputError
from unbordered.formats.tables.sample import MOST_TITLE_ROWS, Row, Sample, usual_width
from unbordered.formats.wording import DELIMITERS, split_at

_MILLISECONDS = re.compile(r"[^,]*[0-9]:[0-9]{2}:[0-9]{2},[0-9]{3}[\]\s]")
_CLOCK = re.compile(r"[0-9]:[0-9]{2}")
_WORD = re.compile(r" [^\sa-z]*+[a-z]{3}")
_DIVIDING_COMMA = re.compile(r"(?<![0-9]),|,(?![0-9])")
_INNER_DECIMAL = re.compile(r"\S ++-?[0-9]++,[0-9]++ ++\S")
_BEFORE_CLOCK = re.compile(r"(?<=[0-9]) (?=[0-9]{1,2}:[0-9]{2})")
_DIVIDING_BLANK = re.compile(r"[^\s,;|] ++[^\s,;|]")


class _Fit(NamedTuple):
    """How well a delimiter divides the sample. Of two fits, the greater is the likelier."""

    splits: bool  # The usual row has several cells.
    is_plausible: bool  # Nothing shows that the delimiter is only padding, or part of a cell.
    is_even_mark: bool  # It is a mark, and nearly all rows have the usual width.
    usual_rows: int
    is_tab: bool
    is_mark: bool
    divides: bool  # It is no comma that only ever stands between digits.
    width: int


_NO_FIT = _Fit(False, False, False, 0, False, False, False, 0)


def flag_for(delimiter: str) -> str:
    """What a user types to name this delimiter."""
    return "--delimiter tab" if delimiter == "\t" else f"--delimiter '{delimiter}'"


def ranked(sample: Sample) -> list[str]:
    """The delimiters, the likeliest first. If none splits the rows, that is the tab."""
    if sample.delimiter:
        return [sample.delimiter]
    return sorted(DELIMITERS, key=lambda delimiter: _fit(sample, delimiter), reverse=True)


def choose_delimiter(sample: Sample) -> str:
    """The likeliest delimiter. Refuses if another is as likely."""
    best, *others = ranked(sample)
    for other in others:
        if _is_rival(sample, other, best):
            raise InputError(
                f"the rows can be {split_at(best)} or {split_at(other)}; "
                f"choose {flag_for(best)} or {flag_for(other)}"
            )
    return best


def even_rows(sample: Sample, delimiter: str) -> list[Row]:
    """The rows below any title, if nearly all have one width of several cells; or else none."""
    rows = _below_title(sample.table_rows(delimiter))
    width = usual_width(rows)
    return rows if width > 1 and _nearly_all(rows, lambda row: len(row.cells) == width) else []


def _is_rival(sample: Sample, other: str, best: str) -> bool:
    """Whether `other` gives other cells, and nothing but the order of trial speaks against it."""
    fit, best_fit = _fit(sample, other), _fit(sample, best)
    if not fit.splits or fit.is_plausible < best_fit.is_plausible or best == "\t":
        return False
    rows = sample.table_rows(other)
    if [row.cells for row in rows] == [row.cells for row in sample.table_rows(best)]:
        return False
    if other == " ":  # A comma between digits may be a decimal mark.
        is_sure = best_fit.is_even_mark and best_fit.divides
        return not is_sure and all(map(_has_dividing_blank, rows))
    return fit.is_even_mark and fit.divides and fit.usual_rows >= best_fit.usual_rows


def _fit(sample: Sample, delimiter: str) -> _Fit:
    rows = sample.table_rows(delimiter)
    is_mark = delimiter != " "
    body = _below_title(rows) if is_mark else rows
    width = usual_width(body)
    if width < 2 or 4 * sample.bad_quotes(delimiter) > max(len(rows), 4):
        return _NO_FIT
    if is_mark:
        is_plausible = not _is_inside_cells(sample, delimiter, body)
    else:
        is_plausible = not _nearly_all(rows[1:] or rows, lambda row: not _has_dividing_blank(row))
    return _Fit(
        splits=True,
        is_plausible=is_plausible,
        is_even_mark=is_mark and _nearly_all(rows, lambda row: len(row.cells) == width),
        usual_rows=sum(len(row.cells) == width for row in rows),
        is_tab=delimiter == "\t",
        is_mark=is_mark,
        divides=delimiter != "," or any(_DIVIDING_COMMA.search(row.text) for row in rows),
        width=width,
    )


def _nearly_all(rows: list[Row], holds: Callable[[Row], bool]) -> bool:
    return 5 * sum(map(holds, rows)) >= 4 * len(rows)


def _is_split(row: Row) -> bool:
    return len(row.cells) > 1


def _below_title(rows: list[Row]) -> list[Row]:
    """The rows without a few at the top that are not split.

    Those look less like data than rows that are, so a title may have twice as many of them.
    """
    body = list(dropwhile(lambda row: len(row.cells) == 1, rows))
    has_title = len(body) > 1 and len(rows) - len(body) <= 2 * MOST_TITLE_ROWS
    return body if has_title and all(map(_is_split, body)) else rows


def _has_dividing_blank(row: Row) -> bool:
    """Whether some blank is more than padding, as in `a, 3`, or the gap before a time of day."""
    return bool(_DIVIDING_BLANK.search(_BEFORE_CLOCK.sub("", row.text)))


def _is_inside_cells(sample: Sample, mark: str, body: list[Row]) -> bool:
    """Whether a mark seems to be part of the cells, and not what divides them."""
    by_blanks = sample.table_rows(" ")
    blanks_fit = _fit(sample, " ").splits and all(map(_has_dividing_blank, by_blanks))
    # Where blanks would do as well, only the first row is excused as a title.
    judged = sample.table_rows(mark)[1:] if blanks_fit else body
    if not _nearly_all(judged, _is_split):
        return True
    if mark == "\t":  # Cells hardly ever hold a tab.
        return False
    if _is_log_line(body[0]) and _nearly_all(body, _is_log_line):
        return True
    is_decimal_mark = mark == "," and all(_INNER_DECIMAL.search(row.text) for row in body)
    return blanks_fit and (is_decimal_mark or _is_headed_by_words(by_blanks, body[0]))


def _is_headed_by_words(by_blanks: list[Row], first: Row) -> bool:
    """Whether a header such as `t x` stands right above rows such as `1 2,5`, from `first` on."""
    above = [row for row in by_blanks if row.last == first.first - 1]
    widths = [len(row.cells) for row in by_blanks if row.first >= first.first]
    if not (above and widths and any(map(str.isdigit, first.text))):
        return False
    return len(above[0].cells) == min(widths)


def _is_log_line(row: Row) -> bool:
    """Whether a mark has cut a log's line: in its time, in its message, or inside quotes."""
    first = row.cells[0]
    time = _MILLISECONDS.match(row.text)
    if time and ("," not in first or len(first) > time.end()):
        return True
    clock = _CLOCK.search(first)
    if clock and _WORD.search(first, clock.end()):
        return True
    return ' "' in first and first.count('"') % 2 == 1
