"""`bits`: every bit is a symbol, the high bit of each byte first."""

import re
from collections.abc import Iterator

import numpy as np

from unbordered.errors import InputError
from unbordered.formats.source import Source
from unbordered.records import Record
from unbordered.runtime.memory import check_fits

#: Bits or hex as people type them. A word of a, b and c alone is taken for text.
_TYPED = re.compile(
    rb"(?:\xef\xbb\xbf)?(?=[^0-9d-f]*+[0-9d-f])(?:0x|\\x|[0-9a-f\s,:_])++", re.IGNORECASE
)


def read(source: Source) -> Iterator[Record]:
    """One record, an array of 0 and 1."""
    data = source.whole(source.chunks())
    if _TYPED.fullmatch(data):
        raise InputError(
            "these look like typed bits or hex, but --input bits reads eight bits for each "
            "character; write the bits as 0 and 1, and use --input joined"
        )
    check_fits(f"unpacking {8 * len(data):,} bits", 9 * len(data), "split it")
    yield Record(source.name, np.unpackbits(np.frombuffer(data, np.uint8)))
