"""Keeps machine code between runs, one zip file for each variant of a kernel.

The folder's name is a digest of all that the code depends on, the CPU included, so machines can
share a cache. A file appears whole or not at all and has a checksum, so processes can write at
once, and a damaged file only means compiling again.
"""

import functools
import os
import sys
from contextlib import suppress
from pathlib import Path

_PACKAGE = Path(__file__).parent.parent
_SETTINGS = "BOUNDSCHECK", "CPU_FEATURES", "CPU_NAME", "ENABLE_AVX", "OPT"


@functools.cache
def folder() -> Path:
    """Where this version keeps its code for this kind of machine."""
    base = os.environ.get("NUMBA_CACHE_DIR") or os.environ.get("XDG_CACHE_HOME")
    base = base or os.environ.get("LOCALAPPDATA") or os.path.expanduser("~/.cache")
    # Numba's own entries hold for one path and one time of change of the source, so ours do too.
    sources = [(path, path.stat().st_mtime, path.read_bytes()) for path in _sources()]
    settings = [os.environ.get(f"NUMBA_{name}") for name in _SETTINGS]
    return Path(base).absolute() / "unbordered" / _digest(_tools(), _cpu(), settings, sources)


def _sources() -> list[Path]:
    files = sorted(_PACKAGE.rglob("*.py"))
    return [x for x in files if x.parent.name == "runtime" or b"kernel" in x.read_bytes()]


def _tools() -> list[str]:
    from importlib import metadata

    versions = [sys.version]
    for name in ("numba", "llvmlite", "numpy"):
        with suppress(metadata.PackageNotFoundError):
            versions.append(metadata.version(name))
    return versions


def _cpu() -> list[str]:
    import platform

    from llvmlite import binding

    found = [sys.platform, platform.machine()]
    if os.environ.get("NUMBA_CPU_NAME") != "generic":
        with suppress(RuntimeError):
            found += [binding.get_host_cpu_name(), binding.get_host_cpu_features().flatten()]
    return found


def _digest(*parts: object) -> str:
    import hashlib

    return hashlib.sha256(repr(parts).encode()).hexdigest()[:16]


@functools.cache
def _file(variant: str) -> Path:
    return folder() / f"{variant.split('(')[0]}-{_digest(variant)}.zip"


def has(variant: str) -> bool:
    """Whether the variant's code is in the cache."""
    return os.path.isfile(_file(variant))


def fetch(variant: str, into: Path) -> bool:
    """Unpack the variant's files into an empty folder. False, and nothing there, if that fails."""
    import shutil
    import zipfile

    try:
        with zipfile.ZipFile(_file(variant)) as archive:
            archive.extractall(into)
    except Exception:  # Damage shows as many kinds of exception.
        for part in into.iterdir():
            shutil.rmtree(part, ignore_errors=True)
        return False
    return True


def store(variant: str, files: Path) -> None:
    """Keep the content of a folder as the variant's files, if the cache can be written."""
    import zipfile

    target = _file(variant)
    draft = target.with_suffix(f".{os.urandom(8).hex()}.part")
    with suppress(OSError):
        target.parent.mkdir(parents=True, exist_ok=True)
        with zipfile.ZipFile(draft, "x") as archive:
            for path in files.rglob("*.nb?"):
                archive.write(path, path.relative_to(files))
        draft.replace(target)
    with suppress(OSError):
        draft.unlink()
