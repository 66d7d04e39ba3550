"""``unbordered plot``."""

from argparse import Namespace
from itertools import islice

from unbordered.cli.inputs import Items
from unbordered.cli.messages import clear_progress
from unbordered.cli.selection import origin_of
from unbordered.cli.session import Session
from unbordered.errors import InputError, quoted
from unbordered.formats.packs import single_records
from unbordered.pictures import check_picture, save
from unbordered.runs import Runs


def run(options: Namespace) -> int:
    """Draw one record."""
    session = Session(options)
    inputs = session.inputs()
    if len(inputs) > 1:
        options.usage_error("a picture shows one input")
    if len(session.selection) > 1:
        options.usage_error("a picture shows one record or region")
    check_picture(options.out)

    def answer(items: Items) -> None:
        found = list(islice(single_records(items), 1 if options.record else 2))
        if not found and not (options.record or options.region):
            raise InputError("there is no record")
        if len(found) > 1:
            raise InputError(
                f"there are several records; choose one, as with --record {quoted(found[0].name)}"
            )
        for record in found:
            from unbordered.pictures.text import draw_text

            runs = Runs.encode(record.text)
            save(draw_text(runs, record.name, session.effort, origin_of(record)), options.out)

    session.answer_each(inputs, answer)
    clear_progress()
    return session.status
