"""Tells whether an unfinished row ends in a count, by letting its reader try a short copy.

Only the reader knows which cells are counts, and it takes only whole rows.
"""

from collections.abc import Callable

from unbordered.errors import InputError
from unbordered.formats.options import Options, is_delimiter
from unbordered.limits import MEANINGS

DIGITS = b"0123456789"

_CONTEXT = 1 << 15  # bytes from each end of the rows above
_WIDE = 100  # cells; enough for a first row, whose width nothing shows


def ends_in_count(
    blocks: list[bytes], row: bytes, options: Options, read: Callable[[bytes], None]
) -> bool:
    """Whether `read` refuses the digits that end `row`. `blocks` hold rows from above it."""
    above = b"".join(blocks)
    if len(above) > 2 * _CONTEXT:
        top, bottom = above[:_CONTEXT], above[-_CONTEXT:]
        above = top[: top.rfind(b"\n") + 1] + bottom.partition(b"\n")[2]
    row = row[: len(row.rstrip(DIGITS)) + options.limits.digits + 1]
    row += b'"' * (row.count(b'"') % 2)
    previous = above.rstrip().rpartition(b"\n")[2]
    for ending in _endings(row, previous, options.delimiter):
        try:
            read(above + row + ending)
        except InputError as error:
            if MEANINGS["digits"] in str(error):
                return True
    return False


def _endings(row: bytes, previous: bytes, delimiter: str | None) -> set[bytes]:
    """Further cells that may make `row` whole, for each sign that could be its delimiter."""
    endings = {b""}
    signs = delimiter or filter(is_delimiter, map(chr, set(b"," + previous + row)))
    for sign in map(str.encode, signs):
        split_at = None if sign == b" " else sign
        for width in (len(previous.split(split_at)), _WIDE):
            endings.add((sign + b"1") * (width - len(row.split(split_at))))
    return endings
