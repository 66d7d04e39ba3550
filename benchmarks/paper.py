"""The paper's method as the paper has it, with no stage or start skipped."""

from functools import partial

import numpy as np

from benchmarks.families import HARD
from benchmarks.measure import agree, figure, row, table, timed
from unbordered import longest_unbordered
from unbordered.methods.blocks import blocks
from unbordered.runtime.effort import Effort
from unbordered.texts import kernel_text


def unskipped(quick: bool) -> None:
    """`blocks` on one core. Four times the runs should take eight times as long, or a bit more."""
    sizes = (1000, 4000, 16_000) if quick else (4000, 16_000, 64_000)
    header = *(f"ms at {runs:,} runs" for runs in sizes), "exponent"
    table("Blocks with nothing skipped, on one core", "family", *header)
    for name in ("fibonacci", "half-again", "thue-morse", "split-period"):
        times = []
        for runs in sizes:
            text = HARD[name](runs)
            seconds, answer = timed(partial(blocks, kernel_text(text), Effort(), skip=False))
            expected = longest_unbordered(text)
            agree(name, answer.length, expected.length)
            agree(name, answer.starts.tolist(), list(expected.starts))
            times.append(1000 * seconds)
        exponent = np.polyfit(np.log(sizes), np.log(times), 1)[0]
        row(name, *map(figure, times), f"{exponent:.2f}" + " (missed)" * int(exponent > 1.7))
