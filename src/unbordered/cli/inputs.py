"""Turns the files, `--text` and `--runs` of a command line into records."""

import io
import os
from argparse import Namespace
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING

from unbordered.cli.messages import say
from unbordered.errors import InputError
from unbordered.formats.options import Options
from unbordered.formats.packs import Pack
from unbordered.limits import MEANINGS, Limits
from unbordered.records import Record

if TYPE_CHECKING:
    from unbordered.formats.inputs import Input

Items = Iterator[Record | Pack]

_FOR_TABLES = "column", "columns", "delimiter", "header", "footer"


class _Argument(io.BytesIO):
    name = "text"


def named_inputs(
    flags: Namespace, files: list[str], on_format: Callable[[str], None]
) -> list[tuple[str, Items]]:
    """The name and the records of each input. Nothing is read yet."""
    limits = Limits(**{name: getattr(flags, f"max_{name}") for name in MEANINGS})
    how = Options(
        format=flags.input,
        encoding=flags.encoding,
        keep_case=flags.keep_case,
        columns=flags.columns,
        column=flags.column,
        limits=limits,
        notice=say,
        delimiter=flags.delimiter,
        report=(lambda line: None) if flags.quiet else say,
        header=flags.header,
        footer=flags.footer,
        on_format=on_format,
        keeps_groups=flags.command in ("find", "info"),
    )
    found: list[tuple[str, Items]] = []
    table_flags = [name for name in _FOR_TABLES if getattr(flags, name) is not None]
    # With no file, there is nothing else that those flags or --input could be meant for.
    reads_text = not files and bool(table_flags or flags.input not in (None, "text"))
    for text in flags.text:
        if reads_text:
            found.append(_read(_Argument(os.fsencode(text)), how, flags))
        else:
            found.append(("--text", _typed(text, how)))
    if not files and not (reads_text and flags.text):
        if table_flags:
            flags.usage_error(f"--{table_flags[0]} is for tables, and there is none")
        if flags.encoding is not None:
            say("--encoding is not used, since it is for files and there is none")
    found += [("--runs", _parsed(text, how)) for text in flags.runs]
    return found + [_read(file, how, flags) for file in files]


def _read(given: "Input", how: Options, flags: Namespace) -> tuple[str, Items]:
    from unbordered.formats.inputs import checked, name_of, read_items

    try:
        how = checked(how)
    except InputError as error:
        flags.usage_error(str(error))
    return name_of(given), read_items(given, how)


def _typed(text: str, how: Options) -> Items:
    """The characters of --text, unless a file of them would be read in some other way."""
    is_plainly_word = text.isalpha() or text.isdecimal()  # It need not wait for the import.
    if how.format != "text" and not is_plainly_word:
        from unbordered.formats.detect import refuse_unless_text

        refuse_unless_text(text, how.limits)
    yield Record("text", text)


def _parsed(text: str, how: Options) -> Items:
    from unbordered.grammar import parse_run_text

    yield Record("runs", parse_run_text(text, how.limits, how.keeps_groups))
