"""JSON, JSON Lines and COCO masks."""

import json
import warnings

import numpy as np
import pytest
import workload
from hypothesis import given
from hypothesis import strategies as st

import unbordered as u
from helpers import command, only, output, pair, records
from unbordered import InputError, Limits, Runs

MASK = {"size": [2, 3], "counts": [2, 3, 1]}


MASK_RUNS = [(0, 2), (1, 3), (0, 1)]


def lines(*values):
    return "".join(json.dumps(value) + "\n" for value in values)


def test_json_lines():
    assert only(lines({"len": 2, "value": "a"}, {"len": 1, "value": None})) == [("a", 2), (None, 1)]
    assert only(lines(["a", 2], ["b", 1]), name="a.jsonl") == [("a", 2), ("b", 1)]
    assert records(lines([["a", 2]], [1, 0, 1])) == [
        ("stream:1", [("a", 2)]),
        ("stream:2", [1, 0, 1]),
    ]
    log = lines({"t": 1, "level": "up"}, {"level": "down"}, {"t": 3})
    assert only(log, column="level") == only(log, column=2) == ["up", "down", None]
    with pytest.raises(InputError, match="--column NAME"):
        only(log)
    with pytest.raises(InputError, match="line 3, column 1"):
        only(lines({"len": 2, "value": "a"}) * 2 + "oops\n")


@pytest.mark.parametrize(
    "more",
    [
        {"image_id": 1},
        {"segmentation": "manual"},
        {"image_id": 1, "category_id": 3, "bbox": [0, 0, 4, 4], "segmentation": []},
        {"annotations": ["checked"]},
        {"size": 3},
    ],
    ids=lambda more: ",".join(more),
)
@pytest.mark.parametrize(
    ("keys", "columns"),
    [(("symbol", "length"), None), (("value", "counts"), None), (("k", "w"), ("k", "w"))],
)
def test_runs_may_have_the_keys_of_coco(more, keys, columns):
    runs = [("a", 1), ("b", 2)]
    objects = [more | dict(zip(keys, run, strict=True)) for run in runs]
    lists = more | dict(zip(keys, (["a", "b"], [1, 2]), strict=True))
    for data in (lines(objects), lines(*objects), lines(lists)):
        assert only(data, columns=columns) == runs
        assert only(data, column=keys[0]) == "ab"
    for data in (lines(objects, objects), lines(lists, lists)):
        assert records(data, columns=columns) == [("stream:1", runs), ("stream:2", runs)]


def test_runs_of_several_images_need_the_flag():
    data = lines([{"image_id": at, "symbol": at, "length": 2} for at in (1, 2)])
    with pytest.raises(InputError, match=r"several texts.*--columns symbol,length"):
        only(data)
    assert only(data, columns=("symbol", "length")) == [(1, 2), (2, 2)]


@pytest.mark.parametrize("more", [{"state": "a", "n": 2}, {"state": "a", "value": 1, "n": 2}])
def test_a_mask_outweighs_the_keys_of_runs_but_not_the_flag(more):
    data = lines([more | {"image_id": 1}, more | {"image_id": 1, "segmentation": MASK}])
    with pytest.warns(UserWarning, match="skipped 1 polygons"):
        assert records(data) == [("image1:1", MASK_RUNS)]
    assert only(data, columns=("state", "n")) == [("a", 4)]
    assert only(lines({"size": [2, 3], "counts": "231", "value": 7})) == MASK_RUNS


def test_true_is_not_one():
    assert Runs.encode(only("[true, 1, false, 0, 0.0]")).lengths.tolist() == [1, 1, 1, 2]
    assert len(only('[[true, 1], [1, 1], ["true", 1]]')) == 3
    assert only("[true, false]") == [True, False]


@pytest.mark.parametrize(
    "data",
    [
        json.dumps([["a", 1], ["b", 1]] * 6),
        json.dumps({"symbols": ["a", "b"] * 6, "lengths": [1] * 12}),
        json.dumps([{"segmentation": {"size": [3, 4], "counts": [1] * 12}}]),
        lines(*[{"len": 1, "value": at} for at in range(12)]),
    ],
)
def test_too_many_runs_are_refused_before_the_json_is_loaded(data, monkeypatch):
    assert records(data, limits=Limits(runs=12))
    monkeypatch.delattr(json, "JSONDecoder")
    with pytest.raises(InputError, match="--max-runs"):
        records(data, limits=Limits(runs=11))


@pytest.mark.parametrize("counts", [[2, 3, 1], "231", b"231", np.array([2, 0, 0, 3, 1])])
def test_a_mask_is_a_text(counts):
    mask = {"size": (2, 3), "counts": counts}
    assert workload.functions(mask) == workload.functions(Runs.from_pairs(MASK_RUNS))
    with pytest.raises(InputError, match="add up to 6, not to 2 x 4"):
        u.period(mask | {"size": [2, 4]})


