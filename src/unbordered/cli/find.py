"""``unbordered find``."""

from argparse import Namespace

from unbordered.batches.gathering import Plan
from unbordered.batches.packs import PackAnswers
from unbordered.batches.solving import paired, solve_batches
from unbordered.cli.inputs import Items
from unbordered.cli.messages import say
from unbordered.cli.output.answers import WRITERS
from unbordered.cli.session import Session, before_writing
from unbordered.formats.packs import Pack
from unbordered.formats.wording import counted

#: The starts to list by default. BED and FASTA have no count to show a cut, so they list all.
_LIMITS = {"table": 5, "json": 1000, "tsv": 1000}
_MOST_BYTES = 10**9


def run(options: Namespace) -> int:
    """Answer every record."""
    session, plan = Session(options), Plan(options.method, count_runs=True)
    limit, most_bytes = options.limit, None
    if limit is None and not options.all:
        limit, most_bytes = _LIMITS.get(options.output), _MOST_BYTES
    inputs = session.inputs()
    with session.output() as out, session.executor() as executor:
        writer = WRITERS[options.output](out, limit, most_bytes)
        count = 0

        def answer(items: Items) -> None:
            nonlocal count
            for batch, answers in solve_batches(items, plan, session.effort, executor):
                before_writing(out)
                if isinstance(batch, Pack) and isinstance(answers, PackAnswers):
                    writer.write_pack(batch, answers)
                    count += len(answers.longest)
                else:
                    for record, solved in paired(batch, answers):
                        writer.write(record, solved)
                        count += 1
                if not out.isatty():
                    session.progress.records(count)

        session.answer_each(inputs, answer, writer.flush)
    if writer.empty:
        say(f"{counted(writer.empty, 'empty record')} gave no line")
    return session.status
