"""Runs a method by its name. Each is imported only when chosen."""

import importlib
from typing import Literal, get_args

from unbordered.methods.anchor import anchored
from unbordered.methods.answer import Found
from unbordered.methods.auto import later_steps
from unbordered.runtime.effort import Effort
from unbordered.structures.raw_text import RawArrays
from unbordered.structures.run_text import run_text

#: All but auto are the function of that name in the module or package of that name.
Method = Literal["auto", "successor", "peel", "blocks", "scan"]
METHODS: tuple[str, ...] = get_args(Method)


def solve(raw: RawArrays, method: str, effort: Effort) -> Found:
    """The longest unbordered factors of a text."""
    if method == "auto":
        return anchored(raw, effort) or later_steps(raw, effort)
    text = run_text(raw)
    if len(text.codes) < 2:
        return len(text.codes), range(text.offsets[-1]), method
    chosen = getattr(importlib.import_module(f"unbordered.methods.{method}"), method)
    length, starts = chosen(text, effort)
    return length, starts, method
