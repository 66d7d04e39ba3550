"""Phrases that messages about inputs share."""

#: The delimiters that are tried, and their names. All but the blanks are called marks.
DELIMITERS = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars", " ": "blanks"}


def counted(count: int, thing: str) -> str:
    """Such as "1 row" or "1,200 rows"."""
    return f"{count:,} {thing}" if count == 1 else f"{count:,} {thing}s"


def split_at(delimiter: str) -> str:
    """Such as "split at commas"."""
    return f"split at {DELIMITERS.get(delimiter, repr(delimiter))}"
