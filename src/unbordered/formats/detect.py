"""Tells an input's format from its name and its first bytes, or refuses to guess.

`_RULES`, at the end of this file, is the whole decision.
"""

import re
from collections.abc import Callable
from typing import NoReturn, TypeAlias

from unbordered.errors import InputError
from unbordered.formats import lookalikes
from unbordered.formats.advice import reads_as_track, refuse_lookalike, two_ways
from unbordered.formats.numerals import refuse_numerals
from unbordered.formats.options import BY_SUFFIX
from unbordered.formats.plain import npy, printed_list
from unbordered.formats.preview import Preview
from unbordered.formats.prose import refuse_unless_prose, refuse_unless_word
from unbordered.formats.source import Source, source_of
from unbordered.formats.unread import TO_FASTA, unread_binary, unread_text
from unbordered.limits import Limits

#: Tells whether a rule applies.
_Test: TypeAlias = Callable[[Preview], object]
#: A format's name; or a function that gives it, perhaps with a notice, or that refuses.
_Verdict: TypeAlias = str | Callable[[Preview], str]

_NOT_BEDGRAPH = [suffix for suffix, name in BY_SUFFIX.items() if name != "bedgraph"]
_GENBANK = r"(?:(?>.*?Genetic Sequence Data Bank)(?:.*+\n){1,30}?)?LOCUS {2,}+\S"
# Swiss-Prot counts no base pairs, has no semicolon after the name, and has no XX lines.
_EMBL = r"ID   (\S++ .* BP\.|[^\s;]++; .* AA\.|.*+\nXX *+)\n"
_SWISS = r"ID   \S++ .* AA\.\n"
_CLUSTAL = r"CLUSTAL\b|(MUSCLE|PROBCONS|MSAPROBS|Kalign)\b.*alignment"
_PIR = r">(P1|F1|D1|DL|DC|RL|RC|N3|N1|XX);.*+\n(?![A-Z*]{20,}+\n).*+\n[^>*]*+(\*|\Z)"
_PHYLIP = (
    r" *+[1-9]\d*+ ++[1-9]\d*+( ++[IS])? *+\n"
    r"\S.{0,60}?(?:[A-Z?*\-]{4}|[acgtun]{4})[A-Za-z?*.\- ]*+\n"
)
_BEDGRAPH = r"(?i)(?:(?:#|browser\s).*+\n|\s*?\n)*+track[ \t].*type=.?bedgraph"
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1f]")


def detect(source: Source) -> str:
    """The name of the format, by the first rule that applies."""
    preview = Preview(source)
    verdict = next(verdict for applies, verdict in _RULES if applies(preview))
    return verdict if isinstance(verdict, str) else verdict(preview)


def refuse_unless_text(text: str, limits: Limits) -> None:
    """Raise `InputError` unless a file that has this text would be read as characters."""
    name = detect(source_of(text, limits))
    if name != "text":
        raise two_ways("--runs" if name == "runs" else f"--input {name}", "--input text")


def _starts(pattern: str) -> _Test:
    return lambda preview: re.match(pattern, preview.text.lstrip("\n") + "\n")


def _named(*suffixes: str) -> _Test:
    return lambda preview: preview.suffix in suffixes


def _both(one: _Test, other: _Test) -> _Test:
    return lambda preview: one(preview) and other(preview)


def _asks_for_column(preview: Preview) -> bool:
    return preview.source.options.column is not None


def _asks_for_table(preview: Preview) -> bool:
    options = preview.source.options
    flags = options.column, options.columns, options.delimiter, options.header, options.footer
    return any(flag is not None for flag in flags)


def _leaves_columns_open(preview: Preview) -> bool:
    return not (_asks_for_column(preview) or preview.source.options.columns)


def _is_bed(preview: Preview) -> bool:
    """Whether it is meant for a genome browser. Then even a faulty track is taken for one."""
    if preview.suffix != ".bed" and "\ntrack " not in f"\n{preview.text}":
        return False
    if _asks_for_table(preview):
        return lookalikes.is_track(preview)
    return lookalikes.has_intervals(preview)


def _is_binary(preview: Preview) -> bool:
    return bool(_CONTROL.search(preview.text)) or preview.source.head.startswith(b"%PDF-")


