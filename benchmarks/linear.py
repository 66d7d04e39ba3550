"""Reading takes linear time: each form of each format is grown tenfold, in each direction."""

import bz2
import gzip
import io
import json
import lzma
import warnings
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from xopen import xopen

from benchmarks.measure import agree, figure, row, table, timed
from unbordered import InputError, Limits, Runs, read
from unbordered.formats.options import FORMATS

# Targets: times as long for ten times the file; times as long as the form that str(runs) writes.
_TENFOLD, _COMPACT = 16, 5
_FEW = 4  # rows, or units of width, while the file grows in another direction
_TURNS = 3
_NOTE = "# a note\n"


class Form(NamedTuple):
    """One way to write a format."""

    format: str
    name: str
    write: Callable[[int, int], str | bytes]  # rows, width -> the file
    remark: str | None = _NOTE  # A line that may stand many times before the data.
    options: dict[str, Any] | None = None  # for `read`; the format is told, unless it is given
    file: str = "a"
    head: str = ""  # What stands before even the remarks.
    least_rows: int = 16  # More where telling the format would take most of the time.


def _lines(piece: str, head: str = "", tail: str = "") -> Callable[[int, int], str]:
    """Lines that each hold `piece`, width times."""
    return lambda rows, width: head + (piece * width + "\n") * rows + tail


def _table(
    delimiter: str, header: str, *rows_of_cells: str, edge: str = ""
) -> Callable[[int, int], str]:
    """A table whose cells are given with spaces between them. Width adds unused columns."""

    def line(cells: str, more: list[str]) -> str:
        return edge + delimiter.join([*cells.split(), *more]) + edge + "\n"

    def write(rows: int, width: int) -> str:
        top = line(header, [f"x{column}" for column in range(width)]) if header else ""
        return top + "".join(line(cells, ["z"] * width) for cells in rows_of_cells) * rows

    return write


def _long_cells(head: str, template: str) -> Callable[[int, int], str]:
    """Rows from a template. Width lengthens the cell that stands for {}."""
    return lambda rows, width: head + template.replace("{}", "ab" * width) * rows


def _intervals(rows: int, width: int) -> str:
    more = "\t0" * width
    return "".join(f"chr1\t{2 * at}\t{2 * at + 1}\t{at % 3}.5{more}\n" for at in range(rows))


def _chromosomes(rows: int, width: int) -> str:
    return "".join(f"chr{at}{'x' * width}\t0\t5\t1\n" for at in range(rows))


def _nested(rows: int, width: int) -> str:
    """Groups, as deep as the width, around as many runs."""
    return ("(" * width + "a^2 b " * width + ")^1 c " * width + "\n") * rows


def _json(value: Callable[[int, str], Any]) -> Callable[[int, int], str]:
    """A document of so many rows, given a word as long as the width."""
    return lambda rows, width: json.dumps(value(rows, "w" * width), indent=1)


def _masks(counts: Callable[[int], Any]) -> Callable[[int, int], str]:
    def write(rows: int, width: int) -> str:
        mask = {"size": [3 + width, 1], "counts": counts(width)}
        return json.dumps([{"image_id": 1, "segmentation": mask}] * rows)

    return write


def _deep_mask(rows: int, width: int) -> str:
    others = {"k" * 20 * width: [[]] * (rows * width)}
    return json.dumps({"others": others, "mask": {"size": [1, 2], "counts": [1, 1]}})


def _wrapped_read(rows: int, width: int) -> str:
    lines = ("ACGT" * width + "\n") * rows
    return f"@read\n{lines}+\n{lines}"


def _like_pbm(rows: int, width: int) -> str:
    """A start that makes a careless pattern for the image's comments take exponential time."""
    return "P1 # no image\n" + "# # #\n" * rows + "It was so. " * width


def _npy(rows: int, width: int) -> bytes:
    stream = io.BytesIO()
    np.save(stream, np.arange(rows * width))
    return stream.getvalue()


def _genbank(rows: int, width: int) -> str:
    """One record of so many lines. Width adds features."""
    locus = f"LOCUS       one {60 * rows:>24} bp    DNA     linear   UNK 01-JAN-1980\n"
    features = '     gene            1..4\n                     /note="x"\n' * width
    lines = "".join(f"{60 * at + 1:>9}{' gattacagat' * 6}\n" for at in range(rows))
    return f"{locus}FEATURES             Location/Qualifiers\n{features}ORIGIN\n{lines}//\n"


