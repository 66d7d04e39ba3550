"""Reads run text: the ``^`` form, and the compact forms ``a3b2`` and ``3a2b``.

The time is linear. So a pattern that can cross a long stretch is matched where a run starts, and is
never searched for: a search would cross that stretch again from each of its characters.
"""

import ast
import re
import unicodedata
from collections.abc import Hashable

from unbordered.errors import MAX_LENGTH, InputError, at_place, quoted
from unbordered.limits import Limits, check_limit
from unbordered.notation.compact import parse_compact
from unbordered.notation.counts import parse_count, parse_formula
from unbordered.notation.grammar import (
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
from unbordered.notation.groups import Builder, Parsed
from unbordered.notation.integers import Integers, Pieces, groups_without_blank, with_words_split
from unbordered.notation.lengths import check_size
from unbordered.notation.measuring import check_written, place

_LOWER = str.maketrans(RAISED, "0123456789-")
_MARKS = "Pc", "Pd", "Po", "Sm", "Sk"  # Unicode's punctuation and signs
_ANOTHER_POWER = re.compile(rf" *\^|[{RAISED}]")
_USE_POWERS = "write the runs with ^, as in a^3 0^12"
_IN_BULK_FROM = 200  # characters
#: From so many characters on, a text is measured against the limits before it is read.
MEASURED_FROM = 1 << 16


def parse(text: str, limits: Limits) -> Parsed:
    """An error names the run, counting those written from 0, and its line and column."""
    text = _without_comments(text)
    if len(text) >= MEASURED_FROM:
        check_written(text, len(text), limits)
    if len(text) >= _IN_BULK_FROM and (parsed := parse_compact(text, limits)):
        return parsed
    return _run_by_run(text, len(text), limits).build()


def check_start(text: str, limits: Limits) -> None:
    """Refuse a long text if this start of it already passes a limit. It may end inside a run."""
    text = _without_comments(text)
    half_a_count = len(text[-2:]) - len(text[-2:].rstrip("eE+-._"))  # as in a^1e+
    check_written(text, len(text) - half_a_count, limits)
    # Only reading shows what groups expand to. That is slow, so it takes a small share.
    share = text[: len(text) // 32]
    if ")" in share and has_powers(share) and not share.lstrip().startswith("$"):
        # A group that is cut off may yet get a blank, which would change what its digits mean.
        cut_off = [at for at, stop in groups_without_blank(share).items() if stop == len(share)]
        _run_by_run(share, min([len(share) // 2, *cut_off]), limits)


def _without_comments(text: str) -> str:
    return COMMENT.sub(lambda line: " " * len(line[0]), text) if "#" in text else text


def _run_by_run(text: str, until: int, limits: Limits) -> Builder:
    """The runs and brackets that start before character `until`."""
    at, stop = _content(text)
    builder, accident = Builder(), _Accident(bool(re.search(f"[0-9{RAISED}]", text)))
    openings: list[int] = []  # where the groups that are still open start
    written, pieces, integers = 0, _runs(text, at, stop), Integers()
    try:
        for at, found in pieces:
            if at >= until:
                return builder
            if found is None:
                raise InputError(_complaint(text[at:stop]))
            opens = found.re is POWER and found["opening"]
            closes = found.re is POWER and found["closing"]
            if opens:
                openings.append(at)
                check_limit(limits, "nesting", len(openings))
                builder.open()
            elif closes:
                if not openings:
                    raise InputError("this bracket closes no group; quote it if it is a symbol")
                openings.pop()
                builder.close(_length(found, limits))
            else:
                builder.add(_symbol(found, integers), _length(found, limits))
                accident.check(found)
                check_limit(limits, "runs", written + 1)
            # A group that is still open may yet stand 0 times.
            if not openings and (builder.length > MAX_LENGTH or builder.runs > limits.runs):
                check_size(builder.length, builder.runs, limits)
            written += not (opens or closes)
        if openings:
            at = openings[-1]
            raise InputError("this group is never closed; quote a bracket that is a symbol")
        check_size(builder.length, builder.runs, limits)
        return builder
    except InputError as error:
        raise at_place(place(text, written, at), error) from None


def _content(text: str) -> tuple[int, int]:
    """Where the runs start and stop: within white space, and within LaTeX's dollar signs."""
    start, stop = len(text) - len(text.lstrip()), len(text.rstrip())
    if re.fullmatch(r"\$[^$^]*+\^[^$]*+\$", text[start:stop]):
        return start + 1, stop - 1
    return start, stop


class _Accident:
    """Refuses punctuation that is more likely a separator than a symbol.

    Among counts, a mark is a symbol only if it has a count too. And where counts have no ^, that
    count may be a letter's, as in a/3, so then every letter needs its own.
    """

    def __init__(self, has_counts: bool) -> None:
        self._has_counts = has_counts
        self._mark, self._uncounted_letter = "", False

    def check(self, found: re.Match[str]) -> None:
        symbol = found.groupdict().get("bare")
        if not symbol or not self._has_counts:
            return
        counted = len(found[0]) > 1
        is_mark = unicodedata.category(symbol) in _MARKS
        self._uncounted_letter |= not counted and not is_mark
        self._mark = symbol if is_mark and found.re is not POWER else self._mark
        if (is_mark and not counted) or (self._mark and self._uncounted_letter):
            mark = symbol if is_mark else self._mark
            raise InputError(
                f"{mark!r} could be a symbol or a separator; write the runs as in a^3 b^2, "
                f"or for a symbol {mark}^1"
            )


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
        raise InputError(f"the digits in {quoted(text)} can be read in two ways; {_USE_POWERS}")
    return SYMBOL_FIRST if symbol_first else COUNT_FIRST


def _complaint(rest: str) -> str:
    if rest[0] in "([":
        return "write groups as in (ab)^3 c, and quote a bracket that is a symbol"
    if rest[0] in "'\"":
        return f"{quoted(rest)} has no closing quote, or an unknown escape"
    if rest[0].isdigit():
        return f"the number at {quoted(rest)} has no symbol; {_USE_POWERS}"
    return f"a symbol was expected at {quoted(rest)}; put a special character in quotes"


def _symbol(found: re.Match[str], integers: Integers) -> Hashable:
    if found.re in PAIRS:
        return found["word"] or int(found["integer"])
    if found["bare"]:
        return found["bare"]
    if found["styled"]:
        return found["styled"]
    if found["integer"]:
        return integers.symbol(found)
    try:
        return ast.literal_eval(found["quoted"]) if "\\" in found["quoted"] else _unquoted(found)
    except (SyntaxError, ValueError, Warning):
        raise InputError(f"{quoted(found['quoted'])} is not a valid quoted symbol") from None


def _unquoted(found: re.Match[str]) -> str | bytes:
    written = found["quoted"]
    return written[2:-1].encode("ascii") if written[0] == "b" else written[1:-1]


def _length(found: re.Match[str], limits: Limits) -> int:
    groups = found.groupdict()
    following = found.string[found.end() : found.end() + 8]
    if _ANOTHER_POWER.match(following) or (groups["count"] and following[:1] == "."):
        raise InputError(
            f"the count is missing or runs into what follows, at {quoted(found[0] + following)}; "
            "put a space between runs, and write a power of ten as 1e12 or {10^{12}}"
        )
    if groups.get("braced") is not None:
        return parse_formula(re.sub(r"\{,\}|\\,", ",", groups["braced"].strip()), limits)
    if groups.get("raised"):
        return parse_count(groups["raised"].translate(_LOWER), limits)
    return parse_count(groups["count"], limits) if groups["count"] else 1
