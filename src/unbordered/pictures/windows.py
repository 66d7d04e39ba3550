"""The longest unbordered factor of each window, as a track that dips at exact repeats."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from unbordered.methods.windows import SKIPPED, Track
from unbordered.pictures.style import BLUE, VERMILION, label, new_figure, rounded
from unbordered.runtime.arrays import Array

_COLUMNS = 800
_DOTTED = 100
_LEAST_DEPTH = 50  # Chance alone takes a few symbols off, which must not look like a repeat.


def draw(records: list[tuple[str, Track]]) -> Figure:
    """A panel for each record. All have the same size and step."""
    size, step = records[0][1].size, records[0][1].starts.step
    summary = f"Longest unbordered factor in windows of {size:,} symbols, {step:,} apart"
    figure = new_figure(1.4 + 1.6 * len(records), None, summary)
    panels = figure.subplots(len(records), squeeze=False)[:, 0]
    for axes, (name, track) in zip(panels, records, strict=True):
        draw_track(axes, track, middles(track))
        axes.set_title(label(name, 60), loc="left", fontsize=10)
        first, stop = track.starts[0], track.starts[-1] + size
        margin = (stop - first) / 100  # Or a dip at an end, as of a telomere, hides behind an axis.
        axes.set(xlim=(first - margin, stop + margin), ylabel="longest")
        axes.xaxis.set_major_locator(MaxNLocator(6, integer=True, steps=[1, 2, 5, 10]))
        axes.xaxis.set_major_formatter(rounded)
    widest = min(axes.get_ylim() for axes in panels)
    for axes in panels:
        axes.set_ylim(widest)
    panels[-1].set_xlabel("position")
    return figure


def middles(track: Track) -> Array:
    """The position of each window's middle."""
    first = track.starts[0] + track.size / 2
    return first + float(track.starts.step) * np.arange(len(track.longest), dtype=np.int64)


def draw_track(axes: Axes, track: Track, places: Array) -> None:
    """Draw each window's value at its place along the axis, and mark the lowest."""
    values = np.where(track.longest == SKIPPED, np.nan, track.longest)  # The line breaks there.
    style: dict[str, Any] = {"color": BLUE, "linewidth": 1, "clip_on": False, "zorder": 3}
    if len(values) <= _COLUMNS:
        axes.plot(places, values, marker="o" if len(values) <= _DOTTED else "", ms=3, **style)
    else:
        # Where windows share a pixel, the line runs through their least and their greatest.
        firsts = np.linspace(0, len(values), _COLUMNS, endpoint=False).astype(np.int64)
        most, least = np.fmax.reduceat(values, firsts), np.fmin.reduceat(values, firsts)
        axes.plot(np.repeat(places[firsts], 3), np.ravel([most, least, most], "F"), **style)
    lowest = int(np.ma.masked_equal(track.longest, SKIPPED, copy=False).argmin())
    name = f"lowest: {track.longest[lowest]:,}, from {track.starts[lowest]:,}"
    style["color"] = VERMILION
    axes.plot(places[lowest], values[lowest], "D", ms=5, label=name, **style)
    top, bottom = track.size, min(int(track.longest[lowest]), max(track.size - _LEAST_DEPTH, 0))
    margin = (top - bottom) / 20
    axes.set_ylim(max(bottom - margin, 0), top + margin)
    axes.yaxis.set_major_locator(MaxNLocator(4, integer=True, steps=[1, 2, 5, 10]))
    axes.yaxis.set_major_formatter(rounded)
    axes.legend(loc="lower right", bbox_to_anchor=(1, 1), fontsize=8, frameon=False, borderpad=0)
