"""Takes out, one at a time, what each stated bound rests on, and runs the test of that bound.

Every answer stays right. `benchmarks.mutants` generates the faults that change answers.
``python -m benchmarks.faults [NUMBER ...]``. It fails if the tests miss one.
"""

import os
import shlex
import sys
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

from benchmarks.edits import python_with


class Fault(NamedTuple):
    """A change to one file, and the tests that should notice."""

    file: str
    right: str
    wrong: str
    tests: str


FAULTS = [
    Fault(
        "border_search/index", "wanted = cut + period + stretch - size", "pass", "bounds -k chain"
    ),
    Fault("border_search/tiles", "if patience < 0 and", "if False and", "bounds -k falls_back"),
    Fault("border_search/search", "if index is not None:", "if False:", "bounds -k takes_over"),
    Fault("methods/peel/peeler", "self.search.index()", "None", "bounds -k takes_over"),
    Fault("methods/successor", "search.index(), links", "None, links", "bounds -k no_tile"),
    Fault(
        "border_search/tiles", "elif 2 * (at - previous) > size:", "elif True:", "bounds -k chain"
    ),
    Fault(
        "border_search/sliding",
        "alive, first + size, stop)",
        "alive, first + 1, stop)",
        "bounds -k collides",
    ),
    Fault(
        "structures/run_text", "_ENCODED_FROM = 2.5", "_ENCODED_FROM = 999", "bounds -k long_runs"
    ),
    Fault("methods/auto", "4 * runs", "500 * runs", "sweep -k its_budget"),
    Fault(
        "methods/peel/sweep", "work_done(cache) + walks +", "work_done(cache) +", "sweep -k charged"
    ),
    Fault("methods/peel/sweep", "tally[_COMPARED] += gained", "pass", "sweep -k charged"),
    Fault("methods/peel/sweep", "1 + max(served, 0)", "1", "sweep -k spare"),
    Fault("methods/peel/longest", "<= _MOST_SEAMS", "< 0", "sweep -k seams_end"),
    Fault("raw_search/peeling", "if tally[_CREDIT] < 0:", "if False:", "seams -k near_linear"),
    Fault("raw_search/sweep", "min(period + outer, items)", "items", "seams -k one_period"),
    Fault("methods/peel/frontier", "if steps > 1:", "if False:", "bounds -k jumps"),
    Fault("raw_search/factors", "earliest, reach)", "earliest, last)", "bounds -k short_border"),
    Fault(
        "raw_search/budget",
        "min(items, max(steps_left(search) + 1, 0) * STRIDE)",
        "items",
        "bounds -k 'slice or charged'",
    ),
    Fault("raw_search/budget", "if items <= SHORT", "if True", "bounds -k given_up"),
    Fault(
        "raw_search/anchors",
        "        return _in_slice(",
        "        _in_slice(*raw, 0, 1, origin)\n        return _in_slice(",
        "bounds -k first_runs",
    ),
    Fault("methods/arrays/ordinary", "12 * runs +", "runs * runs +", "ordinary_array -k linear"),
    Fault(
        "methods/splitting/groups", "pivot = count // 2", "pivot = 0", "splitting -k near_linear"
    ),
    Fault(
        "methods/splitting/groups", "2 * stride if growing", "1 if growing", "splitting -k doubling"
    ),
    Fault("methods/splitting/rounds", "SCRATCH = 0.5", "SCRATCH = 2", "splitting -k largest"),
    Fault(
        "methods/arrays/repetitive",
        "MEMBER * members",
        "MEMBER * members**2",
        "splitting -k its_budget",
    ),
    Fault(
        "methods/peel/peeler", "if index is None else", "if True else", "splitting -k fewer_queries"
    ),
    Fault("methods/windows", " and steps <= _STEPS_IN_CALL", "", "windows -k work_done"),
    Fault("structures/successors", "max(whole - 1, 0) if", "0 if", "bounds -k successors"),
    Fault("structures/suffix_index", "max(shared - 1, 1)", "1", "bounds -k building"),
    Fault("grammars/squares", "kept // 2 + 1)", "1)", "grammar_answers -k share_their"),
    Fault(
        "grammars/squares", "min(later,", "min(min(later, 2 * half),", "grammar_answers -k counts"
    ),
    Fault(
        "grammars/recompression",
        "_lefts(neighbours), phrases",
        "{next(iter(neighbours))[0]}, phrases",
        "grammar_tree -k shallow",
    ),
    Fault(
        "grammars/gaps",
        "_served(group, reach), ",
        "max(_served(group, self._seams.place(number) - 1), start + 1), ",
        "grammar_answers -k many_seams",
    ),
    Fault(
        "grammars/expansion", "elif number not in models:", "elif True:", "grammar_type -k no_line"
    ),
]


def caught(fault: Fault) -> bool:
    """Whether a test fails with `fault` in place."""
    file, *selection = shlex.split(fault.tests)
    call = "-m", "pytest", "-qx", f"tests/test_{file}.py", *selection
    with python_with([fault[:3]], *call) as tests:
        tests.communicate()
    status = tests.returncode
    print("caught" if status == 1 else "MISSED", FAULTS.index(fault), *fault[:3], flush=True)
    return status == 1


if __name__ == "__main__":
    chosen = [FAULTS[int(number)] for number in sys.argv[1:]] or FAULTS
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        sys.exit(not all(list(pool.map(caught, chosen))))
