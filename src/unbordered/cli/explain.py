"""``unbordered explain``."""

from argparse import Namespace

from unbordered.cli.inputs import Items
from unbordered.cli.selection import origin_of
from unbordered.cli.session import Session
from unbordered.errors import InputError, at_place, quoted
from unbordered.explanation.layout import lines
from unbordered.explanation.steps import record_steps
from unbordered.formats.packs import single_records
from unbordered.notation.escaping import printable


def run(options: Namespace) -> int:
    """Show the steps of the paper's algorithm on every record."""
    session = Session(options)
    inputs = session.inputs()
    with session.output() as out:
        gap = ""  # between records

        def answer(items: Items) -> None:
            nonlocal gap
            for record in single_records(items):
                try:
                    steps = record_steps(record.text, options.block_size, options.tables)
                except InputError as error:
                    raise at_place(f"record {quoted(record.name)}", error) from None
                out.write(f"{gap}Record: {printable(record.name)}\n")
                out.writelines(f"{line}\n" for line in lines(steps, origin_of(record)))
                gap = "\n"

        session.answer_each(inputs, answer)
    return session.status
