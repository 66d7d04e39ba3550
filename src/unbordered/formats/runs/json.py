"""`json`: runs as pairs, objects or two lists; or plain symbols. Masks are handed on to `coco`."""

from collections.abc import Hashable, Iterable, Iterator
from itertools import accumulate
from typing import Any

from unbordered.coding import as_symbols
from unbordered.errors import InputError, at_place, quoted
from unbordered.formats.options import Options
from unbordered.formats.packs import Pack
from unbordered.formats.runs import coco
from unbordered.formats.runs.json_document import load
from unbordered.formats.source import Source
from unbordered.formats.tables.other_columns import refuse_other_columns
from unbordered.formats.tables.run_columns import header_columns
from unbordered.formats.tables.sample import SAMPLE
from unbordered.formats.wording import counted
from unbordered.limits import check_limit
from unbordered.notation.counts import checked_length
from unbordered.records import Record
from unbordered.runs import Runs, Text

_PAIR = 'a run is [symbol, length] or {"symbol": ..., "length": ...}'
_OTHER_KEYS = (
    "for runs under other keys use --columns SYMBOL,LENGTH, or for one field as a sequence "
    "--column NAME"
)
_SCALAR = "a symbol is a string, a number, true, false or null"


def read(source: Source) -> Iterator[Record | Pack]:
    """One record; or one a mask; or one for each line that is a whole text."""
    (document, by_line), options = load(source), source.options
    if options.column is not None:
        symbols = _column(document, options.column)
        source.report(f"column {quoted(options.column)} of {counted(len(symbols), 'row')}")
        yield Record(source.name, as_symbols(_apart(symbols)))
    elif _is_for_coco(document, options.columns):
        if options.columns:
            raise InputError("--columns is for runs, but this holds masks; leave it out")
        yield from coco.masks(source, document)
    elif by_line and _is_whole_text(document[0], options.columns):
        for number, each in enumerate(document, 1):
            try:
                text = _text(each, options)
            except InputError as error:
                raise at_place(f"document {number}", error) from None
            yield Record(f"{source.name}:{number}", text)
    else:
        yield Record(source.name, _text(document, options))


def _is_flat(document: Any) -> bool:
    return isinstance(document, list) and not {list, dict} & set(map(type, document))


def _is_for_coco(document: Any, wanted: tuple[str, str] | None) -> bool:
    """Runs may have any further keys, such as image_id. Only a mask outweighs their own."""
    if not coco.is_coco(document):
        return False
    first = document
    while isinstance(first, list) and first:
        first = first[0]
    try:
        fields = _fields(first, wanted) if isinstance(first, dict) else None
    except InputError:  # Several keys could be those of runs.
        return coco.has_mask(document)
    if fields is None:
        return True
    are_lists = all(map(_is_flat, fields)) and len(fields[0]) == len(fields[1])
    has_runs = are_lists or _is_flat(list(fields))
    return not has_runs or (not wanted and coco.has_mask(document))


def _is_whole_text(value: Any, wanted: tuple[str, str] | None) -> bool:
    """Whether one of several lines is more than a symbol or a run."""
    if isinstance(value, dict):
        return any(isinstance(part, list) for part in _fields(value, wanted) or value.values())
    return isinstance(value, list) and (len(value) != 2 or isinstance(value[0], list | dict))


def _apart(symbols: list[Any]) -> list[Hashable]:
    """Python takes true for 1. So beside numbers, true and false become bytes, which JSON lacks."""
    kinds = set(map(type, symbols))
    if bool in kinds and kinds & {int, float}:
        return [(b"true" if x else b"false") if type(x) is bool else x for x in symbols]
    return symbols


