"""Writes factors as FASTA."""

import string
from typing import TextIO

import numpy as np

from unbordered.errors import InputError, quoted
from unbordered.notation.escaping import printable
from unbordered.notation.writing import format_symbol
from unbordered.records import Record
from unbordered.runs import Runs
from unbordered.runtime.memory import check_fits
from unbordered.symbols import Symbols
from unbordered.texts import as_symbols

_WIDTH = 60
_LETTERS_IN_SLICE = _WIDTH << 14
_LETTERS = frozenset(string.ascii_letters + "*-.")


def write_factor(out: TextIO, record: Record, start: int, length: int, origin: int) -> None:
    """One factor, named as samtools names a region. Nothing is written of one that is refused."""
    letters = _letters(record, slice(start, start + length))
    name = printable(record.name).replace(" ", r"\x20")
    out.write(f">{name}:{origin + start + 1}-{origin + start + length}\n")
    for first in range(0, length, _LETTERS_IN_SLICE):
        part = letters[first : first + _LETTERS_IN_SLICE].decode()
        out.writelines(f"{part[at : at + _WIDTH]}\n" for at in range(0, len(part), _WIDTH))


def _letters(record: Record, where: slice) -> bytes:
    if not isinstance(record.text, Runs):
        return _checked(as_symbols(record.text).take(where), record.name)
    factor = record.text[where]
    heads = np.frombuffer(_checked(as_symbols(factor.symbols), record.name), np.uint8)
    check_fits(f"a factor of {factor.length:,} letters", 2 * factor.length, "use --output bed")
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
