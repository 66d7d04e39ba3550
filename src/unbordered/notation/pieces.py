"""Makes rules of the pieces of run text: its runs, its brackets and the names of other rules."""

import ast
import re
import unicodedata
from collections.abc import Callable, Hashable

from unbordered.errors import InputError, quoted
from unbordered.grammars.rules import Body, Builder
from unbordered.limits import Limits, check_limit
from unbordered.notation.counts import parse_count, parse_formula
from unbordered.notation.integers import Integers, Pieces
from unbordered.notation.syntax import NAMED, PAIRS, POWER, RAISED

_LOWER = str.maketrans(RAISED, "0123456789-")
_MARKS = "Pc", "Pd", "Po", "Sm", "Sk"  # Unicode's punctuation and signs
_ANOTHER_POWER = re.compile(rf" *\^|[{RAISED}]")
USE_POWERS = "write the runs with ^, as in a^3 0^12"


class Reader:
    """A group becomes a rule too. After an error, `at` and `written` tell its place."""

    def __init__(self, limits: Limits, *, has_counts: bool, has_rules: bool = False) -> None:
        self.builder = Builder()
        self.letters: dict[Hashable, int] = {}  # symbol -> its code
        self.names: dict[str, int] = {}  # -> its rule
        self.at = 0  # where the latest piece starts
        self.written = 0  # the runs and names before it
        self._limits = limits
        self._accident, self._integers = _Accident(has_counts), Integers(has_rules)

    def read(self, text: str, pieces: Pieces, check: Callable[[Body], None] | None = None) -> Body:
        """What the pieces of `text` stand for. `check` sees it grow, outside of groups."""
        body, limits = Body(self.builder.rules), self._limits
        around: list[tuple[Body, int]] = []  # what each open group is in, and where it starts
        for self.at, found in pieces:
            if found is None:
                raise InputError(_complaint(text[self.at :].rstrip()))
            if found.re is POWER and found["opening"]:
                around.append((body, self.at))
                check_limit(limits, "nesting", len(around))
                body = Body(self.builder.rules)
                continue
            closes = found.re is POWER and found["closing"]
            if closes and not around:
                raise InputError("this bracket closes no group; quote it if it is a symbol")
            if closes:
                group, body = self.builder.close(body), around.pop()[0]
                body.add(group, _length(found, limits))
            else:
                body.add(self._rule_of(found), _length(found, limits))
                self._accident.check(found)
                check_limit(limits, "runs", self.written + 1)
            if check and not around:  # A group that is still open may yet stand 0 times.
                check(body)
            self.written += not closes
        if around:
            self.at = around[-1][1]
            raise InputError("this group is never closed; quote a bracket that is a symbol")
        return body

    def _rule_of(self, found: re.Match[str]) -> int:
        if found.re is NAMED:
            return self.names[found.string[self.at : found.end("name")]]
        symbol = _symbol(found, self._integers)
        return self.builder.letter(self.letters.setdefault(symbol, len(self.letters)))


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


def _complaint(rest: str) -> str:
    if rest[0] in "([":
        return "write groups as in (ab)^3 c, and quote a bracket that is a symbol"
    if rest[0] in "'\"":
        return f"{quoted(rest)} has no closing quote, or an unknown escape"
    if rest[0].isdigit():
        return f"the number at {quoted(rest)} has no symbol; {USE_POWERS}"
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
