"""Names in BED and bedGraph, written so that bedtools and genome browsers drop no line."""

import re

from unbordered.notation.escaping import cell

#: bedtools takes a line with such a name for a header. So it does with #, which `cell` escapes.
_HEADER = re.compile(r"track|browser|visibility|chrom$|[>!]", re.IGNORECASE | re.ASCII)


def bed_name(text: str) -> str:
    """`text` as the first field of a line, which is never empty and holds no space."""
    name = cell(text).replace(" ", r"\x20") or "."
    return f"'{name}" if _HEADER.match(name) else name
