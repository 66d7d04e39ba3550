"""What a reader gives in place of many small records, to spare a Python object for each."""

from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from unbordered.coding import as_symbols
from unbordered.records import Record
from unbordered.runs import from_merged
from unbordered.runtime.arrays import ByteArray, Int64Array, frozen
from unbordered.structures.raw_text import PLAIN


class Pack(NamedTuple):
    """Many records in flat arrays, which are read-only and contiguous.

    They are all short ASCII texts, or all runs whose symbols are small numbers.
    """

    names: ByteArray  # the UTF-8 names, end to end
    name_offsets: Int64Array  # record -> where its name starts; then len(names)
    texts: ByteArray  # the symbols of the texts or of their runs, end to end
    text_offsets: Int64Array  # record -> where its text starts; then len(texts)
    lengths: Int64Array = PLAIN  # run -> its length
    offsets: Int64Array = PLAIN  # for each record in turn: where its runs start, then its length

    @property
    def has_runs(self) -> bool:
        """Whether the records are run-length encoded."""
        return len(self.offsets) > 0

    def labels(self) -> list[str]:
        """The names."""
        names, bounds = self.names.tobytes(), pairwise(self.name_offsets.tolist())
        return [names[low:high].decode(errors="surrogatepass") for low, high in bounds]

    def records(self) -> Iterator[Record]:
        """The records one by one, each text a str or a `Runs`."""
        letters = "" if self.has_runs else str(self.texts.data, "ascii")
        bounds = pairwise(self.text_offsets.tolist())
        for row, (name, (low, high)) in enumerate(zip(self.labels(), bounds, strict=True)):
            if self.has_runs:
                offsets = self.offsets[low + row : high + row + 1].copy()
                yield Record(name, from_merged(as_symbols(self.texts[low:high].copy()), offsets))
            else:
                yield Record(name, letters[low:high])


def joined_names(names: list[str]) -> tuple[ByteArray, Int64Array]:
    """The first two fields of a pack."""
    encoded = [name.encode(errors="surrogatepass") for name in names]
    offsets = np.cumsum([0, *map(len, encoded)], dtype=np.int64)
    return np.frombuffer(b"".join(encoded), np.uint8), frozen(offsets)


def single_records(items: Iterable[Record | Pack]) -> Iterator[Record]:
    """The records, with packs opened."""
    for item in items:
        yield from item.records() if isinstance(item, Pack) else [item]
