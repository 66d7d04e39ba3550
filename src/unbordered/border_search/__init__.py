"""Answers one question about a factor of a run text: has it a border?

Every answer names a border by its *cut*: the run in which the border's second copy starts. In
aabcaaabc the border aabc has its cut in the run aaa. The runs strictly between the cut and the
factor's last run are the border's *inner* runs; here there is one, b.
"""

from unbordered.border_search.search import (
    BorderCache,
    BorderSearch,
    border_cache,
    find_border,
    long_border,
    short_border,
    work_done,
)

__all__ = [
    "BorderCache",
    "BorderSearch",
    "border_cache",
    "find_border",
    "long_border",
    "short_border",
    "work_done",
]
