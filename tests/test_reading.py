"""What all formats share: limits, arguments and robustness."""

import io
import json
import warnings

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from helpers import notices, records
from small_files import SAMPLES
from unbordered import InputError, Limits, Runs, read
from unbordered.formats.options import FORMATS
from unbordered.runtime import memory

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


@st.composite
def damaged(draw):
    data = bytearray(draw(st.sampled_from([*SAMPLES.values(), "  3 a\n"])).encode())
    for _ in range(draw(st.integers(1, 4))):
        at = draw(st.integers(0, len(data)))
        scrap = st.binary(max_size=3) | st.sampled_from([bytes([x]) for x in b'\n\r\0",;-9e{[>@+ '])
        data[at : at + draw(st.integers(0, 6))] = draw(scrap)
    return bytes(data)


MARKS = [b"\x1f\x8b\x08", b"\xff\xfe", b"\x93NUMPY\1\0", b"\x28\xb5\x2f\xfd", b""]

MARKED = st.builds(bytes.__add__, st.sampled_from(MARKS), st.binary())


def test_records_before_a_fault_come_out():
    found = read(io.BytesIO(b"@a\nAC\n+\nII\n@b\nAC\n"))
    assert next(found) == ("a", "AC")
    with pytest.raises(InputError, match="stream: line 6"):
        next(found)


@pytest.mark.parametrize(
    ("limit", "form", "data"),
    [
        ("runs", "runs", "a b " * 6),
        ("runs", "table", "a,1\nb,1\n" * 6),
        ("runs", "uniq", "1 a\n1 b\n" * 6),
        ("runs", "bedgraph", "".join(f"c {at} {at + 1} {at}\n" for at in range(12))),
        ("runs", "json", json.dumps([["a", 1], ["b", 1]] * 6)),
        ("runs", "coco", json.dumps({"size": [3, 4], "counts": [1] * 12})),
        ("digits", "runs", "a^12345678901"),
        ("digits", "json", '[["12345678901234", 12345678901]]'),
        ("nesting", "coco", '{"annotations": [], "[[[": ' + "[" * 10 + "]" * 10 + "}"),
        *(("size", form, "abcdefghijklm") for form in ("text", "lines", "tokens", "bytes", "bits")),
        ("nesting", "coco", '{"annotations": [], "\\"[\\\\": ' + "[" * 10 + "]" * 10 + "}"),
        ("size", "fasta", ">a\nACGT\n\n\nAC\n"),
        ("size", "fasta", ">a\n;1\n;2\n;3\nA"),
        ("size", "fastq", "@a\nACG\n+\nIII"),
        ("size", "table", "a,1\nb,1\na,1\n"),
        ("size", "uniq", "1 a\n1 b\n1 a\n"),
        ("size", "bedgraph", "c 0 1 1\n" + "\n" * 12 + "d 0 1 1\n"),
    ],
)
def test_limits(limit, form, data):
    with pytest.raises(InputError, match=f"more than 10 .*--max-{limit}"):
        records(data, form, limits=Limits(**{limit: 10}))
    assert records(data, form, limits=Limits(**{limit: 13})) == records(data, form)


def test_bad_arguments(tmp_path):
    with pytest.raises(InputError, match="format must be one of"):
        read("x", "fast")
    for encoding in ("klingon", "hex"):
        with pytest.raises(InputError, match="not a known text encoding"):
            read("x", encoding=encoding)
    with pytest.raises(TypeError, match="binary file"):
        read(io.StringIO("ab"))
    with pytest.raises(FileNotFoundError):
        next(read(tmp_path / "missing"))


@pytest.mark.parametrize("form", [None, *FORMATS])
@settings(max_examples=250)
@given(data=damaged() | MARKED)
def test_any_bytes_give_records_or_an_input_error(form, data):
    try:
        with warnings.catch_warnings(action="ignore"):
            found = list(read(io.BytesIO(data), form))
    except InputError as error:
        assert str(error).startswith("stream: ")
        assert "\n" not in str(error)
    else:
        assert all(isinstance(name, str) and Runs.encode(text).length >= 0 for name, text in found)


@pytest.mark.parametrize(
    ("line", "file"),
    [
        ("0::/slurm/job/step", "slurm/job/memory.max"),
        ("7:cpu,memory:/a/b", "memory/a/memory.limit_in_bytes"),
    ],
)
def test_the_limit_of_a_nested_control_group(tmp_path, monkeypatch, line, file):
    (tmp_path / file).parent.mkdir(parents=True)
    (tmp_path / file).write_text("100000000\n")
    (tmp_path / "own").write_text(line + "\n")
    monkeypatch.setattr(memory, "_OWN_GROUPS", tmp_path / "own")
    monkeypatch.setattr(memory, "_GROUPS", tmp_path)
    with pytest.raises(InputError, match=r"there is 0\.1 GB"):
        Runs.parse("a^2e8").decode()


@pytest.mark.parametrize(
    ("data", "form"),
    [("a b c d\n", "bedgraph"), ("# a\n", "fasta"), ("\n", "fastq"), ("[]", "coco")],
)
def test_no_record_gets_a_notice(data, form):
    assert "no record" in notices(data, form)[-1]
