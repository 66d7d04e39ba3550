"""Compressed input."""

import bz2
import gzip
import io
import lzma

import pytest
from Bio import bgzf
from xopen import xopen

from helpers import notices, only, records
from small_files import SAMPLES
from unbordered import InputError

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def zstd(data):
    stream = io.BytesIO()
    stream.close = lambda: None
    with xopen(stream, "wb", format="zst", threads=0) as file:
        file.write(data)
    return stream.getvalue()


@pytest.mark.parametrize("compress", [gzip.compress, bz2.compress, lzma.compress, zstd])
def test_compression(compress):
    for sample in SAMPLES.values():
        assert records(compress(sample.encode())) == records(sample)
    assert only(compress(b"ab") + compress(b"cd")) == "abcd"
    assert only(compress(b"ab" * 2**20), "bytes") == b"ab" * 2**20
    packed = compress(b">x\n" + bytes(range(65, 91)) * 500)
    for size in range(12, len(packed)):
        with pytest.raises(InputError, match="truncated"):
            records(packed[:size])


@pytest.mark.parametrize("compress", [gzip.compress, bz2.compress, lzma.compress])
def test_later_streams_are_read_or_refused(compress):
    first, second = compress(b">a\nAC\n"), compress(b">b\n" + b"GT" * 500)
    for padding in (4, 100_000):
        assert len(records(first + bytes(padding) + second + bytes(padding))) == 2
    for at in (0, 5, len(second) // 2) if compress is not gzip.compress else (0, 20):
        with pytest.raises(InputError, match="damaged"):
            records(first + second[:at] + bytes([second[at] ^ 0x55]) + second[at + 1 :])


def test_bgzf_without_its_end_marker(tmp_path):
    with bgzf.BgzfWriter(tmp_path / "a") as file:
        file.write(b">a\nAC\n")
    data = (tmp_path / "a").read_bytes()
    assert notices(data) == []
    assert records(data + bytes(100_000)) == [("a", "AC")]
    with pytest.raises(InputError, match=r"end marker.*gzip -dc"):
        records(data[:-28])
    assert records(gzip.decompress(data[:-28])) == [("a", "AC")]


@pytest.mark.parametrize("suffix", [".gz", ".bgz", ".bgzf"])
def test_the_extension_before_that_of_a_compression_names_the_format(suffix):
    assert only(gzip.compress(b"a,2\nb,1\n"), name=f"t.csv{suffix}") == [("a", 2), ("b", 1)]
