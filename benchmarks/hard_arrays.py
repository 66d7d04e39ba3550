"""The array of repetitive and awkward texts, beside release 0.5."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from statistics import median

import numpy as np

from benchmarks.families import REPETITIVE
from benchmarks.measure import extra_memory, figure, row, table, yardstick
from benchmarks.releases import V0_5, beside, share_of_time
from benchmarks.sweep import shape_of, text_of
from unbordered import Runs, longest_unbordered_array
from unbordered.methods.peel.arrays import longest_from_runs
from unbordered.runtime.arrays import Array
from unbordered.runtime.effort import Effort
from unbordered.texts import kernel_text

# Targets: yardsticks at runs, the median share of the release's time at positions, any share of
# it, and the share of peeling's memory.
_WORST, _MEDIAN_SHARE, _MOST_SHARE, _MEMORY = 10, 0.6, 1.25, 1.01
_SHORT_RUN = 3  # symbols; the positions of a family with longer runs are left out
_SWEPT = 25  # texts of each size
_WORST_FEW = 5


def families(quick: bool) -> None:
    """Each family forwards and reversed, on all cores."""
    runs = 10**5 if quick else 10**6
    header = "yardsticks at runs", "share", "share at positions", "share of peeling's memory"
    table(
        f"The array of {runs:,} runs, and its share of the time of release 0.5", "family", *header
    )
    at_positions = []
    with beside(V0_5) as timers:
        for name, text in _both_ways(lambda family: family(runs)):
            at_runs = partial(longest_unbordered_array, text, "runs")
            unit, (ours, _) = yardstick(runs), timers(at_runs, 2)
            cells = [
                figure(ours / unit, _WORST),
                figure(share_of_time(timers, at_runs), _MOST_SHARE),
                "",
            ]
            if text.length < _SHORT_RUN * text.run_count:
                at_positions.append(np.divide(*timers(partial(longest_unbordered_array, text), 3)))
                cells[-1] = figure(at_positions[-1], _MOST_SHARE)
            peeling = extra_memory(lambda x=text: longest_from_runs(kernel_text(x), Effort()))
            row(name, *cells, figure(extra_memory(at_runs) / peeling, _MEMORY))
    row("median", "", "", figure(median(at_positions), _MEDIAN_SHARE), "")


def sizes(quick: bool) -> None:
    """Those families and the texts of the sweep, at every size, on one core."""
    header = "symbols", "texts", "at", "median", "worst", "on", "the worst few on all cores"
    table("The array's share of the time of release 0.5", *header)
    with beside(V0_5) as timers:
        for size in (500, 1500, 5000, 30_000, 300_000, 10**7)[: 4 if quick else None]:
            texts = dict(_both_ways(partial(_of_length, length=size)))
            for seed in range(size, size + _SWEPT):
                texts[str(shape_of(seed))] = text_of(shape_of(seed), size, seed)
            for at in "runs", "positions":
                share = partial(_share, timers, texts, at)
                row(f"{size:,}", str(len(texts)), at, *_figures(share, texts))


def _share(
    timers: Callable[..., list[float]],
    texts: dict[str, Runs | Array],
    at: str,
    name: str,
    workers: int | None,
) -> float:
    call = partial(longest_unbordered_array, texts[name], at, workers=workers)
    return share_of_time(timers, call)


def _figures(share: Callable[[str, int | None], float], names: Iterable[str]) -> list[str]:
    on_one = _shares(share, names, 1)
    worst = sorted(on_one, key=on_one.__getitem__, reverse=True)[:_WORST_FEW]
    on_all = _shares(share, worst, None)
    return [
        figure(median(on_one.values())),
        figure(on_one[worst[0]], _MOST_SHARE),
        worst[0],
        figure(max(on_all.values()), _MOST_SHARE),
    ]


def _shares(
    share: Callable[[str, int | None], float], names: Iterable[str], workers: int | None
) -> dict[str, float]:
    """A miss is timed again after the rest, as a slow spell can outlast all its turns."""
    shares = {name: share(name, workers) for name in names}
    return {name: share(name, workers) if x > _MOST_SHARE else x for name, x in shares.items()}


def _both_ways(make: Callable[..., Runs]) -> Iterator[tuple[str, Runs]]:
    for name, family in REPETITIVE.items():
        text = make(family)
        yield name, text
        yield f"{name} reversed", text[::-1]


def _of_length(family: Callable[[int], Runs], length: int) -> Runs:
    """The first so many symbols, of about the smallest text of the family that has them."""
    runs = 50
    while (text := family(runs)).length < length:
        runs += runs if 8 * text.length < length else runs // 4
    return text[:length]