@pytest.mark.parametrize(
    ("data", "names"),
    [
        (lines({"id": 5, "segmentation": MASK}, MASK), ["5", "1"]),
        (
            lines({"annotations": [{"id": 1, "segmentations": [None, MASK, MASK]}]}),
            ["1/segmentations/1", "1/segmentations/2"],
        ),
        (lines({"video_id": "v", "masklet": [[MASK], [MASK]]}), ["0/masklet/0/0", "0/masklet/1/0"]),
        (
            lines({"annotations": [{"segmentation": MASK, "visible": MASK}], "extra": [MASK]}),
            ["0", "0/visible", "extra/0"],
        ),
        (lines([[MASK]]), ["0/0"]),
    ],
)
def test_masks_wherever_they_stand(data, names):
    assert records(data) == [(name, MASK_RUNS) for name in names]


def test_masks_in_packs_are_answered_as_single_ones(tmp_path):
    stripes = u.Runs.encode(u.words.fibonacci(20_000)).lengths.tolist()
    counts = [[2, 3, 1], [0, 6], [], [4], [1, 0, 2, 2], list(range(1, 1500))]
    for more in ([], [[10**17]], [stripes]):
        masks = [{"size": [1, sum(x)], "counts": x} for x in counts + more]
        (tmp_path / "a.json").write_text(json.dumps(masks))
        rows = [
            x.split("\t")
            for x in output("find", tmp_path / "a.json", "--output", "tsv").splitlines()[1:]
        ]
        for row, mask in zip(rows, masks, strict=True):
            result = u.longest_unbordered(mask)
            starts = ",".join(map(str, result.starts[:1000]))
            assert row[3:] == [str(result.length), str(result.count), starts, result.method]
        assert command("find", tmp_path / "a.json")[0] == 0
    assert pair(result) == pair(u.longest_unbordered(mask, "peel"))


def test_many_small_masks_are_within_the_limit_on_runs():
    assert len(records(json.dumps([MASK] * 50), limits=Limits(runs=3))) == 50
    with pytest.raises(InputError, match=r"entry 0: .*--max-runs"):
        records(json.dumps(MASK | {"counts": "231"}), limits=Limits(runs=2))


AB = [("a", 3), ("b", 1200)]


def test_json():
    for document in (
        [["a", 3], ["b", 1200.0]],
        [{"length": 3, "symbol": "a"}, {"Value": "b", "count": 1200}],
        {"values": ["a", "b"], "counts": [3, 1200]},
    ):
        assert only(json.dumps(document)) == AB
    assert only('[1, 1, "up", null]') == [1, 1, "up", None]
    for data, message in [
        ('[["a", 1], ["b", 1.5]]', "run 1: .*whole"),
        ('[["a", true]]', "run 0: .*not a number"),
        ('[["a", 1e17]]', "rounded"),
        ("[[1, 2], 3]", "run 1: a run is"),
        ('{"a": 1}', "--input text"),
        ('[["a", 1],\n oops', "line 2, column 2"),
    ]:
        with pytest.raises(InputError, match=message):
            only(data, "json")


@pytest.mark.parametrize(
    ("string", "counts"),
    [("231", [2, 3, 1]), ("061", [0, 6, 1]), ("Tl0", [900]), ("5X13ROQ3", [5, 40, 3, 10, 100])],
)
def test_coco_strings(string, counts):
    """Values from pycocotools."""
    assert list(Runs.encode({"size": [1, sum(counts)], "counts": string}).pairs()) == [
        (at % 2, count) for at, count in enumerate(counts) if count
    ]


def test_coco():
    annotations = [
        {"id": 7, "image_id": 1, "segmentation": {"size": [2, 3], "counts": [0, 5, 1]}},
        {"id": 8, "image_id": 1, "segmentation": [[0, 0, 1, 1, 0, 1]]},
        {"id": 9, "image_id": 1, "segmentation": [[0, 0, 1, 1, 0, 1]]},
        {"image_id": 2, "segmentation": {"size": [3, 2], "counts": "231"}},
    ]
    for document in (annotations, {"images": [], "annotations": annotations}):
        with warnings.catch_warnings(record=True, action="always") as notices:
            assert records(json.dumps(document)) == [
                ("image1:7", [(1, 5), (0, 1)]),
                ("image2:3", [(0, 2), (1, 3), (0, 1)]),
            ]
        assert ["skipped 2 polygons" in str(notice.message) for notice in notices] == [True]
    assert only('{"size": [1000000000, 1000000000], "counts": [1000000000000000000]}', "coco") == [
        (0, 10**18)
    ]
    for counts, message in [("232", "add up to 7"), ("2T", "ends inside"), ("2 ", "damaged")]:
        with pytest.raises(InputError, match=f"entry 0: .*{message}"):
            records(json.dumps([{"segmentation": {"size": [2, 3], "counts": counts}}]))


@given(st.lists(st.integers(0, 2**40), max_size=12))
def test_coco_round_trip(counts):
    string = ""
    for at, count in enumerate(counts):
        value = count - (counts[at - 2] if at > 2 else 0)
        while not -16 <= value < 16:
            string, value = string + chr(48 + 32 + value % 32), value >> 5
        string += chr(48 + value % 32)
    expected = Runs.from_pairs((at % 2, count) for at, count in enumerate(counts))
    assert only(json.dumps({"size": [1, sum(counts)], "counts": string}), "coco") == list(
        expected.pairs()
    )
