"""How to read. Importing this is cheap, so the command line can list the formats."""

from collections.abc import Callable
from typing import NamedTuple

from unbordered.limits import Limits

#: Each format's name, and the module whose function `read` reads it.
FORMATS = {
    **{name: f"plain.{name}" for name in ("text", "lines", "tokens", "bytes", "bits", "npy")},
    **{name: f"sequences.{name}" for name in ("fasta", "fastq")},
    "runs": "runs.run_text",
    **{name: f"runs.{name}" for name in ("table", "uniq", "bedgraph", "json", "coco")},
    **dict.fromkeys(
        ("genbank", "embl", "swiss", "clustal", "stockholm", "phylip", "pir"), "sequences.biopython"
    ),
}


class Options(NamedTuple):
    """The arguments of `unbordered.read`, and where its notices go."""

    format: str | None
    encoding: str | None
    keep_case: bool
    columns: tuple[str, str] | None
    column: str | None
    limits: Limits
    notice: Callable[[str], None]
