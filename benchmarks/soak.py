"""Compares all methods on generated repetitive texts, with bounds checks on.

``python -m benchmarks.soak [COUNT]``. It then checks that answers on a million runs mirror under
reversal, survive renaming the symbols, and scale with the run lengths.
"""

import os
import sys
from concurrent.futures import ProcessPoolExecutor

import numpy as np

from benchmarks.families import HARD, HOSTILE
from benchmarks.measure import agree
from tests.generators import repetitive
from unbordered import LongestUnbordered, Runs, longest_unbordered, longest_unbordered_array
from unbordered.methods.answer import answer_from
from unbordered.methods.auto import auto_runs
from unbordered.methods.blocks import blocks
from unbordered.methods.packed import PACKED, longest_in_pack
from unbordered.methods.peel import peel
from unbordered.methods.scan import scan
from unbordered.runs import kernel_text
from unbordered.runtime.threads import Effort

_SHARE = 2000
_LARGE = 10**6


def _answer(result: LongestUnbordered) -> tuple[int, list[int]]:
    return result.length, np.asarray(result.starts).tolist()


def compare(seed: int) -> None:
    """Every method on one text. Most are small; one in 2,000 has thousands of runs."""
    size = 5000 if seed % 2000 == 0 else 700 if seed % 100 == 0 else (16, 24, 48)[seed % 3]
    runs, effort = repetitive(seed, size), Effort()
    text = kernel_text(runs)
    block = 1 + seed % 11 if seed % 10 == 1 else None
    found = [scan(text, effort), peel(text, effort), blocks(text, effort, block)]
    found.append(auto_runs(text, effort, try_anchor=True)[0])
    answers = [(length, starts.tolist()) for length, starts in found]
    if runs.length <= PACKED:
        data = np.repeat(text.codes, text.lengths).astype(np.uint8)
        packed = longest_in_pack(data, np.array([0, len(data)]))
        answers.append((int(packed.longest[0]), packed.starts.tolist()))
        answers.append(_answer(longest_unbordered(data.tobytes().decode())))
    if size > 200:
        length, starts = answer_from(text, longest_unbordered_array(runs, "runs", workers=1))
        answers.append((length, starts.tolist()))
    agree(f"repetitive({seed}, {size})", *answers)


def transform(name: str | int) -> None:
    """Reversal, renaming and scaling, on a benchmark family or on the text of a seed."""
    text = (HARD | HOSTILE)[name](_LARGE) if isinstance(name, str) else repetitive(name, _LARGE)
    length, starts = _answer(longest_unbordered(text))
    mirrored = [text.length - length - start for start in reversed(starts)]
    agree(f"{name} reversed", (length, mirrored), _answer(longest_unbordered(text[::-1])))
    ranks = np.unique(text.symbols, return_inverse=True)[1]
    renamed = Runs(symbols=-(2**40) * ((ranks * 3 + 1) % 7), lengths=text.lengths)
    agree(f"{name} renamed", (length, starts), _answer(longest_unbordered(renamed)))
    scale = (2**63 - 1) // text.length
    scaled = longest_unbordered(Runs(symbols=ranks, lengths=text.lengths * scale))
    agree(f"{name} scaled", (length * scale, [x * scale for x in starts]), _answer(scaled))


def main(count: int = 10**6) -> None:
    """Stop at the first difference."""
    os.environ["NUMBA_BOUNDSCHECK"] = "1"
    compare(0)  # Compiles once, for all the processes.
    with ProcessPoolExecutor() as pool:
        for done, _ in enumerate(pool.map(compare, range(count), chunksize=_SHARE), 1):
            if done % 100_000 == 0 or done == count:
                print(f"{done:,} texts agree", flush=True)
        large = [*HARD, *HOSTILE, *range(12)]
        list(pool.map(transform, large))
        print(f"{len(large)} texts of up to {_LARGE:,} runs mirror, rename and scale")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
