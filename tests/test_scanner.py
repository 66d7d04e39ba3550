"""The scanner of plain rows, against the slow way."""

import random
import warnings

import pytest

from helpers import only, records
from unbordered import InputError, Limits, Runs
from unbordered.formats import source
from unbordered.formats.runs import written_runs
from unbordered.formats.scanning import rows
from work import lines_run

SYMBOLS = ["a", "bb", "é", "1", "1.0", "-2.50", "0.25", "007", "1e3", "-0", "nan", "", " ", "x y"]

SYMBOLS += [
    "123456789012345678",
    "0.1234567890123456",
    "1.",
    "3.10",
    "-0.0",
    "12345678901234.0",
    '"q"',
    '" 1"',
    '"2"',
    '"a,b"',
    '"i""j"',
]

COUNTS = ["3.0", "1e2", '"4"', " 5", "6 ", "0", "007"]

FAULTS = ["x", "-1", "1.000", "9e18", "9" * 18, '"1', ""]


def messy(form, rng):
    """Mostly plain rows, with every kind of odd one among them, and sometimes a fault."""
    odd, delimiter = rng.choice([0, 0.003, 0.2]), rng.choice(",;\t ")
    usual, lines, at = rng.sample(SYMBOLS[:7], rng.randint(2, 4)), [], 0
    for row in range(rng.randint(1, 400)):
        symbol = rng.choice(SYMBOLS if rng.random() < odd else usual)
        count = rng.choice(COUNTS) if rng.random() < odd else str(rng.randint(1, 30))
        count = rng.choice(FAULTS) if rng.random() < odd / 50 else count
        at += rng.choice([0, 0, 3] + [-1] * (rng.random() < odd / 20))
        step = rng.choice([0, 1, 1, 5, 5, 5])
        cells = {
            "uniq": [f"{count:>7} {symbol}"],
            "runs": [symbol * (len(symbol) == 1) or repr(symbol), f"^{count}" * (count != "2")],
            "bedgraph": [f"c{row // 90 % 4}", str(at), str(at := at + step), symbol],
        }.get(form, [str(row * 7 % 10), symbol, count])
        lines.append(
            {"runs": "", "bedgraph": "\t" if delimiter != " " else " "}.get(form, delimiter).join(
                cells
            )
        )
        lines += [rng.choice(["", "# note", "track name=x" * (form == "bedgraph")])] * (
            rng.random() < odd / 3
        )
    header = [delimiter.join(["id", "symbol", "length"])] * (form in ("table", "column"))
    return rng.choice(" \n" if form == "runs" else "\n").join(header + lines) + "\n"


def outcome(data, form, limits):
    options = {"column": {"column": "symbol"}, "table": {"columns": ("symbol", "length")}}.get(
        form, {}
    )
    with warnings.catch_warnings(record=True, action="always") as said:
        try:
            found = records(data, form.replace("column", "table"), limits=limits, **options)
        except InputError as error:
            return str(error)
    return repr(found), [str(notice.message) for notice in said]


@pytest.mark.parametrize("form", ["table", "column", "uniq", "bedgraph", "runs"])
def test_the_scanner_reads_as_the_slow_way_does(form, monkeypatch, way):
    scanned, good = [], 0
    for module in (rows, written_runs):
        monkeypatch.setattr(
            module,
            "scan",
            lambda *x, scan=rows.scan if module is rows else written_runs.scan: (
                scanned.append(scan(*x)) or scanned[-1]
            ),
        )
    count = 250 if way == "compiled" else 25
    for seed in range(count):
        rng = random.Random(seed)
        data, limits = messy(form, rng), Limits(runs=rng.choice([10**6] * 5 + [70]))
        monkeypatch.setattr(source, "CHUNK", rng.choice([700, 1 << 20]))
        found = []
        for by_hand in (10**9, 1):
            monkeypatch.setattr(rows, "_BY_HAND", by_hand)
            monkeypatch.setattr(written_runs, "_SCAN_FROM", by_hand)
            found.append(outcome(data, form, limits))
        assert found[0] == found[1], seed
        good += isinstance(found[0], tuple)
    assert good > count / 3
    assert sum(part.columns.shape[1] for part in scanned) > 40 * count


def test_many_different_symbols():
    pairs = [(f"w{at}" if at % 3 else at / 8 + 0.0625, 1 + at % 4) for at in range(100_000)]
    data = "symbol,length\n" + "".join(f"{symbol},{length}\n" for symbol, length in pairs)
    assert only(data) == pairs
    words = Runs.from_pairs(pairs[1::3])
    assert only(str(words), "runs") == list(words.pairs())


@pytest.mark.parametrize(
    ("form", "top"),
    [
        ("bedgraph", ""),
        ("bedgraph", "c 0 1 1\n"),
        ("uniq", ""),
        ("table", ""),
        ("table", "a,1\n" * 300),
    ],
    ids=lambda x: x[:8],
)
@pytest.mark.parametrize("line", ["# a note of four words\n", "# note\n\n"])
@pytest.mark.filterwarnings("ignore::UserWarning")
def test_endless_comments_are_passed_in_bulk(form, top, line):
    def work(count):
        data = top + line * count
        return lines_run(lambda: records(data, form))

    work(1)
    assert work(20_000) < 1.2 * work(2000)
