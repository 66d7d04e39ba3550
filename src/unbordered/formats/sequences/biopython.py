"""GenBank, EMBL, Swiss-Prot, Clustal, Stockholm, PHYLIP and PIR, which Biopython reads."""

import io
import re
import warnings
from collections.abc import Iterator
from typing import Any

from unbordered.errors import InputError, MissingExtraError, quoted
from unbordered.formats.sequences.condensing import condensed
from unbordered.formats.sequences.letters import undecodable_name
from unbordered.formats.source import Source
from unbordered.records import Record

# PHYLIP's dialects cannot be told apart beforehand.
_PHYLIP = "phylip-relaxed", "phylip", "phylip-sequential"
_STRAY_BYTE = re.compile("[\udc80-\udcff]")


class _Lines(io.TextIOBase):
    """The source as the text file that Biopython expects, with a limit on what one record holds."""

    def __init__(self, source: Source) -> None:
        self.line = self.held = 0
        self._lines = condensed(self._counted(source), source.format)

    def _counted(self, source: Source) -> Iterator[str]:
        for self.line, text in source.lines():
            self.held += len(text) + 1
            source.check_size(self.held)
            yield text

    def read(self, size: int | None = -1) -> str:
        return "" if size == 0 else "".join(iter(self.readline, ""))

    def readline(self, size: int | None = -1) -> str:  # type: ignore[override]
        text = next(self._lines, None)
        return "" if text is None else f"{text}\n"


def read(source: Source) -> Iterator[Record]:
    """A record for each sequence. Those of an alignment keep their gaps."""
    try:
        from Bio import SeqIO
    except ImportError:
        raise MissingExtraError(f"reading {source.name} as {source.format}", "bio") from None
    source.keeps_stray_bytes = True
    lines, count = _Lines(source), 0
    found = (
        _phylip(SeqIO, lines.read())
        if source.format == "phylip"
        else _records(SeqIO, source, lines)
    )
    for name, sequence in found:
        lines.held, count = 0, count + 1
        if _STRAY_BYTE.search(name):
            raise undecodable_name(f"by line {lines.line}")
        yield Record(name, sequence if source.options.keep_case else sequence.upper())
    if not count and source.head.strip():
        raise InputError(f"there is no {source.format} record here")


def _records(parser: Any, source: Source, lines: _Lines) -> Iterator[tuple[str, str]]:
    records = None
    while True:
        try:
            with warnings.catch_warnings(record=True, action="always") as doubts:
                records = records or parser.parse(lines, source.format)
                record = next(records, None)
        except InputError:
            raise
        except Exception as error:  # Its parsers raise many kinds, assertions too.
            cause = " ".join(str(error).split())[:200] or type(error).__name__
            raise InputError(
                f"by line {lines.line}: this is not valid {source.format}: {cause}"
            ) from None
        for doubt in doubts:
            message = " ".join(str(doubt.message).split())[:200]
            if message.startswith(("Premature end", "Expected sequence length")):
                raise InputError(f"by line {lines.line}: the record is incomplete: {message}")
            source.notice(f"by line {lines.line}: {message}")
        if record is None:
            return
        if record.seq.defined:
            yield record.id, str(record.seq)
        else:
            source.notice(f"{quoted(record.id)} has no sequence, and was skipped")


def _phylip(parser: Any, text: str) -> list[tuple[str, str]]:
    readings: list[list[tuple[str, str]]] = []
    for dialect in _PHYLIP:
        file = io.StringIO("\n".join(condensed(text.split("\n"), dialect)))
        try:
            found = [(x.id, str(x.seq)) for x in parser.parse(file, dialect)]
        except Exception:
            continue
        # Biopython does not check the number of sites, which is all that shows a wrong dialect.
        if found and str(len(found[0][1])) == text.split(None, 2)[1]:
            readings.append(found)
    if text.strip() and len({tuple(sequence for _, sequence in x) for x in readings}) != 1:
        fault = (
            "can be read both as interleaved and as sequential"
            if readings
            else "does not have the rows and sites that its first line gives"
        )
        raise InputError(f"this PHYLIP file {fault}")
    return readings[0] if readings else []
