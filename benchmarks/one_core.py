"""The default on repetitive texts, on one core, beside the baseline: with no gap, and with one."""

from collections.abc import Iterator
from functools import partial
from itertools import islice
from statistics import median

import numpy as np

from benchmarks.baseline import baseline
from benchmarks.families import INFINITE, MORPHIC, REPETITIVE, cut
from benchmarks.measure import agree, extra_memory, figure, median_time, row, table, timed
from unbordered import Runs, longest_unbordered, period, unbordered_conjugates, words

# Targets: the least speed-up with no gap and with one, and the median; times the time of float64.
_LEAST, _LEAST_WITH_GAP, _MEDIAN, _ANY_SYMBOLS = 8, 6, 15, 1.5
_LONGEST_MEAN_RUN = 20  # A text of longer runs is not expanded.
_CUTS, _CUTS_TRIED = 3, 150
_TURNS = 5
_CAP = 10  # seconds for the baseline


def _has_gap(text: Runs) -> bool:
    return longest_unbordered(text).length < period(text)


def _texts(runs: int, with_gap: bool) -> Iterator[tuple[str, Runs]]:
    """The families, and up to three cuts of each infinite word."""
    made = ((name, family(runs)) for name, family in REPETITIVE.items())
    yield from ((name, text) for name, text in made if _has_gap(text) == with_gap)
    for name, word in (INFINITE if with_gap else MORPHIC).items():
        whole = cut(word, 3 * runs)
        offsets = np.cumsum(whole.lengths).tolist()
        firsts = np.random.default_rng(runs).integers(2 * runs, size=_CUTS_TRIED).tolist()
        cuts = ((offsets[x], whole[offsets[x] : offsets[x + runs]]) for x in firsts)
        wanted = ((f"{name} from {at:,}", text) for at, text in cuts if _has_gap(text) == with_gap)
        yield from islice(wanted, _CUTS)


def _milliseconds(text: object) -> float:
    return 1000 * median_time(partial(longest_unbordered, text, workers=1), _TURNS)


def families(quick: bool, with_gap: bool) -> None:
    """Each text as `Runs` and as bytes: the median of five turns, beside the baseline's best."""
    least = _LEAST_WITH_GAP if with_gap else _LEAST
    for runs in (20_000,) if quick else (110_000, 10**6):
        header = "step", "Runs, ms", "bytes a run", "bytes, ms", "times faster", "baseline"
        table(f"{runs:,} runs, with {'a' if with_gap else 'no'} gap", "text", *header)
        as_runs, as_bytes, speedups = [], [], []
        for name, text in _texts(runs, with_gap):
            result = longest_unbordered(text)
            as_runs.append(_milliseconds(text))
            memory = extra_memory(partial(longest_unbordered, text, workers=1)) / text.run_count
            cells = [name, result.method, figure(as_runs[-1]), figure(memory), "", "", ""]
            if text.length <= _LONGEST_MEAN_RUN * text.run_count:
                plain = text.decode().astype(np.uint8)
                as_bytes.append(_milliseconds(plain.tobytes()))
                length, seconds, method = baseline(plain, _CAP, repeats=3)
                agree(
                    name, result.length, length or result.length, longest_unbordered(plain).length
                )
                speedups.append(1000 * seconds / as_bytes[-1])
                faster = "> " * (length is None) + figure(speedups[-1], least=least)
                cells[4:] = figure(as_bytes[-1]), faster, method if length else "none ended"
            row(*cells)
        faster = figure(median(speedups), least=_MEDIAN)
        row("median", "", figure(median(as_runs)), "", figure(median(as_bytes)), faster, "")


def symbols(quick: bool) -> None:
    """One Thue-Morse word in several dtypes and letters."""
    size = 10**5 if quick else 10**6
    bits = np.frombuffer(words.thue_morse(size + 777).encode(), np.uint8)[777:] & 1
    choices = [np.float64([1, 2]), np.float32([1, 2]), np.float16([1, 2]), np.uint8([0, 128])]
    choices += [np.int32([1 << 16, 1 << 17]), np.int64([0, 1 << 40]), np.uint16([0, 1 << 15])]
    table(f"{size:,} symbols: times as long as float64", "letters", "longest", "conjugates")
    times = np.array(
        [
            [
                timed(partial(call, letters[bits]), _TURNS)[0]
                for call in (longest_unbordered, unbordered_conjugates)
            ]
            for letters in choices
        ]
    )
    for letters, shares in zip(choices, times / times[0], strict=True):
        row(f"{letters.dtype} {letters}", *(figure(share, _ANY_SYMBOLS) for share in shares))
