"""Limits on what is read, so that a damaged or hostile file is refused quickly."""

from dataclasses import dataclass, fields

from unbordered.errors import InputError, check_integer

MEANINGS = {
    "runs": "runs in a record",
    "digits": "digits in a number",
    "nesting": "levels of nesting",
    "size": "bytes in a record or line, decompressed",
}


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
        for field in fields(self):
            check_integer(field.name, getattr(self, field.name), 1)


DEFAULT_LIMITS = Limits()


def check_limit(limits: Limits, name: str, amount: int) -> None:
    """Refuse `amount` if it is over the limit `name`."""
    if amount > (limit := getattr(limits, name)):
        raise InputError(f"more than {limit:,} {MEANINGS[name]}; raise the limit with --max-{name}")
