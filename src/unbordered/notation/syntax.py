"""The patterns that run text is made of."""

import re

RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻"
BARE = rf"""[^\s\d{RAISED}·⋅^,;'"(){{}}\[\]<>\\\#]"""
_ESCAPE = r"""\\(?:[\\'"nrt]|x[0-9a-fA-F]{2}|u[0-9a-fA-F]{4}|U[0-9a-fA-F]{8})"""
QUOTED = rf"""b?(?:'(?:[^'\\\n]|{_ESCAPE})*+'|"(?:[^"\\\n]|{_ESCAPE})*+")"""
DIGITS = r"[0-9]++(?:[,_\u2009\u202f][0-9]++)*+"
COMMENT = re.compile(r"^[ \t]*#(?![ \t]*\^).*", re.MULTILINE)
BLANK = r"(?:[\s,;·⋅]|\\[,; ]|\\cdot\b)"
GAP = re.compile(f"{BLANK}*+")
IN_BRACES = r"(?:[^{}]|\{[^{}]*+\})*+"
#: Straight after one of these, each digit is a symbol of its own.
BEFORE_WORD = "}" + RAISED

EXPONENT = rf"""(?: [ ]*\^[ ]*(?: \{{(?P<braced>{IN_BRACES})\}}
                        | (?P<count>[-+\u2212]?{DIGITS}(?:\.[0-9]++)*+(?:[eE][-+]?[0-9]++)?+) )
          | (?P<raised>[{RAISED}]++) )?+"""
POWER = re.compile(
    rf"""(?P<opening>(?:\\left)?\() |
        (?: (?P<quoted>{QUOTED})
           | (?P<integer>-?[0-9]++)
           | \\(?:mathtt|texttt|mathrm|mathsf|text)\{{(?P<styled>{BARE})\}}
           | (?P<closing>(?:\\right)?\))
           | (?P<bare>{BARE}) ) {EXPONENT}""",
    re.VERBOSE,
)
#: The last character of a rule's name, and its count.
NAMED = re.compile(rf"(?P<name>\w){EXPONENT}", re.VERBOSE)
NAME = rf"[^\W\d{RAISED}][^\W{RAISED}]*+"
#: The start of a line that is a rule.
RULE = re.compile(rf"^[ \t]*+(?P<name>{NAME})[ \t]*+(?:->|→)", re.MULTILINE)
SYMBOL_FIRST = re.compile(rf"(?P<bare>{BARE})(?:[ \t]*(?P<count>-?{DIGITS}(?:\.[0-9]++)?))?")
COUNT_FIRST = re.compile(rf"(?:(?P<count>{DIGITS}(?:\.[0-9]++)?)[ \t]*)?(?P<bare>{BARE})")
# Symbols and counts with a mark between them, as in a:3,b:2 or 3*a 2*b.
_NAME = r"(?P<word>[^\W\d]\w*+)"
PAIRS = [
    re.compile(
        rf"(?:{_NAME}|(?P<integer>-?[0-9]{{1,99}}+)(?= *[:=])) *(?:\*\*|[:=*×]) *"
        r"(?P<count>[0-9]++(?:[,_][0-9]{3}(?![0-9]| *[:=]))*+)"
    ),
    re.compile(rf"(?P<count>[0-9]++) *[:*×] *{_NAME}"),
]
PAIR_GAP = re.compile(r"[\s,;|/]*+")


def has_powers(text: str) -> bool:
    """Whether a text is in the ^ form, in which digits that follow no ^ are symbols."""
    return any(mark in text for mark in f"^'\"{RAISED}")
