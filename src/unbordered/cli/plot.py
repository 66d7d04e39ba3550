"""``unbordered plot``."""

from argparse import Namespace
from itertools import islice

from unbordered.cli.session import Items, Session
from unbordered.errors import InputError, quoted
from unbordered.formats.packs import single_records
from unbordered.pictures import check_picture, plot


def run(options: Namespace) -> int:
    """Draw one record."""
    session = Session(options)
    inputs = session.inputs()
    if len(inputs) > 1:
        options.usage_error("a picture shows one input")
    check_picture(options.out)

    def answer(items: Items) -> None:
        records = (x for x in single_records(items) if options.record in (None, x.name))
        found = list(islice(records, 1 if options.record else 2))
        if not found:
            wanted = f" named {quoted(options.record)}" if options.record else ""
            raise InputError(f"there is no record{wanted}")
        if len(found) > 1:
            raise InputError(
                f"there are several records; choose one, as with --record {quoted(found[0].name)}"
            )
        plot(found[0].text, options.out, title=found[0].name)

    session.answer_each(inputs, answer)
    return session.status
