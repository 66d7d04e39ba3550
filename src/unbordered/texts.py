"""The door for texts: what a user has passed, `Runs` too, in the forms that the methods take."""

from typing import TYPE_CHECKING, Any, cast

from unbordered.coding import Expandable, as_encoded, as_symbols, quick_codes, without_name
from unbordered.records import Record
from unbordered.runs import Runs, Text, from_merged
from unbordered.structures.raw_text import PLAIN, RawArrays, length_of, run_count
from unbordered.structures.run_text import RunText, run_text
from unbordered.symbols import Symbols

if TYPE_CHECKING:
    from unbordered.grammar import Grammar

#: `grammar_in` gives None for all else. Short texts come in long loops, and are spared the call.
MAY_BE_GRAMMAR = Expandable, Record


def grammar_in(text: Any) -> "Grammar | None":
    """The text itself or that of a record, if it is a `Grammar`."""
    while isinstance(text, Record):
        text = text.text
    return cast("Grammar", text) if isinstance(text, Expandable) else None


def unwrapped(text: Any) -> Text:
    """The text inside a record; whatever `as_encoded` takes as `Runs`; all else as it is."""
    text = without_name(text)
    encoded = as_encoded(text)
    return text if encoded is None else from_merged(*encoded)


def kernel_text(text: Text) -> RunText:
    """The text's runs in the form that the methods take."""
    return run_text(raw_arrays(text))


def text_with_arrays(text: Text) -> tuple[Text, RawArrays]:
    """The text in a form that can be read again, and its arrays. Neither is a copy, if possible."""
    if (codes := quick_codes(text)) is not None:
        return text, (codes, PLAIN, PLAIN)
    if type(text) is Runs or isinstance(text := unwrapped(text), Runs):
        return text, (text._heads.codes, text._lengths, text._offsets)
    symbols = as_symbols(text)
    return symbols, (symbols.codes, PLAIN, PLAIN)


def raw_arrays(text: Text) -> RawArrays:
    """The arrays that `text_with_arrays` gives."""
    _, raw = text_with_arrays(text)
    return raw


def stored_symbols(text: Text) -> Symbols:
    """The symbols whose codes `raw_arrays` gives: those of a plain text, or one for each run."""
    return text._heads if isinstance(text, Runs) else as_symbols(text)


def sizes_of(text: Text) -> tuple[int, int]:
    """n and m, without encoding a plain text or expanding a grammar."""
    if (grammar := grammar_in(text)) is not None:
        return grammar.length, grammar.run_count
    raw = raw_arrays(text)
    return length_of(raw), run_count(raw)
