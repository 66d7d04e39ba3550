"""The line that says how a table was read, so that a user can check every guess."""

from unbordered.formats.wording import counted, split_at

_LONGEST_NAME = 30


def column_label(column: int, name: str) -> str:
    """Such as "column 2 (level)", for the column that is 1 counting from 0."""
    shown = name if len(name) <= _LONGEST_NAME else f"{name[:_LONGEST_NAME]}..."
    return f"column {column + 1} ({shown})" if name.strip() else f"column {column + 1}"


class Account:
    """Counts the rows that were read, and the lines that were neither rows nor the header."""

    def __init__(self) -> None:
        self.rows = 0
        self.left_out = 0
        self._first_left_out = 0

    def leave_out(self, line: int, more: int = 0) -> None:
        """Note that the line with this number was not read, nor so many `more` after it."""
        self.left_out += 1 + more
        self._first_left_out = min(self._first_left_out or line, line)

    def sentence(
        self, what: str, delimiter: str | None, header_rows: int, footer_rows: int = 0
    ) -> str:
        """The line. The delimiter is None if rows were not split at one."""
        parts = [f"{what} of {counted(self.rows, 'row')}"]
        if delimiter:
            parts.append(split_at(delimiter))
        parts.append(
            f"after {counted(header_rows, 'header row')}" if header_rows else "with no header"
        )
        if footer_rows:
            parts.append(f"before {counted(footer_rows, 'footer row')}")
        if self.left_out == 1:
            parts.append(f"leaving out line {self._first_left_out}")
        elif self.left_out:
            others = counted(self.left_out - 1, "other")
            parts.append(f"leaving out line {self._first_left_out} and {others}")
        return ", ".join(parts)
