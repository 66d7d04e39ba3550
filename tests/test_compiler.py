"""The probe, and what becomes of exceptions, signals and forks while Numba works."""

import signal
import threading
import time
import tomllib
from pathlib import Path

import pytest
from leftovers import no_thread_left
from numba.core.errors import TypingError
from packaging.requirements import Requirement

from tiny_kernels import ANSWER, ONES, Pair, python
from unbordered.runtime import compiler, intrinsics, machine, notices, probe, threads, tuned
from unbordered.runtime.kernels import inline_kernel, kernel, policy


def test_the_tuned_way_works():
    assert compiler.working_way() is tuned


@pytest.mark.parametrize(
    ("damage", "instead"),
    [
        ("sys.modules['unbordered.runtime.unsigned_indices'] = None", b"slower code"),
        ("import llvmlite.ir as ir; del ir.IRBuilder.shuffle_vector", b"slower code"),
        ("import numba.core.compiler as c; del c.CompileResult._reduce", b"slower code"),
        ("sys.modules['numba'] = None", b"running as Python"),
    ],
)
def test_a_changed_numba_gives_slower_code_that_is_not_stored(tmp_path, damage, instead):
    out, err = python(damage + ANSWER, tmp_path)
    (fault,) = (line for line in err.splitlines() if b"not work as expected" in line)
    assert (out, instead in fault) == (b"42\n", True)
    assert list(tmp_path.iterdir()) == []


def test_a_folder_that_passes_for_a_module_is_named(tmp_path):
    """Where coverage is not installed, a bare folder of that name is imported in its place."""
    (folder := tmp_path / "coverage").mkdir()
    script = f"""
import importlib.machinery, importlib.util
found = importlib.machinery.PathFinder.find_spec("coverage", [{str(tmp_path)!r}])
sys.modules["coverage"] = importlib.util.module_from_spec(found)
found.submodule_search_locations = sys.modules["coverage"].__path__ = [{str(folder)!r}]"""
    out, err = python(script + ANSWER, tmp_path)
    (fault,) = (line for line in err.decode().splitlines() if "not work as expected" in line)
    assert out == b"42\n"
    assert f"the folder {folder} " in fault and "running as Python" in fault


def test_machine_code_hands_python_only_numbers(said):
    def pair_of(array):
        return Pair(array[0], 2)

    for unsafe in pair_of, lambda array: array, lambda array: (1, array):
        with pytest.raises(TypeError, match="only numbers"):
            kernel(unsafe)(ONES)
    said.clear()
    pair_of.__annotations__["return"] = Pair
    assert (kernel(pair_of)(ONES), said) == (Pair(1, 2), [])


def test_the_probe_tries_every_operation():
    kernels = probe._probe, probe._outer, probe._inner
    used = {name for kernel in kernels for name in kernel.__code__.co_names}
    shared = vars(machine).keys() & vars(intrinsics).keys()
    assert {"min", "max", *(name for name in shared if not name.startswith("_"))} <= used


def test_code_that_cannot_be_read_back_fails_the_probe(tmp_path):
    damage = "import numba.core.compiler as c; del c.CompileResult._rebuild"
    out, err = python(damage + ANSWER, tmp_path)
    assert (out, b"slower code" in err) == (b"42\n", True)


def test_compile_fails_if_numba_hands_over_nothing_to_save(tmp_path):
    script = """
from numba.core import caching, dispatcher
dispatcher.Dispatcher._cache = property(lambda _: caching.NullCache(), lambda *_: None)
from unbordered.cli import main
print(main(['compile']))"""
    out, err = python(script, tmp_path)
    assert (out, b"cannot be saved (this Numba does not" in err) == (b"1\n", True)


@pytest.mark.parametrize("has_numba", [False, True])
def test_a_batch_job_is_warned_of_what_makes_it_slow(tmp_path, has_numba):
    """It has no terminal and no log, so of the wait it hears nothing."""
    (tmp_path / "file").touch()
    script = "logging.root.handlers.clear()" + "; sys.modules['numba'] = None" * (not has_numba)
    err = python(script + ANSWER, tmp_path / "file")[1]
    assert b"RuntimeWarning: unbordered: " in err
    assert (b"cannot be saved" if has_numba else b"running as Python") in err
    assert b"tiny_kernels.answer" not in err


@pytest.mark.parametrize("begins", ["before", "after"])
def test_threads_after_the_main_one_has_ended(tmp_path, begins):
    script = f"""
import threading
from unbordered.runtime.threads import ordered_map
begun = threading.Event()
def tasks():
    yield 1
    begun.set()
    threading.main_thread().join()
    yield from (2, 3)
def work():
    if {begins!r} == "after":
        begun.set()
        threading.main_thread().join()
    print(list(ordered_map(str, tasks(), 2)))
threading.Thread(target=work).start()
begun.wait()"""
    assert python(script, tmp_path) == (b"['1', '2', '3']\n", b"")


