"""`Grammar`: a text that is held as rules."""

import operator
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import chain, islice
from typing import TYPE_CHECKING, Any, NoReturn, SupportsIndex, overload

import numpy as np

from unbordered.coding import Encoded, Expandable, as_symbols, without_name
from unbordered.errors import InputError
from unbordered.grammars.expansion import expanded
from unbordered.grammars.rules import (
    BACKWARDS,
    EMPTY,
    FORWARDS,
    Builder,
    Rules,
    factors_joined,
    letters_of,
    outer_length,
)
from unbordered.limits import FixedLimits, Limits, check_runs
from unbordered.notation.lengths import check_length
from unbordered.runs import Runs, Text, check_same_zones, from_merged, parse_runs
from unbordered.runtime.effort import Effort
from unbordered.runtime.memory import check_fits
from unbordered.symbols import Symbols, identity, join
from unbordered.times import with_units

if TYPE_CHECKING:
    from unbordered.grammars.starts import LazyStarts

_PICKLE_FORMAT = 1
_RUNS_IN_REPR = 12
_RUNS_DECODED_AT_ONCE = 1 << 22
_LIMITS = FixedLimits(
    advice='for more, save its str and use read(path, "grammar", limits=Limits({name}=...))'
)


class Grammar(Expandable):
    """An immutable text of up to 2^63 - 1 symbols, held as rules such as ``X2 -> X1^5 a``.

    Indexing and slicing go by position, `[::-1]` reverses, `+` concatenates and `*` repeats. Those
    take time linear in the rules, however long the text is. Two are equal if their texts are.
    """

    __slots__ = ("_alphabet", "_limits", "_rules")

    _alphabet: Runs  # The symbol of run k is that of letter k. They all differ.
    _rules: Rules
    _limits: Limits  # on the runs that it may be expanded to

    def __init__(self, *arguments: object) -> None:
        raise TypeError('write Grammar.parse("(ab)^3 c") for rules, or Grammar.encode("aab")')

    @classmethod
    def parse(cls, text: str) -> "Grammar":
        """Read a rule to a line and then the text, as `str` writes them; or run text alone."""
        if not isinstance(text, str):
            raise TypeError(f"a grammar must be a str, not {type(text).__name__}")
        return parse_grammar(text, _LIMITS)

    @classmethod
    def encode(cls, text: Text) -> "Grammar":
        """Any text, as one rule that has its runs. It looks for no repeats. O(n)."""
        text = without_name(text)
        return text if isinstance(text, Grammar) else _of_runs(Runs.encode(text), _LIMITS)

    @property
    def length(self) -> int:
        """n, the number of symbols."""
        return self._rules[-1].length

    @property
    def run_count(self) -> int:
        """m, the number of runs."""
        return self._rules[-1].runs

    def decode(self) -> Any:
        """The expanded text, as `Runs.decode` gives it. Refused if it cannot fit. O(n)."""
        heads = self._alphabet._heads
        width = {"instants": 80, "objects": 20}.get(heads.kind, 3 * heads.codes.itemsize)
        check_fits(f"decoding {self.length:,} symbols", self.length * width, "decode a slice")
        starts = range(0, self.length, _RUNS_DECODED_AT_ONCE)
        if self.run_count <= _RUNS_DECODED_AT_ONCE:
            starts = range(0, self.length, self.length + 1)
        codes = np.empty(self.length, heads.codes.dtype)
        for start in starts:
            letters, lengths, _ = expanded(self[start : start + starts.step]._rules)
            codes[start : start + starts.step] = np.repeat(heads.codes[letters], lengths)
        return heads.recoded(codes).restore()

    def substitute(self, images: Mapping[Any, Text]) -> "Grammar":
        """Put a text in the place of each symbol that is a key of `images`. The others stay."""
        if not hasattr(images, "items"):
            raise TypeError(f"images must be a mapping, not {type(images).__name__}")
        given = {identity(symbol): image for symbol, image in images.items()}
        keys = list(map(identity, self._alphabet._heads))
        replaced = [code for code in letters_of(self._rules) if keys[code] in given]
        kept = [code for code in letters_of(self._rules) if keys[code] not in given]
        texts = [Grammar.encode(given[keys[code]]) for code in replaced]
        staying = self._alphabet._heads.take(np.array(kept, np.int64))
        alphabet, builder, rules = _together(texts, staying)
        rule_of = dict(zip(replaced + kept, rules, strict=True))
        rules_of_all = builder.finish(builder.adopt(self._rules, rule_of.__getitem__))
        check_length(rules_of_all[-1].length)
        return _made(alphabet, rules_of_all, self._limits)

    def _longest(self, effort: Effort) -> "tuple[int, LazyStarts | range, str]":
        from unbordered.grammars.answers import longest

        return longest(self._rules, self._limits, effort)

    def _border_ranges(self, effort: Effort, every: bool) -> list[list[int]]:
        from unbordered.grammars.answers import border_ranges

        return border_ranges(self._rules, self._limits, effort, every)

    def _outer_runs(self, count: int, way: int) -> Runs:
        """So many runs from the start, or BACKWARDS from the end, in the text's order."""
        length = outer_length(self._rules, count, way)
        part = self[self.length - length :] if way == BACKWARDS else self[:length]
        return from_merged(*part._all_runs())

    def _is_text(self, other: Text) -> bool:
        """Whether it has the same symbols as a text of any kind."""
        if isinstance(other, Grammar):
            return self == other
        runs = Runs.encode(other)
        return runs.run_count == self.run_count and runs == from_merged(*self._all_runs())

    def _with(self, rules: Rules) -> "Grammar":
        return _made(self._alphabet, rules, self._limits)

    def _expanded(self) -> Encoded:
        check_runs(self.run_count, self._limits)
        return self._all_runs()

    def _all_runs(self) -> Encoded:
        letters, _, offsets = expanded(self._rules)
        return Encoded(self._alphabet._heads.take(letters), offsets)

    @overload
    def __getitem__(self, where: slice) -> "Grammar": ...
    @overload
    def __getitem__(self, where: SupportsIndex) -> Any: ...
    def __getitem__(self, where: slice | SupportsIndex) -> Any:
        if not isinstance(where, slice):
            position = operator.index(where)
            if not -self.length <= position < self.length:
                raise IndexError(f"position {position} is outside a text of length {self.length}")
            position %= self.length
            return self._alphabet[factors_joined(self._rules, (position, position + 1))[-1].first]
        start, stop, step = where.indices(self.length)
        if step == 1:
            return self._with(factors_joined(self._rules, (start, stop)))
        if step != -1:
            raise InputError(f"a slice of a grammar has step 1 or -1, not {step}")
        part, builder = factors_joined(self._rules, (stop + 1, start + 1)), Builder()
        return self._with(builder.finish(builder.adopt(part, builder.letter, BACKWARDS)))

    def __reversed__(self) -> "Grammar":
        return self[::-1]

    def __add__(self, other: "Grammar | Runs") -> "Grammar":
        if not isinstance(other, Grammar | Runs):
            return NotImplemented
        both = joined(self, Grammar.encode(other))
        check_length(both.length)
        return both

    def __radd__(self, other: Runs) -> "Grammar":
        return Grammar.encode(other) + self if isinstance(other, Runs) else NotImplemented

    def __mul__(self, times: SupportsIndex) -> "Grammar":
        if not isinstance(times, SupportsIndex):
            return NotImplemented
        times, builder = max(operator.index(times), 0), Builder(self._rules)
        check_length(times * self.length)
        return self._with(builder.finish(builder.define([(len(self._rules) - 1, times)])))

    __rmul__ = __mul__
    __array_priority__ = 1  # Or a NumPy integer on the left would try to make an array of it.

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Grammar):
            return NotImplemented
        if (self.length, self.run_count) != (other.length, other.run_count):
            return False
        if self._alphabet._zones_differ(other._alphabet):
            return False
        from unbordered.grammars.answers import is_square

        return not self or is_square(joined(self, other)._rules, self._limits)

    def __hash__(self) -> int:
        return hash((self.length, self.run_count, self._outer_runs(_RUNS_IN_REPR, FORWARDS)))

    def __bool__(self) -> bool:
        return self.length > 0

    def __iter__(self) -> NoReturn:
        raise TypeError("Grammar is not iterable: use Runs.encode(grammar) or .decode()")

    def __str__(self) -> str:
        from unbordered.notation.rule_text import format_rules

        return format_rules(with_units(self._alphabet.symbols), self._rules)

    def __repr__(self) -> str:
        head = self._outer_runs(_RUNS_IN_REPR, FORWARDS)
        shown = f"{head} ..." if head.length < self.length else str(head)
        return f"<Grammar {shown} ({self.length} symbols in {self.run_count} runs)>"

    def __reduce__(self) -> tuple[Any, ...]:
        # For each rule but the empty one: the number of its parts and those, or 0 and its letter.
        numbers = []
        for rule in self._rules[1:]:
            numbers += [len(rule.parts), *(chain(*rule.parts) if rule.parts else [rule.first])]
        rules = np.array(numbers, "<i8").tobytes()
        return _unpickle, (_PICKLE_FORMAT, self._alphabet, rules, self._limits.runs)