def _references(count: int) -> str:
    return "".join(f"CC   a note\nDR   GO; {number}; x.\n" for number in range(count))


def _embl(rows: int, width: int) -> str:
    top = f"ID   X1; SV 1; linear; DNA; STD; UNC; {60 * rows} BP.\nXX\n" + _references(width)
    lines = "".join(f"    {' gattacagat' * 6}{60 * at + 60:>10}\n" for at in range(rows))
    return f"{top}XX\nSQ   Sequence {60 * rows} BP;\n{lines}//\n"


def _swiss(rows: int, width: int) -> str:
    top = f"ID   ONE_HUMAN   Reviewed;   {60 * rows} AA.\nAC   P00001;\n" + _references(width)
    lines = f"    {' MKVLAAGIVG' * 6}\n" * rows
    return f"{top}SQ   SEQUENCE   {60 * rows} AA;  1 MW;  0 CRC64;\n{lines}//\n"


def _blocks(rows: int, width: int, numbered: bool = False) -> str:
    """An alignment of `width` sequences, in `rows` blocks."""
    lines = []
    for block in range(1, rows + 1):
        number = f" {50 * block}" if numbered else ""
        lines += [f"s{name:<9} {'GAT-ACAGAT-A' * 5}{number}\n" for name in range(width)]
        lines.append("\n")
    return "".join(lines)


def _interleaved_phylip(rows: int, width: int) -> str:
    rest = ("\n" + ("GATTACAGAT" * 6 + "\n") * width) * rows
    return f"{width} {60 * rows + 60}\n" + _blocks(1, width)[:-1] + rest


def _sequential_phylip(rows: int, width: int) -> str:
    lines = ("GATTACAGAT" * 6 + "\n") * rows
    return f"{width} {60 * rows}\n" + "".join(f"s{name:<9}{lines}" for name in range(width))


def _chain(rows: int, width: int) -> str:
    """Rules that each use the one before."""
    rules = (f"X{row + 1} -> X{row} {'a^3 b ' * width}\n" for row in range(rows))
    return f"X0 -> c\n{''.join(rules)}"


def _zstd(data: bytes) -> bytes:
    stream = io.BytesIO()
    stream.close = lambda: None
    with xopen(stream, "wb", format="zst", threads=0) as file:
        file.write(data)
    return stream.getvalue()


def _streams(name: str, compress: Callable[[bytes], bytes]) -> Form:
    """A stream for each row. Width adds zeros between them."""
    stream = compress(b">one\nGATTACA\n")
    return Form("fasta", name, lambda rows, width: (stream + bytes(4 * width)) * rows, None)


def _given(format: str, name: str, write: Callable[[int, int], str | bytes]) -> Form:
    """A form that is read only when its format is named."""
    return Form(format, name, write, options={"format": format})


def _runs(name: str, write: Callable[[int, int], str]) -> Form:
    return Form("runs", name, write, file="a.runs")


def _rows(name: str, write: Callable[[int, int], str], file: str = "a", **options: Any) -> Form:
    return Form("table", name, write, options=options, file=file, least_rows=10_000)


_PAIRS = "a 3", "b 2"
_LOG = "2024-01-01 10:00:00 INFO", "2024-01-01 10:00:01 WARN"
_READ = "@read {0}\n{0}\n+\n{0}\n"

