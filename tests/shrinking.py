"""Shrinks the package's thresholds, slices, buffers and budgets, so small texts reach them all.

Machine code has its constants built in, so shrunk kernels run as Python.
"""

import functools
import importlib
import pkgutil
import random
from contextlib import ExitStack, contextmanager
from unittest import mock

import unbordered
from unbordered.runtime import interpreter
from unbordered.runtime.kernels import policy
from unbordered.runtime.source import named_values, rebound

_COMPILER = ("intrinsics", "portable", "tuned", "plain", "subroutines", "unsigned_indices")


@functools.cache
def _modules():
    """All are imported first, or one imported meanwhile would keep a shrunk value for good."""
    names = (each.name for each in pkgutil.walk_packages(unbordered.__path__, "unbordered."))
    left_out = {f"unbordered.runtime.{name}" for name in _COMPILER}
    left_out |= {"unbordered.__main__", "unbordered.batches.cluster"}
    slow = "unbordered.pictures.", "unbordered.formats.sequences.biopython"
    kept = (name for name in names if name not in left_out and not name.startswith(slow))
    return [importlib.import_module(name) for name in kept]


@functools.cache
def _holders(path):
    """The module that defines "package.module.NAME", and those that import it."""
    home, _, name = path.rpartition(".")
    home = importlib.import_module(f"unbordered.{home}")
    value = getattr(home, name)
    if name.startswith("_"):
        return [home]
    return [module for module in _modules() if vars(module).get(name) is value]


def _own_body(source):
    return rebound(source, named_values(source), interpreter._translate)


@contextmanager
def shrunk(values, own_bodies=False):
    """Run kernels as Python, with other values for constants such as "raw_search.budget.SHORT".

    With `own_bodies`, a kernel that has a NumPy twin runs the code that would be compiled.
    """
    _modules()
    translate = _own_body if own_bodies else interpreter._interpreted.__wrapped__
    with ExitStack() as stack:
        stack.enter_context(mock.patch.object(policy, "way", "python"))
        # A translated kernel holds the constants that it saw, so these get a cache of their own.
        stack.enter_context(
            mock.patch.object(interpreter, "_interpreted", functools.cache(translate))
        )
        for path, value in values.items():
            for module in _holders(path):
                stack.enter_context(mock.patch.object(module, path.rpartition(".")[2], value))
        yield


def vectors(lanes):
    """The width of a vector, and all that follows from it."""
    return {
        "runtime.machine.LANES": lanes,
        "structures.comparing._ALL_LANES": (1 << lanes) - 1,
        "raw_search.budget.STRIDE": 4 * lanes,
        "raw_search.peeling._SHORT_BORDER": min(12, lanes - 1),
        "raw_search.seams._FIRST_HALF": min(8, lanes - 1),
        "border_search.lanes.LANE_INNER": lanes,
        "border_search.levels._FIRST_BITS": lanes.bit_length() - 2,
    }


def _raw_sweep(pick):
    """The sizes of memory stay as they are, so there is room for seams of fewer lanes."""
    return {
        "raw_search.budget.MEDIUM": pick([10, 1 << 15]),
        "raw_search.peeling._MOST_LINKS": pick([1, 3, 32]),
        "raw_search.peeling._FIRST_CREDIT": pick([-1, -1, 6, 32]),
        "raw_search.seams._GROWTH": pick([2, 4]),
        "raw_search.seams._MOST_IN_VAIN": pick([1, 32]),
        "raw_search.sweep._TIE_PRICE": pick([0, 16]),
    }


