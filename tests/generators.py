"""Seeded repetitive texts: random ones have almost no long borders."""

import random

import naive
from benchmarks.families import TWO_SIDED
from unbordered import Grammar, Runs, words

_SHORT_WITH_GAP = [
    word
    for word in naive.all_words("ab", 10, 8)
    if naive.longest(word)[0] < len(word) - max(naive.borders(word), default=0)
]


def _piece(rng, most):
    alphabet, longest = rng.choice([2, 2, 2, 3, 4]), rng.choice([1, 2, 2, 3, 6])
    count = rng.randint(1, max(1, most))
    return [(rng.randrange(alphabet), rng.randint(1, longest)) for _ in range(count)]


def _morphic(rng, size):
    letters = rng.randint(2, 3)
    rules = [[rng.randrange(letters) for _ in range(rng.randint(1, 4))] for _ in range(letters)]
    rules[0] = [0, rng.randrange(1, letters), *rules[0][: rng.randint(0, 2)]]
    word = [0]
    for _ in range(size):
        word = [new for old in word for new in rules[old]]
        if len(word) > 3 * size:
            break
    pieces = [[(letter, 1)] if rng.random() < 0.6 else _piece(rng, 3) for letter in range(letters)]
    return [run for letter in word[rng.randrange(len(word) // 3 + 1) :] for run in pieces[letter]]


def _periodic(rng, size):
    period = _piece(rng, rng.choice([2, 3, 6, 20, size // 2]))
    return period * (size // len(period) + 1)


def _stretches(rng, size):
    """Stretches of one period and nearly equal sizes, between a few separators."""
    period, gaps = _piece(rng, rng.choice([2, 4, 9])), [_piece(rng, 2), _piece(rng, 2)]
    usual, text = rng.randint(1, max(1, size // rng.choice([2, 3, 8]))), []
    while len(text) < size:
        length = usual + rng.choice([0, 0, 1, len(period), 2 * len(period), rng.randint(0, usual)])
        text += (period * length)[:length] + rng.choice(gaps)
    return text[rng.randrange(usual) :]


def _copying(rng, size):
    text = _piece(rng, 4)
    while len(text) < size:
        start = rng.choice([0, 0, rng.randrange(len(text))])
        stop = rng.choice([len(text), rng.randint(start, len(text))])
        text = text + _piece(rng, 2)[: rng.randint(0, 2)] + text[start:stop] * rng.randint(1, 3)
    return text


def _stairs(rng, size):
    """Few shapes with many lengths, where what one start learns barely serves the next."""
    shape, text = _piece(rng, 4), []
    while len(text) < size:
        steps = list(range(1, rng.randint(2, max(2, size // 4))))
        rng.choice([list.sort, list.reverse, rng.shuffle])(steps)
        where = rng.randrange(len(shape))
        for step in steps:
            text += [(s, step if at == where else n) for at, (s, n) in enumerate(shape)]
        text += _piece(rng, 2)[: rng.randint(0, 1)]
    return text


def repetitive(seed, size):
    """A text of two to about `size` runs."""
    rng = random.Random(seed)
    while True:
        kind = rng.choice([_morphic, _periodic, _stretches, _copying, _stairs])
        pairs = kind(rng, size)[: rng.randint(size // 2 + 1, size + 1)]
        for _ in range(rng.choice([0, 0, 1, 1, 2, 5])):
            at = rng.randrange(len(pairs))
            symbol, length = pairs[at]
            pairs[at] = rng.choice([(symbol, length + 1), (symbol, length // 2), (symbol ^ 1, 1)])
        if rng.random() < 0.3:
            pairs.reverse()
        text = Runs(symbols="".join("abcd"[s] for s, _ in pairs), lengths=[n for _, n in pairs])
        if text.run_count > 1:
            return text


def _skeleton(rng):
    """A short word whose longest unbordered factor is shorter than its period."""
    k, kind = rng.randint(1, 3), rng.randrange(4)
    if kind == 0:
        return "b".join("a" * (k + extra) for extra in (0, 1, 0, 2, 0, 1, 0))
    if kind == 1:
        v = "".join("a" * rng.randint(1, 3) + "b" for _ in range(k + 2))
        return v + "aaaaac" + v + "aaaab"
    return rng.choice(TWO_SIDED if kind == 2 else _SHORT_WITH_GAP).replace("|", "")


def gapped(seed, size):
    """A text that most likely has a gap: such a word, with a piece put in for each letter."""
    rng = random.Random(seed)
    while True:
        word = _skeleton(rng)
        room = size // len(word)
        filler = [(3 + s, n) for s, n in rng.choice([_morphic, _periodic])(rng, room + 1)[:room]]
        own = rng.random() < 0.3
        images = {
            letter: [(at % 3, rng.choice([1, 1, 2, 5])), *(_piece(rng, 2) if own else []), *filler]
            for at, letter in enumerate(sorted(set(word)))
        }
        pairs = [run for letter in word for run in images[letter]]
        pairs = pairs[rng.choice([0, 0, rng.randint(0, room + 2)]) :]
        if rng.random() < 0.3:
            at = rng.randrange(len(pairs))
            pairs[at] = (pairs[at][0], pairs[at][1] + 1)
        pairs = pairs[:: rng.choice([1, -1])]
        text = Runs(symbols="".join("abcdefg"[s] for s, _ in pairs), lengths=[n for _, n in pairs])
        if text.run_count > 1:
            return text


def varied(seed, size):
    """Three texts in four from `repetitive`, and one from `gapped`."""
    return (gapped if seed % 4 == 3 else repetitive)(seed, size)


def _alike_at_the_ends(rng, size):
    """An ordinary text, but for a border or a near miss, and perhaps some padding."""
    edge = "".join(rng.choices("abc", k=rng.randint(0, size // 4)))
    middle = "".join(rng.choices("abcd"[: rng.randint(2, 4)], k=rng.randint(2, size // 2)))
    lead, tail = ("".join(rng.choices("ab", k=rng.choice([0, 0, 1, 3]))) for _ in range(2))
    before, after = (rng.choice(["a", "n", "ab"]) * rng.choice([0, 0, 2, 9]) for _ in range(2))
    return before + lead + edge + middle + edge[: rng.randint(len(edge) // 2, size)] + tail + after


def small(seed, size=90):
    """A str of two or more runs and at most `size` symbols: repetitive, gapped or ordinary."""
    rng = random.Random(f"small {seed}")
    while True:
        if rng.random() < 0.35:
            word = _alike_at_the_ends(rng, size)[:size]
        else:
            word = varied(rng.randrange(10**9), rng.choice([size // 6, size])).decode()[:size]
        if len(set(word)) > 1:
            return word


def _nested(rng, most):
    """Powers of earlier words, whose exponents often differ by one or two."""
    texts = [Grammar.encode(letter) for letter in "abc"[: rng.choice([2, 2, 3])]]
    while len(texts) < 5 or (texts[-1].length < most // 3 and len(texts) < 40):
        unit, other = rng.choice(texts[-3:]), rng.choice(texts)
        times = rng.choice([1, 1, 2, 3, rng.randint(1, 12), rng.randint(1, 1 + int(most**0.4))])
        again = rng.choice([0, 1, times, times + 1, times + 2, max(times - 2, 0)])
        texts.append((unit * times + other + unit * again)[:most])
    return texts[-1] + texts[-1][: rng.randrange(texts[-1].length)]


def _fixed_point(rng, most):
    letters = "abcd"[: rng.randint(2, 4)]
    rules = {x: "".join(rng.choices(letters, k=rng.randint(1, 4))) for x in letters}
    rules["a"] = "a" + rng.choice(letters[1:]) + rules["a"][: rng.randint(0, 2)]
    coding = {x: rng.choice([x, x, "a"]) for x in letters}
    return words.morphic(rules, rng.randint(most // 2, most) + 1, coding=coding, compressed=True)


def _with_gap(rng, most):
    """A word with a gap, with one drawn text after each symbol."""
    word = rng.choice([*_SHORT_WITH_GAP, words.assous_pouzet(rng.randint(1, 9)).decode()])
    filler = rng.choice([_nested, _fixed_point])(rng, most // len(word) + 2)
    filler = filler.substitute({"a": "p", "b": "q"}) if rng.random() < 0.8 else filler
    return Grammar.encode(word).substitute({x: Grammar.encode(x) + filler for x in "ab"})


def drawn_grammar(seed, most):
    """A grammar of very roughly `most` symbols, often cut at both ends. It is not empty."""
    rng = random.Random(f"grammar {seed}")
    kind = rng.choice([_nested, _nested, _fixed_point, _with_gap])
    text = kind(rng, most)
    if rng.random() < (0.2 if kind is _with_gap else 0.7):
        text = text[rng.randrange(text.length // 3 + 1) :]
    return text[::-1] if rng.random() < 0.3 else text
