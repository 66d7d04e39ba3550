"""``unbordered info``."""

import json
from argparse import Namespace
from typing import NamedTuple

from unbordered.abridging import abridged
from unbordered.batches.gathering import Plan
from unbordered.batches.solving import Solved, paired, solve_batches
from unbordered.cli.inputs import Items
from unbordered.cli.output.columns import Columns
from unbordered.cli.output.display import listed
from unbordered.cli.selection import origin_of
from unbordered.cli.session import Session, before_writing
from unbordered.notation.escaping import cell, printable
from unbordered.periodicity import borders
from unbordered.records import Record

_RANGES_IN_TABLE = 6


class _Facts(NamedTuple):
    """The fields are the keys of the output."""

    name: str
    length: int
    runs: int
    period: int
    borders: list[range]
    longest: int
    count: int  # type: ignore[assignment]
    start: int | None


def run(options: Namespace) -> int:
    """Describe every record."""
    session, plan = Session(options), Plan("auto", count_runs=True)
    inputs = session.inputs()
    with session.output() as out:
        table = Columns(out, (*_Facts._fields, "factor"))
        if options.output == "tsv":
            out.write("\t".join(_Facts._fields) + "\n")

        def answer(items: Items) -> None:
            for batch, answers in solve_batches(items, plan, session.effort, None):
                before_writing(out)
                for record, solved in paired(batch, answers):
                    facts = _facts(record, solved)
                    if options.output == "json":
                        out.write(_json_line(facts))
                    elif options.output == "tsv":
                        out.write(_tsv_line(facts))
                    else:
                        table.add(_table_row(facts, record))

        session.answer_each(inputs, answer, table.flush)
    return session.status


def _facts(record: Record, solved: Solved) -> _Facts:
    longest, starts, _, length, runs = solved
    spans = borders(record.text) if longest < length else []
    period = length - (spans[-1][-1] if spans else 0)
    start = origin_of(record) + int(starts[0]) if length else None
    return _Facts(record.name, length, runs, period, spans, longest, len(starts), start)


def _json_line(facts: _Facts) -> str:
    spans = [[sizes.start, sizes.stop, sizes.step] for sizes in facts.borders]
    return json.dumps(facts._asdict() | {"borders": spans}) + "\n"


def _tsv_line(facts: _Facts) -> str:
    name, length, runs, period, spans, longest, count, start = facts
    shown, place = ",".join(_span(sizes, ",") for sizes in spans), "" if start is None else start
    return f"{cell(name)}\t{length}\t{runs}\t{period}\t{shown}\t{longest}\t{count}\t{place}\n"


def _table_row(facts: _Facts, record: Record) -> tuple[str | int, ...]:
    name, length, runs, period, spans, longest, count, start = facts
    shown = listed([_span(sizes, ", ") for sizes in spans[:_RANGES_IN_TABLE]], len(spans)) or "none"
    place = factor = ""
    if start is not None:
        place, factor = str(start), abridged(record.text, start - origin_of(record), longest)
    return printable(name), length, runs, period, shown, longest, count, place, factor


def _span(sizes: range, comma: str) -> str:
    if len(sizes) <= 2:
        return comma.join(map(str, sizes))
    return f"{sizes[0]}..{sizes[-1]}" + (f" by {sizes.step}" if sizes.step > 1 else "")
