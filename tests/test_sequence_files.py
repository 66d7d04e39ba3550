"""Sequence files: stray bytes in what is not used, long alignments, and padded streams."""

import gzip
import io
import itertools
import sys

import pytest
from Bio import SeqIO
from Bio.Seq import Seq
from Bio.SeqRecord import SeqRecord
from xopen import xopen

from helpers import complaint, records
from unbordered import InputError
from unbordered.formats import source
from unbordered.formats.sequences.condensing import condensed
from unbordered.runtime import memory

ROWS = [("first", "GATTACAGAT" * 20), ("second", "ACGTTCGTAC" * 20)]
DESCRIBED = ["fasta", "fastq", "genbank", "embl", "stockholm", "pir"]
ALIGNED = ["clustal", "stockholm", "phylip-sequential"]


def written(form, rows=ROWS, description="of the lab"):
    """The file as Biopython writes it."""
    entries = []
    for name, letters in rows:
        entry = SeqRecord(Seq(letters), name, name, description)
        entry.annotations["molecule_type"] = "DNA"
        entry.letter_annotations["phred_quality"] = [40] * len(letters)
        entries.append(entry)
    file = io.StringIO()
    SeqIO.write(entries, file, form)
    return file.getvalue()


@pytest.mark.parametrize("form", DESCRIBED)
@pytest.mark.parametrize("chunk", [7, 1 << 20])
def test_a_description_need_not_be_utf8(form, chunk, monkeypatch):
    monkeypatch.setattr(source, "CHUNK", chunk)
    data = written(form, description="Müller café").encode("latin-1")
    assert not data.isascii()
    assert records(data, form) == ROWS


@pytest.mark.parametrize("form", [*DESCRIBED, "clustal", "phylip"])
def test_a_name_must_be_utf8(form):
    rows = [ROWS[0], ("café", ROWS[1][1])]
    text = written(form, rows)
    assert records(text, form) == records(text.encode("latin-1"), form, encoding="latin-1") == rows
    with pytest.raises(InputError, match=r"line \d+: the name is not valid utf-8.*--encoding"):
        records(text.encode("latin-1"), form)


@pytest.mark.parametrize("form", [*DESCRIBED, "clustal", "phylip"])
def test_a_stray_byte_in_a_sequence_is_refused(form):
    data = written(form).encode().replace(b"TTCG", b"TT\xe9G").replace(b"ttcg", b"tt\xe9g")
    with pytest.raises(InputError, match="line"):
        records(data, form)


@pytest.mark.parametrize(
    "first_line",
    [
        "ID   X1; SV 1; linear; protein; PRT; SYN; 7 AA.",
        "ID   X1         standard; PRT; 7 AA.",
        "ID   X1       STANDARD;      PRT;   7 AA.",  # Swiss-Prot once started like this too.
    ],
)
def test_embl_proteins_are_not_swiss_prot(first_line):
    rest = "XX\nAC   X1;\nXX\nFH   Key             Location/Qualifiers\nXX\nSQ   Sequence 7 AA;\n"
    text = f"{first_line}\n{rest}     MKVLAAG{7:68}\n//\n"
    assert records(text) == records(text, "embl")
    assert records(text)[0][1] == "MKVLAAG"


def biopython_reads(lines, form):
    file = io.StringIO("".join(f"{line}\n" for line in lines))
    return [(entry.id, str(entry.seq)) for entry in SeqIO.parse(file, form)]


# A name may repeat, or be that of a program.
CLUSTAL = """CLUSTAL W

one     GA-T 3
one     GACT 4
MUSCLE  GACT 4
        ** *

one     -C 4
one     AC 6
MUSCLE  AC 6
         *

"""
STOCKHOLM = (
    "# STOCKHOLM 1.0\n#=GF ID x\na GA.T\nb GACT\n#=GC SS_cons <....>\n\n# note\nb AC\na A-\n//\n"
)
INTERLEAVED = "\n".join(["CLUSTAL W\n", *["a  GA-T\nb  GACT\n"] * 3])


@pytest.mark.parametrize(
    ("form", "text"),
    [
        *((form, written(form)) for form in [*ALIGNED, "embl"]),
        ("clustal", CLUSTAL),
        ("clustal", INTERLEAVED),
        ("stockholm", STOCKHOLM),
        ("phylip-sequential", "2 6\none\nGAT\nT AC\ntwo       GA TT\nAC\n\n"),
    ],
    ids=lambda x: x[:9],
)
def test_condensed_lines_mean_the_same(form, text):
    for lines in (text.splitlines(), text.splitlines() * 2):
        expected = biopython_reads(lines, form)
        assert len(expected) >= 2
        assert biopython_reads(condensed(lines, form), form) == expected


