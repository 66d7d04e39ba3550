"""The paper's Algorithm 1: O(m^1.5 log^2 m) time."""

from unbordered.methods.blocks.stages import blocks

__all__ = ["blocks"]
