import os
import signal

import pytest
from hypothesis import settings

from helpers import command
from unbordered.formats import source
from unbordered.grammars import answers, routes
from unbordered.runtime import notices
from unbordered.runtime.kernels import policy

# Numba checks no bounds unless told to. The wheel's check in .ci/run runs without them.
os.environ.setdefault("NUMBA_BOUNDSCHECK", "1")

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")

# Left to itself, the runtime would run most small tests as Python only.
policy.way = "compiled"


@pytest.fixture(params=["compiled", "python"])
def way(request, monkeypatch):
    """Runs a test twice: with kernels as machine code, and as Python."""
    monkeypatch.setattr(policy, "way", request.param)
    return request.param


@pytest.fixture
def on_rules(monkeypatch):
    """A grammar is never taken for quicker as runs, and its search has its whole budget."""
    for name in ("_RUNS_A_RULE", "_RUNS_A_DIGIT", "_RUNS_AS_PYTHON"):
        monkeypatch.setattr(routes, name, 0)
    monkeypatch.setattr(answers, "_FEW_QUESTIONS", answers.MOST_QUESTIONS)


@pytest.fixture
def said(monkeypatch, tmp_path):
    """The runtime's notices, with an empty cache in `tmp_path`."""
    heard = []
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    monkeypatch.setattr(notices, "listeners", [heard.append])
    return heard


@pytest.fixture
def restarting_handler():
    """Ctrl-C raises, even in a background job; but a plain wait carries on, as under polars."""
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    signal.siginterrupt(signal.SIGINT, False)
    yield
    signal.signal(signal.SIGINT, previous)


@pytest.fixture
def messages(tmp_path, monkeypatch):
    """The lines on standard error when a file `t` holds these data."""
    monkeypatch.chdir(tmp_path)

    def run(data, *flags):
        (tmp_path / "t").write_text(data)
        err = command("find", "t", *flags)[2]
        return [line.removeprefix("unbordered: t: ") for line in err.splitlines()]

    return run


@pytest.fixture(params=[None, 7], ids=["whole", "in pieces"])
def pieces(request, monkeypatch):
    """Also read in tiny chunks, so that every character and line end is split somewhere."""
    if request.param:
        monkeypatch.setattr(source, "CHUNK", request.param)
