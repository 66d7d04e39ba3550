"""Writes out the runs of a text that is held as rules.

Each rule is spelt once, where it first stands, and copied from there. So each run is written once,
however deeply the rules are nested.
"""

from typing import NamedTuple

import numpy as np

from unbordered.grammars.rules import Rule, Rules
from unbordered.runtime.arrays import Array, Int64Array, frozen
from unbordered.structures.raw_text import RawArrays


class _Place(NamedTuple):
    """Where a text's first symbol is."""

    run: int
    position: int


class _Copies(NamedTuple):
    """Copies of a rule, end to end."""

    rule: Rule
    model: _Place
    first_new: int  # the first run that starts in them
    position: int
    times: int
    merges: bool  # whether each starts by lengthening the run before it


def expanded(rules: Rules) -> RawArrays:
    """The letter and the length of each run, and their offsets. O(size + m).

    Check first that they fit.
    """
    text = rules[-1]
    are_bytes = all(rule.first < 256 for rule in rules)
    letters = np.empty(text.runs, np.uint8 if are_bytes else np.uint32)
    offsets = np.empty(text.runs + 1, np.int64)
    offsets[-1] = text.length
    for copies in _spell(rules, letters, offsets):
        _copy(copies, letters, offsets)
    return frozen(letters), frozen(np.diff(offsets)), frozen(offsets)


def _spell(rules: Rules, letters: Array, offsets: Int64Array) -> list[_Copies]:
    """Write the runs that are no copies, and list the others from left to right."""
    numbers, spelt, starts = [], [], []
    models: dict[int, _Place] = {}
    copies = []
    runs, position, last = 0, 0, rules[0].last
    waiting = [(len(rules) - 1, 1)]
    while waiting:
        number, times = waiting.pop()
        rule = rules[number]
        if rule.first != last:
            numbers.append(runs)
            spelt.append(rule.first)
            starts.append(position)
            runs, last = runs + 1, rule.first
        if rule.runs <= 1:
            position += times * rule.length
        elif number not in models:
            models[number] = _Place(runs - 1, position)
            waiting += [(number, times - 1)] * (times > 1)
            waiting += reversed(rule.parts)
        else:
            model, merges = models[number], rule.first == rule.last
            copies.append(_Copies(rule, model, runs, position, 1, merges=True))
            runs, position, last = runs + rule.runs - 1, position + rule.length, rule.last
            if times > 1:
                copies.append(_Copies(rule, model, runs, position, times - 1, merges))
                runs += (times - 1) * (rule.runs - merges)
                position += (times - 1) * rule.length
    letters[numbers], offsets[numbers] = spelt, starts
    return copies


def _copy(copies: _Copies, letters: Array, offsets: Int64Array) -> None:
    rule, model, first_new, position, times, merges = copies
    old = slice(model.run + merges, model.run + rule.runs)
    new = slice(first_new, first_new + times * (rule.runs - merges))
    letters[new].reshape(times, -1)[:] = letters[old]
    places = position + rule.length * np.arange(times, dtype=np.int64)
    written = offsets[new].reshape(times, -1)
    np.add.outer(places - model.position, offsets[old], out=written)
    if not merges:  # The model's first run may start before the model does.
        written[:, 0] = places
