"""`coco`: run-length masks of annotation and result files, column by column, 0 first."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from unbordered.errors import InputError
from unbordered.formats.runs.json_document import length_of, load
from unbordered.formats.source import Source
from unbordered.formats.values import at_place
from unbordered.limits import Limits, check_limit
from unbordered.records import Record
from unbordered.runs import Runs

_MORE, _NEGATIVE, _VALUE = 0x20, 0x10, 0x1F
_MOST_BITS = 65


def read(source: Source) -> Iterator[Record]:
    """A record for each mask."""
    document = load(source)
    if document != [] and not is_coco(document):
        raise InputError('this is not COCO: it has no "annotations" and no "segmentation"')
    return masks(source, document)


def _is_entry(entry: Any) -> bool:
    return isinstance(entry, dict) and (
        "segmentation" in entry or "image_id" in entry or {"size", "counts"} <= entry.keys()
    )


def _entries(document: Any) -> Any:
    return document.get("annotations", [document]) if isinstance(document, dict) else document


def is_coco(document: Any) -> bool:
    """Whether `document` holds annotations, results or bare masks."""
    entries = _entries(document)
    listed = isinstance(document, dict) and "annotations" in document
    return isinstance(entries, list) and (listed or any(map(_is_entry, entries)))


def masks(source: Source, document: Any) -> Iterator[Record]:
    """The masks of a document that `is_coco`."""
    skipped = 0
    for number, entry in enumerate(_entries(document)):
        if not isinstance(entry, dict):
            raise InputError(f"entry {number}: an annotation is a JSON object")
        mask = entry if "counts" in entry else entry.get("segmentation")
        if mask is None or isinstance(mask, list):
            skipped += 1
            continue
        try:
            runs = _mask(mask, source.options.limits)
        except InputError as error:
            raise at_place(f"entry {number}", error) from None
        image = f"image{entry['image_id']}:" if "image_id" in entry else ""
        yield Record(f"{image}{entry.get('id', number)}", runs)
    if skipped:
        source.notice(f"skipped {skipped:,} polygons or entries with no run-length mask")


def _mask(mask: Any, limits: Limits) -> Runs:
    counts = mask.get("counts") if isinstance(mask, dict) else None
    if not isinstance(counts, str | list):
        raise InputError('a mask has "counts", as a list or a string')
    values = list(decompress(counts)) if isinstance(counts, str) else counts
    check_limit(limits, "runs", len(values))
    lengths = [length_of(value, limits) for value in values]
    size = mask.get("size")
    if not isinstance(size, list) or len(size) != 2:
        raise InputError('a mask has "size", as [height, width]')
    height, width = (length_of(side, limits) for side in size)
    if sum(lengths) != height * width:
        raise InputError(f"the counts add up to {sum(lengths)}, not to {height} x {width}")
    return Runs(symbols=(np.arange(len(lengths)) % 2).astype(np.uint8), lengths=lengths)


def decompress(counts: str) -> Iterator[int]:
    """Five bits a character, low bits first; from the fourth count, a change from two before."""
    recent, number, value, bits = [0, 0], 0, 0, 0
    for character in counts:
        digit = ord(character) - ord("0")
        if not 0 <= digit < 2 * _MORE or bits >= _MOST_BITS:
            raise InputError(f"count {number} of the compressed string is damaged")
        value |= (digit & _VALUE) << bits
        bits += 5
        if digit & _MORE:
            continue
        value += (recent[number % 2] if number > 2 else 0) - (1 << bits if digit & _NEGATIVE else 0)
        yield value
        recent[number % 2] = value
        number, value, bits = number + 1, 0, 0
    if bits:
        raise InputError(f"the compressed string ends inside count {number}")
