"""Splits one row of a table into its cells."""

import re
from functools import cache

from unbordered.errors import InputError
from unbordered.formats.cells import Quoted
from unbordered.formats.scanning.rows import Rows

_CLOSING = re.compile(r'(?:[^"]|"")*+"(?:\s|\Z)')


@cache
def _patterns(delimiter: str) -> tuple[re.Pattern[str], re.Pattern[str]]:
    """A quoted cell and a bare one, each with what ends it."""
    if delimiter == " ":
        pad, bare, end = "", r"[^ \t]*", r"[ \t]+"
    else:
        pad, bare, end = " *", rf"[^{re.escape(delimiter)}]*", re.escape(delimiter)
    quoted = rf'{pad}"((?:[^"]++|"")*+)"{pad}'
    return re.compile(rf"{quoted}({end}|\Z)"), re.compile(rf"({bare})({end}|\Z)")


def split_row(line: str, delimiter: str, rows: Rows) -> list[str]:
    """The cells of a row. A quoted cell may go on into the next lines of `rows`.

    The delimiter " " stands for any blanks. Blanks around a bare cell are padding, but a cell of
    nothing else is a symbol. Logs and TSV often have no quoting, so there a quote that does not
    enclose a cell is a character like any other. So it is in what may be a comment.
    """
    line = line.strip() if delimiter == " " else line
    if '"' not in line:
        parts = line.split() if delimiter == " " else line.split(delimiter)
        return [part.strip() or part for part in parts]
    (quoted, bare), is_marked = _patterns(delimiter), line.startswith("#")
    cells: list[str] = []
    at = 0
    while True:
        found = quoted.match(line, at)
        if not found and line[at:].lstrip(" ").startswith('"') and not is_marked:
            if line.count('"', at) % 2 and _goes_on(line, delimiter, rows.peek()):
                line, at = _until_closed(line[at:], rows), 0
                found = quoted.match(line)
            if not found and (delimiter not in " \t" or "\n" in line):
                raise InputError("text follows a closing quote; is a quote left open?")
        if found:
            cells.append(Quoted(found[1].replace('""', '"')))
        elif found := bare.match(line, at):
            cells.append(found[1].strip() or found[1])
        if not (found and found[2]):
            return cells
        at = found.end()


def _goes_on(line: str, delimiter: str, below: str | None) -> bool:
    """Whether a quote that is open at the end of a line opens a cell of several lines."""
    if delimiter == " ":
        return line.startswith('"') or bool(_CLOSING.match(below or ""))
    if delimiter == "\t":
        return below is not None and "\t" not in below.partition('"')[0]
    return True


def _until_closed(start: str, rows: Rows) -> str:
    lines = [start]
    for line in rows:
        lines.append(line)
        if line.count('"') % 2:
            return "\n".join(lines).rstrip(" ")
    raise InputError("a quote is opened here and never closed")
