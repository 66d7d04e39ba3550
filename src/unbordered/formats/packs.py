"""What a reader gives in place of many small records, to spare a Python object for each."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from unbordered.records import Record
from unbordered.runtime.arrays import ByteArray, Int64Array


class Pack(NamedTuple):
    """Many short ASCII records in flat arrays, which are read-only and contiguous."""

    names: ByteArray  # the UTF-8 names, end to end
    name_offsets: Int64Array  # record -> where its name starts; then len(names)
    texts: ByteArray  # the texts, end to end
    text_offsets: Int64Array  # record -> where its text starts; then len(texts)

    def records(self) -> Iterator[Record]:
        """The records one by one, each text a str."""
        names, texts = self.names.tobytes(), str(self.texts.data, "ascii")
        name_at, text_at = self.name_offsets.tolist(), self.text_offsets.tolist()
        for row in range(len(text_at) - 1):
            name = names[name_at[row] : name_at[row + 1]].decode()
            yield Record(name, texts[text_at[row] : text_at[row + 1]])


def single_records(items: Iterable[Record | Pack]) -> Iterator[Record]:
    """The records, with packs opened."""
    for item in items:
        yield from item.records() if isinstance(item, Pack) else [item]
