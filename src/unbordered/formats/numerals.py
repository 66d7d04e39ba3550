"""Refuses bits that are written as in a program, such as the marker 0xEB90.

Its characters have the border 0, and its bits have none, so the two must not be confused.
"""

import re
from typing import NamedTuple

from unbordered.errors import InputError

_COMMENT = re.compile(r"(?:#|//).*+")
_MOST_BITS_SHOWN = 128


class _Base(NamedTuple):
    """A way to write bits. The prefix and the digit are patterns, in lower case."""

    name: str
    prefix: str
    digit: str
    bits_in_digit: int
    example: str


_BASES = (
    _Base("hex", r"[0\\]x", "[0-9a-f]", 4, "00011010 for 0x1A"),
    _Base("binary", "0b", "[01]", 1, "0110 for 0b0110"),
)


def refuse_numerals(text: str) -> None:
    """Raise `InputError` if the text has only numerals such as 0xEB90 or 0b0110, and comments."""
    text = _COMMENT.sub("", text).strip().lower()
    for base in _BASES:
        if _is_written_in(base, text):
            raise InputError(f"this looks like {base.name}; {_advice(base, text)}")


def _is_written_in(base: _Base, text: str) -> bool:
    numeral = rf"{base.prefix}(?:_?{base.digit})++"
    several = rf"{numeral}(?:[\s,;]*+{numeral})*+[,;]?"  # 0xEB, 0x90
    grouped = rf"{numeral}(?:[ :]{base.digit}++)++"  # 0xEB 90
    return bool(re.fullmatch(f"{several}|{grouped}", text))


def _advice(base: _Base, text: str) -> str:
    digits = re.findall(base.digit, re.sub(base.prefix, "", text))
    bits = "".join(f"{int(digit, 16):0{base.bits_in_digit}b}" for digit in digits)
    example = f"--text {bits}" if len(bits) <= _MOST_BITS_SHOWN else base.example
    advice = f"give its bits as 0 and 1, as in {example}, or use --input text for its characters"
    if re.search(rf"[\s,]{base.prefix}", text):
        advice += ", or --input tokens for a symbol a number"
    return advice
