"""`coco`: the run-length masks of a JSON document, wherever they stand in it."""

from collections.abc import Iterator
from itertools import groupby, islice
from typing import Any, NamedTuple

from unbordered.errors import InputError, at_place
from unbordered.formats.packs import Pack, joined_names
from unbordered.formats.runs.json_document import load
from unbordered.formats.source import Source
from unbordered.notation.masks import MaskError, decode_masks

_MASKS_IN_PACK = 2048


class _Found(NamedTuple):
    name: str
    place: int | str  # an entry's number, or a path
    mask: Any  # None for an entry that has none


def read(source: Source) -> Iterator[Pack]:
    """A record for each mask."""
    document = load(source).value
    if document != [] and not is_coco(document):
        raise InputError('this is not COCO: it has no "annotations" and no mask')
    return masks(source, document)


def _is_entry(entry: Any) -> bool:
    return isinstance(entry, dict) and ("segmentation" in entry or "image_id" in entry)


def is_coco(document: Any) -> bool:
    """Whether `document` holds annotations, results or masks."""
    if isinstance(document, dict) and isinstance(document.get("annotations"), list):
        return True
    entries = document if isinstance(document, list) else [document]
    return any(map(_is_entry, entries)) or any(_inside(document))


def has_mask(document: Any) -> bool:
    """Whether some object in `document` has counts, and a height and a width for its size."""
    sizes = (mask["size"] for _, mask in _inside(document))
    return any(isinstance(size, list) and len(size) == 2 for size in sizes)


def _inside(value: Any) -> Iterator[tuple[str, Any]]:
    """Each mask in `value`, and the path to it. Paths are spelt out for masks alone."""
    if type(value) is dict and "counts" in value and "size" in value:
        yield "", value
    elif type(value) in (dict, list):
        for key, part in value.items() if type(value) is dict else enumerate(value):
            if type(part) in (dict, list):
                for path, mask in _inside(part):
                    yield f"/{key}{path}", mask


def _found(document: Any) -> Iterator[_Found]:
    """The masks of each entry, and then those that stand beside a list of annotations."""
    entries, others = document if isinstance(document, list) else [document], {}
    if isinstance(document, dict) and isinstance(document.get("annotations"), list):
        others = dict(document)
        entries = others.pop("annotations")
    for number, entry in enumerate(entries):
        yield from _in_entry(entry, number)
    for key, part in others.items():
        for path, mask in _inside(part):
            yield _Found(key + path, key + path, mask)


def _in_entry(entry: Any, number: int) -> list[_Found]:
    """Its own mask, and then any others by their paths; or else a place-holder."""
    if not isinstance(entry, dict):
        nested = [_Found(f"{number}{path}", f"{number}{path}", x) for path, x in _inside(entry)]
        if not nested:
            raise InputError(f"entry {number}: an annotation is a JSON object")
        return nested
    image = f"image{entry['image_id']}:" if "image_id" in entry else ""
    name = image + str(entry.get("id", number))
    if "counts" in entry:  # The entry is a mask itself.
        return [_Found(name, number, entry)]
    own = entry.get("segmentation")
    is_polygon = isinstance(own, list)
    found = [] if own is None or is_polygon else [_Found(name, number, own)]
    for key, part in entry.items():
        if (is_polygon or part is not own) and _may_hold_masks(part):
            for path, mask in _inside(part):
                found.append(_Found(f"{name}/{key}{path}", f"{number}/{key}{path}", mask))
    return found or [_Found(name, number, None)]


def _may_hold_masks(value: Any) -> bool:
    """A list of numbers, such as a box, is not searched: a file can have millions."""
    if type(value) is list:
        return bool(value) and type(value[0]) not in (int, float)
    return type(value) is dict


def masks(source: Source, document: Any) -> Iterator[Pack]:
    """The masks of a document that `is_coco`."""
    skipped, found = 0, _found(document)
    while batch := list(islice(found, _MASKS_IN_PACK)):
        present = [each for each in batch if each.mask is not None]
        skipped += len(batch) - len(present)
        for _, group in groupby(
            present, lambda x: type(x.mask) is dict and type(x.mask.get("counts"))
        ):
            yield from _packs(source, list(group))
    if skipped:
        source.notice(f"skipped {skipped:,} polygons or entries with no run-length mask")


def _packs(source: Source, found: list[_Found]) -> Iterator[Pack]:
    """One pack; or the masks before a fault, and then the fault."""
    try:
        runs = decode_masks([each.mask for each in found], source.options.limits)
    except MaskError as error:
        yield from _packs(source, found[: error.index]) if error.index else ()
        raise at_place(f"entry {found[error.index].place}", error) from None
    names, name_offsets = joined_names([each.name for each in found])
    yield Pack(names, name_offsets, runs.codes, runs.bounds, runs.lengths, runs.offsets)
