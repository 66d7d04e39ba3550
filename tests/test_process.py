"""The command as a process: pipes, terminals, signals and memory caps."""

import gzip
import json
import os
import pty
import resource
import select
import signal
import subprocess
import sys
import termios
import time
from subprocess import PIPE

import pytest

from unbordered import longest_unbordered_array, words

COMMAND = [sys.executable, "-m", "unbordered"]
SIGNALS = signal.SIGINT, signal.SIGTERM, signal.SIGHUP
#: Between its clean-up and its death, the command lets the worker go on until it ends or is stuck.
SLOW_DEATH = """import os, signal, sys, threading, time, unbordered.cli
cleaned_up, die = threading.Event(), signal.raise_signal
def places():
    frames = sys._current_frames()
    del frames[threading.get_ident()]
    return [(frame, frame.f_lasti) for frame in frames.values()]
def die_slowly(number):
    cleaned_up.set()
    before = None
    while before != (before := places()): time.sleep(0.2)
    die(number)
signal.raise_signal = die_slowly
"""


def run(command, environment=(), **options):
    env = os.environ | dict(environment)
    return subprocess.run(command, capture_output=True, env=env, timeout=200, **options)


def read_until(terminal, wanted):
    seen = b""
    while wanted not in seen:
        assert select.select([terminal], [], [], 120)[0], seen
        seen += os.read(terminal, 4096)
    return seen


def heed_ctrl_c():
    """A script's background job ignores SIGINT, and its children inherit that."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)


def test_standard_input():
    for arguments in ([], ["-"]):
        done = run(
            [*COMMAND, "find", *arguments, "--output", "bed"], input=gzip.compress(b"abaababa\n")
        )
        assert (done.returncode, done.stdout, done.stderr) == (0, b"stdin\t2\t7\n", b"")


def test_short_and_ordinary_inputs_need_no_numba(tmp_path):
    (tmp_path / "a.fa").write_text(">x\n" + "TTAGGG" * 80 + words.random(200_000, "ACGT"))
    script = "import sys, unbordered.cli as c; c.main(sys.argv[1:]); print('numba' in sys.modules)"
    arguments = ["find", tmp_path / "a.fa", "--text", "abaababa", "--runs", "a^1e15 b a"]
    assert run([sys.executable, "-c", script, *arguments]).stdout.endswith(b"\nFalse\n")


def test_a_closed_pipe_ends_quietly():
    with subprocess.Popen(
        [*COMMAND, "find", "--runs", "a^1e15", "--all", "--output", "bed"], stdout=PIPE, stderr=PIPE
    ) as process:
        assert process.stdout.readline() == b"runs\t0\t1\n"
        process.stdout.close()
        assert (process.wait(60), process.stderr.read()) == (0, b"")


@pytest.mark.parametrize("call", ["windows --size 5 --step 1", "counts --up-to 50000"])
def test_a_closed_pipe_does_not_cost_the_picture(tmp_path, call):
    (tmp_path / "a.fa").write_text(f">x\n{'ACGT' * 20_000}\n>y\nACGTTGCA\n")
    arguments = [*COMMAND, *call.split(), "a.fa", "--plot", "a.svg"]
    with subprocess.Popen(
        arguments, stdout=PIPE, stderr=subprocess.STDOUT, cwd=tmp_path
    ) as process:
        process.stdout.readline()
        process.stdout.close()
        assert process.wait(120) == 0
    assert "<!-- y -->" in (tmp_path / "a.svg").read_text()


def test_a_picture_does_not_replace_what_the_shell_has_opened(tmp_path):
    (tmp_path / "a.svg").write_text("abab")
    call = [*COMMAND, "counts", "--plot", tmp_path / "a.svg"]
    with open(tmp_path / "a.svg", "r+") as file:
        assert subprocess.run(call, stdin=file, stderr=PIPE).returncode == 2
        assert subprocess.run([*call, "--text", "a"], stdout=file, stderr=PIPE).returncode == 2
    assert (tmp_path / "a.svg").read_text() == "abab"


def test_pipes_are_utf8_whatever_the_locale():
    locale = {"PYTHONIOENCODING": "cp1252"}
    word = run([*COMMAND, "generate", "random", "12", "--alphabet", "αβ"], locale).stdout
    assert word.decode() == words.random(12, "αβ") + "\n"
    assert (
        b'"length": 12,' in run([*COMMAND, "find", "--output", "json"], locale, input=word).stdout
    )


def test_naming_standard_output_appends_to_a_log(tmp_path):
    (tmp_path / "link").symlink_to("/dev/stdout")
    for name in ("/dev/stdout", "/dev/fd/1", tmp_path / "link"):
        (tmp_path / "log").write_text("old\n")
        with open(tmp_path / "log", "a") as log:
            subprocess.run(
                [*COMMAND, "generate", "fibonacci", "3", "-o", name], stdout=log, check=True
            )
        assert (tmp_path / "log").read_text() == "old\naba\n"


def test_a_terminal_gets_marks():
    ours, theirs = pty.openpty()
    subprocess.run([*COMMAND, "find", "--text", "abaababa"], stdout=theirs, check=True)
    assert b"    abaababa\r\n      ^^^^^\r\n" in read_until(ours, b"^\r\n")


def test_progress_then_ctrl_c_leaves_no_file(tmp_path):
    (tmp_path / "word").write_text(words.fibonacci(1_000_000))
    ours, theirs = pty.openpty()
    termios.tcsetwinsize(theirs, (24, 80))
    call = [*COMMAND, "find", "word", "--method", "scan", "-o", "out"]
    process = subprocess.Popen(call, stderr=theirs, cwd=tmp_path, preexec_fn=heed_ctrl_c)
    try:
        read_until(ours, b" left")
        process.send_signal(signal.SIGINT)
        assert process.wait(60) == -signal.SIGINT  # A shell's loop goes on after a mere status.
    finally:
        process.kill()
    assert os.listdir(tmp_path) == ["word"]


@pytest.mark.parametrize("name", ["out.bed", "out.bed.gz"])
def test_ctrl_c_while_writing_says_nothing(tmp_path, name):
    script = SLOW_DEATH + "unbordered.cli.run()"
    call = [sys.executable, "-c", script, "find", "--runs", "a^1e8", "--all", "-o", name]
    with subprocess.Popen(call, stderr=PIPE, cwd=tmp_path, preexec_fn=heed_ctrl_c) as process:
        while not any(draft.stat().st_size for draft in tmp_path.iterdir()):
            assert process.poll() is None
            time.sleep(0.01)
        process.send_signal(signal.SIGINT)
        assert (process.stderr.read(), process.wait(60)) == (b"", -signal.SIGINT)
    assert os.listdir(tmp_path) == []


def signalled(script, folder):
    """The status, the complaints and the files left of a command that signals itself."""

    def heed_signals():
        for number in SIGNALS:
            signal.signal(number, signal.SIG_DFL)

    call = [sys.executable, "-c", f"{script}\nunbordered.cli.run()", "find", "-o", "out"]
    reading, writing = os.pipe()  # An input that never ends.
    with open(reading), open(writing, "w"):
        done = run(call, stdin=reading, cwd=folder, preexec_fn=heed_signals)
    return done.returncode, done.stderr, os.listdir(folder)


def test_no_draft_is_created_after_the_clean_up(tmp_path):
    script = """
