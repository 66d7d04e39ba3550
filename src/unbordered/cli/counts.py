"""``unbordered counts``."""

from argparse import Namespace

from unbordered.cli.drawing import Drawing
from unbordered.cli.inputs import Items
from unbordered.cli.output.numbers import write_object
from unbordered.cli.output.rows import RowWriter
from unbordered.cli.session import Session, before_writing
from unbordered.formats.packs import single_records
from unbordered.methods.counting import count_unbordered
from unbordered.notation.escaping import cell
from unbordered.texts import kernel_text


def run(options: Namespace) -> int:
    """List how many different unbordered factors each record has of each length."""
    session = Session(options)
    inputs = session.inputs()
    drawing = Drawing(options.plot, "counts")
    with session.output() as out:
        if options.output == "tsv":
            out.write("name\tlength\tcount\n")
        rows = RowWriter(out)

        def answer(items: Items) -> None:
            for name, given in single_records(items):
                text = kernel_text(given)
                counts = count_unbordered(text, options.up_to, session.effort)
                drawing.add(name, counts)
                before_writing(out)
                if options.output == "json":
                    head = {"name": name, "length": int(text.offsets[-1]), "runs": len(text.codes)}
                    write_object(out, head, {"counts": counts})
                else:
                    rows.add(cell(name), range(len(counts)), counts)

        session.answer_each(inputs, answer, rows.flush)
    drawing.save()
    return session.status
