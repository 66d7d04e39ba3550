"""Tells an input's format from its name and its first bytes, or refuses to guess."""

import codecs
import re
from pathlib import PurePath

from unbordered.errors import InputError
from unbordered.formats.lookalikes import SEQUENCE, is_sequences, is_track, lookalike, unread_format
from unbordered.formats.plain import npy
from unbordered.formats.runs import table_layout
from unbordered.formats.source import Source
from unbordered.notation.counts import looks_like_count

_SAMPLE = 1 << 16
_COMPRESSED = (".gz", ".bgz", ".bz2", ".xz", ".zst", ".zstd")
_SUFFIXES = {
    "fasta": ".fa .fasta .fna .faa .fas .ffn .frn .fsa .mfa",
    "fastq": ".fq .fastq",
    "runs": ".runs",
    "table": ".csv .tsv .tab",
    "uniq": ".uniq",
    "bedgraph": ".bedgraph .bdg .bg",
    "json": ".json .jsonl .ndjson",
    "npy": ".npy",
    "genbank": ".gb .gbk .gbff .genbank",
    "embl": ".embl",
    "phylip": ".phy .phylip",
    "pir": ".pir",
}
_BY_SUFFIX = {suffix: name for name, suffixes in _SUFFIXES.items() for suffix in suffixes.split()}
_FIRST_LINES = {
    "genbank": r"(?:.*Genetic Sequence Data Bank(?:.*\n){1,30}?)?LOCUS {2,}\S",
    "swiss": r"ID   \S+ .* AA\.\n",
    "embl": r"ID   \S+ .* BP\.\n",
    "clustal": r"CLUSTAL\b|(MUSCLE|PROBCONS|MSAPROBS|Kalign)\b.*alignment",
    "stockholm": r"# STOCKHOLM \d",
    "pir": r">(P1|F1|D1|DL|DC|RL|RC|N3|N1|XX);.*\n(?![A-Z*]{20,}\n).*\n[^>*]*+(\*|\Z)",
    "phylip": r" *[1-9]\d* +[1-9]\d*( +[IS])? *\n"
    r"\S.{0,60}?(?:[A-Z?*\-]{4}|[acgtun]{4})[A-Za-z?*.\- ]*\n",
}
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1f]")
_REMARK = re.compile(r"#|(?:browser|track)\s")
_LEADING_REMARKS = re.compile(r"(?:(?:[#;]|browser\s|track\s).*\n)*+")
_JSON = re.compile(r'\s*(?:\[\s*\[|\[\s*\{\s*"|\{\s*"[^"\n]*"\s*:|\[\s*\]\s*$)')
_JSON_LIST = re.compile(r'\s*\[\s*(?:-?[0-9.]+|"[^"\n]*"|true|false|null)\s*,')
_POWER = re.compile(r"\^[ ]*[-{0-9]|[⁰¹²³⁴⁵⁶⁷⁸⁹]")
_AS_TEXT = "read as plain text, line ends included; --input text silences this"


