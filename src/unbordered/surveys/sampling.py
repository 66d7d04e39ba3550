"""Seeded random words. Each share has a seed of its own, so the workers do not matter."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from unbordered.batches.packs import longest_in_pack, pack_price
from unbordered.raw_search.budget import SEARCH_SIZE, UNLIMITED, new_search
from unbordered.raw_search.copies import NOWHERE, first_cut
from unbordered.runtime.arrays import ByteArray, Int64Array, frozen
from unbordered.runtime.kernels import priced_kernel
from unbordered.runtime.machine import on_stack
from unbordered.structures.raw_text import PLAIN, RawText, start_of
from unbordered.surveys.tally import EXAMPLES, Least, Tally

#: Letters are bytes.
LARGEST_ALPHABET = 256
_SYMBOLS_IN_SHARE = 1 << 21


class Share(NamedTuple):
    """Some of a sample's words."""

    length: int
    alphabet: int
    words: int
    seed: tuple[int, int]


def shares(length: int, alphabet: int, samples: int, seed: int) -> Iterator[Share]:
    """Split a sample into shares of a few hundredths of a second."""
    step = max(_SYMBOLS_IN_SHARE // length, 1)
    for number, first in enumerate(range(0, samples, step)):
        yield Share(length, alphabet, min(step, samples - first), (number, seed))


def draw(share: Share) -> ByteArray:
    """The share's words, one a row."""
    # Unlike Generator, RandomState promises never to change its stream.
    source = np.random.RandomState(np.random.PCG64(share.seed))
    return source.randint(share.alphabet, size=(share.words, share.length), dtype=np.uint8)


def count_share(share: Share) -> tuple[Tally, int]:
    """The share's tally, and its number of words."""
    words = draw(share)
    texts, offsets = (
        frozen(words.ravel()),
        frozen(np.arange(share.words + 1, dtype=np.int64) * share.length),
    )
    longest, borders = longest_in_pack(texts, offsets).longest, np.empty(share.words, np.int64)
    _longest_borders(texts, offsets, PLAIN, borders)
    gaps = share.length - borders - longest
    least = _least(words, longest), _least(words[gaps > 0], longest[gaps > 0])
    return Tally(_histogram(longest), _histogram(borders), _histogram(gaps), *least), share.words


def _least(words: ByteArray, longest: Int64Array) -> Least:
    length = int(longest.min(initial=words.shape[1] + 1))
    different = dict.fromkeys(map(bytes, words[longest == length]))
    return Least(length, [tuple(word) for word in list(different)[:EXAMPLES]])


def _histogram(sizes: Int64Array) -> Counter[int]:
    values, counts = np.unique(sizes, return_counts=True)
    return Counter(dict(zip(values.tolist(), counts.tolist(), strict=True)))


@priced_kernel(pack_price)
def _longest_borders(
    texts: ByteArray, offsets: Int64Array, plain: Int64Array, found: Int64Array
) -> None:
    text, search = RawText(texts, plain, plain), new_search(on_stack(SEARCH_SIZE), UNLIMITED)
    for row in range(len(found)):
        first, stop = offsets[row], offsets[row + 1]
        cut = first_cut(text, search, start_of(first), stop - 1, first + 1, stop)
        found[row] = 0 if cut == NOWHERE else stop - cut
