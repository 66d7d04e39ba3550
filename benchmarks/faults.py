"""Plants off-by-one faults in a copy of the kernels, one at a time, and runs the tests on each.

``python -m benchmarks.faults [NUMBER ...]``. It fails if the tests miss one.
"""

import os
import shlex
import shutil
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

_ROOT = Path(__file__).parent.parent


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
    Fault(
        "border_search/copies",
        "min(end - at - probe, LANES)",
        "min(end - at - probe + 1, LANES)",
        "copies",
    ),
    Fault("border_search/copies", "wall - at - LANES + 1", "wall - at - LANES", "copies"),
    Fault(
        "border_search/anchors",
        "min(stop, items - size + 1)",
        "min(stop - 1, items - size + 1)",
        "auto -k anchor",
    ),
    Fault(
        "border_search/whole_text", "(count - 1) * step", "count * step", "periodicity -k ranges"
    ),
    Fault(
        "methods/anchor",
        "last - (anchor_stop - start)",
        "last - (anchor_stop - start) + 3",
        "auto -k anchor",
    ),
    Fault("border_search/tiles", "return shift + 1", "return shift + 2", "border_queries"),
    Fault("border_search/tiles", "+ LANES - highest", "+ LANES + 1 - highest", "border_queries"),
    Fault("border_search/tiles", "<= partner <= row", "<= partner < row", "border_queries"),
    Fault(
        "border_search/tiles",
        "<= min(latest, stop - 1)",
        "< min(latest, stop - 1)",
        "border_queries -k sliding",
    ),
    Fault(
        "border_search/tiles",
        "at + matched - border[matched],",
        "at + matched - border[matched] + 1,",
        "border_queries -k fall_back",
    ),
    Fault("border_search/index", "last - size - 1", "last - size - 2", "border_queries"),
    Fault(
        "border_search/search",
        "factor.last - earliest - 1)",
        "factor.last - earliest - 3)",
        "border_queries",
    ),
    Fault(
        "border_search/sliding",
        "tile_levels(runs - 3)",
        "tile_levels(runs - 3) - 1",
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
        "offsets[start] < after",
        "offsets[start] <= after",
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
]


def caught(fault: Fault) -> bool:
    """Whether a test fails with `fault` in place."""
    with tempfile.TemporaryDirectory() as folder:
        shutil.copytree(_ROOT / "src", Path(folder, "src"))
        path = Path(folder, f"src/unbordered/{fault.file}.py")
        source = path.read_text("utf-8")
        if source.count(fault.right) != 1:
            raise SystemExit(f"{fault.right!r} is not in {fault.file} exactly once")
        path.write_text(source.replace(fault.right, fault.wrong), "utf-8")
        file, *selection = shlex.split(fault.tests)
        call = [sys.executable, "-m", "pytest", "-qx", f"tests/test_{file}.py", *selection]
        env = os.environ | {"PYTHONPATH": f"{folder}/src", "NUMBA_CACHE_DIR": folder}
        status = subprocess.run(call, cwd=_ROOT, env=env, capture_output=True).returncode
    print("caught" if status == 1 else "MISSED", FAULTS.index(fault), *fault[:3], flush=True)
    return status == 1


if __name__ == "__main__":
    chosen = [FAULTS[int(number)] for number in sys.argv[1:]] or FAULTS
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        sys.exit(not all(list(pool.map(caught, chosen))))
