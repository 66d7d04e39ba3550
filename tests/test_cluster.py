"""A real Dask cluster of separate processes, on loopback."""

import gc
import json
import os
import pickle
import signal
import socket
import subprocess
import sys
import time
from contextlib import ExitStack, suppress

import dask
import distributed
import pytest
from distributed import Client, LocalCluster

from helpers import command, complaint, output, pair, words
from unbordered import Grammar, InputError, longest_unbordered, longest_unbordered_many, survey
from unbordered.batches.cluster import connect

PATIENCE = 200  # seconds, only so that a hang ends


@pytest.fixture(scope="module")
def client():
    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "threads_per_worker": 1}
    options |= {"memory_limit": 0, "death_timeout": PATIENCE}
    with dask.config.set({"distributed.comm.timeouts.connect": PATIENCE}):
        cluster = LocalCluster(n_workers=2, **options)
        with Client(cluster) as connected:
            yield connected
        with suppress(TimeoutError):  # Dask gives its workers five seconds, and then kills them.
            cluster.close()


@pytest.fixture(autouse=True)
def patient(monkeypatch):
    monkeypatch.setattr("unbordered.batches.cluster._CONNECT_SECONDS", PATIENCE)
    monkeypatch.setattr("unbordered.batches.cluster._CLOSE_SECONDS", PATIENCE)
    # Dask blocks if a half-closed client is collected while another one starts.
    gc.collect()


class KillsAWorker:
    """Wraps an executor, and kills one of the cluster's workers just after handing out a task."""

    def __init__(self, client, executor, after):
        client.wait_for_workers(2)
        self.executor, self.left = executor, after
        self.victim = min(client.run(os.getpid).values())

    def submit(self, *call):
        future = self.executor.submit(*call)
        self.left -= 1
        if self.left == 0:
            os.kill(self.victim, signal.SIGKILL)
        return future


@pytest.fixture
def ours(client):
    """The executor of --scheduler. Dask's own may raise if a worker dies as it sends a result."""
    with connect(client.scheduler.address, print) as (executor, _):
        yield executor


def test_dasks_own_executor(client):
    texts, executor = words(500, 30) * 10, client.get_executor(pure=False)
    before = tasks_made(client)
    found = list(map(pair, longest_unbordered_many(texts, executor=executor)))
    assert found == list(map(pair, longest_unbordered_many(texts)))
    between = tasks_made(client)
    assert survey(22, 2, executor=executor) == survey(22, 2)
    assert before < between < tasks_made(client)


def test_grammars_on_a_cluster(client):
    texts = [Grammar.parse("((ab)^1e9 c)^1e6"), Grammar.parse("(ab)^1e17 a")]
    results = list(longest_unbordered_many(texts, executor=client.get_executor()))
    assert results == list(map(longest_unbordered, texts))
    assert [result.starts[-1] for result in results] == [1999998000999999, 2 * 10**17 - 1]


def test_batches_survive_a_killed_worker(client, ours):
    texts = words(500, 30) * 100
    executor = KillsAWorker(client, ours, after=6)
    found = list(map(pair, longest_unbordered_many(texts, executor=executor)))
    assert executor.left < -3
    assert found == list(map(pair, longest_unbordered_many(texts)))


def test_a_survey_survives_a_killed_worker(client, ours):
    executor = KillsAWorker(client, ours, after=7)
    assert survey(26, 2, executor=executor) == survey(26, 2)
    assert executor.left < -3


def tasks_made(client):
    return client.run_on_scheduler(lambda dask_scheduler: dask_scheduler.n_tasks)


def test_the_scheduler_flag(client, tmp_path):
    (tmp_path / "a.fq").write_text("".join(f"@r\n{x}\n+\n{x}\n" for x in words(300, 30) * 60))
    cluster = "--scheduler", client.scheduler.address
    for call in (["find", tmp_path / "a.fq"], ["survey", 40, 3, "--samples", 200_000]):
        before = tasks_made(client)
        status, out, _ = command(*call, "--output", "json", *cluster)
        assert tasks_made(client) > before
        assert (0, out) == (status, output(*call, "--output", "json"))
        assert json.loads(out.splitlines()[0])["length"] > 0


@pytest.mark.parametrize("out", ["-", "out.bed"])
def test_no_scheduler(monkeypatch, tmp_path, out):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("unbordered.batches.cluster._CONNECT_SECONDS", 1)
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        address = f"127.0.0.1:{unused.getsockname()[1]}"
        status, _, err = command("find", "--text", "ab", "--scheduler", address, "-o", out)
    assert (status, err.count("\n")) == (1, 1)
    assert f"no Dask scheduler answers at {address}" in err


def test_tls_with_no_certificates():
    with socket.create_server(("127.0.0.1", 0)) as server:
        address = f"tls://127.0.0.1:{server.getsockname()[1]}"
        err = complaint("find", "--text", "ab", "--scheduler", address)
    assert (f"{address}: it needs certificates" in err, err.count("\n")) == (True, 1)


