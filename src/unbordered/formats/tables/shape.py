"""`Shape`: what a table's rows are like, and the one test of whether some row is like them."""

import re
from collections import Counter
from collections.abc import Iterable
from functools import cached_property, lru_cache
from itertools import dropwhile, pairwise, zip_longest

from unbordered.formats.cells import is_missing
from unbordered.formats.comments import sentence
from unbordered.formats.tables.sample import Row

#: Kinds of cell. Numbers and times are *figures*. A cell of any other kind is a *word*.
NUMBER, TIME, MISSING = "1", "1:11", ""
FIGURES = NUMBER, TIME
#: At most so many rows at each end of a sample are left out of its middle.
END_ROWS = 12

_MOST_COLUMNS = 100  # that are looked at
_LAST_STAMP_COLUMN = 3  # as in a web server's log
_ZEROS = str.maketrans("123456789", "000000000")
_NUMBER = re.compile(r"[-+\u2212]?[$€£]?(?:\.?\d(?:[.,'_\s]?\d)*+\.?(?:e[-+]?\d++)?|inf) ?[%€]?")
_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}\.?"
_DATE = rf"""(?:[a-z]{{3}},?\ )? (?: \d{{1,4}} (?:\.?\ |[-/.]) \w{{1,9}} (?:\.?\ |[-/.]) \d{{1,4}}
    | \d{{4}}[-/]\d\d | \d\d?[-\ ]{_MONTH} | {_MONTH}[-\ ]++\d{{1,4}} (?:,?\ \d{{4}})? )"""
_CLOCK = r"\d\d?:\d\d (?:[:.,]\d++)*+ (?:\ ?(?:[a-z]{1,4}|[-+]\d\d:?\d\d|\d{4}))*+"
_TIME = re.compile(rf"[\[(]? (?:{_DATE} (?:,?[t:_\ -]{_CLOCK})? | {_CLOCK}) [\]),:]?", re.VERBOSE)
_INDEX = re.compile(r"[0-9]++(?:\.[0-9]++)?")
_NO_VALUE = re.compile(r"--?|\?|#[a-z/0]++[!?]")  # The last are a spreadsheet's errors.


def kind(cell: str) -> str:
    """NUMBER, TIME or MISSING. Words are of one kind if only their digits differ: web1, web2."""
    return _kind(cell.translate(_ZEROS))


def is_word(cell: str) -> bool:
    """Whether a cell is neither a figure nor a missing value."""
    return kind(cell) not in (*FIGURES, MISSING)


@lru_cache(maxsize=1 << 10)
def _kind(cell: str) -> str:
    lower = cell.strip().lower()
    if is_missing(cell) or _NO_VALUE.fullmatch(lower):
        return MISSING
    if _NUMBER.fullmatch(lower) and lower.count(".") < 2:
        return NUMBER
    if _TIME.fullmatch(lower):
        return TIME
    return "#" if cell.startswith("#") else re.sub("0+", "0", cell)


def kinds_of(cells: Iterable[str]) -> Counter[str]:
    """How many of the cells are of each kind."""
    kinds: Counter[str] = Counter()
    for form, count in Counter("\0".join(cells).translate(_ZEROS).split("\0")).items():
        kinds[_kind(form)] += count
    return kinds


def are_figures(cells: tuple[str, ...]) -> bool:
    """Whether a column holds figures. Missing values and a rare word do not spoil it."""
    kinds = kinds_of(cells)
    figures = kinds[NUMBER] + kinds[TIME]
    return 10 * (len(cells) - figures - kinds[MISSING]) < figures


def columns_of(rows: list[Row]) -> list[tuple[str, ...]]:
    """The cells of each column that all these rows have."""
    return list(zip(*(row.cells[:_MOST_COLUMNS] for row in rows), strict=False))


