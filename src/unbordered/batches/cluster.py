"""A Dask cluster as an executor, which neither hangs nor trusts a worker with other code."""

import hashlib
import logging
import pickle
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import Any

from unbordered.errors import MissingExtraError

_CONNECT_SECONDS = 10
#: How long to wait for a new worker after the last one is lost.
_GRACE_SECONDS = 20
_POLL_SECONDS = 1


def _helpers() -> tuple[Callable[[], str], Callable[[str, bytes], tuple[str, bytes | None]]]:
    """Two functions for workers. They are local, so Dask sends their code instead of their names,
    and they run even where this package is missing or different."""

    def version() -> str:
        try:
            package: Any = __import__("unbordered")
        except Exception as error:
            return f"no working unbordered ({error})"
        if not hasattr(package, "_digest"):
            files = sorted(Path(package.__file__).parent.rglob("*.py"), key=Path.as_posix)
            source = b"".join(path.read_bytes().replace(b"\r", b"") for path in files)
            package._digest = hashlib.sha256(source).hexdigest()[:8]
        return f"unbordered {package.__version__} (source {package._digest})"

    def run(expected: str, task: bytes) -> tuple[str, bytes | None]:
        found = version()
        return found, pickle.dumps(pickle.loads(task)()) if found == expected else None

    return version, run


class _Cluster(Executor):
    """Dask runs a lost worker's tasks again, and each result is taken once."""

    def __init__(self, client: Any, address: str, notice: Callable[[str], None]) -> None:
        self._client, self._address, self._notice = client, address, notice
        version, self._run = _helpers()
        self._version = version()
        self._idle_since: float | None = None
        self._had_workers = False

    def threads(self) -> int:
        """The workers' threads. Raises if the scheduler is lost, or all workers have been."""
        try:
            count = sum(self._client.nthreads(callback_timeout=_CONNECT_SECONDS).values())
        except Exception:  # Each stage of losing a connection has its own exception.
            raise ConnectionError(f"the Dask scheduler at {self._address} was lost") from None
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

    def submit(self, function: Callable[..., Any], /, *arguments: Any, **named: Any) -> Future[Any]:
        task = pickle.dumps(partial(function, *arguments, **named))
        try:
            return _Task(self, self._client.submit(self._run, self._version, task, pure=False))
        except Exception:
            self.threads()
            raise

    def wait_for(self, remote: Any) -> Any:
        """A task's result. While it takes, the cluster's health is checked."""
        from distributed import KilledWorker

        while True:
            try:
                version, result = remote.result(_POLL_SECONDS if not remote.done() else None)
                break
            except TimeoutError:
                self.threads()
            except BaseException as error:
                if remote.status == "error" and not isinstance(error, KilledWorker):
                    raise  # The task's own fault.
                if isinstance(error, KeyboardInterrupt):
                    raise
                self.threads()
                raise ConnectionError(
                    f"the cluster at {self._address} lost a task: {error}"
                ) from None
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
        from distributed import Client
    except ImportError:
        raise MissingExtraError("--scheduler", "dask") from None
    # Dask logs tracebacks of the faults that are reported here in one line.
    disabled = logging.root.manager.disable
    logging.disable(logging.CRITICAL)
    try:
        try:
            client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError) as error:
            raise ConnectionError(f"no Dask scheduler answers at {address}: {error}") from None
        try:
            cluster = _Cluster(client, address, notice)
            yield cluster, cluster.threads()
        finally:
            with suppress(Exception):
                client.close(timeout=_POLL_SECONDS)
    finally:
        logging.disable(disabled)
