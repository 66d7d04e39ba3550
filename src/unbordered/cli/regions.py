"""Reads a region as samtools writes it: from 1, with both ends included."""

import re
from decimal import Decimal
from typing import NamedTuple

from unbordered.cli.suffixes import EXPONENTS, with_exponent

_SUFFIX = "|".join(EXPONENTS)
_NUMBER = rf"[0-9][0-9,]{{0,25}}(?:\.[0-9]{{1,18}})?(?:{_SUFFIX}|e\+?[0-9]{{1,2}})?"
_RANGE = re.compile(rf"(?P<first>{_NUMBER})?(?:-(?P<last>{_NUMBER})?)?", re.IGNORECASE | re.ASCII)


class Region(NamedTuple):
    """A part of a record: from 0, and without its stop."""

    written: str  # as the user gave it, which may also be the whole name of a record
    name: str | None  # None for every record
    start: int = 0
    stop: int | None = None  # None for the record's end

    @property
    def is_valid(self) -> bool:
        """Whether it was counted from 1, and does not end before it starts."""
        return self.start >= 0 and (self.stop is None or self.stop > self.start)

    @property
    def could_be_name(self) -> bool:
        """Whether it names a record and a range without braces, as some records' names do."""
        return self.name not in (None, self.written) and not self.written.startswith("{")


def parse_region(written: str) -> Region:
    """NAME, NAME:RANGE or START-END. Braces may enclose the name, as in {HLA:01}:5-9."""
    if _is_braced(written):
        return Region(written, written[1:-1])
    name, colon, span = written.rpartition(":")
    found = _RANGE.fullmatch(span)
    if not found or not (colon or "-" in span):  # A bare number is a name, as of chromosome 1.
        return Region(written, written)
    start = _position(found["first"]) - 1 if found["first"] else 0
    stop = _position(found["last"]) if found["last"] else None
    if not colon:
        return Region(written, None, start, stop)
    return Region(written, name[1:-1] if _is_braced(name) else name, start, stop)


def _is_braced(name: str) -> bool:
    return name.startswith("{") and name.endswith("}")


def _position(number: str) -> int:
    return int(Decimal(with_exponent(number.replace(",", ""))))
