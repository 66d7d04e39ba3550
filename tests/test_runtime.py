"""Kernels as Python and as machine code, and the choice between them."""

import gc
import itertools
import json
import logging
import os
import pty
import subprocess
import sys
import tracemalloc
import warnings

import numpy as np
import pytest
import workload

import unbordered as u
from generators import varied
from helpers import output, records
from tiny_kernels import python
from unbordered.cli.compile import EXERCISES
from unbordered.runtime import cache, kernels, machine, notices, portable
from unbordered.runtime.interpreter import OutOfTimeError, interpret
from unbordered.runtime.kernels import inline_kernel, kernel, policy
from unbordered.runtime.machine import (
    count_bits,
    highest_bit,
    lanes_at_least,
    lanes_differ,
    lanes_equal,
    lowest_bit,
    reverse_lanes,
)
from unbordered.structures.suffix_array import suffix_array


def test_both_ways_give_the_same(monkeypatch):
    texts = [varied(seed, 60) for seed in range(8)] + [u.words.fibonacci(200), [None, 1, None]]
    found = {}
    for way in ("compiled", "python"):
        monkeypatch.setattr(policy, "way", way)
        found[way] = [*map(workload.functions, texts), workload.commands("abaab", ["ACA", "GG"])]
    assert found["python"] == found["compiled"]


