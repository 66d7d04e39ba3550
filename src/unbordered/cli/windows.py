"""``unbordered windows``."""

from argparse import Namespace
from typing import TextIO

from unbordered.cli.messages import say
from unbordered.cli.output.numbers import shifted, write_object
from unbordered.cli.output.rows import write_rows
from unbordered.cli.selection import origin_of
from unbordered.cli.session import Items, Session, before_writing
from unbordered.errors import quoted
from unbordered.formats.packs import single_records
from unbordered.formats.wording import counted
from unbordered.methods.windows import Track, window_track
from unbordered.notation.escaping import bed_name, cell
from unbordered.pictures import MOST_RECORDS, check_picture, save
from unbordered.runs import held, sizes_of

_HEADERS = {
    "tsv": "name\tstart\tend\tlongest\n",
    "json": "",
    "bedgraph": 'track type=bedGraph name="longest unbordered factor"\n',
}


def run(options: Namespace) -> int:
    """List the longest unbordered factor's length in each window of each record."""
    session = Session(options)
    inputs = session.inputs()
    if options.plot:
        check_picture(options.plot)
    size, step = options.size, options.step or options.size
    drawn: list[tuple[str, Track]] = []
    too_short, first_too_short = 0, ""
    with session.output() as out:
        out.write(_HEADERS[options.output])

        def answer(items: Items) -> None:
            nonlocal too_short, first_too_short
            for record in single_records(items):
                text, raw = held(record.text)
                track = window_track(raw, size, step, session.effort, origin_of(record))
                before_writing(out)
                if options.output == "json":
                    _write_json(out, record.name, *sizes_of(text), track)
                elif options.output == "tsv":
                    _write_rows(out, cell(record.name), track, size)
                else:
                    _write_rows(out, bed_name(record.name), track, min(size, step))
                if not track.starts:
                    length = counted(sizes_of(text)[0], "symbol")
                    too_short += 1
                    first_too_short = first_too_short or f"{quoted(record.name)} has {length}"
                elif options.plot and len(drawn) <= MOST_RECORDS:
                    drawn.append((record.name, track))

        session.answer_each(inputs, answer)
    if too_short:
        say(f"no window of {size:,} fits in {counted(too_short, 'record')}: {first_too_short}")
    if options.plot:
        _draw(drawn, options.plot)
    return session.status


def _write_rows(out: TextIO, name: str, track: Track, width: int) -> None:
    """A line for each window, on its middle `width` symbols."""
    margin = (track.size - width) // 2
    starts, ends = shifted(track.starts, margin), shifted(track.starts, margin + width)
    write_rows(out, name, starts, ends, track.longest)


def _write_json(out: TextIO, name: str, length: int, runs: int, track: Track) -> None:
    head = {"name": name, "length": length, "runs": runs}
    head |= {"size": track.size, "step": track.starts.step}
    write_object(out, head, {"starts": track.starts, "longest": track.longest})


def _draw(tracks: list[tuple[str, Track]], path: str) -> None:
    from unbordered.pictures.windows import draw_tracks

    if not tracks:
        say("there is no window, so no picture was drawn")
        return
    if len(tracks) > MOST_RECORDS:
        say(f"the picture shows the first {MOST_RECORDS} records; --record chooses others")
    save(draw_tracks(tracks[:MOST_RECORDS]), path)
