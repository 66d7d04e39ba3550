"""Peeling: from each start, cut borders off the end until none is left.

The end still in question is the *frontier*. From the start of aabbaabaab, the border aab moves it
back to aabbaab, and aab again to aabb, which is unbordered.

`longest` and `sweep` find the longest factors. The other modules find the array.
"""

from unbordered.methods.peel.longest import peel, swept
from unbordered.methods.peel.peeler import OverBudgetError, Peeler

__all__ = ["OverBudgetError", "Peeler", "peel", "swept"]
