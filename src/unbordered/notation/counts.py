"""Run lengths as people write them: 1200, 1,200, 1_200, 1200.0, 1.2e3."""

import json
import re
from fractions import Fraction
from numbers import Real
from typing import Any

from unbordered.errors import MAX_LENGTH, InputError, quoted
from unbordered.limits import Limits, check_limit

_COUNT = re.compile(
    r"""(?P<sign>[-+\u2212]?)
    (?P<whole>[0-9]+ | [1-9][0-9]{0,2} (?P<mark>[,_'\u2019\ \xa0\u2009\u202f]) [0-9]{3}
                       (?:(?P=mark)[0-9]{3})*)
    (?:\.(?P<fraction>[0-9]+))? (?:[eE](?P<power>[-+]?[0-9]+))?""",
    re.VERBOSE,
)
_FORMULA = re.compile(
    r"""(?:(?P<factor>[0-9]{1,20}(?:\.[0-9]{1,20})?) \s* (?:\\cdot|\\times|[*·×]) \s*)?
    (?P<base>[0-9]+) \s*\^\s* (?P<power>[0-9]{1,20} | \{[ ]*[0-9]{1,20}[ ]*\})
    \s* (?P<rest>[-+][ ]*[0-9]{1,20})?""",
    re.VERBOSE,
)
_DOTTED_THOUSANDS = re.compile(r"[1-9][0-9]{0,2}(\.[0-9]{3})+")
_EXACT_FLOATS = 2**53
_QUICK_DIGITS = 18
_MOST_DIGITS = 4000  # Python converts no more.
_UNPRINTABLE = 10**_MOST_DIGITS


def looks_like_count(text: str) -> bool:
    """Whether `text` is written as a number, be it a valid length or not."""
    return bool(_COUNT.fullmatch(text) or _DOTTED_THOUSANDS.fullmatch(text))


def parse_count(text: str, limits: Limits, what: str = "length") -> int:
    """The exact value, from 0 to 2^63 - 1."""
    if len(text) <= min(_QUICK_DIGITS, limits.digits) and text.isdigit() and text.isascii():
        return int(text)
    if len(text) > limits.digits:
        check_limit(limits, "digits", sum(map(text.count, "0123456789")))
    if _DOTTED_THOUSANDS.fullmatch(text):
        raise InputError(
            f"the {what} {quoted(text)} could have a decimal point or thousands separators; "
            "write it with digits only"
        )
    found = _COUNT.fullmatch(text) if len(text) <= _MOST_DIGITS else None
    if not found:
        raise InputError(f"the {what} {quoted(text)} is not a number")
    fraction = found["fraction"] or ""
    digits = int(re.sub("[^0-9]", "", found["whole"]) + fraction)
    power = int(found["power"] or 0) - len(fraction)
    value = digits * Fraction(10) ** max(min(power, _QUICK_DIGITS + 2), -len(text))
    if value and found["sign"] not in ("", "+"):
        raise InputError(f"the {what} {quoted(text)} is negative")
    if value.denominator != 1:
        raise InputError(f"the {what} {quoted(text)} is not a whole number")
    if value > MAX_LENGTH:
        raise InputError(f"the {what} {quoted(text)} passes 2^63 - 1")
    return int(value)


def parse_formula(text: str, limits: Limits) -> int:
    """A count as papers write it in braces: 12, 10^{15}, 2^62 - 1 or 3 \\cdot 10^{12}."""
    found = _FORMULA.fullmatch(text)
    if not found:
        return parse_count(text, limits)
    base, power = parse_count(found["base"], limits), int(found["power"].strip("{ }"))
    value = Fraction(found["factor"] or 1) * base ** min(power, 200) + int(
        (found["rest"] or "0").replace(" ", "")
    )
    if value.denominator != 1 or not 0 <= value <= MAX_LENGTH:
        cause = "passes 2^63 - 1" if value > MAX_LENGTH else "is negative or not a whole number"
        raise InputError(f"the length {quoted(text)} {cause}")
    return int(value)


def checked_length(value: Any, limits: Limits) -> int:
    """A number or a string from JSON, as a run length."""
    if type(value) is int and 0 <= value <= MAX_LENGTH:
        return value
    if isinstance(value, int) and abs(value) >= _UNPRINTABLE:
        raise InputError("the length is negative" if value < 0 else "the length passes 2^63 - 1")
    if isinstance(value, float) and value > _EXACT_FLOATS:
        raise InputError(f"the length {value} may have been rounded; write it as an integer")
    if isinstance(value, float) and value % 1:
        raise InputError(f"the length {value} is not a whole number")
    if isinstance(value, bool) or not isinstance(value, Real | str):
        raise InputError(f"the length {quoted(json.dumps(value, default=repr))} is not a number")
    return parse_count(str(value), limits)
