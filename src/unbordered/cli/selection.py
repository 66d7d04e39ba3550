"""``--record`` and ``--region``: which records to answer, and which part of each."""

import re
from collections.abc import Callable, Iterable, Iterator

from unbordered.errors import InputError, quoted
from unbordered.formats.packs import Pack
from unbordered.records import Record
from unbordered.runs import Runs
from unbordered.texts import as_symbols

_NUMBER = r"[0-9][0-9,]{0,25}"
_REGION = re.compile(rf"(?:(?P<name>.*):)?(?P<start>{_NUMBER})(?:-(?P<end>{_NUMBER})?)?", re.DOTALL)
_NAMES_SHOWN = 5


class Selection:
    """A region is written as samtools has it: from 1, with both ends included."""

    def __init__(
        self, record: str | None, region: str | None, notice: Callable[[str], None]
    ) -> None:
        self._name, self._notice = record, notice
        self._start, self._stop = 0, None
        # A record's own name may look like a region. Then it is meant whole.
        self._whole_name = region if record is None else None
        self._others: dict[str, None] = {}
        self._found = False
        if region is None:
            return
        parts = _REGION.fullmatch(region)
        if parts and (parts["name"] is not None or "-" in region):
            name = parts["name"]
            self._start = int(parts["start"].replace(",", "")) - 1
            self._stop = int(parts["end"].replace(",", "")) if parts["end"] else None
        else:
            name = region
        if self._start < 0 or (self._stop is not None and self._stop <= self._start):
            raise InputError(
                f"the region {quoted(region)} must count from 1, and not end before it starts"
            )
        if None not in (record, name) and record != name:
            raise InputError("--record and --region name different records")
        self._name = record if name is None else name

    def origin(self, name: str) -> int:
        """The position in a record at which its selected part starts."""
        return 0 if name == self._whole_name else self._start

    def _wants(self, name: str) -> bool:
        if self._name in (None, name) or name == self._whole_name:
            return True
        if len(self._others) <= _NAMES_SHOWN:
            self._others[name] = None
        return False

    def apply(self, items: Iterable[Record | Pack]) -> Iterator[Record | Pack]:
        """The selected part of each selected record."""
        if self._name is None and self._whole_name is None:
            yield from items
            return
        for item in items:
            if not isinstance(item, Pack) or any(map(self._wants, item.labels())):
                records = item.records() if isinstance(item, Pack) else [item]
                yield from (self._part(each) for each in records if self._wants(each.name))

    def _part(self, record: Record) -> Record:
        self._found = True
        if record.name == self._whole_name or (self._start, self._stop) == (0, None):
            return record
        text = record.text if isinstance(record.text, Runs) else as_symbols(record.text)
        length = text.length if isinstance(text, Runs) else len(text.codes)
        has = f"{quoted(record.name)} has {length:,} symbols"
        if self._start >= length:
            raise InputError(f"the region starts at {self._start + 1:,}, but {has}")
        if self._stop is not None and self._stop > length:
            self._notice(f"{has}, so the region ends there")
        where = slice(self._start, min(self._stop or length, length))
        return Record(record.name, text[where] if isinstance(text, Runs) else text.take(where))

    def check_found(self) -> None:
        """Refuse a name that no input had."""
        if self._name is not None and not self._found:
            names = ", ".join([*map(quoted, self._others)][:_NAMES_SHOWN]) or "none"
            more = " and more" * (len(self._others) > _NAMES_SHOWN)
            raise InputError(
                f"there is no record named {quoted(self._name)}; the records are {names}{more}"
            )
