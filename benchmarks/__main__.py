"""Runs the benchmarks and prints Markdown tables. It fails if any two answers differ."""

import argparse
import compileall
from functools import partial

import unbordered
from benchmarks import (
    arrays,
    awkward,
    commands,
    grammars,
    hard_arrays,
    linear,
    loops,
    methods,
    one_core,
    paper,
    repetitive,
    short,
    tables,
    windows,
)

SECTIONS = {
    "hard": repetitive.families,
    "no-gap": partial(one_core.families, with_gap=False),
    "gap": partial(one_core.families, with_gap=True),
    "symbols": one_core.symbols,
    "cuts": repetitive.cuts,
    "growth": repetitive.growth,
    "grammars": grammars.huge,
    "grammar-routes": grammars.routes,
    "baseline": methods.against_baseline,
    "ordinary": methods.ordinary,
    "padded": methods.padded,
    "blocks": methods.blocks,
    "unskipped": paper.unskipped,
    "windows": windows.beside_loops,
    "arrays": arrays.ordinary,
    "attempts": arrays.repetitive,
    "hard-arrays": hard_arrays.families,
    "awkward": awkward.beside_slow_ways,
    "loops": loops.sizes,
    "short": short.texts,
    "short-windows": short.windows,
    "small-arrays": loops.arrays_and_conjugates,
    "borders": loops.border_functions,
    "counts": methods.counts,
    "survey": methods.surveys,
    "start-up": commands.start_up,
    "reads": commands.reads,
    "records": commands.short_records,
    "rows": commands.rows,
    "tables": tables.runs,
    "linear": linear.growth,
    "masks": tables.masks,
    "files": commands.files,
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("sections", nargs="*", help=f"of {', '.join(SECTIONS)} (default: all)")
    parser.add_argument("--quick", action="store_true", help="small sizes; targets do not apply")
    options = parser.parse_args()
    if unknown := set(options.sections) - SECTIONS.keys():
        parser.error(f"no section {min(unknown)!r}")
    # As pip does. Otherwise each timed process may have to parse the whole source.
    compileall.compile_dir(unbordered.__path__[0], quiet=1)
    methods.warm_up()
    for section in options.sections or SECTIONS:
        SECTIONS[section](options.quick)
