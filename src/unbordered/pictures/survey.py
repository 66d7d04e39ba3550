"""A survey's histograms."""

from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from unbordered.pictures.style import BLUE, VERMILION, new_figure
from unbordered.surveys.results import Survey


def draw_survey(result: Survey, title: str | None) -> Figure:
    """The longest unbordered factor beside the longest border and the gap."""
    which = f"{result.samples:,} random" if result.samples else "All"
    summary = f"{which} words of length {result.length:,} over {result.alphabet_size:,} letters"
    figure = new_figure(4, title, summary)
    parts = {"longest unbordered factor": result, "longest border": result.longest_border}
    parts |= {"gap": result.gap} if result.gap else {}
    for axes, (name, part) in zip(
        figure.subplots(1, len(parts), sharey=True), parts.items(), strict=True
    ):
        shares = [count / part.words for count in part.histogram.values()]
        axes.bar(list(part.histogram), shares, color=BLUE, log=True)
        axes.axvline(part.mean, color=VERMILION, linestyle="--", label=f"mean {part.mean:,.3f}")
        axes.set(xlabel=name, ylabel="share of words")
        axes.xaxis.set_major_locator(MaxNLocator(5, integer=True))
        axes.ticklabel_format(axis="x", style="plain", useOffset=False)
        axes.label_outer()
        axes.legend()
    return figure
