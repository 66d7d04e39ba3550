import io
import itertools
import multiprocessing
import threading
from concurrent.futures import Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
from leftovers import no_thread_left
from pydivsufsort import divsufsort

import naive
import unbordered as u
from generators import repetitive
from helpers import pair, words
from unbordered import InputError, Runs, longest_unbordered, longest_unbordered_many, read
from unbordered import words as standard
from unbordered.batches import gathering
from unbordered.runtime import memory
from unbordered.runtime.threads import ordered_map, stop_if_abandoned


def mixed_texts():
    texts = [
        *words(700, 20),
        "",
        "aaa",
        "é€",
        b"abab",
        [1, None],
        np.arange(5),
        Runs.parse("a^1e15 b"),
    ]
    return [*texts, standard.fibonacci(2_100_000), *texts[::-1], standard.random(3000)]


def solve(seed):
    text = repetitive(seed, 3000)
    return [pair(longest_unbordered(text, method)) for method in ("auto", "peel", "blocks")]


def test_results_come_in_order_whatever_the_workers():
    texts = mixed_texts()
    expected = [pair(longest_unbordered(text)) for text in texts]
    methods = set()
    for workers in (1, 3):
        results = list(longest_unbordered_many(iter(texts), workers=workers))
        assert list(map(pair, results)) == expected
        assert results[-3].factor(0) == longest_unbordered(texts[-3]).factor(0)
        methods.add(tuple(result.method for result in results))
    assert len(methods) == 1


def test_an_executor_of_processes():
    texts = mixed_texts()
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as pool:
        found = list(map(pair, longest_unbordered_many(texts, executor=pool)))
    assert found == list(map(pair, longest_unbordered_many(texts)))


def test_an_endless_stream_is_read_only_a_little_ahead():
    counter = itertools.count()
    results = longest_unbordered_many((f"{number:b}" for number in counter), workers=2)
    assert [result.length for result in itertools.islice(results, 5)] == [1, 1, 2, 1, 3]
    results.close()
    assert next(counter) < 30_000


def test_no_thread_is_alive_while_a_half_used_iterator_is_held():
    results = longest_unbordered_many(itertools.repeat("abaab"), workers=2)
    for _ in range(7):
        with no_thread_left():
            assert {result.length for result in itertools.islice(results, 3000)} == {3}


@pytest.mark.parametrize("fault", [KeyboardInterrupt, ValueError])
def test_leaving_a_loop_ends_its_threads(fault):
    begun, running = threading.Event(), set()

    def endless_but_the_first(number):
        running.add(number)
        try:
            while number:
                begun.set()
                stop_if_abandoned()
        finally:
            running.remove(number)

    with no_thread_left():
        with pytest.raises(fault) as held:
            for _ in ordered_map(endless_but_the_first, range(9), 2):
                begun.wait()
                raise fault
        assert held.traceback
        assert not running


def test_records_methods_and_reused_buffers():
    (result,) = longest_unbordered_many(read(io.BytesIO(b">x\nabaababa")), "blocks")
    assert (result.length, result.method) == (5, "blocks")

    def refilled():
        buffer = np.zeros(4, np.uint8)
        for values in ([0, 0, 0, 1], [0, 1, 0, 1]):
            buffer[:] = values
            yield buffer

    assert [result.length for result in longest_unbordered_many(refilled())] == [4, 2]


class LateExecutor(Executor):
    """Runs a task at the last moment, when its result is asked for."""

    def submit(self, function, task):
        future = Future()
        future.result = lambda timeout: function(task)
        return future


@pytest.fixture
def huge(monkeypatch):
    """A number of bytes that is too large to copy without need."""
    monkeypatch.setattr(gathering, "_COPY_BELOW", 1 << 21)
    return 1 << 21


