"""``unbordered generate``."""

import re
from argparse import Namespace

from unbordered import words
from unbordered.cli.session import Session
from unbordered.errors import InputError, quoted
from unbordered.runs import Runs
from unbordered.runtime.memory import check_fits

_OWNERS = {"rules": "morphism", "alphabet": "random", "seed": "random"}


def run(options: Namespace) -> int:
    """Write the word and a line end."""
    for flag, owner in _OWNERS.items():
        if getattr(options, flag) is not None and options.word != owner:
            options.usage_error(f"--{flag} is for the word {owner}")
    if options.word == "morphism" and options.rules is None:
        options.usage_error("a morphism needs --rules, such as a=ab,b=a")
    word = _word(options)
    if options.output == "runs":
        word = str(Runs.encode(word))
    elif isinstance(word, Runs):
        check_fits(f"a word of {word.length:,} symbols", 3 * word.length, "use --output runs")
        word = word.decode()
    with Session(options).output() as out:
        print(word, file=out)
    return 0


def _word(options: Namespace) -> str | Runs:
    if options.word == "morphism":
        return words.morphic(_rules(options.rules), options.size)
    if options.word == "random":
        alphabet = "ab" if options.alphabet is None else options.alphabet
        return words.random(options.size, alphabet, seed=options.seed or 0)
    return getattr(words, options.word.replace("-", "_"))(options.size)


def _rules(text: str) -> dict[str, str]:
    rules: dict[str, str] = {}
    for rule in re.split("[,;]", text):
        found = re.fullmatch(r"\s*(\S)\s*(?:->|→|=|:)\s*(\S*)\s*", rule)
        if not found:
            raise InputError(f"--rules: {quoted(rule)} is not a rule such as a=ab")
        if found[1] in rules:
            raise InputError(f"--rules: {found[1]!r} has two rules")
        rules[found[1]] = found[2]
    return rules
