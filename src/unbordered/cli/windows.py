"""``unbordered windows``."""

from argparse import Namespace
from typing import TextIO

import numpy as np

from unbordered.cli.drawing import Drawing
from unbordered.cli.inputs import Items
from unbordered.cli.messages import say
from unbordered.cli.output.bed import bed_name
from unbordered.cli.output.numbers import shifted, write_object
from unbordered.cli.output.rows import RowWriter
from unbordered.cli.selection import is_part, origin_of
from unbordered.cli.session import Session, before_writing
from unbordered.cli.skipping import folded, has_gap, letter_codes, skip_windows
from unbordered.errors import InputError, quoted
from unbordered.formats.packs import single_records
from unbordered.formats.wording import counted
from unbordered.methods.answer import Starts
from unbordered.methods.windows import SKIPPED, Track, window_track
from unbordered.notation.escaping import cell
from unbordered.records import Record
from unbordered.runtime.arrays import Int64Array
from unbordered.structures.raw_text import length_of
from unbordered.texts import raw_arrays, sizes_of, text_with_arrays

_HEADERS = {
    "tsv": "name\tstart\tend\tlongest\n",
    "bedgraph": 'track type=bedGraph name="longest unbordered factor"\n',
}


def run(options: Namespace) -> int:
    """List the longest unbordered factor's length in each window of each record."""
    if "" in options.skip:
        options.usage_error("--skip needs a letter, such as N")
    session = Session(options)
    inputs = session.inputs()
    with session.output() as out:
        out.write(_HEADERS.get(options.output, ""))
        windows = _Windows(session, out)
        session.answer_each(inputs, windows.answer, windows.rows.flush)
    windows.finish()
    return session.status


class _Windows:
    """Answers record after record, and keeps what is to be said and drawn at the end."""

    def __init__(self, session: Session, out: TextIO) -> None:
        self._session, self._options, self._out = session, session.options, out
        self.rows = RowWriter(out)
        self._size = self._options.size
        self._step = self._options.step or self._size
        self._drawing = Drawing(self._options.plot, "windows")
        self._too_short = 0
        self._notices: dict[str, str] = {}  # the first of each kind
        self._reached: dict[str, int] = {}  # name -> the end of its latest interval of bedGraph

    def answer(self, items: Items) -> None:
        for record in single_records(items):
            track = self._track(record)
            before_writing(self._out)
            self._write(record, track)
            if not track.starts:
                self._note_too_short(record)
            elif self._options.plot and np.any(track.longest != SKIPPED):
                self._drawing.add(record.name, track)

    def finish(self) -> None:
        if first := self._notices.pop("short", None):
            records = counted(self._too_short, "record")
            say(f"no window of {self._size:,} fits in {records}: {first}")
        for notice in self._notices.values():
            say(notice)
        self._drawing.save()

    def _track(self, record: Record) -> Track:
        text, raw = text_with_arrays(record.text)
        letters, is_sequence = "".join(self._options.skip), self._session.reads_sequences
        if letters and is_sequence and not self._options.keep_case:
            letters = folded(letters)
        codes = letter_codes(text, letters) if letters else []
        track = window_track(raw, self._size, self._step, self._session.effort, origin_of(record))
        if letters:
            skip_windows(text, codes, track)
        elif is_sequence and "gap" not in self._notices and has_gap(text, track):
            flag = "--skip Nn" if self._options.keep_case else "--skip N"
            self._notices["gap"] = (
                f"{quoted(record.name)} has windows wholly of N, which look like repeats; "
                f"{flag} leaves gaps out"
            )
        return track

    def _write(self, record: Record, track: Track) -> None:
        form, (starts, values) = self._options.output, self._kept(track)
        if form == "json":
            length, runs = sizes_of(record.text)
            head = {"name": record.name, "length": length, "runs": runs}
            head |= {"size": self._size, "step": self._step}
            write_object(self._out, head, {"starts": starts, "longest": values})
            return
        name = cell(record.name) if form == "tsv" else bed_name(record.name)
        # A bedGraph's intervals must not overlap, so each is the middle of its window.
        width = min(self._size, self._step) if form == "bedgraph" else self._size
        starts = shifted(starts, (self._size - width) // 2)
        if form == "bedgraph" and len(starts):
            self._check_order(record, name, starts[0])
            self._reached[name] = starts[-1] + width
        self.rows.add(name, starts, shifted(starts, width), values)

    def _kept(self, track: Track) -> tuple[Starts, Int64Array]:
        """The starts and the values of the windows that are to be listed."""
        most, values = self._options.at_most, track.longest
        if not track.starts or (most is None and not self._options.skip):
            return track.starts, values
        most = self._size if most is None else most
        kept = np.flatnonzero((values != SKIPPED) & (values <= most))
        return track.starts.start + self._step * kept, values[kept]

    def _note_too_short(self, record: Record) -> None:
        what = f"the region of {quoted(record.name)}" if is_part(record) else quoted(record.name)
        length = length_of(raw_arrays(record.text))
        self._too_short += 1
        self._notices.setdefault("short", f"{what} has {counted(length, 'symbol')}")

    def _check_order(self, record: Record, name: str, start: int) -> None:
        """In a bedGraph the intervals of one name are of one record, stand together, and ascend."""
        if name not in self._reached:
            return
        if not is_part(record) or name != next(reversed(self._reached)):
            cause, advice = "comes twice", "give each record its own name"
        elif start < self._reached[name]:
            cause = "has intervals that overlap or descend"
            advice = "give ascending regions that do not overlap, in records of different names"
        else:
            return
        raise InputError(
            f"{quoted(record.name)} {cause}, which a bedGraph cannot hold; "
            f"{advice}, or use --output bed"
        )
