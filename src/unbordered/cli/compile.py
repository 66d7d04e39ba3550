"""``unbordered compile``: runs a small example of every kind of work, as machine code."""

import math
from argparse import Namespace
from collections.abc import Callable
from functools import partial

import numpy as np

import unbordered as u
from unbordered.batches.packs import longest_in_pack
from unbordered.cli.messages import BAD_INPUT, say
from unbordered.cli.output.tsv_packs import pack_lines
from unbordered.formats.scanning.scanner import COUNT, SYMBOL, dialect, scan
from unbordered.formats.sequences.fastq_packs import pack_reads
from unbordered.formats.sequences.letters import letter_table
from unbordered.methods.peel import peel, swept
from unbordered.methods.peel.arrays import longest_from_positions
from unbordered.methods.period import period_first
from unbordered.methods.splitting import split_array
from unbordered.methods.successor import successor
from unbordered.raw_search import whole_text
from unbordered.raw_search.anchors import huge_anchor
from unbordered.runtime import cache, compiler, kernels, notices
from unbordered.runtime.effort import Effort
from unbordered.structures.alphabet import as_bytes
from unbordered.structures.raw_text import PLAIN, codes_of
from unbordered.structures.run_text import RunText
from unbordered.texts import kernel_text, raw_arrays

_WORD = u.words.fibonacci(200)


def _any_symbols() -> None:
    for width in (1, 2, 4, 8):
        codes = np.arange(40, dtype=f"u{width}")
        u.longest_unbordered(codes)
        u.period(codes)
        u.longest_unbordered_windows(codes, 2)
        huge_anchor(raw_arrays(codes), Effort())
        u.longest_unbordered_array(codes)
        as_bytes(codes)


def _borders() -> None:
    for text in _WORD, u.Runs.encode(_WORD):
        period_first(raw_arrays(text), Effort())
    u.shortest_border_array(_WORD)
    u.border_array(_WORD)
    whole_text.ranges_by_border_array(kernel_text(_WORD))


def _peel() -> None:
    peel(kernel_text(_WORD), Effort())
    codes = codes_of(raw_arrays(_WORD))
    swept(RunText(codes, codes, PLAIN, PLAIN), Effort(), math.inf)


def _with_and_without_index(method: Callable[[RunText, Effort], object]) -> None:
    for at_once in (False, True):
        method(kernel_text(_WORD), Effort(index_at_once=at_once))


def _arrays() -> None:
    _with_and_without_index(longest_from_positions)
    split_array(kernel_text(_WORD), True, Effort())
    ordinary = u.words.random(5000, "ACGT")
    u.longest_unbordered_array(ordinary + ordinary[100:130])  # Its end gives a few long borders.


def _factor_index() -> None:
    index = u.FactorIndex(_WORD)
    index.shortest_border(0, 100)
    index.common_prefix(0, 1)
    index.find("ab")
    u.unbordered_counts(_WORD, 10)


def _grammars() -> None:
    with_gap = u.words.assous_pouzet(10**15)
    text = u.Grammar.encode(with_gap).substitute({"a": "xy"})
    u.longest_unbordered(text)
    u.borders(text)


def _files() -> None:
    pack, _ = pack_reads(b"@name\nAC\n+\nII\n", 0, letter_table(keep_case=False))
    pack_lines(pack, longest_in_pack(pack.texts, pack.text_offsets), None)
    u.Runs.encode({"size": [2, 3], "counts": "231"})
    scan(b"a,1\n", 0, dialect([SYMBOL, COUNT], ",", '"', 1))


#: Together they call every kernel with every type of argument that it ever gets. A test checks it.
EXERCISES: list[tuple[str, Callable[[], object]]] = [
    ("short and ordinary texts", _any_symbols),
    ("borders and periods", _borders),
    ("peel", _peel),
    ("successor", partial(_with_and_without_index, successor)),
    ("blocks and scan", lambda: u.longest_unbordered(_WORD, "blocks")),
    ("explanations", lambda: u.explain(_WORD[:40], 2, tables=True)),
    ("arrays", _arrays),
    ("the index and the counts of factors", _factor_index),
    ("grammars", _grammars),
    ("files", _files),
    ("surveys", lambda: (u.survey(3, 2), u.survey(3, 2, samples=2))),
]


def run(options: Namespace) -> int:
    """Fill the cache, and say where it is."""
    faults = []

    def hear(notice: str) -> None:
        if not notice.startswith(notices.COMPILING):
            faults.append(notice)
            say(notice)

    notices.listeners[:] = [hear]
    if compiler.working_way() is None and not faults:
        hear("nothing is compiled while NUMBA_DISABLE_JIT is set")
    kernels.policy.way = "compiled"
    for number, (name, exercise) in enumerate(EXERCISES, 1):
        if not faults:
            say(f"{number} of {len(EXERCISES)}: {name}")
            exercise()
    if faults:
        return BAD_INPUT
    print(cache.folder())
    return 0