def detect(source: Source) -> str:
    """The name of the format."""
    name = PurePath(source.name.lower() or "-")
    suffix = PurePath(name.stem).suffix if name.suffix in _COMPRESSED else name.suffix
    if source.head.startswith(npy.MAGIC) or _BY_SUFFIX.get(suffix) == "npy":
        return "npy"
    if suffix == ".bin":
        raise _ambiguous("--input bytes", "--input bits")
    text = _sample(source)
    lines = [line for line in text.split("\n") if line.strip()]
    content = [line for line in lines if not _REMARK.match(line)][: table_layout.SAMPLE]
    unread, options = unread_format(text), source.options
    if not unread and (marked := _by_marks(text, content)):
        return marked
    if suffix in _BY_SUFFIX and not (unread and suffix in (".bg", ".bdg", ".bedgraph")):
        return _BY_SUFFIX[suffix]
    if not unread and is_track(content) and (suffix == ".bed" or "\ntrack " in f"\n{text}"):
        return "bedgraph"
    if options.column is not None and is_track(content):
        raise _ambiguous("--input bedgraph", "--input table")
    if options.column is not None or options.columns or (not unread and _has_header(lines)):
        return "table"
    if _CONTROL.search(text) or source.head.startswith(b"%PDF-"):
        raise InputError("this looks binary; use --input bytes, --input bits or --input text")
    if unread:
        source.notice(f"this looks like {unread}, which has no reader, so it was {_AS_TEXT}")
    elif suffix == ".rle" or _is_run_text("\n".join(content)):
        source.notice("read as runs; for its characters use --input text")
        return "runs"
    elif other := lookalike([line for line in content if not line.startswith(";")]):
        raise _ambiguous(other, "--input text")
    elif len(lines) > 1 or source.head.count(b"\n", 0, -2):
        source.notice(f"{_AS_TEXT}, and --input lines reads one text a line")
    return "text"


def _ambiguous(one: str, other: str) -> InputError:
    return InputError(f"this can be read in two ways; choose {one} or {other}")


def _sample(source: Source) -> str:
    """Any remarks at the start, and some more, cut at white space. Readers report bad encoding."""
    decoder = codecs.getincrementaldecoder(source.encoding())
    try:
        text = decoder("replace").decode(source.head)
    except UnicodeError:
        return ""
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    remarks = _LEADING_REMARKS.match(text)
    start = remarks.end() if remarks else 0
    head, rest = text[:start], text[start : start + _SAMPLE]
    if len(text) > start + _SAMPLE:
        cut = rest.rfind("\n") if rest.count("\n") > 3 else max(rest.rfind(" "), rest.rfind(","))
        rest = rest[:cut] if cut > _SAMPLE // 8 else rest
    return head + rest


def _by_marks(text: str, lines: list[str]) -> str | None:
    """Formats that announce themselves."""
    start = text.lstrip("\n") + "\n"
    for name, first_lines in _FIRST_LINES.items():
        if re.match(first_lines, start):
            return name
    if re.search(r"^track\s.*type=.?bedgraph", text, re.IGNORECASE | re.MULTILINE):
        return "bedgraph"
    lines = [line for line in lines if not line.startswith(";")]
    if not lines:
        return None
    sequences = [line for line in lines if not line.startswith("!")]
    if sequences and sequences[0].startswith(">") and is_sequences(sequences):
        return "fasta"
    if lines[0].startswith("@"):
        plus = next((at for at, line in enumerate(lines) if line.startswith("+")), None)
        long_read = plus is None and len(text) > _SAMPLE // 8
        if (plus or long_read) and all(map(SEQUENCE.fullmatch, lines[1:plus])):
            return "fastq"
    closed = text.rstrip().endswith("]") or len(text) > _SAMPLE // 8
    return "json" if _JSON.match(text) or (closed and _JSON_LIST.match(text)) else None


def _has_header(lines: list[str]) -> bool:
    first = next((at for at, line in enumerate(lines) if not _REMARK.match(line)), 0)
    lines = lines[max(first - 1, 0) : first + table_layout.SAMPLE]
    try:
        layout = table_layout.from_header(lines, None)
    except InputError:
        return False
    if layout is None:
        return False
    rows = table_layout.split_sample(lines[layout.skip :], layout.delimiter)
    body = [cells for _, cells in rows if not cells[0].startswith("#")]
    counted = sum(any(map(looks_like_count, cells[layout.length :][:1])) for cells in body)
    return 2 * counted > len(body)


def _is_run_text(text: str) -> bool:
    """Whether most words have a power. Prose with a formula in it has few."""
    if 2 * len(_POWER.findall(text)) < max(len(text.split()), 1):
        return False
    return not re.search(r"[+=*/<>]", re.sub(r"'[^']*'|\"[^\"]*\"|[eE]\+", "", text))
