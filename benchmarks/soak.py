"""Compares all methods, as machine code with bounds checks. ``python -m benchmarks.soak [COUNT]``.

It takes every binary text to length 18, and COUNT generated ones. It checks the default against the
baseline on every binary text to length 26. And it checks that answers on a million runs mirror
under reversal, survive renaming the symbols, and scale with the run lengths. Last, it holds the
answers on the rules of COUNT / 10 drawn grammars to those on their runs.
"""

import math
import os
import sys
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np

from benchmarks.baseline import baseline_lengths
from benchmarks.families import REPETITIVE
from benchmarks.measure import agree
from unbordered import LongestUnbordered, Runs, borders, longest_unbordered, period
from unbordered.batches.packs import longest_in_pack
from unbordered.grammars import routes
from unbordered.methods.answer import Answer, answer_from
from unbordered.methods.blocks import blocks
from unbordered.methods.peel import peel, swept
from unbordered.methods.peel.arrays import longest_from_runs
from unbordered.methods.period import period_first
from unbordered.methods.scan import scan
from unbordered.methods.splitting import split_array
from unbordered.methods.successor import successor
from unbordered.runtime.effort import Effort
from unbordered.runtime.kernels import policy
from unbordered.structures.raw_text import PLAIN
from unbordered.structures.run_text import RunText, small_codes
from unbordered.texts import kernel_text, text_with_arrays

sys.path.append(str(Path(__file__).parent.parent / "tests"))
from generators import drawn_grammar, varied

_SHARE = 2000
_LARGE = 10**6
_ALL_METHODS_TO, _DEFAULT_TO = 18, 26
_WORDS_IN_PACK = 1 << 18


def _answer(result: LongestUnbordered) -> tuple[int, list[int]]:
    return result.length, np.asarray(result.starts).tolist()


def compare(runs: Runs, block: int | None = None) -> bool:
    """Every method and step on one text. Returns whether it has a gap."""
    text, effort, least = kernel_text(runs), Effort(), period(runs)
    found = [method(text, effort) for method in (scan, peel, successor)]
    peeled = longest_from_runs(text, effort)
    found += [blocks(text, effort, block), answer_from(text, peeled)]
    found.append(longest_unbordered(runs))
    split = split_array(text, False, effort)
    agree(f"the array of {runs!r}", np.array_equal(split, peeled), True)
    gap, settled = found[0].length < least, period_first(text_with_arrays(runs)[1], effort)
    if runs.length <= 10**5:
        codes = small_codes(text_with_arrays(runs.decode())[1][0])
        found.append(swept(RunText(codes, codes, PLAIN, PLAIN), effort, math.inf, gap))
        found.append(longest_unbordered(runs.decode()))
    if gap != (settled is None):
        raise SystemExit(f"the period step is wrong about the gap of {runs}")
    answers = list(map(_answer, found if gap else [*found, Answer(*settled)]))
    if answers != answers[:1] * len(answers):
        agree(str(runs), *answers)
    return gap


def generated(seed: int) -> bool:
    """Most are small; one in 500 has thousands of runs."""
    size = 5000 if seed % 2000 < 4 else 700 if seed % 100 < 2 else (16, 24, 48)[seed % 3]
    return compare(varied(seed, size), 1 + seed % 11 if seed % 10 == 1 else None)


def binary(number: int) -> bool:
    """The word that follows the leading 1 of `number`."""
    runs = Runs.encode(f"{number:b}"[1:])
    return runs.run_count > 1 and compare(runs)


def against_baseline(job: tuple[int, int]) -> None:
    """The default on a pack of binary words of one length."""
    length, first = job
    count = min(_WORDS_IN_PACK, 2**length)
    numbers = np.arange(first, first + count, dtype="<u4").view(np.uint8).reshape(-1, 4)
    bits = np.unpackbits(numbers, axis=1, count=length, bitorder="little")
    found = longest_in_pack(bits.ravel(), np.arange(count + 1) * length).longest
    agree(f"the words {job}", np.array_equal(found, baseline_lengths(length, first, count)), True)


def transform(name: str | int) -> None:
    """Reversal, renaming and scaling, on a benchmark family or on the text of a seed."""
    text = REPETITIVE[name](_LARGE) if isinstance(name, str) else varied(name, _LARGE)
    length, starts = _answer(longest_unbordered(text))
    mirrored = [text.length - length - start for start in reversed(starts)]
    agree(f"{name} reversed", (length, mirrored), _answer(longest_unbordered(text[::-1])))
    ranks = np.unique(text.symbols, return_inverse=True)[1]
    renamed = Runs(symbols=-(2**40) * ((ranks * 3 + 1) % 101), lengths=text.lengths)
    agree(f"{name} renamed", (length, starts), _answer(longest_unbordered(renamed)))
    scale = (2**63 - 1) // text.length
    scaled = longest_unbordered(Runs(symbols=ranks, lengths=text.lengths * scale))
    agree(f"{name} scaled", (length * scale, [x * scale for x in starts]), _answer(scaled))


def grammar(seed: int) -> bool:
    """Most are small; one in 100 has about a million symbols. Returns whether it has a gap."""
    text = drawn_grammar(seed, 10**6 if seed % 100 == 0 else (40, 300, 5000)[seed % 3])
    runs = Runs.encode(text)
    found = longest_unbordered(text)
    agree(f"the grammar {seed}", _answer(found), _answer(longest_unbordered(runs)))
    agree(f"the borders of the grammar {seed}", borders(text), borders(runs))
    return found.length < period(runs)


def _compile_always() -> None:
    """And never take a grammar's runs for quicker."""
    policy.way = "compiled"
    routes._RUNS_A_RULE = routes._RUNS_A_DIGIT = 0


def main(count: int = 10**6) -> None:
    """Stop at the first difference."""
    os.environ["NUMBA_BOUNDSCHECK"] = "1"
    _compile_always()
    generated(0)  # Compiles once, for all the processes.
    with ProcessPoolExecutor(initializer=_compile_always) as pool:
        gaps = sum(pool.map(binary, range(2, 2 << _ALL_METHODS_TO), chunksize=_SHARE))
        print(
            f"all binary texts to length {_ALL_METHODS_TO} agree; {gaps:,} have a gap", flush=True
        )
        lengths = range(1, _DEFAULT_TO + 1)
        list(
            pool.map(
                against_baseline, [(n, x) for n in lengths for x in range(0, 2**n, _WORDS_IN_PACK)]
            )
        )
        print(f"the default matches the baseline to length {_DEFAULT_TO}", flush=True)
        gaps = sum(pool.map(generated, range(count), chunksize=_SHARE))
        print(f"{count:,} generated texts agree; {gaps:,} have a gap", flush=True)
        if 10 * gaps < count:
            raise SystemExit("too few texts have a gap")
        large = [*REPETITIVE, *range(12)]
        list(pool.map(transform, large))
        print(f"{len(large)} texts of up to {_LARGE:,} runs mirror, rename and scale", flush=True)
        gaps = sum(pool.map(grammar, range(count // 10), chunksize=_SHARE))
        print(f"{count // 10:,} drawn grammars agree with their runs; {gaps:,} have a gap")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
