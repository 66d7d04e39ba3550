"""FASTA and FASTQ."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from helpers import only, records
from unbordered import InputError
from unbordered.formats import source
from unbordered.formats.sequences import fastq

NAME = st.text("ab>@é|", min_size=1, max_size=5)

READS = st.lists(st.tuples(NAME, st.text("ACGTN*", max_size=30)), max_size=5)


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


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (">h\nGGGAAACCC\n(((...)))\n", "line 3: .*dot-bracket"),
        (">h\nGGGAAACCC\n(((...))) ( -1.20)\n", "line 3: .*dot-bracket"),
        (">h\nAAAA\n.... (  0.00)\n", "line 3: .*dot-bracket"),
        (">h\nAAAA\n....\n>i\nAC\n", "line 3: .*dot-bracket"),
        (">a\nACGT\n--\n>b\nTTGA\n", "line 3: .*--no-group-separator"),
        (">a\nAC-T\n--\n>b\nTT-A\n--\n>c\nTTGA\n", "line 3: .*grep"),
        (">a\nACGT\n--\n>b\nTTGATT\n", "line 3: .*grep"),
        (">a\nacgt\n!mkvl\n", "line 3: .*comment or letters"),
        ("ACGT\n>b\nAC\n", "line 1: .*add a line such as >name"),
        ("A title\nacgt acgt\n>b\nAC\n", "line 2: .*no header"),
    ],
)
def test_what_must_not_join_a_sequence_or_be_lost(data, cause):
    with pytest.raises(InputError, match=cause):
        records(data, "fasta")


@pytest.mark.usefixtures("pieces")
@pytest.mark.parametrize(
    ("data", "sequences"),
    [
        (">a\nACGT\n--\n>b\nTTGA\n--\n>c\nTTGA\nAC\n", ["ACGT--", "TTGA--", "TTGAAC"]),
        (">a\nAC\n--\nGT\n>b\n--\n--", ["AC--GT", "----"]),
        (">a\nACGT--\n>b\nAC..\n....\n>c\nAC..\n", ["ACGT--", "AC......", "AC.."]),
        (">a\n!!GAT\n!ac\n!note\n! see above\n!\n", ["!!GAT!AC!"]),
        ("!!NA_SEQUENCE 1.0\n>a\nAC\n", ["AC"]),
    ],
)
def test_gaps_and_frameshifts_are_letters(data, sequences):
    assert [text for _, text in records(data, "fasta")] == sequences


@given(READS, st.integers(1, 12))
@pytest.mark.filterwarnings("ignore::UserWarning")
def test_sequences_round_trip(reads, width):
    def wrapped(text):
        return "".join(text[at : at + width] + "\n" for at in range(0, len(text), width))

    assert records("".join(f">{name}\n{wrapped(x)}" for name, x in reads), "fasta") == reads
    data = "".join(f"@{name}\n{wrapped(x)}+\n{wrapped('@' * len(x))}" for name, x in reads)
    assert records(data, "fastq") == reads
