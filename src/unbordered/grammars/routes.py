"""Chooses between working on a text's rules and expanding them to runs."""

from unbordered.grammars.rules import Rules, size_of
from unbordered.limits import Limits, can_build
from unbordered.runtime.kernels import policy

# So many runs take as long as a rule, and as each binary digit of a part's count. They lean towards
# the runs, by the section `grammar-routes` of the benchmarks.
_RUNS_A_RULE, _RUNS_A_DIGIT = 25_000, 4000
_PARTS_IN_A_LINE = 200
_RUNS_AS_PYTHON = 200


def price_in_runs(rules: Rules) -> int:
    """How many runs take about as long as these rules."""
    digits = sum(times.bit_length() for rule in rules for _, times in rule.parts)
    return _RUNS_A_RULE * len(rules) + _RUNS_A_DIGIT * digits


def runs_are_quicker(rules: Rules, limits: Limits) -> bool:
    """Whether to expand the text, within the limits.

    While no machine code is loaded, a small grammar is quick as Python where its runs would wait
    for the compiler.
    """
    runs = rules[-1].runs
    if not can_build(runs, limits):
        return False
    if not policy.has_machine_code and size_of(rules) <= _PARTS_IN_A_LINE:
        return runs <= _RUNS_AS_PYTHON
    return runs <= price_in_runs(rules)