def _raw_search(pick):
    probes, ranges, steps = pick([8, 12, 24]), pick([2, 3, 256]), pick([0, 10, 40, 150, 10**6])
    return {
        "raw_search.copies._NEARBY": pick([0, 10, 1000]),
        "raw_search.copies._MISSES_KEPT": pick([1, 8]),
        "raw_search.budget.SHORT": pick([1, 8, 30]),
        "raw_search.budget.MOST_PROBES": probes,
        "raw_search.budget.step_budget": lambda items: steps + items // 8,
        "raw_search.probes._LEARNT_SLOTS": probes - 4,
        "raw_search.probes._OFTEN": pick([1, 8, 2048]),
        "raw_search.quick_window._FEWEST_STARTS": pick([0, 12]),
        "raw_search.quick_window._MOST_STARTS": pick([3, 24]),
        "raw_search.factors._WIDER": pick([2, 8]),
        "raw_search.anchors.HUGE": pick([5, 16, 1000, 1000]),
        "raw_search.anchors._RUNS_BEFORE": pick([1, 2, 4]),
        "raw_search.anchors._FIRST_SIZE": pick([1, 2, 5]),
        "raw_search.whole_text._FOUND_SIZE": 3 * ranges,
    }


def _border_search(pick):
    allowance = pick([0, 30, 10**9, 10**9])
    return {
        "border_search.grams._BITS": pick([0, 3, 0xFFFF]),
        "border_search.search.tile_allowance": lambda runs: allowance,
        "border_search.search._SEARCHED_PER_QUERY": pick([1, 64]),
        "border_search.levels._HIGHEST_FIRST": pick([0, 1, 3]),
        "border_search.levels._NEVER_FIRST": pick([0, 2]),
        "border_search.sliding._STARTS_IN_SLICE": pick([32, 1024]),
        "border_search.tiles._WORTH_KEEPING": pick([1, 2, 8]),
        "border_search.tiles._PATIENCE": pick([-1, 1, 32]),
    }


def _methods(pick):
    budget = pick([0, 10, 10**9])
    return {
        "methods.anchor._MOST_STARTS": pick([1, 3, 1000]),
        "methods.anchor._spare_buffers": [],
        "methods.auto.peel_budget": lambda runs: budget,
        "methods.windows._ITEMS_IN_TASK": pick([1, 300, 10**6]),
        "methods.windows._STEPS_IN_CALL": pick([0, 30, 10**6]),
        "methods.windows._OVERLAP": pick([1, 2, 16]),
        "methods.counting._RUNS_IN_SLICE": pick([1, 50]),
        "methods.scan._RUNS_IN_SLICE": pick([1, 100]),
        "methods.successor._QUERIES_IN_SLICE": pick([1, 3, 20]),
        "methods.successor._THREADS_FROM": pick([0, 1000]),
        "methods.blocks.stages._THREADS_FROM": pick([0, 1000]),
        "methods.blocks.candidates._STARTS_IN_SLICE": pick([1, 5]),
        "methods.blocks.candidates._TABLES_IN_SLICE": pick([1, 3]),
        "methods.blocks.long_borders._ENDS_IN_SLICE": pick([1, 3]),
        "methods.peel.arrays._POSITIONS_IN_SLICE": pick([1, 7]),
        "methods.peel.jumps._SKIPS_FROM": pick([2, 32]),
        "methods.peel.longest._FIRST_QUESTIONS": pick([1, 3, 256]),
        "methods.peel.longest._SAMPLE": pick([8, 2048]),
        "methods.peel.longest._MOST_SEAMS": pick([4, 256]),
        "methods.peel.longest._WORK_IN_SLICE": pick([1, 5, 100]),
        "methods.peel.sweep._STARTS_IN_BLOCK": pick([1, 3, 16, 4096]),
        "methods.peel.sweep._AFTER_SHORT_BORDER": pick([0, 2, 16]),
        "methods.peel.peeler._QUERIES_IN_SLICE": pick([1, 5, 100]),
    }


