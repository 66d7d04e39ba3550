"""Takes the columns of Arrow, polars and pandas apart, without importing those libraries.

`numpy.asarray` is not enough. It rounds large integers to floats if there is a null among them,
and pads each string of a polars column to the width of the longest.
"""

from typing import Any

import numpy as np

from unbordered.errors import InputError
from unbordered.runtime.arrays import Int64Array, frozen
from unbordered.symbols import Symbols, comparable, from_array, from_list, join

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
        if _FINE_TIME in str(column.dtype):
            return _from_arrow(getattr(column, "array", column).__arrow_array__())
        return from_list(list(column))
    return None


def column_runs(column: Any) -> tuple[Symbols, Int64Array] | None:
    """The symbol and length of each run of a run-end encoded Arrow column; None for all else."""
    if not hasattr(getattr(column, "type", None), "run_end_type"):
        return None
    symbols, lengths = [], [np.zeros(0, np.int64)]
    for chunk in _chunks(column):
        # A slice keeps the run ends and the values of the whole array.
        first, count = chunk.find_physical_offset(), chunk.find_physical_length()
        ends = np.asarray(chunk.run_ends[first : first + count], np.int64) - chunk.offset
        symbols.append(_from_arrow(chunk.values[first : first + count]))
        lengths.append(np.diff(ends.clip(0, len(chunk)), prepend=0))
    return join(*symbols), np.concatenate(lengths)


def cell_value(cell: Any) -> Any:
    """The string or the array in one cell of an Arrow column; anything else as it is."""
    if not hasattr(cell, "as_py"):
        return cell
    is_list = hasattr(cell.type, "value_field")
    return cell.values if is_list else cell.as_py()


def _check_times(nanoseconds: Any) -> None:
    """Times of day become Python's, which would merge those within one microsecond."""
    finer = np.asarray(nanoseconds) % 1000 != 0
    if finer.any():
        raise InputError(
            f"symbol {int(finer.argmax())} is a time of day with nanoseconds, which Python cannot "
            "hold; cast the column to integers or durations"
        )


def _chunks(column: Any) -> list[Any]:
    return getattr(column, "chunks", [column])


def _from_arrow(column: Any) -> Symbols:
    if runs := column_runs(column):
        heads, lengths = runs
        return heads.recoded(np.repeat(heads.codes, lengths))
    if hasattr(column.type, "index_type"):
        return join(*map(_from_arrow_dictionary, _chunks(column)))
    if str(column.type) == _FINE_TIME:
        _check_times(column.cast("int64").fill_null(0))
    values = np.asarray(column)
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


def _from_polars(column: Any) -> Symbols:
    if type(column.dtype).__name__ in _BEYOND_NUMPY:
        ranks = np.asarray(column.rank("dense").fill_null(0))
        _, firsts, rows = np.unique(ranks, return_index=True, return_inverse=True)
        return from_list(column.gather(firsts).to_list()).take(rows)
    if type(column.dtype).__name__ == "Time":
        _check_times(column.to_physical().fill_null(0))
    if column.null_count():
        return _with_nulls(column.drop_nulls(), column.is_null())
    return from_array(np.asarray(column))


def _with_nulls(others: Any, is_null: Any) -> Symbols:
    """None wherever `is_null` is true, and the values of `others` in the remaining places."""
    valid = from_array(np.asarray(others))
    _, firsts, rows = np.unique(valid.codes, return_index=True, return_inverse=True)
    codes = np.zeros(len(is_null), np.uint32)
    codes[~np.asarray(is_null, np.bool_)] = rows + 1
    return Symbols(frozen(codes), "objects", (None, *map(comparable, valid.take(firsts))))