def _column(document: Any, wanted: str) -> list[Any]:
    """One field of each row, or one list of an object. A row without the field gives null."""
    if isinstance(document, dict) and isinstance(document.get(wanted), list):
        found = document[wanted]
    else:
        rows = document if isinstance(document, list) else [document]
        rows = [dict(enumerate(row)) if isinstance(row, list) else row for row in rows]
        if not all(isinstance(row, dict) for row in rows):
            raise InputError("a column is taken from rows, which are objects or lists")
        keys = dict.fromkeys(key for row in rows for key in row)
        numbered = list(keys)[int(wanted) - 1 :][:1] if wanted.isdecimal() else []
        if wanted not in keys and not numbered:
            some = ", ".join(quoted(str(key)) for key in list(keys)[:5])
            raise InputError(f"no row has the column {quoted(wanted)}; they have {some}")
        found = [row.get(wanted if wanted in keys else numbered[0]) for row in rows]
    for number, symbol in enumerate(found):
        if isinstance(symbol, list | dict):
            raise InputError(f"row {number}: {_SCALAR}")
    return found


def _text(document: Any, options: Options) -> Text:
    if _is_flat(document):
        if options.columns and document:
            raise InputError("--columns is for runs, but this is a flat list; leave it out")
        return as_symbols(_apart(document))
    symbols, lengths = [], []
    for number, entry in enumerate(_entries(document, options.columns)):
        try:
            check_limit(options.limits, "runs", number + 1)
            pair = entry
            if isinstance(entry, dict) or (options.columns and isinstance(entry, list)):
                pair = _fields(entry, options.columns)
            if pair is None and isinstance(entry, list):
                raise InputError(f"--columns takes numbers here, from 1 to {len(entry)}")
            if not isinstance(pair, list | tuple) or len(pair) != 2:
                raise InputError(_PAIR + f"; {_OTHER_KEYS}" * isinstance(entry, dict))
            if isinstance(pair[0], list | dict):
                raise InputError(_SCALAR)
            symbols.append(pair[0])
            lengths.append(checked_length(pair[1], options.limits))
        except InputError as error:
            raise at_place(f"run {number}", error) from None
    runs = Runs(symbols=_apart(symbols), lengths=lengths)
    if not options.columns:
        _refuse_other_fields(document, lengths)
    return runs


def _refuse_other_fields(document: Any, lengths: list[int]) -> None:
    """As with a table's columns, the first and the last runs are looked at."""
    ends = [*range(len(lengths))[:SAMPLE], *range(len(lengths))[SAMPLE:][-1:]]
    if isinstance(document, dict):
        lists = {
            key: x for key, x in document.items() if isinstance(x, list) and len(x) == len(lengths)
        }
        rows = [{key: values[at] for key, values in lists.items()} for at in ends]
    else:
        rows = [document[at] for at in ends]
    if not rows or not all(isinstance(row, dict) for row in rows):
        return
    keys = list(rows[0])
    if len(keys) > 2 and (used := header_columns(keys, None)):
        symbol, length = keys[used[0]], keys[used[1]]
        others = {
            x: [str(row.get(x, "")) for row in rows] for x in keys if x not in (symbol, length)
        }
        bounds = [0, *accumulate(lengths)]
        spans = [range(bounds[at], bounds[at + 1]) for at in ends]
        refuse_other_columns(others, spans, f"--columns {symbol},{length}")


def _fields(
    entry: dict[str, Any] | list[Any], wanted: tuple[str, str] | None
) -> tuple[Any, Any] | None:
    """The two that are wanted by key or by number, or else the two that the keys name."""
    keys, values = (list(entry), list(entry.values())) if isinstance(entry, dict) else ([], entry)
    columns = header_columns(keys, wanted)
    if wanted and not columns:
        columns = header_columns([str(number) for number in range(1, len(entry) + 1)], wanted)
    return columns and (values[columns[0]], values[columns[1]])


def _entries(document: Any, wanted: tuple[str, str] | None) -> Iterable[Any]:
    if isinstance(document, list):
        return document
    lists = _fields(document, wanted) if isinstance(document, dict) else None
    if lists and not any(isinstance(each, list) for each in lists):
        return [lists]  # JSON Lines of one run.
    if not lists or not all(isinstance(each, list) for each in lists):
        raise InputError(
            'this JSON is no list of runs, no {"symbols": [...], "lengths": [...]} and has no '
            f"mask; {_OTHER_KEYS}; for its characters use --input text"
        )
    if len(lists[0]) != len(lists[1]):
        raise InputError(f"{len(lists[0])} symbols but {len(lists[1])} lengths")
    return zip(*lists, strict=True)
