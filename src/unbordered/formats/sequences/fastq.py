"""`fastq`, wrapped or not. Plain four-line reads come as packs."""

import re
from collections.abc import Iterator

from unbordered.errors import InputError, quoted
from unbordered.formats.packs import Pack
from unbordered.formats.sequences.fastq_packs import pack_reads
from unbordered.formats.sequences.letters import letter_table, letters, name_of
from unbordered.formats.source import Source
from unbordered.records import Record

_BLANK_LINES = re.compile(rb"\s*\n")
_BLANK_LINES_AND_COMMENTS = re.compile(rb"(?:[#;].*+\n|\s*\n)++")
_MAY_START_THOSE = b"#; \t\n\v\f"


class _Parser:
    """Takes one line at a time. Qualities may start with @, so only their count ends a read."""

    def __init__(self, source: Source, table: bytes) -> None:
        self.line = 0
        self.name: str | None = None  # None between reads
        self._source, self._table = source, table
        self._size = 0  # bytes since the last read ended
        self._sequence = bytearray()
        self._missing: int | None = None  # qualities still to come; None before the + line

    def take(self, line: bytes) -> Record | None:
        """The read that this line completes, if any. It is not blank, and no comment."""
        self.line += 1
        self._size += len(line) + 1
        self._source.check_size(self._size)
        if self.name is None:
            if not line.startswith(b"@"):
                found = quoted(line.decode(errors="replace"))
                raise self._fault(f"a read starts with '@', not {found}")
            self.name = name_of(line, self.line)
            self._sequence, self._missing = bytearray(), None
            return None
        if self._missing is not None:
            self._missing -= len(line.strip())
        elif line.startswith(b"+"):
            self._missing = len(self._sequence)
        else:
            self._sequence += letters(line, self._table, self.line)
        if self._missing is None or self._missing > 0:
            return None
        if self._missing < 0:
            raise self._fault(
                f"read {quoted(self.name)} has {len(self._sequence)} letters "
                "but not as many qualities"
            )
        name, self.name, self._size = self.name, None, 0
        return Record(name, self._sequence.decode())

    def pass_idle_lines(self, block: bytes, at: int) -> int:
        """Take at once the lines from `at` that say nothing, and return where they stop."""
        idle = _BLANK_LINES_AND_COMMENTS if self.name is None else _BLANK_LINES
        found = idle.match(block, at)
        if not found:
            return at
        self.line += found[0].count(b"\n")
        self._size += len(found[0])
        self._source.check_size(self._size)
        return found.end()

    def finish(self) -> None:
        """Refuse a file that stops inside a read."""
        if self.name is not None:
            raise self._fault(f"the file ends inside read {quoted(self.name)}")

    def _fault(self, cause: str) -> InputError:
        return InputError(f"line {self.line}: {cause}")


def read(source: Source) -> Iterator[Record | Pack]:
    """The reads in order."""
    source.keeps_stray_bytes = True
    table = letter_table(source.options.keep_case)
    parser = _Parser(source, table)
    for block in source.blocks():
        at, may_pack = 0, _is_utf8(block)  # Packs do not check their names.
        while at < len(block):
            if may_pack and parser.name is None:
                pack, at = pack_reads(block, at, table)
                parser.line += 4 * (len(pack.text_offsets) - 1)
                may_pack = False
                if len(pack.text_offsets) > 1:
                    yield pack
                continue
            if block[at] in _MAY_START_THOSE and (stop := parser.pass_idle_lines(block, at)) > at:
                at = stop
                continue
            end = block.index(b"\n", at)
            if record := parser.take(block[at:end]):
                yield record
            at = end + 1
    parser.finish()


def _is_utf8(block: bytes) -> bool:
    return block.isascii() or block.decode(errors="ignore").encode() == block
