"""Opens an input, finds its reader, and puts its name on every fault."""

import codecs
import os
import sys
from collections.abc import Iterator
from contextlib import ExitStack
from typing import IO, TypeAlias

from unbordered.errors import InputError, check_choice, quoted
from unbordered.formats.detect import detect
from unbordered.formats.options import FORMATS, SEQUENCE_FORMATS, Options, is_delimiter, reader_of
from unbordered.formats.packs import Pack
from unbordered.formats.source import Source
from unbordered.records import Record

Input: TypeAlias = str | os.PathLike[str] | IO[bytes]

STANDARD_INPUT = "-"

#: The formats that can honour each flag.
_TAKEN_BY = {
    "column": ("table", "bedgraph", "json"),
    "columns": ("table", "json"),
    "delimiter": ("table", "bedgraph"),
    "header": ("table", "bedgraph"),
    "footer": ("table", "bedgraph"),
}


def checked(options: Options) -> Options:
    """`options` with the encoding and the delimiter in standard form; refused if unknown."""
    if options.format is not None:
        check_choice("format", options.format, FORMATS)
    if options.columns is not None and (
        len(options.columns) != 2 or len(set(options.columns)) != 2
    ):
        raise InputError("columns must be two different ones: of symbols, then of lengths")
    if options.column is not None and options.columns is not None:
        raise InputError("give --column for a sequence or --columns for runs, not both")
    if options.column is not None and not options.column.strip("0"):
        raise InputError("a column is a header, or a number from 1")
    if options.delimiter in ("tab", r"\t"):
        options = options._replace(delimiter="\t")
    if options.delimiter is not None and not is_delimiter(options.delimiter):
        raise InputError(
            "a delimiter is tab, a space for any blanks, or one ASCII sign other than a point or "
            f"a double quote, not {quoted(options.delimiter)}"
        )
    if options.encoding is None:
        return options
    try:
        "".encode(options.encoding)
        b"\0\0\0\0".decode(options.encoding, "ignore")
    except (LookupError, ValueError):
        raise InputError(f"{options.encoding!r} is not a known text encoding") from None
    return options._replace(encoding=codecs.lookup(options.encoding).name)


def name_of(given: Input) -> str:
    """What an input is called in records and messages."""
    if isinstance(given, str | os.PathLike):
        return "stdin" if given == STANDARD_INPUT else os.fspath(given)
    name = getattr(given, "name", None)
    return name if isinstance(name, str) else "stream"


def read_items(given: Input, options: Options) -> Iterator[Record | Pack]:
    """The input's records, some perhaps in packs. Raises `InputError` or `OSError`."""
    name, path = name_of(given), None
    with ExitStack() as stack:
        if not isinstance(given, str | os.PathLike):
            stream = given
        elif given != STANDARD_INPUT:
            stream = stack.enter_context(open(given, "rb"))
            path = name if os.path.isfile(name) else None
        elif sys.stdin is None:
            raise InputError("stdin: standard input is closed")
        else:
            stream = sys.stdin.buffer
        try:
            source = Source(stream, name, path, options, stack)
            if not source.head:
                source.notice("this is empty")
            yield from _items(source)
        except InputError as error:
            raise InputError(f"{name}: {error}") from None
        except MemoryError:
            raise InputError(f"{name}: there is not enough memory to read this") from None


def _items(source: Source) -> Iterator[Record | Pack]:
    name = source.format = source.format or detect(source)
    for flag, formats in _TAKEN_BY.items():
        if getattr(source.options, flag) is not None and name not in formats:
            raise InputError(f"--{flag} is for {' or '.join(formats)}, but this is read as {name}")
    if source.options.encoding is not None and name in ("bytes", "bits", "npy"):
        source.notice(f"--encoding is not used, since this is read as {name}")
    if source.options.on_format:
        source.options.on_format(name)
    has_records = False
    try:
        for item in reader_of(name).read(source):
            has_records = has_records or isinstance(item, Record) or len(item.name_offsets) > 1
            yield item
    except InputError as error:
        if has_records or name in SEQUENCE_FORMATS:
            raise InputError(f"{error}; the rest of the file was not read") from None
        raise
    if source.head and not has_records:
        source.notice(f"read as {name}, this has no record")
