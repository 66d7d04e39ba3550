"""A table's shape, and the test of whether a row fits it."""

import itertools

import pytest

from unbordered.formats.scanning.rows import Line
from unbordered.formats.tables.sample import Sample
from unbordered.formats.tables.shape import MISSING, NUMBER, TIME, Shape, is_word, kind, kinds_of

NUMBERS = ["7", "-0.5", ".5", "1,200", "1.200,5", "1 200", "1e-5", "1E+05", "$5", "5%", "-inf"]
TIMES = [
    *("2025-03-04", "3/4/25", "04.03.2025", "2025-03", "4. März 2025", "Mar 4, 2025", "Jan-21"),
    *("10:00", "10:00:00,137", "9:15 PM", "2025-03-04T10:00:00+01:00", "[04/Mar/2025:10:00:00"),
    "Tue, 04 Mar 2025 10:00:00 GMT",
]
WORDS = ["2015_wins", "0-9", "10-19", "2024 rank", "1st", "5kg", "x1", "<5", "%", "#0", "May"]


def shape_of(text, delimiter=","):
    sample = Sample([Line(*line) for line in enumerate(text.split("\n"), 1)])
    return Shape(sample.rows(delimiter), delimiter)


@pytest.mark.parametrize(
    ("cells", "expected"), [(NUMBERS, NUMBER), (TIMES, TIME), (["", "NA", "-", "#N/A"], MISSING)]
)
def test_a_figure_is_a_whole_cell(cells, expected):
    assert {cell: kind(cell) for cell in cells} == dict.fromkeys(cells, expected)
    assert kinds_of(cells) == {expected: len(cells)}


def test_what_only_starts_as_a_figure_is_a_word():
    assert list(filter(is_word, WORDS)) == WORDS


@pytest.mark.parametrize("count", [4, 8, 300])
@pytest.mark.parametrize("top", ["", "t,x,y\n", "A title\n# note, 1, 2\n\nt,x,y\ns,,kW\n"])
def test_the_ends_do_not_change_the_shape(top, count):
    shape = shape_of(top + "10:00,up,5\n" * count + "Total,,9\n")
    assert (shape.width, shape.figured) == (3, {0, 2})


@pytest.mark.parametrize("figured", list(itertools.product([False, True], repeat=2)))
def test_fitting_is_as_defined(figured):
    shape = shape_of((",".join("5" if each else "up" for each in figured) + "\n") * 5)
    for width in range(4):
        for cells in itertools.product(["5", "10:00", "", "NA", "up", "5up"], repeat=width):
            words = [cell in ("up", "5up") for cell in cells]
            expected = width == 2 and not any(a and b for a, b in zip(words, figured, strict=True))
            assert shape.fits(list(cells)) == expected, cells


def test_of_a_log_only_the_stamp_counts():
    shape = shape_of("10:00 INFO step 1\n" * 3 + "10:01 WARN step 2 again", " ")
    assert shape.fits(["10:02", "INFO"]) and shape.fits(["10:02", "INFO", "no", "step"])
    assert not shape.fits(["at", "INFO", "step", "1"]) and not shape.fits(["3", "INFO"])
