"""Turns the files, `--text` and `--runs` of a command line into records."""

import io
import os
from argparse import Namespace
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING

from unbordered.cli.messages import say
from unbordered.errors import InputError, quoted
from unbordered.formats.options import Options
from unbordered.formats.packs import Pack
from unbordered.limits import MEANINGS, Limits
from unbordered.records import Record

if TYPE_CHECKING:
    from unbordered.formats.inputs import Input

Items = Iterator[Record | Pack]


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
        on_format=on_format,
    )
    found: list[tuple[str, Items]] = []
    is_table = flags.column is not None or flags.delimiter is not None
    # With no file, there is nothing else that those flags or --input could be meant for.
    reads_text = not files and (is_table or flags.input not in (None, "text"))
    for text in flags.text:
        if reads_text:
            found.append(_read(_Argument(os.fsencode(text)), how, flags))
        else:
            if flags.input is None:
                _notice_powers(text)
            found.append(("--text", iter([Record("text", text)])))
    if not files and not (reads_text and flags.text):
        _notice_unused(flags)
    found += [("--runs", _parsed(text, limits)) for text in flags.runs]
    return found + [_read(file, how, flags) for file in files]


def _read(given: "Input", how: Options, flags: Namespace) -> tuple[str, Items]:
    from unbordered.formats.inputs import checked, name_of, read_items

    try:
        how = checked(how)
    except InputError as error:
        flags.usage_error(str(error))
    return name_of(given), read_items(given, how)


def _notice_unused(options: Namespace) -> None:
    """No reader is at work, so its flags can do nothing."""
    for flag in "columns", "column", "delimiter", "encoding":
        if getattr(options, flag) is not None:
            say(f"--{flag} is not used, since it is for files and there is none")


def _notice_powers(text: str) -> None:
    if "^" in text or not text.isascii():  # Most texts need not wait for the import.
        from unbordered.formats.lookalikes import has_powers

        if has_powers(text):
            say(f"--text takes {quoted(text)} as {len(text):,} characters; for powers use --runs")


def _parsed(text: str, limits: Limits) -> Items:
    from unbordered.runs import parse_runs

    yield Record("runs", parse_runs(text, limits))
