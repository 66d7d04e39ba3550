"""The command line's grammar. It imports little, so that --help is quick."""

import argparse
import re
import sys
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NoReturn

from unbordered import __version__
from unbordered.cli.output.naming import chosen_form
from unbordered.cli.suffixes import with_exponent
from unbordered.errors import InputError
from unbordered.formats.options import FORMATS
from unbordered.limits import DEFAULT_LIMITS, MEANINGS
from unbordered.notation.escaping import printable

WORDS = (
    "fibonacci",
    "thue-morse",
    "period-doubling",
    "tribonacci",
    "sturmian",
    "paperfolding",
    "rudin-shapiro",
    "morphism",
    "assous-pouzet",
    "random",
)


_ABOUT = """\
Finds the longest unbordered factors of a text, working on its symbols, runs or grammar.

A border is a non-empty proper prefix that is also a suffix: abaab has the border ab.
A factor (a substring) with no border is unbordered. Positions count from 0."""
_EXAMPLES = """\
examples:
  unbordered find --text abaababa             the answer is aabab, at position 2
  unbordered find genome.fa.gz --output bed   one line for each occurrence

Every method gives the same answer. find --method chooses one: auto (the default) is the
fastest, successor has the same worst case, and peel, blocks and scan serve for comparison."""
_METHOD = (
    "all give the same answer. auto (the default) is the fastest; successor is its last resort, "
    "O(m log^2 m) for m runs; peel cuts borders off each start's end; blocks is the method of "
    "Sekizaki and Mieno; scan is a quadratic check"
)
_WINDOWS = """\
Lists the length of the longest unbordered factor of each whole window. That is close to the
window's size, except inside an exact repeat: if the window holds two copies of the unit or more,
the value is the unit's length.
Imperfect repeats mostly do not show: they need a tool such as Tandem Repeats Finder."""
_WINDOWS_EXAMPLE = """\
example: the windows of a genome that repeat a unit of up to 6 bases, leaving out its gaps
  unbordered windows genome.fa.gz --size 12 --step 1 --at-most 6 --skip N --output bed"""
_PICTURE_TYPES = "as .png, .svg, .pdf or the like"


class _Parser(argparse.ArgumentParser):
    def __init__(self, **options: Any) -> None:
        plain = argparse.RawDescriptionHelpFormatter
        super().__init__(**options, formatter_class=plain, allow_abbrev=False)
        self.register("action", None, _Once)  # For every flag that names no action.

    def error(self, message: str) -> NoReturn:
        if lacking := re.fullmatch(r"argument (?:-\w/)?(--[\w-]+): expected one argument", message):
            message += f"; join a value that starts with a dash to its flag, as in {lacking[1]}=-+-"
        self.exit(2, f"{self.prog}: {printable(message)} (see {self.prog} --help)\n")


class _Once(argparse.Action):
    """Stores a value, and refuses a second that would replace it."""

    given = False

    def __call__(
        self, parser: object, options: argparse.Namespace, value: object, flag: str | None = None
    ) -> None:
        if flag and self.given and value != getattr(options, self.dest):
            raise argparse.ArgumentError(self, "is given more than once; keep only one")
        self.given = True
        setattr(options, self.dest, value)


def _integer(least: int) -> Callable[[str], int]:
    def convert(text: str) -> int:
        from unbordered.notation.counts import parse_count

        spelt = with_exponent(text)
        try:
            number = parse_count(spelt, DEFAULT_LIMITS, "number")
        except InputError as error:
            raise argparse.ArgumentTypeError(str(error).replace(spelt, text)) from None
        if number < least:
            raise argparse.ArgumentTypeError(f"must be at least {least}, not {number}")
        return number

    return convert


def _columns(text: str) -> tuple[str, ...]:
    names = tuple(name.strip() for name in text.split(","))
    if len(names) != 2 or not all(names) or names[0] == names[1]:
        raise argparse.ArgumentTypeError("give two different columns, such as value,count or 2,1")
    return names


def _directives(text: str) -> list[int]:
    return [_integer(1)(part.strip()) for part in text.split(",")]


