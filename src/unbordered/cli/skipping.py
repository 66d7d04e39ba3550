"""``windows --skip``: finds the windows that hold some letters, such as the N of gaps."""

import numpy as np

from unbordered.errors import InputError
from unbordered.methods.windows import SKIPPED, Track
from unbordered.runs import Text, held, stored_symbols
from unbordered.runtime.arrays import Array
from unbordered.structures.encoding import expanded, run_at

_ITEMS_IN_SLICE = 1 << 18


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
    items, _, offsets = held(text)[1]
    step = track.starts.step
    for first in range(0, len(items) if track.starts else 0, _ITEMS_IN_SLICE):
        flags = _is_among(items[first : first + _ITEMS_IN_SLICE], codes)
        edges = first + np.flatnonzero(np.diff(flags, prepend=False, append=False))
        edges = offsets[edges] if len(offsets) else edges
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
    items, _, offsets = held(text)[1]
    starts = uniform * track.starts.step
    firsts = items[run_at(offsets, starts) if len(offsets) else starts]
    return bool(_is_among(firsts, [ord("N"), ord("n")]).any())


def _is_among(items: Array, codes: list[int]) -> Array:
    flags = np.zeros(len(items), np.bool_)
    for code in codes:
        flags |= items == code
    return flags
