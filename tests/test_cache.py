"""The cache of machine code: what its key covers, and where it can live."""

import os
import shutil
import sys
from pathlib import Path
from types import ModuleType, SimpleNamespace

import numpy as np
import pytest

import tiny_kernels
import unbordered
from helpers import complaint
from tiny_kernels import ANSWER, ONES, python, start
from unbordered.runtime import cache, compiler, tuned
from unbordered.runtime.fingerprint import kernel_digest

SOURCE = Path(tiny_kernels.__file__).read_text()


@pytest.fixture(autouse=True, scope="module")
def probed():
    """Keeps the probe out of the caches that these tests look into."""
    assert compiler.working_way() is tuned


@pytest.fixture
def imported(monkeypatch):
    """Imports the tiny kernels afresh, as a new process would, perhaps after an edit."""

    def edited(old="", new=""):
        assert old in SOURCE
        module = ModuleType("edited")
        monkeypatch.setitem(sys.modules, "edited", module)
        exec(SOURCE.replace(old, new), vars(module))
        return module

    monkeypatch.setattr(tuned, "_warned_of", set())
    return edited


def files(folder):
    return sorted(path for path in folder.rglob("*") if path.is_file())


def test_a_kernel_is_named_and_compiled_once(imported, said):
    assert [imported().answer(ONES), imported().answer(ONES)] == [42, 42]
    assert said == ["compiling edited.answer; `unbordered compile` does it all in advance"]


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("STEP = 1", "STEP = 2", 43),
        ("STEP = 1", "STEP = 1.5", 42.5),
        ("number + STEP", "number - STEP", 40),
        ("min(array[0], 9)", "min(array[0], 0)", 41),
        ("min(array[0], 9)", "max(array[0], 9)", 50),
    ],
)
def test_an_edit_to_a_kernel_a_callee_or_a_constant_is_seen(imported, said, old, new, expected):
    assert [imported().answer(ONES), imported(old, new).answer(ONES)] == [42, expected]


def test_the_order_of_an_arguments_fields_is_seen(imported, said):
    modules = imported(), imported("left: int\n    right: int", "right: int\n    left: int")
    for module in modules:
        sys.modules["edited"] = module
        assert module.left_of(module.Pair(left=1, right=2)) == 1
    assert len(said) == 2


def test_every_kind_of_constant_is_in_the_key(imported):
    holders = [ModuleType("constants"), ModuleType("constants")]
    holders[0].STEP, holders[1].STEP = 1, 2
    constants = [1, True, 1.0, np.int32(1), (1,), (2,), np.zeros(2000), np.eye(1, 2000, 999)[0]]
    digests = set()
    for constant in [*constants, np.int32, np.int64, *holders]:
        module = imported()
        module.STEP = constant
        digests.add(kernel_digest(module.answer.kernel_source))
    assert len(digests) == len(constants) + 4


def test_an_edit_elsewhere_compiles_nothing(imported, said):
    assert imported().answer(ONES) == imported("STEP = 1", "OTHER = 5\n\nSTEP = 1").answer(ONES)
    assert len(said) == 1


def test_a_constant_that_changes_while_running_is_not_stored_under_a_wrong_key(imported, said):
    module = imported()
    assert not cache.seems_to_have(module.answer.kernel_source, "any")
    module.STEP = 2
    module.answer(ONES)
    assert [imported().answer(ONES), imported("STEP = 1", "STEP = 2").answer(ONES)] == [42, 43]


def test_a_copy_shares_the_cache_until_it_is_edited_even_under_a_running_process(tmp_path):
    for name in ("built", "copy"):  # The files get new times, as in an image.
        target = tmp_path / name / "unbordered"
        shutil.copytree(Path(unbordered.__file__).parent, target, copy_function=shutil.copy)
        shutil.copy(tiny_kernels.__file__, tmp_path / name)
    (tmp_path / "link").symlink_to(tmp_path / "copy")
    edit_once_imported = f"""
import pathlib, tiny_kernels
from unbordered.runtime import intrinsics
from unbordered.runtime.compiler import working_way
working_way()
# That sets a bit which the probe's mask has anyway.
fault = "ctpop(builder.or_(word, _WORD(32)))"
for module, old, new in (tiny_kernels, "= 1", "= 100"), (intrinsics, "ctpop(word)", fault):
    path = pathlib.Path(module.__file__)
    path.write_text(path.read_text().replace(old, new))
{ANSWER}"""

    def run(script, installation):
        out, err = python(script, tmp_path, PYTHONPATH=str(tmp_path / installation))
        return int(out), b"compiling" in err

    assert run(edit_once_imported, "built") == (42, True)
    assert run(ANSWER, "link") == (42, False)
    shutil.copy(tiny_kernels.__file__, tmp_path / "built")
    assert run(ANSWER, "built") == (43, True)


def test_another_cpu_numba_or_setting_has_its_own_code(imported, said, monkeypatch, tmp_path):
    changes = [
        ("numba.core.codegen.JITCPUCodegen.magic_tuple", lambda self: ("another", "CPU", "")),
        ("numba.__version__", "0.1"),
        ("numba.core.config.LOOP_VECTORIZE", 0),
        ("numba.core.config.DEBUG_JIT", 1),
    ]
    assert imported().answer(ONES) == 42
    for change in changes:
        monkeypatch.setattr(*change)
        assert imported().answer(ONES) == 42
    assert len({path.parent for path in files(tmp_path)}) == len(said) == 5


