"""Words, prose, lines, tokens, bytes and arrays."""

import io
import json
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from helpers import command, complaint, only, output, records
from small_files import rows
from unbordered import InputError, Limits, read
from unbordered.formats import source
from unbordered.formats.preview import Preview
from unbordered.formats.unread import unread_text


def saved(array):
    stream = io.BytesIO()
    np.save(stream, array)
    return stream.getvalue()


@pytest.mark.usefixtures("pieces")
class TestText:
    @pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-32"])
    def test_encodings_and_line_ends(self, encoding):
        assert only("Añ😀\r\nb\rc\r\n\r\n".encode(encoding), "text") == "Añ😀\nb\rc\n"

    def test_named_encodings(self):
        assert only("é€".encode("cp1252"), "text", encoding="cp1252") == "é€"
        assert only("ab".encode("utf-16-be"), "text", encoding="utf-16-be") == "ab"
        assert only("ab".encode("utf-8-sig"), "text", encoding="UTF8") == "ab"

    @pytest.mark.parametrize(
        ("data", "message"),
        [
            (b"a\nb\nc\xe9d", "stream: line 3: .*--encoding"),
            (b"abcdefg\xc3", "line 1: .*not valid utf-8"),
            (b"a\r\n" * 9 + b"\x81", "line 10: "),
            ("上\n".encode("utf-16") + b"\0\xdc" * 2, "line 2: .*utf-16"),
            ("abcdef".encode("utf-16-le"), "utf-16-le"),
        ],
    )
    @pytest.mark.parametrize("form", ["text", "lines"])
    def test_bad_encodings(self, data, message, form):
        with pytest.raises(InputError, match=message):
            records(data, form)

    def test_lines(self):
        expected = [
            ("stream:1", "ab "),
            ("stream:2", ""),
            ("stream:3", "é\x0cx"),
            ("stream:4", "z"),
        ]
        assert records("ab \r\n\né\x0cx\rz", "lines") == expected

    def test_tokens(self):
        data = "the  cat,the\n2 2.0 -1.50 007 nan extraordinarily"
        expected = ["the", "cat", "the", 2, "2.0", "-1.50", "007", math.nan, "extraordinarily"]
        assert only(data, "tokens") == expected
        assert only("2 2.0 -1.50 +2", "tokens") == [2, 2, -1.5, 2]

    def test_bytes_and_bits(self):
        assert only(b"\xef\xbb\xbfa\r\n\0\n\n", "bytes") == b"\xef\xbb\xbfa\r\n\0\n\n"
        assert only(b"\x80\x03", "bits") == [1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1]


@pytest.mark.parametrize("before", ["", "  ", "\n\n\t", "\ufeff", "\r"])
@pytest.mark.parametrize("after", ["", " \n", "\r\n\r\n", "\r", "\u00a0\n \n"])
def test_white_space_around_one_line_is_no_part_of_it(before, after):
    for word in "abaababa", "0110", "to be or not":
        assert only(before + word + after) == word


def test_the_format_text_keeps_white_space():
    assert only(" ab \n\n", "text") == " ab \n"


@pytest.mark.parametrize(
    "prose",
    [
        "It rained, and we stayed in.\nThen it cleared, at last.\n\nWe went out, late.",
        "Roses are red,\nViolets are blue,\nSugar is sweet,\nSo are you.",
        "to be or not to be\nthat is the question",
        "\tAn indented line here.\n\tAnd another of them.",
        "# Notes\n\nFirst we looked at 3 words.\nThen at 4.",
        "Chapter One\n===========\n\nWe went out by the\nlane",
        "1. Buy some milk\n2. Go home\n3. Sleep well tonight",
        "int x = 1;\nint y = 2;\nreturn x;",
        "春眠不觉晓\uff0c\n处处闻啼鸟。",
        "Hello,\nworld.",
    ],
)
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.filterwarnings("ignore::UserWarning")
def test_prose_reads_with_its_line_ends(prose, line_end):
    assert only(f"{prose}\n".replace("\n", line_end)) == prose