FORMS = [
    Form("text", "prose", _lines("It was so. "), least_rows=10_000),
    Form("text", "one word", lambda rows, width: "GATTACA" * rows * width, "\n", least_rows=10_000),
    Form("text", "like a PBM image", _like_pbm, None),
    _given("lines", "", _lines("ab")),
    _given("joined", "", _lines("ab")),
    _given("tokens", "words", _lines("up down ")),
    _given("tokens", "numbers", _lines("1.5,2,")),
    _given("bytes", "", _lines("ab")),
    _given("bits", "", _lines("ab")),
    Form("npy", "", _npy, None),
    Form("fasta", "one record", _lines("GATTACA", ">one\n")),
    Form("fasta", "blanks in lines", _lines("GATTACA ", ">one\n")),
    Form("fasta", "many records", _long_cells("", ">name {}\nGATTACA\n"), file="a.fa"),
    _streams("gzip", gzip.compress),
    _streams("bz2", bz2.compress),
    _streams("xz", lzma.compress),
    _streams("zstd", _zstd),
    Form("fastq", "", lambda rows, width: _READ.format("ACGT" * width) * rows),
    Form("fastq", "wrapped", _wrapped_read),
    Form("genbank", "past 8 MB", _genbank, "a note\n", file="a.gb", least_rows=20_000),
    Form("genbank", "many records", lambda rows, width: _genbank(1, width) * rows, None),
    Form("embl", "", _embl, "a note\n", file="a.embl"),
    Form("swiss", "", _swiss, None),
    Form("clustal", "", _blocks, "\n", head="CLUSTAL W\n\n"),
    Form("clustal", "numbered", partial(_blocks, numbered=True), "\n", head="CLUSTAL W\n\n"),
    Form("stockholm", "", _blocks, "#=GF CC a note\n", head="# STOCKHOLM 1.0\n"),
    Form("phylip", "interleaved", _interleaved_phylip, None),
    Form("phylip", "sequential", _sequential_phylip, None),
    Form("pir", "", _lines("MKVLA", ">P1;one\na title\n", "*\n"), "a note\n", file="a.pir"),
    Form("runs", "as str writes", _lines("a^3 b^2 "), least_rows=10_000),
    Form("grammar", "", _chain),
    _runs("powers", _lines("a^3b^2")),
    _runs("superscripts", _lines("a³b²")),
    _runs("LaTeX", _lines(r"\mathtt{a}^{3}\,b^{10^{2}}", "$", "$")),
    _runs("count after", _lines("A3C2G1T4")),
    _runs("count before", _lines("3A2C1G4T")),
    _runs("signs with counts", _lines("3+2-")),
    _runs("no counts", _lines("ab")),
    _runs("a mark between", _lines("up:3,down:2,")),
    _runs("a mark, count before", _lines("3*up 2*down ")),
    _runs("integers", _lines("0^3,-1^2 7 ")),
    _runs("quoted", _long_cells("", "'{}\\n'^3 b'x'^1e3\n")),
    _runs("groups", _lines("(ab)^3 c ")),
    _runs("nested groups", _nested)._replace(options={"limits": Limits(nesting=10**9)}),
    _rows("commas", _table(",", "symbol length", *_PAIRS)),
    _rows("tabs", _table("\t", "symbol length", *_PAIRS)),
    _rows("semicolons", _table(";", "symbol length", "1,5 3", "2,5 2")),
    _rows("blanks", _table("  ", "symbol length", *_PAIRS)),
    _rows("Markdown", _table("|", "symbol length", *_PAIRS, edge="|")),
    _rows("quoted", _long_cells('"symbol","length"\n', '"{}, ""x""",3\n"b",2\n')),
    _rows("no header", _long_cells("", "{},3\nb,2\n"), file="a.csv"),
    _rows("--columns", _table(",", "", "3 1", "2 0"), columns=(2, 1)),
    _rows("a named column", _table(",", "day time level", *_LOG), column="level"),
    _rows("a numbered column", _table("\t", "", *_LOG), column=3),
    _rows("a column of a log", _table(" ", "", *_LOG), column=3),
    Form(
        "uniq",
        "",
        _long_cells("", "      3 {} x\n      2 b\n"),
        None,
        file="a.uniq",
        least_rows=10_000,
    ),
    Form("bedgraph", "", _intervals, "track type=bedGraph\n", file="a.bedgraph", least_rows=10_000),
    Form("bedgraph", "many chromosomes", _chromosomes, file="a.bedgraph"),
    Form("json", "symbols", _json(lambda rows, word: [word, 1] * rows), " \n"),
    Form("json", "pairs", _json(lambda rows, word: [[word, 3], [1, 2]] * rows), " \n"),
    Form("json", "objects", _json(lambda rows, word: [{"symbol": word, "n": 3}] * rows), " \n"),
    Form(
        "json", "lists", _json(lambda rows, word: {"base": [word] * rows, "n": [3] * rows}), " \n"
    ),
    Form("json", "JSON Lines", _long_cells("", '{"symbol": "{}", "n": 3}\n'), " \n"),
    Form("json", "a column", _long_cells("", '{"x": "{}"}\n'), " \n", {"column": "x"}, "a.jsonl"),
    Form("coco", "lists", _masks(lambda width: [1] * (3 + width)), " \n"),
    Form("coco", "strings", _masks(lambda width: "111" + "0" * width), " \n"),
    Form("coco", "long keys", _deep_mask, " \n"),
]

# Files with a count of so many digits, which are refused.
REFUSED = {
    "a.runs": "a^{}",
    "compact.runs": "a{}",
    "a.csv": "symbol,length\na,{}\n",
    "a.uniq": "{} a\n",
    "a.bedgraph": "chr1\t0\t{}\t1\n",
    "a.json": '[["a", {}]]',
    "unnamed": "a^{}",
}


