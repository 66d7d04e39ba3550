"""Kernels as Python and as machine code: the choice between them, the cache, and the fallbacks."""

import gc
import json
import logging
import os
import pty
import shutil
import subprocess
import sys
import tracemalloc
import warnings
from pathlib import Path
from subprocess import PIPE

import numpy as np
import pytest
import workload

import unbordered as u
from generators import varied
from helpers import output, records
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

# One small kernel, on an input that is plainly large.
LARGE = "import unbordered as u; print(u.border_array(u.words.fibonacci(2_000_000))[-1])"
ANSWER = b"1167960\n"
LOGGED = "import logging; logging.basicConfig(); "


def python(script, folder, **settings):
    env = os.environ | {"NUMBA_CACHE_DIR": str(folder)} | settings
    call = [sys.executable, "-c", LOGGED + script]
    done = subprocess.run(call, capture_output=True, env=env, timeout=300)
    assert done.returncode == 0, done.stderr
    return done.stdout, done.stderr


def compiled(folder, **settings):
    """Whether LARGE had to compile."""
    out, err = python(LARGE, folder, **settings)
    assert out == ANSWER
    return b"compiling for this machine" in err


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


def test_a_call_that_runs_out_of_time_starts_again_as_machine_code(monkeypatch):
    counts = np.zeros(1, np.int32)
    with pytest.raises(OutOfTimeError):
        interpret(kernels.Source(count_up), (counts, 10**9), 0.01)
    assert counts[0] == 0
    monkeypatch.setattr(kernels, "policy", kernels.Policy())
    monkeypatch.setattr(kernels, "_TO_COMPILE", 0.05)
    kernel(count_up)(counts, 2**22)
    assert (counts[0], kernels.policy.numba_imported) == (2**22, True)


def test_a_loop_gets_to_machine_code_by_itself(monkeypatch):
    monkeypatch.setattr(kernels, "policy", kernels.Policy())
    monkeypatch.setattr(kernels, "_TO_COMPILE", 0.2)
    counting, counts = kernel(count_up), np.zeros(1, np.int64)
    counting(counts, 1)
    assert not kernels.policy.numba_imported
    for _ in range(200_000):
        counting(counts, 1)
    assert (counts[0], kernels.policy.numba_imported) == (200_001, True)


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
    covered = set(kernels.policy.used)
    word = u.words.fibonacci(60)
    numbers = np.array(list(word.encode()))
    texts = [word, word.encode(), word + "€", [None, *word], "aaa", u.words.assous_pouzet(3)]
    for text in [*texts, *(numbers.astype(kind) for kind in ("u1", ">i2", "f4", "i8", "?"))]:
        workload.functions(text)
    workload.commands(word, ["ACGT"])
    for text in (u.words.fibonacci(6000), "xy" * 700 + "b" + "xy" * 701, u.words.random(9_000_000)):
        u.longest_unbordered(text), u.borders(text)
    u.plot(word)
    for form, data in (
        ("table", "a,1\n"),
        ("uniq", "1 a\n"),
        ("bedgraph", "c 0 0 1\n"),
        ("runs", "a^2 "),
    ):
        with warnings.catch_warnings(action="ignore"):
            records(data * 2000, form)
    masks = [{"size": [2, 3], "counts": counts} for counts in ("231", [2, 3, 1])]
    output("find", "--text", json.dumps(masks), "--input", "coco", "--output", "tsv")
    assert kernels.policy.used == covered


def test_after_compile_nothing_compiles():
    """In the cache that the other tests fill, to save time."""
    done = subprocess.run([sys.executable, "-m", "unbordered", "compile"], capture_output=True)
    assert (done.returncode, done.stdout.decode().strip()) == (0, str(cache.folder()))
    assert done.stderr.count(b" of 9: ") == done.stderr.count(b"\n") == 9
    script = f"""import sys; sys.path.append({os.path.dirname(__file__)!r}); import workload
from unbordered.runtime.kernels import policy; policy.way = 'compiled'
workload.functions('abaab')"""
    assert python(script, cache.folder().parent.parent) == (b"", b"")


def test_first_runs_at_once_then_the_cache_then_a_damaged_cache(tmp_path):
    env = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    racers = [
        subprocess.Popen([sys.executable, "-c", LARGE], stdout=PIPE, env=env) for _ in range(3)
    ]
    assert [racer.communicate(timeout=200)[0] for racer in racers] == [ANSWER] * 3
    assert not compiled(tmp_path)
    (path,) = [path for path in tmp_path.rglob("*") if path.is_file()]
    data = path.read_bytes()
    path.write_bytes(data[: len(data) // 2] + bytes(64) + data[len(data) // 2 + 64 :][::-1])
    assert compiled(tmp_path)
    assert not compiled(tmp_path)


def test_another_cpu_has_its_own_folder(monkeypatch):
    ours = cache.folder()
    monkeypatch.setattr("llvmlite.binding.get_host_cpu_name", lambda: "another")
    assert cache.folder.__wrapped__() != ours
    monkeypatch.setenv("NUMBA_CPU_NAME", "generic")
    generic = cache.folder.__wrapped__()
    monkeypatch.setattr("llvmlite.binding.get_host_cpu_name", lambda: "a third")
    assert cache.folder.__wrapped__() == generic != ours


def test_no_writable_cache(tmp_path):
    (tmp_path / "file").touch()
    assert compiled(tmp_path / "file")


def test_an_edit_to_another_file_is_never_run_stale(tmp_path):
    shutil.copytree(Path(u.__file__).parent, tmp_path / "unbordered")
    assert compiled(tmp_path / "cache", PYTHONPATH=str(tmp_path))
    callee = tmp_path / "unbordered/runtime/intrinsics.py"
    callee.write_text(
        callee.read_text().replace("builder, word: word)", "builder, word: _WORD(1))")
    )
    assert python(LARGE, tmp_path / "cache", PYTHONPATH=str(tmp_path))[0] != ANSWER


SOME_KERNELS = """
import unbordered as u
from unbordered.runtime.kernels import policy
policy.way = "compiled"
word = u.words.thue_morse(3000)
print(u.borders(word), u.FactorIndex(word).common_prefix(0, 1536))
"""


@pytest.mark.parametrize(
    ("damage", "said"),
    [
        ("import sys; sys.modules['unbordered.runtime.unsigned_indices'] = None", b"slower code"),
        ("import llvmlite.ir as ir; del ir.IRBuilder.shuffle_vector", b"slower code"),
        ("import sys; sys.modules['numba'] = None", b"running as Python"),
    ],
)
def test_a_changed_numba_gives_slower_working_code(tmp_path, damage, said):
    word = u.words.thue_morse(3000)
    expected = f"{u.borders(word)} {u.FactorIndex(word).common_prefix(0, 1536)}\n"
    out, err = python(damage + SOME_KERNELS, tmp_path)
    assert out.decode() == expected
    assert said in err
    assert (b"running as Python" in err) == (said == b"running as Python")


def test_with_the_compiler_turned_off(tmp_path):
    script = "import unbordered as u; print(u.longest_unbordered(u.words.fibonacci(100_000)))"
    out, err = python(script, tmp_path, NUMBA_DISABLE_JIT="1")
    assert (out.startswith(b"LongestUnbordered(length=46368, count=2,"), err) == (True, b"")
    assert not list(tmp_path.iterdir())


def test_a_wait_is_announced_on_a_terminal_in_a_notebook_or_in_the_log(monkeypatch, caplog, capsys):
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
