"""Tells which digits of run text are one integer, and which are a symbol each.

``10^5`` is ten, five times. But digits are a *word*, with a symbol for each, in a group that has no
blank, and straight after a brace or a raised count: ``(10)^3``, ``0^{5}10^{5}``, ``0⁵10⁵``. A
comma, or whatever else divides two runs, counts as a blank. Digits with a sign are never a word.
"""

import re
from collections.abc import Iterator
from typing import TypeAlias

from unbordered.errors import InputError, quoted
from unbordered.notation.syntax import BEFORE_WORD, BLANK, DIGITS, IN_BRACES, POWER, QUOTED, RAISED

#: Where each run or bracket starts, and its match; or None if nothing fits there.
Pieces: TypeAlias = Iterator[tuple[int, re.Match[str] | None]]

_SEVERAL_DIGITS = re.compile(r"[0-9](?<![0-9^{].)[0-9]")  # that are not plainly a count
_MAY_START_WORD = re.compile(rf"""[{BEFORE_WORD}][0-9]|\((?![^()'"{{\s]*+\s)""")
# Quoted symbols and counts are matched only to pass over the brackets and blanks in them.
_BRACKET_OR_BLANK = re.compile(
    rf"""{QUOTED} | \^\{{{IN_BRACES}\}} | \^\+?{DIGITS}
       | (?P<opening>\() | (?P<closing>\)) | (?P<blank>{BLANK}++) | (?P<fault>['"])""",
    re.VERBOSE,
)
_AFTER_INTEGER = re.compile(r"[0-9\s,;$^()\\]|\Z")


def groups_without_blank(text: str) -> dict[int, int]:
    """Where each starts -> where it stops. One that is never closed stops with the text."""
    groups: dict[int, int] = {}
    openings: list[int] = []  # since the last blank
    for found in _BRACKET_OR_BLANK.finditer(text):
        kind = found.lastgroup
        if kind == "opening":
            openings.append(found.start())
        elif kind == "closing" and openings:
            groups[openings.pop()] = found.start()
        elif kind == "blank":
            openings.clear()
        elif kind == "fault":
            break
    return groups | dict.fromkeys(openings, len(text))


def with_words_split(text: str, pieces: Pieces) -> Pieces:
    """The matches of POWER, with one for each digit of a word. The last digit has the count."""
    if _SEVERAL_DIGITS.search(text) and _MAY_START_WORD.search(text):  # Most texts are spared.
        return _split(text, pieces, groups_without_blank(text))
    return pieces


def _split(text: str, pieces: Pieces, groups: dict[int, int]) -> Pieces:
    words_until = 0
    for at, found in pieces:
        if found and found.re is POWER and found["opening"] and at >= words_until:
            words_until = groups.get(found.end() - 1, 0)
        may_be_word = at < words_until or (at > 0 and text[at - 1] in BEFORE_WORD)
        if found and may_be_word and text[at].isdecimal():
            last = found.end("integer") - 1
            for digit in range(at, last):
                yield digit, POWER.match(text, digit, digit + 1)
            yield last, POWER.match(text, last, found.end())
        else:
            yield at, found


class Integers:
    """Reads the integer symbols of one text, and refuses those that have two readings."""

    def __init__(self, in_rules: bool) -> None:
        self._in_rules = in_rules  # There, 10 with no count is as likely to mean two symbols.
        self._has_word = False
        self._long = ""  # an integer that would be several symbols as a word

    def symbol(self, found: re.Match[str]) -> int:
        """The integer in this match of POWER."""
        written, start = found["integer"], found.start()
        before = found.string[max(start - 2, 0) : start].rjust(2)
        if written[0] != "-" and (before[1] in BEFORE_WORD or before[1].isdecimal()):
            self._has_word = True
        elif not (before[1].isspace() or before[1] in f",;}}$()·{RAISED}"):
            raise _two_ways(written)
        elif written[0] != "-" and len(written) > 1:
            self._long = written
        if found.end() == found.end("integer"):  # It has no count.
            may_be_thousands = len(written) == 3 and before[0].isdigit()
            may_be_word = self._in_rules and len(written) > 1 and written[0] != "-"
            runs_on = not _AFTER_INTEGER.match(found.string, found.end())
            if may_be_thousands or may_be_word or runs_on:
                raise _two_ways(written)
        if re.match("-?0[0-9]", written):
            raise _two_ways(written)
        if self._has_word and self._long:
            raise InputError(
                f"the digits {quoted(self._long)} can be read in two ways, since others here are "
                "a symbol each; put a blank between every two symbols, as in 1 0^5 or (0 1)^3 10"
            )
        try:
            return int(written)
        except ValueError:
            raise InputError("the symbol has too many digits") from None


def _two_ways(digits: str) -> InputError:
    return InputError(
        f"the digits {quoted(digits)} can be read in two ways; set each integer symbol apart "
        "and give it a count, or quote it"
    )