def _read(data: bytes, file: str, options: dict[str, Any]) -> list[Any]:
    stream = io.BytesIO(data)
    stream.name = file
    with warnings.catch_warnings(action="ignore"):
        return [text for _, text in read(stream, **options)]


def _refuse(data: bytes, file: str) -> None:
    try:
        _read(data, file, {})
    except InputError:
        return
    raise SystemExit(f"{file} was not refused")


def _file(form: Form, rows: int = _FEW, width: int = _FEW, before: str = "") -> bytes:
    data = form.write(rows, width)
    return data if isinstance(data, bytes) else (form.head + before + data).encode()


def _tenfold(
    work: Callable[[bytes], object], file: Callable[[int], bytes], size: int, quick: bool
) -> str:
    """How many times longer file(10 * size) takes, once `size` is large enough to be timed.

    The small file is timed as ten copies whose results are all kept. Read again and again, it would
    stay in the processor's cache and need no fresh memory, which the large one cannot do.
    """
    while not _is_large_enough(work, small := file(size), quick):
        size *= 2
    work(small)
    copies, large = [bytes(bytearray(small)) for _ in range(10)], file(10 * size)
    ratios = []
    for _ in range(_TURNS):
        one_small = timed(lambda: list(map(work, copies)), 1)[0] / 10
        ratios.append(timed(partial(work, large), 1)[0] / one_small)
    return figure(float(np.median(ratios)), _TENFOLD)


def _is_large_enough(work: Callable[[bytes], object], data: bytes, quick: bool) -> bool:
    """Whether the time stands clear of the clock's noise, and of the cost of telling the format."""
    if quick:
        return len(data) >= 2000
    seconds = timed(partial(work, data), 2)[0]  # The first may load modules and machine code.
    return seconds >= 0.01 or (seconds >= 0.004 and len(data) >= 200_000) or len(data) >= 8 * 10**6


def _directions(form: Form, quick: bool) -> list[str]:
    options = form.options or {}
    work = on_wide = partial(_read, file=form.file, options=options)
    if form.format in ("table", "json"):  # They are not told if one row fills the whole preview.
        on_wide = partial(_read, file=form.file, options={**options, "format": form.format})
    rows = 16 if quick else form.least_rows
    cells = [
        _tenfold(work, lambda size: _file(form, rows=size), rows, quick),
        _tenfold(on_wide, lambda size: _file(form, width=size), 16, quick),
    ]
    if form.remark is None:
        return [*cells, "", ""]
    return [
        *cells,
        _tenfold(work, lambda size: _file(form, before=form.remark * size), 16, quick),
        _tenfold(work, lambda size: _file(form, before="\n" * size), 16, quick),
    ]


def _compact(count: int) -> None:
    rng = np.random.default_rng(0)
    letters = np.array(list("ACGT"))[np.cumsum(rng.integers(1, 4, count)) % 4]
    runs = Runs(symbols=letters, lengths=rng.integers(1, 20, count))
    table(f"Compact run text of {count:,} runs", "form", "s", "times as long as str(runs)")
    usual = timed(partial(_read, str(runs).encode(), "a.runs", {}))[0]
    for name, template in {"A3C2": "{0}{1}", "3A2C": "{1}{0}", "A3 C2": "{0}{1} "}.items():
        data = "".join(template.format(*pair) for pair in runs.pairs()).encode()
        seconds, found = timed(partial(_read, data, "a.runs", {}))
        agree(name, found, [runs])
        row(f"`{name}`", figure(seconds), figure(seconds / usual, _COMPACT))


def growth(quick: bool) -> None:
    """`read`, warm and from memory. It tells the format by itself wherever it can."""
    agree("the formats", {form.format for form in FORMS}, FORMATS.keys())
    directions = "rows", "width", "remarks before", "blank lines before"
    table("Times as long to read ten times as much", "format", "form", *directions)
    for form in FORMS:
        row(form.format, form.name, *_directions(form, quick))
    table("Times as long to refuse a count of ten times the digits", "file", "10^6 against 10^5")
    for file, template in REFUSED.items():
        small, large = (template.format("9" * digits).encode() for digits in (10**5, 10**6))
        seconds = [timed(partial(_refuse, data, file))[0] for data in (small, large)]
        row(file, figure(seconds[1] / seconds[0], _TENFOLD))
    _compact(10**5 if quick else 10**6)
