"""Longest unbordered factors, borders and periods of run-length encoded strings."""

from unbordered.errors import InputError
from unbordered.runs import Runs

__version__ = "0.1.0"

__all__ = ["InputError", "Runs"]