def _made(alphabet: Runs, rules: Rules, limits: Limits) -> Grammar:
    grammar = Grammar.__new__(Grammar)
    grammar._alphabet, grammar._rules, grammar._limits = alphabet, rules, limits
    return grammar


def _different(symbols: Symbols) -> tuple[Runs, list[int]]:
    """An alphabet of these symbols, and the letter of each."""
    _, firsts, letters = np.unique(symbols.codes, return_index=True, return_inverse=True)
    offsets = np.arange(len(firsts) + 1, dtype=np.int64)
    return from_merged(symbols.take(firsts), offsets), letters.tolist()


def _of_runs(runs: Runs, limits: Limits) -> Grammar:
    (alphabet, letters), builder = _different(runs._heads), Builder()
    text = builder.define(zip(map(builder.letter, letters), runs.lengths.tolist(), strict=True))
    return _made(alphabet, builder.finish(text), limits)


def from_rules(symbols: Iterable[Hashable], rules: Rules, limits: Limits = _LIMITS) -> Grammar:
    """The text in which letter k stands for symbol k. A symbol may stand twice."""
    alphabet, letters = _different(as_symbols(symbols))
    builder = Builder()
    text = builder.adopt(rules, lambda code: builder.letter(letters[code]))
    return _made(alphabet, builder.finish(text), limits)