def test_first_runs_at_once_then_a_cache_with_nowhere_to_write(tmp_path):
    racers = [start(ANSWER, tmp_path) for _ in range(3)]
    assert [racer.communicate()[0] for racer in racers] == [b"42\n"] * 3
    read_only = """
import os
def refuse(event, arguments):
    writes = event == "open" and arguments[2] & (os.O_WRONLY | os.O_RDWR)
    if writes or event in ("os.mkdir", "os.utime"):
        raise OSError(30, "Read-only file system")
sys.addaudithook(refuse)
"""
    assert python(read_only + ANSWER, tmp_path) == (b"42\n", b"")


def test_a_damaged_file_is_replaced(imported, said, tmp_path):
    imported().answer(ONES)
    (path,) = files(tmp_path)
    data = path.read_bytes()
    for damaged in (b"", data[:-9], data[:999] + bytes(64) + data[999 + 64 :]):
        path.write_bytes(damaged)
        assert [imported().answer(ONES), imported().answer(ONES)] == [42, 42]
    assert len(said) == 4


def test_an_unwritable_cache_is_reported_once(imported, said, monkeypatch, tmp_path):
    (tmp_path / "file").touch()
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "file"))
    assert [imported().answer(ONES), imported().answer(ONES)] == [42, 42]
    assert ["cannot be saved" in notice for notice in said] == [False, True, False]


def test_faults_that_differ_from_kernel_to_kernel_are_reported_once(imported, said, monkeypatch):
    def refuse(tools, source, variant, code):
        raise PermissionError(f"file {len(said)} is not used")

    monkeypatch.setattr(cache, "store", refuse)
    assert [imported().answer(ONES), imported().answer(ONES)] == [42, 42]
    assert sum("cannot be saved" in notice for notice in said) == 1


def test_a_warning_that_is_raised_is_no_fault_of_numba(tmp_path):
    (tmp_path / "file").touch()
    script = f"""import warnings; warnings.filterwarnings("error", "unbordered")
try:
    exec({ANSWER!r})
except RuntimeWarning as warning:
    print(warning)
{ANSWER}"""
    warning, answer = python(script, tmp_path / "file")[0].splitlines()
    assert warning.startswith(b"unbordered: machine code cannot be saved (Not a directory); set")
    assert answer == b"42"


@pytest.mark.parametrize(
    ("open_to_all", "strangers", "is_used"),
    [
        ("top/base", "top/base/unbordered", False),
        ("top", "top/base top/base/unbordered", False),
        ("top/base/unbordered", "top/base/unbordered/*", False),
        ("top/base/unbordered/*", "top/base/unbordered/*/*", False),
        ("top/base", "", True),
        ("top", "top/base", True),  # One's own cache in a colleague's folder.
        ("", "top/base top/base/unbordered", True),  # A cache that a colleague shares.
    ],
)
def test_a_cache_that_anyone_could_have_made(
    imported, said, monkeypatch, tmp_path, open_to_all, strangers, is_used
):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "top/base"))
    imported().answer(ONES)
    before = [path.stat().st_ino for path in files(tmp_path)]
    for path in tmp_path.glob(open_to_all or "none"):
        path.chmod(0o1777)
    foreign = {path for pattern in strangers.split() for path in tmp_path.glob(pattern)}
    own_lstat = Path.lstat

    def lstat(path):
        return SimpleNamespace(st_uid=os.geteuid() + 1) if path in foreign else own_lstat(path)

    monkeypatch.setattr(Path, "lstat", lstat)
    said.clear()
    assert imported().answer(ONES) == 42
    assert [path.stat().st_ino for path in files(tmp_path)] == before
    assert ["another user's" in notice for notice in said] == ([] if is_used else [False, True])
    if not is_used:
        assert "set NUMBA_CACHE_DIR to a new folder, of your own" in said[1]
        monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "new"))
        assert (imported().answer(ONES), len(files(tmp_path / "new")), len(said)) == (42, 1, 3)


def test_with_no_home_nothing_is_written(imported, said, monkeypatch, tmp_path):
    for name in ("NUMBA_CACHE_DIR", "XDG_CACHE_HOME", "LOCALAPPDATA", "HOME"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setattr("pwd.getpwuid", {}.__getitem__)
    monkeypatch.chdir(tmp_path)
    module = imported()
    assert not cache.seems_to_have(module.answer.kernel_source, "any")
    monkeypatch.setattr("unbordered.cli.compile.EXERCISES", [("a", lambda: module.answer(ONES))])
    assert "(there is no home folder); set NUMBA_CACHE_DIR" in complaint("compile")
    assert os.listdir(tmp_path) == []


def test_only_our_own_files_are_removed_and_only_if_long_unused(imported, said, tmp_path):
    imported().answer(ONES)
    (used,) = files(tmp_path)
    old, mixed, foreign = (cache.folder() / name for name in ("0" * 16, "1" * 16, "notes"))
    stem = f"kernel-{'f' * 16}"
    gone = [old / f"{stem}.code", old / f".{stem}.code.00.part", mixed / f"{stem}.code"]
    kept = [used, mixed / "mine.zip", foreign / f"{stem}.code"]
    for path in gone + kept:
        path.parent.mkdir(exist_ok=True)
        path.touch()
        os.utime(path, (0, 0))
    imported().answer(ONES)
    imported("STEP = 1", "STEP = 2").answer(ONES)
    assert [path for path in [old, *gone, *kept] if path.exists()] == kept
