"""Chooses the *probes*: the few items of a stretch that are compared first, to rule places out.

Where a place passes them all and is still no copy, the item that differed becomes a probe too. So
the probes soon suit the text, be it DNA or a bitmap that is nearly all zeros. To find aaaaab in
aaaaaaaaab, the first four probes are of no use, but the first miss makes the b one. That pays on
the family `random-2`.

`Search.probes` holds their distances from the stretch's first item.
"""

from typing import NamedTuple

from unbordered.raw_search.budget import MOST_PROBES, Search, run_stop
from unbordered.runtime.kernels import inline_kernel
from unbordered.runtime.machine import wide
from unbordered.structures.raw_text import RawText

#: Probes are compared so many at a time. The first group is the stretch's first items.
GROUP = 4

_LEARNT_SLOTS = MOST_PROBES - GROUP
_OFTEN = 2048  # Misses closer together than this, on average, are worth another group.


class Stretch(NamedTuple):
    """What to look for: `size` items from `origin`. A copy that reaches `end` is cut off there."""

    origin: int
    size: int
    end: int


class Probes(NamedTuple):
    """How far learning has got."""

    learnt: int  # the misses that have become probes
    farthest: int  # no probe is farther than this from the origin
    missed_at: int  # the place of the latest miss
    pressure: int  # rises with each miss, and falls with the distance between them


@inline_kernel
def first_probes(search: Search, stretch: Stretch, at: int) -> Probes:
    """Begin a search at `at`, with the first group alone."""
    for slot in range(GROUP):
        search.probes[slot] = min(slot, stretch.size - 1)
    return Probes(wide(0), wide(GROUP), at, wide(0))


@inline_kernel
def in_use(probes: Probes) -> int:
    """How many slots of `Search.probes` are filled: whole groups."""
    return min(probes.learnt + 2 * GROUP - 1, MOST_PROBES) // GROUP * GROUP


@inline_kernel
def learn(
    text: RawText, search: Search, stretch: Stretch, probes: Probes, place: int, common: int
) -> tuple[Probes, int]:
    """Take note that `place` passed the probes, but agreed with the stretch for `common` items.

    Also returns a probe that the place fails. A group costs the same however full it is, so only
    opening one needs frequent misses, which pays on the family `random-4`. Once all the slots are
    full, the oldest probe makes way.
    """
    pressure = max(probes.pressure - (place - probes.missed_at), 0) + _OFTEN
    if probes.learnt % GROUP == 0 and pressure <= 2 * _OFTEN:
        return Probes(probes.learnt, probes.farthest, place, pressure), common
    probe = _telling(text, search, stretch, place, common)
    slot = GROUP + probes.learnt % _LEARNT_SLOTS
    search.probes[slot] = probe
    learnt = Probes(probes.learnt + 1, max(probes.farthest, probe), place, wide(0))
    for fresh in range(in_use(probes), in_use(learnt)):
        search.probes[fresh] = probe
    return learnt, probe


@inline_kernel
def _telling(text: RawText, search: Search, stretch: Stretch, place: int, common: int) -> int:
    """A probe that `place` fails, given that `common` is one.

    The first item after a long run rules out far more places than one inside a run. That pays on
    the family `sparse-bitmap`.
    """
    origin, size = stretch.origin, min(stretch.size, stretch.end - place)
    probe = max(common - 1, 0)
    for _ in range(GROUP):
        passed, probe = probe, run_stop(text, search, origin + probe, origin + size) - origin
        if probe >= size:
            break
        if probe - passed > GROUP and text.codes[origin + probe] != text.codes[place + probe]:
            return probe
    return common
