"""How to read. Importing this is cheap, so the command line can list the formats."""

from collections.abc import Callable
from typing import NamedTuple

from unbordered.limits import Limits

#: Each format is read by the function `read` of the module with its name.
FORMATS = (
    "text",
    "lines",
    "tokens",
    "bytes",
    "bits",
    "npy",
    "fasta",
    "fastq",
    "runs",
    "table",
    "uniq",
    "bedgraph",
    "json",
    "coco",
)


class Options(NamedTuple):
    """The arguments of `unbordered.read`, and where its notices go."""

    format: str | None
    encoding: str | None
    keep_case: bool
    columns: tuple[str, str] | None
    limits: Limits
    notice: Callable[[str], None]