def test_a_large_record_draws_no_warning(client):
    call = "find", "--text", "a" * 11_000_000 + "b", "--output", "bed"
    assert command(*call, "--scheduler", client.scheduler.address) == (0, output(*call), "")


@pytest.mark.parametrize(
    ("patch", "expected"),
    [
        ("setattr('unbordered.__version__', 'other')", "has unbordered other (source"),
        ("setitem(sys.modules, 'unbordered', None)", "has no working unbordered"),
        ("setattr('sys.version_info', (3, 99, 0))", "on Python 3.99, but this is"),
    ],
)
def test_a_worker_with_other_code_or_none(client, patch, expected):
    client.wait_for_workers(2)
    client.run(exec, f"import sys, pytest; sys.patch = pytest.MonkeyPatch(); sys.patch.{patch}", {})
    try:
        err = complaint("survey", 9, "--scheduler", client.scheduler.address)
    finally:
        client.run(exec, "import sys; sys.patch.undo()", {})
    assert (expected in err, err.count("\n")) == (True, 1)


@pytest.mark.parametrize(
    ("table", "call"), [("handlers", "identity"), ("stream_handlers", "update-graph")]
)
def test_a_scheduler_with_another_dask(client, monkeypatch, table, call):
    """Dask 2024.8 and 2026.11 differ in the arguments of these two calls."""
    monkeypatch.setattr("unbordered.batches.cluster._VERSION_SECONDS", PATIENCE)
    work = "survey", 9, "--scheduler", client.scheduler.address
    theirs = distributed.__version__
    with monkeypatch.context() as patch:
        patch.setattr(distributed, "__version__", "1.0")
        assert output(*work) == output("survey", 9)  # A difference alone is no fault.
        scheduler = client.cluster.scheduler  # It runs in this process.
        patch.setitem(getattr(scheduler, table), call, lambda: None)
        err = complaint(*work)
    assert f"the scheduler has Dask {theirs}, but this is Dask 1.0; install the same" in err
    assert err.count("\n") == 1


def test_no_bytecode_is_sent_as_another_python_could_not_read_it(client, monkeypatch):
    sent, submit = [], Client.submit

    def noting(self, *call, **options):
        sent.append(pickle.dumps(call))  # Unlike Dask's pickler, this one refuses bytecode.
        return submit(self, *call, **options)

    monkeypatch.setattr(Client, "submit", noting)
    with connect(client.scheduler.address, print) as (executor, _):
        assert executor.submit(abs, -1).result() == len(sent) == 1


def test_a_tasks_bad_input_is_its_own_and_any_other_fault_is_the_clusters(client):
    with connect(client.scheduler.address, print) as (executor, _):
        with pytest.raises(InputError, match="length"):
            executor.submit(survey, 0, 2).result()
        with pytest.raises(ConnectionError, match=r"lost a task \(TimeoutError: \)$"):
            executor.submit(exec, "raise TimeoutError").result()


@pytest.mark.parametrize("victim", ["worker", "scheduler"])
def test_losing_the_last_worker_or_the_scheduler(tmp_path, victim):
    def start(*call, **options):
        return stack.enter_context(subprocess.Popen([sys.executable, *map(str, call)], **options))

    common = "--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"
    common += "--scheduler-file", tmp_path / "address"
    script = f"""import unbordered.batches.cluster as cluster, unbordered.cli
cluster._GRACE_SECONDS, cluster._CONNECT_SECONDS = 1, {PATIENCE}
unbordered.cli.run()"""
    with ExitStack() as stack:
        parts = {}
        for name, extra in (("scheduler", ["--port", 0]), ("worker", ["--no-nanny"])):
            parts[name] = start(
                "-m", f"distributed.cli.dask_{name}", *common, *extra, stderr=subprocess.DEVNULL
            )
            stack.callback(parts[name].kill)
        options = {"timeout": PATIENCE, "set_as_default": False}
        with Client(scheduler_file=tmp_path / "address", **options) as watcher:
            watcher.wait_for_workers(1, PATIENCE)
            call = "survey", 40, "--scheduler", watcher.scheduler.address
            ours = start("-c", script, *call, stderr=subprocess.PIPE, text=True)
            stack.callback(ours.kill)
            while not tasks_made(watcher):
                assert ours.poll() is None
                time.sleep(0.1)
        parts[victim].kill()
        lines = ours.communicate(timeout=2 * PATIENCE)[1].splitlines()
    assert ours.returncode == 1
    if victim == "worker":
        assert ["waiting 1 s" in lines[0], "no workers left" in lines[1], len(lines)] == [
            True,
            True,
            2,
        ]
    else:
        assert ["scheduler" in lines[0] and "was lost" in lines[0], len(lines)] == [True, 1]
