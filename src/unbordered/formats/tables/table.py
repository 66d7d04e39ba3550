"""`table`: CSV or TSV with a row for each run, or with `--column` for each symbol."""

from collections.abc import Iterator

from unbordered.errors import quoted
from unbordered.formats.scanning.collector import RunCollector
from unbordered.formats.scanning.rows import Rows
from unbordered.formats.source import Source
from unbordered.formats.tables.body import Body
from unbordered.formats.tables.column import column_layout
from unbordered.formats.tables.footers import without_footer
from unbordered.formats.tables.other_columns import refuse_other_columns
from unbordered.formats.tables.run_columns import flag_for_columns, run_layout
from unbordered.formats.tables.sample import Row, Sample, first_lines
from unbordered.formats.tables.top import Layout, Top
from unbordered.records import Record


def read(source: Source) -> Iterator[Record]:
    """One record."""
    rows, options = Rows(without_footer(source, source.limited(source.blocks()))), source.options
    sample = Sample(first_lines(rows, options), options.delimiter, options.header)
    if sample.is_empty:
        source.report("no row, only comments and empty lines")
        yield Record(source.name, RunCollector(options.limits).runs())
        return
    if options.column is None:
        layout = run_layout(sample, options.columns)
    else:
        layout = column_layout(sample, options.column)
    skip = Top(sample, layout.shape, layout.length).skip(layout.header, layout.symbol)
    if layout.length is not None:  # Any cell can be a run's symbol, also a #.
        layout.shape.figured &= {layout.length}
    body = Body(source, rows, sample, layout)
    body.read(skip)
    if options.column is None and not options.columns:
        _check_other_columns(source, layout, body.ends.rows)
    yield Record(source.name, body.collector.runs(of_table=True))


def _check_other_columns(source: Source, layout: Layout, rows: list[Row]) -> None:
    others = {
        name: [row.cell(at) for row in rows]
        for at, name in enumerate(layout.names)
        if at not in (layout.symbol, layout.length) and name.strip()
    }
    if others:
        refuse_other_columns(others, [row.span for row in rows], flag_for_columns(layout))
        source.notice(f"columns not read: {', '.join(map(quoted, others))}")
