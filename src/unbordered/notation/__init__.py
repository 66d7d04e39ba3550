"""Run text, such as ``a^3 b^2``. What `format_runs` has written must stay readable for good."""

from unbordered.notation.parsing import parse_runs
from unbordered.notation.writing import format_runs

__all__ = ["format_runs", "parse_runs"]
