"""``unbordered survey``."""

import json
import string
from argparse import Namespace
from typing import TextIO

from unbordered.cli.output.columns import Columns
from unbordered.cli.session import Session, before_writing
from unbordered.pictures import plot
from unbordered.surveys.results import Distribution, Survey, subject
from unbordered.surveys.run import run_survey

_HEADER = "size", "longest_unbordered", "longest_border", "gap"
_LETTERS_SHOWN = 60


def run(options: Namespace) -> int:
    """Survey, and write the result."""
    session = Session(options)
    with session.output() as out, session.executor() as executor:
        request = options.length, options.alphabet_size, options.samples, options.seed
        result = run_survey(*request, session.effort, executor)
        before_writing(out)
        if options.output == "json":
            _write_json(out, result, options.seed)
        elif options.output == "tsv":
            out.writelines("\t".join(map(str, row)) + "\n" for row in [_HEADER, *_rows(result)])
        else:
            _write_table(out, result)
    if options.plot:
        plot(result, options.plot)
    return 0


def _parts(result: Survey) -> tuple[Distribution, ...]:
    assert result.gap is not None  # Only an old pickle lacks it.
    return result, result.longest_border, result.gap


def _rows(result: Survey) -> list[list[int]]:
    histograms = [part.histogram for part in _parts(result)]
    sizes = sorted({size for histogram in histograms for size in histogram})
    return [[size, *(histogram[size] for histogram in histograms)] for size in sizes]


def _write_json(out: TextIO, result: Survey, seed: int) -> None:
    def figures(part: Distribution) -> dict[str, object]:
        names = "histogram", "total", "mean", "interval", "minimum"
        return {name: getattr(part, name) for name in names}

    facts = {
        "length": result.length,
        "alphabet_size": result.alphabet_size,
        "samples": result.samples,
        "seed": seed if result.samples else None,
        "words": result.words,
        **figures(result),
        "minimal_words": result.minimal_words,
        "longest_border": figures(result.longest_border),
        "gap": figures(_parts(result)[2]),
        "minimum_with_gap": result.minimum_with_gap,
        "extremal_words": result.extremal_words,
    }
    out.write(json.dumps(facts) + "\n")


def _write_table(out: TextIO, result: Survey) -> None:
    out.write(f"{subject(result)}\n")
    for name, part in zip(
        ("longest unbordered factor", "longest border", "gap"), _parts(result), strict=True
    ):
        interval = " (95%: {:.6f} to {:.6f})".format(*part.interval) if part.interval else ""
        out.write(f"{name}: total {part.total:,}, mean {part.mean:.6f}{interval}\n")
    for among, least, words in (
        ("the least longest unbordered factor", result.minimum, result.minimal_words),
        ("among words with a gap it", result.minimum_with_gap, result.extremal_words),
    ):
        if words:
            shown = ", ".join(_spelt(word, result.alphabet_size) for word in words[:3])
            out.write(f"{among} is {least:,}, as in {shown}\n")
    out.write("\n")
    table = Columns(out, _HEADER)
    for row in _rows(result):
        table.add(row)
    table.flush()


def _spelt(word: tuple[int, ...], alphabet: int) -> str:
    head, letters = word[:_LETTERS_SHOWN], string.ascii_lowercase
    spelt = "".join(letters[x] for x in head) if alphabet <= 26 else " ".join(map(str, head))
    return spelt + "..." * (len(word) > len(head))