class Shape:
    """The shape of the rows in the middle of a sample, where no title, header or footer is.

    Attributes
    ----------
    rows : list of Row
        The sample's rows, without comments and without a plain title.
    width : int
        The commonest number of cells.
    """

    def __init__(self, rows: list[Row], delimiter: str) -> None:
        self.delimiter, self._all_rows = delimiter, rows
        self.rows = _below_title(rows)
        widths = Counter(len(row.cells) for row in self.rows)
        self.width = max(widths, key=lambda width: (widths[width], width), default=0)
        self.is_even = len({len(row.cells) for row in _middle(self.rows)}) < 2

    @cached_property
    def stamp(self) -> tuple[int, str] | None:
        """The column and the kind of the times, or the rising numbers, that open each row."""
        for at in range(_LAST_STAMP_COLUMN + 1):
            if set(kinds_of(row.cell(at) for row in _middle(self.rows))) == {TIME}:
                return at, TIME
            if not self.is_even and at < _LAST_STAMP_COLUMN:  # Stack traces may be most of it.
                times = kinds_of(row.cell(at) for row in self.rows)[TIME]
                if times > max(1, len(self.rows) / 10):
                    return at, TIME
        numbers = [float(x.cells[0]) for x in self._all_rows if _INDEX.fullmatch(x.cells[0])]
        differ = len(set(numbers)) > max(2, len(numbers) / 2, len(self.rows) / 10)
        return (0, NUMBER) if differ and numbers == sorted(numbers) else None

    @property
    def is_log(self) -> bool:
        """Whether blanks divide rows that may go on with any number of words."""
        return self.delimiter == " " and (not self.is_even or self.stamp is not None)

    @cached_property
    def is_flush(self) -> bool:
        """Whether the rows of a log with no stamp start at the margin, as wrapped lines do not."""
        if self.delimiter != " " or self.stamp or 0 in self.figured:
            return False
        indented = [row.text[0].isspace() for row in self.rows]
        return not any(indented if self.is_even else indented[:1])

    @cached_property
    def middle(self) -> list[Row]:
        """The rows that show what each column holds."""
        if self.is_log:
            rows = [row for row in self.rows if self.has_stamp(row.cells)]
        else:
            rows = [row for row in self.rows if len(row.cells) == self.width]
        # In a short table even the middle may hold a header: the one row with no figure.
        bare = {row.text for row in rows if all(kind(x) not in FIGURES for x in row.cells)}
        others = [row for row in rows if row.text not in bare]
        if self.width > 1 and len(bare) == 1 and others:
            return others[: len(others) - len(others) // 4]
        return _middle(rows)

    @cached_property
    def figured(self) -> set[int]:
        """The columns of figures."""
        return {at for at, cells in enumerate(columns_of(self.middle)) if are_figures(cells)}

    @cached_property
    def uncommented(self) -> list[list[str]]:
        """The cells of every row but the comments."""
        return [row.cells[:_MOST_COLUMNS] for row in self._all_rows if not self.is_comment(row)]

    @cached_property
    def kinds(self) -> list[Counter[str]]:
        """Column -> how many of its cells in those rows are of each kind."""
        return [kinds_of(cells) for cells in zip_longest(*self.uncommented, fillvalue="")]

    def has_stamp(self, cells: list[str]) -> bool:
        """Whether a row has the stamp, if the others have one."""
        if self.stamp is None:
            return True
        at, wanted = self.stamp
        return at < len(cells) and kind(cells[at]) in (wanted, MISSING)

    def fits(self, cells: list[str]) -> bool:
        """Whether a row has the width, and no word in a column of figures; in a log, the stamp."""
        if self.is_log:
            return self.has_stamp(cells)
        return len(cells) == self.width and not any(is_word(cells[at]) for at in self.figured)

    def is_broken_by(self, row: Row) -> bool:
        """Whether a row starts unlike the others, as a stack trace or a wrapped message does."""
        if self.is_flush and row.text[0].isspace():
            return True
        if self.has_stamp(row.cells):
            return False
        # Among even rows, a word may go on from rising numbers, as X does from chromosome 22.
        is_strict = self.is_log and not (self.is_even and self.stamp == (0, NUMBER))
        return is_strict or len(row.cells) != self.width

    def is_comment(self, row: Row) -> bool:
        """Whether a row starts with # and does not fit, but for the empty cells that pad it."""
        if not row.is_marked:
            return False
        if self.is_log or row.filled < min(self.width, 2) or not self.fits(row.cells):
            return True
        return bool(sentence(self.delimiter).fullmatch(row.text))


def title_end(rows: list[Row]) -> int:
    """The last empty line that has a few rows above it and as many below, or 0."""
    top = rows[: min(END_ROWS // 2, (len(rows) + 1) // 2)]
    gaps = [below.first - 1 for above, below in pairwise(top) if below.first > above.last + 1]
    return max(gaps, default=0)


def _below_title(rows: list[Row]) -> list[Row]:
    """The rows but for comments, and for a few at the top that are set off or are not split."""
    end = title_end(rows)
    rows = [row for row in rows if row.first > end]
    rows = [row for row in rows if not row.is_marked] or rows
    split = list(dropwhile(lambda row: len(row.cells) == 1, rows))
    has_title = len(split) > 1 and len(rows) - len(split) <= END_ROWS
    return split if has_title and all(len(row.cells) > 1 for row in split) else rows


def _middle(rows: list[Row]) -> list[Row]:
    top, bottom = min((len(rows) + 2) // 4, END_ROWS), min(len(rows) // 4, END_ROWS)
    return rows[top : len(rows) - bottom]
