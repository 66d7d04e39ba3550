"""`Runs`: a run-length encoded text."""

import functools
import operator
from collections.abc import Callable, Hashable, Iterable, Iterator
from typing import Any, NoReturn, ParamSpec, SupportsIndex, TypeAlias, overload

import numpy as np

from unbordered.coding import as_encoded, as_symbols, merged, without_name
from unbordered.errors import InputError
from unbordered.limits import FixedLimits, Limits
from unbordered.notation.lengths import check_size
from unbordered.runtime.arrays import Array, Int64Array, frozen
from unbordered.runtime.memory import check_fits
from unbordered.structures.encoding import run_at, run_offsets
from unbordered.symbols import Kind, Symbols, identity, join, same, zone_of
from unbordered.times import with_units

P = ParamSpec("P")

#: Format 2 is for texts with times. In format 1, those of an Arrow column had lost their zone.
_PICKLE_FORMATS = 1, 2
_RUNS_IN_REPR = 12
_PARSE_LIMITS = FixedLimits(
    advice='for more, save the text and use read(path, "runs", limits=Limits({name}=...))'
)
_REPEAT_LIMITS = FixedLimits(advice="repeat it fewer times, or repeat Grammar.encode(runs)")


def _with_advice(init: Callable[P, None]) -> Callable[P, None]:
    """Python's own error for `Runs("aab")` would only count the arguments."""

    @functools.wraps(init)
    def checked(*arguments: P.args, **named: P.kwargs) -> None:
        if len(arguments) > 1:
            raise TypeError(
                'write Runs.encode("aab") for a text, Runs.parse("a^2 b") for run text, or '
                'Runs(symbols="ab", lengths=[2, 1])'
            )
        init(*arguments, **named)

    return checked


