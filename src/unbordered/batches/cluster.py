"""A Dask cluster as an executor, which neither hangs nor trusts a worker with other code."""

import asyncio
import inspect
import logging
import pickle
import time
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future
from contextlib import contextmanager, suppress
from functools import partial
from typing import Any

from unbordered.errors import InputError, MissingExtraError

_CONNECT_SECONDS = 10
#: How long to wait for a new worker after the last one is lost.
_GRACE_SECONDS = 20
_POLL_SECONDS = 1
_CLOSE_SECONDS = 1
_VERSION_SECONDS = 3


def _on_worker(expected: str, task: bytes) -> tuple[str, bytes | None]:
    """What is installed here, and the task's result if that is as expected.

    Workers get this function as text, and it imports all that it needs. So it runs even where
    this package is missing or different, and on a Python that could not read our bytecode.
    """
    import hashlib
    import pickle
    import sys
    from pathlib import Path

    try:
        package = __import__("unbordered")
    except ImportError as error:
        return f"no working unbordered ({error})", None
    if "_digest" not in vars(package):
        files = sorted(Path(package.__path__[0]).rglob("*.py"), key=Path.as_posix)
        source = b"".join(path.read_bytes().replace(b"\r", b"") for path in files)
        vars(package)["_digest"] = hashlib.sha256(source).hexdigest()[:8]
    python = f"Python {sys.version_info[0]}.{sys.version_info[1]}"
    found = f"unbordered {package.__version__} (source {package._digest}) on {python}"
    if found != expected:
        return found, None
    return found, pickle.dumps(pickle.loads(task)())


# Only built-in names reach a worker: `eval` gets this call, and the source as a variable.
_SOURCE = inspect.getsource(_on_worker)
_CALL = "exec(source, globals()) or _on_worker(expected, task)"


class _Cluster(Executor):
    """Dask runs a lost worker's tasks again, and each result is taken once."""

    def __init__(self, client: Any, address: str, notice: Callable[[str], None]) -> None:
        self._client, self._address, self._notice = client, address, notice
        self._version, _ = _on_worker("", b"")
        self._idle_since: float | None = None
        self._had_workers = False

    def threads(self) -> int:
        """The workers' threads. Raises if the scheduler is lost, or all workers have been."""
        count = self._ask_for_threads()
        if count is None:
            raise _fault(f"the Dask scheduler at {self._address} was lost", self._address)
        if count:
            self._had_workers, self._idle_since = True, None
        elif self._idle_since is None:
            self._idle_since = time.monotonic()
            lost = f"has lost its last worker; waiting {_GRACE_SECONDS} s for another"
            state = lost if self._had_workers else "has no workers yet; waiting for one"
            self._notice(f"the cluster {state}")
        elif self._had_workers and time.monotonic() - self._idle_since > _GRACE_SECONDS:
            raise ConnectionError(f"the cluster at {self._address} has no workers left")
        return count

    def _ask_for_threads(self) -> int | None:
        if self._client.status != "running":
            return None
        try:
            return sum(self._client.nthreads(callback_timeout=_CONNECT_SECONDS).values())
        except Exception:  # Each stage of losing a connection has its own exception.
            return None

    def submit(self, function: Callable[..., Any], /, *arguments: Any, **named: Any) -> Future[Any]:
        task = pickle.dumps(partial(function, *arguments, **named))
        names = {"source": _SOURCE, "expected": self._version, "task": task}
        try:
            return _Task(self, self._client.submit(partial(eval, _CALL, names), pure=False))
        except Exception:
            self.threads()
            raise

    def wait_for(self, remote: Any) -> Any:
        """A task's result. While it takes, the cluster's health is checked."""
        while True:
            done = remote.done()
            try:
                version, result = remote.result(None if done else _POLL_SECONDS)
                break
            except (InputError, MemoryError):
                raise  # The task's own fault.
            except (Exception, asyncio.CancelledError) as error:  # Any machine may send any fault.
                self.threads()
                if done or not isinstance(error, TimeoutError):
                    cause = f"{type(error).__name__}: {error}"
                    message = f"the cluster at {self._address} lost a task ({cause})"
                    raise _fault(message, self._address) from None
        if result is None:
            raise ConnectionError(
                f"a worker at {self._address} has {version}, but this is {self._version}; "
                "install the same on every machine"
            )
        return pickle.loads(result)


class _Task(Future[Any]):
    def __init__(self, cluster: _Cluster, remote: Any) -> None:
        super().__init__()
        self._cluster, self._remote = cluster, remote

    def result(self, timeout: float | None = None) -> Any:
        return self._cluster.wait_for(self._remote)


@contextmanager
def connect(address: str, notice: Callable[[str], None]) -> Iterator[tuple[Executor, int]]:
    """An executor on the scheduler at `address`, and its workers' threads."""
    try:
        import distributed
    except ImportError:
        raise MissingExtraError("--scheduler", "dask") from None
    with _quiet():
        client = _client(distributed.Client, address)
        try:
            cluster = _Cluster(client, address, notice)
            yield cluster, cluster.threads()
        finally:
            with suppress(Exception):  # Whether it says goodbye has no bearing on the results.
                client.close(timeout=_CLOSE_SECONDS)


def _client(client_class: Any, address: str) -> Any:
    try:
        return client_class(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except OSError as error:
        raise ConnectionError(f"no Dask scheduler answers at {address}: {error}") from None
    except (ImportError, RuntimeError, ValueError) as error:
        raise ConnectionError(f"cannot connect to {address}: {error}") from None
    except TypeError as error:  # Also from a scheduler that does not know this client's calls.
        cause = str(error)
        if "ssl_context" in cause:
            cause = "it needs certificates, named under distributed.comm.tls in Dask's settings"
        raise _fault(f"cannot connect to {address}: {cause}", address) from None


def _fault(message: str, address: str) -> ConnectionError:
    """The error for a failed exchange, with both versions of Dask if they differ.

    Many different versions do work together, so they are compared only after a fault.
    """
    from distributed import __version__ as ours

    try:
        theirs = asyncio.run(asyncio.wait_for(_dask_version(address), _VERSION_SECONDS))
    except (OSError, TypeError):  # The scheduler is gone, or certificates are lacking.
        return ConnectionError(message)
    if theirs != ours:
        message += (
            f"; the scheduler has Dask {theirs}, but this is Dask {ours}; "
            "install the same on every machine"
        )
    return ConnectionError(message)


async def _dask_version(address: str) -> str:
    """Asks with no client, since a client of another version may be unable to connect."""
    from distributed import Security, rpc

    async with rpc(address, connection_args=Security().get_connection_args("client")) as scheduler:
        return (await scheduler.versions())["packages"]["distributed"]


@contextmanager
def _quiet() -> Iterator[None]:
    """Silences what Dask says of the faults that are reported here in one line."""
    disabled = logging.root.manager.disable
    logging.disable(logging.CRITICAL)
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Mismatched versions")
            # Dask would have us scatter large records, but then they are lost with their worker.
            warnings.filterwarnings("ignore", "Sending large graph")
            yield
    finally:
        logging.disable(disabled)
