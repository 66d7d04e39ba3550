"""The hidden draft of a file that is written whole or not at all."""

import errno
import os
import struct
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

from unbordered.runtime.whole_file import no_drafts, whole_file

NOBODY = 65534
ACL = "system.posix_acl_access"


@pytest.mark.parametrize("name", ["漢" * 81, "漢" * 85, "a" + "😀" * 63, "a" * 255])
def test_any_name_that_the_system_takes(tmp_path, name):
    with whole_file(tmp_path / name) as file:
        file.write(b"new")
        (draft,) = os.listdir(tmp_path)
    assert draft.isprintable()  # Some systems refuse half a character.
    assert (os.listdir(tmp_path), (tmp_path / name).read_bytes()) == ([name], b"new")


def test_a_draft_is_closed_before_it_is_removed(tmp_path, monkeypatch):
    unlink = os.unlink

    def as_on_windows(path):
        if not file.closed:
            raise PermissionError
        unlink(path)

    (tmp_path / "out").write_text("old")
    monkeypatch.setattr(os, "unlink", as_on_windows)
    with pytest.raises(FileNotFoundError), whole_file(tmp_path / "out") as file, no_drafts():
        assert os.listdir(tmp_path) == ["out"]
    assert (tmp_path / "out").read_text() == "old"


def test_only_a_fault_of_the_system_is_put_down_to_the_file(tmp_path):
    with pytest.raises(OSError, match=r"full: '.*out'$"), whole_file(tmp_path / "out"):
        raise OSError(errno.ENOSPC, "full")
    with pytest.raises(ConnectionError, match=r"^lost$"), whole_file(tmp_path / "out"):
        raise ConnectionError("lost")


def mode_of(file):
    return os.stat(file).st_mode & 0o777


@pytest.fixture
def usual_umask():
    previous = os.umask(0o022)
    yield
    os.umask(previous)


@pytest.mark.usefixtures("usual_umask")
@pytest.mark.parametrize("mode", [0o600, 0o640, 0o666, 0o755], ids=oct)
def test_a_draft_is_never_more_open_than_its_target(tmp_path, monkeypatch, mode):
    (tmp_path / "out").touch()
    (tmp_path / "out").chmod(mode)
    first_modes, real_open = [], os.open

    def watched_open(*arguments):
        descriptor = real_open(*arguments)
        first_modes.append(mode_of(descriptor))
        return descriptor

    monkeypatch.setattr(os, "open", watched_open)
    with whole_file(tmp_path / "out") as file:
        assert mode_of(file.fileno()) == mode
    assert (first_modes, mode_of(tmp_path / "out")) == ([0o600], mode)


@pytest.mark.usefixtures("usual_umask")
def test_a_new_file_follows_the_umask_and_a_late_chmod_is_kept(tmp_path):
    with whole_file(tmp_path / "out"):
        pass
    assert mode_of(tmp_path / "out") == 0o644
    with whole_file(tmp_path / "out"):
        (tmp_path / "out").chmod(0o600)
    assert mode_of(tmp_path / "out") == 0o600


@pytest.fixture
def file_of_another_group(tmp_path):
    (path := tmp_path / "out").touch()
    groups = {NOBODY} if os.geteuid() == 0 else set(os.getgroups()) - {path.stat().st_gid}
    if not groups:
        pytest.skip("the user has only one group")
    os.chown(path, -1, groups.pop())
    return path


def test_a_draft_has_the_group_of_its_target(file_of_another_group):
    group = file_of_another_group.stat().st_gid
    with whole_file(file_of_another_group) as file:
        assert os.stat(file.fileno()).st_gid == group


@pytest.mark.parametrize(("old", "new"), [(0o640, 0o600), (0o664, 0o644), (0o604, 0o600)], ids=oct)
def test_nobody_gains_if_the_group_cannot_be_kept(file_of_another_group, monkeypatch, old, new):
    def refuse(*_, **__):
        raise PermissionError

    file_of_another_group.chmod(old)
    monkeypatch.setattr(os, "chown", refuse)
    with whole_file(file_of_another_group) as file:
        assert mode_of(file.fileno()) == new
    assert mode_of(file_of_another_group) == new


def let_one_user_read(path, attribute):
    """As `setfacl -m u::rw,u:nobody:r,g::-,m::r,o::-` does. The mode then shows as 640."""
    entries = (0x01, 6, -1), (0x02, 4, NOBODY), (0x04, 0, -1), (0x10, 4, -1), (0x20, 0, -1)
    acl = struct.pack("<I", 2) + b"".join(struct.pack("<HHi", *entry) for entry in entries)
    try:
        os.setxattr(path, attribute, acl)
    except (AttributeError, OSError):
        pytest.skip("there are no access control lists here")


def test_a_draft_has_the_access_control_list_of_its_target(tmp_path):
    (path := tmp_path / "out").touch()
    let_one_user_read(path, ACL)
    with whole_file(path) as file:
        assert os.getxattr(file.fileno(), ACL) == os.getxattr(path, ACL)


def test_a_draft_takes_no_readers_from_its_folder(tmp_path):
    (tmp_path / "out").touch(0o640)
    let_one_user_read(tmp_path, "system.posix_acl_default")
    with whole_file(tmp_path / "out") as file:
        assert ACL not in os.listxattr(file.fileno())


#: Root may write anything, so it turns into another user, who may not be able to read the modules.
AS_A_USER = f"""import os, sys, unbordered.cli as cli
import matplotlib.backend_bases, unbordered.formats.inputs
__import__("unbordered.cli." + sys.argv[1])
cli.parse(sys.argv[1:])
if os.geteuid() == 0:
    os.setgid({NOBODY})
    os.setuid({NOBODY})
sys.exit(cli.main())"""


@pytest.mark.parametrize(
    ("call", "file_mode", "folder_mode"),
    [
        ("find missing -o out", 0o444, 0o777),
        ("generate assous-pouzet 1e17 -o out", 0o444, 0o777),
        ("plot missing -o out.svg", 0o444, 0o777),
        ("counts missing --plot out.svg", 0o444, 0o777),
        ("counts missing --plot out.svg", 0o666, 0o555),
    ],
)
def test_what_the_user_may_not_write_is_refused_before_any_work(call, file_mode, folder_mode):
    """The work of each call would end in another complaint."""
    name = call.split()[-1]
    with tempfile.TemporaryDirectory() as folder:  # No other user can reach `tmp_path`.
        (path := Path(folder, name)).write_text("old")
        path.chmod(file_mode)
        os.chmod(folder, folder_mode)
        script = [sys.executable, "-c", AS_A_USER, *call.split()]
        done = subprocess.run(script, cwd=folder, capture_output=True, text=True)
        assert (done.returncode, done.stdout) == (1, "")
        assert done.stderr == f"unbordered: {name}: Permission denied\n"
        assert (os.listdir(folder), path.read_text()) == ([name], "old")
