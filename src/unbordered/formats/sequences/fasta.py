"""`fasta`. Sequence lines are never held whole, so one may be as long as a chromosome."""

import re
from collections.abc import Iterator
from itertools import chain

from unbordered.coding import as_symbols
from unbordered.errors import InputError, at_place
from unbordered.formats.sequences.letters import STRUCTURE, letter_table, letters, name_of
from unbordered.formats.source import Source
from unbordered.records import Record
from unbordered.symbols import Symbols

_MARKS = b">;#!-"
_SEQUENCE_LINE = re.compile(
    rb"""^[ \t]*+ (?=[-*.]*+[A-Za-z!])
    (?: [-*.!A-Z]++ | [-*.!ACGTUNacgtun\ \t]++ | [-*.!A-Za-z]{30,}+ ) [ \t]*+$""",
    re.MULTILINE | re.VERBOSE,
)
_MAY_BE_PROTEIN = re.compile(rb"[-*.!a-ik-np-zA-IK-NP-Z]++[ \t\v\f]*+$")  # It has no j and no o.
_COMMENT = rb"(?: [;\#] | (?=!) (?!%b|%b) ) .*+" % (_SEQUENCE_LINE.pattern, _MAY_BE_PROTEIN.pattern)
# Comments that follow one another are one match, with any blank lines between them.
_MARKED_LINES = re.compile(
    rb"\n (?=[>;\#!-]) ( %b (?: \s++ ^ %b )*+ | [>!].*+ | --$ )" % (_COMMENT, _COMMENT),
    re.MULTILINE | re.VERBOSE,
)
_WITHOUT_HEADER = "use --input joined for one bare sequence, or --input lines for one a line"
_LONG = 1 << 16


def read(source: Source) -> Iterator[Record]:
    """A record for each header.

    A last line "--" could be two gaps, or what grep -A writes between its finds. It is gaps only in
    an alignment: there, the next record without such a line is as long, and is wrapped alike.
    """
    source.keeps_stray_bytes = True
    held: list[Record] = []
    held_line = held_length = 0  # of the first
    for name, sequence, ending, dashes in _entries(source):
        if held and (len(sequence) != held_length or len(_last_line(ending)) > 2):
            raise InputError(
                f"line {held_line}: '--' could be two gaps, or grep's separator; join it to the "
                "line above, or use grep --no-group-separator"
            )
        if dashes:
            held_line, held_length = held_line if held else dashes, len(sequence)
            held.append(_record(name, sequence))
            source.check_size(len(held) * held_length)
            continue
        if held:
            yield from held
            held = []
        yield _record(name, sequence)


def _entries(source: Source) -> Iterator[tuple[str, bytearray, bytes, int]]:
    """Each record's name, letters and last part; and the line of a "--" that ends it, or 0."""
    table = letter_table(source.options.keep_case)
    name, sequence, has_title = None, bytearray(), False
    ending, dashes, size = b"", 0, 0
    for line, marked, part in _parts(source):
        if marked and part.startswith(b">"):
            if name is not None:
                yield name, sequence, ending, dashes
            elif has_title:
                source.notice(f"the text before the first header, on line {line}, was skipped")
            name, sequence = name_of(part, line), bytearray()
            ending, dashes, size = b"", 0, 0
            continue
        size += len(part) + marked
        try:
            source.check_size(size)
        except InputError as error:
            raise at_place(f"line {line}", error) from None
        if name is None:
            has_title |= not marked and _is_title(part, line)
        elif (not marked or _is_sequence(part, line)) and (more := letters(part, table, line)):
            sequence += more
            ending, dashes = part, line if marked and part == b"--" else 0
            if more.endswith(b"."):
                _refuse_unpaired(sequence, part, line)
    if name is not None:
        yield name, sequence, ending, 0
    elif has_title:
        raise InputError(f"no line starts with '>'; {_WITHOUT_HEADER}")


def _is_title(part: bytes, line: int) -> bool:
    """Whether this part, above the first header, has any text. Refuses sequence."""
    if not part.strip():
        return False
    if found := _SEQUENCE_LINE.search(part):
        line += part.count(b"\n", 0, found.start())
        raise InputError(
            f"line {line}: this sequence has no header; add a line such as >name above it, or "
            f"{_WITHOUT_HEADER}"
        )
    return True


def _is_sequence(marked: bytes, line: int) -> bool:
    """Whether a marked line is no comment. MACSE writes a frameshift as !."""
    if marked == b"--" or _SEQUENCE_LINE.match(marked):
        return True
    if _MAY_BE_PROTEIN.fullmatch(marked):
        raise InputError(
            f"line {line}: this could be a comment or letters; start a comment with ';', or "
            "write the letters in upper case"
        )
    return False


def _refuse_unpaired(sequence: bytearray, part: bytes, line: int) -> None:
    """A line with a dot for each letter so far is a structure that has no pair."""
    dots = _last_line(part)
    is_half = 2 * len(dots) == len(sequence) == 2 * sequence.find(b".")
    if is_half and not dots.strip(b".") and b"\n" + dots in part:
        line += part.rstrip().count(b"\n")
        raise InputError(f"line {line}: {STRUCTURE}, or if these are gaps, write them as '-'")


def _last_line(part: bytes) -> bytes:
    return part.rstrip().rpartition(b"\n")[2]


def _record(name: str, sequence: bytearray) -> Record:
    if len(sequence) < _LONG:
        return Record(name, sequence.decode())
    return Record(name, Symbols(as_symbols(sequence).codes, "str"))  # Saves a copy.


def _parts(source: Source) -> Iterator[tuple[int, bool, bytes]]:
    """Marked lines, such as headers, and the stretches between them, each with its first line."""
    line, held = 0, bytearray(b"\n")  # Empty, or the start of a line that is or may be marked.
    for piece in chain(source.utf8(), [b"\n"]):
        if len(held) > 1 and b"\n" not in piece:
            held += piece
            source.check_size(len(held))
            continue
        data = bytes(held) + piece
        last = data.rfind(b"\n")
        cut = last if last >= 0 and data[last + 1 : last + 2] in _MARKS else len(data)
        data, held = data[:cut], bytearray(data[cut:])
        source.check_size(len(held))
        for index, part in enumerate(_MARKED_LINES.split(data)):
            marked = index % 2 == 1
            line += marked
            yield line, marked, part
            line += part.count(b"\n")
