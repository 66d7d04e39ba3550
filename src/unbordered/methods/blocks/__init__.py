"""The paper's Algorithm 1, in O(m^1.5 log^2 m) time. docs/blocks.md maps the paper to the code.

The runs are split into *blocks* of about sqrt(m). In this package, as in the paper, a border is
*short* if it has no more runs than a block, and *long* otherwise. A *stage* handles the factors
that end in one block.
"""

from unbordered.methods.blocks.stages import blocks

__all__ = ["blocks"]
