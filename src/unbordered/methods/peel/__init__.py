"""Peeling: from each start, cut borders off the end until none is left."""

from unbordered.methods.peel.driver import Peeler, peel

__all__ = ["Peeler", "peel"]
