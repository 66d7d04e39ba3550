"""``unbordered array``."""

from argparse import Namespace

from unbordered.cli.inputs import Items
from unbordered.cli.messages import say
from unbordered.cli.output.numbers import shifted, write_object
from unbordered.cli.output.rows import RowWriter
from unbordered.cli.selection import origin_of
from unbordered.cli.session import Session, before_writing
from unbordered.formats.packs import single_records
from unbordered.formats.wording import counted
from unbordered.methods.answer import Starts
from unbordered.methods.arrays import longest_from_each
from unbordered.notation.escaping import cell
from unbordered.structures.raw_text import as_runs
from unbordered.texts import sizes_of, text_with_arrays


def run(options: Namespace) -> int:
    """List each record's array."""
    session = Session(options)
    inputs = session.inputs()
    empty = 0
    with session.output() as out:
        if options.output == "tsv":
            out.write("name\tstart\tlongest\n")
        rows = RowWriter(out)

        def answer(items: Items) -> None:
            nonlocal empty
            for record in single_records(items):
                text, raw = text_with_arrays(record.text)
                sizes = longest_from_each(raw, options.at, session.effort)
                empty += len(sizes) == 0
                starts: Starts = range(len(sizes))
                if options.at == "runs":
                    _, _, offsets = as_runs(raw)
                    starts = offsets[:-1]
                starts = shifted(starts, origin_of(record))
                before_writing(out)
                if options.output == "tsv":
                    rows.add(cell(record.name), starts, sizes)
                else:
                    length, runs = sizes_of(text)
                    head = {"name": record.name, "length": length, "runs": runs, "at": options.at}
                    write_object(out, head, {"starts": starts, "longest": sizes})

        session.answer_each(inputs, answer, rows.flush)
    if empty and options.output == "tsv":
        say(f"{counted(empty, 'empty record')} gave no line")
    return session.status