@pytest.mark.parametrize(
    ("data", "advice"),
    [
        ("abaab\nabaab\nab\n", "--input joined"),
        ("+-+-\n-++-\n", "--input joined"),
        ("ab1ba\nb2aab\n", "--input joined"),
        ("GATTACAGAT GATTACAGAT\nGATTACAGAT GAT\n", "--input joined"),
        ("a b a a\nb a b\n", "--input joined"),
        pytest.param(("ab" * 600_000 + "\n") * 2, "--input joined", id="long lines"),
        ("# Fibonacci\nabaababa\n", "comment"),
        ("// a word\n0110\n", "comment"),
        ("abaababa\n# as printed\n", "comment"),
        ("abaababa  # Fibonacci\n", "comment"),
        ("The Fibonacci word:\nabaababa\n", "title"),
        ("a b a", "--input tokens"),
        ("a, b, a\n\n", "--input tokens"),
        ("+\t-\t+", "--input tokens"),
        ("up,down,up", "--input tokens"),
        ("a-b-a", "spaces for '-'"),
        ("a -> b -> a", "spaces for '->'"),
        ("0;1;0", "spaces for ';'"),
        (rows("{n},{state},{load}", 1), "--column"),
        ("A title\n" + rows("web;{state};x"), "--column"),
        (rows("web\t{state}"), "--column"),
        (rows("web {state}"), "--column"),
        (rows("Jo Bo, {state}, {load}"), "--column"),
        (rows("| web | {state} |"), "--column"),
        (
            "2025-03-04 10:00:00 INFO up\n" * 2 + "2025-03-04 10:00:01 WARN it is slow.\n",
            "--column",
        ),
        ("  2  8\n\none\nACGTACGT\ntwo\nACGTTCGT\n", "alignment"),
        ("one  ACGT-CGT\ntwo  ACGTTCGT\n", "alignment"),
        ("#mega\n!Title x;\n#one\nACGT\n", "MEGA"),
        ("PileUp\n\n  MSF: 4  Type: P  Check: 12 ..\n//\none MKVL\n", "MSF"),
    ],
)
def test_what_is_neither_a_word_nor_prose_is_refused(data, advice):
    with pytest.raises(InputError, match=advice) as refusal:
        only(data, name="x.txt")
    assert "--input text" in str(refusal.value)
    assert only(data, "text") == data.removesuffix("\n")


@pytest.mark.parametrize(
    ("text", "flag"),
    [
        ("a b a", "--input tokens"),
        ("0 1 0", "--input tokens"),
        ("[0 1 0]", "--input tokens"),
        ("[0, 1, 0]", "--input json"),
        ("a3b2", "--input runs"),
        ("a^3 b^2", "--runs"),
        ("a³b²", "--runs"),
    ],
)
def test_typed_text_is_refused_as_a_file_is(text, flag):
    assert flag in complaint("find", "--text", text)
    found = output("find", "--text", text, "--input", "text", "--output", "json")
    assert json.loads(found)["length"] == len(text)


def test_typed_text_is_never_stripped():
    status, out, err = command("find", "--text", " abab ", "--output", "json")
    assert (status, json.loads(out)["length"], err) == (0, 6, "")


@pytest.mark.parametrize("comments", ["# " * 5000, "#  \n" * 5000], ids=["wide", "many"])
@pytest.mark.filterwarnings("ignore::UserWarning")
def test_a_near_miss_of_an_image_is_text(comments):
    """A pattern that backtracks would never finish on these."""
    text = f"P1 is near.\n{comments}\nSo is this."
    assert only(text) == text
    assert unread_text(Preview(source.source_of(f"P1\n{comments}\nx", Limits()))) is None


@pytest.mark.filterwarnings("ignore:.*comments")
def test_comments_before_numbers_are_skipped_however_many_there_are():
    comments = "# a note\n" * 200_000
    assert only(comments + "1 2 3", "tokens") == [1, 2, 3]
    assert len(only(comments + "one two", "tokens")) == 600_002


@pytest.mark.parametrize(
    "text",
    [
        "",
        "abaababa",
        "0110100110",
        "Let x^2 = 4 and see.",
        "[note] hi",
        "@you hello",
        "room 101 is open",
    ],
)
@pytest.mark.filterwarnings("ignore::UserWarning")
def test_plain_text_stays_text(text):
    assert only(text) == text


@given(st.lists(st.text("abé😀", min_size=2, max_size=4) | st.integers(-(10**30), 10**30)))
@pytest.mark.filterwarnings("ignore::UserWarning")
def test_tokens_and_lines_round_trip(tokens):
    assert only(", ".join(map(str, tokens)), "tokens") == tokens
    lines = records("".join(f"{token}\n" for token in tokens), "lines")
    assert [text for _, text in lines] == list(map(str, tokens))


def test_npy(tmp_path):
    (tmp_path / "a.npy").write_bytes(saved(np.array([3, 3, -1], ">i2")))
    (record,) = read(tmp_path / "a.npy")
    assert isinstance(record.text, np.memmap)
    assert record.text.tolist() == only(saved(record.text)) == [3, 3, -1]
    assert only(saved(np.zeros(0))) == []
    for data, message in [
        (saved(np.array([None])), "pickled"),
        (saved(np.zeros((2, 3))), "ravel"),
        (saved(np.zeros(9))[:-1], "ends before"),
        (b"\x93NUMPY\1\0\4\0{(((", "damaged"),
    ]:
        (tmp_path / "a.npy").write_bytes(data)
        with pytest.raises(InputError, match=message):
            list(read(tmp_path / "a.npy"))


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_prose_that_quotes_a_track_line_is_prose():
    prose = "It needs a first line, like this:\n\ntrack type=bedGraph name=x\n\nThen come the rows."
    assert only(prose) == prose
