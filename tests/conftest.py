import os

import pytest
from hypothesis import settings

from unbordered.runtime import compiler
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


@pytest.fixture(autouse=True)
def no_fallback():
    """A kernel that does not compile would otherwise just run as Python, and pass."""
    yield
    assert len(compiler._ways) == 2
