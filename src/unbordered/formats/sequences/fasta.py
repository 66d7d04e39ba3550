"""`fasta`. Sequence lines are never held whole, so one may be as long as a chromosome."""

import re
from collections.abc import Iterator

from unbordered.errors import InputError, at_place
from unbordered.formats.sequences.letters import letter_table, letters, name_of
from unbordered.formats.source import Source
from unbordered.records import Record
from unbordered.symbols import Symbols
from unbordered.texts import as_symbols

_MARKS = b">;#!"
_MARKED_LINE = re.compile(rb"\n([>;#!][^\n]*)")
_LONG = 1 << 16


def read(source: Source) -> Iterator[Record]:
    """A record for each header. Text before the first is skipped, with a notice."""
    source.keeps_stray_bytes = True
    table = letter_table(source.options.keep_case)
    name, sequence, skipped = None, bytearray(), False
    for line, marked, part in _parts(source):
        if marked and part.startswith(b">"):
            if name is not None:
                yield _record(name, sequence)
            elif skipped:
                source.notice(f"the text before the first header, on line {line}, was skipped")
            name, sequence = name_of(part, line), bytearray()
        elif not marked and name is not None:
            sequence += letters(part, table, line)
            try:
                source.check_size(len(sequence))
            except InputError as error:
                raise at_place(f"line {line}", error) from None
        elif not marked and part.strip():
            skipped = True
    if name is not None:
        yield _record(name, sequence)
    elif skipped:
        raise InputError(
            "no line starts with '>'; use --input joined for one bare sequence, or --input lines "
            "for one a line"
        )


def _record(name: str, sequence: bytearray) -> Record:
    if len(sequence) < _LONG:
        return Record(name, sequence.decode())
    return Record(name, Symbols(as_symbols(sequence).codes, "str"))  # Saves a copy.


def _parts(source: Source) -> Iterator[tuple[int, bool, bytes]]:
    """Whole header or comment lines, and whatever lies between them, each with its first line."""
    line, held = 0, bytearray(b"\n")  # Empty, or the start of a line that is or may be marked.
    for piece in source.utf8():
        if len(held) > 1 and b"\n" not in piece:
            held += piece
            source.check_size(len(held))
            continue
        data = bytes(held) + piece
        last = data.rfind(b"\n")
        cut = last if last >= 0 and data[last + 1 : last + 2] in _MARKS else len(data)
        data, held = data[:cut], bytearray(data[cut:])
        source.check_size(len(held))
        for index, part in enumerate(_MARKED_LINE.split(data)):
            marked = index % 2 == 1
            line += marked
            yield line, marked, part
            line += part.count(b"\n")
    if held[1:]:
        yield line + 1, True, bytes(held[1:])
