"""What the subcommands share: their inputs, their output, and where their work runs."""

import os
import sys
from argparse import Namespace
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING, TextIO, cast

from unbordered.cli.inputs import Items, named_inputs
from unbordered.cli.messages import (
    BAD_INPUT,
    Progress,
    clear_progress,
    describe,
    is_closed_pipe,
    say,
)
from unbordered.cli.output.destination import Unstoppable, opened
from unbordered.cli.selection import Selection
from unbordered.errors import InputError
from unbordered.formats.options import SEQUENCE_FORMATS
from unbordered.runtime import notices
from unbordered.runtime.effort import Effort

if TYPE_CHECKING:
    from concurrent.futures import Executor


class _NothingAnsweredError(Exception):
    """Every input was bad, so there is nothing to put in place of an output file."""


class Session:
    """One run of a subcommand."""

    def __init__(self, options: Namespace) -> None:
        self.options = options
        self.progress = Progress()
        self.effort = Effort(getattr(options, "workers", None), self.progress.share)
        self.status = 0
        self.selection = Selection(vars(options).get("record", []), vars(options).get("region", []))
        self._answered = False
        #: Whether the input that is being answered is a file of biological sequences.
        self.reads_sequences = False
        notices.listeners[:] = [say]
        self._picture = getattr(options, "plot", None)
        if self._picture:
            self._check_picture(self._picture)

    def _check_picture(self, path: str) -> None:
        from unbordered.pictures import check_picture

        options = self.options
        if _is_input(path, vars(options).get("files") or ["-"]):
            options.usage_error(f"{path} is an input, and would be overwritten")
        out = options.out if options.out not in (None, "-") else "/dev/stdout"
        if _same_file(path, out) or os.path.realpath(path) == os.path.realpath(out):
            options.usage_error(f"{path} cannot hold both the results and the picture")
        check_picture(path)

    def inputs(self) -> list[tuple[str, Items]]:
        """The name and the records of each input. Nothing is read yet."""
        options = self.options
        files = options.files or ([] if options.text or options.runs else ["-"])
        if files and not options.files and sys.stdin is not None and sys.stdin.isatty():
            options.usage_error("give a FILE, --text or --runs, or - to type the input")
        if options.out and _is_input(options.out, files):
            options.usage_error(f"{options.out} is an input, and would be overwritten")
        return named_inputs(options, files, self._note_format)

    def _note_format(self, name: str) -> None:
        self.reads_sequences = name in SEQUENCE_FORMATS

    def answer_each(
        self,
        inputs: list[tuple[str, Items]],
        answer: Callable[[Items], None],
        flush: Callable[[], None] = lambda: None,
    ) -> None:
        """Answer every input. A bad one is reported, and the others go on.

        `flush` writes what `answer` has held back, before a bad region can end the command.
        """
        for name, items in inputs:
            self.reads_sequences = False
            try:
                answer(self.selection.apply(_read_faults(name, items)))
            except (InputError, MemoryError) as error:
                cause = describe(error)
                say(cause if cause.startswith(f"{name}: ") else f"{name}: {cause}")
                self.status = BAD_INPUT
            else:
                self._answered = True
        clear_progress()
        flush()
        if self._answered:
            self._report_selection()

    def _report_selection(self) -> None:
        """Only once all is read is it known what each region meant, and whether it was there."""
        for notice in self.selection.notices():
            say(notice)
        if misuse := self.selection.misuse():
            self.options.usage_error(misuse)
        for fault in self.selection.faults():
            say(fault)
            self.status = BAD_INPUT
            self._answered = self.selection.found_any

    @contextmanager
    def output(self) -> Iterator[TextIO]:
        """Standard output, or the file of --out. With --plot, the work outlasts a closed pipe."""
        options = self.options
        try:
            with opened(options.out) as out:
                yield cast(TextIO, Unstoppable(out)) if self._picture else out
                if options.out not in (None, "-") and self.status and not self._answered:
                    raise _NothingAnsweredError
        except _NothingAnsweredError:
            pass
        except OSError as error:  # Closing the output writes its last lines.
            if not (self._picture and is_closed_pipe(error)):
                raise
        finally:
            clear_progress()

    @contextmanager
    def executor(self) -> "Iterator[Executor | None]":
        """The cluster of --scheduler, if one is given."""
        if not self.options.scheduler:
            yield None
            return
        from unbordered.batches.cluster import connect

        with connect(self.options.scheduler, say) as (executor, threads):
            self.effort = self.effort._replace(most_workers=self.options.workers or max(threads, 2))
            yield executor


def before_writing(out: TextIO) -> None:
    """Make room for results in a terminal."""
    if out.isatty():
        clear_progress()


def _read_faults(name: str, items: Items) -> Items:
    """An unreadable file is one bad input, unlike an unwritable output, which ends it all."""
    try:
        yield from items
    except OSError as error:
        raise InputError(f"{name}: {error.strerror or error}") from None


def _is_input(path: str, files: list[str]) -> bool:
    """Whether it is one of these files, of which - stands for whatever standard input reads."""
    if "-" in files and os.path.isfile(path):
        with suppress(OSError):  # Standard input may be closed.
            if os.path.samestat(os.stat(path), os.fstat(0)):
                return True
    return any(_same_file(path, file) for file in files if file != "-")


def _same_file(one: str, other: str) -> bool:
    return os.path.isfile(one) and os.path.isfile(other) and os.path.samefile(one, other)
