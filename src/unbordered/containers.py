"""Takes the columns of Arrow, polars and pandas apart, without importing those libraries.

`numpy.asarray` is not enough. It rounds large integers to floats if there is a null among them,
and pads each string of a polars column to the width of the longest.
"""

import re
import sys
from typing import Any

import numpy as np

from unbordered.errors import InputError
from unbordered.runtime.arrays import Array, Int64Array
from unbordered.symbols import Symbols, from_array, from_list, join

# The polars types for which NumPy has no exact and compact dtype.
_BEYOND_NUMPY = "String", "Categorical", "Enum", "Binary", "Int128", "UInt128"
# Arrow cannot select from its view types.
_IN_PLACE_OF_VIEW = {"string_view": "large_string", "binary_view": "large_binary"}
_FINE_TIME = "time64[ns]"


def column_symbols(column: Any) -> Symbols | None:
    """The symbols of an Arrow, polars or nullable pandas column; None for any other object."""
    if hasattr(column, "null_count") and hasattr(column, "type"):
        return _from_arrow(column)
    if hasattr(column, "drop_nulls") and hasattr(column, "dtype"):
        return _from_polars(column)
    if hasattr(getattr(column, "dtype", None), "na_value"):
        return _from_pandas(column)
    return None


def column_runs(column: Any) -> tuple[Symbols, Int64Array] | None:
    """The symbol and length of each run of a run-end encoded Arrow column; None for all else."""
    if hasattr(getattr(getattr(column, "dtype", None), "pyarrow_dtype", None), "run_end_type"):
        column = _inside_pandas(column)
    if not hasattr(getattr(column, "type", None), "run_end_type"):
        return None
    values, lengths = [], [np.zeros(0, np.int64)]
    for chunk in _chunks(column):
        # A slice keeps the run ends and the values of the whole array.
        first, count = chunk.find_physical_offset(), chunk.find_physical_length()
        ends = np.asarray(chunk.run_ends[first : first + count], np.int64) - chunk.offset
        values.append(chunk.values[first : first + count])
        lengths.append(np.diff(ends.clip(0, len(chunk)), prepend=0))
    if values and _has_fine_times(column.type):  # Its chunks must be checked together.
        values = [sys.modules["pyarrow"].chunked_array(values)]
    return join(*map(_from_arrow, values)), np.concatenate(lengths)


def cell_value(cell: Any) -> Any:
    """The string or the array in one cell of an Arrow column; anything else as it is."""
    if not hasattr(cell, "as_py"):
        return cell
    if not hasattr(cell.type, "value_field"):
        return cell.as_py()
    # Python could not hash the lists and dicts of a nested type, but can hash Arrow's scalars.
    inner = cell.type.value_type
    return cell if inner.num_fields and not hasattr(inner, "run_end_type") else cell.values


def _has_fine_times(kind: Any) -> bool:
    """Whether a type's name has that of times of day in it, and not merely datetime64[ns]."""
    return re.search(rf"\b{re.escape(_FINE_TIME)}", str(kind)) is not None


def _check_times(nanoseconds: Any, is_null: Any) -> None:
    """Times of day become Python's, which are cut to microseconds. That must merge no two."""
    times, firsts = np.unique(np.asarray(nanoseconds), return_index=True)
    merged = np.flatnonzero(np.diff(times // 1000) == 0)
    if len(merged):
        places = np.flatnonzero(~np.asarray(is_null, np.bool_))[firsts[merged[0] :][:2]]
        raise InputError(
            f"symbol {places[1]} is a time of day with nanoseconds, which Python cannot tell from "
            f"symbol {places[0]}; cast the column to integers"
        )


def _chunks(column: Any) -> list[Any]:
    return getattr(column, "chunks", [column])


def _from_arrow(column: Any) -> Symbols:
    if runs := column_runs(column):
        heads, lengths = runs
        return heads.recoded(np.repeat(heads.codes, lengths))
    if hasattr(column.type, "index_type") and str(column.type.value_type) == _FINE_TIME:
        column = column.cast(_FINE_TIME)  # Its chunks must be checked together.
    if hasattr(column.type, "index_type"):
        return join(*map(_from_arrow_dictionary, _chunks(column)))
    if str(column.type) == _FINE_TIME:
        _check_times(column.cast("int64").drop_null(), column.is_null())
        column = column.cast("time64[us]", safe=False)
    values = np.asarray(column)
    if getattr(column.type, "tz", None):
        return _instants(values)
    if not column.null_count or values.dtype == object:
        return from_array(values)
    return _with_nulls(column.drop_null(), column.is_null())


def _from_arrow_dictionary(chunk: Any) -> Symbols:
    """A null may stand among the indices or in the dictionary, and an entry may stand twice."""
    entries = chunk.dictionary
    if plain_type := _IN_PLACE_OF_VIEW.get(str(entries.type)):
        entries = entries.cast(plain_type)
    # Many chunks may share one large dictionary, so only the entries in use are coded.
    used = chunk.indices.dictionary_encode(null_encoding="encode")
    return _from_arrow(entries.take(used.dictionary)).take(np.asarray(used.indices))


def _inside_pandas(column: Any) -> Any:
    return getattr(column, "array", column).__arrow_array__()


def _from_pandas(column: Any) -> Symbols:
    if _has_fine_times(column.dtype):
        return _from_arrow(_inside_pandas(column))
    if hasattr(column.dtype, "categories") or hasattr(column.dtype, "tz"):
        rows, values = column.factorize(use_na_sentinel=False)  # It spares an object for each row.
        return from_list(list(values)).take(rows)
    return from_list(list(column))


def _from_polars(column: Any) -> Symbols:
    if type(column.dtype).__name__ in _BEYOND_NUMPY:
        ranks = np.asarray(column.rank("dense").fill_null(0))
        _, firsts, rows = np.unique(ranks, return_index=True, return_inverse=True)
        return from_list(column.gather(firsts).to_list()).take(rows)
    if type(column.dtype).__name__ == "Time":
        _check_times(column.to_physical().drop_nulls(), column.is_null())
    if getattr(column.dtype, "time_zone", None):
        return _instants(np.asarray(column))
    if column.null_count():
        return _with_nulls(column.drop_nulls(), column.is_null())
    return from_array(np.asarray(column))


def _instants(values: Array) -> Symbols:
    """A column with a zone reaches NumPy in UTC, with NaT for a null."""
    return Symbols(from_array(values).codes, "instants", values.dtype)


def _with_nulls(others: Any, is_null: Any) -> Symbols:
    """None wherever `is_null` is true, and the values of `others` in the remaining places."""
    values, is_valid = np.asarray(others), ~np.asarray(is_null, np.bool_)
    if values.dtype in ("M8[ns]", "m8[ns]"):  # Python has no object for these. NaT is their None.
        filled = np.full(len(is_valid), "NaT", dtype=values.dtype)
        filled[is_valid] = values
        return from_array(filled)
    valid = from_array(values)
    _, firsts, rows = np.unique(valid.codes, return_index=True, return_inverse=True)
    codes = np.zeros(len(is_null), np.uint32)
    codes[is_valid] = rows + 1
    return from_list([None, *valid.take(firsts)]).take(codes)
