"""An input's bytes, decompressed; and its text, decoded. Every reader gets both from here."""

import codecs
import io
from collections.abc import Iterator
from contextlib import ExitStack
from typing import IO

import numpy as np

from unbordered.errors import InputError
from unbordered.formats.compression import compression_of, decompressed
from unbordered.formats.options import Options
from unbordered.limits import check_limit
from unbordered.runtime.memory import check_fits

CHUNK = 1 << 20

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_COPIES = 2  # Of what it holds, a reader makes about so many.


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
        if compression := compression_of(self.head):
            self._stream = decompressed(self.head, stream, stack, self.notice)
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
        given = self.options.encoding
        for mark, encoding in _MARKS:
            if self.head.startswith(mark) and (given is None or given.startswith("utf")):
                return encoding
        zeros = sorted(self.head[side:4096:2].count(0) for side in (0, 1))
        if given is None and zeros[1] > max(4 * zeros[0], len(self.head[:4096]) // 4):
            raise InputError(
                "this is binary, or UTF-16 without a byte-order mark; use --encoding utf-16-le "
                "or utf-16-be, or --input bytes"
            )
        return given or "utf-8"

    def utf8(self, lone_cr_ends_line: bool = True) -> Iterator[bytes]:
        """The text as valid UTF-8, in non-empty pieces of whole characters, with CRLF as LF."""
        held = b""
        for piece in self._transcoded():
            piece, held = held + piece, b""
            if b"\r" in piece:
                if piece.endswith(b"\r"):
                    piece, held = piece[:-1], b"\r"
                piece = piece.replace(b"\r\n", b"\n")
                piece = piece.replace(b"\r", b"\n") if lone_cr_ends_line else piece
            if piece:
                yield piece
        if held:
            yield b"\n" if lone_cr_ends_line else held

    def _transcoded(self) -> Iterator[bytes]:
        encoding = self.encoding()
        lenient = self.keeps_stray_bytes and encoding.startswith("utf-8")
        errors = "surrogateescape" if lenient else "strict"
        decoder, line = codecs.getincrementaldecoder(encoding)(errors), 1
        try:
            for chunk in self.chunks():
                if not (encoding == "utf-8" and chunk.isascii() and not decoder.getstate()[0]):
                    chunk = decoder.decode(chunk).encode(errors=errors)
                line += count_lines(chunk)
                yield chunk
            yield decoder.decode(b"", final=True).encode(errors=errors)
        except UnicodeError as error:
            if isinstance(error, UnicodeDecodeError):
                line += error.object[: error.start].count(b"\n")
            raise InputError(
                f"line {line}: this is not valid {encoding}; name the encoding with --encoding, "
                "or use --input bytes"
            ) from None

    def whole(self, pieces: Iterator[bytes]) -> bytearray:
        """The pieces joined, within the limit on size."""
        data = bytearray()
        for piece in pieces:
            self.check_size(len(data) + len(piece))
            data += piece
        return data

    def blocks(self) -> Iterator[bytes]:
        """The text as UTF-8, in blocks of whole lines that each end with LF."""
        pending: list[bytes] = []
        size = 0
        for piece in self.utf8():
            end = piece.rfind(b"\n") + 1
            self.check_size(size + (piece.find(b"\n") if end else len(piece)))
            if end:
                block = b"".join([*pending, memoryview(piece)[:end]])
                pending, size = [], 0
                yield block
            pending.append(piece[end:])
            size += len(piece) - end
        if size:
            yield b"".join([*pending, b"\n"])

    def lines(self) -> Iterator[tuple[int, str]]:
        """Each line's number, from 1, and its text."""
        texts = (block.decode(errors="surrogateescape") for block in self.blocks())
        lines = (line for text in texts for line in text.split("\n")[:-1])
        return enumerate(lines, 1)


def count_lines(data: bytes) -> int:
    """The number of LFs; several times faster than bytes.count."""
    array, size = np.frombuffer(data, np.uint8), 1 << 16  # Larger scratch arrays cost page faults.
    parts = (array[at : at + size] for at in range(0, len(array), size))
    return sum(int(np.count_nonzero(part == ord("\n"))) for part in parts)
