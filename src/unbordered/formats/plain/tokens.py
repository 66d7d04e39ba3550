"""`tokens`: words or numbers, split on white space or commas; or a list in brackets."""

import re
from array import array
from collections.abc import Callable, Hashable, Iterator

import numpy as np

from unbordered.formats.cells import settled, table_symbol
from unbordered.formats.plain import printed_list
from unbordered.formats.preview import Preview
from unbordered.formats.source import Source
from unbordered.records import Record
from unbordered.runtime.arrays import frozen
from unbordered.symbols import Symbols

# Among words, # is a word like any other.
_COMMENTS = re.compile(rb"(?:#.*+\n)++(?=[-+.0-9eE\s,]++\Z)")
_OTHER_LINE = re.compile(rb"\n[^#]")


def read(source: Source) -> Iterator[Record]:
    """One record, of four bytes a token."""
    rows: dict[Hashable, int] = {}
    codes = array("I")
    meaning: Callable[[str], Hashable]
    if is_list := printed_list.is_list(Preview(source)):
        batches, meaning = printed_list.items(source), printed_list.symbol
    else:
        batches, meaning = _tokens(source), table_symbol
    for tokens in batches:
        known = {
            token: rows.setdefault(meaning(token), len(rows)) for token in dict.fromkeys(tokens)
        }
        codes.extend(map(known.__getitem__, tokens))
    numbers, symbols = np.asarray(codes), list(rows)
    if not is_list and (values := settled(symbols)) != symbols:
        rows = {}
        numbers = np.array([rows.setdefault(x, len(rows)) for x in values], np.uint32)[numbers]
    yield Record(source.name, Symbols(frozen(numbers), "objects", tuple(rows)))


def _without_comments(source: Source) -> Iterator[bytes]:
    """The pieces of the file. Leading lines with # are held until it is seen what follows them."""
    pieces, head = source.utf8(), bytearray()
    for piece in pieces:
        seen = max(len(head) - 1, 0)
        head += piece
        source.check_size(len(head))
        if not head.startswith(b"#") or _OTHER_LINE.search(head, seen):
            break
    if comments := _COMMENTS.match(head):
        source.notice("the comments before the numbers were skipped")
        del head[: comments.end()]
    if head:
        yield bytes(head)
    yield from pieces


def _tokens(source: Source) -> Iterator[list[str]]:
    unfinished: list[str] = []
    size = 0
    for piece in _without_comments(source):
        size += len(piece)
        source.check_size(size)
        text = piece.decode().replace(",", " ")
        last = "" if text[-1].isspace() else text.rsplit(None, 1)[-1]
        if len(last) < len(text):
            yield ("".join(unfinished) + text[: len(text) - len(last)]).split()
            unfinished = []
        unfinished.append(last)
    yield "".join(unfinished).split()
