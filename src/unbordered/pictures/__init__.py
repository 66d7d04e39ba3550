"""Pictures of texts and surveys. Matplotlib is loaded only to draw."""

import importlib.util
import os
from pathlib import Path
from typing import TYPE_CHECKING

from unbordered.errors import InputError, MissingExtraError
from unbordered.records import Record
from unbordered.runs import Runs, Text
from unbordered.runtime.effort import EVERY_CORE
from unbordered.runtime.whole_file import check_writable, whole_file
from unbordered.surveys.results import Survey

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def check_picture(path: str | os.PathLike[str] | None) -> None:
    """Refuse, before any work, a picture that could not be drawn or saved."""
    if importlib.util.find_spec("matplotlib") is None:
        raise MissingExtraError("a picture", "plot")
    from matplotlib.backend_bases import FigureCanvasBase

    # For PGF, Matplotlib would run LaTeX on the names of records.
    formats = sorted(FigureCanvasBase.get_supported_filetypes().keys() - {"pgf"})
    if path is None:
        return
    if Path(path).suffix.lower()[1:] not in formats:
        raise InputError(f"{path}: a picture's name ends in one of .{', .'.join(formats)}")
    check_writable(path)


def plot(
    text: Text | Survey, path: str | os.PathLike[str] | None = None, *, title: str | None = None
) -> "Figure":
    """Draw a text's runs and unbordered factors, or a survey's histograms.

    Needs the ``plot`` extra. Returns a Matplotlib figure, which pyplot does not manage.

    Parameters
    ----------
    text : a text, or the result of `survey`
    path : path, optional
        Also save the picture, whole or not at all, in the format of its extension: .png, .svg,
        .pdf or another that Matplotlib saves.
    title : str, optional
        Shown as plain text. By default a record's name.
    """
    check_picture(path)
    from unbordered.pictures.survey import draw_survey
    from unbordered.pictures.text import draw_text

    if isinstance(text, Survey):
        figure = draw_survey(text, title)
    else:
        name = text.name if isinstance(text, Record) else None
        figure = draw_text(Runs.encode(text), name if title is None else title, EVERY_CORE, 0)
    if path is not None:
        save(figure, path)
    return figure


def save(figure: "Figure", path: str | os.PathLike[str]) -> None:
    """Write a picture whole or not at all."""
    with whole_file(path) as file:
        figure.savefig(file, format=Path(path).suffix.lower()[1:], dpi=130)