class Runs:
    """An immutable text of up to 2^63 - 1 symbols, held as runs.

    Empty runs are dropped and equal neighbours are merged. Indexing and slicing go by position,
    `[::-1]` reverses, `+` concatenates and `*` repeats. Everything but `decode` takes time linear
    in the runs, or less.

    Parameters
    ----------
    symbols : sequence of hashables
        The symbol of each run.
    lengths : sequence of integers
        The length of each run, 0 or more.
    """

    __slots__ = ("_heads", "_lengths", "_may_be_utc", "_offsets")

    _heads: Symbols  # run -> its symbol
    _lengths: Int64Array  # run -> its length
    _offsets: Int64Array  # run -> its first position; m -> n
    _may_be_utc: bool  # whether times with no zone may have had one before they were pickled

    @_with_advice
    def __init__(self, *, symbols: Iterable[Hashable], lengths: Iterable[Any]) -> None:
        self._fill(*merged(symbols, lengths))

    def _fill(self, heads: Symbols, offsets: Int64Array) -> "Runs":
        self._heads, self._may_be_utc = heads, False
        self._offsets = frozen(offsets)
        self._lengths = frozen(offsets[1:] - offsets[:-1])
        return self

    @classmethod
    def encode(cls, text: "Text") -> "Runs":
        """Encode a str, bytes, an array or any sequence of hashables. O(n).

        A record, a `Grammar`, a COCO mask or a run-end encoded Arrow array gives its runs, in O(m).
        """
        text = without_name(text)
        if isinstance(text, Runs):
            return text
        if encoded := as_encoded(text):
            return from_merged(*encoded)
        symbols = as_symbols(text)
        offsets = run_offsets(symbols.codes)
        return cls.__new__(cls)._fill(symbols.take(offsets[:-1]), offsets)

    @classmethod
    def from_pairs(cls, pairs: Iterable[tuple[Hashable, Any]]) -> "Runs":
        """Build from (symbol, length) pairs."""
        symbols, lengths = [], []
        for run, pair in enumerate(pairs):
            try:
                symbol, length = pair
            except (TypeError, ValueError):
                raise InputError(f"run {run}: not a (symbol, length) pair") from None
            symbols.append(symbol)
            lengths.append(length)
        return cls(symbols=symbols, lengths=lengths)

    @classmethod
    def parse(cls, text: str) -> "Runs":
        """Read run text such as ``a^3 b^2 c`` or ``(ab)^3 c``."""
        if not isinstance(text, str):
            raise TypeError(f"run text must be a str, not {type(text).__name__}")
        runs = parse_runs(text, _PARSE_LIMITS)
        return cls.__new__(cls)._fill(runs._heads, runs._offsets)

    @property
    def symbols(self) -> Array:
        """The symbol of each run, as a read-only array: of numbers, or else of objects."""
        return frozen(self._heads.values())

    @property
    def lengths(self) -> Int64Array:
        """The length of each run, as a read-only int64 array."""
        return self._lengths

    @property
    def length(self) -> int:
        """n, the number of symbols."""
        return int(self._offsets[-1])

    @property
    def run_count(self) -> int:
        """m, the number of runs."""
        return len(self._lengths)

    def pairs(self) -> Iterator[tuple[Any, int]]:
        """The (symbol, length) of each run."""
        return zip(with_units(self.symbols), self._lengths.tolist(), strict=True)

    def decode(self) -> Any:
        """The expanded text: a str of characters, bytes, an array of numbers, or else a list.

        Raises `InputError` if it cannot fit in memory. O(n).
        """
        codes = self._heads.codes
        width = {"array": codes.itemsize, "instants": 80, "objects": 20}.get(
            self._heads.kind, 2 * codes.itemsize
        )
        check_fits(f"decoding {self.length:,} symbols", self.length * width, "decode a slice")
        return self._heads.recoded(np.repeat(codes, self._lengths)).restore()

    @overload
    def __getitem__(self, where: slice) -> "Runs": ...
    @overload
    def __getitem__(self, where: SupportsIndex) -> Any: ...
    def __getitem__(self, where: slice | SupportsIndex) -> Any:
        if not isinstance(where, slice):
            position = operator.index(where)
            if not -self.length <= position < self.length:
                raise IndexError(f"position {position} is outside a text of length {self.length}")
            position %= self.length
            return with_units(self._between(position, position + 1).symbols)[0]
        start, stop, step = where.indices(self.length)
        if step == 1:
            return self._between(start, stop)
        if step != -1:
            raise InputError(f"a slice of runs has step 1 or -1, not {step}")
        part = self._between(stop + 1, start + 1)
        offsets = part.length - part._offsets[::-1]
        return from_merged(part._heads.take(slice(None, None, -1)), offsets)

    def _between(self, start: int, stop: int) -> "Runs":
        if start >= stop:
            return from_merged(self._heads.take(slice(0)), np.zeros(1, np.int64))
        first, last = int(run_at(self._offsets, start)), int(run_at(self._offsets, stop - 1))
        offsets = self._offsets[first : last + 2] - start
        offsets[0], offsets[-1] = 0, stop - start
        return from_merged(self._heads.take(slice(first, last + 1)), offsets)

    def __reversed__(self) -> "Runs":
        return self[::-1]

    def __add__(self, other: "Runs") -> "Runs":
        if not isinstance(other, Runs):
            return NotImplemented
        check_same_zones(self, other)
        lengths = np.concatenate([self._lengths, other._lengths])
        return Runs(symbols=join(self._heads, other._heads), lengths=lengths)

    def __mul__(self, times: SupportsIndex) -> "Runs":
        if not isinstance(times, SupportsIndex):
            return NotImplemented
        times, codes = max(operator.index(times), 0), self._heads.codes
        joins = max(times - 1, 0) * (len(codes) > 0 and int(codes[0]) == int(codes[-1]))
        check_size(times * self.length, times * self.run_count - joins, _REPEAT_LIMITS)
        if not times or not self:
            return self[:0]
        if self.run_count == 1:
            return from_merged(self._heads, self._offsets * times)
        heads = self._heads.recoded(np.tile(codes, times))
        return Runs(symbols=heads, lengths=np.tile(self._lengths, times))

    __rmul__ = __mul__
    __array_priority__ = 1  # Or a NumPy integer on the left would try to make an array of it.

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Runs):
            return NotImplemented
        if not np.array_equal(self._lengths, other._lengths):
            return False
        return same(self._heads, other._heads) and not self._zones_differ(other)

    def _zones_differ(self, other: "Runs") -> bool:
        zone = known_zone(self)
        return zone is not None and known_zone(other) == (not zone)

    def __hash__(self) -> int:
        heads = self._heads
        are_integers = heads.kind == "array" and heads.table.kind in "biu"
        are_exact = are_integers or heads.kind in ("str", "bytes")
        return hash((self._lengths.tobytes(), *(heads if are_exact else map(identity, heads))))

    def __bool__(self) -> bool:
        return self.run_count > 0

    def __iter__(self) -> NoReturn:
        raise TypeError("Runs is not iterable: use .pairs() for runs or .decode() for symbols")

    def __str__(self) -> str:
        from unbordered.notation.writing import format_runs

        return format_runs(self.pairs())

    def __repr__(self) -> str:
        if self.run_count > _RUNS_IN_REPR:
            head = self[: int(self._offsets[_RUNS_IN_REPR])]
            return f"<Runs {head} ... ({self.length} symbols in {self.run_count} runs)>"
        if self and all(isinstance(x, str) and len(x) == 1 and x.isalpha() for x in self._heads):
            return f"Runs.parse({str(self)!r})"
        # `pairs` would show a time that Python cannot hold as a bare integer.
        pairs = list(zip(self._heads, self._lengths.tolist(), strict=True))
        return f"Runs.from_pairs({pairs})"

    def __reduce__(self) -> tuple[Any, ...]:
        # Plain bytes, so that a pickle does not depend on the version of NumPy.
        codes, kind, table = self._heads.codes, self._heads.kind, self._heads.table
        return _unpickle, (
            1 if known_zone(self) is None and kind != "instants" else 2,
            kind,
            table.str if isinstance(table, np.dtype) else table,
            codes.dtype.str,
            codes.tobytes(),
            self._lengths.astype("<i8").tobytes(),
        )


