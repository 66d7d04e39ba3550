"""All words of a length, walked as a tree with a machine word for each letter's positions.

Renaming letters changes no border, so only words whose letters first appear in order are visited,
and each counts for all its renamings. A word's longest unbordered factor is its parent's or else
its own longest unbordered suffix.
"""

import math
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from unbordered.runtime.arrays import Int64Array
from unbordered.runtime.kernels import inline_kernel, kernel
from unbordered.runtime.machine import lowest_bit
from unbordered.surveys.tally import EXAMPLES, Least, Tally

#: Positions are bits of a signed 64-bit word.
LONGEST = 62
_WORDS_IN_SHARE = 1 << 21


class Share(NamedTuple):
    """The words that start with `prefix`."""

    length: int
    alphabet: int
    prefix: tuple[int, ...]


class _Walk(NamedTuple):
    word: Int64Array  # depth -> letter
    places: Int64Array  # letter -> the bits of its positions
    letters: Int64Array  # depth -> different letters before it
    longest: Int64Array  # depth -> longest unbordered factor before it
    counts: Int64Array  # different letters, longest unbordered factor, longest border -> words
    # These are for all words, and then for those with a gap.
    least: Int64Array  # the least longest factor so far, and how many examples of it are kept
    examples: Int64Array


def _completions(length: int, alphabet: int) -> list[list[int]]:
    """Letters to add, letters in use -> how many words are visited."""
    most = min(alphabet, length)
    table = [[1] * (most + 1) + [0]]
    for _ in range(length):
        table.append(
            [used * table[-1][used] + table[-1][used + 1] for used in range(most + 1)] + [0]
        )
    return table


def visited_words(length: int, alphabet: int) -> int:
    """The number of words that differ by more than renaming."""
    return _completions(length, alphabet)[length][0]


def shares(length: int, alphabet: int) -> Iterator[Share]:
    """Split the words, in lexicographic order, into shares of a few hundredths of a second."""
    table = _completions(length, alphabet)

    def split(prefix: tuple[int, ...], used: int) -> Iterator[Share]:
        if table[length - len(prefix)][used] <= _WORDS_IN_SHARE:
            yield Share(length, alphabet, prefix)
        else:
            for letter in range(min(used + 1, alphabet)):
                yield from split((*prefix, letter), max(used, letter + 1))

    return split((0,), 1)


def count_share(share: Share) -> tuple[Tally, int]:
    """The share's tally, and how many words were visited for it."""
    length, most = share.length, min(share.alphabet, share.length)
    word, places, letters, longest = np.zeros((4, length + 1), np.int64)
    counts = np.zeros((most + 1, length + 1, length + 1), np.int64)
    least, examples = (
        np.array([[length + 1, 0]] * 2, np.int64),
        np.zeros((2, EXAMPLES, length), np.int64),
    )
    word[: len(share.prefix)] = share.prefix
    _walk(
        _Walk(word, places, letters, longest, counts, least, examples),
        length,
        most,
        len(share.prefix),
    )
    found = (
        Least(size, list(map(tuple, words[:kept].tolist())))
        for (size, kept), words in zip(least.tolist(), examples, strict=True)
    )
    tally = Tally(Counter(), Counter(), Counter(), *found)
    for used, factor, border in np.argwhere(counts).tolist():
        words = int(counts[used, factor, border]) * math.perm(share.alphabet, used)
        tally.factors[factor] += words
        tally.borders[border] += words
        tally.gaps[length - border - factor] += words
    return tally, int(counts.sum())


@inline_kernel
def _suffixes(walk: _Walk, last: int) -> tuple[int, int]:
    """The longest unbordered suffix and the longest border of word[:last + 1].

    It grows a suffix leftwards, keeping as bits the places where an earlier copy of it starts. A
    suffix of the word from such a place is bordered. `places` holds the positions before `last`.
    """
    starts = bordered = walk.places[walk.word[last]]
    size = border = 0
    while starts:
        size += 1
        border = size if starts & 1 else border
        starts = (starts >> 1) & walk.places[walk.word[last - size]]
        bordered |= starts
    return last + 1 - lowest_bit(~bordered), border


@inline_kernel
def _note_example(walk: _Walk, kind: int, longest: int) -> None:
    least = walk.least[kind]
    if longest < least[0]:
        least[0], least[1] = longest, 0
    if longest == least[0] and least[1] < EXAMPLES:
        for at in range(walk.examples.shape[2]):
            walk.examples[kind, least[1], at] = walk.word[at]
        least[1] += 1


@kernel
def _walk(walk: _Walk, length: int, alphabet: int, fixed: int) -> None:
    """Count the words that keep the first `fixed` letters."""
    word, depth = walk.word, 0
    while True:
        suffix, border = _suffixes(walk, depth)
        longest = max(walk.longest[depth], suffix)
        letters = max(walk.letters[depth], word[depth] + 1)
        if depth + 1 < length:
            walk.places[word[depth]] |= 1 << depth
            depth += 1
            walk.longest[depth], walk.letters[depth] = longest, letters
            continue
        walk.counts[letters, longest, border] += 1
        if longest <= walk.least[1, 0]:  # That is rare, and never below the least of all.
            _note_example(walk, 0, longest)
            if longest + border < length:
                _note_example(walk, 1, longest)
        while depth >= fixed and word[depth] == min(walk.letters[depth], alphabet - 1):
            word[depth] = 0
            depth -= 1
            walk.places[word[depth]] ^= 1 << depth
        if depth < fixed:
            return
        word[depth] += 1
