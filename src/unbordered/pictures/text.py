"""A text: its runs as a strip, the longest factor from each start, and a map of borders.

In a long ordinary text nearly every start's factor reaches the end, so the longest factor of each
window is drawn instead.
"""

from itertools import pairwise

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap, LogNorm, to_rgb
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

from unbordered.border_search.index import border_index
from unbordered.errors import InputError
from unbordered.methods.arrays import longest_from_each
from unbordered.methods.choice import solve
from unbordered.methods.queries import shortest_borders_between
from unbordered.methods.windows import window_track
from unbordered.notation.writing import format_symbol
from unbordered.pictures.style import (
    BLUE,
    OTHER_COLOUR,
    SYMBOL_COLOURS,
    VERMILION,
    exact,
    label,
    new_figure,
    rounded,
)
from unbordered.pictures.windows import draw_track, middles
from unbordered.runs import Runs
from unbordered.runtime.arrays import Array, Int64Array
from unbordered.runtime.effort import Effort
from unbordered.structures.encoding import run_at
from unbordered.structures.run_text import key_models
from unbordered.structures.suffix_index import suffix_index
from unbordered.texts import kernel_text, raw_arrays, stored_symbols

_MAP_RUNS = 400
_LABELLED_RUNS = 32
_DOTTED_RUNS = 100
_COLUMNS = 1000
_BARS = 6
_UNEVEN = 30
_NEARLY_ALL = 0.05  # of the text is the most that an ordinary text's answer leaves out.
_RUNS_IN_WINDOW = 150  # In DNA that is 200 bases, which many exact tandem repeats fill.


class _Scale:
    """The horizontal axis: positions, or run numbers if true widths would hide most runs."""

    def __init__(self, runs: Runs, origin: int) -> None:
        self.origin = origin  # of the text in its record
        self.offsets = np.append(0, np.cumsum(runs.lengths))
        hidden = np.quantile(runs.lengths, 0.25) * _UNEVEN < runs.length / runs.run_count
        self.by_run = bool(hidden or runs.run_count == 1)
        self.edges = (
            np.arange(runs.run_count + 1, dtype=float)
            if self.by_run
            else self.offsets.astype(float)
        )


def draw_text(runs: Runs, title: str | None, effort: Effort, origin: int) -> Figure:
    """The whole picture, of a text that starts at position `origin` of its record."""
    if not runs:
        raise InputError("the text is empty, so there is nothing to draw")
    scale, raw = _Scale(runs, origin), raw_arrays(runs)
    best, starts, step = solve(raw, "auto", effort)
    count = len(starts)
    winners = run_at(scale.offsets, np.asarray(starts if runs.run_count > 1 else [0]))
    ordinary = step in ("short", "anchor") and runs.length - best < runs.length * _NEARLY_ALL
    with_map = 1 < runs.run_count <= _MAP_RUNS
    place = f", from position {origin:,}" * (origin > 0)
    summary = (
        f"{runs.length:,} symbols in {runs.run_count:,} runs{place}\n"
        f"longest unbordered factor: {best:,} symbols, at {count:,} place{'s' * (count > 1)}"
    )
    figure = new_figure(8.5 if with_map else 4.6, title, summary)
    heights = [1.2, 2, 4.2] if with_map else [1.2, 2]
    strip, curve, *rest = figure.subplots(len(heights), height_ratios=heights, squeeze=False)[:, 0]
    strip.sharex(curve)
    _draw_strip(strip, runs, scale)
    _draw_bars(strip, scale, winners, best)
    if ordinary and runs.run_count > _MAP_RUNS:
        _draw_windows(curve, runs, scale, effort)
    else:
        _draw_curve(curve, scale, longest_from_each(raw_arrays(runs), "runs", effort), winners)
    _mark_positions(curve, scale)
    if with_map:
        _draw_map(figure, rest[0], runs, scale, winners, best)
    return figure


