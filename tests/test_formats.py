"""Each format's reader, on small examples and on what people do to them."""

import io
import json
import math
import warnings

import numpy as np
import pytest

from helpers import only, records
from unbordered import InputError, Runs, read
from unbordered.formats import source
from unbordered.formats.sequences import fastq

AB = [("a", 3), ("b", 1200)]


@pytest.fixture(params=[None, 7], ids=["whole", "in pieces"])
def pieces(request, monkeypatch):
    """Also read in tiny chunks, so that every character and line end is split somewhere."""
    if request.param:
        monkeypatch.setattr(source, "CHUNK", request.param)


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


@pytest.mark.usefixtures("pieces")
class TestSequences:
    FASTA = ";note\r\n>one of two\r\nACg\r\n\r\n;more\r\nt N\r\n>é\r\n>one\r\n*-\r\n>"
    FASTQ = "@r1 x\nAcG\nT\n+r1\n@II\n+\n\n@r1\n\n+\n\n# note\n@r3\nN\n+\n@"

    def test_fasta(self):
        assert records(self.FASTA, "fasta") == [
            ("one", "ACGTN"),
            ("é", ""),
            ("one", "*-"),
            ("", ""),
        ]
        assert records(self.FASTA, "fasta", keep_case=True)[0] == ("one", "ACgtN")
        assert only(">long\n" + "ac" * 40_000, "fasta") == "AC" * 40_000

    def test_text_before_the_first_header(self):
        with pytest.warns(UserWarning, match="line 3, was skipped"):
            assert records("A title\n\n>x\nAC", "fasta") == [("x", "AC")]

    def test_fastq(self):
        assert records(self.FASTQ, "fastq") == [("r1", "ACGT"), ("r1", ""), ("r3", "N")]

    @pytest.mark.parametrize(
        ("data", "form", "message"),
        [
            (">a\nAC\n\nAC>b\nAC", "fasta", "line 4: '>' cannot be in a sequence"),
            (">a\n;c\nAÇ", "fasta", "line 3: 'Ç' cannot"),
            ("ACGT", "fasta", "--input joined"),
            ("@a\nAC\n+\nIII\n", "fastq", "line 4: read 'a' has 2 letters"),
            ("@a\nAC\n+\nI", "fastq", "line 4: the file ends inside read 'a'"),
            ("@a\nAC\n@b\nAC\n+\nII", "fastq", "line 3: '@'"),
            ("@a\nA\n+\nI\nAC", "fastq", "line 5: a read starts with '@'"),
        ],
    )
    def test_faults(self, data, form, message):
        with pytest.raises(InputError, match=message):
            records(data, form)


def test_numbered_sequence_lines_are_refused():
    with pytest.raises(InputError, match="line 2: the sequence has position numbers"):
        records(">a\n    1 acgtacgtac gt\n", "fasta")


def test_packed_reads_equal_those_read_line_by_line(monkeypatch):
    odd = [
        "@w\nAC\nGT\n+\nII\nII\n",
        "\n",
        "@ s\tt\n\n+\n\n",
        "@l\n" + "A" * 1100 + "\n+\n" + "I" * 1100 + "\n",
    ]
    reads = [f"@r{at}é x\n{'acGT' * (at % 9)}\n+\n{'@+II' * (at % 9)}\n" for at in range(900)]
    data = "".join(text + (odd[at % 4] if at % 75 == 74 else "") for at, text in enumerate(reads))
    packs, pack_reads = [], fastq.pack_reads
    monkeypatch.setattr(
        fastq, "pack_reads", lambda _, at, table: (pack_reads(b"", 0, table)[0], at)
    )
    expected = records(data, "fastq")
    monkeypatch.setattr(fastq, "pack_reads", lambda *x: packs.append(pack_reads(*x)) or packs[-1])
    monkeypatch.setattr(source, "CHUNK", 2000)
    assert records(data, "fastq") == expected
    assert sum(len(pack.text_offsets) - 1 for pack, _ in packs) > 500
    for bad in ("@z\nAC\n+\nIII\n", "@z\nA>\n+\nII\n", "@z\nAC\n+\nI \n"):
        line = data.count("\n") + (2 if ">" in bad else 4)
        with pytest.raises(InputError, match=f"line {line}:"):
            records(data + bad, "fastq")


def saved(array):
    stream = io.BytesIO()
    np.save(stream, array)
    return stream.getvalue()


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


@pytest.mark.parametrize(
    "data",
    [
        "symbol,length\na,3\nb,1200\n",
        "COUNT\tValue\n3\ta\n1,200\tb",
        '"","lengths","values"\n"1",3,"a"\n"2",1.2e+03,"b"\n',
        '"lengths" "values"\n"1" 3 "a"\n"2" 1200 "b"\n',
        "sep=;\nRuns of one test, 2020;;\n\nRun length;Symbols;\n3,0;a;\n;;\n1 200;b;\n",
        'symbol, length\r"a", 3\r\r b , "1200"\r',
        "a,3\nb,1200",
        "3;a\n1200;b",
        "value   runs\n  a     3\n  b  1200",
    ],
)
def test_tables(data):
    assert only(data, "table") == AB


