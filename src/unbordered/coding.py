"""Codes any object that a user may pass as a text.

`without_name` takes a text out of its record. `as_encoded` gives its runs, if it is stored as
runs, and otherwise `as_symbols` codes it. `quick_codes` is a short cut for the commonest kinds.
"""

import array
import mmap
from collections.abc import Iterable, Mapping, Set
from itertools import islice
from typing import Any, NamedTuple

import numpy as np
from numpy import frombuffer, ndarray  # Looking them up in np takes as long as a call.

from unbordered.containers import cell_value, column_runs, column_symbols
from unbordered.errors import InputError
from unbordered.limits import FixedLimits
from unbordered.notation.lengths import checked_offsets
from unbordered.records import Record
from unbordered.runtime.arrays import ByteArray, Int64Array, frozen
from unbordered.structures.encoding import run_offsets
from unbordered.symbols import BORROW_FROM, Symbols, code_points, from_array, from_list

_BYTE = np.dtype(np.uint8)
_MASK_LIMITS = FixedLimits(
    advice='for more, save the mask as JSON and use read(path, "coco", limits=Limits({name}=...))'
)


class Encoded(NamedTuple):
    """Runs that are not empty, and that differ from their neighbours."""

    heads: Symbols  # run -> its symbol
    offsets: Int64Array  # run -> its first position; m -> n


class Expandable:
    """A text that is stored in less than its runs. `Grammar` is the only kind."""

    __slots__ = ()

    def _expanded(self) -> Encoded:
        """Its runs. Raises `InputError` if they are too many."""
        raise NotImplementedError


def quick_codes(text: Any) -> ByteArray | None:
    """The codes of a short ASCII str, of bytes or of a uint8 array; None for any other text.

    It builds no `Symbols`, since short texts come in long loops.
    """
    if type(text) is str and len(text) < BORROW_FROM and text.isascii():
        return frombuffer(text.encode(), _BYTE)
    if type(text) is bytes:
        return frombuffer(text, _BYTE)
    if type(text) is ndarray and text.dtype is _BYTE and text.strides == (1,):
        return frozen(text)
    return None


def without_name(text: Any) -> Any:
    """The text of a record, or of one cell of an Arrow column; anything else as it is."""
    while isinstance(text, Record):
        text = text.text
    return cell_value(text)


def may_change(text: Any) -> bool:
    """Whether the codes of a text may be memory that its owner can still write to."""
    text = without_name(text)
    return not (isinstance(text, bytes | list | tuple) or is_string(text))


def as_encoded(text: Any) -> Encoded | None:
    """The runs of a grammar, a COCO mask or a run-end encoded Arrow column; None for all else."""
    if isinstance(text, Expandable):
        return text._expanded()
    if isinstance(text, Mapping) and "counts" in text and "size" in text:
        from unbordered.notation.masks import decode_masks

        mask = decode_masks([text], _MASK_LIMITS)
        return Encoded(from_array(mask.codes), mask.offsets)
    if runs := column_runs(text):
        return merged(*runs)
    return None


def merged(symbols: Any, lengths: Any) -> Encoded:
    """Runs with these symbols and lengths. Empty ones are dropped, and equal neighbours merged."""
    heads, offsets = as_symbols(symbols), checked_offsets(lengths)
    if len(heads.codes) != len(offsets) - 1:
        raise InputError(f"{len(heads.codes)} symbols but {len(offsets) - 1} lengths")
    kept = np.flatnonzero(offsets[1:] != offsets[:-1])
    firsts = kept[run_offsets(heads.codes[kept])[:-1]]
    return Encoded(heads.take(firsts), np.append(offsets[firsts], offsets[-1]))


def as_symbols(sequence: Any) -> Symbols:
    """Code a sequence, without a copy if it is a long ASCII str, a buffer or an integer array."""
    if isinstance(sequence, Symbols):
        return sequence.recoded(sequence.codes)  # Pickling thaws arrays.
    if isinstance(sequence, str):
        return Symbols(code_points(sequence), "str")
    if isinstance(sequence, bytes | bytearray | mmap.mmap):
        return Symbols(frozen(frombuffer(sequence, _BYTE)), "bytes")
    if isinstance(sequence, memoryview) and sequence.format == "B":
        return Symbols(from_array(np.asarray(sequence)).codes, "bytes")
    if isinstance(sequence, ndarray):
        return from_array(sequence)
    if _is_biopython(sequence):
        return as_symbols(str(sequence))
    if symbols := column_symbols(sequence):
        return symbols
    if isinstance(sequence, memoryview | array.array) or hasattr(sequence, "__array__"):
        return from_array(np.asarray(sequence))
    if hasattr(sequence, "readline"):
        raise TypeError(
            "an open file is no text; read(path) gives the texts in it, as in "
            "longest_unbordered(next(read(path))), and list(file) makes each line a symbol"
        )
    if isinstance(sequence, Set | Mapping) or not isinstance(sequence, Iterable):
        raise TypeError(f"a text must be a sequence of symbols, not {type(sequence).__name__}")
    return from_list(_items(sequence))


def is_string(text: Any) -> bool:
    """Whether the text can hold only characters, unlike a list, which could hold words too."""
    return isinstance(text, str) or _is_biopython(text)


def _is_biopython(sequence: Any) -> bool:
    return any(base.__module__ == "Bio.Seq" for base in type(sequence).__mro__)


def _items(sequence: Iterable[Any]) -> list[Any]:
    """The items; but a first record alone, so that a file is not read whole only to be refused."""
    rest = iter(sequence)
    items = list(islice(rest, 1))
    if items and not isinstance(items[0], Record):
        items.extend(rest)
    return items
