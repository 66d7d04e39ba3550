"""Reads named texts from files."""

import io
import os
import warnings
from collections.abc import Iterator

from unbordered.errors import check_integer
from unbordered.formats.inputs import Input, checked, read_items
from unbordered.formats.options import Options
from unbordered.formats.packs import single_records
from unbordered.limits import DEFAULT_LIMITS, Limits
from unbordered.records import Record
from unbordered.symbols import Symbols


def read(
    path: Input,
    format: str | None = None,
    *,
    encoding: str | None = None,
    keep_case: bool = False,
    columns: tuple[str | int, str | int] | None = None,
    limits: Limits | None = None,
    column: str | int | None = None,
    delimiter: str | None = None,
    header: int | None = None,
    footer: int | None = None,
) -> Iterator[Record]:
    """Yield a file's records one at a time. docs/formats.md describes the formats.

    Raises `InputError` at a fault in the content, or if it can be read in two ways; and `OSError`
    if the file cannot be opened. Notices are warnings.

    Parameters
    ----------
    path : path, "-" for standard input, or a binary file object
        It may be gzip, bz2, xz or zstd compressed.
    format : str, optional
        As the command's ``--input``. By default told from the content and the extension.
    encoding : str, optional
        By default UTF-8, or what a byte-order mark shows.
    keep_case : bool
        Do not fold biological sequences to upper case.
    columns : pair, optional
        A table's columns of symbols and of lengths, by header or by number from 1.
    limits : Limits, optional
        By default ``Limits()``.
    column : str or int, optional
        Read this column of a table as a sequence, or take a bedGraph's values from it.
    delimiter : str, optional
        What divides a table's cells: one character, " " for any blanks, or "tab". By default told
        from the content.
    header : int, optional
        The number of rows before a table's data, with titles, comments and empty rows. By default
        told from the content.
    footer : int, optional
        The number of rows after a table's data, without the empty ones that end the file. By
        default there are none, and a last row that looks like a total is refused.
    """
    if isinstance(path, io.TextIOBase) or not (
        isinstance(path, str | os.PathLike) or hasattr(path, "read")
    ):
        raise TypeError(f"path must be a path or a binary file, not {type(path).__name__}")
    if isinstance(columns, str):
        raise TypeError("columns must be a pair, not a str")
    if not isinstance(delimiter, str | None):
        raise TypeError(f"delimiter must be a str, not {type(delimiter).__name__}")
    header = None if header is None else check_integer("header", header, 0)
    footer = None if footer is None else check_integer("footer", footer, 0)
    names = None if columns is None else tuple(map(str, columns))
    one = None if column is None else str(column)
    limits = limits or DEFAULT_LIMITS
    options = Options(format, encoding, keep_case, names, one, limits, _warn)  # type: ignore[arg-type]
    options = options._replace(delimiter=delimiter, header=header, footer=footer)
    return map(_restored, single_records(read_items(path, checked(options))))


def _restored(record: Record) -> Record:
    if isinstance(record.text, Symbols):
        return Record(record.name, record.text.restore())
    return record


def _warn(message: str) -> None:
    warnings.warn(message, stacklevel=2)
