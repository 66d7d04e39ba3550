"""Logs: rows that blanks divide, with messages of any length."""

import pytest

from helpers import only, sequence
from unbordered import InputError
from unbordered.formats.scanning import rows as scanned_rows

LEVELS = ["INFO", "INFO", "WARN", "INFO"]
MESSAGES = ["up", "step 1 done", "it is slow, at last", "step two"]
STAMPS = {
    "2025-01-02 10:00:{s:02},100": 3,
    "2025-01-02T10:00:{s:02}Z": 2,
    "[10:00:{s:02}]": 2,
    "Jan  2 10:00:{s:02} host": 5,
    "{n}.5": 2,
}
TRACES = [
    "demo.Error: demo.Other: the queue is shut\n" + "\tat demo.Job.run(Job.java:1) in a jar\n" * 30,
    'Traceback (most recent call last):\n  File "x.py", line 1, in run\nKeyError: 5\n',
    "and so the message goes on below\n",
]


def log(stamp, times, start=0):
    numbers = range(start, start + 4 * times)
    return "".join(
        f"{stamp.format(n=n + 98, s=n % 60)} {LEVELS[n % 4]} {MESSAGES[n % 4]}\n" for n in numbers
    )


@pytest.mark.parametrize("times", [1, 300])
@pytest.mark.parametrize("stamp", STAMPS)
def test_messages_may_have_any_length(stamp, times):
    assert sequence(log(stamp, times), STAMPS[stamp]) == LEVELS * times


@pytest.mark.parametrize("times", [1, 300])
@pytest.mark.parametrize("stamp", STAMPS)
@pytest.mark.parametrize("trace", TRACES)
def test_a_stack_trace_or_a_wrapped_message_is_refused_by_its_line(trace, stamp, times):
    data = log(stamp, times) + trace + log(stamp, 20, start=4 * times)
    for column in 1, STAMPS[stamp]:
        with pytest.raises(InputError, match=f"line {4 * times + 1}: .*stack trace"):
            only(data, column=column)


@pytest.mark.parametrize("times", [1, 300])
def test_a_number_is_no_stamp_among_times(times):
    above = log("2025-01-02T10:00:{s:02}", times)
    with pytest.raises(InputError, match=f"line {4 * times + 1}: "):
        only(above + "3 attempts were made\n" + above, column=2)


@pytest.mark.parametrize("times", [1, 300])
def test_with_no_stamp_an_indented_line_is_no_row(times):
    above = log("app", times)
    with pytest.raises(InputError, match=f"line {4 * times + 1}: "):
        only(above + "  at the end\n" + above, column=2)
    aligned = "dbase up\n  web up\n  web down\n" * 2 * times
    assert sequence(aligned, 2) == ["up", "up", "down"] * 2 * times


def test_a_trace_among_rows_with_commas():
    above = "2025-01-02 10:00:00,INFO,up\n" * 9
    with pytest.raises(InputError, match=r"line 10: .*stack trace"):
        only(above + "Error: a, b\n" + above, column=2)


def test_a_word_among_numbers_breaks_no_even_table():
    data = "".join(f"{chromosome} 5 up\n" for chromosome in [1] * 150 + [2] * 900 + ["X"] * 9)
    assert sequence(data, 3) == ["up"] * 1059
    rising = "".join(f"{chromosome} up\n" for chromosome in [*range(1, 23), "X", "Y"])
    assert sequence(rising, 2) == ["up"] * 24


def test_new_forms_of_stamp_go_to_the_scanner(monkeypatch):
    by_hand = []
    take = scanned_rows.Rows.__next__
    monkeypatch.setattr(scanned_rows.Rows, "__next__", lambda x: by_hand.append(1) or take(x))
    assert sequence(log("{n}.5", 10_000), 2) == LEVELS * 10_000
    assert len(by_hand) < 2000


@pytest.mark.parametrize("times", [1, 300])
def test_directives_after_a_restart_are_comments(times):
    top = "#Software: Demo Server 1.0\n#Version: 1.0\n#Fields: date time method status\n"
    part = top + "2025-01-02 00:00:01 GET 200\n2025-01-02 00:00:02 PUT 404\n" * times
    for column in 3, "method":
        assert sequence(part * 2, column) == ["GET", "PUT"] * 2 * times


@pytest.mark.parametrize("times", [1, 300])
@pytest.mark.parametrize(
    "message", ['opened "a.txt".', 'lost "b", retrying', 'said "hi', 'a 5" disk', '"a b" c']
)
def test_a_quote_in_a_message(message, times):
    data = f"10:00:00 INFO {message}\n10:00:01 WARN it is slow\n" * times
    assert sequence(data, 2, delimiter=" ") == sequence(data, 2) == ["INFO", "WARN"] * times


def test_a_column_that_another_delimiter_has():
    data = "2025-01-02 10:00:00, Info  SVC  up\n" * 12 + "2025-01-02 10:00:01, Warn  SVC  no, no\n"
    with pytest.raises(InputError, match="it is there with --delimiter ' '"):
        only(data, column=3)
    for column in 2, "y":
        with pytest.raises(InputError, match="it is there with --delimiter ';'"):
            only("x;y\n1;2\n", column=column, delimiter=",")
    assert sequence(data, 3, delimiter=" ") == ["Info"] * 12 + ["Warn"]
