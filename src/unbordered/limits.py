"""Limits on what is read, so that a damaged or hostile file is refused quickly."""

from dataclasses import dataclass

from unbordered.errors import InputError, check_integer
from unbordered.runtime.memory import check_fits, fits

MEANINGS = {
    "runs": "runs in a record",
    "digits": "digits in a number",
    "nesting": "levels of nesting",
    "size": "bytes in a record or line, decompressed",
}
_BYTES_TO_BUILD_A_RUN = 100


@dataclass(frozen=True, kw_only=True)
class Limits:
    """The most that `read` accepts.

    Attributes
    ----------
    runs : int
        Runs in one record of a run format.
    digits : int
        Digits in one count.
    nesting : int
        Levels of nesting, in JSON or in run text.
    size : int
        Decompressed bytes held at once: one record, one line, or a file that is read whole.
    """

    runs: int = 200_000_000
    digits: int = 400
    nesting: int = 200
    size: int = 8 * 2**30

    def __post_init__(self) -> None:
        for name in MEANINGS:
            check_integer(name, getattr(self, name), 1)

    def _way_out(self, name: str) -> str:
        return f"raise the limit with --max-{name} or limits=Limits({name}=...)"


@dataclass(frozen=True, kw_only=True)
class FixedLimits(Limits):
    """The limits of a call that has no argument to raise them, and so needs other advice."""

    advice: str  # {name} stands for the limit that was passed

    def _way_out(self, name: str) -> str:
        return self.advice.format(name=name)


DEFAULT_LIMITS = Limits()


def check_limit(limits: Limits, name: str, amount: int) -> None:
    """Refuse `amount` if it is over the limit `name`."""
    if amount > (limit := getattr(limits, name)):
        raise InputError(f"more than {limit:,} {MEANINGS[name]}; {limits._way_out(name)}")


def check_runs(runs: int, limits: Limits) -> None:
    """Refuse to build so many runs, if they pass the memory or the limit."""
    check_fits(f"a text of {runs:,} runs", _BYTES_TO_BUILD_A_RUN * runs, "take a shorter one")
    check_limit(limits, "runs", runs)


def can_build(runs: int, limits: Limits) -> bool:
    """Whether `check_runs` lets so many pass."""
    return runs <= limits.runs and fits(_BYTES_TO_BUILD_A_RUN * runs)
