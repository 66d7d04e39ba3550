"""The writer of lines of numbers, against f-strings."""

import io

import numpy as np
import pytest

from helpers import command
from shrinking import shrunk
from unbordered.cli.output.rows import RowWriter, lines, spans

NUMBERS = [0, *(10**power + extra for power in range(19) for extra in (-1, 0)), 2**63 - 1]


def written(name, *columns):
    out = io.StringIO()
    rows = RowWriter(out)
    rows.add(name, *columns)
    rows.flush()
    return out.getvalue()


@pytest.mark.parametrize("name", ["", "chr1", "é😀" * 40])
def test_numbers_of_every_size(way, name):
    columns = NUMBERS, np.array(NUMBERS)[::-1], range(7, 7 + 3 * len(NUMBERS), 3)
    expected = "".join(f"{name}\t{a}\t{b}\t{c}\n" for a, b, c in zip(*columns, strict=True))
    assert written(name, *columns) == expected
    with shrunk({"cli.output.rows._BYTES_IN_SLICE": 200}, own_bodies=True):
        assert written(name, *columns) == expected


def test_no_rows_the_widest_rows_and_a_step_that_is_never_taken(way):
    assert written("x", range(0)) == ""
    assert written("x", [2**63 - 1] * 3) == f"x\t{2**63 - 1}\n" * 3
    assert written("x", range(5, 6, 10**30)) == "x\t5\n"
    assert written("x", range(2**63 - 1, 2**63)) == f"x\t{2**63 - 1}\n"
    assert written("x", range(2**62 + 1, 2**62 + 3)) == f"x\t{2**62 + 1}\nx\t{2**62 + 2}\n"


def test_each_line_may_have_its_own_head_list_and_tail(way):
    letters, numbers = np.frombuffer(b"abc", np.uint8), np.array([5, 60, 700])
    heads, tails = spans(letters, [0, 1, 1], [1, 1, 3]), spans(letters, [0, 2, 1], [2, 3, 1])
    lists = spans(numbers, [0, 2, 1], [3, 2, 2])
    expected = "a\t1\t5,60,700\tab\n\t2\t\tc\nbc\t3\t60\t\n"
    assert lines(heads, [[1, 2, 3]], lists, tails) == expected


def test_there_is_room_for_the_widest_number_beside_empty_fields(way):
    no_text, no_list = (spans(np.empty(0, kind), [0], [0]) for kind in (np.uint8, np.int64))
    assert lines(no_text, [[2**63 - 1]], no_list, no_text) == f"\t{2**63 - 1}\t\t\n"


@pytest.mark.parametrize("room", [1, 200, 10**6])
def test_the_rows_of_many_records_are_gathered(monkeypatch, room):
    monkeypatch.setattr("unbordered.cli.output.rows._BYTES_IN_SLICE", room)
    writes, expected = [], ""
    out = io.StringIO()
    out.write = writes.append
    rows = RowWriter(out)
    for number in range(40):
        name, starts = "é" * (number % 3), range(number, number + number % 7)
        rows.add(name, starts, np.array(starts, np.int64) ** 2)
        expected += "".join(f"{name}\t{start}\t{start**2}\n" for start in starts)
    rows.flush()
    assert "".join(writes) == expected
    assert max(each.count("\n") for each in writes) <= 2 * room // 38 + 2
    assert len(writes) <= 1 + 40 * expected.count("\n") // room


@pytest.mark.parametrize("call", ["array", "windows --size 2", "counts"])
def test_rows_that_are_held_come_out_after_a_fault(tmp_path, call):
    (tmp_path / "a.fq").write_text("@good\nACGT\n+\nIIII\n@bad\nAC\n")
    status, out, _ = command(*call.split(), tmp_path / "a.fq")
    assert (status, out.splitlines()[-1].split("\t")[0]) == (1, "good")
