"""``windows --skip``: finds the windows that hold some letters, such as the N of gaps."""

import numpy as np

from unbordered.errors import InputError
from unbordered.methods.windows import SKIPPED, Track
from unbordered.runs import Text
from unbordered.runtime.arrays import Array
from unbordered.structures.encoding import expanded, run_at
from unbordered.structures.raw_text import is_plain
from unbordered.texts import raw_arrays, stored_symbols

_ITEMS_IN_SLICE = 1 << 18


def folded(letters: str) -> str:
    """The letters in upper case, as a sequence is read without --keep-case.

    All four bases in lower case mean the soft-masked ones, which folding has made like the rest.
    """
    if set("acgt") <= set(letters) or set("acgu") <= set(letters):
        raise InputError(
            f"--skip {letters} would leave out every base, as sequences are folded to upper case; "
            "add --keep-case to leave out only those in lower case"
        )
    return letters.upper()


def letter_codes(text: Text, letters: str) -> list[int]:
    """The codes that these letters have in a text, which must have letters or be empty."""
    symbols = stored_symbols(text)
    if symbols.kind == "str" or not len(symbols.codes):
        return [ord(letter) for letter in letters]
    table = symbols.table if symbols.kind == "objects" else ()
    known = {x: code for code, x in enumerate(table) if isinstance(x, str) and len(x) == 1}
    if not known:
        raise InputError("--skip takes letters, but the symbols here are numbers or words")
    return [known[letter] for letter in letters if letter in known]


def skip_windows(text: Text, codes: list[int], track: Track) -> None:
    """Enter SKIPPED for each window of the text that holds one of `codes`."""
    items, _, offsets = raw = raw_arrays(text)
    step = track.starts.step
    for first in range(0, len(items) if track.starts else 0, _ITEMS_IN_SLICE):
        flags = _is_among(items[first : first + _ITEMS_IN_SLICE], codes)
        edges = first + np.flatnonzero(np.diff(flags, prepend=False, append=False))
        edges = edges if is_plain(raw) else offsets[edges]
        # A stretch of those letters touches the windows from `lows` up to `highs`.
        lows = (edges[::2] - track.size) // step + 1
        highs = np.minimum((edges[1::2] - 1) // step + 1, len(track.longest))
        lows = np.maximum(lows, np.append(0, highs[:-1]))  # So each is listed once.
        track.longest[expanded(np.minimum(lows, highs), highs)] = SKIPPED


def has_gap(text: Text, track: Track) -> bool:
    """Whether some window of a text of letters consists of N."""
    (uniform,) = (track.longest == 1).nonzero()
    if not len(uniform):
        return False
    items, _, offsets = raw = raw_arrays(text)
    starts = uniform * track.starts.step
    firsts = items[starts if is_plain(raw) else run_at(offsets, starts)]
    return bool(_is_among(firsts, [ord("N"), ord("n")]).any())


def _is_among(items: Array, codes: list[int]) -> Array:
    flags = np.zeros(len(items), np.bool_)
    for code in codes:
        flags |= items == code
    return flags
