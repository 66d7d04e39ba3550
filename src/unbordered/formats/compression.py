"""Decompresses an input, and refuses to lose any of it."""

import io
import re
import sys
from collections.abc import Callable
from contextlib import ExitStack
from typing import IO, Any

_MAGIC = {
    "gz": rb"\x1f\x8b\x08",
    "bz2": rb"BZh[1-9](1AY&SY|\x17rE8P\x90)",
    "xz": rb"\xfd7zXZ\x00",
    "zst": rb"\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\x18",
}
_BGZF = re.compile(rb"\x1f\x8b\x08\x04.{8}BC\x02\x00", re.DOTALL)
# BGZF ends with an empty block, as the SAM specification gives it.
_BGZF_END = bytes.fromhex("1f8b08040000000000ff0600424302001b0003000000000000000000")
_READ = 1 << 16


def compression_of(head: bytes) -> str:
    """The name of the compression that these first bytes show, or nothing."""
    return next((name for name, magic in _MAGIC.items() if re.match(magic, head)), "")


def decompressed(head: bytes, rest: IO[bytes], stack: ExitStack) -> IO[bytes]:
    """The content of a compressed stream whose first bytes, `head`, have been read already."""
    compression, stream = compression_of(head), io.BufferedReader(_Rewound(head, rest))
    if compression == "bz2":
        import bz2

        return io.BufferedReader(_Streams(stream, bz2.BZ2Decompressor))
    if compression == "xz":
        import lzma

        return io.BufferedReader(_Streams(stream, lambda: lzma.LZMADecompressor(lzma.FORMAT_XZ)))
    if compression == "zst":
        return io.BufferedReader(_Streams(stream, _zstd_decompressor))
    from xopen import xopen

    return stack.enter_context(xopen(stream, "rb", format="gz", threads=0))


def _zstd_decompressor() -> Any:
    if sys.version_info >= (3, 14):
        from compression import zstd
    else:
        from backports import zstd
    window = zstd.DecompressionParameter.window_log_max
    return zstd.ZstdDecompressor(options={window: window.bounds()[1]})  # As zstd --long needs.


class _Rewound(io.RawIOBase):
    """A stream whose first bytes have been read, as if they had not. Pipes cannot seek."""

    def __init__(self, head: bytes, rest: IO[bytes]) -> None:
        self._head, self._rest = io.BytesIO(head), rest
        self._is_bgzf = bool(_BGZF.match(head))
        self._last = b""  # the bytes so far, around the last that is not zero

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        data = self._head.read(len(buffer)) or self._rest.read(len(buffer))
        buffer[: len(data)] = data
        if self._is_bgzf:
            self._watch_end(data)
        return len(data)

    def _watch_end(self, data: bytes) -> None:
        """Without its end marker, a BGZF file that is cut between blocks would pass for whole."""
        seen, size = self._last + data, len(_BGZF_END)
        end = len(seen.rstrip(b"\0"))
        self._last = seen[max(end - size, 0) : end + size]
        if not data and _BGZF_END not in self._last:
            raise EOFError("BGZF's end marker is missing; if it is whole, pipe it through gzip -dc")


class _Streams(io.RawIOBase):
    """Compressed streams end to end, perhaps with zeros between them.

    Python's own bz2 and xz files take a later stream that they cannot read for the end, and its
    zstd files refuse the zeros.
    """

    def __init__(self, file: IO[bytes], new_decompressor: Callable[[], Any]) -> None:
        self._file, self._new = file, new_decompressor
        self._decompressor = new_decompressor()

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        data = b""
        while not data:
            if self._decompressor.eof:
                more = self._decompressor.unused_data.lstrip(b"\0")
                while not more:
                    if not (more := self._file.read(_READ)):
                        return 0
                    more = more.lstrip(b"\0")
                self._decompressor = self._new()
            elif not self._decompressor.needs_input:
                more = b""
            elif not (more := self._file.read(_READ)):
                raise EOFError("it ends inside a stream")
            data = self._decompressor.decompress(more, len(buffer))
        buffer[: len(data)] = data
        return len(data)
