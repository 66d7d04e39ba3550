"""Peeling: from each start, cut borders off the end until none is left."""

from unbordered.methods.peel.longest import peel
from unbordered.methods.peel.peeler import OverBudgetError, Peeler

__all__ = ["OverBudgetError", "Peeler", "peel"]
