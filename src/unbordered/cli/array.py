"""``unbordered array``."""

from argparse import Namespace
from typing import TextIO

import numpy as np

from unbordered.cli.messages import say
from unbordered.cli.output.numbers import shifted, slices, write_object
from unbordered.cli.selection import origin_of
from unbordered.cli.session import Items, Session, before_writing
from unbordered.formats.packs import single_records
from unbordered.formats.wording import counted
from unbordered.methods.answer import Starts
from unbordered.methods.peel.arrays import longest_from_each
from unbordered.notation.escaping import cell
from unbordered.runs import Runs, kernel_text
from unbordered.runtime.arrays import Int64Array


def run(options: Namespace) -> int:
    """List each record's array."""
    session = Session(options)
    inputs = session.inputs()
    empty = 0
    with session.output() as out:
        if options.output == "tsv":
            out.write("name\tstart\tlongest\n")

        def answer(items: Items) -> None:
            nonlocal empty
            for record in single_records(items):
                name, runs = record.name, Runs.encode(record.text)
                empty += runs.length == 0
                sizes = longest_from_each(kernel_text(runs), options.at, session.effort)
                starts: Starts = range(runs.length)
                if options.at == "runs":
                    starts = np.cumsum(runs.lengths) - runs.lengths
                starts = shifted(starts, origin_of(record))
                before_writing(out)
                if options.output == "tsv":
                    _write_tsv(out, cell(name), starts, sizes)
                else:
                    head = {"name": name, "length": runs.length, "runs": runs.run_count}
                    head["at"] = options.at
                    write_object(out, head, {"starts": starts, "longest": sizes})

        session.answer_each(inputs, answer)
    if empty and options.output == "tsv":
        say(f"{counted(empty, 'empty record')} gave no line")
    return session.status


def _write_tsv(out: TextIO, name: str, starts: Starts, sizes: Int64Array) -> None:
    for parts in zip(slices(starts), slices(sizes), strict=True):
        out.write("".join([f"{name}\t{at}\t{size}\n" for at, size in zip(*parts, strict=True)]))