def _add_inputs(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("input")
    add = group.add_argument
    add_many = partial(add, action="append", default=[])
    add("files", nargs="*", metavar="FILE", help="may be compressed; - or none is standard input")
    add_many("--text", metavar="STRING", help="these characters")
    add_many("--runs", help="run text, such as 'a^3 b^2' or '(ab)^1e9 c'")
    add("--input", choices=FORMATS, metavar="FORMAT", help=f"one of {', '.join(FORMATS)}")
    add("--encoding", help="default: UTF-8, or what a byte-order mark shows")
    add("--keep-case", action="store_true", help="do not fold biological sequences to upper case")
    add("--columns", type=_columns, metavar="SYMBOL,LENGTH", help="of a table: headers or numbers")
    add("--column", metavar="NAME|NUMBER", help="of a table, as a sequence; or a bedGraph's values")
    add("--delimiter", metavar="CHARACTER", help="of a table; ' ' is any blanks, and tab a tab")
    add("--header", type=_integer(0), metavar="N", help="of a table: the rows before its data")
    add("--footer", type=_integer(0), metavar="N", help="of a table: the rows after its data")
    add("--quiet", action="store_true", help="do not say how a table was read; warnings remain")
    add_many("--record", metavar="NAME", help="only the records with this name; may be repeated")
    add_many(
        "--region",
        metavar="NAME:START-END",
        help="only this part: from 1, both ends included; may be repeated",
    )
    for name, meaning in MEANINGS.items():
        default = getattr(DEFAULT_LIMITS, name)
        text = f"most {meaning} (default: {default:,})"
        add(f"--max-{name}", type=_integer(1), default=default, metavar="N", help=text)


def _add_output(parser: argparse.ArgumentParser, *forms: str) -> None:
    group = parser.add_argument_group("output")
    if forms:
        default = f"default: as the extension of -o says, or else {forms[0]}"
        group.add_argument("--output", choices=forms, help=default)
    parser.set_defaults(forms=forms, output=None)
    whole = "write this file, whole or not at all; .gz, .bz2, .xz and .zst are compressed"
    group.add_argument("-o", "--out", metavar="FILE", help=whole)


def _add_workers(parser: argparse.ArgumentParser, scheduler: bool) -> None:
    add = parser.add_argument
    add("--workers", type=_integer(1), metavar="N", help="default: one for each core")
    if scheduler:
        add("--scheduler", metavar="ADDRESS", help="run on the Dask cluster at this address")


def _add_plot(parser: argparse.ArgumentParser, what: str) -> None:
    parser.add_argument("--plot", metavar="FILE", help=f"also draw the {what}, {_PICTURE_TYPES}")


def _find(parser: argparse.ArgumentParser) -> None:
    _add_inputs(parser)
    _add_output(parser, "table", "json", "tsv", "bed", "fasta")
    methods = "auto", "successor", "peel", "blocks", "scan"
    parser.add_argument("--method", choices=methods, default="auto", help=_METHOD)
    parser.description, parser.epilog = _ABOUT, _EXAMPLES.split("\n\n")[0]
    add = parser.add_mutually_exclusive_group().add_argument
    add(
        "--limit",
        type=_integer(0),
        metavar="K",
        help="starts to list (default: 5 in the table, 1000 in json and tsv, all in bed and fasta)",
    )
    add("--all", action="store_true", help="list every start, however large the output")
    _add_workers(parser, scheduler=True)


def _array(parser: argparse.ArgumentParser) -> None:
    _add_inputs(parser)
    _add_output(parser, "tsv", "json")
    starts = "positions", "runs"
    parser.add_argument("--at", choices=starts, default="positions", help="default: positions")
    _add_workers(parser, scheduler=False)


def _windows(parser: argparse.ArgumentParser) -> None:
    _add_inputs(parser)
    _add_output(parser, "tsv", "json", "bedgraph", "bed")
    parser.description, parser.epilog = _WINDOWS, _WINDOWS_EXAMPLE
    add_number = partial(parser.add_argument, type=_integer(1), metavar="N")
    add_number("--size", required=True, help="the symbols in a window")
    add_number("--step", help="from one window's start to the next (default: the size)")
    add_number("--at-most", type=_integer(0), metavar="K", help="list only values of K or less")
    skip = "leave out each window that holds one of these, such as N; may be repeated"
    parser.add_argument("--skip", action="append", default=[], metavar="LETTERS", help=skip)
    _add_plot(parser, "windows")
    _add_workers(parser, scheduler=False)


def _explain(parser: argparse.ArgumentParser) -> None:
    _add_inputs(parser)
    _add_output(parser)
    add = parser.add_argument
    add("--block-size", type=_integer(1), metavar="S", help="in runs (default: floor(sqrt(m)))")
    add("--tables", action="store_true", help="also show the tables M_tau, and an rSBord")


def _info(parser: argparse.ArgumentParser) -> None:
    _add_inputs(parser)
    _add_output(parser, "table", "json", "tsv")
    _add_workers(parser, scheduler=False)


def _counts(parser: argparse.ArgumentParser) -> None:
    _add_inputs(parser)
    _add_output(parser, "tsv", "json")
    add = parser.add_argument
    add(
        "--up-to", type=_integer(0), default=100, metavar="K", help="the last length (default: 100)"
    )
    _add_plot(parser, "counts")


def _generate(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("word", choices=WORDS, metavar="WORD", help=f"one of {', '.join(WORDS)}")
    add("size", type=_integer(0), metavar="SIZE", help="the length; for assous-pouzet, k")
    add("--rules", help="of a morphism, such as a=ab,b=a; the word starts with the first letter")
    add("--coding", help="of a morphism: what each letter becomes at the end, such as a=0,b=1")
    add("--directives", type=_directives, help="of a Sturmian word, such as 2,1; they repeat")
    add("--alphabet", metavar="LETTERS", help="of a random word (default: ab)")
    add("--seed", type=_integer(0), help="of a random word (default: 0)")
    _add_output(parser, "text", "runs", "grammar")


def _survey(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("length", type=_integer(1), metavar="LENGTH")
    add(
        "alphabet_size",
        type=_integer(1),
        nargs="?",
        default=2,
        metavar="LETTERS",
        help="default: 2",
    )
    add("--samples", type=_integer(1), metavar="N", help="draw N random words, not all")
    add("--seed", type=_integer(0), default=0, help="default: 0")
    _add_plot(parser, "histogram")
    _add_output(parser, "table", "json", "tsv")
    _add_workers(parser, scheduler=True)


def _plot(parser: argparse.ArgumentParser) -> None:
    _add_inputs(parser)
    what = f"the picture, {_PICTURE_TYPES}"
    parser.add_argument("-o", "--out", required=True, metavar="FILE", help=what)


_COMMANDS = {
    "find": (_find, "find every longest unbordered factor"),
    "array": (_array, "list the longest unbordered factor from each start"),
    "windows": (_windows, "list the longest unbordered factor of each window"),
    "info": (_info, "show length, runs, period, borders and longest unbordered factor"),
    "counts": (_counts, "count the different unbordered factors of each length"),
    "plot": (_plot, "draw a text's runs and unbordered factors"),
    "explain": (_explain, "show the paper's algorithm step by step on a short text"),
    "survey": (_survey, "gather statistics over all words of a length, or a sample"),
    "generate": (_generate, "write a standard word"),
    "compile": (lambda parser: None, "compile everything now, so that no later run waits"),
}


def build() -> tuple[argparse.ArgumentParser, dict[str, argparse.ArgumentParser]]:
    """The parser, and those of the subcommands."""
    parser = _Parser(prog="unbordered", description=_ABOUT, epilog=_EXAMPLES)
    parser.add_argument("--version", action="version", version=f"unbordered {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name, (fill, summary) in _COMMANDS.items():
        fill(commands.add_parser(name, help=summary, description=summary))
    return parser, dict(commands.choices)


def parse(arguments: Sequence[str] | None) -> argparse.Namespace:
    """The options. Their `usage_error` ends the command with status 2."""
    words = list(sys.argv[1:] if arguments is None else arguments)
    parser, commands = build()
    if not words or words[0] not in commands:
        return parser.parse_args(words)
    command = commands[words[0]]
    start = argparse.Namespace(command=words[0], usage_error=command.error)
    # Intermixed parsing lets files follow options, but it mishandles "--".
    mixed = command.parse_args if "--" in words else command.parse_intermixed_args
    options = mixed(words[1:], start)
    if "forms" in options:
        options.output = _form(options)
    return options


def _form(options: argparse.Namespace) -> str | None:
    """The format of the results, or None for a subcommand that has no choice of them."""
    try:
        form = chosen_form(options.out or "-", options.output, options.forms)
    except InputError as error:
        options.usage_error(str(error))
    return form or next(iter(options.forms), None)
