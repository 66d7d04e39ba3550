"""Longest unbordered factors, borders and periods of plain texts, runs and grammars.

The names in `__all__` are the public interface. Each is imported when first used.
"""

import importlib
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from unbordered import words
    from unbordered.errors import InputError
    from unbordered.explanation import explain
    from unbordered.factor_index import FactorIndex
    from unbordered.formats.reading import read
    from unbordered.grammar import Grammar
    from unbordered.limits import Limits
    from unbordered.longest import (
        longest_unbordered,
        longest_unbordered_array,
        longest_unbordered_many,
        longest_unbordered_windows,
        unbordered_counts,
    )
    from unbordered.overlapping import overlaps
    from unbordered.periodicity import (
        border_array,
        borders,
        is_unbordered,
        longest_border,
        period,
        pseudo_period,
        shortest_border,
        shortest_border_array,
        unbordered_conjugates,
    )
    from unbordered.pictures import plot
    from unbordered.records import Record
    from unbordered.result import LongestUnbordered
    from unbordered.runs import Runs
    from unbordered.surveys.results import Survey
    from unbordered.surveys.run import survey

__version__ = "0.8.0"

__all__ = [
    "FactorIndex",
    "Grammar",
    "InputError",
    "Limits",
    "LongestUnbordered",
    "Record",
    "Runs",
    "Survey",
    "border_array",
    "borders",
    "explain",
    "is_unbordered",
    "longest_border",
    "longest_unbordered",
    "longest_unbordered_array",
    "longest_unbordered_many",
    "longest_unbordered_windows",
    "overlaps",
    "period",
    "plot",
    "pseudo_period",
    "read",
    "shortest_border",
    "shortest_border_array",
    "survey",
    "unbordered_conjugates",
    "unbordered_counts",
    "words",
]

_HOMES = dict.fromkeys(__all__, "periodicity") | {
    "FactorIndex": "factor_index",
    "Grammar": "grammar",
    "InputError": "errors",
    "Limits": "limits",
    "LongestUnbordered": "result",
    "Record": "records",
    "Runs": "runs",
    "Survey": "surveys.results",
    "explain": "explanation",
    "longest_unbordered": "longest",
    "longest_unbordered_array": "longest",
    "longest_unbordered_many": "longest",
    "longest_unbordered_windows": "longest",
    "overlaps": "overlapping",
    "plot": "pictures",
    "read": "formats.reading",
    "survey": "surveys.run",
    "unbordered_counts": "longest",
    "words": "words",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'unbordered' has no attribute {name!r}")
        home = importlib.import_module(f"unbordered.{_HOMES[name]}")
        globals()[name] = home if name == "words" else getattr(home, name)
        return globals()[name]

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
