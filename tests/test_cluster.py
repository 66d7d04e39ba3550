"""A real Dask cluster of separate processes, on loopback."""

import json
import os
import signal
import socket

import pytest
from distributed import Client, LocalCluster

from helpers import command, output, pair, words
from unbordered import longest_unbordered_many, survey


@pytest.fixture(scope="module")
def client():
    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "threads_per_worker": 1}
    with LocalCluster(n_workers=2, **options) as cluster, Client(cluster) as connected:
        yield connected


class KillsAWorker:
    """An executor that kills one of the cluster's workers just after handing out a task."""

    def __init__(self, client, after):
        client.wait_for_workers(2)
        self.executor, self.left = client.get_executor(pure=False), after
        self.victim = min(client.run(os.getpid).values())

    def submit(self, *call):
        future = self.executor.submit(*call)
        self.left -= 1
        if self.left == 0:
            os.kill(self.victim, signal.SIGKILL)
        return future


def test_batches_survive_a_killed_worker(client):
    texts = words(500, 30) * 100
    executor = KillsAWorker(client, after=6)
    found = list(map(pair, longest_unbordered_many(texts, executor=executor)))
    assert executor.left < -3
    assert found == list(map(pair, longest_unbordered_many(texts)))


def test_a_survey_survives_a_killed_worker(client):
    executor = KillsAWorker(client, after=7)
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


def test_no_scheduler(monkeypatch):
    monkeypatch.setattr("unbordered.batches.cluster._CONNECT_SECONDS", 1)
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        address = f"127.0.0.1:{unused.getsockname()[1]}"
        status, _, err = command("find", "--text", "ab", "--scheduler", address)
    assert (status, err.count("\n")) == (1, 1)
    assert f"no Dask scheduler answers at {address}" in err