@pytest.mark.parametrize("executor", [None, LateExecutor()])
@pytest.mark.parametrize("wrap", [lambda x: x, np.asarray, lambda x: u.Record("x", x)])
def test_a_huge_buffer_that_is_filled_again(huge, executor, wrap):
    buffer = memoryview(bytearray(huge))
    sizes = [5, huge, huge, 7, huge]

    def refilled():
        for number, size in enumerate(sizes):
            buffer[:] = bytes(huge)
            buffer[number] = 1
            yield wrap(buffer[:size].toreadonly())

    expected = [longest_unbordered(text) for text in refilled()]
    factors = [longest_unbordered(text).factor() for text in refilled()]
    results = longest_unbordered_many(refilled(), workers=2, executor=executor)
    for result, alone, factor in zip(results, expected, factors, strict=True):
        assert pair(result) == pair(alone)
        assert executor is None or result.factor() == factor


def test_a_huge_text_is_copied_only_if_it_may_change(huge, monkeypatch):
    monkeypatch.setattr(memory, "_ALWAYS_FITS", 0)
    monkeypatch.setattr(memory, "_memory", lambda: huge - 1)
    texts = [np.zeros(huge, np.uint8)]
    for given, executor in [(texts, LateExecutor()), (iter(texts), None)]:
        assert next(longest_unbordered_many(given, executor=executor)).count == huge
    with pytest.raises(InputError, match=r"text 0: a copy needs .* pass the texts as a list"):
        next(longest_unbordered_many(iter(texts), executor=LateExecutor()))


@pytest.mark.parametrize("workers", [1, 2])
def test_a_bad_text_is_named_after_the_results_before_it(workers):
    results = longest_unbordered_many(["ab", "abc", np.zeros((2, 2))], workers=workers)
    assert [next(results).length, next(results).length] == [2, 3]
    with pytest.raises(InputError, match="text 2: "):
        next(results)
    with pytest.raises(TypeError, match="iterable of texts"):
        longest_unbordered_many("abab")


@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
@pytest.mark.parametrize("how", ["threads", *multiprocessing.get_all_start_methods()])
def test_calls_from_threads_and_processes(how):
    expected = list(map(solve, range(12)))
    divsufsort(standard.random(5000).encode())  # A caller's own use leaves OpenMP threads behind.
    if how == "threads":
        pool = ThreadPoolExecutor(4)
    else:
        pool = ProcessPoolExecutor(2, multiprocessing.get_context(how))
    with pool:
        assert list(pool.map(solve, range(12))) == expected


def test_arrow_columns_of_texts_and_of_lengths():
    import pyarrow as pa

    strings = pa.array(["abab", "aab"])
    columns = strings, pa.chunked_array([strings]), strings.dictionary_encode()
    for column in (*columns, strings.cast("binary"), pa.array([[1, 2, 1], [1, 1, 2]])):
        assert [result.length for result in longest_unbordered_many(column)] == [2, 3]
    with pytest.raises(TypeError, match="text 1: "):
        list(longest_unbordered_many(pa.array(["ab", None])))
    assert Runs(symbols="ab", lengths=pa.chunked_array([[2**62], [1]])).length == 2**62 + 1
    with pytest.raises(TypeError, match="run 1: a length must be an integer"):
        Runs(symbols="ab", lengths=pa.array([1, None]))


@pytest.mark.parametrize("symbol", [lambda x: {"k": x, "v": None}, lambda x: [x, "z"]])
def test_an_arrow_column_of_lists_of_nested_values(symbol):
    texts = ["abaababa", "aab", "", "abab"]
    column = pa.array([[symbol(letter) for letter in text] for text in texts])
    found = longest_unbordered_many(column)
    assert [(x.length, list(x.starts)) for x in found] == list(map(naive.longest, texts))


@pytest.mark.parametrize("texts", [{"x": "ab"}, pd.DataFrame({"x": ["ab"]}), u.Record("x", "ab")])
def test_many_refuses_what_would_give_its_names(texts):
    with pytest.raises(TypeError, match="iterable of texts"):
        u.longest_unbordered_many(texts)
