"""The command, as whole processes."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from itertools import product
from pathlib import Path

import numpy as np

from benchmarks.families import chromosome, half_again
from benchmarks.measure import agree, figure, row, table, timed
from unbordered import Runs, longest_unbordered, read, words

_ROOT = Path(__file__).parent.parent
_COMMAND = "-m", "unbordered"
_ITERATE = "import dnaio, sys\nfor record in dnaio.open(sys.argv[1]): pass"
# Each switches off one of the two second implementations, to show what it is worth.
_WITHOUT_PACKS = (
    "from unbordered.formats.sequences import fastq; empty = fastq.pack_reads(b'', 0, b'')[0]\n"
    "fastq.pack_reads = lambda block, at, table: (empty, at)",
    "from unbordered.cli.output import answers; answers.pack_lines = lambda *call: None",
)
# A child's peak memory counts its parent's at the fork, so a small process must be the parent.
_PEAK = (
    "import resource, subprocess, sys\n"
    "subprocess.run([sys.executable, *sys.argv[1:]], check=True)\n"
    "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
)


@contextmanager
def _folder() -> Iterator[Path]:
    with tempfile.TemporaryDirectory() as name:
        yield Path(name)


def _python(*arguments: object, cache: Path | None = None) -> bytes:
    env = os.environ | ({"NUMBA_CACHE_DIR": str(cache)} if cache else {})
    call = [sys.executable, *map(str, arguments)]
    return subprocess.run(call, env=env, capture_output=True, check=True).stdout


def _write_fasta(path: Path, size: int, records: int) -> int:
    """Returns the length of the longest unbordered factor, as found from the runs."""
    lines = chromosome(size - size % 50).reshape(-1, 50)
    body = np.column_stack([lines, np.full(len(lines), ord("\n"), np.uint8)]).tobytes()
    with path.open("wb") as file:
        for number in range(records):
            file.writelines([b">chr%d\n" % number, body])
    return longest_unbordered(Runs.encode(lines.ravel())).length


def start_up(quick: bool) -> None:
    """First and later runs, each from an empty cache of kernels."""
    unit = timed(partial(_python, "-c", "import numpy"), 10)[0]
    header = "first run, s", "first run, imports", "later, imports"
    table(f"Start-up, in units of importing NumPy ({1000 * unit:.0f} ms)", "input", *header)
    with _folder() as folder:
        genome, word = "TTAGGG" * 80 + words.random(4_600_000, "ACGT"), words.fibonacci(1_300_000)
        (folder / "small.fa").write_text(f">x\n{genome}")
        (folder / "hard.txt").write_text(word)
        bases = _write_reads(folder / "reads.fastq", 1000)

        def find(given: object, text: str) -> tuple[Sequence[object], str]:
            length = longest_unbordered(text, "successor").length
            return [*_COMMAND, "find", given, "--output", "json"], f'"longest": {length},'

        # The arguments, a piece of the right output, and the targets for first and later runs.
        cases: dict[str, tuple[Sequence[object], str, float, float]] = {
            "--help": ([*_COMMAND, "--help"], "usage", 2, 2),
            "find --text abaababa": (*find("--text=abaababa", "abaababa"), 2, 2),
            "nested powers": ([*_COMMAND, "find", "--runs=((ab)^1e9 c)^1e6"], "3,999,997", 10, 10),
            "every function, 200 symbols": ([_ROOT / "tests/workload.py"], "False", 10, 10),
            "1,000 reads": (*find(folder / "reads.fastq", bases[-150:]), 10, 10),
            "a genome of 4.6 Mb": (*find(folder / "small.fa", genome), 8, 8),
        }
        if not quick:
            cases["a Fibonacci word"] = *find(folder / "hard.txt", word), np.inf, np.inf
            (folder / "t.grammar").write_text(str(words.thue_morse(10**18, compressed=True)))
            call = [*_COMMAND, "find", folder / "t.grammar"]
            cases["a grammar of 10^18 symbols"] = call, "67,654,435,772,432,384", np.inf, np.inf
            cases["compile"] = [*_COMMAND, "compile"], "unbordered", np.inf, np.inf
        for number, (name, (arguments, piece, most_first, most)) in enumerate(cases.items()):
            run = partial(_python, *arguments, cache=folder / str(number))
            (first, out), later = timed(run, 1), timed(run, 5)[0]
            agree(name, piece.encode() in out, True)
            row(name, figure(first), figure(first / unit, most_first), figure(later / unit, most))


def _write_reads(path: Path, count: int) -> str:
    bases = words.random(150 * count, "ACGT")
    with path.open("w") as file:
        for at in range(count):
            file.write(f"@run:1:{at} 1:N:0\n{bases[150 * at : 150 * at + 150]}\n+\n{'I' * 150}\n")
    return bases


def reads(quick: bool) -> None:
    """FASTQ to TSV, beside dnaio merely iterating."""
    count = 10**5 if quick else 10**6
    table(
        f"{count:,} reads of 150 bases",
        "FASTQ to TSV, s",
        "dnaio, s",
        "ratio",
        "line by line reader, s",
        "line by line writer, s",
    )
    with _folder() as folder:
        path = folder / "reads.fastq"
        _write_reads(path, count)
        run = partial(_python, *_COMMAND, "find", path, "--output", "tsv", "-o", folder / "out")
        run()
        ours, theirs = timed(run, 5)[0], timed(partial(_python, "-c", _ITERATE, path), 5)[0]
        lines = (folder / "out").read_text().splitlines()[1:]
        agree("the number of reads", len(lines), count)
        for line, record in zip(lines[:2000], read(path), strict=False):
            agree(
                record.name,
                int(line.split("\t")[3]),
                longest_unbordered(record.text, "scan").length,
            )
        expected, slower = (folder / "out").read_bytes(), []
        for patch in _WITHOUT_PACKS:
            script = f"{patch}\nfrom unbordered.cli import run; run()"
            slower.append(timed(partial(_python, "-c", script, *run.args[2:]), 1)[0])
            agree("the output without packs", (folder / "out").read_bytes() == expected, True)
        row(f"{ours:.2f}", f"{theirs:.2f}", figure(ours / theirs, 5), *map(figure, slower))


def short_records(quick: bool) -> None:
    """Commands on many reads, beside the same on one record of the same bases."""
    count = 3000 if quick else 30_000
    table(f"{count:,} reads of 150 bases", "command", "file", "s", "one record, s", "ratio")
    with _folder() as folder:
        bases = _write_reads(folder / "reads.fastq", count)
        (folder / "reads.fa").write_text(
            "".join(f">read{at}\n{bases[at : at + 150]}\n" for at in range(0, len(bases), 150))
        )
        (folder / "one.fa").write_text(f">run:1:0\n{bases}\n")
        commands = "array", "windows --size 12 --step 1", "info", "info --output tsv"
        for command, file in product(commands, ("reads.fastq", "reads.fa")):
            call = *_COMMAND, *command.split(), "-o", folder / "out"
            jobs = [partial(_python, *call, folder / name) for name in (file, "one.fa")]
            many, one = np.median([[timed(job, 1)[0] for job in jobs] for _ in range(5)], 0)
            row(command, file, f"{many:.2f}", f"{one:.2f}", figure(many / one, 3))


def files(quick: bool) -> None:
    """Time and peak memory at one size and at ten times that."""
    table("Large files, whole process", "file", "s", "peak MB", "bytes a symbol or run")
    with _folder() as folder:

        def measure(name: str, path: Path, size: int, longest: int, most: float = np.inf) -> None:
            run = partial(_python, "-c", _PEAK, *_COMMAND, "find", path, "--output", "tsv")
            run()
            seconds, out = timed(run, 2)
            *_, last, peak = out.splitlines()
            agree(name, int(last.split(b"\t")[3]), longest)
            memory = int(peak) * (1 if sys.platform == "darwin" else 1024)
            row(name, figure(seconds), figure(memory / 1e6), figure(memory / size, most))

        largest = 25 * 10**6 if quick else 250 * 10**6
        for size, records in ((largest // 10, 1), (largest, 1), (largest, 4)):
            longest = _write_fasta(folder / "a.fa", size, records)
            name = f"FASTA, {records} x {size // 10**6} Mb"
            measure(name, folder / "a.fa", size, longest, 3 if size >= 250 * 10**6 else np.inf)
        for runs in (10**4, 10**5) if quick else (10**5, 10**6):
            rows = (f"{symbol},{length * 10**9}\n" for symbol, length in half_again(runs).pairs())
            longest = 10**9 * longest_unbordered(half_again(runs), "successor").length
            (folder / "a.csv").write_text("symbol,length\n" + "".join(rows))
            measure(f"table, {runs:,} runs", folder / "a.csv", runs, longest)


def rows(quick: bool) -> None:
    """Commands that write a line for each base, beside `cut` copying what they wrote."""
    size = 2 * 10**6 if quick else 2 * 10**7
    table(f"A line for each of {size:,} bases", "command", "s", "cut -f 1-4, s", "times cut")
    with _folder() as folder:
        _write_fasta(folder / "a.fa", size, 1)

        def into(name: str, *call: object) -> None:
            with (folder / name).open("wb") as file:
                subprocess.run(
                    list(map(str, call)), stdout=file, stderr=subprocess.DEVNULL, check=True
                )

        for command in ("windows --size 12 --step 1", "array"):
            ours = partial(
                into, "out", sys.executable, *_COMMAND, *command.split(), folder / "a.fa"
            )
            cut = partial(into, "copy", "cut", "-f", "1-4", folder / "out")
            ours()  # It may compile.
            seconds, theirs = np.median(
                [[timed(x, 1)[0] for x in (ours, cut)] for _ in range(3)], 0
            )
            row(command, figure(seconds), figure(theirs), figure(seconds / theirs, 2))
