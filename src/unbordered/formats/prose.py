"""Tells a word or prose, whose characters are the symbols, from data that no reader has claimed."""

import re
from itertools import islice

from unbordered.errors import InputError
from unbordered.formats.scanning.rows import Line
from unbordered.formats.tables.delimiters import is_even
from unbordered.formats.tables.sample import SAMPLE, Row, Sample
from unbordered.formats.tables.shape import TIME, Shape, are_figures, columns_of
from unbordered.formats.wording import DELIMITERS

FOR_LINES = "--input joined reads one wrapped word, and --input lines one text a line"

_LINE = re.compile(r"(\S.{0,2000}).*+")
_ITEM_NUMBER = re.compile(r"^[0-9]++[.)] ")
_MOST_TITLE_LINES = 5
#: A note beside a word, as some programming language would mark it.
_NOTE = re.compile(r"(?:#++|;|//|%) *+[^\W\d]")
#: A mark that ends a clause, also in scripts that put no space after it.
_PUNCTUATION = re.compile(r"""[^\W\d_A-Z]{2}[.,;:!?]["')]*+(?:\s|$)|[\u3001\u3002\uff0c]""")
_ALIGNED = re.compile(
    r"(?<!\S)(?![-.]++(?!\S))(?:[-.ACGTUN]{4,}|[-.acgtun]{8,}|[-.A-Z]{16,})(?!\S)"
)
_DIVIDED = (
    re.compile(r"[^\s,]([\s,])[\s,]*+[^\s,](?:[\s,]++[^\s,])*+,?"),  # a b a
    re.compile(r"[^\W_] ?([^\w\s]{1,2}+|_) ?[^\W_](?: ?\1 ?[^\W_])++ ?\1?"),  # a-b-a
    re.compile(r"""[-+\w.'"]++([,;|\t])[-+\w.'"]++(?:\1[-+\w.'"]++)++\1?"""),  # up,down,up
)


def refuse_unless_word(line: str, is_cut: bool) -> None:
    """Refuse a line that is a word with a comment, or has spaces or signs between its symbols.

    If it `is_cut`, the input goes on, and may have more lines.
    """
    word, *rest = line.split(None, 1)
    if rest and _NOTE.match(rest[0]) and _has_few_symbols(word):
        raise InputError("this looks like a word with a comment; remove that, or use --input text")
    for pattern in _DIVIDED:
        if found := pattern.fullmatch(line):
            sign = found[1]
            first = "" if sign.isspace() or sign == "," else f"put spaces for {sign!r} and "
            choice = f"{first}choose --input tokens or --input text"
            or_table = "; if this long line is a table's header, use --input table" * is_cut
            raise InputError(f"this can be read in two ways; {choice}{or_table}")


def refuse_unless_prose(text: str) -> None:
    """Refuse several lines that are a wrapped word, a word with notes, an alignment or a table."""
    lines = [found[1].rstrip() for found in islice(_LINE.finditer(text), SAMPLE)]
    if len(lines) > 1 and (cause := _other_reading(lines)):
        raise InputError(f"{cause}; for every character use --input text")


def _other_reading(lines: list[str]) -> str | None:
    body = [line for line in lines if not _NOTE.match(line)]
    words = [line for line in body if _is_word(line)]
    notes = "this looks like a word with a title or a comment; remove that, or use --input lines"
    if _is_table(body):
        return (
            "this looks like a table; use --column NAME|NUMBER for one column as a sequence, "
            "or --columns SYMBOL,LENGTH for runs"
        )
    if body and (words == body or _is_in_blocks(body)):
        if body != lines:
            return notes
        return f"this can be read in several ways: {FOR_LINES}, and --column 1 a symbol a line"
    if sum(map(_has_sequence, body)) >= max(2, len(body) / 5):
        return "this looks like an alignment that has no reader; convert it to FASTA"
    if len(body) - len(words) <= _MOST_TITLE_LINES and any(map(_has_few_symbols, words)):
        return notes
    return None


def _is_word(line: str) -> bool:
    return len(line.split()) == 1 and not _PUNCTUATION.search(line)


def _is_in_blocks(lines: list[str]) -> bool:
    """Whether blanks come at even steps, as in sequences that are printed in tens."""
    *blocks, last = " ".join(lines).split()
    is_even = len(blocks) > 1 and {len(block) for block in blocks} == {len(blocks[0])}
    return is_even and len(last) <= len(blocks[0]) and all(map(_is_word, blocks))


def _has_sequence(line: str) -> bool:
    return bool(_ALIGNED.search(line)) and not _PUNCTUATION.search(line)


def _has_few_symbols(word: str) -> bool:
    """Whether it has fewer than a word of any language would."""
    return word.isalnum() and 2 * len(set(word)) < len(word)


def _is_table(lines: list[str]) -> bool:
    """Whether the lines have a column of numbers or times; or even rows, and no sentences."""
    sample = Sample([Line(at, _ITEM_NUMBER.sub("", text)) for at, text in enumerate(lines, 1)])
    for delimiter in DELIMITERS:
        shape = Shape(sample.rows(delimiter), delimiter)
        split = [row for row in sample.rows(delimiter)[1:] if len(row.cells) > 1]
        fitting = [row for row in split if shape.fits(row.cells)]
        if len(fitting) > 1 and _has_figures(shape, fitting):
            return True
        rows = shape.rows if is_even(shape) else []
        cells = [cell for row in rows for cell in row.cells]
        if delimiter == " ":
            if len(rows) > 2 and not any(map(_PUNCTUATION.search, cells)):
                return not _is_in_blocks(lines)
        elif len(rows) > 1 and not _are_clauses([row.text for row in rows], delimiter, cells):
            return True
    return False


def _has_figures(shape: Shape, fitting: list[Row]) -> bool:
    """Whether all rows below the first have a column of figures, or half open with a time."""
    if shape.stamp and shape.stamp[1] == TIME and 2 * len(fitting) >= len(shape.rows):
        return True
    has_all = len(fitting) + 1 >= len(shape.rows)
    return has_all and any(map(are_figures, columns_of(fitting)))


def _are_clauses(lines: list[str], mark: str, cells: list[str]) -> bool:
    """Whether a comma or a semicolon is only punctuation."""
    divides = any(re.search(rf"{re.escape(mark)}[^\s\"']", line) for line in lines)
    return mark in ",;" and not divides and any(" " in cell or not cell for cell in cells)
