"""``--plot``, for the subcommands that draw several records in one picture."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Generic, TypeVar

from unbordered.cli.messages import say
from unbordered.pictures import save

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Values = TypeVar("Values")

_MOST_RECORDS = 6


class Drawing(Generic[Values]):
    """Keeps the values of the first few records. With no path it does nothing."""

    def __init__(self, path: str | None) -> None:
        self._path = path
        self._records: list[tuple[str, Values]] = []

    def add(self, name: str, values: Values) -> None:
        """Offer a record."""
        if self._path and len(self._records) <= _MOST_RECORDS:
            self._records.append((name, values))

    def save(self, draw: "Callable[[list[tuple[str, Values]]], Figure]") -> None:
        """Draw the records, and write the file."""
        if not self._path:
            return
        if not self._records:
            say("there is nothing to show, so no picture was drawn")
            return
        if len(self._records) > _MOST_RECORDS:
            say(f"the picture shows the first {_MOST_RECORDS} records; --record chooses others")
        save(draw(self._records[:_MOST_RECORDS]), self._path)
