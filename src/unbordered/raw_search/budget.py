"""The state of a search in a raw text, and the one way in which its work is paid for.

Work is counted in *steps* of a few nanoseconds. Every walk along the text is charged here, and
stops where the budget does. A search that has run out returns soon, with a result that means
nothing, so its caller asks `ran_out` before it believes one.
"""

from typing import NamedTuple

from unbordered.runtime.arrays import Array, Int64Array
from unbordered.runtime.kernels import inline_kernel
from unbordered.runtime.machine import LANES
from unbordered.structures.comparing import common_after, common_before
from unbordered.structures.raw_text import RawText, common_items, is_encoded

#: In place of an answer: the budget ran out.
GAVE_UP = -2
#: A text of up to so many items is *short*: it has all the steps that it needs.
SHORT = 1024
#: Below so many items, the later steps are dear beside a search, and the seams fit on the stack.
MEDIUM = 1 << 15
_MEDIUM_STEPS = 4  # for each item
UNLIMITED = 1 << 50
#: The items of one array that a step reads.
STRIDE = 4 * LANES
MOST_PROBES = 24
#: The integers in a `Search`.
SEARCH_SIZE = 1 + MOST_PROBES + 3


class Search(NamedTuple):
    """What the searches in one text share. One thread may use it for text after text."""

    budget: Int64Array  # one counter: the steps left
    probes: Int64Array  # see `probes`
    anchor: Int64Array  # see `anchors`


@inline_kernel
def new_search(memory: Int64Array, steps: int) -> Search:
    """A search in SEARCH_SIZE integers of memory, with a budget of so many steps."""
    search = Search(memory[:1], memory[1 : 1 + MOST_PROBES], memory[1 + MOST_PROBES :])
    begin(search, steps)
    return search


@inline_kernel
def begin(search: Search, steps: int) -> None:
    """Turn to a new text, with a budget of so many steps and no anchor."""
    search.budget[0] = steps
    for field in range(len(search.anchor)):
        search.anchor[field] = 0


def scanning_price(codes: Array, *others: object) -> float:
    """The seconds that a kernel which searches `codes` once or twice takes as Python."""
    return 4e-9 * len(codes)


@inline_kernel
def step_budget(items: int) -> int:
    """The steps that a text is worth: less than encoding and indexing it costs."""
    if items <= SHORT:
        return UNLIMITED
    return 32 * SHORT + (_MEDIUM_STEPS * items if items < MEDIUM else items // 8)


@inline_kernel
def charge(search: Search, steps: int) -> None:
    """Take so many steps from the budget."""
    search.budget[0] -= steps


@inline_kernel
def give_up(search: Search) -> None:
    """Overdraw the budget."""
    search.budget[0] = min(search.budget[0], -1)


@inline_kernel
def steps_left(search: Search) -> int:
    """What is left of the budget."""
    return search.budget[0]


@inline_kernel
def ran_out(search: Search) -> bool:
    """Whether the budget is overdrawn."""
    return steps_left(search) < 0


@inline_kernel
def _affordable(search: Search, items: int) -> int:
    """So many items, or fewer if reading those already overdraws the budget."""
    return min(items, max(steps_left(search) + 1, 0) * STRIDE)


@inline_kernel
def compare(text: RawText, search: Search, left: int, right: int, limit: int) -> int:
    """How many items are equal from two places on, up to `limit`."""
    common = common_items(text, left, right, _affordable(search, limit))
    charge(search, 2 + (common << is_encoded(text)) // STRIDE)
    return common


@inline_kernel
def compare_before(text: RawText, search: Search, left: int, right: int) -> int:
    """How many items are equal just before two places."""
    most = _affordable(search, min(left, right))
    if is_encoded(text):  # In a bitmap the symbols agree all the way, so the lengths go first.
        most = common_before(text.lengths, left, right, most)
        charge(search, most // STRIDE)
    common = common_before(text.codes, left, right, most)
    charge(search, 2 + common // STRIDE)
    return common


@inline_kernel
def run_stop(text: RawText, search: Search, item: int, stop: int) -> int:
    """The first item after the run that holds `item`, or `stop` if that comes first."""
    if item + 1 >= stop or text.codes[item] != text.codes[item + 1]:
        return min(item + 1, stop)
    more = common_after(text.codes, item, item + 1, _affordable(search, stop - item - 1))
    charge(search, more // STRIDE)
    return item + 1 + more


@inline_kernel
def run_start(text: RawText, search: Search, item: int, start: int) -> int:
    """The first item of the run that holds `item`, or `start` if that comes later."""
    if item <= start or text.codes[item] != text.codes[item - 1]:
        return item
    more = common_before(text.codes, item, item + 1, _affordable(search, item - start))
    charge(search, more // STRIDE)
    return item - more
