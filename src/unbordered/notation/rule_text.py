"""Reads and writes the format `grammar`: run text with names, a rule to a line.

What this has ever written must stay readable for good.
"""

import re
import string
from collections.abc import Hashable, Sequence

from unbordered.errors import MAX_LENGTH, InputError, at_place, quoted
from unbordered.grammars.rules import EMPTY, Rules
from unbordered.limits import Limits
from unbordered.notation.integers import Pieces, with_words_split
from unbordered.notation.parsing import ParsedRules, finished, without_comments
from unbordered.notation.pieces import Reader
from unbordered.notation.syntax import GAP, NAME, NAMED, POWER, QUOTED, RAISED, RULE
from unbordered.notation.writing import format_runs

_WORD = re.compile(NAME)
_NUMBERED = re.compile(rf"[^\W\d{RAISED}][\d_]")  # as a name goes on, and no symbol does
_QUOTE_IT = "quote it if it is a symbol"


def has_rules(text: str) -> bool:
    """Whether any line is a rule."""
    return ("->" in text or "→" in text) and bool(RULE.search(text))


def parse_rules(text: str, limits: Limits) -> ParsedRules:
    """The text of the last line. An error names its line and column."""
    text = without_comments(text)
    lines = [(number, x) for number, x in enumerate(text.split("\n"), 1) if x.strip()]
    reader = Reader(limits, has_counts=True, has_rules=True)
    names = _Names(text, reader.names)
    rule, too_long = EMPTY, []  # Such a line does no harm unless the text is too long too.
    for number, line in lines:
        head = RULE.match(line)
        reader.at = len(line) - len(line.lstrip())
        try:
            names.begin(head["name"] if head else "", is_last=number == lines[-1][0])
            pieces = names.pieces(line, head.end() if head else 0)
            rule = reader.builder.close(reader.read(line, with_words_split(line, pieces)))
        except InputError as error:
            column = 1 + (reader.at if names.faulty_at is None else names.faulty_at)
            raise at_place(f"line {number}, column {column}", error) from None
        if head:
            reader.names[head["name"]] = rule
        if reader.builder.rules[rule].length > MAX_LENGTH:
            too_long.append(number)
    if lines and lines[-1][0] in too_long:
        raise InputError(f"line {too_long[0]}: this has over 2^63 - 1 symbols; shorten it")
    return finished(reader, rule)


class _Names:
    """Tells names from symbols. The longest name that fits is taken, wherever it stands."""

    def __init__(self, text: str, defined: dict[str, int]) -> None:
        self._all = {head["name"] for head in RULE.finditer(text)}
        self._sizes = sorted(set(map(len, self._all)), reverse=True)
        self._defined = defined  # so far
        self._own = ""
        self.faulty_at: int | None = None  # where a name that is refused starts
        # As in textbooks: S -> A b. Then a capital with no rule is no symbol.
        self._capitals_are_names = any(map(_is_capitalised, self._all)) and any(
            word.islower() and word not in self._all
            for word in _WORD.findall(re.sub(rf"{QUOTED}|\^[-+\w.]*+", " ", text))
        )

    def begin(self, name: str, is_last: bool) -> None:
        """Start the line of this name, or one with none."""
        if not (name or is_last):
            raise InputError("only the last line may lack a name and an arrow, as in X1 -> a b")
        if name in self._defined:
            raise InputError(f"{quoted(name)} is defined twice; give each rule its own name")
        self._own = name

    def pieces(self, line: str, at: int) -> Pieces:
        """Each run, bracket or name from character `at` on."""
        if line[at:].strip() == "ε" and self._own and len(self._all) > 1:
            raise InputError(f"for the empty text write nothing in place of ε; {_QUOTE_IT}")
        while (gap := GAP.match(line, at)) and (at := gap.end()) < len(line):
            size = self._name_at(line, at)
            found = NAMED.match(line, at + size - 1) if size else POWER.match(line, at)
            yield at, found
            at = found.end() if found else len(line)

    def _name_at(self, line: str, at: int) -> int:
        """The size of the name that starts here, or 0."""
        if line.startswith(("b'", 'b"'), at):
            return 0
        for size in self._sizes:
            name, following = line[at : at + size], line[at + size : at + size + 1]
            if len(name) == size and name in self._all and not re.match(r"[\d_]", following):
                return size if name in self._defined else self._refuse(name, at)
        is_word_start = not line[at - 1 : at].isalpha()
        if _NUMBERED.match(line, at):
            start = len(line[:at].rstrip(string.ascii_letters))
            self._refuse(_WORD.findall(line, start)[0], start)
        if self._capitals_are_names and is_word_start and (word := _WORD.match(line, at)):
            return self._refuse(word[0], at) if _is_capitalised(word[0]) else 0
        return 0

    def _refuse(self, name: str, at: int) -> int:
        self.faulty_at = at
        if name == self._own:
            raise InputError(
                f"the rule {quoted(name)} uses itself; for the fixed point of a morphism use "
                "`unbordered generate morphism` or words.morphic"
            )
        advice = "move its rule up" if name in self._all else f"define it, or {_QUOTE_IT}"
        raise InputError(f"{quoted(name)} is not defined above; {advice}")


def _is_capitalised(word: str) -> bool:
    return word.isalpha() and word.istitle()


def format_rules(symbols: Sequence[Hashable], rules: Rules) -> str:
    """The rules, named X1, X2 ..., and then the text. There is always an arrow to tell it by."""
    names: dict[int, str] = {}

    def written(number: int, times: int) -> str:
        if number not in names:
            return format_runs([(symbols[rules[number].first], times)])
        return names[number] if times == 1 else f"{names[number]}^{times}"

    lines = []
    for number, rule in enumerate(rules[:-1]):
        if rule.parts:
            names[number] = f"X{len(names) + 1}"
            lines.append(f"{names[number]} -> {' '.join(written(*part) for part in rule.parts)}")
    parts = rules[-1].parts or [(len(rules) - 1, 1)] * rules[-1].length
    text = " ".join(written(*part) for part in parts)
    return "\n".join([*lines, text] if lines else [f"X1 -> {text}".rstrip(), "X1"])
