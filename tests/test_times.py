"""Symbols that are equal though stored differently, or that differ though they look alike."""

import datetime
from decimal import Decimal
from itertools import product

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

from unbordered import FactorIndex, InputError, Runs

DAYS = np.array(["2020-01-01", "2020-01-02", "NaT", "2020-01-01"], "M8[D]")
UNITS = "D", "h", "s", "us", "ns"


def columns_of(times):
    in_pandas = pd.Series(times, dtype=pd.ArrowDtype(times.type))
    return times, times.dictionary_encode(), pl.Series(times), in_pandas, in_pandas.array


@pytest.mark.parametrize("last", [0, None])
def test_times_of_day_with_nanoseconds_are_refused(last):
    for column in columns_of(pa.array([0, 1, 2, last], pa.time64("ns"))):
        with pytest.raises(InputError, match="symbol 1 is a time of day with nanoseconds"):
            Runs.encode(column)
    for column in columns_of(pa.array([2000, 1000, 1000, last], pa.time64("ns"))):
        assert Runs.encode(column).lengths.tolist() == [1, 2, 1]


@pytest.mark.parametrize("last", [5, None])
def test_times_of_day_with_nanoseconds_are_taken_if_no_two_would_merge(last):
    times = pa.array([2999, 1001, 1001, last], pa.time64("ns"))
    for column in columns_of(times):
        assert Runs.encode(column).lengths.tolist() == [1, 2, 1]
        assert FactorIndex(column).find(column[1:2]).tolist() == [1, 2]
        assert Runs.encode(column) == Runs.encode(times)


def test_arrow_s_own_times_of_day():
    column = pa.array([1000, 2001, 1000, None], pa.time64("ns"))
    index = FactorIndex(column)
    assert (index.find([column[0]]).tolist(), index.find([column[3]]).tolist()) == ([0, 2], [3])
    with pytest.raises(InputError, match="by a slice"):
        index.find([column[1]])
    assert index.find(column[1:2]).tolist() == [1]
    scalars = list(pa.array([1001, 1002, 1001], pa.time64("ns")))
    assert FactorIndex(scalars).find(scalars[:1]).tolist() == [0, 2]


def test_times_of_day_that_would_merge_across_chunks_are_refused_until_they_are_integers():
    column = pa.chunked_array([[None, 1001], [1002]], pa.time64("ns"))
    ends = pa.array([1], pa.int32())
    in_runs = [pa.RunEndEncodedArray.from_arrays(ends, column[at:][:1].chunk(0)) for at in (1, 2)]
    for each in (column, column.dictionary_encode(), pa.chunked_array(in_runs)):
        with pytest.raises(InputError, match="cast the column to integers"):
            Runs.encode(each)
    assert Runs.encode(column.cast("int64")).run_count == 3


@pytest.mark.parametrize("kind", ["M8", "m8"])
def test_equal_times_in_two_units(kind):
    times = DAYS if kind == "M8" else DAYS - DAYS[0] + 1
    for units in product(UNITS, UNITS):
        one, other = (times.astype(f"{kind}[{unit}]") for unit in units)
        index = FactorIndex(one)
        assert index.find(other[:1]).tolist() == [0, 3]
        assert index.find(other[1:3]).tolist() == [1]
        assert index.find(other[:1] + 5).tolist() == []
        assert Runs.encode(one) == Runs.encode(other)
        assert hash(Runs.encode(one)) == hash(Runs.encode(other))
        assert (Runs.encode(one) + Runs.encode(other)).run_count == 7


def test_times_as_python_objects():
    day, fine = datetime.date(2020, 1, 1), DAYS.astype("M8[ns]")
    for pattern in ([day], [datetime.datetime(2020, 1, 1)], [DAYS[0]]):
        assert FactorIndex(fine).find(pattern).tolist() == [0, 3]
    assert FactorIndex([None, day]).find(fine[:1]).tolist() == [1]
    assert FactorIndex(np.array([9, 1], "m8[s]")).find([datetime.timedelta(0, 1)]).tolist() == [1]
    assert FactorIndex(np.array([1], "M8[s]")).find(np.array([1], "m8[s]")).tolist() == []
    assert hash(Runs.encode(DAYS)) == hash(Runs.encode(DAYS.tolist()))
    assert hash(Runs.encode([pd.Timestamp(day)])) == hash(Runs.encode(DAYS[:1]))


def test_every_kind_of_nan_is_one_symbol():
    nans = [complex("nan"), complex("nanj"), np.complex64("nan"), Decimal("nan"), float("nan")]
    assert Runs.encode(nans).run_count == 1
    assert Runs.encode(np.array([np.nan, np.nan, 1j])).lengths.tolist() == [2, 1]
    assert FactorIndex([1j, complex("nan")]).find(np.array([np.nan], complex)).tolist() == [1]
    assert Runs.encode([np.datetime64("NaT"), np.datetime64("NaT", "s")]).run_count == 1


def test_a_sparse_series_of_times():
    dense = pd.Series(DAYS.astype("M8[ns]"))
    assert Runs.encode(dense.astype(pd.SparseDtype(dense.dtype))) == Runs.encode(dense)
