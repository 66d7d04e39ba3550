"""`bits`: every bit is a symbol, the high bit of each byte first."""

import re
from collections.abc import Iterator

import numpy as np

from unbordered.formats.source import Source
from unbordered.records import Record
from unbordered.runtime.memory import check_fits

_TYPED = re.compile(rb"\s*+(?:[01][01\s]*+|(?:0[xX][0-9a-fA-F_]++[\s,]*+)++)")


def read(source: Source) -> Iterator[Record]:
    """One record, an array of 0 and 1."""
    data = source.whole(source.chunks())
    if _TYPED.fullmatch(data):
        source.notice(
            "--input bits reads eight bits for each of these characters; for the bits that they "
            "spell, write those as 0 and 1, and use --input joined"
        )
    check_fits(f"unpacking {8 * len(data):,} bits", 9 * len(data), "split it")
    yield Record(source.name, np.unpackbits(np.frombuffer(data, np.uint8)))