def _draw_strip(axes: Axes, runs: Runs, scale: _Scale) -> None:
    codes = stored_symbols(runs).codes
    _, firsts, kinds, counts = np.unique(codes, True, True, True)
    common = np.sort(np.argsort(-counts, kind="stable")[: len(SYMBOL_COLOURS)])
    palette = np.tile(to_rgb(OTHER_COLOUR), (len(counts), 1))
    palette[common] = [to_rgb(colour) for colour in SYMBOL_COLOURS[: len(common)]]
    if runs.run_count <= _COLUMNS:
        axes.pcolormesh(scale.edges, [0, 1], palette[kinds][None])
    else:  # Runs are too thin to see: stack each symbol's share of each stretch.
        edges, widths = np.linspace(0, scale.edges[-1], _COLUMNS // 2), np.diff(scale.edges)
        totals = (np.append(0, np.cumsum(widths * (kinds == kind))) for kind in common)
        shares = [np.diff(np.interp(edges, scale.edges, total)) / edges[1] for total in totals]
        axes.fill_between(edges, 0, 1, color=OTHER_COLOUR, linewidth=0)
        padded = np.pad(shares, ((0, 0), (0, 1)), "edge")
        axes.stackplot(edges, padded, colors=palette[common], step="post", linewidth=0)
    names = [label(format_symbol(runs[int(scale.offsets[firsts[kind]])]), 12) for kind in common]
    handles = [Patch(color=palette[kind]) for kind in common]
    if len(counts) > len(common):
        names, handles = [*names, "others"], [*handles, Patch(color=OTHER_COLOUR)]
    axes.legend(handles, names, loc="lower center", bbox_to_anchor=(0.5, 1), ncols=7, frameon=False)
    if runs.run_count <= _LABELLED_RUNS:
        for (left, right), length in zip(pairwise(scale.edges), runs.lengths.tolist(), strict=True):
            if right - left > scale.edges[-1] / 70:
                shown = exact(length)
                size, rotation = min(8, 72 / len(shown)), 90 * (length > 99)
                style = {"ha": "center", "va": "center", "size": size, "rotation": rotation}
                axes.text((left + right) / 2, 0.5, shown, style)
    axes.tick_params(bottom=False, labelbottom=False, left=False)
    axes.spines[:].set_visible(False)


def _last_runs(scale: _Scale, winners: Int64Array, best: int) -> Array:
    return run_at(scale.offsets, scale.offsets[winners] + (best - 1))


def _draw_bars(axes: Axes, scale: _Scale, winners: Int64Array, best: int) -> None:
    shown = winners[np.unique(np.linspace(0, len(winners) - 1, _BARS).astype(np.int64))]
    rows = -0.25 - 0.2 * np.arange(len(shown), dtype=np.int64)
    stops = scale.edges[_last_runs(scale, shown, best) + 1]
    if len(scale.edges) > 2:  # In one run, every symbol is a longest factor.
        axes.hlines(rows, scale.edges[shown], stops, color=VERMILION, linewidth=3)
    name = "longest" if len(shown) == len(winners) else f"{len(shown)} of the\nlongest"
    strip = "runs" if len(scale.edges) <= _COLUMNS + 1 else "symbols'\nshares"
    axes.set_yticks([0.5, rows.mean()], [strip, name])
    axes.set_ylim(rows[-1] - 0.2, 1)


def _draw_windows(axes: Axes, runs: Runs, scale: _Scale, effort: Effort) -> None:
    size = min(_RUNS_IN_WINDOW * runs.length // runs.run_count, runs.length // 10)
    size = round(size, 1 - len(str(size)))
    step = size if runs.length // size > _COLUMNS else size // 4
    track = window_track(raw_arrays(runs), size, step, effort, scale.origin)
    draw_track(axes, track, np.interp(middles(track) - scale.origin, scale.offsets, scale.edges))
    axes.set_ylabel(f"longest unbordered factor\nin windows of {exact(size)}")


def _draw_curve(axes: Axes, scale: _Scale, values: Int64Array, winners: Int64Array) -> None:
    starts = scale.edges[:-1]
    if len(values) <= _COLUMNS:
        dots = "o" if len(values) <= _DOTTED_RUNS else ""
        axes.plot(starts, values, color=BLUE, marker=dots, markersize=3, linewidth=1)
    else:
        firsts = np.unique(starts.searchsorted(np.linspace(0, starts[-1], _COLUMNS // 4)))
        least, most = np.minimum.reduceat(values, firsts), np.maximum.reduceat(values, firsts)
        middle = [np.median(part) for part in np.split(values, firsts[1:])]
        axes.fill_between(starts[firsts], least, most, color=BLUE, alpha=0.2, lw=0, label="range")
        axes.plot(
            starts[firsts], middle, color=BLUE, lw=1.5, label="median", zorder=3, clip_on=False
        )
    shown = winners[
        np.unique((starts[winners] / scale.edges[-1] * _COLUMNS).astype(np.int64), True)[1]
    ]
    axes.plot(
        starts[shown],
        values[shown],
        "D",
        color=VERMILION,
        ms=5,
        label="longest",
        clip_on=False,
        zorder=4,
    )
    top = max(float(values.max()), 1)
    axes.yaxis.set_major_locator(MaxNLocator(6, integer=True, steps=[1, 2, 5, 10]))
    if len(values) > _DOTTED_RUNS and top > 20 * max(float(np.median(values)), 1):
        axes.set_yscale("symlog", linthresh=1, linscale=0.4)  # Or most values would hug the axis.
        axes.yaxis.get_major_locator().set_params(numticks=7)  # type: ignore[call-arg]
        top *= 1.5
    axes.set(ylim=(0, 1.1 * top), ylabel="longest unbordered\nfactor from each run")
    axes.yaxis.set_major_formatter(rounded)
    axes.legend(
        loc="lower right",
        bbox_to_anchor=(1, 1),
        ncols=3,
        fontsize=8,
        frameon=False,
        borderaxespad=0,
    )


def _mark_positions(axes: Axes, scale: _Scale) -> None:
    axes.set_xlim(0, scale.edges[-1])
    axes.set_xlabel("run (all drawn equally wide)" if scale.by_run else "position")
    origin = 0 if scale.by_run else scale.origin
    ticks = MaxNLocator(6, integer=True, steps=[1, 2, 5, 10]).tick_values(
        origin, origin + scale.edges[-1]
    )
    ticks = [int(tick) for tick in ticks if origin <= tick <= origin + scale.edges[-1]]
    axes.set_xticks(
        [tick - origin for tick in ticks],
        [f"{tick:,}" if tick < 1e10 else exact(int(tick)) for tick in ticks],
    )


def _draw_map(
    figure: Figure, axes: Axes, runs: Runs, scale: _Scale, winners: Int64Array, best: int
) -> None:
    count = runs.run_count
    firsts, lasts = np.triu_indices(count, 1)
    text = kernel_text(runs)
    index = border_index(suffix_index(text)), key_models(text)
    found = shortest_borders_between(text, *index, text.offsets[firsts], text.offsets[lasts + 1])
    grid = np.full((count, count), np.nan, dtype=float)
    grid[lasts, firsts] = np.where(found, found, 0.1)
    blues = ListedColormap(colormaps["GnBu"](np.linspace(0.15, 0.85, 256)))
    shades = blues.with_extremes(under="black", bad="white")
    top = max(float(found.max()), 2)
    norm = LogNorm(1, top)
    extent = 0, count, 0, count
    image = axes.imshow(
        grid, shades, norm, aspect="auto", origin="lower", extent=extent, interpolation="nearest"
    )
    ends = _last_runs(scale, winners, best) + 0.5
    (marks,) = axes.plot(winners + 0.5, ends, "D", color=VERMILION, markersize=5, clip_on=False)
    handles = [Patch(color="black"), marks]
    axes.legend(handles, ["unbordered", "longest"], loc="lower right", fontsize=8)
    axes.set(xlabel="first run", ylabel="last run")
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_locator(MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10]))
    bar = figure.colorbar(
        image, cax=axes.inset_axes((0.55, 0.2, 0.3, 0.04)), orientation="horizontal"
    )
    bar.set_label("shortest border, in symbols", fontsize=8)
    bar.set_ticks(sorted({float(f"{x:.0e}") for x in np.geomspace(1, top, 4)[:-1]} | {top}))
    bar.ax.xaxis.set_major_formatter(rounded)
    bar.ax.tick_params(labelsize=8)
    bar.minorticks_off()
