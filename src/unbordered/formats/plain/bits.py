"""`bits`: every bit is a symbol, the high bit of each byte first."""

from collections.abc import Iterator

import numpy as np

from unbordered.formats.source import Source
from unbordered.records import Record
from unbordered.runtime.memory import check_fits


def read(source: Source) -> Iterator[Record]:
    """One record, an array of 0 and 1."""
    data = np.frombuffer(source.whole(source.chunks()), np.uint8)
    check_fits(f"unpacking {8 * len(data):,} bits", 9 * len(data), "use --input bytes")
    yield Record(source.name, np.unpackbits(data))