#: What a function accepts as a text: a `Runs`, or anything that `Runs.encode` takes.
Text: TypeAlias = Runs | Iterable[Hashable]


def from_merged(heads: Symbols, offsets: Int64Array) -> Runs:
    """Runs known to be non-empty and to differ from their neighbours. Nothing is copied."""
    return Runs.__new__(Runs)._fill(heads, offsets)


def known_zone(runs: Runs) -> bool | None:
    """Whether its times have a zone. None if it has no times or both sorts, or it is unknown."""
    zone = zone_of(runs._heads)
    return None if runs._may_be_utc and not zone else zone


def check_same_zones(one: Runs, other: Runs) -> None:
    """Refuse to join times that have a zone with times that have none."""
    if one._zones_differ(other):
        raise InputError(
            "the times of one text have a zone but the other's have none; give each its zone, "
            "as with pandas.Timestamp(time, tz=...) or time.replace(tzinfo=...)"
        )


def parse_runs(text: str, limits: Limits) -> Runs:
    """`Runs.parse`, within the given limits."""
    from unbordered.notation.parsing import parse

    symbols, rows, lengths = parse(text, limits)
    return Runs(symbols=as_symbols(symbols).take(rows), lengths=lengths)


def _unpickle(version: int, *fields: Any) -> Runs:
    """Stored pickles name this function: it keeps its name, its module and every old format."""
    if version not in _PICKLE_FORMATS:
        raise InputError(f"this Runs was pickled in format {version}; upgrade unbordered")
    kind: Kind
    kind, table, code_type, codes, lengths = fields
    if kind in ("array", "instants"):
        table = np.dtype(table)
    heads = Symbols(np.frombuffer(codes, code_type), kind, table)
    runs = Runs(symbols=heads, lengths=np.frombuffer(lengths, "<i8"))
    runs._may_be_utc = version == 1
    return runs