def parse_grammar(text: str, limits: Limits) -> Grammar:
    """`Grammar.parse`, within the given limits."""
    from unbordered.notation.rule_text import has_rules, parse_rules

    if has_rules(text):
        return from_rules(*parse_rules(text, limits), limits)
    found = parse_run_text(text, limits, keeps_groups=True)
    return found if isinstance(found, Grammar) else _of_runs(found, limits)


def parse_run_text(text: str, limits: Limits, keeps_groups: bool) -> Runs | Grammar:
    """Its runs; or a grammar, if it has groups and they are to be kept."""
    from unbordered.notation.parsing import parse_groups

    if keeps_groups and ")" in text:
        return from_rules(*parse_groups(text, limits), limits)
    return parse_runs(text, limits)


def _together(texts: Sequence[Grammar], *more: Symbols) -> tuple[Runs, Builder, list[int]]:
    """One alphabet and one builder, with the rule of each text and then of each further symbol."""
    alphabet, codes = _different(join(*(text._alphabet._heads for text in texts), *more))
    builder, rules = Builder(), []
    letters = map(builder.letter, codes)
    for text in texts:
        own = list(islice(letters, text._alphabet.run_count))
        rules.append(builder.adopt(text._rules, own.__getitem__))
    return alphabet, builder, [*rules, *letters]


def joined(one: Grammar, other: Grammar) -> Grammar:
    """One after the other, even if that is too long for any other use than its borders."""
    check_same_zones(one._alphabet, other._alphabet)
    alphabet, builder, texts = _together([one, other])
    return _made(alphabet, builder.finish(builder.define((x, 1) for x in texts)), one._limits)


def _unpickle(version: int, *fields: Any) -> Grammar:
    """Stored pickles name this function: it keeps its name, its module and every old format."""
    if version != _PICKLE_FORMAT:
        raise InputError(f"this Grammar was pickled in format {version}; upgrade unbordered")
    alphabet, stored, most_runs = fields
    numbers, builder, rules = iter(np.frombuffer(stored, "<i8").tolist()), Builder(), [EMPTY]
    for size in numbers:
        parts = [(rules[number], next(numbers)) for number in islice(numbers, size)]
        rules.append(builder.define(parts) if parts else builder.letter(next(numbers)))
    return _made(alphabet, builder.finish(rules[-1]), replace(_LIMITS, runs=most_runs))
