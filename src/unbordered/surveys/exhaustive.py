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
from unbordered.surveys.tally import EXAMPLES, Tally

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
    counts: Int64Array  # 0 for factors or 1 for borders, different letters, length -> words
    examples: Int64Array  # the first words of the least length so far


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
    counts = np.zeros((2, most + 1, length + 1), np.int64)
    walk = _Walk(word, places, letters, longest, counts, np.zeros((EXAMPLES, length), np.int64))
    walk.word[: len(share.prefix)] = share.prefix
    kept = _walk(walk, length, most, len(share.prefix))
    histograms: tuple[Counter[int], Counter[int]] = Counter(), Counter()
    for which, used, size in np.argwhere(walk.counts).tolist():
        renamings = math.perm(share.alphabet, used)
        histograms[which][size] += int(walk.counts[which, used, size]) * renamings
    examples = [tuple(word) for word in walk.examples[:kept].tolist()]
    return Tally(*histograms, examples), int(walk.counts[0].sum())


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


@kernel
def _walk(walk: _Walk, length: int, alphabet: int, fixed: int) -> int:
    """Count the words that keep the first `fixed` letters. Returns the number of examples."""
    word, depth = walk.word, 0
    least, kept = length + 1, 0
    while True:
        suffix, border = _suffixes(walk, depth)
        longest = max(walk.longest[depth], suffix)
        letters = max(walk.letters[depth], word[depth] + 1)
        if depth + 1 < length:
            walk.places[word[depth]] |= 1 << depth
            depth += 1
            walk.longest[depth], walk.letters[depth] = longest, letters
            continue
        walk.counts[0, letters, longest] += 1
        walk.counts[1, letters, border] += 1
        if longest < least:
            least, kept = longest, 0
        if longest == least and kept < len(walk.examples):
            for at in range(length):
                walk.examples[kept, at] = word[at]
            kept += 1
        while depth >= fixed and word[depth] == min(walk.letters[depth], alphabet - 1):
            word[depth] = 0
            depth -= 1
            walk.places[word[depth]] ^= 1 << depth
        if depth < fixed:
            return kept
        word[depth] += 1
