"""What the docs promise stays. Add to these lists.

The JSON keys are pinned in test_cli.py, where whole objects are compared.
"""

import base64
import datetime
import inspect
import pickle

import numpy as np
import pandas as pd
import pytest

import unbordered
from helpers import stored
from unbordered import Runs
from unbordered.cli.arguments import build
from unbordered.formats.options import FORMATS

SIGNATURES = {
    "FactorIndex": "text",
    "FactorIndex.common_prefix": "self, i, j",
    "FactorIndex.common_suffix": "self, i, j",
    "FactorIndex.find": "self, pattern",
    "FactorIndex.is_unbordered": "self, start, stop",
    "FactorIndex.shortest_border": "self, start, stop",
    "Grammar.decode": "self",
    "Grammar.encode": "text",
    "Grammar.parse": "text",
    "Grammar.substitute": "self, images",
    "Limits": "*, runs=200000000, digits=400, nesting=200, size=8589934592",
    "LongestUnbordered.distinct": "self",
    "LongestUnbordered.factor": "self, index=0",
    "LongestUnbordered.factors": "self",
    "Record": "name, text",
    "Runs": "*, symbols, lengths",
    "Runs.decode": "self",
    "Runs.encode": "text",
    "Runs.from_pairs": "pairs",
    "Runs.pairs": "self",
    "Runs.parse": "text",
    "border_array": "text",
    "borders": "text",
    "explain": "text, block_size=None, *, tables=False",
    "is_unbordered": "text",
    "longest_border": "text",
    "longest_unbordered": "text, method='auto', *, workers=None",
    "longest_unbordered_array": "text, at='positions', *, workers=None",
    "longest_unbordered_many": "texts, method='auto', *, workers=None, executor=None",
    "longest_unbordered_windows": "text, size, step=None, *, workers=None",
    "overlaps": "first, second",
    "period": "text",
    "plot": "text, path=None, *, title=None",
    "pseudo_period": "text",
    "read": "path, format=None, *, encoding=None, keep_case=False, columns=None, limits=None"
    ", column=None, delimiter=None, header=None, footer=None",
    "shortest_border": "text",
    "shortest_border_array": "text",
    "survey": "length, alphabet_size, samples=None, seed=0, *, workers=None, executor=None",
    "unbordered_conjugates": "text",
    "unbordered_counts": "text, up_to",
    "words.assous_pouzet": "k",
    "words.fibonacci": "length, *, compressed=False",
    "words.morphic": "rules, length, *, start=None, coding=None, compressed=False",
    "words.paperfolding": "length, *, compressed=False",
    "words.rudin_shapiro": "length, *, compressed=False",
    "words.sturmian": "directives, length, *, compressed=False",
    "words.period_doubling": "length, *, compressed=False",
    "words.random": "length, alphabet='ab', *, seed=0",
    "words.thue_morse": "length, *, compressed=False",
    "words.tribonacci": "length, *, compressed=False",
}

INPUT = "--text --runs --input --encoding --keep-case --columns --column --record --region"
INPUT += " --delimiter --header --footer --quiet"
INPUT += " --max-runs --max-digits --max-nesting --max-size"
FLAGS = {
    "find": f"{INPUT} --output --method --limit --all --workers --scheduler",
    "array": f"{INPUT} --output --at --workers",
    "info": f"{INPUT} --output --workers",
    "plot": INPUT,
    "windows": f"{INPUT} --output --size --step --plot --workers --at-most --skip",
    "explain": f"{INPUT} --block-size --tables",
    "counts": f"{INPUT} --output --up-to --plot",
    "survey": "--samples --seed --plot --output --workers --scheduler",
    "generate": "--rules --coding --directives --alphabet --seed --output",
    "compile": "",
}

