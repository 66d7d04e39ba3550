"""The array of any text with no border query, by splitting the suffix order as quicksort does.

It takes O(N log m) time and O(m) space, where N is at most n. docs/array.md has an example and the
proof.
"""

from unbordered.methods.splitting.roster import take_census
from unbordered.methods.splitting.rounds import split_array

__all__ = ["split_array", "take_census"]