def before_the_command_is_loaded(event, arguments):
    if event == "import" and arguments[0] == "unbordered.cli.session":
        os.kill(os.getpid(), signal.SIGTERM)
        cleaned_up.wait()
import unbordered.batches.solving, unbordered.formats.inputs
sys.addaudithook(before_the_command_is_loaded)"""
    assert signalled(SLOW_DEATH + script, tmp_path) == (-signal.SIGTERM, b"", [])


def test_the_clean_up_waits_for_a_draft_that_is_being_created(tmp_path):
    script = """
def before_the_draft_is_opened(event, arguments):
    if event == "open" and str(arguments[0]).endswith(".part") and not cleaned_up.is_set():
        os.kill(os.getpid(), signal.SIGTERM)
        cleaned_up.wait(0.5)  # A clean-up that does not wait is over by then.
sys.addaudithook(before_the_draft_is_opened)"""
    assert signalled(SLOW_DEATH + script, tmp_path) == (-signal.SIGTERM, b"", [])


@pytest.mark.parametrize("first", SIGNALS, ids=lambda number: number.name)
@pytest.mark.parametrize("second", SIGNALS, ids=lambda number: number.name)
def test_a_second_signal_does_not_disturb_the_clean_up(tmp_path, first, second):
    script = f"""import os, signal, sys, unbordered.cli
def before_the_draft_is_removed(event, arguments):
    if event == "os.remove" and str(arguments[0]).endswith(".part"):
        signal.raise_signal({second})
class SignalsWhenRead:
    buffer = property(lambda self: self)
    def isatty(self): return False
    def read(self, size):
        os.kill(os.getpid(), {first})
        os.read(0, 1)
sys.stdin = SignalsWhenRead()
sys.addaudithook(before_the_draft_is_removed)"""
    assert signalled(script, tmp_path) == (-first, b"", [])


def test_the_clean_up_imports_nothing(tmp_path):
    script = """import builtins, os, signal, time, unbordered.cli