# Pickles in format 1, and run text, as they were stored.
STORED = [
    (
        "aa😀",
        "gASVUwAAAAAAAACMD3VuYm9yZGVyZWQucnVuc5SMCV91bnBpY2tsZZSTlChLAYwDc3RylE6MAzx1NJRDCGEA"
        "AAAA9gEAlEMQAgAAAAAAAAABAAAAAAAAAJR0lFKULg==",
    ),
    (
        b"aab",
        "gASVTwAAAAAAAACMD3VuYm9yZGVyZWQucnVuc5SMCV91bnBpY2tsZZSTlChLAYwFYnl0ZXOUTowDfHUxlEMC"
        "YWKUQxACAAAAAAAAAAEAAAAAAAAAlHSUUpQu",
    ),
    (
        np.array([-1, -1, 7], ">i2"),
        "gASVVgAAAAAAAACMD3VuYm9yZGVyZWQucnVuc5SMCV91bnBpY2tsZZSTlChLAYwFYXJyYXmUjAM+aTKUjAM8"
        "dTKUQwT//wAHlEMQAgAAAAAAAAABAAAAAAAAAJR0lFKULg==",
    ),
    (
        [None, None, (1, "x")],
        "gASVYQAAAAAAAACMD3VuYm9yZGVyZWQucnVuc5SMCV91bnBpY2tsZZSTlChLAYwHb2JqZWN0c5ROSwGMAXiU"
        "hpSGlIwDPHU0lEMIAAAAAAEAAACUQxACAAAAAAAAAAEAAAAAAAAAlHSUUpQu",
    ),
]
STORED_TEXT = r"""a^3 é ' '^2 '1' '\n' 'it\'s "x"'^2 b'\x00' -7^1 0^4000000000000000000"""


def test_public_names():
    functions = {name.split(".")[0] for name in SIGNATURES}
    assert set(unbordered.__all__) == functions | {"InputError", "Survey"}
    assert issubclass(unbordered.InputError, ValueError)
    assert {f"words.{name}" for name in unbordered.words.__all__} <= SIGNATURES.keys()


@pytest.mark.parametrize("name", SIGNATURES)
def test_signatures(name):
    found = unbordered
    for part in name.split("."):
        found = getattr(found, part)
    bare = [x.replace(annotation=x.empty) for x in inspect.signature(found).parameters.values()]
    assert str(inspect.Signature(bare)) == f"({SIGNATURES[name]})"


def test_attributes():
    def public(thing):
        return {name for name in dir(thing) if not name.startswith("_")}

    survey = unbordered.survey(2, 2)
    described = "histogram interval mean minimum total words"
    for thing, names in [
        (Runs, "decode encode from_pairs length lengths pairs parse run_count symbols"),
        (unbordered.LongestUnbordered, "count distinct factor factors length method starts"),
        (survey.longest_border, described),
        (survey, f"{described} extremal_words gap longest_border minimal_words minimum_with_gap"),
    ]:
        assert set(names.split()) <= public(thing)


def test_flags_and_formats():
    for name, parser in build()[1].items():
        flags = {flag for action in parser._actions for flag in action.option_strings}
        output = ("-o", "--out") * (name != "compile")
        assert flags == {"-h", "--help", *output, *FLAGS[name].split()}
    formats = (
        "text lines joined tokens bytes bits npy fasta fastq runs table uniq bedgraph json coco"
    )
    formats += " grammar genbank embl swiss clustal stockholm phylip pir"
    assert set(formats.split()) <= FORMATS.keys()


@pytest.mark.parametrize(("text", "stored"), STORED)
def test_stored_pickles_open(text, stored):
    decoded = pickle.loads(base64.b64decode(stored)).decode()
    assert (type(decoded), list(decoded)) == (type(text), list(text))


def test_stored_run_text_opens():
    symbols = ["a", "é", " ", "1", "\n", 'it\'s "x"', b"\0", -7, 0]
    expected = Runs(symbols=symbols, lengths=[3, 1, 2, 1, 1, 2, 1, 1, 4 * 10**18])
    assert Runs.parse(STORED_TEXT) == expected


@pytest.mark.parametrize(
    ("name", "method", "factor"),
    [
        ("result-of-str", "short", "aabab"),
        ("result-by-scan", "scan", "aabab"),
        ("result-of-array", "short", [7, 7, -1, 7, -1]),
    ],
)
def test_stored_results_open(name, method, factor):
    result = stored(name)
    assert (result.length, result.count, result.starts.tolist()) == (5, 1, [2])
    assert (result.method, result.distinct().tolist()) == (method, [2])
    assert list(result.factor(0).decode()) == list(factor)


