"""Holds long run text to the limits, at a small share of reading's cost.

It counts what is written, up to the first fault, and so never counts more than `parsing` would.
"""

import re
import sys

import numpy as np

from unbordered.errors import InputError, at_place
from unbordered.limits import Limits, check_limit
from unbordered.notation.syntax import (
    BARE,
    BEFORE_WORD,
    BLANK,
    COMMENT,
    DIGITS,
    EXPONENT,
    GAP,
    PAIR_GAP,
    PAIRS,
    POWER,
    QUOTED,
    RAISED,
    has_powers,
)

_PLAIN, _THOUSANDS = "0123456789", ",_\u2009\u202f"
#: All that a count can go on with for ever.
IN_COUNT = _PLAIN + _THOUSANDS + RAISED

_SLICE = 1 << 20  # characters
_MOST_REPEATS = 1 << 16  # A pattern cannot count as high as a limit can.
_NEVER_A_LETTER = b"0123456789 \t\r\n,;"
# About a slice of text, which does not end inside a quoted symbol.
_STRETCH = rf"""(?:[^'"]{{1,1024}}+|{QUOTED}){{1,1024}}+"""
_BRACKET = rf"(?:\\left)?\( | (?:\\right)?\) {EXPONENT} | \$"
# A digit that is a symbol of its own, though another follows. Of a group, only a word at its start
# is seen to be one: if no blank comes before the group's end, or if no integer is so long.
_IN_WORD = rf"""(?= [0-9]{{2}} )
    (?: (?<=[0-9{BEFORE_WORD}])
      | (?<=\() (?= (?:(?!{BLANK})[^('")])*+ \)
                  | [0-9]{{{sys.int_info.default_max_str_digits + 1}}} ) )
    [0-9]"""


def check_written(text: str, stop: int, limits: Limits) -> None:
    """Refuse a text that has too many runs before `stop`, or too deep groups."""
    if "(" in text and text.count("(") > limits.nesting:
        _check_nesting(text, limits)
    if stop > limits.runs:
        _check_runs(text, stop, limits)


def digits_of_last_count(line: str) -> int:
    """The digits of the count in which an unfinished line ends, or 0 if it ends in none."""
    if COMMENT.match(line) or not re.fullmatch(f"(?:{_STRETCH})*+", line):  # A quote is open.
        return 0
    if line.endswith(tuple(RAISED)):
        return len(line) - len(line.rstrip(RAISED))
    before = line.rstrip(_PLAIN + _THOUSANDS)
    if before.endswith(("^", "{")) and (count := re.match(DIGITS, line[len(before) :])):
        return sum(map(count[0].count, _PLAIN))
    before = line.rstrip(_PLAIN)
    may_be_word = before.endswith(("(", ")", *BEFORE_WORD))
    return 0 if may_be_word else len(line) - len(before)


def place(text: str, run: int, at: int) -> str:
    """How an error names the run that starts at character `at`."""
    line, column = text.count("\n", 0, at) + 1, at - text.rfind("\n", 0, at)
    return f"run {run} (line {line}, column {column})"


def _check_nesting(text: str, limits: Limits) -> None:
    stretch, at, depth = re.compile(_STRETCH), 0, 0
    while found := stretch.match(text, at):
        bare = re.sub(QUOTED, "", found[0]) if "'" in found[0] or '"' in found[0] else found[0]
        data = bare.encode(errors="replace")
        codes = np.frombuffer(data, np.uint8)
        brackets = np.flatnonzero((codes == ord("(")) | (codes == ord(")")))
        depths = depth + np.cumsum(np.where(codes[brackets] == ord("("), 1, -1))
        try:
            check_limit(limits, "nesting", int(depths.max(initial=0)))
        except InputError as error:
            first = int(brackets[np.argmax(depths > limits.nesting)])
            line = 1 + text.count("\n", 0, at) + data.count(b"\n", 0, first)
            raise at_place(f"line {line}", error) from None
        at, depth = found.end(), int(depths[-1]) if len(depths) else depth


def _check_runs(text: str, stop: int, limits: Limits) -> None:
    if not has_powers(text) and _check_letters(text, stop, limits):
        return
    gap, run = (re.sub(r"\(\?P<\w+>", "(?:", part) for part in _gap_and_run(text))  # no captures
    one = f"(?>{gap}{run})"
    many, few = divmod(limits.runs, _MOST_REPEATS)
    allowed = f"(?:{one}{{{_MOST_REPEATS}}}+){{{many}}}+{one}{{{few}}}+"
    found = re.compile(f"{allowed}{gap}(?={run})").match(text, 0, stop)
    if found:
        try:
            check_limit(limits, "runs", limits.runs + 1)
        except InputError as error:
            raise at_place(place(text, limits.runs, found.end()), error) from None


def _check_letters(text: str, stop: int, limits: Limits) -> bool:
    """The quick way, for letters with plain counts. Returns whether the text is only those."""
    count = 0
    for at in range(0, stop, _SLICE):
        data = text[at : min(at + _SLICE, stop)].encode(errors="replace")
        letters = data.translate(None, _NEVER_A_LETTER).decode()
        if letters and not letters.isalpha():
            return False
        count += len(letters)
        check_limit(limits, "runs", count)
    return True


def _gap_and_run(text: str) -> tuple[str, str]:
    """Patterns for what stands between two runs, and for a run, in this text's form."""
    for pair in PAIRS:
        if re.match(PAIR_GAP.pattern + pair.pattern, text):
            return PAIR_GAP.pattern, pair.pattern
    between, run = f"(?x:{_BRACKET})", f"(?x:{_IN_WORD}|{POWER.pattern})"
    if not has_powers(text):  # A count may stand on either side of its symbol.
        between += rf"|(?:-(?=0))?{DIGITS}(?:\.[0-9]++)?"  # -0 is a count too.
        run = f"(?:{BARE}|{run})"
    return f"{GAP.pattern}(?:(?:{between}){GAP.pattern})*+", run
