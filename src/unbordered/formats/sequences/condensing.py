"""Rewrites lines into a form of the same format that Biopython reads in linear time.

Biopython copies a whole sequence or comment each time that it adds a line to it. So the pieces of a
sequence are joined here, and notes that nothing uses are left out.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

from unbordered.errors import quoted

# The codes that start a line of description, taxonomy, literature or comment.
_NOTE = re.compile(r"(?:DE|GN|KW|O[SCGXH]|R[NCPXGATL]|DR|CC)(?:   |\s*+$)")
_CLUSTAL_PROGRAMS = "CLUSTAL", "PROBCONS", "MUSCLE", "MSAPROBS", "Kalign", "Biopython"
_PHYLIP_HEADER = re.compile(r"\s*+[0-9]++\s++([0-9]{1,18})\s*+")
_PHYLIP_NAME = 10  # characters


def _without_notes(lines: Iterable[str]) -> Iterator[str]:
    """EMBL or Swiss-Prot."""
    return (line for line in lines if not _NOTE.match(line))


def _stockholm(lines: Iterable[str]) -> Iterator[str]:
    """Each alignment in one block, without its annotation."""
    rows: defaultdict[str, list[str]] = defaultdict(list)
    for line in map(str.strip, lines):
        if not line or line.startswith("#="):
            continue
        name, _, piece = line.partition(" ")
        if piece and not name.startswith("#"):
            rows[name].append(piece.strip())
            continue
        if not name.startswith("#") or line.startswith("# STOCKHOLM"):
            yield from _stockholm_block(rows)
            rows.clear()
        yield line
    yield from _stockholm_block(rows)


def _stockholm_block(rows: dict[str, list[str]]) -> Iterator[str]:
    return (f"{name} {''.join(pieces)}" for name, pieces in rows.items())


@dataclass
class _ClustalRow:
    name: str
    lead: str  # the name, with the blanks that align the letters
    pieces: list[str]
    count: str = ""  # the letters so far, if the file gives that


def _clustal(lines: Iterable[str]) -> Iterator[str]:
    """Each alignment in one block, without the marks of conservation. Raises `ValueError`."""
    header, in_first_block, due = "", True, 0  # `due` is the row that the next line adds to.
    rows: list[_ClustalRow] = []
    for line in lines:
        words = line.split()
        if not words or (rows and line[: len(rows[0].lead)].isspace()):
            in_first_block = not rows
        elif not header or (not in_first_block and not due and words[0] in _CLUSTAL_PROGRAMS):
            yield from _clustal_block(header, rows)
            header, in_first_block, rows = line, True, []
        elif len(words) not in (2, 3):
            raise ValueError(f"{quoted(line)} is not a name and a sequence")
        elif in_first_block:
            lead = line[: line.index(words[1], len(words[0]))]
            rows.append(_ClustalRow(words[0], lead, [words[1]], *words[2:]))
        elif words[0] != rows[due].name:
            raise ValueError(f"{quoted(rows[due].name)} was expected, not {quoted(words[0])}")
        else:
            rows[due].pieces.append(words[1])
            rows[due].count = "".join(words[2:])
            due = (due + 1) % len(rows)
    yield from _clustal_block(header, rows)


def _clustal_block(header: str, rows: list[_ClustalRow]) -> Iterator[str]:
    if not rows:
        return  # Biopython would wait for ever for the first row.
    sequences = ["".join(row.pieces) for row in rows]
    for row, sequence in zip(rows, sequences, strict=True):
        if len(sequence) != len(sequences[0]):
            raise ValueError(f"{quoted(row.name)} is not as long as {quoted(rows[0].name)}")
    yield header
    for row, sequence in zip(rows, sequences, strict=True):
        yield f"{row.lead}{sequence} {row.count}"
    yield ""


def _sequential_phylip(lines: Iterable[str]) -> Iterator[str]:
    """Each sequence on the line of its name."""
    sites = missing = 0  # of each sequence; of the one in `pieces`
    pieces: list[str] = []
    for line in lines:
        letters = line.strip().replace(" ", "")
        if 0 < len(letters) <= missing:
            pieces.append(letters)
            missing -= len(letters)
            continue
        if pieces:
            yield "".join(pieces)
        pieces = [line.rstrip().ljust(_PHYLIP_NAME)]
        if header := _PHYLIP_HEADER.fullmatch(line):
            sites, missing = int(header[1]), 0
        else:
            missing = sites - len(line[_PHYLIP_NAME:].strip().replace(" ", "")) if letters else 0
    if pieces:
        yield "".join(pieces)


_BY_FORMAT: dict[str | None, Callable[[Iterable[str]], Iterator[str]]] = {
    "embl": _without_notes,
    "swiss": _without_notes,
    "stockholm": _stockholm,
    "clustal": _clustal,
    "phylip-sequential": _sequential_phylip,
}


def condensed(lines: Iterable[str], format: str | None) -> Iterator[str]:
    """Lines with the same names and sequences, in a format as Biopython names it."""
    return _BY_FORMAT.get(format, iter)(lines)
