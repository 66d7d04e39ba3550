"""The geometry of `tiles`: which tile a factor belongs to at each level.

Level k has the size B = 16 * 4^k, and looks for borders of 2B to 8B inner runs. A factor's
*landmark* is its first B runs that start at a multiple of B, after its own first run. A *tile* is
all the factors that have one landmark and end in the same aligned 2B runs. At level 0, the factor
of runs 20 to 100 has the landmark 32 to 47, and shares its tile with all that start from 16 to 31
and end from 96 to 127.
"""

from typing import NamedTuple

from unbordered.border_search.lanes import LANE_INNER
from unbordered.runtime.kernels import inline_kernel
from unbordered.runtime.machine import highest_bit
from unbordered.structures.run_text import Factor

_FIRST_BITS = (LANE_INNER // 2).bit_length() - 1
_GROWTH_BITS = 2

#: The most inner runs of a border at a level, in landmarks.
REACH = 2 << _GROWTH_BITS
#: In place of a level: the borders that are too short for level 0.
BY_LANES = -1

_HIGHEST_FIRST = 3  # So many of the highest levels are tried before all else,
_NEVER_FIRST = 2  # but never the lowest so many.


class Tile(NamedTuple):
    """The factors that start in the `size` runs before `landmark`, and end in the 2 * `size` runs
    from `ends`."""

    size: int
    landmark: int
    ends: int


@inline_kernel
def landmark_size(level: int) -> int:
    """B, in runs."""
    return 1 << (_FIRST_BITS + _GROWTH_BITS * level)


@inline_kernel
def tile_of(level: int, factor: Factor) -> Tile:
    """The tile that holds `factor`."""
    size = landmark_size(level)
    return Tile(size, (factor.first & -size) + size, factor.last & -2 * size)


@inline_kernel
def levels_for(inner: int) -> int:
    """How many levels it takes to cover borders of up to so many inner runs."""
    return max(highest_bit(max(inner, 1)) - _FIRST_BITS + 1, 0) // _GROWTH_BITS


def most_levels(runs: int) -> int:
    """`levels_for` a whole text, for callers that are no kernels."""
    return max(runs.bit_length() - _FIRST_BITS, 0) // _GROWTH_BITS


@inline_kernel
def level_to_try(attempt: int, levels: int) -> int:
    """The order in which to try `levels` levels and the lanes. `attempt` goes from 0 to `levels`.

    The highest levels go first: their few tiles serve many factors, and a long border lets the
    caller skip more. That pays on the family `fibonacci`. The rest go by size. So
    seven levels go 6, 5, 4, and then BY_LANES, 0, 1, 2, 3.
    """
    highest = min(max(levels - _NEVER_FIRST, 0), _HIGHEST_FIRST)
    return levels - 1 - attempt if attempt < highest else BY_LANES + attempt - highest