def test_both_ways_near_the_limit(way):
    for seed in range(6):
        small = varied(seed, 80)
        scale = (2**63 - 1) // small.length
        large = u.Runs(symbols=small.symbols, lengths=small.lengths * scale)
        ends = np.cumsum(small.lengths)
        for ask in (
            u.period,
            u.longest_border,
            u.unbordered_conjugates,
            lambda text: u.longest_unbordered_array(text, "runs")[:-1],
            lambda text, ends=ends: u.FactorIndex(text).common_prefix(
                0, ends * (text.length // ends[-1])
            ),
        ):
            assert np.array_equal(ask(large), np.multiply(ask(small), scale))


def every_operation(array, at, mask):
    return (
        lowest_bit(mask),
        highest_bit(mask),
        count_bits(mask),
        reverse_lanes(mask & 0xFFFFFFFF),
        lanes_equal(array, at, 1),
        lanes_at_least(array, at, 1),
        lanes_differ(array, at, 0),
    )


def test_machine_operations_mean_what_their_bodies_say():
    rng, as_kernel = np.random.default_rng(0), kernel(every_operation)
    loops = type(every_operation)(every_operation.__code__, vars(portable))
    array = rng.integers(-1, 3, 100).astype(np.int32)
    for at in range(100 - machine.LANES + 1):
        mask = int(rng.integers(-(2**63), 2**63)) >> at % 60 | 1 << at % 63
        assert (
            as_kernel(array, at, mask) == every_operation(array, at, mask) == loops(array, at, mask)
        )
    for at in (-1, 100 - machine.LANES + 1):
        for function in (as_kernel, every_operation):
            with pytest.raises(IndexError):
                function(array, at, 1)


@inline_kernel
def bump(counts):
    counts[0] += 1


def count_up(counts, times):
    for _ in range(times):
        bump(counts)
    return counts[0] * 2**40


def test_narrow_elements_do_not_overflow(way):
    assert kernel(count_up)(np.zeros(1, np.int32), 3) == 3 * 2**40


def test_a_call_that_runs_out_of_time_is_undone():
    counts = np.zeros(1, np.int32)
    with pytest.raises(OutOfTimeError):
        interpret(kernels.KernelSource(count_up), (counts, 10**9), 0.01)
    assert counts[0] == 0


@pytest.fixture
def loaded(monkeypatch):
    """The kernels that ask for machine code, when the clock says that each call takes 1/16 s."""
    asked = []

    def machine_code(source, variant, arguments):
        asked.append(source.function)
        return source.function

    monkeypatch.setattr(kernels, "policy", kernels.Policy())
    monkeypatch.setattr(kernels, "thread_time", itertools.count(step=1 / 16).__next__)
    monkeypatch.setattr("unbordered.runtime.interpreter.perf_counter", lambda: 0)
    monkeypatch.setattr("unbordered.runtime.compiler.machine_code", machine_code)
    monkeypatch.setattr(cache, "seems_to_have", lambda source, variant: False)
    return asked


def first(array):
    return array[0]


def last(array):
    return array[len(array) - 1]


def test_a_call_that_runs_out_of_time_starts_again_as_machine_code(loaded, monkeypatch):
    monkeypatch.setattr("unbordered.runtime.interpreter.perf_counter", itertools.count().__next__)
    counts = np.zeros(1, np.int64)
    kernel(count_up)(counts, 5)
    assert (counts[0], loaded[0]) == (5, count_up)


@pytest.mark.parametrize(("cached", "rounds"), [(False, 24), (True, 2)])
def test_the_kernels_of_a_loop_share_one_allowance(loaded, monkeypatch, cached, rounds):
    monkeypatch.setattr(cache, "seems_to_have", lambda source, variant: cached)
    job, array = [kernel(first), kernel(last)], np.arange(3)
    for _ in range(rounds):
        assert [step(array) for step in job] == [0, 2]
    assert loaded == []
    for _ in range(2):
        assert [step(array) for step in job] == [0, 2]
    assert set(loaded) == {first, last}


def test_a_large_input_takes_the_rest_of_its_job_along_but_not_a_tiny_one(loaded):
    kernel(first)(np.zeros(1_000_000))
    kernel(last)(np.zeros(200))
    assert loaded == [first]
    kernel(last)(np.zeros(50_000))
    assert loaded == [first, last]


def test_small_inputs_compile_nothing(tmp_path):
    script = f"import runpy; runpy.run_path({workload.__file__!r}, run_name='__main__')"
    assert python(script, tmp_path) == (b"False\n", b"")
    reads = "[u.words.random(150, 'ACGT', seed=x) for x in range(1000)]"
    script = f"""import sys, unbordered as u; sys.path.append({os.path.dirname(__file__)!r})
import workload; workload.commands('ab', {reads}); u.survey(150, 4, 1000)
print('numba' in sys.modules)"""
    assert python(script, tmp_path) == (b"False\n", b"")


def test_compile_covers_every_variant(monkeypatch):
    monkeypatch.setattr(kernels, "policy", kernels.Policy("python"))
    for _, exercise in EXERCISES:
        exercise()
    covered = set(kernels.policy.spent)
    word = u.words.fibonacci(60)
    numbers = np.array(list(word.encode()))
    texts = [word, word.encode(), word + "€", [None, *word], "aaa", u.words.assous_pouzet(3)]
    for text in [*texts, *(numbers.astype(kind) for kind in ("u1", ">i2", "f4", "i8", "?"))]:
        workload.functions(text)
    workload.commands(word, ["ACGT"])
    for text in (
        u.words.fibonacci(30_000),
        "xy" * 700 + "b" + "xy" * 701,
        u.words.random(9_000_000),
    ):
        u.longest_unbordered(text), u.borders(text)
    u.plot(word)
    for form, data in (
        ("table", "a,1\n"),
        ("uniq", "1 a\n"),
        ("bedgraph", "c 0 1 1\ntrack\n"),
        ("runs", "a^2 "),
    ):
        with warnings.catch_warnings(action="ignore"):
            records(data * 2000, form)
    masks = [{"size": [2, 3], "counts": counts} for counts in ("231", [2, 3, 1])]
    output("find", "--text", json.dumps(masks), "--input", "coco", "--output", "tsv")
    assert set(kernels.policy.spent) == covered


def test_after_compile_nothing_compiles():
    """In the cache that the other tests fill, to save time."""
    done = subprocess.run([sys.executable, "-m", "unbordered", "compile"], capture_output=True)
    assert (done.returncode, done.stdout.decode().strip()) == (0, str(cache.folder()))
    steps = len(EXERCISES)
    assert done.stderr.count(b" of %d: " % steps) == done.stderr.count(b"\n") == steps
    script = f"""import sys; sys.path.append({os.path.dirname(__file__)!r}); import workload
from unbordered.runtime.kernels import policy; policy.way = 'compiled'
workload.functions('abaab')"""
    assert python(script, cache.folder().parent) == (b"", b"")


def test_a_wait_is_announced_on_a_terminal_in_a_notebook_or_in_the_log(monkeypatch, caplog, capsys):
    monkeypatch.delitem(sys.modules, "ipykernel", raising=False)
    monkeypatch.setattr(notices, "listeners", [])
    with caplog.at_level(logging.WARNING):
        notices.announce("one")
    assert (caplog.messages, capsys.readouterr().err) == (["one"], "")
    with monkeypatch.context() as patch:
        patch.setitem(sys.modules, "ipykernel", object())
        notices.announce("two")
    assert capsys.readouterr().err == "unbordered: two\n"
    ours, theirs = pty.openpty()
    with open(theirs, "w") as terminal, monkeypatch.context() as patch:
        patch.setattr(sys, "stderr", terminal)
        notices.announce("three")
        assert os.read(ours, 100) == b"unbordered: three\r\n"


def test_sorting_texts_of_many_lengths_does_not_leak():
    keys = np.arange(3000, dtype=np.int32) % 7
    suffix_array(keys)
    tracemalloc.start()
    for size in range(1000, 1300):
        suffix_array(keys[:size])
    gc.collect()
    kept = tracemalloc.get_traced_memory()[0]
    tracemalloc.stop()
    assert kept < 50_000
