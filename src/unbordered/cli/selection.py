"""``--record`` and ``--region``: which records to answer, and which parts of each."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from unbordered.cli.regions import Region, parse_region
from unbordered.coding import as_symbols
from unbordered.errors import InputError, quoted
from unbordered.formats.packs import Pack, single_records
from unbordered.formats.wording import counted
from unbordered.grammar import Grammar
from unbordered.records import Record
from unbordered.runs import Runs
from unbordered.symbols import Symbols

_NAMES_SHOWN = 5


class _AmbiguousError(InputError):
    """A region can mean two records."""


class _Part(Record):
    """A part of a record, under the record's name."""

    origin: int


def is_part(record: Record) -> bool:
    """Whether a region has cut it out of a record."""
    return isinstance(record, _Part)


def origin_of(record: Record) -> int:
    """Where the text being answered starts in its whole record. Add it to every position shown."""
    return record.origin if isinstance(record, _Part) else 0


@dataclass
class _Tally:
    """Some records: how many, and the name and length of the first."""

    count: int = 0
    first: str = ""

    def add(self, name: str, length: int) -> None:
        self.count += 1
        self.first = self.first or f"{quoted(name)} has {counted(length, 'symbol')}"


class _Request:
    """One region, and what has come of it."""

    def __init__(self, region: Region) -> None:
        self.region = region
        self.met_whole = False  # A record is named just as the region is written.
        self.answered = 0  # The other records that gave a part.
        self.too_short = _Tally()  # Those that end before the region starts.
        self.cut = _Tally()  # Those that end inside it.

    def part_of(self, record: Record) -> Record | None:
        """What the region takes of a record that it names, if anything."""
        written, _, start, stop = self.region
        if record.name == written:
            self.met_whole = True
            return record
        if not self.region.is_valid:
            return None
        if (start, stop) == (0, None):
            self.answered += 1
            return record
        text = record.text if isinstance(record.text, Runs | Grammar) else as_symbols(record.text)
        length = len(text.codes) if isinstance(text, Symbols) else text.length
        if start >= length:
            self.too_short.add(record.name, length)
            return None
        if stop is not None and stop > length:
            self.cut.add(record.name, length)
        where = slice(start, min(stop or length, length))
        # A copy lets the rest of the record go, while the part is held.
        cut = text.recoded(text.codes[where].copy()) if isinstance(text, Symbols) else text[where]
        part = _Part(record.name, cut)
        part.origin = start
        self.answered += 1
        return part

    @property
    def found(self) -> bool:
        """Whether it has given anything to answer."""
        return self.met_whole or self.answered > 0

    def refuse_if_ambiguous(self) -> None:
        """Refuse once it has met both a record of its whole name, and one that it cuts."""
        written, name, _, _ = self.region
        if self.met_whole and (self.answered or self.too_short.count):
            part = f"{{{name or 'NAME'}}}:{written.rpartition(':')[2]}"
            raise _AmbiguousError(
                f"the region {quoted(written)} is ambiguous, since it is also a record's name; "
                f"write {{{written}}} for that record, or {part} for the part"
            )

    def notices(self) -> Iterator[str]:
        """What was not quite as asked."""
        region = f"the region {quoted(self.region.written)}"
        if self.found and self.too_short.count:
            skipped = counted(self.too_short.count, "record")
            yield f"skipped {skipped} too short for {region}: {self.too_short.first}"
        if self.cut.count == 1:
            yield f"{self.cut.first}, so {region} ends there"
        elif self.cut.count:
            yield f"{self.cut.count:,} records end inside {region}: {self.cut.first}"


def _regions(records: list[str], written: list[str]) -> list[Region]:
    """All that is asked for. A record is meant whole unless a region applies to it."""
    regions = []
    for region in map(parse_region, written):
        if region.name is None and records:
            regions += [parse_region(f"{{{name}}}:{region.written}") for name in records]
        else:
            regions.append(region)
    named = {region.name for region in regions if region.is_valid} | set(written)
    regions += [Region(name, name) for name in records if name not in named]
    return list(dict.fromkeys(regions))


class Selection:
    """Records come in the order of their files, and the parts of one in the order of the flags."""

    def __init__(self, records: list[str], regions: list[str]) -> None:
        self._requests = [_Request(region) for region in _regions(records, regions)]
        self._by_name: dict[str | None, list[int]] = defaultdict(list)  # -> indices of requests
        for index, request in enumerate(self._requests):
            for name in {request.region.name, request.region.written}:
                self._by_name[name].append(index)
        self._first_names: dict[str, None] = {}

    def __len__(self) -> int:
        return len(self._requests)

    def apply(self, items: Iterable[Record | Pack]) -> Iterator[Record | Pack]:
        """The selected parts of the selected records. `origin_of` tells where each starts."""
        if not self._requests:
            yield from items
        elif not any(request.region.could_be_name for request in self._requests):
            yield from self._parts(items)
        else:
            held: list[Record] = []  # A later record may yet show a region to be ambiguous.
            try:
                held.extend(self._parts(items))
            except InputError as fault:
                yield from () if isinstance(fault, _AmbiguousError) else held
                raise
            yield from held

    def _parts(self, items: Iterable[Record | Pack]) -> Iterator[Record]:
        for item in items:
            if isinstance(item, Pack) and not any(map(self._requests_for, item.labels())):
                continue
            for record in single_records([item]):
                for request in self._requests_for(record.name):
                    part = request.part_of(record)
                    request.refuse_if_ambiguous()
                    if part:
                        yield part

    def _requests_for(self, name: str) -> list[_Request]:
        if len(self._first_names) <= _NAMES_SHOWN:
            self._first_names[name] = None
        if name not in self._by_name and None not in self._by_name:
            return []
        indices = {*self._by_name.get(name, ()), *self._by_name.get(None, ())}
        return [self._requests[index] for index in sorted(indices)]

    @property
    def found_any(self) -> bool:
        """Whether some record or region that was asked for has been met."""
        return any(request.found for request in self._requests)

    def notices(self) -> list[str]:
        """What was answered, but not quite as asked."""
        return [notice for request in self._requests for notice in request.notices()]

    def misuse(self) -> str | None:
        """The complaint about a region that is neither a valid range nor a record's name."""
        for request in self._requests:
            if not (request.region.is_valid or request.met_whole):
                written = quoted(request.region.written)
                return f"the region {written} must count from 1, and not end before it starts"
        return None

    def faults(self) -> list[str]:
        """What was asked for and is in no input."""
        faults = (self._fault(request) for request in self._requests if not request.found)
        return list(dict.fromkeys(faults))

    def _fault(self, request: _Request) -> str:
        written, name, start, _ = request.region
        if request.too_short.count:
            too_short = request.too_short.first
            return f"the region {quoted(written)} starts at {start + 1:,}, but {too_short}"
        if name is None:
            return f"there is no record for the region {quoted(written)}"
        names = ", ".join([*map(quoted, self._first_names)][:_NAMES_SHOWN]) or "none"
        more = " and more" * (len(self._first_names) > _NAMES_SHOWN)
        return f"there is no record named {quoted(name)}; the records are {names}{more}"