@pytest.mark.parametrize(
    ("form", "write"),
    [
        ("clustal", lambda count: "CLUSTAL W\n\n" + "a  GA-T\nb  GACT\n   ** *\n\n" * count),
        ("stockholm", lambda count: "# STOCKHOLM 1.0\n" + "a GA\n#=GR a SS ..\n\n" * count),
        ("phylip-sequential", lambda count: f"1 {2 * count}\na         " + "GA\n" * count),
        ("embl", lambda count: "ID   a\n" + "CC   a note\nDR   GO; 1.\n" * count),
    ],
)
def test_biopython_gets_no_more_lines_to_add_up(form, write):
    few, many = (list(condensed(write(count).splitlines(), form)) for count in (3, 300))
    assert len(few) == len(many)


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("", "no clustal record"),
        ("a  GA\nb  GA\n\nb  TT\na  TT\n", "line 6: .*'a' was expected, not 'b'"),
        ("a  GA\nb  GA\n\na  TT\n", "'b' is not as long as 'a'"),
        ("a  GA\nb\n", "line 4: .*'b' is not a name and a sequence"),
        ("a  GA 2\n\na  TT 5\n", "invalid sequence number"),
    ],
)
def test_faults_in_clustal(body, message):
    with pytest.raises(InputError, match=message):
        records("CLUSTAL W\n\n" + body)


def test_the_memory_limit_is_not_read_at_each_line(monkeypatch):
    readings = itertools.count()
    monkeypatch.setattr(memory, "_ALWAYS_FITS", 0)
    monkeypatch.setattr(memory, "_limit_files", lambda *_: [] * next(readings))
    memory._shared_memory.cache_clear()
    try:
        assert records(written("genbank")) == ROWS
    finally:
        memory._shared_memory.cache_clear()
    assert next(readings) == 1


@pytest.mark.parametrize("compression", ["gz", "bz2", "xz", "zst"])
def test_zeros_may_follow_any_stream(compression, tmp_path):
    path = tmp_path / f"a.{compression}"
    with xopen(path, "wb", threads=0) as file:
        file.write(b">a\nGATTACA\n")
    stream = path.read_bytes()
    for zeros in (b"", bytes(1), bytes(100_000)):
        assert records((stream + zeros) * 2) == [("a", "GATTACA")] * 2
        for damaged in (stream[:-3], b"junk" + stream):
            with pytest.raises(InputError, match="truncated or damaged"):
                records(stream + zeros + damaged)


def test_a_bad_record_says_that_the_rest_was_not_read():
    with pytest.raises(InputError, match=r"line 4: .*the rest of the file was not read"):
        records(">a\nAC\n>b\nA@C\n>c\nGG\n", "fasta")


@pytest.mark.parametrize("chunk", [5, 1 << 20])
def test_lines_are_counted_through_comments_and_blank_lines(chunk, monkeypatch):
    monkeypatch.setattr(source, "CHUNK", chunk)
    notes = "# one\n \n\n; two\n"
    fasta = f"{notes}>a\nAC\n{notes}! a note\n!GT\n{notes}"
    assert records(fasta, "fasta") == [("a", "AC!GT")]
    with pytest.raises(InputError, match="line 17: this could be a comment or letters"):
        records(fasta + "!mkv\n# three\n", "fasta")
    fastq = f"{notes}@a\n\nAC\n \n#T\n+\n\n#I\n\t\n;I\n{notes}"
    assert records(fastq, "fastq") == [("a", "AC#T")]
    with pytest.raises(InputError, match="line 19: a read starts with '@', not ' #'"):
        records(fastq + " #\n", "fastq")


def test_comments_and_long_headers_in_fasta(monkeypatch):
    assert records(">a\nAC\n!note\nGT\n") == [("a", "ACGT")]
    monkeypatch.setattr(source, "CHUNK", 16)
    assert records(">a " + "x" * 100_000 + "\nAC\n>" + "b" * 99, "fasta") == [
        ("a", "AC"),
        ("b" * 99, ""),
    ]


@pytest.mark.parametrize(
    "form",
    [
        "genbank",
        "embl",
        "clustal",
        "stockholm",
        "phylip",
        "phylip-relaxed",
        "phylip-sequential",
        "pir",
    ],
)
def test_what_biopython_writes_is_read(form):
    file = io.StringIO()
    notes = {"molecule_type": "DNA"}
    SeqIO.write(
        [SeqRecord(Seq(x), name, name, "a b", annotations=notes) for name, x in ROWS], file, form
    )
    assert records(file.getvalue()) == records(gzip.compress(file.getvalue().encode())) == ROWS
    with pytest.raises(InputError, match=r"line|PHYLIP"):
        records(
            file.getvalue()[: file.getvalue().upper().rindex("TAC") - 9] + "\n", form.split("-")[0]
        )


def test_an_embl_protein_is_not_swiss_prot():
    file = io.StringIO()
    SeqIO.write(
        SeqRecord(Seq("MKVLM"), "p", annotations={"molecule_type": "protein"}), file, "embl"
    )
    assert records(file.getvalue()) == [("p", "MKVLM")]


def test_swiss_prot():
    data = (
        "ID   X_HUMAN   Reviewed;   5 AA.\nAC   P00001;\nSQ   SEQUENCE   5 AA;  1 MW;  0 CRC64;\n"
    )
    assert records(data + "     MKVLM\n//\n") == [("P00001", "MKVLM")]


def test_without_biopython_the_extra_is_named(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "Bio", None)
    (tmp_path / "a").write_text("CLUSTAL W\n\ns  AC\n")
    assert '".[bio]"' in complaint("find", tmp_path / "a")
