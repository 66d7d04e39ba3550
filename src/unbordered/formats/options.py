"""How to read. Importing this is cheap, so the command line can list the formats."""

import importlib
import os
from collections.abc import Callable
from types import ModuleType
from typing import NamedTuple

from unbordered.limits import Limits

_PLAIN = "text", "lines", "joined", "tokens", "bytes", "bits", "npy"
_THROUGH_BIOPYTHON = "genbank", "embl", "swiss", "clustal", "stockholm", "phylip", "pir"
#: The formats whose records are biological sequences.
SEQUENCE_FORMATS = "fasta", "fastq", *_THROUGH_BIOPYTHON
#: Each format's name, and the module whose function `read` reads it.
FORMATS = {
    **{name: f"plain.{name}" for name in _PLAIN},
    **{name: f"sequences.{name}" for name in ("fasta", "fastq")},
    **dict.fromkeys(("runs", "grammar"), "runs.written_runs"),
    "table": "tables.table",
    **{name: f"runs.{name}" for name in ("uniq", "bedgraph", "json", "coco")},
    **dict.fromkeys(_THROUGH_BIOPYTHON, "sequences.biopython"),
}

_SUFFIXES = {
    "fasta": ".fa .fasta .fna .faa .fas .ffn .frn .fsa .mfa",
    "fastq": ".fq .fastq",
    "runs": ".runs",
    "grammar": ".grammar",
    "table": ".csv .tsv .tab",
    "uniq": ".uniq",
    "bedgraph": ".bedgraph .bdg .bg",
    "json": ".json .jsonl .ndjson",
    "genbank": ".gb .gbk .gbff .genbank",
    "embl": ".embl",
    "phylip": ".phy .phylip",
    "pir": ".pir",
}
BY_SUFFIX = {suffix: name for name, suffixes in _SUFFIXES.items() for suffix in suffixes.split()}
#: The extensions of the compressions that are read. BGZF is gzip to a reader, but is not written.
COMPRESSIONS = {".gz": "gz", ".bz2": "bz2", ".xz": "xz", ".zst": "zst", ".zstd": "zst"}
BGZF_SUFFIXES = ".bgz", ".bgzf"


class Options(NamedTuple):
    """The arguments of `unbordered.read`, and where its notices go."""

    format: str | None
    encoding: str | None
    keep_case: bool
    columns: tuple[str, str] | None
    column: str | None
    limits: Limits
    notice: Callable[[str], None]
    delimiter: str | None = None
    header: int | None = None
    footer: int | None = None
    #: Takes the line that says how a table was read. Only the command has one.
    report: Callable[[str], None] | None = None
    #: Is told the name of the format, before the first record is read.
    on_format: Callable[[str], None] | None = None
    #: Whether run text with groups gives a `Grammar`, for a command that need not expand one.
    keeps_groups: bool = False


def reader_of(name: str) -> ModuleType:
    """The module that reads a format. It is loaded only now."""
    return importlib.import_module(f"unbordered.formats.{FORMATS[name]}")


def suffix_of(name: str) -> str:
    """A file's extension in lower case, or the one before if that names a compression."""
    stem, suffix = os.path.splitext(name.lower())
    return os.path.splitext(stem)[1] if suffix in (*COMPRESSIONS, *BGZF_SUFFIXES) else suffix


def is_delimiter(text: str) -> bool:
    """Whether cells can be divided by this."""
    return len(text) == 1 and text.isascii() and not text.isalnum() and text not in '".\n\r'
