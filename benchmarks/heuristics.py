"""Times each heuristic of the default's steps against a copy of the package that lacks it.

``python -m benchmarks.heuristics [--everywhere] [NAME ...]``. A heuristic stays only while it gains
a fifth on the family that its docstring names. ``--everywhere`` tries every family.
"""

import argparse
import subprocess
from typing import NamedTuple

import numpy as np

from benchmarks.edits import Edit, python_with
from benchmarks.families import ORDINARY, REPETITIVE
from benchmarks.measure import agree, row, table

_GAIN = 1.2
_PAIRS = 5  # One process can be a fifth slower than the next, for all its life.


class Heuristic(NamedTuple):
    """A job of `benchmarks.timer` on which it pays, and the edit that takes it out."""

    job: str
    removal: Edit


HEURISTICS = {
    "hooks": Heuristic(
        "array rising-starts",
        ("methods/peel/jumps", "_remember_step(text, memory, step, count, HOOK)", "pass"),
    ),
    "skips": Heuristic(
        "array interleaved", ("methods/peel/jumps", "count >= _SKIPS_FROM", "False")
    ),
    "few seams": Heuristic("auto falling", ("methods/peel/longest", "2048, 256", "2048, 2049")),
    "short first": Heuristic(
        "auto column",
        ("methods/peel/sweep", "_AFTER_SHORT_BORDER = 16", "_AFTER_SHORT_BORDER = 0"),
    ),
    "part of a run": Heuristic(
        "auto column", ("methods/peel/sweep", "if reach != last - 1:", "if True:")
    ),
    "sweeping symbols": Heuristic(
        "bytes two-sided", ("methods/auto", "codes = symbols_for_runs(raw)", "codes = None")
    ),
    "keys with gaps": Heuristic(
        "auto two-sided", ("methods/auto", "True) if codes is None", "False) if codes is None")
    ),
    "inheriting lengths": Heuristic(
        "array ramp", ("methods/peel/inheriting", "keys[reach]) <= shared:", "keys[reach]) < 0:")
    ),
    "inheriting ends": Heuristic(
        "array stairs",
        ("methods/peel/inheriting", "heirs.used[follower] <= shared", "False"),
    ),
    "splitting at once": Heuristic(
        "array nested",
        ("methods/arrays/repetitive", "if not _suits_splitting(text, members):", "if True:"),
    ),
    "peeling first": Heuristic(
        "array half-again",
        ("methods/arrays/repetitive", "if not _suits_splitting(text, members):", "if False:"),
    ),
    "highest first": Heuristic(
        "auto fibonacci", ("border_search/levels", "_HIGHEST_FIRST = 3", "_HIGHEST_FIRST = 0")
    ),
    "symbols as runs": Heuristic(
        "bytes ruler", ("structures/run_text", "_ENCODED_FROM = 2.5", "_ENCODED_FROM = 0")
    ),
    "grams": Heuristic("auto tribonacci", ("border_search/grams", "LANE_INNER // 2", "1")),
    "witness": Heuristic(
        "auto striped", ("border_search/tiles", "max(matched + 1 - words.span, 0), witness", "0, 0")
    ),
    "older witness": Heuristic(
        "auto fibonacci",
        ("border_search/tiles", "found &= matches(grams, at + older, grams[landmark + older])", ""),
    ),
    "safe shift": Heuristic(
        "auto striped reversed",
        ("border_search/tiles", "while shift + LANES <= matched", "while False"),
    ),
    "partner lanes": Heuristic(
        "array stairs reversed",
        ("border_search/lanes", "from_cut & reverse_lanes(from_partner)", "from_cut"),
    ),
    "learning": Heuristic("auto random-2", ("raw_search/probes", "and pressure <= 2 * _OFTEN", "")),
    "pressure": Heuristic(
        "auto random-4", ("raw_search/probes", "and pressure <= 2 * _OFTEN", "and False")
    ),
    "telling probes": Heuristic(
        "auto sparse-bitmap",
        ("raw_search/probes", "= _telling(text, search, stretch, place, common)", "= common"),
    ),
    "wall": Heuristic(
        "auto padded-with-footer", ("raw_search/copies", "wall = max(wall, place + common)", "pass")
    ),
    "nearby search": Heuristic(
        "factors thue-morse", ("raw_search/copies", "_NEARBY = 1 << 14", "_NEARBY = 0")
    ),
    "walks first": Heuristic(
        "medium-bytes column", ("raw_search/peeling", "= last - cut < _SHORT_BORDER", "= 0")
    ),
    "keeping answers": Heuristic(
        "wide-windows period-doubling", ("methods/windows", "_OVERLAP = 16", "_OVERLAP = 1 << 30")
    ),
    "keeping the period": Heuristic(
        "wide-windows split-period",
        ("methods/windows", "if kept >= at and _goes_on(", "if False and _goes_on("),
    ),
    "shared walks": Heuristic(
        "array telomeres",
        ("methods/arrays/first_guess", "walk[_ARRIVAL] and walk[_KEY] == opening", "False"),
    ),
    "kept guesses": Heuristic(
        "array random-2", ("methods/arrays/first_guess", "notes.guesses[bits] = last", "pass")
    ),
    "checking the tail": Heuristic(
        "array periodic-tail",
        ("methods/arrays/ordinary", "if runs > _TAIL_SHARE * self._runs or", "if False and"),
    ),
    "checking the price": Heuristic(
        "array copied-end",
        ("methods/arrays/ordinary", "if price > _PEELING_SHARE * self._budget:", "if False:"),
    ),
    "anchor in a repeat": Heuristic(
        "windows split-period",
        (
            "raw_search/quick_window",
            "STARTS, _MOST_STARTS = 12, 24",
            "STARTS, _MOST_STARTS = 99, 99",
        ),
    ),
    "inside a run": Heuristic(
        "windows padded-image", ("methods/windows", "== 1 and step < size:", "== 1 and False:")
    ),
    "weighing up": Heuristic(
        "bytes tribonacci", ("raw_search/sweep", "if remaining > LANES:", "if False:")
    ),
}


