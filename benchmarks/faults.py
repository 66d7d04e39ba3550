"""Plants faults in a copy of the kernels, one at a time, and runs the tests on each.

Most are off by one. The last ones leave every answer right, but remove what a bound rests on.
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
        "structures/range_minimum", "if low < high:", "if low + 1 < high:", "structures -k range"
    ),
    Fault("structures/stabbing", "weights, least - 1)", "weights, least)", "structures -k stabbed"),
    Fault("structures/suffix_index", "shared - 1, 1)", "shared, 1)", "structures -k suffix_index"),
    Fault(
        "structures/border_arrays", "while inner >= 0:", "while inner > 0:", "periodicity -k arrays"
    ),
    Fault("raw_search/screening", "- at - probe, LANES)", "- at - probe + 1, LANES)", "copies"),
    Fault("raw_search/screening", "wall - at - LANES + 1", "wall - at - LANES", "copies"),
    Fault("raw_search/anchors", "items - size + 1))", "items - size + 1) - 1)", "auto -k anchor"),
    Fault("raw_search/anchors", "[_STOP] - start", "[_STOP] - start - 3", "auto -k anchor"),
    Fault("raw_search/whole_text", "length - more * step,", "length,", "periodicity -k ranges"),
    Fault(
        "raw_search/factors", "half - (count - 1))", "half - count)", "auto -k 'short or packed'"
    ),
    Fault("raw_search/factors", "min(count - 1, half) + 1", "min(count - 1, half)", "copies"),
    Fault("raw_search/factors", "first) // 2 + 1)", "first) // 2)", "copies"),
    Fault("methods/anchor", "items - period + 1", "items - period", "auto -k short"),
    Fault("border_search/tiles", "return shift + 1", "return shift + 2", "border_queries"),
    Fault("border_search/tiles", "+ LANES - highest", "+ LANES + 1 - highest", "border_queries"),
    Fault("border_search/tiles", "<= partner <= row", "<= partner < row", "border_queries"),
    Fault(
        "border_search/tiles",
        "at + matched - border,",
        "at + matched - border + 1,",
        "border_queries -k fall_back",
    ),
    Fault("border_search/levels", "2 * tile.size -", "2 * tile.size + 9 -", "border_queries"),
    Fault("methods/windows", "<= position:", "< position:", "windows"),
    Fault("border_search/index", "last - size - 1", "last - size - 2", "border_queries"),
    Fault(
        "border_search/search",
        "factor.last - earliest - 1)",
        "factor.last - earliest - 3)",
        "border_queries",
    ),
    Fault(
        "border_search/sliding",
        "levels_for(runs - 3)",
        "levels_for(runs - 3) - 1",
        "border_queries -k sliding",
    ),
    Fault("structures/raw_text", "min(2 * piece, limit - size)", "2 * piece", "copies"),
    Fault("structures/periods", "elif last > 1:", "elif last > 3:", "peel -k frontiers"),
    Fault(
        "structures/successors",
        "common[top - 1] > onward",
        "common[top - 1] >= onward",
        "successor -k test_successors",
    ),
    Fault(
        "structures/successors",
        "(whole + 1, keys[other +",
        "(whole + 1, keys[run +",
        "successor -k test_successors",
    ),
    Fault("methods/period", "range(first, min(touched,", "range(first, min(touched - 1,", "period"),
    Fault("methods/successor", "[last] > last_key", "[last] >= last_key", "successor -k rule"),
    Fault(
        "methods/successor",
        "offsets[start] >= after",
        "offsets[start] > after",
        "successor -k rule",
    ),
    Fault("methods/peel/frontier", " and used != _UNFINISHED", "", "auto -k 'hand_overs or peel'"),
    Fault("methods/peel/longest", ">= peeler.best", ">= peeler.best - 1", "peel -k round"),
    Fault("methods/peel/inheriting", "(shared)[0] - 1]", "(shared)[0]]", "peel -k every_start"),
    Fault(
        "methods/peel/inheriting", "heirs.used[follower] <= shared and ", "", "peel -k every_start"
    ),
    Fault(
        "methods/peel/jumps",
        "0 < jump.runs <= runs",
        "0 < jump.runs <= runs + 1",
        "peel -k serves",
    ),
    Fault(
        "methods/peel/frontier",
        "start + jump.runs, cut)",
        "start + jump.runs - 1, cut)",
        "peel -k 'definition or every_start'",
    ),
    Fault(
        "methods/blocks/candidates",
        "text.lengths[start] - 1)",
        "text.lengths[start])",
        "blocks -k test_candidates",
    ),
    Fault(
        "methods/blocks/long_borders",
        "text.offsets[end] + 1 - common",
        "text.offsets[end] - common",
        "blocks -k bordered",
    ),
    Fault("methods/counting", "partner > taken", "partner > taken + 1", "counts -k runs"),
    Fault("formats/runs/scanner", "point > first + 1", "point > first + 3", "tables -k scanner"),
    Fault("surveys/exhaustive", "if starts & 1 else", "if starts & 2 else", "surveys -k all_words"),
    Fault(
        "border_search/index", "wanted = cut + period + stretch - size", "pass", "bounds -k chain"
    ),
    Fault("border_search/tiles", "if patience < 0 and", "if False and", "bounds -k falls_back"),
    Fault("border_search/search", "if index is not None:", "if False:", "bounds -k takes_over"),
    Fault("methods/peel/peeler", "self.search.index()", "None", "bounds -k takes_over"),
    Fault("methods/successor", "search.index(), links", "None, links", "bounds -k no_tile"),
    Fault("border_search/tiles", "elif 2 * (at - copy) > size:", "elif True:", "bounds -k chain"),
    Fault("methods/auto", "5 * runs // 2", "500 * runs", "bounds -k budget"),
    Fault("methods/peel/frontier", "if steps > 1:", "if False:", "bounds -k jumps"),
    Fault("raw_search/factors", "likely, LANES)", "likely, last)", "bounds -k short_border"),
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
    Fault("structures/successors", "max(whole - 1, 0) if", "0 if", "bounds -k successors"),
    Fault("structures/suffix_index", "max(shared - 1, 1)", "1", "bounds -k building"),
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
