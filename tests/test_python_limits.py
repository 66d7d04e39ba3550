"""A limit that stops a Python call names a way out that Python has."""

import io
import json

import pytest

from unbordered import Grammar, InputError, Limits, Runs, read

PADDED_TWO = "0" * 500 + "2"


def refusal(function, *arguments):
    with pytest.raises(InputError) as caught:
        function(*arguments)
    return str(caught.value)


def read_with(text, form, **limits):
    return next(read(io.BytesIO(text.encode()), form, limits=Limits(**limits))).text


@pytest.mark.parametrize(
    ("text", "name"),
    [("(" * 300 + "a^2 b" + ")^1" * 300, "nesting"), (f"a^{PADDED_TWO} b", "digits")],
    ids=["nesting", "digits"],
)
def test_run_text_is_sent_to_read(text, name):
    message = refusal(Runs.parse, text)
    assert message.endswith(f'read(path, "runs", limits=Limits({name}=...))')
    assert "--" not in message
    assert read_with(text, "runs", **{name: 1000}).decode() == "aab"


def test_a_mask_is_sent_to_read():
    mask = {"size": [3, 1], "counts": [PADDED_TWO, 1]}
    message = refusal(Runs.encode, mask)
    assert message.endswith('read(path, "coco", limits=Limits(digits=...))')
    assert "--" not in message
    assert read_with(json.dumps(mask), "coco", digits=1000).decode().tolist() == [0, 0, 1]


def test_read_names_its_argument():
    assert "limits=Limits(runs=...)" in refusal(lambda: read_with("a b a", "runs", runs=2))
    assert read_with("a b a", "runs", runs=3).decode() == "aba"


def test_too_many_repeats():
    runs = Runs.parse("ab")
    assert refusal(lambda: runs * 10**12).endswith("fewer times, or repeat Grammar.encode(runs)")
    assert (Grammar.encode(runs) * 10**12).length == runs.length * 10**12
    assert (runs * 1000).run_count == 2000


def test_too_long_a_text():
    half = Runs.parse("a^5e18")
    for call in lambda: half + half, lambda: half * 2, lambda: Runs.parse("(a^5e18)^2"):
        assert refusal(call).endswith("shorten its runs")
    assert refusal(Runs.from_pairs, [("a", 10**19)]).endswith("shorten the run")
    assert (half + half[: 10**18]).length == 6 * 10**18
