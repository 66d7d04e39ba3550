"""Colours and labels that all pictures share."""

import io

from matplotlib.figure import Figure

from unbordered.notation.escaping import printable

# Okabe and Ito's colours, which stay apart under the common kinds of colour blindness.
BLUE, VERMILION = "#0072B2", "#D55E00"
SYMBOL_COLOURS = "#56B4E9", "#E69F00", "#009E73", "#F0E442", "#CC79A7", BLUE
OTHER_COLOUR = "#BBBBBB"


class Picture(Figure):
    """A figure that a notebook can show, although pyplot has not set the notebook up for it."""

    def _repr_png_(self) -> bytes:
        image = io.BytesIO()
        self.savefig(image, format="png")
        return image.getvalue()


def label(text: str, most: int) -> str:
    """A user's text, cut to size, in which Matplotlib will see no mathematics."""
    shown = printable(text)
    return (shown if len(shown) <= most else f"{shown[: most - 3]}...").replace("$", r"\$")


def new_figure(height: float, title: str | None, summary: str) -> Figure:
    """A figure with its heading."""
    figure = Picture(figsize=(9, height), layout="constrained")
    figure.suptitle(f"{label(title, 80)}\n{summary}" if title else summary, fontsize=11)
    return figure


def rounded(value: float, position: object = None) -> str:
    """A number for an axis."""
    return f"{value:,.0f}" if value < 1e10 else f"{value:.6g}".replace("+", "")


def exact(value: int) -> str:
    """A whole number in few characters but with nothing lost: 1,200, 3e15 or 1e15−1."""
    forms = [f"{value:,}" if value < 10**7 else str(value)]
    for zeros in range(5, len(str(value)) + 1) if value >= 10**7 else ():
        if near := round(value, -zeros):
            digits = str(near).rstrip("0")
            mantissa = f"{digits[0]}.{digits[1:]}".rstrip(".")
            rest = f"{value - near:+}".replace("-", "−") if value != near else ""
            forms.append(f"{mantissa}e{len(str(near)) - 1}{rest}")
    return min(forms, key=len)
