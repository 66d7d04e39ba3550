"""Writes factors as FASTA."""

import string
from typing import TextIO

import numpy as np

from unbordered.coding import as_symbols
from unbordered.errors import InputError, quoted
from unbordered.grammar import Grammar
from unbordered.methods.answer import Starts
from unbordered.notation.escaping import printable
from unbordered.notation.writing import format_symbol
from unbordered.records import Record
from unbordered.runs import Runs
from unbordered.runtime.memory import check_fits
from unbordered.symbols import Symbols

_WIDTH = 60
_LETTERS_IN_SLICE = _WIDTH << 14
_LETTERS = frozenset(string.ascii_letters + "*-.")


def check_memory(record: Record, length: int) -> None:
    """Refuse a factor of runs or of a grammar that is too long to be spelt out."""
    if isinstance(record.text, Runs | Grammar):
        check_fits(f"a factor of {length:,} letters", 2 * length, "use --output bed")


def entry_size(name: str, start: int, length: int) -> int:
    """The bytes that one factor takes, with its header."""
    line_ends = (length + _WIDTH - 1) // _WIDTH
    return len(_header(name, start, length).encode()) + length + line_ends


def write_factors(out: TextIO, record: Record, starts: Starts, length: int, origin: int) -> None:
    """The factors at these starts. Nothing is written of one that is refused."""
    text = record.text if isinstance(record.text, Runs | Grammar) else as_symbols(record.text)
    for start in map(int, starts):
        letters = _letters(text, slice(start, start + length), record.name)
        out.write(_header(record.name, origin + start, length))
        for first in range(0, length, _LETTERS_IN_SLICE):
            part = letters[first : first + _LETTERS_IN_SLICE].decode()
            out.writelines(f"{part[at : at + _WIDTH]}\n" for at in range(0, len(part), _WIDTH))


def _header(name: str, start: int, length: int) -> str:
    """Names a factor as samtools names a region."""
    name = printable(name).replace(" ", r"\x20")
    return f">{name}:{start + 1}-{start + length}\n"


def _letters(text: Runs | Grammar | Symbols, where: slice, name: str) -> bytes:
    if isinstance(text, Symbols):
        return _checked(text.take(where), name)
    factor = text[where]
    if isinstance(factor, Grammar):
        firsts = range(0, factor.length, _LETTERS_IN_SLICE)
        parts = (Runs.encode(factor[first : first + _LETTERS_IN_SLICE]) for first in firsts)
        return b"".join(_letters(part, slice(None), name) for part in parts)
    heads = np.frombuffer(_checked(as_symbols(factor.symbols), name), np.uint8)
    return np.repeat(heads, factor.lengths).tobytes()


def _checked(symbols: Symbols, name: str) -> bytes:
    codes = symbols.codes
    if symbols.kind in ("str", "bytes") and codes.max() < 128:
        data = codes.astype(np.uint8, copy=False).tobytes()
        if not data.translate(None, "".join(_LETTERS).encode()):
            return data
    values = symbols.restore()
    odd = next(
        (x for x in values if (chr(x) if symbols.kind == "bytes" else x) not in _LETTERS), values
    )
    if odd is values:
        return "".join(values).encode()
    raise InputError(
        f"{quoted(name)}: FASTA holds letters, and the factor has {format_symbol(odd)}; "
        "use --output bed"
    )
