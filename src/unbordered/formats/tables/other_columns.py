"""Refuses runs whose further columns show that they are not one text, end to end."""

import re
from itertools import groupby

from unbordered.errors import InputError, quoted

_START = re.compile(r"(run.?)?(start|begin|from\b|pos(ition)?s?$|offset)", re.IGNORECASE)
_STOP = re.compile(r"(run.?)?(end|stop|to)s?$", re.IGNORECASE)
_SAMPLE = re.compile(r"sample|chr|contig|seq.?(name|id)|image|subject|track", re.IGNORECASE)
_WHOLE_NUMBER = re.compile(r"-?[0-9]{1,20}")


def refuse_other_columns(columns: dict[str, list[str]], spans: list[range], flag: str) -> None:
    """`columns` has the cells of some runs by heading, and `spans` where their lengths put them."""
    for name, cells in columns.items():
        if _START.match(name) or _STOP.match(name):
            places = [span.start if _START.match(name) else span.stop for span in spans]
            is_wrong, cause = _contradict(cells, places), "leaves gaps or overlaps between the runs"
        else:
            is_wrong, cause = _are_samples(name, cells), "divides the runs among several texts"
        if is_wrong:
            raise InputError(
                f"the column {quoted(name)} {cause}; to read them end to end all the same, "
                f"use {flag}"
            )


def _contradict(cells: list[str], places: list[int]) -> bool:
    """Whether the cells are whole numbers that do not keep in step with the places."""
    if not all(map(_WHOLE_NUMBER.fullmatch, cells)):
        return False
    return len({int(cell) - place for cell, place in zip(cells, places, strict=True)}) > 1


def _are_samples(name: str, cells: list[str]) -> bool:
    """Whether it has several values, and is named so or has each of them in one stretch."""
    stretches = [cell for cell, _ in groupby(cells)]
    stand_together = len(set(stretches)) == len(stretches) <= len(cells) / 2 and all(cells)
    return len(stretches) > 1 and (stand_together or bool(_SAMPLE.match(name)))
