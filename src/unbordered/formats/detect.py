"""Tells an input's format from its name and its first bytes, or refuses to guess."""

import codecs
import re
from pathlib import PurePath

from unbordered.errors import InputError
from unbordered.formats.plain import npy
from unbordered.formats.runs import table_layout, uniq
from unbordered.formats.source import Source
from unbordered.notation.counts import looks_like_count
from unbordered.notation.parsing import parse_runs

_SAMPLE = 1 << 16
_COMPRESSED = (".gz", ".bgz", ".bz2", ".xz", ".zst", ".zstd")
_SUFFIXES = {
    "fasta": ".fa .fasta .fna .faa .fas .ffn .frn .fsa .mfa",
    "fastq": ".fq .fastq",
    "runs": ".runs",
    "table": ".csv .tsv .tab",
    "uniq": ".uniq",
    "bedgraph": ".bedgraph .bdg .bg",
    "json": ".json",
    "npy": ".npy",
}
_BY_SUFFIX = {suffix: name for name, suffixes in _SUFFIXES.items() for suffix in suffixes.split()}
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1f]")
_SEQUENCE = re.compile(r"[A-Za-z0-9*.\-]+[ \t]*|(?:[A-Z*.\-]+[ \t]*)++|(?:[acgtun]+[ \t]*)++")
_JSON = re.compile(r'\s*(?:\[\s*\[|\[\s*\{\s*"|\{\s*"[^"\n]*"\s*:|\[\s*\]\s*$)')
_JSON_LIST = re.compile(r'\s*\[\s*(?:-?[0-9.]+|"[^"\n]*"|true|false|null)\s*,')
_POWER = re.compile(r"\^[ ]*[-{0-9]|[⁰¹²³⁴⁵⁶⁷⁸⁹]")
_COMPACT = re.compile(r"(?:[^\W\d]\s?[0-9]++[\s,]*+){2,}+|(?:[0-9]++\s?[^\W\d][\s,]*+){2,}+")


def detect(source: Source) -> str:
    """The name of the format."""
    if source.head.startswith(npy.MAGIC):
        return "npy"
    name = PurePath(source.name.lower() or "-")
    suffix = PurePath(name.stem).suffix if name.suffix in _COMPRESSED else name.suffix
    if suffix == ".bin":
        raise _ambiguous("bytes", "bits")
    if _BY_SUFFIX.get(suffix) == "npy":
        return "npy"
    text = _sample(source)
    lines = [line for line in text.split("\n")[: table_layout.SAMPLE] if line.strip()]
    if marked := _by_marks(text, [line for line in lines if not line.startswith((";", "#"))]):
        return marked
    if suffix in _BY_SUFFIX:
        return _BY_SUFFIX[suffix]
    if source.options.columns or _has_header(lines):
        return "table"
    if _CONTROL.search(text) or source.head.startswith(b"%PDF-"):
        raise InputError("this looks binary; use --input bytes, --input bits or --input text")
    if suffix == ".rle" or _is_run_text(text):
        source.notice("read as runs; for its characters use --input text")
        return "runs"
    if other := _lookalike(text, lines):
        raise _ambiguous(other, "text")
    if len(lines) > 1 and not any(" " in line.strip() for line in lines):
        source.notice("read as one text with its line ends; for one a line use --input lines")
    return "text"


def _ambiguous(one: str, other: str) -> InputError:
    return InputError(f"this can be read in two ways; choose --input {one} or --input {other}")


def _sample(source: Source) -> str:
    """The start of the text, cut at white space. Its reader reports bad encoding."""
    decoder = codecs.getincrementaldecoder(source.encoding())
    try:
        text = decoder("replace").decode(source.head[:_SAMPLE])
    except UnicodeError:
        return ""
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    if len(source.head) > _SAMPLE:
        cut = text.rfind("\n") if text.count("\n") > 3 else max(text.rfind(" "), text.rfind(","))
        text = text[:cut] if cut > _SAMPLE // 8 else text
    return text


def _by_marks(text: str, lines: list[str]) -> str | None:
    """Formats that announce themselves."""
    if not lines:
        return None
    if lines[0].startswith(">") and _is_sequences(lines):
        return "fasta"
    if lines[0].startswith("@"):
        plus = next((at for at, line in enumerate(lines) if line.startswith("+")), None)
        body = lines[1:plus]
        long_read = plus is None and len(text) > _SAMPLE // 8
        if (plus or long_read) and all(map(_SEQUENCE.fullmatch, body)):
            return "fastq"
    if any(re.match(r"track\s.*type=.?bedgraph", line, re.IGNORECASE) for line in lines):
        return "bedgraph"
    closed = text.rstrip().endswith("]") or len(text) > _SAMPLE // 8
    return "json" if _JSON.match(text) or (closed and _JSON_LIST.match(text)) else None


def _is_sequences(lines: list[str]) -> bool:
    """Whether these lines, from a header on, are FASTA rather than quoted prose."""
    body = [line for line in lines if not line.startswith((">", ";", "#"))]
    return bool(body) and 10 * sum(not _SEQUENCE.fullmatch(line) for line in body) < len(body)


def _has_header(lines: list[str]) -> bool:
    try:
        layout = table_layout.from_header(lines, None)
    except InputError:
        return False
    if layout is None:
        return False
    body = [cells for _, cells in table_layout.rows(lines[layout.skip :], layout.delimiter)]
    counted = sum(any(map(looks_like_count, cells[layout.length :][:1])) for cells in body)
    return 2 * counted > len(body)


def _is_run_text(text: str) -> bool:
    """Whether most words have a power. Prose with a formula in it has few."""
    if 2 * len(_POWER.findall(text)) < max(len(text.split()), 1):
        return False
    return not re.search(r"[+=*/<>]", re.sub(r"'[^']*'|\"[^\"]*\"|[eE]\+", "", text))


def _parses(text: str) -> bool:
    try:
        parse_runs(text)
    except InputError:
        return False
    return True


def _lookalike(text: str, lines: list[str]) -> str | None:
    """A format that this text fits too well to be taken for characters unasked."""
    if not lines:
        return None
    header = next((at for at, line in enumerate(lines) if line.startswith(">")), None)
    if header is not None and (_is_sequences(lines[header:]) or lines[0].startswith(">")):
        return "fasta"
    cells = [re.split(r"\s*[,;\t ]\s*", line.strip()) for line in lines]
    numeric = [[looks_like_count(cell.strip('"')) for cell in row] for row in cells]
    if (
        all(len(row) == 4 and all(row[1:3]) for row in numeric[-1:] + numeric[1:])
        and not numeric[-1][0]
    ):
        return "bedgraph"
    if all(map(uniq.ROW.fullmatch, lines)) and (
        lines[0].startswith(" ") or (len(lines) > 1 and not all(map(all, numeric)))
    ):
        return "uniq"
    if len(lines) > 1 and all(len(row) == 2 and any(row) for row in numeric[1:]):
        return "table"
    if sum(map(len, numeric)) > 1 and all(map(all, numeric)):
        return "tokens"
    bare = text.strip()
    if _COMPACT.fullmatch(bare):
        return "runs"
    few_words = not re.search(r"[^\W\d]{3}", bare)
    return "runs" if few_words and re.search("[0-9²³]", bare) and _parses(bare) else None
