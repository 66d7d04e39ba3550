"""`uniq`: the output of ``uniq -c``. Each counted line is a symbol, exactly as written."""

import re
from collections.abc import Iterator

from unbordered.errors import InputError, at_place, quoted
from unbordered.formats.scanning.account import Account
from unbordered.formats.scanning.collector import RunCollector
from unbordered.formats.scanning.rows import Rows
from unbordered.formats.scanning.scanner import COUNT, REST, Scanned, dialect
from unbordered.formats.source import Source
from unbordered.notation.counts import parse_count
from unbordered.records import Record

ROW = re.compile(r"[ \t]*([0-9]+)(?:[ \t](.*))?")


def read(source: Source) -> Iterator[Record]:
    """One record."""
    limits, rows = source.options.limits, Rows(source.limited(source.blocks()))
    runs, how = RunCollector(limits), dialect([COUNT, REST], " ", "", limits.digits)

    account = Account()

    def take(plain: Scanned) -> bool:
        return runs.add_many(runs.vocabulary.tokens(plain, 1, str), plain.columns[0])

    for line in rows:
        try:
            if row := ROW.fullmatch(line):
                runs.add(row[2] or "", parse_count(row[1], limits))
                account.rows += 1
            elif not line.strip() or line.startswith("#"):
                account.leave_out(rows.line, rows.pass_lines(r"#.*+|[ \t]++"))
            else:
                raise InputError(f"{quoted(line)} does not start with a count and a space")
        except InputError as error:
            raise at_place(f"line {rows.line}", error) from None
        account.rows += rows.take_plain(how, take)
    if account.left_out:
        source.report(account.sentence("the counts and lines", None, header_rows=0))
    yield Record(source.name, runs.runs())
