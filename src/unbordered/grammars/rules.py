"""A text as rules: each is a letter, or a row of powers of earlier rules."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple, TypeAlias

#: A rule's number, and how many times it stands.
Part: TypeAlias = tuple[int, int]

#: The ways to go through a text. As indices, they pick the end from which one sets out.
FORWARDS, BACKWARDS = 0, 1
#: The number of the rule for the empty text.
EMPTY = 0

_NO_LETTER = -1
_COUNTLESS = 2**64  # Sizes stop here, which is more than two texts have. So they stay small.


class Rule(NamedTuple):
    """A rule, and the measures of its text. One with no parts is a letter, or is empty."""

    parts: tuple[Part, ...]
    length: int
    runs: int
    first: int  # letter
    last: int


#: The last is the text, and needs all the others but EMPTY.
Rules: TypeAlias = Sequence[Rule]

_NOTHING = Rule((), 0, 0, _NO_LETTER, _NO_LETTER)


class Body:
    """The parts of a rule that is being written, and its measures so far."""

    def __init__(self, rules: Rules) -> None:
        self._rules = rules
        self.parts: list[Part] = []
        self.length = self.runs = 0
        self.last = _NO_LETTER

    def add(self, number: int, times: int) -> None:
        """Append a power of a rule. O(1)."""
        parts, length, runs, first, last = self._rules[number]
        if not (length and times):
            return
        self.length += times * length
        self.runs += times * runs - (times - 1) * (first == last) - (first == self.last)
        self.last = last
        if len(parts) == 1:  # It is itself a power.
            number, times = parts[0][0], min(times * parts[0][1], _COUNTLESS)
        if self.parts and self.parts[-1][0] == number:
            times += self.parts.pop()[1]
        self.parts.append((number, times))


class Builder:
    """Numbers rules as they come. One that is written twice gets one number."""

    def __init__(self, rules: Rules = (_NOTHING,)) -> None:
        self.rules = list(rules)
        self._numbers: dict[tuple[Part, ...] | int, int] = {(): EMPTY}  # by parts, or by letter

    def letter(self, code: int) -> int:
        """The rule for a letter."""
        if code not in self._numbers:
            self._numbers[code] = len(self.rules)
            self.rules.append(Rule((), 1, 1, code, code))
        return self._numbers[code]

    def close(self, body: Body) -> int:
        """The rule with this body."""
        parts = tuple(body.parts)
        if len(parts) == 1 and parts[0][1] == 1:
            return parts[0][0]
        number = self._numbers.setdefault(parts, len(self.rules))
        if number == len(self.rules):
            length, runs = min(body.length, _COUNTLESS), min(body.runs, _COUNTLESS)
            self.rules.append(Rule(parts, length, runs, self.rules[parts[0][0]].first, body.last))
        return number

    def define(self, parts: Iterable[Part]) -> int:
        """The rule with these parts."""
        body = Body(self.rules)
        for number, times in parts:
            body.add(number, times)
        return self.close(body)

    def adopt(self, rules: Rules, image: Callable[[int], int], way: int = FORWARDS) -> int:
        """The rule for another text or its reversal, with `image(code)` for each letter."""
        numbers, step = [EMPTY], -1 if way == BACKWARDS else 1
        for rule in rules[1:]:
            parts = [(numbers[number], times) for number, times in rule.parts[::step]]
            numbers.append(self.define(parts) if parts else image(rule.first))
        return numbers[-1]

    def finish(self, text: int) -> Rules:
        """The text of a rule, without the rules that it does not need."""
        needed = {EMPTY, text}
        for number in range(text, EMPTY, -1):
            if number in needed:
                needed.update([part for part, _ in self.rules[number].parts])
        if len(needed) == text + 1:
            return tuple(self.rules[: text + 1])
        renumbered = {old: new for new, old in enumerate(sorted(needed))}
        return tuple(
            Rule(tuple([(renumbered[number], times) for number, times in parts]), *measures)
            for parts, *measures in map(self.rules.__getitem__, renumbered)
        )


def size_of(rules: Rules) -> int:
    """The number of parts in all the rules. Most work on a grammar grows with it."""
    return sum(len(rule.parts) for rule in rules)


def letters_of(rules: Rules) -> list[int]:
    """The different letters of the text."""
    return [rule.first for rule in rules[1:] if not rule.parts]


def factors_joined(rules: Rules, *spans: tuple[int, int]) -> Rules:
    """The factors from each start up to its stop, one after another. O(size)."""
    builder = Builder(rules)
    parts = [part for start, stop in spans for part in _parts_between(rules, start, stop)]
    return builder.finish(builder.define(parts))


def _parts_between(rules: Rules, start: int, stop: int) -> Iterator[Part]:
    waiting = [(len(rules) - 1, 1, 0)] if start < stop else []  # rule, times, position
    while waiting:
        number, times, at = waiting.pop()
        each = rules[number].length
        if start <= at and at + times * each <= stop:
            yield number, times
        elif times > 1:
            first, last = max((start - at) // each, 0), min((stop - 1 - at) // each, times - 1)
            if last > first:
                waiting.append((number, 1, at + last * each))
            if last > first + 1:
                waiting.append((number, last - first - 1, at + (first + 1) * each))
            waiting.append((number, 1, at + first * each))
        else:
            met = []
            for part, count in rules[number].parts:
                following = at + count * rules[part].length
                if at < stop and following > start:
                    met.append((part, count, at))
                at = following
            waiting += reversed(met)


def outer_length(rules: Rules, runs: int, way: int) -> int:
    """The symbols in so many runs from one end of the text, or in all if there are no more."""
    length, letter, step = 0, _NO_LETTER, 1 if way == BACKWARDS else -1
    waiting = [(len(rules) - 1, 1)] if rules[-1].length else []
    while waiting:
        number, times = waiting.pop()
        rule = rules[number]
        if rule.parts:
            waiting += [(number, times - 1)] * (times > 1)
            waiting += rule.parts[::step]
            continue
        runs -= rule.first != letter
        if runs < 0:
            break
        length, letter = length + times, rule.first
    return length
