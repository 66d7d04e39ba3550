"""Lists as Python, NumPy, R and Mathematica print them."""

import numpy as np
import pytest

from helpers import only
from unbordered import InputError

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


@pytest.mark.parametrize(
    ("printed", "expected"),
    [
        *((x, [0, 1, 1]) for x in ("(0, 1, 1)", "[0 1 1]", "[0. 1.\n 1.]", "{0, 1, 1}")),
        *((x, [0, 1, 1]) for x in ("c(0L, 1L, 1L)", " [1] 0 1\n [3] 1\n", "Out[2]= {0, 1, 1}")),
        (repr(np.array([0, 1, 1], np.int8)), [0, 1, 1]),
        (repr(list(np.array([0, 1, 1]))), [0, 1, 1]),
        (repr(np.array(["a b", "c"])), ["a b", "c"]),
        (repr(["it's", "1", 1, "\n", b"a"]), ["it's", "1", 1, "\n", b"a"]),
        ("[1e-05, 1, 2]", [1e-05, 1, 2]),
        ("[1, None, True]", [1, "None", "True"]),
        ('[1] "a" "b"', ["a", "b"]),
        ("[1] up down\nLevels: down up\n", ["up", "down"]),
        ("{a, b, 1.*^-5}", ["a", "b", 1e-05]),
        ("(5,)", [5]),
        pytest.param(repr(["a, b", "c"] * 20_000), ["a, b", "c"] * 20_000, id="long"),
    ],
)
def test_a_printed_list_is_a_list(printed, expected):
    assert only(printed) == expected


@pytest.mark.parametrize("text", ["(see above)", "[1] Smith, a paper", "(()())", "[0110]", "{}"])
def test_brackets_alone_make_no_list(text):
    assert only(text) == text


@pytest.mark.parametrize(
    ("printed", "cause"),
    [
        (str(np.arange(2000)), "left out"),
        (repr(np.arange(2000)), "left out"),
        ('[1] 1 2\n [ reached getOption("max.print") ]', "line 2"),
        ("[('a', 3), ('b', 2)]", "list of lists"),
        ("{{0, 1}, {1, 0}}", "list of lists"),
        pytest.param("(" + "0, " * 40_000, "never closed", id="long"),
    ],
)
def test_a_list_that_is_not_all_there_or_not_flat_is_refused(printed, cause):
    with pytest.raises(InputError, match=cause):
        only(printed)
