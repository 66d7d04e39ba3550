"""`json`: runs as pairs, objects or two lists; or plain symbols. A COCO document is handed on."""

from collections.abc import Iterable, Iterator
from typing import Any

from unbordered.errors import InputError
from unbordered.formats.runs import coco
from unbordered.formats.runs.json_document import length_of, load
from unbordered.formats.runs.table_layout import header_columns
from unbordered.formats.source import Source
from unbordered.formats.values import RunCollector, at_place
from unbordered.records import Record
from unbordered.symbols import as_symbols

_PAIR = 'a run is [symbol, length] or {"symbol": ..., "length": ...}'


def read(source: Source) -> Iterator[Record]:
    """One record."""
    document = load(source)
    if coco.is_coco(document):
        yield from coco.masks(source, document)
        return
    if isinstance(document, list) and not {list, dict} & set(map(type, document)):
        yield Record(source.name, as_symbols(document))
        return
    runs = RunCollector(source.options.limits)
    for number, entry in enumerate(_entries(document, source.options.columns)):
        try:
            pair = _fields(entry, source.options.columns) if isinstance(entry, dict) else entry
            if not isinstance(pair, list | tuple) or len(pair) != 2:
                raise InputError(_PAIR)
            if isinstance(pair[0], list | dict):
                raise InputError("a symbol is a string, a number, true, false or null")
            runs.add(pair[0], length_of(pair[1], source.options.limits))
        except InputError as error:
            raise at_place(f"run {number}", error) from None
    yield Record(source.name, runs.runs())


def _fields(entry: dict[str, Any], wanted: tuple[str, str] | None) -> tuple[Any, Any] | None:
    columns, values = header_columns(list(entry), wanted), list(entry.values())
    return columns and (values[columns[0]], values[columns[1]])


def _entries(document: Any, wanted: tuple[str, str] | None) -> Iterable[Any]:
    if isinstance(document, list):
        return document
    lists = _fields(document, wanted) if isinstance(document, dict) else None
    if not lists or not all(isinstance(each, list) for each in lists):
        raise InputError(
            'this JSON is no list of runs, no {"symbols": [...], "lengths": [...]} and no COCO '
            "file; for its characters use --input text"
        )
    if len(lists[0]) != len(lists[1]):
        raise InputError(f"{len(lists[0])} symbols but {len(lists[1])} lengths")
    return zip(*lists, strict=True)
