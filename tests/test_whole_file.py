"""The hidden draft of a file that is written whole or not at all."""

import errno
import os
from pathlib import Path

import pytest

from unbordered.runtime.whole_file import remove_unfinished, whole_file


@pytest.mark.parametrize("name", ["漢" * 81, "漢" * 85, "a" + "😀" * 63, "a" * 255])
def test_any_name_that_the_system_takes(tmp_path, name):
    with whole_file(tmp_path / name) as file:
        file.write(b"new")
        (draft,) = os.listdir(tmp_path)
    assert draft.isprintable()  # Some systems refuse half a character.
    assert (os.listdir(tmp_path), (tmp_path / name).read_bytes()) == ([name], b"new")


def test_a_draft_is_closed_before_it_is_removed(tmp_path, monkeypatch):
    unlink = Path.unlink

    def as_on_windows(path):
        if not file.closed:
            raise PermissionError
        unlink(path)

    monkeypatch.setattr(Path, "unlink", as_on_windows)
    with whole_file(tmp_path / "out") as file:
        remove_unfinished()
        assert os.listdir(tmp_path) == []


def test_a_draft_that_was_closed_early_replaces_nothing(tmp_path, monkeypatch):
    (tmp_path / "out").write_text("old")
    monkeypatch.setattr(Path, "unlink", lambda path: None)  # The writer may get there first.
    with whole_file(tmp_path / "out") as file:
        file.write(b"new")
        remove_unfinished()
    assert (tmp_path / "out").read_text() == "old"


def test_only_a_fault_of_the_system_is_put_down_to_the_file(tmp_path):
    with pytest.raises(OSError, match=r"full: '.*out'$"), whole_file(tmp_path / "out"):
        raise OSError(errno.ENOSPC, "full")
    with pytest.raises(ConnectionError, match=r"^lost$"), whole_file(tmp_path / "out"):
        raise ConnectionError("lost")
