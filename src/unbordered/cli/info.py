"""``unbordered info``."""

import json
from argparse import Namespace
from typing import Any

from unbordered.abridging import abridged
from unbordered.cli.output.columns import Columns
from unbordered.cli.output.display import listed
from unbordered.cli.selection import origin_of
from unbordered.cli.session import Items, Session, before_writing
from unbordered.formats.packs import single_records
from unbordered.methods.choice import solve
from unbordered.notation.escaping import cell, printable
from unbordered.periodicity import borders, period
from unbordered.runs import Runs, held, kernel_text
from unbordered.runtime.threads import Effort

_KEYS = "name", "length", "runs", "period", "borders", "longest", "count", "start"
_RANGES_IN_TABLE = 6


def run(options: Namespace) -> int:
    """Describe every record."""
    session = Session(options)
    inputs = session.inputs()
    with session.output() as out:
        table = Columns(out, (*_KEYS, "factor"))
        if options.output == "tsv":
            out.write("\t".join(_KEYS) + "\n")

        def answer(items: Items) -> None:
            for record in single_records(items):
                name, runs = record.name, Runs.encode(record.text)
                origin = origin_of(record)
                facts = _facts(name, runs, origin, session.effort)
                before_writing(out)
                if options.output == "json":
                    out.write(json.dumps(facts, default=lambda x: [x.start, x.stop, x.step]) + "\n")
                    continue
                spans, start = [_span(sizes) for sizes in facts["borders"]], facts["start"]
                facts["start"] = "" if start is None else str(start)
                if options.output == "tsv":
                    facts |= {"name": cell(name), "borders": ",".join(spans)}
                    out.write("\t".join(map(str, facts.values())) + "\n")
                else:
                    shown = listed(spans[:_RANGES_IN_TABLE], len(spans)) or "none"
                    facts |= {"name": printable(name), "borders": shown}
                    factor = abridged(record.text, start - origin, facts["longest"]) if runs else ""
                    table.add((*facts.values(), factor))

        session.answer_each(inputs, answer)
        before_writing(out)
        table.flush()
    return session.status


def _facts(name: str, runs: Runs, origin: int, effort: Effort) -> dict[str, Any]:
    longest, starts, _ = solve(held(runs)[1], lambda: kernel_text(runs), "auto", effort)
    start = origin + int(starts[0]) if runs else None
    values = (
        name,
        runs.length,
        runs.run_count,
        period(runs),
        borders(runs),
        longest,
        len(starts),
        start,
    )
    return dict(zip(_KEYS, values, strict=True))


def _span(sizes: range) -> str:
    if len(sizes) <= 2:
        return ",".join(map(str, sizes))
    return f"{sizes[0]}..{sizes[-1]}" + (f" by {sizes.step}" if sizes.step > 1 else "")
