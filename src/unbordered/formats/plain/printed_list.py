"""A flat list as a program prints it, which the format `tokens` reads.

Python: ['a', 'b'] or (0, 1). NumPy: [0 1] or array([0, 1]). R: [1] 0 1 or c(0, 1).
Mathematica: {0, 1}.
"""

import ast
import re
import warnings
from collections.abc import Hashable, Iterator
from itertools import islice

from unbordered.errors import InputError, quoted
from unbordered.formats.cells import as_value
from unbordered.formats.preview import Preview
from unbordered.formats.source import Source

_STRING = r"""'(?:[^'\\\n]++|\\.)*+'|"(?:[^"\\\n]++|\\.)*+\""""
_WORD = r"""(?:\*\^|[^\s,'"()\[\]{}^:=])++"""
_ITEM = re.compile(rf"np\.\w++\((?:{_STRING}|{_WORD})\)|b?(?:{_STRING})|{_WORD}")
_OMISSION = re.compile(r"\.\.\.|…|<<[0-9]+>>")
#: An item that is hardly prose: a number, a constant, or something in quotes.
_LITERAL = re.compile(
    r"""[-+]?\.?[0-9]|b?['"]|\.\.\.$|(?:-?inf|nan|<?na>?|true|false|none|null)$""", re.IGNORECASE
)
_R_INTEGER = re.compile(r"-?[0-9]++L")

_OPENING = re.compile(
    r"\s*+(?:Out ?\[[0-9]++\][:=]\s*+)?"
    r"(?:(?P<index>\[1\](?=[ \t]++\S))|(?P<call>(?:np\.)?array\(\[)|c?\(|\[|\{)"
)
_CLOSINGS = {
    "index": re.compile(r"(?:(?:[0-9]++ )?Levels:[\s\S]*+)?"),
    "call": re.compile(r"\](?:,\s*+(?:shape=\([0-9]++,\)|dtype=[^\s,()]++))*+\)\s*+"),
    "(": re.compile(r"\)\s*+"),
    "[": re.compile(r"\]\s*+"),
    "{": re.compile(r"\}\s*+"),
}
_GAP = re.compile(r"\s*+,?\s*+")
#: R starts each line with the index of its first item.
_R_GAP = re.compile(r"\s*+(?:\[[0-9]++\]\s*+)?")
_R_LEVELS = re.compile(r"(?:[0-9]++ )?Levels:")
_NESTED = re.compile(rf"\s*+(?:\[\s*+\(|\(\s*+[(\[]|\{{\s*+\{{|array\(\[\[)(?:{_ITEM.pattern}),")
_BATCH = 1 << 16
_LONGEST_CUT_ITEM = 1000


class _Walk:
    """Goes over the items of a text that opens a list. `at` is where it has got to."""

    def __init__(self, text: str, opening: re.Match[str]) -> None:
        self.text, self.at = text, opening.end()
        self.kind = opening.lastgroup or opening[0][-1]
        self.lacks_comma = False  # between some two items

    def __iter__(self) -> Iterator[str]:
        gap = self._skip_gap()
        is_first = True
        while not _R_LEVELS.match(self.text, self.at) and (item := _ITEM.match(self.text, self.at)):
            if not is_first:
                if not gap:
                    return
                self.lacks_comma |= "," not in gap
            is_first, self.at = False, item.end()
            gap = self._skip_gap()
            yield item[0]

    def _skip_gap(self) -> str:
        gap = (_R_GAP if self.kind == "index" else _GAP).match(self.text, self.at)
        assert gap is not None  # It may be empty.
        self.at = gap.end()
        return gap[0]

    @property
    def is_closed(self) -> bool:
        return bool(_CLOSINGS[self.kind].fullmatch(self.text, self.at))


def is_list(preview: Preview) -> bool:
    """Whether the input is one flat list, and not prose in brackets."""
    opening = _OPENING.match(preview.text)
    if not opening:
        return False
    walk = _Walk(preview.text, opening)
    found = list(walk)
    rest = preview.text[walk.at :]
    goes_on = preview.is_cut and len(rest) < _LONGEST_CUT_ITEM
    if not (walk.is_closed or goes_on or rest.startswith("[ reached")):
        return False
    if walk.kind == "call" or (walk.kind == "index" and _R_LEVELS.match(rest)):
        return True
    if len(found) > 1 and not walk.lacks_comma:
        return True
    is_lone_word = len(found) == 1 and found[0].isdigit() and len(found[0]) > 1  # As in [0110].
    return bool(found) and not is_lone_word and all(map(_LITERAL.match, found))


def is_nested(preview: Preview) -> bool:
    """Whether the input starts like a list of lists in a notation other than JSON."""
    is_closed = preview.is_cut or preview.text.rstrip().endswith(("]", ")", "}"))
    return is_closed and bool(_NESTED.match(preview.text))


def items(source: Source) -> Iterator[list[str]]:
    """The items as they are written, some at a time. `is_list` must hold."""
    text = source.whole(source.utf8()).decode()
    opening = _OPENING.match(text)
    assert opening is not None
    walk = _Walk(text, opening)
    remaining = iter(walk)
    while batch := list(islice(remaining, _BATCH)):
        yield batch
    if not walk.is_closed:
        line = text.count("\n", 0, walk.at) + 1
        rest = text[walk.at :]
        cause = f"{quoted(rest)} is no item of the list" if rest else "the list is never closed"
        raise InputError(f"line {line}: {cause}")


def symbol(item: str) -> Hashable:
    """What an item stands for. One in quotes is exactly that string."""
    if item.startswith("np.") and item.endswith(")"):
        item = item[item.index("(") + 1 : -1]
    if _OMISSION.fullmatch(item):
        raise InputError(f"the list was printed with items left out, at {item}; print it in full")
    if not item.endswith(("'", '"')):
        return as_value(item[:-1] if _R_INTEGER.fullmatch(item) else item.replace("*^", "e"))
    try:
        with warnings.catch_warnings(action="ignore"):  # Python frowns on unknown escapes.
            return ast.literal_eval(item)
    except (SyntaxError, ValueError):
        raise InputError(f"the item {quoted(item)} is not a valid string") from None