@pytest.mark.parametrize(("value", "compiles"), [("1", False), ("false", True)])
def test_the_compiler_is_turned_off_as_in_numba(tmp_path, value, compiles):
    out, err = python(ANSWER, tmp_path, NUMBA_DISABLE_JIT=value)
    assert (out, b"compiling" in err, any(tmp_path.iterdir())) == (b"42\n", compiles, compiles)


def test_the_compile_command_with_the_compiler_turned_off(tmp_path):
    script = "from unbordered.cli import main; print(main(['compile']))"
    refusal = b"unbordered: nothing is compiled while NUMBA_DISABLE_JIT is set\n"
    assert python(script, tmp_path, NUMBA_DISABLE_JIT="1") == (b"1\n", refusal)


@pytest.mark.parametrize(("machine", "newest"), [("x86_64", "0.62.1"), ("arm64", "0.68.0")])
def test_macos_gets_a_numba_that_has_a_wheel(machine, newest):
    project = tomllib.loads((Path(__file__).parent.parent / "pyproject.toml").read_text("utf-8"))
    platform = {"sys_platform": "darwin", "platform_machine": machine}
    versions = ["0.62.1", "0.63.0", "0.68.0"]
    for needed in map(Requirement, project["project"]["dependencies"]):
        if needed.name == "numba" and (not needed.marker or needed.marker.evaluate(platform)):
            versions = list(needed.specifier.filter(versions))
    assert versions[-1] == newest


def test_a_typing_error_is_the_kernels_own(said):
    @kernel
    def mistyped(array):
        return array.no_such_field

    with pytest.raises(TypingError, match="no_such_field"):
        mistyped(ONES)
    assert (compiler.working_way(), policy.way) == (tuned, "compiled")
    assert not any("not work as expected" in notice for notice in said)


@inline_kernel
def doubled(number):
    return 2 * number


def twice_the_first(array):
    return doubled(array[0])


@pytest.mark.parametrize("fault", [KeyboardInterrupt, TimeoutError])
def test_a_signal_stops_a_compile_and_leaves_nothing_behind(said, monkeypatch, tmp_path, fault):
    faults = [fault]

    def raise_fault(number, frame):
        if faults:
            raise faults.pop()

    def interrupt(notice):
        signal.pthread_kill(threading.main_thread().ident, signal.SIGUSR1)
        while not threads._this_thread.pool.abandoned:
            time.sleep(0.01)

    compiler.working_way()
    twice = kernel(twice_the_first)
    handler = signal.signal(signal.SIGUSR1, raise_fault)
    with no_thread_left(), monkeypatch.context() as patch, pytest.raises(fault):
        patch.setattr(notices, "listeners", [interrupt])
        twice(ONES)
    signal.signal(signal.SIGUSR1, handler)
    assert list(tmp_path.rglob("*twice_the_first*")) == []
    assert twice(ONES) == 2
    assert len(list(tmp_path.rglob("*twice_the_first*"))) == len(said) == 1


def test_ctrl_c_while_numba_is_imported(tmp_path):
    script = f"""
import os, signal
signal.signal(signal.SIGINT, signal.default_int_handler)
def interrupt(event, arguments):
    if event == "import" and arguments[0] == "numba.core.decorators":
        os.kill(os.getpid(), signal.SIGINT)
sys.addaudithook(interrupt)
try:
    exec(compile({ANSWER!r}, "first", "exec"))
except KeyboardInterrupt:
    print("interrupted")
{ANSWER}"""
    out, err = python(script, tmp_path)
    assert out == b"interrupted\n42\n"
    assert err.startswith(b"compiling tiny_kernels.answer;")


def test_a_fork_while_another_thread_compiles(tmp_path):
    script = f"""
import os, signal, threading
from unbordered.runtime import compiler, notices
from tiny_kernels import Pair, left_of
compiling, forking = threading.Event(), threading.Event()
os.register_at_fork(before=forking.set)
notices.listeners.append(lambda notice: (compiling.set(), forking.wait()))
call = left_of.kernel_source, "any", (Pair(1, 2),)
threading.Thread(target=compiler.machine_code, args=call).start()
compiling.wait()
if os.fork():
    sys.exit(os.waitstatus_to_exitcode(os.wait()[1]))
signal.alarm(500)
{ANSWER}"""
    assert python(script, tmp_path)[0] == b"42\n"


def test_a_first_call_as_the_process_exits(tmp_path):
    script = f"import atexit; atexit.register(exec, {ANSWER!r}, {{}})"
    assert python(script, tmp_path)[0] == b"42\n"