def _by_suffix(preview: Preview) -> str:
    return BY_SUFFIX[preview.suffix]


def _refuse_unread(preview: Preview) -> NoReturn:
    name = unread_binary(preview)
    if name in TO_FASTA:
        advice = f"convert it to FASTA first, as with {TO_FASTA[name]}"
    else:
        advice = "unpack or convert it first, or use --input bytes for the file itself"
    raise InputError(f"this is {name}, which has no reader; {advice}")


def _refuse_bytes_or_bits(preview: Preview) -> NoReturn:
    raise two_ways("--input bytes", "--input bits")


def _refuse_binary(preview: Preview) -> NoReturn:
    if "\ufffd" in preview.text:  # It could not be decoded.
        raise InputError("this looks binary; use --input bytes or --input bits")
    raise InputError("this looks binary; use --input bytes, --input bits or --input text")


def _refuse_nested_list(preview: Preview) -> NoReturn:
    raise InputError(
        "this is a list of lists, which is read only as JSON; in Python, write it with json.dumps"
    )


def _table_unless_track(preview: Preview) -> str:
    if reads_as_track(preview):
        raise two_ways("--input bedgraph", "--input table")
    return "table"


def _refuse_unread_text(preview: Preview) -> NoReturn:
    if _is_binary(preview):
        _refuse_binary(preview)
    raise InputError(
        f"this looks like {unread_text(preview)}, which has no reader; convert it first, or use "
        "--column NUMBER for one column of a table, or --input text for its characters"
    )


def _as_list(preview: Preview) -> str:
    preview.source.notice("read as a list of tokens; for its characters use --input text")
    return "tokens"


def _as_runs(preview: Preview) -> str:
    preview.source.notice("read as runs; for its characters use --input text")
    return "runs"


def _as_grammar(preview: Preview) -> str:
    preview.source.notice("read as a grammar; for its characters use --input text")
    return "grammar"


def _as_text(preview: Preview) -> str:
    refuse_numerals(preview.text)
    refuse_lookalike(preview)
    if len(preview.lines) == 1:
        refuse_unless_word(preview.text.strip(), preview.is_cut)
    refuse_unless_prose(preview.text)
    return "text"


_RULES: tuple[tuple[_Test, _Verdict], ...] = (
    # Binary files come first, since all later rules decode the input.
    (lambda preview: preview.source.head.startswith(npy.MAGIC), "npy"),
    (unread_binary, _refuse_unread),
    (_named(".npy"), "npy"),
    (_named(".bin"), _refuse_bytes_or_bits),
    # A well-known format with no reader must not pass for one that has.
    (_both(unread_text, _named(*_NOT_BEDGRAPH)), _by_suffix),
    (_both(unread_text, _asks_for_table), "table"),
    (unread_text, _refuse_unread_text),
    # Content that announces itself.
    (_starts(_GENBANK), "genbank"),
    (_starts(_EMBL), "embl"),
    (_starts(_SWISS), "swiss"),
    (_starts(_CLUSTAL), "clustal"),
    (_starts(r"# STOCKHOLM \d"), "stockholm"),
    (_starts(_PIR), "pir"),
    (_starts(_PHYLIP), "phylip"),
    (_starts(_BEDGRAPH), "bedgraph"),
    (lookalikes.is_fasta, "fasta"),
    (lookalikes.is_fastq, "fastq"),
    (lookalikes.is_json, "json"),
    # What the name or the flags say.
    (_named(*BY_SUFFIX), _by_suffix),
    (_is_bed, "bedgraph"),
    (_both(_asks_for_column, lookalikes.is_track), _table_unless_track),
    (_both(_leaves_columns_open, lookalikes.is_coverage), "bedgraph"),
    (_asks_for_table, "table"),
    # What the content is shaped like.
    (lookalikes.is_grammar, _as_grammar),
    (printed_list.is_list, _as_list),
    (lookalikes.starts_json_list, "json"),
    (lookalikes.is_run_table, "table"),
    (_is_binary, _refuse_binary),
    (_named(".rle"), _as_runs),
    (lookalikes.is_run_text, _as_runs),
    (printed_list.is_nested, _refuse_nested_list),
    (lambda preview: True, _as_text),
)
