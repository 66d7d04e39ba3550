"""Colours and labels that all pictures share."""

from matplotlib.figure import Figure

from unbordered.notation.escaping import printable

# Okabe and Ito's colours, which stay apart under the common kinds of colour blindness.
BLUE, VERMILION = "#0072B2", "#D55E00"
SYMBOL_COLOURS = "#56B4E9", "#E69F00", "#009E73", "#F0E442", "#CC79A7", BLUE
OTHER_COLOUR = "#BBBBBB"


def label(text: str, most: int) -> str:
    """A user's text, cut to size, in which Matplotlib will see no mathematics."""
    shown = printable(text)
    return (shown if len(shown) <= most else f"{shown[: most - 3]}...").replace("$", r"\$")


def new_figure(height: float, title: str | None, summary: str) -> Figure:
    """A figure with its heading."""
    figure = Figure(figsize=(9, height), layout="constrained")
    figure.suptitle(f"{label(title, 80)}\n{summary}" if title else summary, fontsize=11)
    return figure