def _arrays(pick, lanes):
    together = pick([1, 2, 4] if lanes > 4 else [1, 2])
    short = pick([size for size in (2, 4, 12) if together <= size < lanes])
    earned = pick([2, 20, 10**4, 10**4, 10**4])
    return {
        "raw_search.short_borders.TOGETHER": together,
        "structures.raw_text._LONG_RUN": pick([2, 16]),
        "methods.arrays.diagonals._MOST_IN_LONG_RUNS": 1,
        "methods.arrays.ordinary._FEWEST_ITEMS": pick([1, 8]),
        "methods.arrays.repetitive._INTERRUPTIBLE_FROM": pick([0, 1000]),
        "methods.arrays.diagonals.MOST_SYMBOLS": pick([1, 1, 1, 1, 1000]),
        "methods.conjugates._MOST_SYMBOLS": pick([1, 1000]),
        "structures.run_text._ENCODED_FROM": pick([1, 2, 100]),
        "methods.arrays.ordinary._TAIL_SHARE": pick([1 / 4, 1, 1]),
        "methods.arrays.ordinary._SUSPECT_STEPS": pick([0, 8]),
        "methods.arrays.entries._SMALLEST_SLICE": pick([1, 5]),
        "methods.arrays.ordinary._MOST_ENTRIES": pick([3, 512, 512]),
        "methods.arrays.entries.ITEMS_IN_SLICE": pick([3, 7, 30, 1000]),
        "methods.arrays.entries._FEWEST_SLICES": pick([1, 4]),
        "methods.arrays.first_guess.SHORT_BORDER": short,
        "methods.arrays.first_guess.MOST_ENDS": pick([8, 64, 256]),
        "methods.arrays.first_guess._OPENING": pick([together, min(short, 8)]),
        "methods.arrays.first_guess._WALKS": pick([1, 7]),
        "methods.arrays.suspects._ANCHOR_SIZE": pick([1, 3]),
        "methods.arrays.ordinary.earned_steps": lambda runs, entries: earned * runs,
        "methods.arrays.ordinary._THREADS_FROM": pick([0, 1000]),
        "methods.arrays.ordinary._MOST_COPIES": pick([3, 1000, 1000]),
        "methods.arrays.ordinary._SUSPECTS_IN_SLICE": pick([1, 5]),
    }


def _splitting(pick):
    return {
        "methods.arrays.repetitive._FEW_MEMBERS": pick([2.25, 100]),
        "methods.arrays.repetitive._MEMBERS_FOR_A_ROUND": 0,
        "methods.arrays.repetitive._RECURRENCES": pick([1, 8]),
        "methods.arrays.repetitive._QUERIES_FOR_A_MEMBER": pick([0, 1, 8]),
        "methods.splitting.rounds._THREADS_FROM": pick([0, 20]),
        "methods.splitting.rounds._SHARES_FOR_A_THREAD": pick([1, 4]),
        "methods.splitting.rounds._SCANNED_IN_CALL": pick([1, 1000]),
        "methods.splitting.rounds._IN_SCRATCH": pick([0.5, 4]),
    }


def _structures(pick):
    shift = pick([1, 2, 5])
    return {
        "structures.comparing._FIRST_SLICE": pick([1, 3]),
        "structures.comparing._LARGEST_SLICE": pick([2, 16]),
        "structures.encoding._FIRST_SLICE": pick([1, 3]),
        "structures.encoding._LARGEST_SLICE": pick([2, 16]),
        "structures.alphabet._SYMBOLS_IN_CALL": pick([1, 7]),
        "structures.raw_text._SAMPLES": pick([3, 1000]),
        "structures.range_minimum._SHIFT": shift,
        "structures.range_minimum._LOW": (1 << shift) - 1,
        "structures.suffix_array._FEW": pick([0, 256, 256, 256]),
    }


def all_shrunk(seed, others=()):
    """`shrunk`, with small values for everything, as this seed chooses them."""
    pick = random.Random(f"sizes {seed}").choice
    lanes = pick([4, 4, 8, 32])
    values = vectors(lanes) | _arrays(pick, lanes)
    for part in (_raw_search, _raw_sweep, _border_search, _methods, _structures, _splitting):
        values |= part(pick)
    return shrunk(values | dict(others), own_bodies=pick([True, True, False]))
