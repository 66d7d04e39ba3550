"""A flag is honoured, or refused, or gets a notice: never ignored in silence."""

import io
import json
import warnings

import numpy as np
import pytest

from helpers import command, only, output, records
from unbordered import InputError
from unbordered.cli.arguments import build
from unbordered.formats.options import FORMATS

_NPY = io.BytesIO()
np.save(_NPY, np.arange(3))

SAMPLES = {
    **dict.fromkeys(("text", "lines", "tokens", "bytes", "bits", "joined", "runs"), "a b"),
    "grammar": "X1 -> a b",
    "npy": _NPY.getvalue(),
    "fasta": ">x\nac\n",
    "fastq": "@x\nac\n+\nII\n",
    "table": "4,7\n1,9\n",
    "uniq": "2 a\n",
    "bedgraph": "c 0 2 5\n",
    "json": "[[4, 7], [1, 9]]",
    "coco": json.dumps({"size": [2, 3], "counts": [2, 3, 1]}),
    "genbank": "LOCUS       x 2 bp\nORIGIN\n        1 ac\n//\n",
    "embl": "ID   x; SV 1; linear; DNA; STD; UNC; 2 BP.\nSQ   Sequence 2 BP;\n     ac  2\n//\n",
    "swiss": "ID   x Reviewed; 2 AA.\nAC   x;\nSQ   SEQUENCE 2 AA; 1 MW; 0 CRC64;\n     AC\n//\n",
    "clustal": "CLUSTAL W\n\nx  ac\n",
    "stockholm": "# STOCKHOLM 1.0\nx ac\n//\n",
    "phylip": "1 2\nx         ac\n",
    "pir": ">P1;x\nabout\nAC*\n",
}
#: Each would change what is read from every sample. No format but those of sequences folds case.
FLAGS = {"columns": ("2", "1"), "column": "2", "delimiter": ";", "encoding": "utf-16-le"}


def outcome(form, **flag):
    """The records and the notices, or None for a refusal."""
    try:
        with warnings.catch_warnings(record=True, action="always") as said:
            return records(SAMPLES[form], form, **flag), len(said)
    except InputError:
        return None


@pytest.mark.parametrize("form", FORMATS)
@pytest.mark.parametrize("flag", FLAGS)
def test_each_flag_makes_a_difference_to_each_format(form, flag):
    usual = outcome(form, **{"columns": ("1", "2")} if form == "table" else {})
    assert usual is not None
    assert outcome(form, **{flag: FLAGS[flag]}) not in (usual, outcome(form) or usual)


@pytest.mark.parametrize("data", ["[[4,7],[1,9]]", "[4,7]\n[1,9]", "[[0,4,7],[0,1,9]]"])
def test_columns_of_json_lists(data):
    columns = ("3", "2") if "0" in data else ("2", "1")
    assert only(data, "json", columns=columns) == [(7, 4), (9, 1)]


@pytest.mark.parametrize(
    ("data", "columns"),
    [
        ("[[4,7],[1,9]]", ("colour", "pixels")),
        ("[4,7]\n[1,9]", ("2", "3")),
        ("[1,1,0]", ("2", "1")),
        ("[1,1,0]\n[1,0,0]", ("2", "1")),
        (SAMPLES["coco"], ("2", "1")),
    ],
)
def test_columns_that_json_lacks_are_refused(data, columns):
    with pytest.raises(InputError, match="--columns"):
        records(data, "json", columns=columns)


@pytest.mark.parametrize(
    "flag", ["--columns=2,1", "--encoding=latin-1", "--column=1", "--header=1", "--footer=1"]
)
def test_flags_with_no_file_to_read(flag):
    status, _, said = command("find", "--runs", "a^2 b", flag)
    assert (status, flag.split("=")[0] in said) == (0 if "encoding" in flag else 2, True)


ADDING_UP = "--text", "--runs", "--record", "--region", "--skip"


@pytest.mark.parametrize("name", sorted(build()[1].keys() - {"compile"}))
def test_a_second_value_for_a_flag_is_bad_usage(name):
    for action in build()[1][name]._actions:
        flags = action.option_strings
        if not flags or action.nargs == 0 or flags[0] in ADDING_UP:
            continue
        one, other, *_ = action.choices or (["1,2", "2,1"] if flags == ["--columns"] else "12")
        status, _, said = command(name, flags[0], one, flags[-1], other)
        assert (status, f"{flags[-1]}: is given more than once" in said) == (2, True), said


def test_the_same_value_twice_has_one_reading():
    call = "windows", "--text", "ab", "--size", "2", "--output", "bed"
    assert output(*call, "--size", "2e0", "--output", "bed") == "text\t0\t2\t2\n"
