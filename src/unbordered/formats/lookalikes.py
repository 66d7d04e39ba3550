"""Recognises what a file is when it does not say so, to refuse or to give notice."""

import re
from itertools import pairwise

from unbordered.errors import InputError
from unbordered.formats.runs import uniq
from unbordered.formats.runs.table_layout import counting_advice
from unbordered.limits import Limits
from unbordered.notation.counts import looks_like_count
from unbordered.runs import parse_runs

SEQUENCE = re.compile(r"[A-Za-z0-9*.\-]+[ \t]*|(?:[A-Z*.\-]+[ \t]*)++|(?:[acgtun]+[ \t]*)++")

_COMPACT = re.compile(r"(?:[^\W\d]\s?[0-9]++[\s,]*+){2,}+|(?:[0-9]++\s?[^\W\d][\s,]*+){2,}+")
_REMARKS = r"(?:(?:#|browser |track ).*\n|\s*\n)*+"

#: Well-known formats that are not read, each with a pattern for the start of a file.
_UNREAD = {
    "SAM": r"@(HD|SQ|RG|PG|CO)\t|\S+\t\d+\t\S+\t\d+\t\d+\t(\*|(\d+[MIDNSHP=X])+)\t",
    "VCF": r"##fileformat=VCF",
    "GFF or GTF": rf"##gff-version|{_REMARKS}([^\t\n]+\t){{3}}\d+\t\d+\t\S+\t[-+.?]\t[012.]\t",
    "wiggle": rf"{_REMARKS}(fixed|variable)Step\s",
    "a Game of Life pattern": rf"{_REMARKS}(x\s*=\s*\d+\s*,\s*y\s*=|(?=.*[\d$])[bo$\d\s]++!)",
    "R's printout of rle": r"Run Length Encoding\n\s*lengths:",
    "Kaggle's table of masks": r"\S*,EncodedPixels\b",
    "quality scores": r">.*\n[ \t]*\d{1,2}([ \t]+\d{1,2})*?[ \t]+[1-9]\d\b[\d \t]*(\n|$)",
    "NEXUS": r"(?i)#nexus",
    "MAF": r"##maf\b",
    "a PDB structure": r"HEADER {4}|(ATOM  |HETATM)[ \d]{5} ",
    "XML or HTML": r"(?i)\s*<(\?xml|!doctype|html)",
    "a PBM, PGM or PPM image": r"P[1-3]\s+(#.*\s+)*\d+\s+\d+\s",
    "BED without values": rf"{_REMARKS}(chr\w+\t\d+\t\d+(\n|$)){{2}}",
}


def unread_format(text: str) -> str | None:
    """The name of the well-known format that `text` starts like, if there is no reader for it."""
    return next((name for name, start in _UNREAD.items() if re.match(start, text)), None)


def is_sequences(lines: list[str]) -> bool:
    """Whether these lines, from a header on, are FASTA rather than quoted prose."""
    body = [line for line in lines if not line.startswith(">")]
    return bool(body) and 10 * sum(not SEQUENCE.fullmatch(line) for line in body) < len(body)


def is_track(lines: list[str]) -> bool:
    """Whether these lines, but for a header, are intervals with values."""
    rows = [line.split() for line in lines]
    rows = rows[len(rows) > 1 and not any(map(looks_like_count, rows[0])) :]
    if not all(len(row) > 2 and row[1].isdecimal() and row[2].isdecimal() for row in rows):
        return False
    if not rows or max(map(len, rows)) < 4 or any(len(row[1] + row[2]) > 40 for row in rows):
        return False
    if not any(row[0].isdecimal() for row in rows):
        return True
    places = [(row[0], int(row[1]), int(row[2])) for row in rows]  # It might be any numbers.
    return (
        all(start <= stop for _, start, stop in places)
        and all(one[0] != other[0] or one[2] <= other[1] for one, other in pairwise(places))
        and len({name for name, _, _ in places}) < len(places)
    )


def lookalike(lines: list[str]) -> str | None:
    """The flag for a reading that fits these lines too well to take them for characters unasked.

    They hold no comment and no blank line.
    """
    if not lines:
        return None
    header = next((at for at, line in enumerate(lines) if line.startswith(">")), None)
    if header is not None and (is_sequences(lines[header:]) or header == 0):
        return "--input fasta"
    if is_track(lines):
        return "--input bedgraph"
    cells = [re.split(r"\s*[,;\t ]\s*", line.strip()) for line in lines]
    numeric = [[looks_like_count(cell.strip('"')) for cell in row] for row in cells]
    pairs = len(lines) > 1 and all(len(row) == 2 and any(row) for row in numeric[1:])
    body = [" ".join(row) for row, counted in zip(cells, numeric, strict=True) if any(counted)]
    if pairs and counting_advice(body, " ", (0,)):
        return "--column 2"
    if all(map(uniq.ROW.fullmatch, lines)) and (
        lines[0].startswith(" ") or (len(lines) > 1 and not all(map(all, numeric)))
    ):
        return "--input uniq"
    if pairs:
        return "--input table"
    if sum(map(len, numeric)) > 1 and all(map(all, numeric)):
        return "--input tokens"
    bare = "\n".join(lines).strip()
    few_words = not re.search(r"[^\W\d]{3}", bare) and re.search("[0-9²³]", bare)
    return "--input runs" if _COMPACT.fullmatch(bare) or (few_words and _parses(bare)) else None


def _parses(text: str) -> bool:
    try:
        parse_runs(text, Limits(runs=len(text)))  # Groups are not worth building here.
    except InputError:
        return False
    return True
