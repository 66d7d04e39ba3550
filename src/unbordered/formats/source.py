"""An input's bytes, decompressed; and its text, decoded. Every reader gets both from here."""

import codecs
import io
import json
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from itertools import chain
from typing import IO, Any

import numpy as np

from unbordered.errors import InputError, at_place
from unbordered.formats.compression import compression_of, decompressed
from unbordered.formats.long_counts import DIGITS, ends_in_count
from unbordered.formats.options import Options, reader_of
from unbordered.limits import Limits, check_limit
from unbordered.runtime.memory import check_fits

CHUNK = 1 << 20

_COPIES = 2  # Of what it holds, a reader makes about so many.
_LONG_NUMBER = 1 << 18  # bytes; a shorter one is left for its reader to refuse.
_ROWS_WITH_COUNTS = "table", "uniq", "bedgraph"


class Source:
    """One input, to be read once.

    Attributes
    ----------
    name : str
        What to call it in records.
    path : str or None
        Its path, if it is an uncompressed file that can be opened again.
    head : bytes
        Its first CHUNK bytes, decompressed.
    format : str or None
        Its format, once that is known.
    keeps_stray_bytes : bool
        Whether bytes that are not valid UTF-8 are let through; `lines` gives them as surrogates.
        A reader that uses only part of the text sets this, and checks that part itself.
    """

    def __init__(
        self, stream: IO[bytes], name: str, path: str | None, options: Options, stack: ExitStack
    ) -> None:
        self.name, self.path, self.options = name, path, options
        self._stream, self._compression = stream, ""
        self.head = self._read()
        self.format = options.format
        self.keeps_stray_bytes = False
        self._lines = 0  # that `utf8` has given whole
        if compression := compression_of(self.head):
            self._stream = decompressed(self.head, stream, stack)
            self.path, self._compression = None, compression
            self.head = self._read()

    def notice(self, message: str) -> None:
        """Tell the user something that is no fault."""
        self.options.notice(f"{self.name}: {message}")

    def report(self, message: str) -> None:
        """Tell the user of the command how this was read. Unlike a notice, it implies no doubt."""
        if self.options.report:
            self.options.report(f"{self.name}: {message}")

    def check_size(self, size: int) -> None:
        """Refuse to hold `size` bytes if they pass the limit or the memory."""
        check_limit(self.options.limits, "size", size)
        check_fits("this record", _COPIES * size, "split it, or use a run-length format")

    def _read(self) -> bytes:
        data = b""
        try:
            # A terminal's end of input comes once only, so a buffered read is not repeated.
            while len(data) < CHUNK and (more := self._stream.read(CHUNK - len(data))):
                data += more
                if isinstance(self._stream, io.BufferedIOBase):
                    break
        except MemoryError:
            raise
        except Exception as error:  # Each decompressor has exceptions of its own.
            if not self._compression:
                raise
            raise InputError(
                f"the {self._compression} data is truncated or damaged ({error})"
            ) from None
        return data

    def chunks(self) -> Iterator[bytes]:
        """The bytes."""
        chunk = self.head
        while chunk:
            yield chunk
            chunk = self._read() if len(chunk) == CHUNK else b""

    def encoding(self) -> str:
        """The encoding: the one that a byte-order mark shows, or the one given, or UTF-8."""
        given, shown = self.options.encoding, json.detect_encoding(self.head)
        has_mark = shown in ("utf-8-sig", "utf-16", "utf-32")
        if given and not (has_mark and given.startswith("utf")):
            return given
        if not has_mark and shown != "utf-8":
            raise InputError(
                f"this starts with a zero byte, as binary data does, or {shown} without a "
                f"byte-order mark; use --input bytes, --encoding {shown} or --encoding utf-8"
            )
        return shown

    def utf8(self) -> Iterator[bytes]:
        """The text as valid UTF-8, in non-empty pieces of whole characters. Lines end with LF."""
        try:
            for text in self._decoded(self.chunks(), lone_cr_ends_line=True):
                piece = text.encode(errors=self._errors())
                self._lines += int(np.count_nonzero(np.frombuffer(piece, np.uint8) == ord("\n")))
                yield piece
        except UnicodeError as error:
            raise self._undecodable(error, self._lines) from None

    def text(self, lone_cr_ends_line: bool) -> str:
        """The whole text, with CRLF as LF, less one final line end."""
        pieces, size = [""], 0
        try:
            for piece in self._decoded(self.limited(self.chunks()), lone_cr_ends_line):
                self.check_size(size := size + len(piece))
                pieces.append(piece.replace("\r\n", "\n") if "\r" in piece else piece)
        except UnicodeError as error:
            raise self._undecodable(error, sum(piece.count("\n") for piece in pieces)) from None
        pieces[-1] = pieces[-1].removesuffix("\n")
        return "".join(pieces)

    def _decoded(self, chunks: Iterator[bytes], lone_cr_ends_line: bool) -> Iterator[str]:
        characters = codecs.getincrementaldecoder(self.encoding())(self._errors())
        decoder = io.IncrementalNewlineDecoder(characters, translate=lone_cr_ends_line)
        return filter(None, (decoder.decode(x, final=not x) for x in chain(chunks, [b""])))

    def _errors(self) -> str:
        is_lenient = self.keeps_stray_bytes and self.encoding().startswith("utf-8")
        return "surrogateescape" if is_lenient else "strict"

    def _undecodable(self, error: UnicodeError, lines: int) -> InputError:
        """The fault in a chunk that comes after so many line ends."""
        if isinstance(error, UnicodeDecodeError):
            encoding = error.encoding if error.encoding.startswith("utf-") else "latin-1"
            lines += error.object[: error.start].decode(encoding, "replace").count("\n")
        return InputError(
            f"line {lines + 1}: this is not valid {self.encoding()}; name the encoding with "
            "--encoding, or use --input bytes"
        )

    def whole(self, pieces: Iterator[bytes]) -> bytearray:
        """The pieces joined, within the limit on size."""
        data = bytearray()
        for _ in self.kept_in(data, pieces):
            pass
        return data

    def kept_in(self, data: bytearray, pieces: Iterator[bytes]) -> Iterator[bytes]:
        """The pieces. Each is added to `data` as it is read, within the limit on size."""
        for piece in pieces:
            self.check_size(len(data) + len(piece))
            data += piece
            yield piece

    def limited(self, pieces: Iterator[bytes]) -> Iterator[bytes]:
        """The pieces of one record that is not held whole, within the limit on size."""
        size = 0
        for piece in pieces:
            size += len(piece)
            check_limit(self.options.limits, "size", size)
            yield piece

    def with_counts_limited(
        self, pieces: Iterator[bytes], is_long_count: Callable[[], bool], figures: bytes = DIGITS
    ) -> Iterator[bytes]:
        """The pieces of `utf8`, but a count that passes the limit on digits is not read to its end.

        When those taken so far end in very many `figures`, `is_long_count` tells if that is one.
        """
        limits = self.options.limits
        trailing, tolerated = 0, max(_LONG_NUMBER, limits.digits)
        for piece in pieces:
            yield piece
            rest = length_without(piece, figures)
            trailing = len(piece) - rest if rest else trailing + len(piece)
            if trailing <= tolerated:
                continue
            try:
                if is_long_count():
                    check_limit(limits, "digits", trailing)
            except InputError as error:
                raise at_place(f"line {self._lines + 1}", error) from None
            tolerated = 2 * trailing  # So it is asked only a few times.

    def blocks(self) -> Iterator[bytes]:
        """The text as UTF-8, in blocks of whole lines that each end with LF."""
        pending: list[bytes] = []
        size, first, block = 0, b"", b""

        def is_long_count() -> bool:
            above = [first] if block is first else [first, block]
            return ends_in_count(above, b"".join(pending), self.options, self._try_reading)

        pieces = self.utf8()
        if self.format in _ROWS_WITH_COUNTS:
            pieces = self.with_counts_limited(pieces, is_long_count)
        for piece in pieces:
            end = piece.rfind(b"\n") + 1
            self.check_size(size + (piece.find(b"\n") if end else len(piece)))
            if end:
                block = b"".join([*pending, memoryview(piece)[:end]])
                pending, size, first = [], 0, first or block
                yield block
            pending.append(piece[end:])
            size += len(piece) - end
        if size:
            yield b"".join([*pending, b"\n"])

    def _try_reading(self, data: bytes) -> None:
        """Read other data in silence, as this is read."""
        silent = {"encoding": "utf-8", "notice": lambda _: None, "report": None, "footer": 0}
        # With no format, the trial starts no trial of its own.
        options = self.options._replace(format=None, **silent)  # type: ignore[arg-type]
        trial = Source(io.BytesIO(data), self.name, None, options, ExitStack())
        list(reader_of(str(self.format)).read(trial))

    def lines(self) -> Iterator[tuple[int, str]]:
        """Each line's number, from 1, and its text."""
        texts = (block.decode(errors="surrogateescape") for block in self.blocks())
        lines = (line for text in texts for line in text.split("\n")[:-1])
        return enumerate(lines, 1)


def length_without(data: bytes, ending: bytes) -> int:
    """`len(data.rstrip(ending))`, mostly without copying the data."""
    start = max(len(data) - 256, 0)
    kept = len(data[start:].rstrip(ending))
    return start + kept if kept else len(data.rstrip(ending))


def source_of(text: str, limits: Limits, **options: Any) -> Source:
    """A silent source for trying a reading."""
    plain = Options(None, "utf-8", False, None, None, limits, lambda _: None)
    stream = io.BytesIO(text.encode(errors="replace"))
    return Source(stream, "", None, plain._replace(**options), ExitStack())