def work():
    builtins.__import__ = None
    os.kill(os.getpid(), signal.SIGTERM)
    time.sleep(60)
unbordered.cli.main = work"""
    assert signalled(script, tmp_path) == (-signal.SIGTERM, b"", [])


def redirected(redirection, *arguments, **options):
    """Runs a command that has one result and one notice."""
    call = [*COMMAND, "find", "--text", "aab", "--text", "", "--output", "bed", *arguments]
    return run(["sh", "-c", f'"$@" {redirection}', "sh", *call], **options)


@pytest.mark.parametrize("redirection", ["2>&-", "2</dev/null"])
def test_results_need_no_standard_error(redirection):
    done = redirected(redirection)
    assert (done.returncode, done.stdout) == (0, b"text\t0\t3\n")
    done = redirected(redirection, "missing")
    assert (done.returncode, done.stdout) == (1, b"text\t0\t3\n")


def test_a_closed_standard_output_is_refused():
    done = redirected(">&-")
    said = b"unbordered: standard output is closed; name a file with -o\n"
    assert (done.returncode, done.stderr) == (1, said)


@pytest.mark.parametrize("redirection", [">&-", "<&- >&- 2>&-"])
def test_a_file_needs_no_standard_stream(tmp_path, redirection):
    done = redirected(redirection, "-o", "out", cwd=tmp_path)
    assert (done.returncode, (tmp_path / "out").read_text()) == (0, "text\t0\t3\n")


def test_a_bomb_is_refused_under_a_memory_cap(tmp_path):
    (tmp_path / "bomb.gz").write_bytes(gzip.compress(b"a" * 2**24) * 600)

    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))

    threads = {"OPENBLAS_NUM_THREADS": "1"}
    done = run([*COMMAND, "find", "bomb.gz"], threads, cwd=tmp_path, preexec_fn=cap)
    assert (done.returncode, done.stderr.count(b"\n")) == (1, 1)
    assert b"bomb.gz: " in done.stderr
    assert b"memory" in done.stderr


@pytest.mark.parametrize("handling", [signal.SIG_DFL, signal.SIG_IGN], ids=["plain", "nohup"])
def test_a_hang_up_leaves_no_file_unless_it_is_ignored(tmp_path, handling):
    with subprocess.Popen(
        [*COMMAND, "find", "--output", "bed", "-o", "out"],
        stdin=PIPE,
        cwd=tmp_path,
        preexec_fn=lambda: signal.signal(signal.SIGHUP, handling),
    ) as process:
        while not os.listdir(tmp_path):  # The hidden file comes before the input is read.
            assert process.poll() is None
            time.sleep(0.01)
        process.send_signal(signal.SIGHUP)
        if handling == signal.SIG_DFL:
            assert (process.wait(60), os.listdir(tmp_path)) == (-signal.SIGHUP, [])
        else:
            process.communicate(b"aab")
            assert (process.returncode, (tmp_path / "out").read_text()) == (0, "stdin\t0\t3\n")


@pytest.mark.parametrize("call", ["survey 10", "counts --text abaab", "windows --text ab --size 2"])
def test_a_closed_pipe_that_is_named_does_not_cost_the_picture(tmp_path, call):
    reading, writing = os.pipe()
    os.close(reading)
    arguments = [*COMMAND, *call.split(), "--plot", "a.svg", "-o", "/dev/stdout"]
    done = subprocess.run(arguments, stdout=writing, cwd=tmp_path)
    os.close(writing)
    assert (done.returncode, os.listdir(tmp_path)) == (0, ["a.svg"])


@pytest.mark.parametrize("arguments", [["find"], ["array", "-"], ["windows", "--size", "2"]])
def test_the_file_on_standard_input_is_not_overwritten(tmp_path, arguments):
    (path := tmp_path / "b").write_text(">x\nACGT\n")
    with path.open() as given:
        done = run([*COMMAND, *arguments, "-o", path], stdin=given)
    assert (done.returncode, b"is an input" in done.stderr) == (2, True)
    assert path.read_text() == ">x\nACGT\n"
    with path.open() as unread:
        assert run([*COMMAND, "find", "--text", "a", "-o", path], stdin=unread).returncode == 0


def test_the_command_works_if_no_thread_can_start():
    script = """import _thread, threading, unbordered.cli
def refuse(*call): raise RuntimeError("can't start new thread")
threading.Thread.start = _thread.start_new_thread = refuse
unbordered.cli.run()"""
    word = words.fibonacci(1_100_000)
    call = "array", "--workers", "2", "--output", "json"
    done = run([sys.executable, "-c", script, *call], input=word.encode())
    assert done.returncode == 0, done.stderr
    assert json.loads(done.stdout)["longest"] == longest_unbordered_array(word).tolist()