def test_other_stored_objects_open():
    assert stored("result-of-one-run").starts == range(10**15)
    assert stored("record") == unbordered.Record("one", "ACGT")
    assert stored("record-of-runs") == unbordered.Record("stream", Runs.parse("a^3 b^2"))
    assert stored("factor-index").find("aba").tolist() == [0, 3, 5]


def test_stored_surveys_open():
    whole, sample = stored("survey"), stored("survey-sample")
    assert (whole.total, whole.longest_border.total, whole.minimal_words) == (48, 16, ((0,) * 4,))
    assert (sample.histogram, sample.longest_border.histogram) == ({3: 2, 4: 1}, {2: 2, 1: 1})
    assert (whole.gap, whole.minimum_with_gap, whole.extremal_words) == (None, None, ())
    assert len(unbordered.plot(whole).axes) == 2
    assert (whole, sample) == (unbordered.survey(4, 2), unbordered.survey(5, 2, 3, seed=1))


@pytest.fixture(params=["bdd0821", "c32a337", "434312d", "c2bc7b8"])
def release(request):
    return request.param


@pytest.mark.parametrize(
    ("name", "method", "factor"),
    [
        ("of-str", "short", "aabab"),
        ("of-bytes", "short", b"aabab"),
        ("of-array", "short", [7, 7, -1, 7, -1]),
        ("of-byte-array", "short", [7, 7, 1, 7, 1]),
        ("of-list", "short", [None, None, "xy", None, "xy"]),
        ("of-many", "short", "aabab"),
        ("by-successor", "successor", "aabab"),
    ],
)
def test_results_of_later_releases_open(release, name, method, factor):
    test_stored_results_open(f"{release}/result-{name}", method, factor)


def test_other_objects_of_later_releases_open(release):
    assert list(stored(f"{release}/runs").pairs()) == [("a", 3), ("two words", 1), (-7, 4 * 10**18)]
    assert stored(f"{release}/result-of-one-run").starts == range(10**15)
    assert stored(f"{release}/record") == unbordered.Record("one", "ACGT")
    assert stored(f"{release}/record-of-runs") == unbordered.Record("stream", Runs.parse("a^3 b^2"))
    assert stored(f"{release}/factor-index").find("aba").tolist() == [0, 3, 5]


def test_surveys_with_a_gap_open(release):
    whole, sample = stored(f"{release}/survey"), stored(f"{release}/survey-sample")
    assert (whole, sample) == (unbordered.survey(8, 2), unbordered.survey(9, 2, 20, seed=1))
    assert (whole.gap.histogram, whole.minimum_with_gap) == ({0: 252, 1: 4}, 6)
    assert sample.extremal_words == ((0, 1, 0, 0, 1, 1, 1, 0, 0),)


@pytest.mark.parametrize("commit", ["c32a337", "434312d", "c2bc7b8"])
def test_runs_of_dates_and_of_complex_numbers_open(commit):
    dates = np.array(["2020-01-01", "2020-01-01", "2021-05-06"], "M8[D]")
    assert stored(f"{commit}/runs-of-dates") == Runs.encode(dates)
    assert list(stored(f"{commit}/runs-of-complex").decode()) == [1j, 1j, 2]


@pytest.mark.parametrize("commit", ["434312d", "c2bc7b8"])
def test_runs_of_nanoseconds_and_of_times_with_a_zone_open(commit):
    durations = stored(f"{commit}/runs-of-nanoseconds").decode()
    assert (durations.dtype, durations.tolist()) == ("m8[ns]", [1000, 1500, 1500])
    new_year = datetime.datetime(2020, 1, 1, tzinfo=datetime.UTC)
    assert stored(f"{commit}/runs-of-zoned-times").decode() == [new_year, new_year, None]


def test_runs_of_nanoseconds_with_nulls_open():
    times = stored("c2bc7b8/runs-of-nanoseconds-with-nulls").decode()
    assert (times.dtype, times.tolist()) == ("M8[ns]", [5, None, None, 7])


