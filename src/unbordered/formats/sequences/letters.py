"""What FASTA and FASTQ share: names, and the letters of a sequence."""

import re

from unbordered.errors import InputError, quoted

_WHITE_SPACE = b" \t\n\v\f"
_LETTERS = bytes(byte for byte in range(ord("!"), ord("~") + 1) if byte not in b">;@")
_KEPT = bytes(byte if byte in _LETTERS else 0 for byte in range(256))
_NUMBERED = re.compile(rb"^[ \t]*[0-9]+[ \t]+[A-Za-z]|[A-Za-z][ \t]+[0-9]+[ \t]*$", re.MULTILINE)
_ROUND, _ANGLE, _SQUARE = b"(<["
_STRUCTURE = re.compile(rb"^[.,|&+]*+[(\[{<][.,|&+()\[\]{}<]*+(?!\S)|^\.++ ++[(\[{]", re.MULTILINE)
STRUCTURE = "this is a line of dot-bracket structure, and not of letters; remove it"
_SCORES = re.compile(
    rb"^(?=.*[1-9][0-9])[ \t]*[0-9]{1,2}(?:[ \t]+[0-9]{1,2})++[ \t]*$", re.MULTILINE
)


def letter_table(keep_case: bool) -> bytes:
    """Byte -> its letter, or 0 if it cannot be in a sequence."""
    return _KEPT if keep_case else _KEPT.upper()


def letters(lines: bytes, table: bytes, line: int) -> bytes:
    """The letters of sequence lines, of which the first has the number `line`."""
    found = lines.translate(table, _WHITE_SPACE)
    if not found:
        return found
    if 0 in found:
        at = next(
            at for at, byte in enumerate(lines) if not table[byte] and byte not in _WHITE_SPACE
        )
        cause = f"{quoted(lines[at : at + 4].decode(errors='replace')[0])} cannot be in a sequence"
    elif (b" " in lines or b"\t" in lines) and (numbered := _NUMBERED.search(lines)):
        at, cause = numbered.start(), "the sequence has position numbers; remove them"
    elif (_ROUND in found or _ANGLE in found or _SQUARE in found) and (
        drawn := _STRUCTURE.search(lines)
    ):
        at, cause = drawn.start(), STRUCTURE
    elif b" " in lines and (scores := _SCORES.search(lines)):
        at, cause = scores.start(), "these are numbers, such as quality scores, and not letters"
    else:
        return found
    line += lines.count(b"\n", 0, at)
    raise InputError(f"line {line}: {cause}")


def name_of(header: bytes, line: int) -> str:
    """The first word after a header's mark. The rest is not used, so it need not be valid text."""
    try:
        return b"".join(header[1:].split(None, 1)[:1]).decode()
    except UnicodeDecodeError:
        raise undecodable_name(f"line {line}") from None


def undecodable_name(place: str) -> InputError:
    """The error for a record's name with a byte that is not UTF-8."""
    return InputError(f"{place}: the name is not valid utf-8; name the encoding with --encoding")
