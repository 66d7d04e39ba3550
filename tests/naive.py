"""Twins written straight from the definitions. Slow, and plain enough to trust."""

from itertools import accumulate, groupby, product


def borders(text):
    return [size for size in range(1, len(text)) if text[:size] == text[-size:]]


def is_unbordered(text):
    return not any(text[:size] == text[-size:] for size in range(1, len(text)))


def longest_from(text, start):
    """The length of the longest unbordered factor that starts at `start`."""
    stops = range(len(text), start, -1)
    return next(stop - start for stop in stops if is_unbordered(text[start:stop]))


def longest(text):
    """The length of the longest unbordered factors, and their starts."""
    for size in range(len(text), 0, -1):
        starts = [s for s in range(len(text) - size + 1) if is_unbordered(text[s : s + size])]
        if starts:
            return size, starts
    return 0, []


def windows(text, size, step):
    return [longest(text[at : at + size])[0] for at in range(0, len(text) - size + 1, step)]


def counts(text, up_to):
    """How many different unbordered factors there are of each length."""
    factors = ({text[at : at + n] for at in range(len(text) - n + 1)} for n in range(up_to + 1))
    return [sum(map(is_unbordered, each)) for each in factors]


def runs(text):
    return [(symbol, len(list(group))) for symbol, group in groupby(text)]


def offsets(text):
    return [0, *accumulate(length for _, length in runs(text))]


def common_prefix(left, right):
    pairs = enumerate(zip(left, right, strict=False))
    return next((at for at, (x, y) in pairs if x != y), min(len(left), len(right)))


def pseudo_period(text):
    return len(runs(text)) - len(runs(text[: max(borders(text), default=0)]))


def occurrences(text, pattern):
    return [at for at in range(len(text) + 1) if text[at : at + len(pattern)] == pattern]


def all_words(alphabet, longest_size, shortest_size=0):
    for size in range(shortest_size, longest_size + 1):
        yield from map("".join, product(alphabet, repeat=size))


def border_array(text):
    """Not from the definition, but the textbook's; checked against `borders` in the tests."""
    table, size = [0] * len(text), 0
    for at in range(1, len(text)):
        while size and text[at] != text[size]:
            size = table[size - 1]
        size += text[at] == text[size]
        table[at] = size
    return table


def seams(word, most=None):
    """The positions at which no square is centred, of those whose half is at most `most`."""
    halves = range(1, (len(word) if most is None else most) + 1)
    return [
        at
        for at in range(len(word) + 1)
        if not any(half <= at and word[at - half : at] == word[at : at + half] for half in halves)
    ]
