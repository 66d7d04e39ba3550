"""Prefixes of morphic and Sturmian words, as rules."""

from collections.abc import Sequence
from itertools import cycle

from unbordered.errors import InputError
from unbordered.grammars.rules import Builder, Rules, factors_joined

#: The most parts that the rules for a morphism may have in all.
MOST_PARTS = 500_000


def morphic_prefix(images: list[list[int]], start: int, length: int) -> Rules:
    """Up to `length` symbols of the fixed point from `start`, of the morphism h.

    The fixed point is start, x, h(x), h(h(x)) ..., where h(start) = start + x.
    """
    builder, opening = Builder(), images[start][1:]
    grown = {letter: builder.letter(letter) for letter in _reached(images, opening)}
    parts_a_step = len(opening) + sum(len(images[letter]) for letter in grown)
    pieces, size = [builder.letter(start)], 1
    seen: dict[tuple[int, ...], int] = {}  # the rules of the letters -> the first piece from them
    while size < length:
        if (state := tuple(grown.values())) in seen:  # Nothing grows, so the pieces come round.
            rounds = builder.define((piece, 1) for piece in pieces[seen[state] :])
            pieces.append(builder.define([(rounds, length)]))
            break
        if len(pieces) * parts_a_step > MOST_PARTS and len(pieces) > length.bit_length():
            raise InputError(
                f"this morphism grows so slowly that its rules would have over {MOST_PARTS:,} "
                f"parts; ask for at most {size:,} symbols"
            )
        seen[state] = len(pieces)
        pieces.append(builder.define((grown[letter], 1) for letter in opening))
        size += builder.rules[pieces[-1]].length
        grown = {x: builder.define([(grown[y], 1) for y in images[x]]) for x in grown}
    return _prefix(builder, builder.define((piece, 1) for piece in pieces), length)


def _reached(images: list[list[int]], word: list[int]) -> list[int]:
    """The letters of a word, of its image, of the image of that, and so on."""
    reached, new = set(word), set(word)
    while new:
        new = {letter for source in new for letter in images[source]} - reached
        reached |= new
    return sorted(reached)


def sturmian_prefix(directives: Sequence[int], length: int) -> Rules:
    """The limit of s(k) = s(k-1)^d(k) s(k-2), from the letters s(-1) = 1 and s(0) = 0."""
    builder, following = Builder(), cycle(directives)
    older, newer = builder.letter(1), builder.letter(0)
    while builder.rules[newer].length < length:
        older, newer = newer, builder.define([(newer, next(following)), (older, 1)])
    return _prefix(builder, newer, length)


def _prefix(builder: Builder, text: int, length: int) -> Rules:
    rules = builder.finish(text)
    return factors_joined(rules, (0, min(length, rules[-1].length)))