def test_table_symbols_and_columns():
    assert only('symbol,length\n" ",2\n",",1\n"a\nb",1\n1.0,1\n1,1', "table") == [
        (" ", 2),
        (",", 1),
        ("a\nb", 1),
        ("1.0", 1),
        (1, 1),
    ]
    assert only("5,2\n7,1", columns=(2, 1)) == [(2, 5), (1, 7)]
    assert only("x,y\n5,2\n7,1", columns=(1, 2)) == [(5, 2), (7, 1)]
    assert only("id,Size,Kind\n1,3,a\n2,1200,b", columns=("kind", "size")) == AB
    assert only("value,n\n\uff11,2\n2,1\n1,1", "table") == [(1, 2), (2, 1), (1, 1)]
    assert only("value,n\n1,2\nerror,1\n1,1", "table") == [(1, 2), ("error", 1), (1, 1)]
    with pytest.warns(UserWarning, match="not read: 'chrom'"):
        assert only("chrom,value,length\n1,a,3\n1,b,1200", "table") == AB


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ("5,2\n7,1", "--columns"),
        ("kind,size\na,3\nb,2", "--columns"),
        ("run,value,length\n1,a,3", "'run', 'length' could each"),
        ("a\nb\n", "--column 1"),
        ("symbol,length\na,3\n\nb,-2", "line 4: the length '-2' is negative"),
        ("symbol,length\na,1,200", "line 2: the row has 3 cells"),
        ("symbol;length\na;1,200", "line 2: .*thousands"),
        ("symbol,length\na", "line 2: the row has no column 2"),
        ("symbol,length\na,3\nb,2\nTotal,5", "line 4: .*total.*--footer 1"),
        ("symbol,length\na,9e18\nb,9e18", "line 3: the total length passes"),
    ],
)
def test_table_faults(data, message):
    with pytest.raises(InputError, match=message):
        only(data, "table")


def test_uniq():
    data = "      3 GET /\n1234567  x\n      2 \n\n"
    assert only(data, "uniq") == [("GET /", 3), (" x", 1234567), ("", 2)]
    with pytest.raises(InputError, match="line 2"):
        only("1 a\nb", "uniq")


def test_bedgraph():
    data = "track type=bedGraph\n#c\nc1\t5\t7\t1.5\nc1\t2\t5\t1.50\n"
    data += "c1 9 1000000000000 0.0\nc2 0 1 -2\n"
    assert records(data) == [("c1", [(0, 2), (1.5, 5), (0, 10**12 - 7)]), ("c2", [(-2, 1)])]
    assert len(records(data + data)) == 4
    for more, message in [
        ("c2 0 5 1", "line 7: .*overlaps"),
        ("c1 0 1 1", "line 7: 'c1' comes again"),
        ("c2 5 4 1", "line 7: the end 4 is before"),
        ("c2 5 6", "line 7: .*not 3 fields"),
    ]:
        with pytest.raises(InputError, match=message):
            records(data + more)


def test_json():
    for document in (
        [["a", 3], ["b", 1200.0]],
        [{"length": 3, "symbol": "a"}, {"Value": "b", "count": 1200}],
        {"values": ["a", "b"], "counts": [3, 1200]},
    ):
        assert only(json.dumps(document)) == AB
    assert only('[1, 1, "up", null]') == [1, 1, "up", None]
    for data, message in [
        ('[["a", 1], ["b", 1.5]]', "run 1: .*whole"),
        ('[["a", true]]', "run 0: .*not a number"),
        ('[["a", 1e17]]', "rounded"),
        ("[[1, 2], 3]", "run 1: a run is"),
        ('{"a": 1}', "--input text"),
        ('[["a", 1],\n oops', "line 2, column 2"),
    ]:
        with pytest.raises(InputError, match=message):
            only(data, "json")


@pytest.mark.parametrize(
    ("string", "counts"),
    [("231", [2, 3, 1]), ("061", [0, 6, 1]), ("Tl0", [900]), ("5X13ROQ3", [5, 40, 3, 10, 100])],
)
def test_coco_strings(string, counts):
    """Values from pycocotools."""
    assert list(Runs.encode({"size": [1, sum(counts)], "counts": string}).pairs()) == [
        (at % 2, count) for at, count in enumerate(counts) if count
    ]


def test_coco():
    annotations = [
        {"id": 7, "image_id": 1, "segmentation": {"size": [2, 3], "counts": [0, 5, 1]}},
        {"id": 8, "image_id": 1, "segmentation": [[0, 0, 1, 1, 0, 1]]},
        {"id": 9, "image_id": 1, "segmentation": [[0, 0, 1, 1, 0, 1]]},
        {"image_id": 2, "segmentation": {"size": [3, 2], "counts": "231"}},
    ]
    for document in (annotations, {"images": [], "annotations": annotations}):
        with warnings.catch_warnings(record=True, action="always") as notices:
            assert records(json.dumps(document)) == [
                ("image1:7", [(1, 5), (0, 1)]),
                ("image2:3", [(0, 2), (1, 3), (0, 1)]),
            ]
        assert ["skipped 2 polygons" in str(notice.message) for notice in notices] == [True]
    assert only('{"size": [1000000000, 1000000000], "counts": [1000000000000000000]}', "coco") == [
        (0, 10**18)
    ]
    for counts, message in [("232", "add up to 7"), ("2T", "ends inside"), ("2 ", "damaged")]:
        with pytest.raises(InputError, match=f"entry 0: .*{message}"):
            records(json.dumps([{"segmentation": {"size": [2, 3], "counts": counts}}]))
