import io
import pickle
import warnings
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path

import numpy as np

from generators import varied
from unbordered import Runs, read
from unbordered.cli import main
from unbordered.raw_search.budget import SEARCH_SIZE, new_search
from unbordered.structures.border_arrays import border_arrays, shortest_borders
from unbordered.texts import kernel_text

STORED_FOLDER = Path(__file__).parent / "stored"


def stored(name):
    """A pickle that commit 1148364 wrote, or the commit or version that names its folder.

    Never write these again.
    """
    return pickle.loads((STORED_FOLDER / f"{name}.pickle").read_bytes())


def coded(text):
    return kernel_text(Runs.encode(text))


def words(count, size):
    """Repetitive strings of up to about `size` runs."""
    return [varied(seed, size).decode() for seed in range(count)]


def search_with(steps):
    """Made in Python, since a kernel cannot hand back views of an array."""
    return new_search.__wrapped__(np.empty(SEARCH_SIZE, np.int64), steps)


def pair(answer):
    """The length and the starts of a result, or of what a method or a step returns."""
    length, starts = answer[:2] if isinstance(answer, tuple) else (answer.length, answer.starts)
    return length, list(starts)


def shortest_row(text, first):
    """For each last run from `first` on, the runs in the shortest border, by border arrays."""
    runs = len(text.codes)
    arrays = border_arrays(runs)
    shortest_borders(text, first, runs, arrays)
    return arrays.found[: runs - first]


def last_runs(text):
    """For each run but the last, the last run of the longest unbordered factor from it."""
    firsts = range(len(text.codes) - 1)
    return [first + int(np.flatnonzero(shortest_row(text, first) == 0)[-1]) for first in firsts]


def records(data, *arguments, **options):
    """What `read` makes of these bytes, with runs as pairs and arrays as lists."""
    stream = io.BytesIO(data.encode() if isinstance(data, str) else data)
    if name := options.pop("name", None):
        stream.name = name
    return [(name, _plain(text)) for name, text in read(stream, *arguments, **options)]


def only(data, *arguments, **options):
    ((_, text),) = records(data, *arguments, **options)
    return text


def sequence(data, column, form=None, **options):
    """One column of a table, as a list."""
    runs = only(data, form, column=column, **options)
    return [symbol for symbol, length in runs for _ in range(length)]


def notices(data, *arguments, **options):
    """The warnings that reading these bytes gives."""
    with warnings.catch_warnings(record=True, action="always") as said:
        records(data, *arguments, **options)
    return [str(notice.message) for notice in said]


def _plain(text):
    if isinstance(text, Runs):
        return list(text.pairs())
    return text.tolist() if isinstance(text, np.ndarray) else text


def command(*arguments):
    """The status, standard output and standard error of the command, run in this process."""
    out, err = io.StringIO(), io.StringIO()
    with redirect_stdout(out), redirect_stderr(err):
        try:
            status = main([str(argument) for argument in arguments])
        except SystemExit as stop:
            status = stop.code
    notices = [line for line in err.getvalue().splitlines(True) if "compiling" not in line]
    return status, out.getvalue(), "".join(notices)


def output(*arguments):
    """The standard output of a command that must succeed."""
    status, out, err = command(*arguments)
    assert status == 0, err
    return out


def complaint(*arguments):
    """The standard error of a command that must fail with status 1."""
    status, _, err = command(*arguments)
    assert status == 1
    return err
