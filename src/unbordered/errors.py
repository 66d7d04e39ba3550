"""The package's exception, and the checks of arguments that several functions share."""

import operator
from collections.abc import Collection
from typing import Any

MAX_LENGTH = 2**63 - 1

_QUOTED = 30


class InputError(ValueError):
    """The input is not valid. The message names the cause and the place."""


class MissingExtraError(ImportError):
    """An optional dependency is not installed."""

    def __init__(self, what: str, extra: str) -> None:
        super().__init__(
            f'{what} needs the {extra} extra; install it with pip install ".[{extra}]" '
            "in a copy of unbordered's source"
        )


def quoted(text: str) -> str:
    """The start of a user's text, fit for a one-line message."""
    return repr(text) if len(text) <= _QUOTED else f"{text[:_QUOTED]!r}..."


def check_choice(name: str, value: object, choices: Collection[str]) -> None:
    """Refuse an argument that is not one of `choices`."""
    if not isinstance(value, str):
        raise TypeError(f"{name} must be a str, not {type(value).__name__}")
    if value not in choices:
        raise InputError(f"{name} must be one of {', '.join(choices)}, not {value!r}")


def check_integer(name: str, value: Any, least: int) -> int:
    """`value` as an int, refused if it is no integer or is below `least`."""
    try:
        number = operator.index(value)
    except TypeError:
        raise TypeError(f"{name} must be an integer, not {type(value).__name__}") from None
    if number < least:
        raise InputError(f"{name} must be at least {least}, not {number}")
    return number


def at_place(place: str, error: InputError) -> InputError:
    """`error`, with the line or record in which it arose."""
    return InputError(f"{place}: {error}")
