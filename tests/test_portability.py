"""What differs on Windows, as far as it can be simulated."""

import ast
import errno
import io
import sys
from functools import partial
from pathlib import Path

import numpy as np
import pytest

import unbordered
from helpers import pair
from unbordered import Runs
from unbordered.cli import main
from unbordered.methods.period import period_first
from unbordered.runtime.effort import Effort
from unbordered.texts import raw_arrays


def test_no_array_has_the_default_integer():
    """In NumPy 1 that has 32 bits."""
    for path in Path(unbordered.__file__).parent.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if not isinstance(node, ast.Call):
                continue
            name, place = ast.unparse(node.func), (path.name, node.lineno)
            given = [ast.unparse(x) for x in (*node.args, *(x.value for x in node.keywords))]
            if name in ("np.arange", "np.full"):
                assert any(x.arg == "dtype" for x in node.keywords) or "np." in given[-1], place
            if name.startswith("np.") or name.endswith(".astype"):
                assert "int" not in given, place


def test_starts_beyond_32_bits(monkeypatch):
    monkeypatch.setattr(np, "arange", partial(np.arange, dtype=np.int32))
    found = period_first(raw_arrays(Runs.parse("(a^1e9 b^1e9)^4")), Effort())
    assert pair(found) == (2 * 10**9, [at * 10**9 for at in range(7)])


class _ClosedPipe(io.StringIO):
    def write(self, text):
        raise OSError(errno.EINVAL, "Invalid argument")


@pytest.mark.parametrize(("platform", "status"), [("win32", 0), ("linux", 1)])
def test_a_closed_pipe_is_an_invalid_argument(monkeypatch, platform, status):
    main(["generate", "fibonacci", "5"])  # It imports all that it needs.
    monkeypatch.setattr(sys, "stdout", _ClosedPipe())
    monkeypatch.setattr(sys, "platform", platform)
    assert main(["generate", "fibonacci", "5"]) == status


def test_redirected_output_has_plain_line_ends(monkeypatch):
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(io.BytesIO(), newline="\r\n"))
    assert main(["generate", "fibonacci", "5"]) == 0
    assert sys.stdout.buffer.getvalue() == b"abaab\n"
