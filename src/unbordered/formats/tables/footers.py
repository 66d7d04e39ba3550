"""The rows after a table's data: leaves out those that `--footer` counts, and doubts any others."""

import math
import re
from collections import deque
from collections.abc import Iterator
from itertools import islice

from unbordered.errors import InputError
from unbordered.formats.scanning.rows import EMPTY, LAST_BY_HAND, Rows
from unbordered.formats.source import Source
from unbordered.formats.tables.sample import SAMPLE, Row
from unbordered.formats.tables.shape import FIGURES, NUMBER, are_figures, columns_of, is_word, kind

_TOTAL = re.compile(
    r"(?:(?:grand|sub|gesamt|zwischen|sous)[- ]?)?(?:totals?|totale|totaal|totalt|sum|summe|somme|"
    r"suma|soma|somma|summa|gesamt|insgesamt|razem|итого|всего|合计|总计|合計|합계|mean|average|avg|"
    r"mittel|mittelwert|durchschnitt|moyenne|média|media|promedio|gemiddelde|среднее|平均)\W*+",
    re.IGNORECASE,
)
_ROW_COUNT = re.compile(r"\([0-9]++ \w++(?: \w++)?\)|[0-9]++ rows? (?:selected|in set|affected).*+")
_PLAIN_NUMBER = re.compile(r"[-+]?(?:\d++\.?\d*+|\.\d++)(?:[eE][-+]?\d++)?")
_THOUSANDS = re.compile(r"[,'_\s](?=[0-9]{3}(?![0-9]))|[$€£%\s]")
_MOST_LINES = 50  # in a footer that a refusal counts
_SOME_FOOTER = "--footer N"
_LABEL_COLUMNS = 3


def without_footer(source: Source, blocks: Iterator[bytes]) -> Iterator[bytes]:
    """Blocks of lines, less the last `--footer` lines before any empty ones at the end."""
    count = source.options.footer
    if not count:
        yield from blocks
        return
    held: deque[bytes] = deque()
    lines = size = 0
    for block in blocks:
        filled = block.rstrip(EMPTY)
        while filled and held and lines - held[0].count(b"\n") + filled.count(b"\n") >= count:
            lines, size = lines - held[0].count(b"\n"), size - len(held[0])
            yield held.popleft()
        held.append(block)
        lines, size = lines + block.count(b"\n"), size + len(block)
        source.check_size(size)
    data, *footer = b"".join(held).rstrip(EMPTY).rsplit(b"\n", min(count, lines))
    if len(footer) == count:
        yield data + b"\n"


def names_total(cell: str) -> bool:
    """Whether a cell is a word for a total or a mean."""
    return bool(_TOTAL.fullmatch(cell))


class Ends:
    """The first and the last rows that were read by hand. In a short table these are all."""

    def __init__(self, source: Source, rows: Rows, counts: int | None = None) -> None:
        self._counts = counts  # the column of lengths, in a table of runs
        self._is_settled, self._rows = source.options.footer is not None, rows
        self._first: list[Row] = []
        self._last: deque[Row] = deque(maxlen=LAST_BY_HAND)

    def add(self, row: Row) -> None:
        """Keep a row that was read."""
        (self._first if len(self._first) < SAMPLE else self._last).append(row)

    @property
    def rows(self) -> list[Row]:
        """Those that are kept, in order."""
        return [*self._first, *self._last]

    def refuse_footer(self, count: int) -> None:
        """Refuse a footer, or a subtotal, among the `count` rows that were read so far."""
        rows, footer = self.rows, 0
        is_at_end = True  # Each row below shows some sign.
        for at in reversed(range(1, 0 if self._is_settled else len(rows))):
            if is_at_end or any(map(names_total, rows[at].cells[:_LABEL_COLUMNS])):
                signs = _signs(
                    rows[at], rows[:at], self._counts, is_whole=count == len(rows) or at < SAMPLE
                )
                footer = rows[at].first if signs > 1 else footer
                is_at_end = is_at_end and signs > 0 and at > len(rows) - LAST_BY_HAND
        if footer:
            raise InputError(
                f"line {footer}: this looks like a total, a mean or a note; if the data end above "
                f"it, use {self._flag(footer)}, or if it is a row, --footer 0"
            )

    def with_advice(self, fault: InputError, line: int, count: int) -> InputError:
        """The fault of a line that is no row, with the flag for it if it may be in a footer."""
        if self._is_settled or not count or (flag := self._flag(line)) == _SOME_FOOTER:
            return InputError(f"line {line}: {fault}")
        self.refuse_footer(count)
        return InputError(f"line {line}: {fault}; if the data end above this line, use {flag}")

    def _flag(self, first: int) -> str:
        """The flag that leaves out the lines from this one on. It uses up the next few."""
        for _ in islice(self._rows, _MOST_LINES):
            self._rows.pass_lines()
        if self._rows.peek() is not None:
            return _SOME_FOOTER
        return f"--footer {self._rows.last_filled - first + 1}"


def _signs(row: Row, above: list[Row], counts: int | None, is_whole: bool) -> int:
    """How many signs of a footer a row shows. `above` are all the rows above it if `is_whole`."""
    if _ROW_COUNT.fullmatch(row.text.strip()):
        return 2
    columns = columns_of(above)
    cells = [*row.cells, *[""] * len(columns)][: len(columns)]
    labels = [names_total(x) and x not in column for x, column in zip(cells, columns, strict=True)]
    words = gaps = 0
    summaries = []
    for at, (cell, column) in enumerate(zip(cells, columns, strict=True)):
        if not cell:
            gaps += at == 0 or (all(column) and len(column) > 1)
        elif at == counts and not any(labels):  # The sum of all lengths is known.
            summaries.append(len(row.span) == row.span.start)
        elif kind(cell) == NUMBER:
            summaries.append(_sums_up(cell, column, is_whole, is_labelled=any(labels)))
        else:
            words += labels[at] or (is_word(cell) and cell not in column and are_figures(column))
    # A row with a date or a number in front may lack many values, and of many some match by chance.
    gaps = min(gaps, 1) if kind(row.cells[0]) in FIGURES else gaps
    return words + gaps + (len(summaries) if all(summaries) else any(summaries))


def _sums_up(cell: str, column: tuple[str, ...], is_whole: bool, is_labelled: bool) -> bool:
    """Whether a number is the sum or the mean of a column, as far as its known rows can tell."""
    numbers = [x for x in map(_value, column) if math.isfinite(x)]
    if len(numbers) < 2:
        return is_labelled and numbers == [_value(cell)]
    value, total, places = _value(cell), sum(numbers), _places(cell)
    is_mean = abs(value - total / len(numbers)) <= 0.5001 / 10**places
    if is_labelled:  # Its rows may have been rounded, or not all be known.
        return is_mean or math.isclose(value, total, rel_tol=0.01) or not is_whole
    if value in numbers or value - numbers[-1] == numbers[-1] - numbers[-2]:
        return False  # It is one more of the column's values.
    if is_whole:
        return math.isclose(value, total) or (is_mean and places > 0)
    if min(numbers) < value < max(numbers):
        return all(places > _places(other) for other in column)
    return value >= total > max(numbers)


def _digits(cell: str) -> str:
    return _THOUSANDS.sub("", cell).replace(",", ".").replace("\u2212", "-")


def _value(cell: str) -> float:
    """NaN for what is no number."""
    found = _PLAIN_NUMBER.fullmatch(cell) or _PLAIN_NUMBER.fullmatch(_digits(cell))
    return float(found[0]) if found else math.nan


def _places(cell: str) -> int:
    return min(len(_digits(cell).partition(".")[2]), 20)
