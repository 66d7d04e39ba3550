"""``--plot``, for the subcommands that draw several records in one picture."""

import importlib

from unbordered.cli.messages import say
from unbordered.pictures import save

_MOST_RECORDS = 6


class Drawing:
    """Keeps the values of the first few records. With no path it does nothing.

    `kind` names a module of `pictures`, whose function `draw` takes those names and values.
    """

    def __init__(self, path: str | None, kind: str) -> None:
        self._path, self._kind = path, kind
        self._records: list[tuple[str, object]] = []

    def add(self, name: str, values: object) -> None:
        """Offer a record."""
        if self._path and len(self._records) <= _MOST_RECORDS:
            self._records.append((name, values))

    def save(self) -> None:
        """Draw the records, and write the file."""
        if not self._path:
            return
        if not self._records:
            say("there is nothing to show, so no picture was drawn")
            return
        if len(self._records) > _MOST_RECORDS:
            say(f"the picture shows the first {_MOST_RECORDS} records; --record chooses others")
        draw = importlib.import_module(f"unbordered.pictures.{self._kind}").draw
        save(draw(self._records[:_MOST_RECORDS]), self._path)
