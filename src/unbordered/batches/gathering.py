"""Groups a stream of records into batches. They depend on the input alone, never on the workers."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple, TypeAlias

from unbordered.coding import as_symbols
from unbordered.errors import InputError
from unbordered.formats.packs import Pack
from unbordered.grammars.routes import price_in_runs
from unbordered.records import Record
from unbordered.runs import Runs, Text
from unbordered.runtime.memory import check_fits
from unbordered.structures.raw_text import codes_of
from unbordered.symbols import Symbols
from unbordered.texts import grammar_in, raw_arrays, unwrapped

Batch: TypeAlias = list[Record] | Pack

_RECORDS_IN_BATCH = 4096
_SIZE_OF_BATCH = 1 << 20  # symbols or runs
_COPY_BELOW = 1 << 27  # bytes


class Plan(NamedTuple):
    """How to solve each batch."""

    method: str
    count_runs: bool  # It costs a pass over each plain text; if not, `length` and `runs` may be 0.

    @property
    def large(self) -> int:
        """The size from which a record is solved alone, with all the threads and a progress bar."""
        return 1 << 12 if self.method in ("blocks", "scan") else 1 << 21


def as_records(texts: Iterator[Text | Record], copy_huge: bool) -> Iterator[Record]:
    """A caller's texts as records, with copies of buffers, since the caller may fill one again.

    Unless `copy_huge`, a huge buffer is not copied: solve it before asking for the next text.
    """
    for number, given in enumerate(texts):
        try:
            text = given if isinstance(given, str | bytes) else _storable(given)
            if isinstance(text, Symbols) and (copy_huge or not is_huge(text)):
                check_fits("a copy", text.codes.nbytes, "pass the texts as a list")
                text = text.recoded(text.codes.copy())
        except (InputError, TypeError) as error:
            raise type(error)(f"text {number}: {error}") from None
        yield Record("", text)


def _storable(given: Text | Record) -> Text:
    if (grammar := grammar_in(given)) is not None:
        return grammar
    text = unwrapped(given)
    return text if isinstance(text, str | bytes | Runs) else as_symbols(text)


def is_huge(text: Text) -> bool:
    """Whether this is a buffer that `as_records` may have left uncopied."""
    return type(text) is Symbols and text.codes.nbytes >= _COPY_BELOW


def _size(text: Text) -> int:
    if isinstance(text, str | bytes):
        return len(text)
    if (grammar := grammar_in(text)) is not None:
        return min(grammar.run_count, price_in_runs(grammar._rules))
    return len(codes_of(raw_arrays(text)))


def is_large(batch: Batch, plan: Plan) -> bool:
    """Whether the batch is one large record."""
    return isinstance(batch, list) and _size(batch[0].text) >= plan.large


def gather(items: Iterable[Record | Pack], plan: Plan) -> Iterator[Batch]:
    """The batches. If `items` raises, the records before the fault come out first."""
    batch: list[Record] = []
    total = 0
    try:
        for item in items:
            size = plan.large if isinstance(item, Pack) else _size(item.text)
            if batch and (
                size >= plan.large or total >= _SIZE_OF_BATCH or len(batch) == _RECORDS_IN_BATCH
            ):
                yield batch
                batch, total = [], 0
            if isinstance(item, Pack):
                yield item if plan.method == "auto" else list(item.records())
            elif size >= plan.large:
                yield [item]
            else:
                batch.append(item)
                total += size
    except Exception:
        if batch:
            yield batch
        raise
    if batch:
        yield batch
