"""What can be seen of an input before it is read: its name, and the start of its text."""

import codecs
import io
import re
from functools import cached_property
from itertools import filterfalse, islice

from unbordered.formats.comments import LEADING_REMARKS, is_remark
from unbordered.formats.options import suffix_of
from unbordered.formats.source import Source

_SIZE = 1 << 16  # characters below the remarks
_LINES = 200


class Preview:
    """Nothing is decoded until it is asked for, since the input may be binary."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.suffix = suffix_of(source.name)

    @cached_property
    def _head(self) -> str:
        """Bad encoding is left for the readers to report."""
        decoder = codecs.getincrementaldecoder(self.source.encoding())("replace")
        try:
            return io.IncrementalNewlineDecoder(decoder, translate=True).decode(self.source.head)
        except UnicodeError:
            return ""

    @cached_property
    def text(self) -> str:
        """Any remarks at the start, and some more, cut at white space."""
        remarks = re.match(LEADING_REMARKS, self._head)
        start = remarks.end() if remarks else 0
        rest = self._head[start : start + _SIZE]
        if len(self._head) > start + _SIZE:
            has_lines = rest.count("\n") > 3
            cut = rest.rfind("\n") if has_lines else max(rest.rfind(" "), rest.rfind(","))
            rest = rest[:cut] if cut > _SIZE // 8 else rest
        return self._head[:start] + rest

    @property
    def is_cut(self) -> bool:
        """Whether the input goes on beyond `text`."""
        return len(self.text) < len(self._head)

    @property
    def is_long(self) -> bool:
        """Whether what is missing from `text` may well come later."""
        return len(self.text) > _SIZE // 8

    @cached_property
    def lines(self) -> list[str]:
        """The lines of `text` that are not blank, and not of a footer."""
        lines, footer = self.text.rstrip("\n").split("\n"), self.source.options.footer
        if footer and not self.is_cut:
            del lines[-footer:]
        return [line for line in lines if line.strip()]

    @cached_property
    def content(self) -> list[str]:
        """The first of those that are no remarks."""
        return list(islice(filterfalse(is_remark, self.lines), _LINES))

    @cached_property
    def data(self) -> list[str]:
        """The same without FASTA's old comments, which start with a semicolon."""
        return [line for line in self.content if not line.startswith(";")]
