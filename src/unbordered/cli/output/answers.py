"""The forms of `unbordered find`'s output."""

import json
from typing import TextIO

from unbordered.abridging import abridged
from unbordered.batches.packs import PackAnswers
from unbordered.batches.solving import Solved, unpack
from unbordered.cli.output.bed import bed_name
from unbordered.cli.output.columns import Columns
from unbordered.cli.output.display import listed, marked
from unbordered.cli.output.fasta import check_memory, entry_size, write_factors
from unbordered.cli.output.numbers import shifted, slices, write_numbers
from unbordered.cli.output.tsv_packs import pack_lines
from unbordered.cli.selection import origin_of
from unbordered.errors import InputError, quoted
from unbordered.formats.packs import Pack
from unbordered.formats.wording import counted
from unbordered.methods.answer import Starts
from unbordered.notation.escaping import cell, printable
from unbordered.records import Record
from unbordered.runtime.memory import check_fits

KEYS = ("name", "length", "runs", "longest", "count", "starts", "method")
_MOST_MARKS = 5


class Writer:
    """Writes answers as they come, with at most `limit` starts each, or all for None."""

    shows_text = False
    #: The records with no symbol, where the output has no line for them.
    empty = 0

    def __init__(self, out: TextIO, limit: int | None, most_bytes: int | None) -> None:
        self.out = out
        self.limit = limit
        self.most_bytes = most_bytes

    def listed(self, record: Record, solved: Solved) -> Starts:
        """The starts to write, as positions in the whole record."""
        return shifted(solved.starts[: self.limit], origin_of(record))

    def check_size(self, record: Record, count: int, size: int) -> None:
        """Refuse `count` occurrences of `size` bytes each, if that is over `most_bytes`."""
        if self.most_bytes is not None and count * size > self.most_bytes:
            raise InputError(
                f"{quoted(record.name)} would take about {count * size / 1e9:,.1f} GB for "
                f"{counted(count, 'occurrence')}; add --limit K for the first K, or --all"
            )

    def write(self, record: Record, solved: Solved) -> None:
        """Write one record's answer."""
        raise NotImplementedError

    def write_pack(self, pack: Pack, answers: PackAnswers) -> None:
        """Write a pack's answers."""
        records = pack.records() if self.shows_text else (Record(x, "") for x in pack.labels())
        for record, solved in zip(records, unpack(answers, pack.text_offsets), strict=True):
            self.write(record, solved)

    def flush(self) -> None:
        """Write whatever is held back."""


class TableWriter(Writer):
    """For people. In a terminal, it marks the factors under a short string."""

    shows_text = True

    def __init__(self, out: TextIO, limit: int | None, most_bytes: int | None) -> None:
        super().__init__(out, limit, most_bytes)
        self._columns = Columns(out, (*KEYS[:-1], "factor"))
        self._marks = out.isatty()

    def write(self, record: Record, solved: Solved) -> None:
        longest, starts, _, length, runs = solved
        wanted = self.listed(record, solved)
        check_fits(f"a table of {len(wanted):,} starts", 150 * len(wanted), "use --output tsv")
        shown = [start for part in slices(wanted) for start in part]
        factor = abridged(record.text, int(starts[0]), longest) if longest else ""
        row = printable(record.name), length, runs, longest, len(starts)
        local = [start - origin_of(record) for start in shown[:_MOST_MARKS]]
        marks = marked(record.text, length, local, longest) if self._marks else []
        self._columns.add((*row, listed(shown, len(starts)), factor), marks)

    def flush(self) -> None:
        self._columns.flush()


class JsonWriter(Writer):
    """A JSON object a line."""

    def write(self, record: Record, solved: Solved) -> None:
        self.out.write(
            f'{{"name": {json.dumps(record.name)}, "length": {solved.length}, '
            f'"runs": {solved.runs}, "longest": {solved.longest}, '
            f'"count": {len(solved.starts)}, "starts": ['
        )
        write_numbers(self.out, self.listed(record, solved), ", ")
        self.out.write(f'], "method": "{solved.method}"}}\n')


class TsvWriter(Writer):
    """A header, then a line a record."""

    def __init__(self, out: TextIO, limit: int | None, most_bytes: int | None) -> None:
        super().__init__(out, limit, most_bytes)
        out.write("\t".join(KEYS) + "\n")

    def write(self, record: Record, solved: Solved) -> None:
        longest, starts, method, length, runs = solved
        self.out.write(f"{cell(record.name)}\t{length}\t{runs}\t{longest}\t{len(starts)}\t")
        write_numbers(self.out, self.listed(record, solved), ",")
        self.out.write(f"\t{method}\n")

    def write_pack(self, pack: Pack, answers: PackAnswers) -> None:
        lines = pack_lines(pack, answers, self.limit)
        if lines is None:
            super().write_pack(pack, answers)
        else:
            self.out.write(lines)


class BedWriter(Writer):
    """A line an occurrence."""

    def write(self, record: Record, solved: Solved) -> None:
        name = bed_name(record.name)
        starts = self.listed(record, solved)
        self.empty += solved.longest == 0
        if len(starts):
            last_line = f"{name}\t{starts[-1]}\t{starts[-1] + solved.longest}\n"
            self.check_size(record, len(starts), len(last_line.encode()))
        for part in slices(starts):
            self.out.writelines(f"{name}\t{start}\t{start + solved.longest}\n" for start in part)


class FastaWriter(Writer):
    """Each occurrence whole, named by its place."""

    shows_text = True

    def write(self, record: Record, solved: Solved) -> None:
        starts = solved.starts[: self.limit]
        self.empty += solved.longest == 0
        if len(starts):
            origin = origin_of(record)
            check_memory(record, solved.longest)
            size = entry_size(record.name, origin + int(starts[-1]), solved.longest)
            self.check_size(record, len(starts), size)
            write_factors(self.out, record, starts, solved.longest, origin)


WRITERS = {
    "table": TableWriter,
    "json": JsonWriter,
    "tsv": TsvWriter,
    "bed": BedWriter,
    "fasta": FastaWriter,
}
