"""A time is the same symbol in every container, unit and zone.

Each text is made from a *model*: nanoseconds as integers, with None for a missing time. This file
needs no library but NumPy, so that .ci/check-install can run it on the oldest.
"""

import datetime
import importlib.util
import json
import pickle
from itertools import product
from pathlib import Path

import numpy as np
import pytest

from unbordered import FactorIndex, InputError, Runs, longest_unbordered
from unbordered.runs import known_zone

pd, pl, pa = (
    importlib.import_module(name) if importlib.util.find_spec(name) else None
    for name in ("pandas", "polars", "pyarrow")
)

UNITS = {"D": 86_400 * 10**9, "h": 3600 * 10**9, "s": 10**9, "ms": 10**6, "us": 1000, "ns": 1}
DAY = UNITS["D"]
MODELS = [
    [DAY, 18_000 * DAY, DAY, -DAY],
    [DAY, None, DAY, 0],
    [1000, 1500, 1000, 1999],
    [1000, None, 1500, 1000],
    [1000, 2000, 1000, 10**9],
]
ZONES = None, "UTC", "Asia/Kathmandu"


def in_numpy(model, kind, unit):
    ticks = [np.iinfo(np.int64).min if x is None else x // UNITS[unit] for x in model]
    return np.array(ticks, np.int64).view(f"{kind}[{unit}]")


def from_numpy(array):
    yield from (array, list(array), array.astype(array.dtype.newbyteorder()))
    yield np.ma.array(array, mask=np.isnat(array))
    if not array.dtype.str.endswith("[ns]"):
        yield array.tolist()
    if array.dtype == "M8[us]":
        zone = datetime.timezone(datetime.timedelta(hours=-3, minutes=-30))
        yield [x and x.replace(tzinfo=datetime.UTC).astimezone(zone) for x in array.tolist()]


def from_libraries(array, unit, zone):
    if array.dtype.kind == "m":
        arrow, series = pa.array(array), pd.Series(array)
    else:
        arrow = pa.array(array).cast(pa.timestamp(unit, zone))
        series = pd.Series(array).dt.tz_localize("UTC").dt.tz_convert(zone)
    backed = pd.Series(arrow, dtype=pd.ArrowDtype(arrow.type))
    ends = pa.array(range(1, len(arrow) + 1), pa.int32())
    yield from (series, series.array, pd.Index(series), list(series), series.astype("category"))
    yield from (arrow, list(arrow), arrow.dictionary_encode(), backed, list(backed))
    yield pa.chunked_array([arrow[:1], arrow[1:]]).dictionary_encode()
    yield pa.RunEndEncodedArray.from_arrays(ends, arrow)
    yield pl.Series(arrow)


def texts_of(model, kind):
    for unit, size in UNITS.items():
        if any(x % size for x in filter(None, model)):
            continue
        array = in_numpy(model, kind, unit)
        yield from from_numpy(array)
        if pd and unit not in ("D", "h"):
            for zone in ZONES if kind == "M8" else [None]:
                yield from from_libraries(array, unit, zone)
        elif pd and array.dtype == "M8[D]":
            yield from (pa.array(array), pa.array(array).cast(pa.date64()), pl.Series(array))


def runs_of(model, kind, has_zone):
    """The forms that have a zone, or those that have none. A missing time has either."""
    every = map(Runs.encode, texts_of(model, kind))
    return [runs for runs in every if known_zone(runs) in (has_zone, None)]


SORTS = [("M8", True), ("M8", False), ("m8", None)]


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize(("kind", "has_zone"), SORTS)
def test_each_value_is_found_where_it_occurs_however_either_is_stored(kind, has_zone, model):
    indexes = list(map(FactorIndex, runs_of(model, kind, has_zone)))
    for value in {*model, 1001, None}:
        expected = [at for at, each in enumerate(model) if each == value]
        # Every form of the pattern meets a few forms of the text, and the other way round.
        patterns = runs_of([value], kind, has_zone)
        for number in range(3 * max(len(indexes), len(patterns)) if indexes and patterns else 0):
            index = indexes[(number + number // len(patterns)) % len(indexes)]
            assert index.find(patterns[number % len(patterns)]).tolist() == expected, number


@pytest.mark.parametrize(("kind", "model"), list(product(["M8", "m8"], MODELS)))
def test_a_text_finds_its_own_values(kind, model):
    for text in texts_of(model, kind):
        index, runs = FactorIndex(text), Runs.encode(text)
        for at, value in enumerate(model):
            expected = [place for place, each in enumerate(model) if each == value]
            assert index.find(runs[at : at + 1]).tolist() == expected
            assert FactorIndex(runs).find([runs[at]]).tolist() == expected
            # An element of a polars column has lost its nanoseconds, and a masked one is no symbol.
            if not isinstance(text, np.ma.MaskedArray) and not (pl and isinstance(text, pl.Series)):
                assert index.find([text[at]]).tolist() == expected, type(text)


def test_runs_are_equal_exactly_when_their_models_are_and_then_hash_alike():
    classes = [runs_of(model, *sort) for sort, model in product(SORTS, MODELS)]
    classes = list(filter(None, classes))  # With NumPy alone, no nanoseconds have a zone.
    classes += [[Runs.encode(model)] for model in MODELS]  # An integer is no time.
    for own in classes:
        assert len(set(map(hash, own))) == 1
        for number, runs in enumerate(own):
            assert runs == own[0] == own[number * 7 % len(own)] == runs
            others = (each[number % len(each)] for each in classes if each is not own)
            assert not any(runs == other for other in others)
            assert (runs[:1] + own[-1 - number][:1]).lengths.tolist() == [2]


def test_a_time_beyond_the_range_of_a_unit_is_not_found():
    fine = np.array(["2020-01-01", "NaT"], "M8[ns]")
    far = np.array(["3000-01-01"], "M8[D]")
    wrapped = (far.view(np.int64) * DAY).view("M8[ns]")
    for pattern in (far, far.tolist(), np.array([10**17], "M8[Y]")):
        assert FactorIndex(np.append(fine, wrapped)).find(pattern).tolist() == []
        assert FactorIndex(pattern).find(wrapped).tolist() == []
        assert Runs.encode(pattern) != Runs.encode(wrapped)
        both = FactorIndex(Runs.encode(fine) + Runs.encode(pattern))
        assert (both.find(pattern).tolist(), both.find(fine).tolist()) == ([2], [0])


def test_the_units_that_only_numpy_has():
    same = [
        [np.datetime64(x) for x in ("2400", "2400-01", "2400-01-01", "2400-01-01T00:00")],
        [np.datetime64("-0799-03"), np.datetime64("-0799-03-01")],
        [np.datetime64(2, "W"), np.datetime64(7, "2D"), datetime.date(1970, 1, 15)],
        [np.timedelta64(1, "Y"), np.timedelta64(12, "M")],
        [np.timedelta64(1000, "as"), np.timedelta64(1, "fs")],
        [np.timedelta64(1000, "ps"), np.timedelta64(1, "ns")],
        [np.timedelta64(1), 1],
    ]
    text = [time for times in same for time in times]
    assert Runs.encode(text).lengths.tolist() == [len(times) for times in same]
    assert FactorIndex(np.array([31], "m8[D]")).find(np.array([1], "m8[M]")).tolist() == []
    assert Runs.encode(np.array([1], "m8")) != Runs.encode(np.array([1], "m8[s]"))


class _Fold(datetime.tzinfo):
    def utcoffset(self, time):
        return datetime.timedelta(hours=2 - time.fold)


def test_an_hour_that_comes_twice_is_two_times():
    first = datetime.datetime(2020, 10, 25, 2, 30, tzinfo=_Fold())
    assert Runs.encode([first, first.replace(fold=1)]).run_count == 2


@pytest.mark.parametrize("dtype", ["M8[ns]", ">M8[ns]", "m8[ns]", "m8[M]", "M8[ps]", "M8[3s]"])
@pytest.mark.parametrize("missing", [[], [np.iinfo(np.int64).min]])
def test_integers_that_stand_for_times_give_the_same_runs_again(dtype, missing):
    ticks = [5, 5, *missing, 10**15]
    runs = Runs.encode(np.array(ticks).astype(dtype))
    for again in (
        Runs.from_pairs(runs.pairs()),
        eval(repr(runs), {"Runs": Runs, "datetime": datetime, "np": np, "numpy": np}),
    ):
        assert (again, hash(again)) == (runs, hash(runs))
    assert Runs.from_pairs(pickle.loads(pickle.dumps(list(runs.pairs())))) == runs
    assert (runs + Runs.from_pairs([(runs[-1], 5)])).lengths[-1] == 6
    assert Runs.encode([runs[-1], 10**15, "x", runs.symbols[-1], runs[-1]]).run_count == 4
    assert (runs[-1], runs[-1] + 1, json.dumps(runs[-1])) == (10**15, 10**15 + 1, str(10**15))
    assert {10**15: "found"}[runs[-1]] == "found"


def test_nanoseconds_show_as_numpy_s_scalars():
    time = np.datetime64(5, "ns")
    assert repr(Runs.encode(np.array([time, time]))) == f"Runs.from_pairs([({time!r}, 2)])"


@pytest.mark.parametrize(("kind", "unit"), list(product(["M8", "m8"], ["ns", "us"])))
def test_a_bare_integer_finds_no_time(kind, unit):
    times = in_numpy([5000, 7000], kind, unit)
    with pytest.raises(InputError, match=r"the pattern has numbers.*a slice of the text"):
        FactorIndex(times).find([5000])
    assert FactorIndex(times).find(times[:1]).tolist() == [0]
    assert FactorIndex([*times, 1]).find([5000]).tolist() == []


def _refuse(*arguments, **options):
    raise AttributeError


def test_a_subclass_s_own_arithmetic_is_not_used():
    own = dict.fromkeys(["__sub__", "__floordiv__", "replace", "days", "toordinal"], _refuse)
    for base, fields in [
        (datetime.date, (2020, 3, 1)),
        (datetime.datetime, (2020, 3, 1, 4, 5, 6, 7, _Fold())),
        (datetime.timedelta, (-2, 3, 4)),
    ]:
        other = base(*fields) + datetime.timedelta(1)
        text = [type("Own", (base,), own)(*fields), base(*fields), other]
        assert Runs.encode(text).lengths.tolist() == [2, 1]


@pytest.mark.parametrize("unit", ["s", "ns", "M"])
def test_durations_of_numpy_can_be_shown(unit):
    text = [np.timedelta64(count, unit) for count in (1, 2, 2)] + [np.timedelta64("NaT")]
    assert "length=4" in repr(longest_unbordered(text))
    assert str(Runs.encode(text)).count("^2") == 1


DAYS = np.array(["2020-01-01", "2020-01-02", "NaT", "2020-01-01"], "M8[D]")
needs_libraries = pytest.mark.skipif(
    not (pd and pl and pa), reason="needs pandas, polars and Arrow"
)


def columns_of(times):
    in_pandas = pd.Series(times, dtype=pd.ArrowDtype(times.type))
    return times, times.dictionary_encode(), pl.Series(times), in_pandas, in_pandas.array


@pytest.mark.parametrize("last", [0, None])
@needs_libraries
def test_times_of_day_with_nanoseconds_are_refused(last):
    for column in columns_of(pa.array([0, 1, 2, last], pa.time64("ns"))):
        with pytest.raises(InputError, match="symbol 1 is a time of day with nanoseconds"):
            Runs.encode(column)
    for column in columns_of(pa.array([2000, 1000, 1000, last], pa.time64("ns"))):
        assert Runs.encode(column).lengths.tolist() == [1, 2, 1]


@pytest.mark.parametrize("last", [5, None])
@needs_libraries
def test_times_of_day_with_nanoseconds_are_taken_if_no_two_would_merge(last):
    times = pa.array([2999, 1001, 1001, last], pa.time64("ns"))
    for column in columns_of(times):
        assert Runs.encode(column).lengths.tolist() == [1, 2, 1]
        assert FactorIndex(column).find(column[1:2]).tolist() == [1, 2]
        assert Runs.encode(column) == Runs.encode(times)


@needs_libraries
def test_arrow_s_own_times_of_day():
    column = pa.array([1000, 2001, 1000, None], pa.time64("ns"))
    index = FactorIndex(column)
    assert (index.find([column[0]]).tolist(), index.find([column[3]]).tolist()) == ([0, 2], [3])
    with pytest.raises(InputError, match="by a slice"):
        index.find([column[1]])
    assert index.find(column[1:2]).tolist() == [1]
    scalars = list(pa.array([1001, 1002, 1001], pa.time64("ns")))
    assert FactorIndex(scalars).find(scalars[:1]).tolist() == [0, 2]


@needs_libraries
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
    for units in product(UNITS, repeat=2):
        one, other = (times.astype(f"{kind}[{unit}]") for unit in units)
        index = FactorIndex(one)
        assert index.find(other[:1]).tolist() == [0, 3]
        assert index.find(other[1:3]).tolist() == [1]
        assert index.find(other[:1] + 5).tolist() == []
        assert Runs.encode(one) == Runs.encode(other)
        assert hash(Runs.encode(one)) == hash(Runs.encode(other))
        assert (Runs.encode(one) + Runs.encode(other)).run_count == 7


@needs_libraries
def test_times_as_python_objects():
    day, fine = datetime.date(2020, 1, 1), DAYS.astype("M8[ns]")
    for pattern in ([day], [datetime.datetime(2020, 1, 1)], [DAYS[0]]):
        assert FactorIndex(fine).find(pattern).tolist() == [0, 3]
    assert FactorIndex([None, day]).find(fine[:1]).tolist() == [1]
    assert FactorIndex(np.array([9, 1], "m8[s]")).find([datetime.timedelta(0, 1)]).tolist() == [1]
    with pytest.raises(InputError, match="pattern has durations but the text has times"):
        FactorIndex(np.array([1], "M8[s]")).find(np.array([1], "m8[s]"))
    assert hash(Runs.encode(DAYS)) == hash(Runs.encode(DAYS.tolist()))
    assert hash(Runs.encode([pd.Timestamp(day)])) == hash(Runs.encode(DAYS[:1]))


@needs_libraries
def test_a_sparse_series_of_times():
    dense = pd.Series(DAYS.astype("M8[ns]"))
    assert Runs.encode(dense.astype(pd.SparseDtype(dense.dtype))) == Runs.encode(dense)


BERLIN = datetime.timezone(datetime.timedelta(hours=1))
ELEVEN, NOON = (datetime.datetime(2020, 1, 1, hour) for hour in (11, 12))
ZONED = [time.replace(tzinfo=BERLIN) for time in (ELEVEN, NOON)]


def forms_of(times, unit):
    """Containers that show whether these times have a zone."""
    yield from (times, np.array(times, object))
    if not times[0].tzinfo:
        array = np.array(times, f"M8[{unit}]")
        yield from (array, list(array))
    if pd and pl and pa:
        arrow = pa.array(times, pa.timestamp(unit, times[0].tzinfo and "Europe/Berlin"))
        in_runs = pa.RunEndEncodedArray.from_arrays(range(1, len(times) + 1), arrow)
        series = arrow.to_pandas()
        yield from (*columns_of(arrow), list(arrow), list(arrow.dictionary_encode()))
        yield from (in_runs, pd.arrays.ArrowExtensionArray(in_runs), pa.chunked_array([arrow]))
        yield from (series, list(series), series.astype("category"))


@pytest.mark.parametrize(("unit", "missing"), list(product(["us", "ns"], [[], [None]])))
def test_a_pattern_and_its_text_both_have_a_zone_or_neither(unit, missing):
    for times, other, advice in [
        (ZONED, ELEVEN, r"time\.replace\(tzinfo=\.\.\.\)"),
        ([ELEVEN, NOON], ZONED[0], r"time\.replace\(tzinfo=None\)"),
    ]:
        refused = list(forms_of([other], unit))
        followed = list(forms_of([other.replace(tzinfo=times[0].tzinfo)], unit))
        for text in forms_of(times + missing, unit):
            index = pickle.loads(pickle.dumps(FactorIndex(text)))
            for pattern in refused:
                with pytest.raises(InputError, match=advice):
                    index.find(pattern)
            for pattern in followed:
                assert index.find(pattern).tolist() == [0]
            assert index.find(np.array(["NaT"], "M8[s]")).tolist() == [2] * len(missing)


@needs_libraries
@pytest.mark.parametrize("unit", ["us", "ns"])
def test_runs_keep_times_aware(unit):
    for text in forms_of([*ZONED, None], unit):
        for runs in Runs.encode(text), pickle.loads(pickle.dumps(Runs.encode(text))):
            assert runs == Runs.encode(runs.decode()) == Runs.from_pairs(runs.pairs())
            for index in FactorIndex(text), FactorIndex(runs):
                assert index.find([runs[1]]).tolist() == [1]
                with pytest.raises(InputError, match="it is UTC if NumPy took"):
                    index.find([ELEVEN])  # That is noon in Berlin.


@needs_libraries
def test_nanoseconds_keep_their_zone():
    column = pa.array([5, 6, None, 5], pa.timestamp("ns", "Europe/Berlin"))
    runs = Runs.encode(column)
    assert FactorIndex(column).find([runs[0]]).tolist() == [0, 3]
    assert eval(repr(runs), {"Runs": Runs, "pandas": pd}) == runs == Runs.encode(pl.Series(column))
    with pytest.raises(InputError, match="symbol 0 has a time zone"):
        Runs.encode([runs[0], Runs.encode(np.asarray(column))[0]])


def test_runs_with_and_without_a_zone_do_not_meet():
    for naive_text, zoned_text in product(forms_of([ELEVEN], "us"), forms_of(ZONED[1:], "us")):
        without, zoned = (
            pickle.loads(pickle.dumps(Runs.encode(x))) for x in (naive_text, zoned_text)
        )
        assert without != zoned
        assert longest_unbordered(naive_text) != longest_unbordered(zoned_text)
        with pytest.raises(InputError, match="one text have a zone"):
            without + zoned
        with pytest.raises(InputError, match="pattern's times have a zone"):
            FactorIndex(without).find(zoned)


def test_one_list_does_not_mix_times_with_and_without_a_zone():
    for form in [ELEVEN.date()], *forms_of([ELEVEN], "us"):
        if isinstance(form, list):
            with pytest.raises(InputError, match="symbol 2 has a time zone but symbol 1 has none"):
                longest_unbordered([None, form[0], ZONED[1]])
    assert Runs.encode([ELEVEN.replace(tzinfo=BERLIN), ZONED[1]]).run_count == 2
    neither = [np.datetime64("NaT"), datetime.timedelta(1), "x"]
    assert Runs.encode([ZONED[1], *neither]).run_count == 4


def test_stored_runs_that_mix_the_two_stay_usable():
    stored = (Path(__file__).parent / "stored/c8e2d1c/runs-of-mixed-zones.pickle").read_bytes()
    runs, again = pickle.loads(stored), pickle.loads(stored)
    assert (runs, hash(runs), runs + runs) == (again, hash(again), again * 2)
    assert longest_unbordered(runs).factor() == runs
    places = [FactorIndex(runs).find(x).tolist() for x in (runs, [runs[0]], [runs[2]])]
    assert places == [[0], [0, 1], [2]]
