"""Plants a seeded sample of generated faults, one at a time, and runs the tests that bear on each.

``python -m benchmarks.mutants --count 50 --seed 1``, or with the names of some faults to try those
again. Each survivor needs a test, or a reason why it changes neither a result nor a bound.
"""

import argparse
import difflib
import os
import random
import resource
import signal
from collections import Counter, defaultdict
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from benchmarks.edits import ROOT, python_with
from benchmarks.mutations import KINDS, Mutation, mutations

_PACKAGE = ROOT / "src/unbordered"
#: The files of tests for the modules whose path starts so, with the likeliest to fail first.
_TESTS = {
    "raw_search/": "shrunk copies ordinary_array windows periodicity bounds auto",
    "border_search/": "shrunk border_queries period bounds",
    "methods/": "shrunk period counts factor_index periodicity windows bounds auto longest",
    "methods/arrays/": "ordinary_array shrunk splitting peel",
    "methods/splitting/": "splitting",
    "methods/blocks/": "blocks blocks_work shrunk departures explain",
    "methods/peel/": "shrunk sweep peel bounds",
    "methods/successor": "successor shrunk bounds",
    "structures/": "structures shrunk runs copies peel successor blocks factor_index bounds",
    "structures/alphabet": "ordinary_array",
    "grammars/": "grammar_tree grammar_answers grammar_type grammar_format",
    "explanation/": "explain explain_lines docs",
    "cli/": "cli rows regions windows_command counts explain promises pictures process docs",
    "cli/compile": "runtime cache compiler",
}
_TEST_SECONDS = 25  # of processor time, after which a test counts as hung
_MEMORY = 8 << 30


def pytest_runtest_setup() -> None:
    """This module is also a plugin of the tests that it runs. A fault can loop or expand a text."""
    signal.setitimer(signal.ITIMER_PROF, _TEST_SECONDS)
    resource.setrlimit(resource.RLIMIT_AS, (_MEMORY, _MEMORY))


def _module_of(path: Path) -> str:
    return path.relative_to(_PACKAGE).with_suffix("").as_posix()


def _by_kind() -> dict[str, list[Mutation]]:
    found = defaultdict(list)
    for path in sorted(_PACKAGE.rglob("*.py")):
        if _module_of(path).startswith(tuple(_TESTS)):
            for kind, mutation in mutations(_module_of(path), path.read_text("utf-8")):
                found[kind].append(mutation)
    return found


def _sample(found: dict[str, list[Mutation]], count: int, seed: int) -> list[Mutation]:
    """About as many of each kind."""
    rng, each = random.Random(seed), -(-count // len(KINDS))
    rounds = zip(*(rng.sample(found[kind], each) for kind in KINDS), strict=True)
    return [mutation for one_of_each in rounds for mutation in one_of_each][:count]


def _outcome(mutation: Mutation) -> str:
    source = (_PACKAGE / f"{mutation.module}.py").read_text("utf-8")
    faulty = mutation.applied_to(source)
    tests = _TESTS[max(filter(mutation.module.startswith, _TESTS), key=len)]
    files = [f"tests/test_{name}.py" for name in tests.split()]
    call = "-m", "pytest", "-qx", "--tb=no", "-p", "benchmarks.mutants", *files
    with python_with([(mutation.module, source, faulty)], *call) as process:
        report = process.communicate()[0]
    outcome = {0: "SURVIVED", -signal.SIGPROF: "hung"}.get(process.returncode, "caught")
    failed = [line[:90] for line in report.splitlines() if line.startswith(("FAILED", "ERROR"))]
    changes = difflib.ndiff(source.splitlines(), faulty.splitlines())
    shown = [f"{line[0]} {line[1:].strip()}" for line in changes if line[0] in "+-"]
    head = f"{outcome} {mutation.name} {mutation.module}.py:{mutation.line}"
    print("\n    ".join([head, *shown, *failed]), flush=True)
    return outcome


def main() -> None:
    """Print each fault with its outcome, and then the totals."""
    parser = argparse.ArgumentParser(prog="python -m benchmarks.mutants", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help="as an earlier run printed it")
    parser.add_argument("--count", type=int, default=50)
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    found = _by_kind()
    named = {mutation.name: mutation for each in found.values() for mutation in each}
    if unknown := set(options.names) - named.keys():
        parser.error(f"no fault is named {min(unknown)}; its line may have changed")
    chosen = [named[name] for name in options.names] or _sample(found, options.count, options.seed)
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        outcomes = Counter(pool.map(_outcome, chosen))
    print(f"of {len(chosen)} faults among {len(named):,}: {dict(outcomes)}")


if __name__ == "__main__":
    main()
