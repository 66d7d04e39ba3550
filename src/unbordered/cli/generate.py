"""``unbordered generate``."""

import re
from argparse import Namespace

from unbordered import words
from unbordered.cli.session import Session
from unbordered.errors import InputError, quoted
from unbordered.grammar import Grammar
from unbordered.limits import DEFAULT_LIMITS, can_build
from unbordered.runs import Runs
from unbordered.runtime.memory import check_fits

_MOST_SPELT = 1 << 24
_OWNERS = {
    "rules": "morphism",
    "coding": "morphism",
    "directives": "sturmian",
    "alphabet": "random",
    "seed": "random",
}


def run(options: Namespace) -> int:
    """Write the word and a line end."""
    for flag, owner in _OWNERS.items():
        if getattr(options, flag) is not None and options.word != owner:
            options.usage_error(f"--{flag} is for the word {owner}")
    if options.word == "morphism" and options.rules is None:
        options.usage_error("a morphism needs --rules, such as a=ab,b=a")
    if options.word == "sturmian" and options.directives is None:
        options.usage_error("a Sturmian word needs --directives, such as 2,1")
    with Session(options).output() as out:
        print(_written(_word(options), options.output), file=out)
    return 0


def _written(word: str | Runs | Grammar, form: str) -> str:
    if form == "grammar":
        return str(Grammar.encode(word))
    if form == "runs":
        if isinstance(word, Grammar) and not can_build(word.run_count, DEFAULT_LIMITS):
            raise InputError(f"{word.run_count:,} runs are too many; use --output grammar")
        return str(Runs.encode(word))
    if isinstance(word, str):
        return word
    check_fits(f"a word of {word.length:,} symbols", 3 * word.length, "use --output runs")
    return word.decode()


def _word(options: Namespace) -> str | Runs | Grammar:
    size, form = options.size, options.output
    # A morphism may have too many rules even for a word that is short enough to spell out.
    compressed = form == "grammar" or (form == "runs" and size > _MOST_SPELT)
    if options.word == "morphism":
        coding = None if options.coding is None else _rules(options.coding, "--coding")
        if coding and set(map(len, coding.values())) != {1}:
            raise InputError("--coding gives one character for each letter, as in a=0,b=1")
        rules = _rules(options.rules, "--rules")
        return words.morphic(rules, size, coding=coding, compressed=compressed)
    if options.word == "sturmian":
        return words.sturmian(options.directives, size, compressed=compressed)
    if options.word == "random":
        alphabet = "ab" if options.alphabet is None else options.alphabet
        return words.random(size, alphabet, seed=options.seed or 0)
    if options.word == "assous-pouzet":
        return words.assous_pouzet(size)
    return getattr(words, options.word.replace("-", "_"))(size, compressed=compressed)


def _rules(text: str, flag: str) -> dict[str, str]:
    rules: dict[str, str] = {}
    for rule in re.split("[,;]", text):
        found = re.fullmatch(r"\s*(\S)\s*(?:->|→|=|:)\s*(\S*)\s*", rule)
        if not found:
            raise InputError(f"{flag}: {quoted(rule)} is not a rule such as a=ab")
        if found[1] in rules:
            raise InputError(f"{flag}: {found[1]!r} has two rules")
        rules[found[1]] = found[2]
    return rules
