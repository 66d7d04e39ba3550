"""The structures on a grammar's tree, each beside its twin on the spelt text."""

import math

import numpy as np
import pytest

import naive
from generators import drawn_grammar
from unbordered import Grammar, Limits, words
from unbordered.grammars import seams, squares
from unbordered.grammars.borders import least_period
from unbordered.grammars.cores import longest_block
from unbordered.grammars.cursors import agreement
from unbordered.grammars.recompression import parse
from unbordered.grammars.rotations import Counted, Stretch, unbordered_in
from unbordered.grammars.rules import BACKWARDS, FORWARDS
from unbordered.grammars.tree import FIRST, LAST, LENGTH, LEVEL, TIMES
from unbordered.runtime.effort import Effort, ignore_progress


def trees(count, most, words_up_to=7):
    texts = [Grammar.encode(word) for word in naive.all_words("ab", words_up_to, 1)]
    for text in texts + [drawn_grammar(seed, most) for seed in range(count)]:
        yield text.decode(), parse(text._rules, ignore_progress)


def nodes(tree):
    """The start and the phrase of every node."""
    cells, waiting = tree.table.tolist(), [(0, tree.root)]
    while waiting:
        start, phrase = node = waiting.pop()
        yield node
        if cells[phrase + LEVEL]:
            for part in [cells[phrase + FIRST]] * cells[phrase + TIMES] + [cells[phrase + LAST]]:
                waiting.append((start, part))
                start += cells[part + LENGTH]


def spellings(word, tree):
    found = {}
    for start, phrase in nodes(tree):
        found.setdefault(phrase, set()).add(word[start : start + tree.table[phrase + LENGTH]])
    return found


def test_each_phrase_has_one_spelling_and_the_tree_is_shallow():
    for word, tree in trees(200, 2000):
        found = spellings(word, tree)
        assert sorted(found) == tree.phrases
        assert all(len(each) == 1 for each in found.values())
        assert found[tree.root] == {word}
        letters = [found[phrase].pop() for phrase in tree.phrases if not tree.table[phrase + LEVEL]]
        assert sorted(letters) == sorted(set(word))
        assert tree.table[tree.root + LEVEL] <= 2 * math.log(len(word), 4 / 3) + 1


def test_agreement():
    for word, tree in trees(40, 30):
        for i in range(len(word) + 1):
            for j in range(len(word) + 1):
                after = naive.common_prefix(word[i:], word[j:])
                before = naive.common_prefix(word[:i][::-1], word[:j][::-1])
                assert agreement(tree.table, tree.root, i, j, FORWARDS) == after
                assert agreement(tree.table, tree.root, i, j, BACKWARDS) == before


def test_every_copy_of_a_factor_has_its_longest_block():
    for word, tree in trees(25, 25, 5):
        present, levels = set(nodes(tree)), tree.table[tree.root + LEVEL]
        for start in range(len(word)):
            for stop in range(start + 1, len(word) + (start > 0), 2):
                phrase, at, length = longest_block(tree.table, tree.root, start, stop)
                assert start <= at <= stop - length
                assert 2 * levels * length >= stop - start
                for copy in naive.occurrences(word, word[start:stop]):
                    places = range(at, at + length, tree.table[phrase + LENGTH])
                    assert {(place + copy - start, phrase) for place in places} <= present


def test_the_period_of_every_factor():
    for word, tree in trees(150, 50):
        for start in range(len(word)):
            for size, border in enumerate(naive.border_array(word[start:]), 1):
                assert least_period(tree.table, tree.root, start, start + size) == size - border


def test_the_centres_across_each_joint(monkeypatch):
    monkeypatch.setattr(squares, "_FIRST_ROOM", 0)
    for word, tree in trees(150, 120):
        spelling = {phrase: each.pop() for phrase, each in spellings(word, tree).items()}
        for (left, right), spans in squares.centres(tree, ignore_progress).items():
            pair, joint = spelling[left] + spelling[right], len(spelling[left])
            found = {joint + at for span in spans for at in range(*span)}
            assert found.isdisjoint(naive.seams(pair))
            assert found >= {
                at
                for at in range(len(pair))
                for half in range(abs(at - joint) + 1, at + 1)
                if pair[at - half : at] == pair[at : at + half]
                and naive.is_unbordered(pair[at : at + half])
            }


@pytest.mark.parametrize(("count", "most"), [(400, 60), (60, 600)])
def test_seams(count, most, monkeypatch):
    monkeypatch.setattr(seams, "_IN_CALL", 5)
    for word, tree in trees(count, most, 9):
        found, expected = seams.Seams(tree, ignore_progress), naive.seams(word)
        assert list(map(found.place, range(len(expected)))) == expected
        assert found.places(np.arange(len(expected) - 1)).tolist() == expected[:-1]
        positions = range(len(word) + 1)
        assert list(map(found.before, positions)) == np.searchsorted(expected, positions).tolist()


def test_rotations():
    for word in naive.all_words("ab", 7, 2):
        if word in (word + word)[1:-1]:
            continue
        text = "cc" + word * 2
        rules = Grammar.encode(text)._rules
        for last in range(2, len(word) + 2):
            stretch = Stretch(2, last, len(word))
            found = Counted(rules, stretch, Effort())
            starts = [x for x in range(2, last + 1) if naive.is_unbordered(text[x : x + len(word)])]
            assert found.take(np.arange(len(found))).tolist() == starts
            assert unbordered_in(rules, stretch, Limits(), Effort()).tolist() == starts


def test_long_work_reports_its_progress():
    heard = []
    rules = words.thue_morse(10**9, compressed=True)._rules
    Counted(rules, Stretch(0, 10**8, 2**29), Effort(1, heard.append))
    assert heard == sorted(heard)
    assert 0 <= heard[0] < 0.1 < 0.9 < heard[-1] <= 1
