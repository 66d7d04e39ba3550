"""The writer of lines of numbers, against f-strings."""

import io

import numpy as np
import pytest

from shrinking import shrunk
from unbordered.cli.output.rows import lines, spans, write_rows

NUMBERS = [0, *(10**power + extra for power in range(19) for extra in (-1, 0)), 2**63 - 1]


@pytest.fixture(params=[0, 1000], ids=["by the kernel", "row by row"])
def written(request, monkeypatch):
    monkeypatch.setattr("unbordered.cli.output.rows._FEW_ROWS", request.param)

    def write(name, *columns):
        out = io.StringIO()
        write_rows(out, name, *columns)
        return out.getvalue()

    return write


@pytest.mark.parametrize("name", ["", "chr1", "é😀" * 40])
def test_numbers_of_every_size(way, written, name):
    columns = NUMBERS, np.array(NUMBERS)[::-1], range(7, 7 + 3 * len(NUMBERS), 3)
    expected = "".join(f"{name}\t{a}\t{b}\t{c}\n" for a, b, c in zip(*columns, strict=True))
    assert written(name, *columns) == expected
    with shrunk({"cli.output.rows._BYTES_IN_SLICE": 200}, own_bodies=True):
        assert written(name, *columns) == expected


def test_no_rows_the_widest_rows_and_a_step_that_is_never_taken(way, written):
    assert written("x", range(0)) == ""
    assert written("x", [2**63 - 1] * 3) == f"x\t{2**63 - 1}\n" * 3
    assert written("x", range(5, 6, 10**30)) == "x\t5\n"


def test_each_line_may_have_its_own_head_list_and_tail(way):
    letters, numbers = np.frombuffer(b"abc\n", np.uint8), np.array([5, 60, 700])
    heads, tails = spans(letters, [0, 1, 1], [1, 1, 3]), spans(letters, [3, 2, 3], [4, 4, 4])
    lists = spans(numbers, [0, 2, 1], [3, 2, 2])
    assert lines(heads, [[1, 2, 3]], lists, tails) == "a\t1\t5,60,700\n\t2\tc\nbc\t3\t60\n"
