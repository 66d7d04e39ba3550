"""Parses a text into a `Tree` by Jeż's recompression, working on its rules.

An odd level joins each run of one phrase. An even one calls some phrases *lefts*, and joins each
left with a following phrase that is none. A join may cross the end of a rule, so each rule first
hands those of its ends that could join to the rules that use it.
"""

from collections import Counter, defaultdict
from collections.abc import Callable
from typing import TypeAlias

from unbordered.grammars.rules import Rules
from unbordered.grammars.tree import Phrases, Tree

#: A phrase and its count; or a rule's *name*, which is negative, and 1.
_Item: TypeAlias = tuple[int, int]
#: Each rule that is not yet used up, by name. It comes after those that it uses, and the text last.
_Counted: TypeAlias = dict[int, list[_Item]]
_Plain: TypeAlias = dict[int, list[int]]  # the same, once each count is 1

_TEXT = -1


def parse(rules: Rules, progress: Callable[[float], None]) -> Tree:
    """The tree of a text that is not empty. It has O(log n) levels."""
    phrases = Phrases()
    counted = _bodies(rules, phrases)
    uses, level = _uses(counted), 1
    bits = rules[-1].length.bit_length()
    while True:
        plain = _join_runs(counted, phrases, level)
        neighbours = _neighbours(plain, uses)
        if not neighbours:
            return phrases.tree()
        progress(1 - sum(neighbours.values()).bit_length() / bits)
        counted = _join_pairs(plain, _lefts(neighbours), phrases, level + 1)
        level += 2


def _bodies(rules: Rules, phrases: Phrases) -> _Counted:
    """A rule that stands only once is put in its place, and a power is built from squares."""
    stands: Counter[int] = Counter()
    for rule in rules:
        for number, times in rule.parts:
            stands[number] += times
    bodies: _Counted = {}
    squares: dict[int, list[int]] = {}  # rule -> the names of its powers 1, 2, 4, ...

    def named(body: list[_Item]) -> int:
        name = _TEXT - 1 - len(bodies)
        bodies[name] = body
        return name

    def power(names: list[int], times: int) -> list[_Item]:
        while len(names) < times.bit_length():
            names.append(named([(names[-1], 1)] * 2))
        return [(names[bit], 1) for bit in range(times.bit_length()) if times >> bit & 1]

    def spelt(top: int) -> list[_Item]:
        body, waiting = [], [(top, 1)]
        while waiting:
            number, times = waiting.pop()
            if not rules[number].parts:
                body.append((phrases.letter(rules[number].first), times))
            elif number in squares:
                body += power(squares[number], times)
            else:
                waiting += reversed(rules[number].parts)
        return body

    for number, rule in enumerate(rules):
        if rule.parts and stands[number] > 1:
            squares[number] = [named(spelt(number))]
    bodies[_TEXT] = spelt(len(rules) - 1)
    return bodies


def _uses(bodies: _Counted) -> dict[int, int]:
    """How often each rule stands in the text."""
    uses = dict.fromkeys(bodies, 0) | {_TEXT: 1}
    for name in reversed(bodies):
        for item, _ in bodies[name]:
            if item < 0:
                uses[item] += uses[name]
    return uses


def _join_runs(bodies: _Counted, phrases: Phrases, level: int) -> _Plain:
    joined: _Plain = {}
    in_place_of: dict[int, list[_Item]] = {}
    for name, old in bodies.items():
        body: list[_Item] = []
        for item in old:
            # Only the first of what a rule hands over can lengthen a run, and that is a phrase.
            first, *others = in_place_of[item[0]] if item[0] < 0 else (item,)
            if body and body[-1][0] == first[0]:
                first = first[0], first[1] + body.pop()[1]
            body.append(first)
            body += others
        if name != _TEXT:
            if len(body) <= 2:
                in_place_of[name] = body
                continue
            in_place_of[name] = [body.pop(0), (name, 1), body.pop()]
        joined[name] = [
            x if count == 1 else phrases.join(level, x, count - 1, x) for x, count in body
        ]
    return joined


def _neighbours(bodies: _Plain, uses: dict[int, int]) -> dict[tuple[int, int], int]:
    """How often each pair of phrases stands in the text."""
    counts: dict[tuple[int, int], int] = defaultdict(int)
    ends: dict[int, tuple[int, int]] = {}  # rule -> its first phrase and its last
    for name, body in bodies.items():
        times = uses[name]
        opening, before = ends[body[0]] if body[0] < 0 else (body[0], body[0])
        for item in body[1:]:
            first, last = ends[item] if item < 0 else (item, item)
            counts[before, first] += times
            before = last
        ends[name] = opening, before
    return counts


def _lefts(neighbours: dict[tuple[int, int], int]) -> set[int]:
    """A choice by which a quarter or more of all neighbours are joined.

    Each phrase in turn takes the side opposite to most of its neighbours so far. Then half of all
    pairs have both sides, and half of those have them in one order.
    """
    met: dict[int, list[tuple[int, int]]] = defaultdict(list)
    for (one, other), times in neighbours.items():
        met[one].append((other, times))
        met[other].append((one, times))
    side: dict[int, int] = {}  # 1 or -1
    for phrase, others in met.items():
        pull = sum([side.get(other, 0) * times for other, times in others])
        side[phrase] = -1 if pull > 0 else 1
    lead = sum([(side[one] - side[other]) * times for (one, other), times in neighbours.items()])
    left_side = 1 if lead >= 0 else -1
    return {phrase for phrase in side if side[phrase] == left_side}


def _join_pairs(bodies: _Plain, lefts: set[int], phrases: Phrases, level: int) -> _Counted:
    joined: _Counted = {}
    in_place_of: dict[int, list[int]] = {}
    for name, old in bodies.items():
        body: list[int] = []
        for item in old:
            if item < 0:
                body += in_place_of[item]
            else:
                body.append(item)
        if name != _TEXT:
            head = [body.pop(0)] if body[0] >= 0 and body[0] not in lefts else []
            tail = [body.pop()] if body and body[-1] in lefts else []
            in_place_of[name] = [*head, name, *tail] if body else head + tail
        new: list[_Item] = []
        before = _TEXT
        for item in body:
            if before in lefts and item >= 0 and item not in lefts:
                new[-1] = phrases.join(level, before, 1, item), 1
            else:
                new.append((item, 1))
            before = item
        if new:
            joined[name] = new
    return joined
