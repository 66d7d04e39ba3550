"""Keeps users' text from acting as control codes or formulas."""

#: A spreadsheet runs a cell that starts with one of these, or takes off its quotes first.
#: Genome browsers skip a line that starts with #.
FORMULA_MARKS = "=+-@\"'#"


def printable(text: str) -> str:
    """`text` on one line, with every character that is not plainly visible as an escape."""
    if text.isprintable():
        return text
    return "".join(x if x.isprintable() else x.encode("unicode_escape").decode() for x in text)


def cell(text: str) -> str:
    """`text` as a TSV cell, from which it can be recovered."""
    escaped = printable(text.replace("\\", "\\\\"))
    return f"'{escaped}" if escaped.lstrip().startswith(tuple(FORMULA_MARKS)) else escaped
