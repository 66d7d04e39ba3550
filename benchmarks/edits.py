"""Runs Python on a copy of the package in which some source is replaced."""

import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

ROOT = Path(__file__).parent.parent

#: A module's path within the package, some text that it has exactly once, and its replacement.
Edit = tuple[str, str, str]


def edited(source: str, edit: Edit) -> str:
    """The module's source with the edit made."""
    module, old, new = edit
    if source.count(old) != 1:
        raise SystemExit(f"{old!r} is not in {module} exactly once")
    return source.replace(old, new)


@contextmanager
def python_with(edits: Iterable[Edit], *arguments: str) -> Iterator[subprocess.Popen[str]]:
    """A process, with pipes for its input and output. Only the kernels that changed compile."""
    with tempfile.TemporaryDirectory() as folder:
        shutil.copytree(ROOT / "src", Path(folder, "src"))
        for edit in edits:
            path = Path(folder, f"src/unbordered/{edit[0]}.py")
            path.write_text(edited(path.read_text("utf-8"), edit), "utf-8")
        env = os.environ | {"PYTHONPATH": f"{folder}/src"}
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
        with subprocess.Popen([sys.executable, *arguments], cwd=ROOT, env=env, **pipes) as process:
            yield process
