"""Recognises a format by the shape of its lines, when the file does not say what it is."""

import re
from decimal import Decimal
from itertools import dropwhile, pairwise

from unbordered.errors import InputError
from unbordered.formats.comments import is_remark
from unbordered.formats.preview import Preview
from unbordered.formats.scanning.rows import Line
from unbordered.formats.tables.run_columns import from_header
from unbordered.formats.tables.sample import SAMPLE, Sample
from unbordered.formats.tables.shape import is_word
from unbordered.notation.counts import looks_like_count
from unbordered.notation.syntax import RULE

_SEQUENCE = re.compile(r"[-A-Za-z0-9*.!]++[ \t]*+|(?:[-A-Z*.]++[ \t]*+)++|(?:[acgtun]++[ \t]*+)++")
_LETTERS_OR_BITS = re.compile(r"(?:[^\W\d_]|\s)++|[01\s]++")
_POWER = re.compile(r"\^[ ]*+[-{0-9]|[⁰¹²³⁴⁵⁶⁷⁸⁹]")
_JSON = re.compile(r'\s*+(?:\[\s*+\[|\[\s*+\{\s*+"|\{\s*+"[^"\n]*+"\s*+:|\[\s*+\]\s*+$)')
_JSON_SCALAR = (
    r'(?:-?(?:0|[1-9][0-9]*+)(?:\.[0-9]++)?(?:[eE][-+]?[0-9]++)?|"(?:[^"\\\n]++|\\.)*+"'
    r"|true|false|null|NaN|-?Infinity)"
)
_JSON_ITEMS = re.compile(rf"\s*+\[(?:\s*+{_JSON_SCALAR}\s*+,)++\s*+")
_JSON_END = re.compile(rf"{_JSON_SCALAR}\s*+\]")
_PLACE = re.compile(r"[0-9]{1,20}(?:(?:\.[0-9]{1,20})?[eE]\+?[0-9]{1,2})?")  # R writes 1e+05.


def is_sequences(lines: list[str]) -> bool:
    """Whether these lines, from a header on, are FASTA rather than quoted prose."""
    body = [line for line in lines if not line.startswith(">")]
    return bool(body) and 10 * sum(not _SEQUENCE.fullmatch(line) for line in body) < len(body)


def may_be_wrapped(preview: Preview) -> bool:
    """Whether there are several lines, all of letters or all of 0 and 1."""
    return len(preview.lines) > 1 and bool(_LETTERS_OR_BITS.fullmatch(preview.text))


def is_fasta(preview: Preview) -> bool:
    """Whether a header comes first, and sequences follow."""
    lines = [line for line in preview.data if line[0] != "!" or _SEQUENCE.fullmatch(line)]
    lines = list(dropwhile(lambda line: line[0] == "!", lines))
    return bool(lines) and lines[0].startswith(">") and is_sequences(lines)


def is_fastq(preview: Preview) -> bool:
    """Whether a sequence stands between a line with @ and one with +."""
    lines = preview.data
    if not lines or not lines[0].startswith("@"):
        return False
    plus = next((at for at, line in enumerate(lines) if line.startswith("+")), None)
    return (plus is not None or preview.is_long) and all(map(_SEQUENCE.fullmatch, lines[1:plus]))


def is_json(preview: Preview) -> bool:
    """Whether it starts as JSON's objects or nested lists do, or is a flat list in JSON."""
    text = preview.text
    if _JSON.match(text):
        return True
    items = _JSON_ITEMS.match(text)
    if not items:
        return False
    rest = text[items.end() :]
    if preview.is_cut and ("," not in rest or rest.startswith('"')):
        return True  # The preview ends inside an item.
    return bool(_JSON_END.match(text, items.end())) and starts_json_list(preview)


def starts_json_list(preview: Preview) -> bool:
    """Whether a list opens with an item of JSON, and may be closed."""
    may_be_closed = preview.text.rstrip().endswith("]") or preview.is_long
    return may_be_closed and bool(_JSON_ITEMS.match(preview.text))


def _places(preview: Preview) -> list[tuple[str, int, int]]:
    """Each row's name, start and end, if all but a header have those and some have a value."""
    rows = [[cell.strip('"') for cell in line.split()] for line in preview.content]
    if len(rows) > 1 and not any(map(looks_like_count, rows[0])):
        rows = rows[1:]
    if not all(len(row) > 2 and all(map(_PLACE.fullmatch, row[1:3])) for row in rows):
        return []
    if all(len(row) < 4 for row in rows):
        return []
    return [(row[0], int(Decimal(row[1])), int(Decimal(row[2]))) for row in rows]


def has_intervals(preview: Preview) -> bool:
    """Whether the rows could be intervals with values, be they in order or not."""
    places = _places(preview)
    return is_track(preview) or (bool(places) and all(start < stop for _, start, stop in places))


def is_track(preview: Preview) -> bool:
    """Whether the rows are intervals with values, and not just any numbers."""
    places = _places(preview)
    if not any(name.isdecimal() for name, _, _ in places):
        return bool(places)
    return _are_in_order(places)


def _are_in_order(places: list[tuple[str, int, int]]) -> bool:
    """Whether some name has several intervals, and each starts after the one before."""
    return (
        all(start <= stop for _, start, stop in places)
        and all(one[0] != other[0] or one[2] <= other[1] for one, other in pairwise(places))
        and len({name for name, _, _ in places}) < len(places)
    )


def is_coverage(preview: Preview) -> bool:
    """Whether the rows are as bedtools writes them: four cells between tabs, and in order."""
    places, rows = _places(preview), [line.split("\t") for line in preview.content]
    if len(places) < len(rows) or any(len(row) != 4 or is_word(row[3]) for row in rows):
        return False
    return _are_in_order(places) or (len(places) > 0 and all(x[0].startswith("chr") for x in rows))


def is_run_table(preview: Preview) -> bool:
    """Whether a header names symbols and lengths, and most rows have a length."""
    first = next((at for at, line in enumerate(preview.lines) if not is_remark(line)), 0)
    lines = preview.lines[max(first - 1, 0) : first + SAMPLE]
    sample = Sample([Line(number, text) for number, text in enumerate(lines, 1)])
    try:
        layout = from_header(sample, None)
    except InputError:
        return False
    if layout is None or layout.length is None:
        return False
    rows = layout.shape.rows
    return 2 * sum(looks_like_count(row.cell(layout.length)) for row in rows) > len(rows)


def is_grammar(preview: Preview) -> bool:
    """Whether there are several lines, and each but perhaps the last is a rule."""
    lines = preview.content
    return (len(lines) > 1 or preview.is_cut) and all(map(RULE.match, lines[:-1] or lines))


def is_run_text(preview: Preview) -> bool:
    """Whether its first lines have powers as run text does."""
    return has_powers("\n".join(preview.content))


def has_powers(text: str) -> bool:
    """Whether most words have a power. Prose with a formula in it has few."""
    if 2 * len(_POWER.findall(text)) < max(len(text.split()), 1):
        return False
    return not re.search(r"[+=*/<>]", re.sub(r"'[^']*+'|\"[^\"]*+\"|[eE]\+", "", text))
