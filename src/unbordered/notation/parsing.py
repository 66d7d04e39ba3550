"""Reads run text: the ``^`` form, and the compact forms ``a3b2`` and ``3a2b``.

The time is linear. So a pattern that can cross a long stretch is matched where a run starts, and is
never searched for: a search would cross that stretch again from each of its characters.
"""

import re
from collections.abc import Hashable
from contextlib import suppress
from typing import NamedTuple

from unbordered.errors import MAX_LENGTH, InputError, at_place, quoted
from unbordered.grammars.expansion import expanded
from unbordered.grammars.rules import Body, Rules, letters_of
from unbordered.limits import Limits
from unbordered.notation.compact import Parsed, parse_compact
from unbordered.notation.integers import Pieces, groups_without_blank, with_words_split
from unbordered.notation.lengths import check_length, check_size
from unbordered.notation.measuring import check_written, place
from unbordered.notation.pieces import USE_POWERS, Reader
from unbordered.notation.syntax import (
    COMMENT,
    COUNT_FIRST,
    GAP,
    PAIR_GAP,
    PAIRS,
    POWER,
    RAISED,
    SYMBOL_FIRST,
    has_powers,
)

_IN_BULK_FROM = 200  # characters
#: From so many characters on, a text is measured against the limits before it is read.
MEASURED_FROM = 1 << 16


class ParsedRules(NamedTuple):
    """Rules, and the symbol for each code. A code that they do not use has one that they do."""

    symbols: list[Hashable]
    rules: Rules


class _EnoughError(Exception):
    """As much is read as was asked for."""


def parse(text: str, limits: Limits) -> Parsed:
    """An error names the run, counting those written from 0, and its line and column."""
    text = _measured(text, limits)
    if len(text) >= _IN_BULK_FROM and (parsed := parse_compact(text, limits)):
        return parsed
    symbols, rules = _run_by_run(text, len(text), limits, expands=True)
    letters, lengths, _ = expanded(rules)
    return Parsed(symbols, letters, lengths)


def parse_groups(text: str, limits: Limits) -> ParsedRules:
    """The same, with the groups as rules. So the runs that they stand for have no limit."""
    text = _measured(text, limits)
    return _run_by_run(text, len(text), limits, expands=False)


def check_start(text: str, limits: Limits, expands: bool = True) -> None:
    """Refuse a long text if this start of it already passes a limit. It may end inside a run."""
    text = without_comments(text)
    half_a_count = len(text[-2:]) - len(text[-2:].rstrip("eE+-._"))  # as in a^1e+
    check_written(text, len(text) - half_a_count, limits)
    # Only reading shows what groups expand to. That is slow, so it takes a small share.
    share = text[: len(text) // 32]
    if ")" in share and has_powers(share) and not share.lstrip().startswith("$"):
        # A group that is cut off may yet get a blank, which would change what its digits mean.
        cut_off = [at for at, stop in groups_without_blank(share).items() if stop == len(share)]
        with suppress(_EnoughError):
            _run_by_run(share, min([len(share) // 2, *cut_off]), limits, expands)


def without_comments(text: str) -> str:
    """The text with blanks in their place."""
    return COMMENT.sub(lambda line: " " * len(line[0]), text) if "#" in text else text


def finished(reader: Reader, text: int) -> ParsedRules:
    """The text of one of a reader's rules."""
    rules, symbols = reader.builder.finish(text), list(reader.letters)
    used = {code: symbols[code] for code in letters_of(rules)}
    spare = next(iter(used.values()), None)
    return ParsedRules([used.get(code, spare) for code in range(max(used, default=-1) + 1)], rules)


def _measured(text: str, limits: Limits) -> str:
    text = without_comments(text)
    if len(text) >= MEASURED_FROM:
        check_written(text, len(text), limits)
    return text


def _run_by_run(text: str, until: int, limits: Limits, expands: bool) -> ParsedRules:
    """Raises `_EnoughError` at a run or a bracket that starts at character `until` or later."""
    start, stop = _content(text)
    reader = Reader(limits, has_counts=bool(re.search(f"[0-9{RAISED}]", text)))
    reader.at = start

    def pieces() -> Pieces:
        for at, found in _runs(text, start, stop):
            if at >= until:
                raise _EnoughError
            yield at, found

    def check(body: Body) -> None:
        if body.length > MAX_LENGTH or body.runs > limits.runs:
            check_whole(body)

    def check_whole(body: Body) -> None:
        check_length(body.length)
        try:
            check_size(body.length, body.runs if expands else 0, limits)
        except InputError as error:
            way_out = "; or keep its groups unexpanded, as find, info and Grammar.parse do"
            raise InputError(f"{error}{way_out * (body.runs > reader.written + 1)}") from None

    try:
        body = reader.read(text[:stop], pieces(), check)
        check_whole(body)
    except InputError as error:
        raise at_place(place(text, reader.written, reader.at), error) from None
    return finished(reader, reader.builder.close(body))


def _content(text: str) -> tuple[int, int]:
    """Where the runs start and stop: within white space, and within LaTeX's dollar signs."""
    start, stop = len(text) - len(text.lstrip()), len(text.rstrip())
    if re.fullmatch(r"\$[^$^]*+\^[^$]*+\$", text[start:stop]):
        return start + 1, stop - 1
    return start, stop


def _runs(text: str, start: int, stop: int) -> Pieces:
    """Each run or bracket, with its place, in the one form that the whole text is written in."""
    for pair in PAIRS:
        if all(found for _, found in _matches(pair, PAIR_GAP, text, start, stop)):
            yield from _matches(pair, PAIR_GAP, text, start, stop)
            return
    form = _form(text[start:stop])
    pieces = _matches(form, GAP, text, start, stop)
    yield from with_words_split(text, pieces) if form is POWER else pieces


def _matches(
    form: re.Pattern[str], between: re.Pattern[str], text: str, at: int, stop: int
) -> Pieces:
    """One match after another, with its place. The last is None if the form stops fitting."""
    while True:
        gap = between.match(text, at, stop)
        at = gap.end() if gap else at
        if at >= stop:
            return
        found = form.match(text, at, stop)
        yield at, found
        at = found.end() if found else stop


def _form(text: str) -> re.Pattern[str]:
    if has_powers(text) or not re.search("[0-9]", text):
        return POWER
    # A count is only ever next to its own symbol, if it is next to just one.
    after_symbol = re.search(r"[^\s,;0-9][0-9]++(?:[\s;]|,(?![0-9])|$)", text)
    before_symbol = re.search(r"(?:^|[\s;]|(?<![0-9]),)[0-9]++[^\s,;0-9]", text)
    symbol_first = bool(after_symbol) or text[-1].isdigit()
    count_first = bool(before_symbol) or text[0].isdigit()
    if symbol_first == count_first:
        raise InputError(f"the digits in {quoted(text)} can be read in two ways; {USE_POWERS}")
    return SYMBOL_FIRST if symbol_first else COUNT_FIRST
