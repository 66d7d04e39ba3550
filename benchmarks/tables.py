"""Reading files of runs beside pandas, and masks beside ``json.load``."""

import json
import sys
import tempfile
from collections.abc import Iterable
from functools import partial
from pathlib import Path
from subprocess import run

import numpy as np
import pandas as pd

from benchmarks.measure import agree, extra_memory, figure, row, table, timed
from unbordered import Runs, longest_unbordered, read
from unbordered.runtime.arrays import Array

# Targets: times pandas; bytes a row; times a table of the same runs; times json.load.
_PANDAS, _MEMORY, _TABLE, _JSON = 3, 60, 2, 5


def _symbols(kind: str, rows: int, rng: np.random.Generator) -> Array:
    steps = np.cumsum(rng.integers(1, 4, rows))  # Neighbours always differ.
    if kind == "letters":
        return np.array(list("ACGT"), object)[steps % 4]
    return steps % 200 if kind == "integers" else (steps * 7919 % 100_000) / 1000


def _write(path: Path, lines: Iterable[str]) -> Path:
    with path.open("w") as file:
        file.writelines(lines)
    return path


def _measure(path: Path, expected: Runs) -> tuple[float, float]:
    def work() -> list[Runs]:
        return [text for _, text in read(path, path.suffix[1:])]

    seconds, (found,) = timed(work)
    agree(path.name, found.run_count, expected.run_count)
    agree(path.name, np.array_equal(found.lengths, expected.lengths), True)
    return seconds, extra_memory(work) / expected.run_count


def runs(quick: bool) -> None:
    """`read`, warm, on files with as many runs as rows."""
    header = "table, s", "times pandas", "bytes a row", "bedGraph, s", "times pandas", "bytes a row"
    table("Reading runs", "rows", "symbols", *header, "uniq, times the table", "run text, the same")
    with tempfile.TemporaryDirectory() as name:
        for rows in (10**5,) if quick else (10**6, 10**7):
            for kind in ("letters", "integers", "decimals"):
                rng, folder = np.random.default_rng(rows), Path(name)
                symbols, lengths = _symbols(kind, rows, rng).tolist(), rng.integers(1, 1000, rows)
                text, stops = Runs(symbols=symbols, lengths=lengths), np.cumsum(lengths).tolist()
                pairs = partial(zip, symbols, lengths.tolist(), strict=True)
                files = {
                    ",": _write(
                        folder / "a.table", ["symbol,length\n", *(f"{x},{n}\n" for x, n in pairs())]
                    ),
                    "\t": _write(
                        folder / "a.bedgraph",
                        (
                            f"chr1\t{at - n}\t{at}\t{x}\n"
                            for (x, n), at in zip(pairs(), stops, strict=True)
                        ),
                    ),
                }
                cells, times = [], []
                for delimiter, path in files.items():
                    seconds, memory = _measure(path, text)
                    theirs = timed(partial(pd.read_csv, path, sep=delimiter))[0]
                    cells += [
                        figure(seconds),
                        figure(seconds / theirs, _PANDAS),
                        figure(memory, _MEMORY),
                    ]
                    times.append(seconds)
                others = ["", ""]  # Run text has no decimals, and to uniq they are words.
                if kind != "decimals":
                    paths = (
                        _write(folder / "a.uniq", (f"{n:7} {x}\n" for x, n in pairs())),
                        _write(folder / "a.runs", [str(text)]),
                    )
                    others = [figure(_measure(path, text)[0] / times[0], _TABLE) for path in paths]
                row(f"{rows:,}", kind, *cells, *others)


def _compressed(counts: list[int]) -> str:
    digits = []
    for at, count in enumerate(counts):
        value = count - (counts[at - 2] if at > 2 else 0)
        while not -16 <= value < 16:
            digits.append(80 + value % 32)
            value >>= 5
        digits.append(48 + value % 32)
    return bytes(digits).decode()


def _blob(rng: np.random.Generator) -> list[int]:
    """An ellipse in an image of 480 x 640."""
    width, height, left = rng.integers(10, 250), rng.integers(10, 200), rng.integers(1, 300)
    halves = np.ceil(height * np.sqrt(1 - np.linspace(-0.99, 0.99, width) ** 2)).astype(int)
    middles = 480 * (left + np.arange(width)) + 240
    edges = np.column_stack([middles - halves, middles + halves]).ravel()
    return np.diff(edges, prepend=0, append=480 * 640).tolist()


def masks(quick: bool) -> None:
    """The command from a file of results to TSV, as a process, beside a process that loads it."""
    count, rng = 10**4 if quick else 10**5, np.random.default_rng(0)
    table(f"{count:,} COCO masks", "counts", "to TSV, s", "json.load, s", "ratio")
    blobs = [_blob(rng) for _ in range(1000)]
    with tempfile.TemporaryDirectory() as name:
        path, out = Path(name, "a.json"), Path(name, "out")
        for kind, encode in (("strings", _compressed), ("lists", list)):
            shapes = [{"size": [480, 640], "counts": encode(blob)} for blob in blobs]
            entries = [
                {
                    "image_id": at // 9,
                    "category_id": 1,
                    "segmentation": shapes[at % 1000],
                    "score": 0.5,
                }
                for at in range(count)
            ]
            path.write_text(json.dumps(entries))
            run([sys.executable, "-m", "unbordered", "compile"], check=True, capture_output=True)
            ours, theirs = (
                timed(partial(run, [sys.executable, *call], check=True))[0]
                for call in (
                    ["-m", "unbordered", "find", path, "--output", "tsv", "-o", out],
                    ["-c", "import json, sys; json.load(open(sys.argv[1]))", path],
                )
            )
            found = [int(line.split("\t")[3]) for line in out.read_text().splitlines()[1:]]
            expected = [longest_unbordered(shape, "scan").length for shape in shapes]
            agree(kind, found, expected * (count // 1000))
            row(kind, figure(ours), figure(theirs), figure(ours / theirs, _JSON))
