"""Takes the columns of other libraries apart, without importing those libraries."""

from typing import Any

import numpy as np

from unbordered.runtime.arrays import Array, Int64Array


def without_nulls(column: Any) -> tuple[Any, Array] | None:
    """For a polars or Arrow column with nulls: its other values, and where the nulls are.

    NumPy would round such a column's integers to floats.
    """
    count = getattr(column, "null_count", 0)
    if not hasattr(column, "is_null") or not (count() if callable(count) else count):
        return None
    valid = column.drop_null() if hasattr(column, "drop_null") else column.drop_nulls()
    return valid, np.asarray(column.is_null(), np.bool_)


def arrow_runs(column: Any) -> list[tuple[Any, Int64Array]] | None:
    """For a run-end encoded Arrow column: each chunk's values and their lengths."""
    if not hasattr(getattr(column, "type", None), "run_end_type"):
        return None
    chunks = []
    for chunk in getattr(column, "chunks", [column]):
        # A slice keeps the run ends and the values of the whole array.
        first, count = chunk.find_physical_offset(), chunk.find_physical_length()
        ends = np.asarray(chunk.run_ends[first : first + count], np.int64) - chunk.offset
        chunks.append(
            (chunk.values[first : first + count], np.diff(ends.clip(0, len(chunk)), prepend=0))
        )
    return chunks