def _ask(timer: subprocess.Popen[str], job: str) -> tuple[float, str]:
    print(job, file=timer.stdin, flush=True)
    seconds, answer = timer.stdout.readline().split()
    return float(seconds), answer


def _ratios(removal: Edit, jobs: list[str]) -> list[float]:
    """For each job, from one new pair of processes. They take turns, as the machine drifts."""
    timer = "-m", "benchmarks.timer"
    ratios = []
    with python_with([], *timer) as whole, python_with([removal], *timer) as lacking:
        for job in jobs:
            (seconds, answer), (other_seconds, other) = _ask(whole, job), _ask(lacking, job)
            agree(job, answer, other)
            ratios.append(other_seconds / seconds)
    return ratios


def _all_jobs(heuristic: Heuristic) -> list[str]:
    families = [f"{name}{way}" for name in REPETITIVE for way in ("", " reversed")]
    if heuristic.removal[0].startswith(("raw_search", "methods/anchor")):
        jobs = [f"{call} {name}" for call in ("short", "medium") for name in REPETITIVE]
        return jobs + [f"{call} {name}" for call in ("auto", "period") for name in ORDINARY]
    return [f"{call} {family}" for call in ("auto", "array") for family in families]


def main() -> None:
    """Print a table."""
    parser = argparse.ArgumentParser(prog="python -m benchmarks.heuristics", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"of {', '.join(HEURISTICS)}")
    parser.add_argument("--everywhere", action="store_true", help="show the three best jobs")
    options = parser.parse_args()
    table("The time without each heuristic, over the time with it", "heuristic", "job", "ratio")
    for name in options.names or HEURISTICS:
        heuristic = HEURISTICS[name]
        jobs = _all_jobs(heuristic) if options.everywhere else [heuristic.job]
        medians = np.median([_ratios(heuristic.removal, jobs) for _ in range(_PAIRS)], axis=0)
        for ratio, job in sorted(zip(medians, jobs, strict=True), reverse=True)[:3]:
            row(name, job, f"{ratio:.2f}" + " (missed)" * int(ratio < _GAIN))


if __name__ == "__main__":
    main()