def test_times_with_and_without_a_zone_open_as_they_were_stored():
    new_year = datetime.datetime(2020, 1, 1, tzinfo=datetime.UTC)
    pairs = [(new_year, 2), (datetime.datetime(2020, 1, 2), 1)]
    assert list(stored("c8e2d1c/runs-of-mixed-zones").pairs()) == pairs
    noon = pd.Timestamp("2020-01-01 12:00", tz="Europe/Berlin")
    assert stored("c8e2d1c/factor-index-of-zoned-column").find([noon]).tolist() == [1]


def test_an_index_keeps_apart_the_times_that_its_release_did():
    """The places are those that 434312d found."""
    day, midnight = datetime.date(2020, 1, 1), datetime.datetime(2020, 1, 1)
    text = [day, midnight, midnight, None, pd.NaT, day, midnight.replace(tzinfo=datetime.UTC), None]
    places = [[0, 5], [1, 2], [1, 2], [3, 7], [4], [0, 5], [6], [3, 7]]
    first = stored("434312d/factor-index-of-twins")
    for index in first, pickle.loads(pickle.dumps(first)):
        assert [index.find([symbol]).tolist() for symbol in text] == places
        for pattern in text, tuple(text[:2]), np.array(text, object), iter(text):
            assert index.find(pattern).tolist() == [0]
        assert index.find(text[1:4]).tolist() == [1]
        assert index.find([pd.Timestamp(midnight)]).tolist() == [1, 2]


def test_the_upgrade_step_for_nanoseconds_that_were_stored_as_integers():
    old, column = Runs.encode([5, None, None, 7]), np.array([5, "NaT", "NaT", 7], "M8[ns]")
    assert old != Runs.encode(column)
    assert Runs(symbols=old.symbols.astype("M8[ns]"), lengths=old.lengths) == Runs.encode(column)


def test_a_zoned_column_that_was_stored_without_its_zone_opens_so():
    nine, ten = datetime.datetime(2020, 1, 1, 9), datetime.datetime(2020, 1, 1, 10)
    assert list(stored("d570422/runs-of-zoned-column").pairs()) == [(nine, 2), (ten, 1)]
    assert list(stored("d570422/result-of-zoned-column").factor().pairs()) == [(nine, 2), (ten, 1)]
    index = stored("d570422/factor-index-of-zoned-arrow-column")
    assert index.find([ten.replace(tzinfo=datetime.UTC)]).tolist() == [2]
    runs = stored("d570422/runs-of-zoned-column")
    aware = Runs.encode([time.replace(tzinfo=datetime.UTC) for time in (nine, nine, ten)])
    assert runs == pickle.loads(pickle.dumps(runs)) == aware
    assert unbordered.FactorIndex(runs).find(aware[2:]).tolist() == [2]
    assert Runs(symbols=pd.to_datetime(runs.symbols, utc=True), lengths=runs.lengths)[0].tzinfo
    assert stored("d570422/factor-index").find("aba").tolist() == [0, 3, 5]


def test_tuples_with_nan_that_were_stored_apart_open_whole():
    runs = stored("d570422/runs-of-tuples-with-nan")
    assert repr(runs.decode()) == "[(1, nan), (1, nan), (2, 0.5)]"
    assert stored("d570422/factor-index-of-tuples-with-nan").find([(2, 0.5)]).tolist() == [2]


def test_times_that_were_stored_with_their_zone_or_with_none_open_so():
    new_year = datetime.datetime(2020, 1, 1, tzinfo=datetime.UTC)
    an_hour_later = new_year.replace(hour=1)
    assert stored("0.8.0/runs-of-zoned-times").decode() == [new_year, new_year, None]
    assert list(stored("0.8.0/runs-of-zoned-column").pairs()) == [(new_year, 2), (an_hour_later, 1)]
    in_utc = Runs.encode([new_year, new_year, new_year.replace(2021, 5, 6)])
    dates = np.array(["2020-01-01", "2020-01-01", "2021-05-06"], "M8[D]")
    assert Runs.encode(dates) == stored("0.8.0/runs-of-dates") != in_utc


def test_a_result_with_starts_in_later_periods_opens():
    assert stored("0.8.0/result-of-periodic").starts.tolist() == [0, 2, 3, 5, 6, 8, 9]
