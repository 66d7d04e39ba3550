"""The number of different unbordered factors of each length."""

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from unbordered.pictures.style import BLUE, SYMBOL_COLOURS, VERMILION, label, new_figure, rounded
from unbordered.runtime.arrays import Int64Array

_MOST_BARS, _COLUMNS = 300, 2000


def draw(records: list[tuple[str, Int64Array]]) -> Figure:
    """Bars for one record, with its missing lengths marked; or else a line for each."""
    title = records[0][0] if len(records) == 1 else None
    figure = new_figure(4, title, "Different unbordered factors of each length")
    axes, counts = figure.subplots(), records[0][1]
    if len(records) == 1 and len(counts) <= _MOST_BARS:
        axes.bar(np.arange(len(counts), dtype=np.int64), counts, color=BLUE)
        if len(missing := np.flatnonzero(counts == 0)):
            axes.plot(missing, 0 * missing, "x", color=VERMILION, clip_on=False, label="none")
            axes.legend()
    else:
        firsts = np.unique(np.linspace(0, len(counts) - 1, _COLUMNS).astype(np.int64))
        lines = []
        for (_, each), colour in zip(records, SYMBOL_COLOURS[::-1], strict=False):
            # Where lengths share a pixel, the line runs through their least and their greatest.
            ends = [pick.reduceat(each, firsts) for pick in (np.minimum, np.maximum)]
            lines += axes.plot(
                np.repeat(firsts, 2), np.ravel(ends, "F"), color=colour, linewidth=0.8
            )
        if len(records) > 1:
            axes.legend(lines, [label(name, 30) for name, _ in records])
    axes.set(xlabel="length", ylabel="factors", ylim=(0, None))
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_locator(MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10]))
        axis.set_major_formatter(rounded)
    return figure
