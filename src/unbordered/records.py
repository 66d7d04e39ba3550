"""Named texts, one at a time or many in a pack."""

from collections.abc import Iterator
from typing import NamedTuple

from unbordered.runs import Text
from unbordered.runtime.arrays import ByteArray, Int64Array


class Record(NamedTuple):
    """A text and its name."""

    name: str
    text: Text


class Pack(NamedTuple):
    """Many short ASCII records in flat arrays, which cost no Python object a record.

    All four arrays are read-only and contiguous.
    """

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
