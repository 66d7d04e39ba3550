"""Judges from the file alone which delimiters fit a table, and which is the likeliest."""

import re
from collections.abc import Callable
from functools import partial

from unbordered.errors import InputError
from unbordered.formats.tables.sample import Row, Sample
from unbordered.formats.tables.shape import Shape
from unbordered.formats.wording import DELIMITERS, split_at

#: A first cell that is cut from a log's line: at its milliseconds, in its message, or in quotes.
_CUT_AT_MILLISECONDS = re.compile(r"[^,]*[0-9]:[0-9]{2}:[0-9]{2},[0-9]{3}[\]\s]")
_CUT_IN_MESSAGE = re.compile(
    r'[0-9]:[0-9]{2}.* [^\sa-z]*+[a-z]{3}|^(?=.* ")[^"]*+(?:"[^"]*+"[^"]*+)*+"'
)
_DIVIDING_COMMA = re.compile(r"(?<![0-9]),|,(?![0-9])")
_INNER_DECIMAL = re.compile(r"\S ++-?[0-9]++,[0-9]++ ++\S")
#: A blank that is more than padding, as in `a, 3`, or the gap before a time of day.
_DIVIDING_BLANK = re.compile(r"[^\s,;|] ++(?!(?<=[0-9] )[0-9]{1,2}:[0-9]{2})[^\s,;|]")


def flag_for(delimiter: str) -> str:
    """What a user types to name this delimiter."""
    return "--delimiter tab" if delimiter == "\t" else f"--delimiter '{delimiter}'"


def shapes(sample: Sample) -> list[Shape]:
    """The shape under each delimiter, the likeliest first. If none divides, that is the tab."""
    found = [Shape(sample.body(delimiter), delimiter) for delimiter in sample.delimiters]
    return sorted(found, key=partial(_rank, by_blanks=_by_blanks(found)), reverse=True)


def chosen_shape(ranked: list[Shape]) -> Shape:
    """The first of `shapes`. Refuses if another delimiter is as likely."""
    best, *others = ranked
    for other in others:
        if _is_rival(other, best, _by_blanks(ranked)):
            raise InputError(
                f"the rows can be {split_at(best.delimiter)} or {split_at(other.delimiter)}; "
                f"choose {flag_for(best.delimiter)} or {flag_for(other.delimiter)}"
            )
    return best


def check_has_column(sample: Sample, shape: Shape, column: int) -> None:
    """Refuse a column, from 0, that most rows lack."""
    if not shape.rows or column < shape.width:
        return
    number = str(column + 1)
    cause = (
        f"there is no column {number}: {split_at(shape.delimiter)}, most rows have {shape.width}"
    )
    top = next(row.cells for row in shape.rows if len(row.cells) == shape.width)
    if number in top:
        cause += f"; for the one headed {number}, use --column {top.index(number) + 1}"
    raise InputError(cause + other_delimiter(sample, lambda shape: column < shape.width))


def other_delimiter(sample: Sample, has_column: Callable[[Shape], bool]) -> str:
    """The end of a refusal, if the rows have the column under some delimiter."""
    for delimiter in DELIMITERS:
        if has_column(Shape(sample.rows(delimiter), delimiter)):
            return f"; it is there with {flag_for(delimiter)}"
    return ""


def is_even(shape: Shape) -> bool:
    """Whether nearly all rows have one width, of several cells."""
    return shape.width > 1 and _nearly_all(shape.rows, lambda row: len(row.cells) == shape.width)


def _by_blanks(found: list[Shape]) -> Shape:
    return next((shape for shape in found if shape.delimiter == " "), Shape([], " "))


def _rank(shape: Shape, by_blanks: Shape) -> tuple[int, ...]:
    if shape.width < 2:
        return (0,)
    is_mark = shape.delimiter != " "
    if is_mark:
        divides = not _is_inside_cells(shape, by_blanks)
    else:
        divides = not _nearly_all(shape.rows[1:] or shape.rows, lambda row: not _has_blank(row))
    usual_rows = sum(len(row.cells) == shape.width for row in shape.rows)
    is_tab = shape.delimiter == "\t"
    return 1, divides, is_mark and is_even(shape), is_tab, usual_rows, is_mark, _is_sure(shape)


def _is_rival(other: Shape, best: Shape, by_blanks: Shape) -> bool:
    """Whether `other` gives other cells, and nothing but the order of trial speaks against it."""
    rank, best_rank = _rank(other, by_blanks), _rank(best, by_blanks)
    is_same = [row.cells for row in other.rows] == [row.cells for row in best.rows]
    if rank[:2] < best_rank[:2] or best.delimiter == "\t" or is_same:
        return False
    if other is by_blanks:
        return not (is_even(best) and _is_sure(best)) and all(map(_has_blank, other.rows))
    return rank == best_rank and is_even(other) and _is_sure(other)


def _is_sure(shape: Shape) -> bool:
    """A comma that only ever stands between digits may be a decimal mark."""
    return shape.delimiter != "," or any(_DIVIDING_COMMA.search(row.text) for row in shape.rows)


def _is_inside_cells(shape: Shape, by_blanks: Shape) -> bool:
    """Whether a mark seems to be part of the cells, and not what divides them."""
    rows = shape.rows
    if (
        shape.delimiter != "\t"
        and _is_cut_from_log(rows[0])
        and _nearly_all(rows, _is_cut_from_log)
    ):
        return True
    if by_blanks.width < 2 or not all(map(_has_blank, by_blanks.rows)):
        return not _nearly_all(rows, lambda row: len(row.cells) > 1)
    unsplit = len(by_blanks.rows) - sum(len(row.cells) > 1 for row in rows)
    if 5 * (unsplit - 1) > len(rows):  # Where blanks would do as well, one row may be a title.
        return True
    is_headed_by_blanks = (
        unsplit == 1 and by_blanks.is_even and by_blanks.rows[0].filled == by_blanks.width
    )
    is_decimal_mark = all(_INNER_DECIMAL.search(row.text) for row in rows)
    return shape.delimiter == "," and (
        is_decimal_mark or (is_headed_by_blanks and not _is_sure(shape))
    )


def _is_cut_from_log(row: Row) -> bool:
    first, time = row.cells[0], _CUT_AT_MILLISECONDS.match(row.text)
    if time and ("," not in first or len(first) > time.end()):
        return True
    return bool(_CUT_IN_MESSAGE.search(first[:1000]))


def _has_blank(row: Row) -> bool:
    return bool(_DIVIDING_BLANK.search(row.text))


def _nearly_all(rows: list[Row], holds: Callable[[Row], bool]) -> bool:
    return 5 * sum(map(holds, rows)) >= 4 * len(rows)
