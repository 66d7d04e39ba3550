"""The counts that other tests rely on."""

import gc
import io

from unbordered import read
from work import lines_run


def test_lines_that_close_an_abandoned_reader_are_not_counted():
    readers = [read(io.BytesIO(b">one\nAC\n>two\nGT\n"))]
    next(readers[0])

    def abandon():
        cycle = [readers.pop()]
        cycle.append(cycle)
        del cycle
        return [[] for _ in range(10 * gc.get_threshold()[0])]  # Enough to start a collection.

    assert lines_run(abandon) == 0
    assert gc.isenabled()
